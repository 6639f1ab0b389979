//! Codelengths of generated networks. They guard the flow and the map equation where no other Infomap is at hand.
//!
//! Each figure is what Infomap 2.16.0 gives for the same network, flags and planted map.

use crate::generate::{drifting, nested, overlapping};
use crate::scratch::Scratch;

/// Checks the codelength of the planted map, and that one default trial finds a code that is no longer.
fn check((network, groups): (String, String), cases: &[(&str, f64)]) {
    let scratch = Scratch::with(network).and("groups.clu", groups);
    for &(flags, bits) in cases {
        let planted = scratch.bits(&format!("{flags} -c groups.clu --no-infomap"));
        assert!((planted - bits).abs() < 1e-7, "{planted} bits instead of {bits} with {flags}");
        assert!(scratch.bits(flags) < bits + 1e-7, "the search misses the planted map with {flags}");
    }
}

#[test]
fn an_ordinary_network_under_each_kind_of_flow() {
    let groups = (0..1000).map(|node| format!("{node} {}\n", node / 10 + 1)).collect();
    let cases = [
        ("", 5.27990943),
        ("-d", 4.95796343),
        ("-d -e -p 0.3", 7.17302859),
        ("-f rawdir", 5.09111591),
        ("--markov-time 2", 6.93731644),
        ("--regularized", 8.69137866),
    ];
    check((nested(1000, 5, 0.2, 1), groups), &cases);
}

#[test]
fn a_memory_network() {
    check(overlapping(2, 20_000, 1), &[("-d", 5.42369044)]);
}

#[test]
fn a_multilayer_network() {
    check(
        drifting(5, 0.2, 1),
        &[("", 5.44342938), ("--multilayer-relax-rate 0.4", 5.51781448), ("--multilayer-relax-by-jsd", 5.37138271)],
    );
}
