//! The last byte picks the options, and the rest is the map file.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    if let Some((&choice, bytes)) = data.split_last() {
        infomap::internals::exercise_map(bytes, choice);
    }
});
