//! The last two bytes pick the options, and the rest is the network file.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some((bytes, &choices)) = data.split_last_chunk() {
        infomap::internals::exercise_network(bytes, choices);
    }
});
