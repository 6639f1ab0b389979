//! The choice of the Markov order, and `--max-states auto`, on walks whose memory is known.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::generate::{paths_in_overlapping_groups, planted, random_walks};
use crate::scratch::{Scratch, TRIANGLES};

const NODES: u64 = 12;

/// Generates walks in which the three possible next nodes depend on what `memory` returns for the walk so far.
fn walks(seed: u64, memory: impl Fn(&[u64]) -> u64) -> String {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut walk = |_| {
        let mut nodes: Vec<u64> = (0..3).map(|_| rng.random_range(0..NODES)).collect();
        while nodes.len() < 13 {
            let first = ChaCha8Rng::seed_from_u64(memory(&nodes)).random_range(0..NODES);
            nodes.push((first + rng.random_range(0..3)) % NODES);
        }
        nodes[3..].iter().map(|node| format!("{node} ")).collect::<String>() + "1\n"
    };
    "*Paths\n".to_owned() + &(0..4000).map(&mut walk).collect::<String>()
}

fn last(order: usize) -> impl Fn(&[u64]) -> u64 {
    move |nodes| nodes[nodes.len() - order..].iter().fold(0, |number, node| number * NODES + node)
}

#[test]
fn the_order_of_the_walks_is_chosen() {
    for order in 1..=3 {
        let scratch = Scratch::with(walks(1, last(order)));
        let summary = scratch.summary("");
        assert_eq!(summary["markov_order"], order);
        assert_eq!(summary["codelength"], scratch.bits(&format!("--markov-order {order}")));
        if order == 1 {
            let bits = summary["cross_validation"][0]["bits"].as_f64().unwrap();
            assert!((bits - 3f64.log2()).abs() < 0.005, "{bits}");
        }
    }
}

#[test]
fn a_count_is_spread_over_the_folds() {
    let scratch = Scratch::with("*Paths\n1 2 3 500\n4 2 5 500\n");
    assert!(scratch.ok("net -0 --markov-order auto").stdout.contains("--markov-order 2: 0.00"));
    assert_eq!(scratch.summary("--markov-order auto")["markov_order"], 2);
}

#[test]
fn states_are_lumped_down_to_what_the_walks_remember() {
    // Only whether the node before was odd matters, so two states for each node are enough.
    let memory = |nodes: &[u64]| 2 * nodes[nodes.len() - 1] + nodes[nodes.len() - 2] % 2;
    let scratch = Scratch::with(walks(1, memory)).and("later", walks(2, memory));
    let states = scratch.summary("--max-states auto")["statistics"]["states"].as_u64().unwrap();
    assert!((20..=30).contains(&states), "{states}");
    let layers = |threads| {
        let run = scratch.ok(&format!("net later -0 --max-states auto --markov-order auto --num-threads {threads}"));
        assert!(run.stdout.matches(", chosen").count() == 2, "{}", run.stdout);
        run.stdout
    };
    assert_eq!(layers(1), layers(3));
}

#[test]
fn choosing_needs_paths() {
    for option in ["--max-states auto", "--markov-order auto"] {
        Scratch::with(TRIANGLES).fails(&format!("net out {option}"), 1, &format!("{option} needs paths"));
    }
}

#[test]
fn a_few_short_paths_and_fractional_weights_get_an_order() {
    for (paths, order) in
        [("1 2 3 1\n", 1), ("1 2 1\n", 1), ("1 2 3 1\n4 2 5 0.5\n", 1), ("1 2 3 99.5\n4 2 5 80.25\n", 2)]
    {
        assert_eq!(Scratch::with(format!("*Paths\n{paths}")).summary("")["markov_order"], order, "{paths}");
    }
    assert_eq!(Scratch::with("*Paths\n1 2 3 1\n").summary("--markov-order 2 --max-states auto")["markov_order"], 2);
}

#[test]
fn one_long_path_shows_its_order() {
    for order in 1..=3 {
        let (mut rng, mut nodes) = (ChaCha8Rng::seed_from_u64(1), vec![0, 1, 2]);
        while nodes.len() < 20_000 {
            let first = ChaCha8Rng::seed_from_u64(last(order)(&nodes)).random_range(0..NODES);
            nodes.push((first + rng.random_range(0..3)) % NODES);
        }
        let path = String::from_iter(nodes.iter().map(|node| format!("{node} ")));
        assert_eq!(Scratch::with(format!("*Paths\n{path}1\n")).summary("")["markov_order"], order);
    }
}

#[test]
fn round_trips_do_not_get_an_order_that_leaves_only_fragments() {
    let trips =
        (0..20).flat_map(|from| (0..20).filter(move |&to| to != from).map(move |to| (from, 20 + (from + to) % 3, to)));
    let trips = String::from_iter(trips.map(|(from, hub, to)| format!("{from} {hub} {to} {hub} {from} 30\n")));
    let scratch = Scratch::with(format!("*Paths\n{trips}"));
    for flags in ["", "--silent", "--seed 7 --markov-time 3"] {
        assert_eq!(scratch.summary(flags)["markov_order"], 2);
    }
}

#[test]
fn a_starting_map_of_states_and_trigrams_keep_their_order() {
    let scratch = Scratch::with(walks(1, last(1))).and("trigrams", "*3grams\n1 2 3\n2 3 1\n3 1 2\n");
    for (order, file) in [(3, "net_states.tree"), (2, "net_states.clu")] {
        scratch.ok(&format!("net old --markov-order {order} -o tree,clu --markov-time 0.5"));
        assert_eq!(scratch.summary(&format!("-c old/{file} --no-infomap"))["markov_order"], order);
    }
    assert!(scratch.ok("trigrams -0").stdout.contains("3 states"));
}

#[test]
fn overlapping_groups_show_their_memory_through_the_map() {
    let scratch = Scratch::with(paths_in_overlapping_groups(1500, 1));
    assert_eq!(scratch.summary("")["markov_order"], 2);
    let lumped = scratch.summary("--max-states auto");
    assert!(lumped["statistics"]["module_assignments"].as_f64() > Some(1.3), "{lumped}");
}

#[test]
fn groups_are_not_taken_for_memory() {
    let scratch = Scratch::with(random_walks(&planted(120, &[(30, 25.0), (120, 2.0)], 1), 500, 1));
    assert_eq!(scratch.summary("")["markov_order"], 1);
}

#[test]
fn repeated_passages_do_not_get_an_order_that_only_replays_them() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let passages =
        (0..50).map(|_| String::from_iter((0..40).map(|_| format!("{} ", rng.random_range(0..40)))) + "20\n");
    assert_eq!(Scratch::with(format!("*Paths\n{}", String::from_iter(passages))).summary("")["markov_order"], 2);
}

#[test]
fn the_order_of_the_rows_does_not_change_the_scores() {
    let paths = walks(1, last(2)).replace(" 1\n", "\n").replace(' ', " n");
    let mut rows = Vec::from_iter(paths.lines().skip(1).take(100).map(|row| format!("n{row}\n")));
    let mut scores = || {
        rows.reverse();
        Scratch::with(rows.concat()).summary("-i paths")["cross_validation"].take()
    };
    let first = scores();
    assert!(first.is_array() && first == scores());
}
