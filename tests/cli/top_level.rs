//! The top level: wrappers are dissolved where they save little, and a map without structure comes with advice.

use crate::generate::{layered, nested, round_trips};
use crate::scratch::{Scratch, TRIANGLES};

/// The codelength and the effective number of top modules.
fn bits_and_modules(scratch: &Scratch, flags: &str) -> (f64, f64) {
    let summary = scratch.summary(&format!("-i paths {flags}"));
    (summary["codelength"].as_f64().unwrap(), summary["statistics"]["module_perplexity"].as_f64().unwrap())
}

#[test]
fn a_wrapper_that_saves_little_is_dissolved_on_every_seed() {
    let scratch = Scratch::with(round_trips(250, 6000, 1));
    let mut wrapped_seeds = Vec::new();
    // Only some seeds find the wrapper.
    for seed in 1..=24 {
        let (shortest, wrapped) = bits_and_modules(&scratch, &format!("-s {seed} --shortest-code --out-name {seed}"));
        let (bits, modules) = bits_and_modules(&scratch, &format!("-s {seed}"));
        assert!(modules > 50.0, "{modules} modules with seed {seed}");
        assert!(shortest <= bits + 1e-6 && bits <= 1.005 * shortest, "{bits} against {shortest}");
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

fn advice(network: &str, flags: &str) -> Option<String> {
    let printed = Scratch::with(network).ok(&format!("net out {flags}")).stdout;
    let mut lines = printed.lines().filter(|line| line.starts_with("Advice"));
    let first = lines.next().map(String::from);
    assert_eq!(lines.next(), None);
    first
}

#[track_caller]
fn assert_advice(network: &str, flags: &str, named: &[&str], unnamed: &[&str]) {
    let line = advice(network, flags).unwrap();
    assert!(named.iter().all(|words| line.contains(words)), "{line}");
    assert!(!unnamed.iter().any(|words| line.contains(words)), "{line}");
}

#[test]
fn one_module_comes_with_the_options_that_may_split_it() {
    let dense = nested(30, 20, 1.0, 1);
    assert_advice(&dense, "", &["one module", "lower --markov-time", "--knn"], &["relax", "--directed"]);
    assert_advice(&dense, "-d --regularized", &["one module", "--regularization-strength"], &["--directed"]);
    assert_advice(&format!("*Vertices 9\n*Edges\n{TRIANGLES}"), "--markov-time 9", &["one module"], &["--knn"]);
    assert_advice(&layered(50, 3, 1), "--markov-time 50", &["lower --multilayer-relax-rate"], &[]);
}

#[test]
fn single_nodes_come_with_the_options_that_may_join_them() {
    let network = nested(100, 5, 0.1, 1);
    assert_advice(&network, "--markov-time 0.01", &["alone", "higher --markov-time", "--regularized"], &["--directed"]);
    assert_advice(&network, "-d --markov-time 0.01 --weight-threshold 1", &["--weight-threshold", "--directed"], &[]);
}

#[test]
fn an_ordinary_or_a_given_map_needs_no_advice() {
    let ordinary = nested(60, 5, 0.1, 1);
    assert_eq!(advice(&ordinary, ""), None);
    assert_eq!(advice(TRIANGLES, "--no-infomap"), None);
    assert_eq!(advice(&format!("*Vertices 900\n*Edges\n{ordinary}"), ""), None);
}
