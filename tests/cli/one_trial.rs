//! One trial finds plain structure, on each kind of network that traps a single start.

use crate::generate::{drifting, round_trips, species_ranges, trips_by_hubs, uneven_groups, yearly_trade};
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
        every_trial_reaches(&scratch, "", 1.006 * scratch.bits("-N 10"));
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
fn hubs_get_a_module_each_though_their_first_merges_pay() {
    for seed in 1..=3 {
        let (network, hubs) = trips_by_hubs(seed);
        let scratch = Scratch::with(network).and("hubs", hubs);
        every_trial_reaches(&scratch, "-d", scratch.bits("-d -c hubs --no-infomap") + 1e-9);
    }
}

#[test]
fn layers_are_divided_by_time_though_that_pays_only_as_a_hierarchy() {
    // These are the codelengths of 100 trials. Modules that follow the traders through the years take 2.5% more.
    for (seed, shortest) in [(1, 6.8041), (2, 6.7940)] {
        let scratch = Scratch::with(yearly_trade(seed));
        for flags in ["", "--trial-offset 1"] {
            let bits = scratch.bits(flags);
            assert!(bits < 1.005 * shortest, "{bits} bits with seed {seed} {flags}");
        }
    }
}

#[test]
fn a_module_of_six_nodes_is_split_where_that_pays() {
    let links = "0 1,0 15,1 2,1 3,2 3,3 4,4 5,5 6,6 8,7 8,7 10,7 12,8 10,9 11,11 12,13 15,14 15,";
    let scratch = Scratch::with(links.replace(',', "\n"));
    for seed in 1..=4 {
        let summary = scratch.summary(&format!("-s {seed}"));
        assert!(summary["levels"] == 3 && summary["codelength"].as_f64().unwrap() < 2.9907, "{summary}");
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
