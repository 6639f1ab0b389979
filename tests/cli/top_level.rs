//! A top level worth reading: wrappers are dissolved where they save little.

use crate::generate::round_trips;
use crate::scratch::Scratch;

/// The codelength and the effective number of top modules.
fn bits_and_modules(scratch: &Scratch, flags: &str) -> (f64, f64) {
    let summary = scratch.summary(&format!("-i paths {flags}"));
    (summary["codelength"].as_f64().unwrap(), summary["statistics"]["module_perplexity"].as_f64().unwrap())
}

#[test]
fn a_wrapper_that_saves_little_is_dissolved_on_every_seed() {
    let scratch = Scratch::with(round_trips(250, 6000, 1));
    let mut wrapped_seeds = Vec::new();
    for seed in 1..=5 {
        let (shortest, wrapped) = bits_and_modules(&scratch, &format!("-s {seed} --shortest-code --out-name {seed}"));
        let (bits, modules) = bits_and_modules(&scratch, &format!("-s {seed}"));
        assert!(modules > 50.0, "{modules} modules with seed {seed}");
        assert!(shortest <= bits && bits <= 1.005 * shortest, "{bits} against {shortest}");
        let written = scratch.bits("-i paths -c out/net_states.tree --no-infomap --out-name back");
        assert!((written - bits).abs() < 1e-12);
        if wrapped < 5.0 {
            wrapped_seeds.push((seed, shortest));
        }
    }
    assert!(!wrapped_seeds.is_empty());
    for (seed, given) in wrapped_seeds {
        assert!(bits_and_modules(&scratch, &format!("-c out/{seed}_states.tree")).0 <= given + 1e-12);
    }
}
