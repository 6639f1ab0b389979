//! The search ends with a sound map, however extreme its options are.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::generate::{layered, nested, round_trips, species_ranges};
use crate::scratch::{Scratch, example};

/// A run takes at most one choice from each row. These options bear on the codelength of a map.
const MODELS: [&[&str]; 5] = [
    &["--markov-time 0", "--markov-time 1e-300", "--markov-time 1e-9", "--markov-time 1e6"],
    &["--variable-markov-time"],
    &["-d", "-d -e", "-d -p 1e-9", "-d -e -p 1", "-f rawdir"],
    &["--entropy-corrected", "--entropy-corrected --entropy-correction-strength 1e6"],
    &["--preferred-number-of-modules 1", "--preferred-number-of-modules 100000"],
];
/// These bear only on the search.
const SEARCHES: [&[&str]; 8] = [
    &["-2"],
    &["-M 0", "-M 1", "-M 4000000000"],
    &["-T 0", "-T 1", "-T 4000000000"],
    &["-L 1", "-L 4000000000"],
    &["--core-loop-codelength-threshold 0", "--core-loop-codelength-threshold 1e300"],
    &["--tune-iteration-relative-threshold 0", "--tune-iteration-relative-threshold 1e300"],
    &["--min-module-size 3", "--min-module-size 4000000000", "--prefer-modular-solution", "--shortest-code"],
    &["-N 6", "-N 2 --print-all-trials"],
];

fn draw(rows: &[&[&str]], rng: &mut ChaCha8Rng) -> String {
    let choices = rows.iter().filter_map(|row| row.choose(rng).copied().filter(|_| rng.random_bool(0.4)));
    choices.collect::<Vec<_>>().join(" ")
}

/// Adds the reverse of each link below a heading, so that directed flow reaches both sides of a bipartite network.
fn both_ways(network: &str) -> String {
    let links = network.lines().skip(1).filter_map(|link| link.split_once(' '));
    links.fold(network.into(), |text: String, (source, target)| text + &format!("{target} {source}\n"))
}

#[test]
fn every_search_ends_and_states_the_codelength_of_its_tree() {
    for case in 0..200 {
        let mut rng = ChaCha8Rng::seed_from_u64(case);
        let (network, reading, tree) = match case % 4 {
            0 => (nested(100, 2, 0.3, case), "", "net"),
            1 => (layered(40, 3, case), "", "net_states"),
            2 => (round_trips(30, 200, case), "-i paths --markov-order 2", "net_states"),
            _ => (both_ways(&species_ranges(8, 30, case)), "", "net"),
        };
        let (model, search) = (format!("{reading} {}", draw(&MODELS, &mut rng)), draw(&SEARCHES, &mut rng));
        let scratch = Scratch::with(network);
        let stated = scratch.bits(&format!("{model} {search} -s {case}"));
        let scored = scratch.bits(&format!("{model} -c out/{tree}.tree --no-infomap --out-name again"));
        assert!((stated - scored).abs() <= 1e-9 * stated.max(1.0), "case {case}, {model} {search}: {stated}, {scored}");
    }
}

#[test]
fn at_markov_time_zero_paths_take_no_bits() {
    let scratch = Scratch::with(example("journeys.net"));
    for flags in ["", "-2", "-2 -M 0 --tune-iteration-relative-threshold 0"] {
        assert!(scratch.bits(&format!("--markov-time 0 {flags}")).abs() < 1e-9, "{flags}");
    }
}
