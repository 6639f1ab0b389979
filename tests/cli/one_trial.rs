//! One trial finds plain structure, on each kind of network that traps a single start.

use crate::generate::{drifting, round_trips, species_ranges, uneven_groups};
use crate::scratch::Scratch;

/// Trial 0 does more on small networks, so a run that begins at a later one shows what it does on large ones.
const TRIALS: [&str; 4] = ["", "-2", "--trial-offset 1", "--trial-offset 1 -2"];

#[track_caller]
fn every_trial_reaches(scratch: &Scratch, model: &str, most_bits: f64) {
    for flags in TRIALS {
        let bits = scratch.bits(&format!("{model} {flags}"));
        assert!(bits <= most_bits, "{bits} bits, above {most_bits}, with {model} {flags}");
    }
}

#[test]
fn drifting_groups_are_found_where_grouping_by_links_gives_one_module() {
    for seed in 1..=3 {
        let (network, groups) = drifting(10, 0.45, seed);
        let scratch = Scratch::with(network).and("groups", groups);
        let model = "--multilayer-relax-by-jsd";
        every_trial_reaches(&scratch, model, scratch.bits(&format!("{model} -c groups --no-infomap")));
        for flags in ["", "--multilayer-relax-rate 0.1 --multilayer-relax-limit 1 -2"] {
            assert_eq!(scratch.summary(flags)["top_modules"], 10, "seed {seed} {flags}");
        }
    }
}

#[test]
fn no_giant_module_swallows_the_regions_of_a_bipartite_network() {
    for (side, species, seed) in [(40, 600, 1), (50, 800, 1), (50, 1200, 2)] {
        let scratch = Scratch::with(species_ranges(side, species, seed));
        every_trial_reaches(&scratch, "", 1.01 * scratch.bits("-N 10"));
        assert!(scratch.summary("")["statistics"]["module_perplexity"].as_f64().unwrap() > 2.0);
    }
}

#[test]
fn a_large_sparse_group_is_not_left_in_fragments() {
    for seed in 1..=2 {
        let (network, groups) = uneven_groups(seed);
        let scratch = Scratch::with(network).and("groups", groups);
        every_trial_reaches(&scratch, "", scratch.bits("-c groups --no-infomap") + 1e-9);
    }
}

#[test]
fn one_trial_on_round_trips_is_close_to_the_best_of_many() {
    let scratch = Scratch::with(round_trips(80, 6000, 1));
    let bits = |flags: &str| scratch.bits(&format!("-i paths --markov-order 3 {flags}"));
    let best = bits("-2 -N 10");
    for flags in TRIALS {
        let mean = (1..=4).map(|seed| bits(&format!("-s {seed} {flags}"))).sum::<f64>() / 4.0;
        assert!(mean <= 1.008 * best, "{mean} bits against {best}, with {flags}");
    }
}
