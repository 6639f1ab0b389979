//! `--markov-time auto`, and its score in a scan.

use crate::generate::{link_list, planted};
use crate::scratch::{Scratch, TRIANGLES, assert_close, example};

/// Four sparse groups, which the default time cuts into many pieces.
fn sparse_groups() -> Scratch {
    Scratch::with(link_list(&planted(800, &[(200, 6.0), (800, 0.3)], 1)))
}

#[test]
fn sparse_groups_get_the_time_that_finds_them() {
    let scratch = sparse_groups();
    assert!(scratch.summary("-2 --markov-time 0.85")["top_modules"].as_u64() > Some(20));
    for flags in ["-2", ""] {
        let summary = scratch.summary(&format!("{flags} --markov-time auto"));
        assert_eq!(summary["top_modules"], 4);
        assert_eq!(summary["codelength"], scratch.bits(&format!("{flags} --markov-time {}", summary["markov_time"])));
    }
}

#[test]
fn a_dense_network_gets_a_time_short_enough_to_split_it() {
    let scratch = Scratch::with(link_list(&planted(200, &[(25, 20.0), (200, 22.0)], 1)));
    assert!(scratch.ok("net -0").stdout.contains("flow is in one module"));
    let summary = scratch.summary("--markov-time auto");
    assert!(summary["markov_time"].as_f64() < Some(1.0) && summary["top_modules"].as_u64() >= Some(4), "{summary}");
}

#[test]
fn the_default_time_stays_where_no_time_predicts_anything() {
    for network in [link_list(&planted(600, &[(600, 5.0)], 1)), TRIANGLES.into(), "1 2\n".into()] {
        assert_eq!(Scratch::with(network).summary("--markov-time auto")["markov_time"], 1.0);
    }
    Scratch::with(example("fig3c.net")).fails("net out --markov-time auto", 1, "a network of states");
}

#[test]
fn the_candidates_are_printed_and_a_scan_gives_them_the_same_score() {
    let scratch = sparse_groups();
    let printed = |threads| scratch.ok(&format!("net -0 --markov-time auto --num-threads {threads}")).stdout;
    assert_eq!(printed(1), printed(4));
    assert_eq!(["Tried       --markov-time", ", chosen"].map(|words| printed(2).matches(words).count()), [9, 1]);
    let candidates = scratch.summary("--markov-time auto")["markov_time_candidates"].take();
    scratch.ok("scan net out --vary markov-time=0.7,0.85,1");
    for (index, gain) in scratch.column("out/net_scan.csv", "held_out_gain").iter().enumerate() {
        assert_close(gain.parse().unwrap(), candidates[index]["held_out_gain"].as_f64().unwrap());
    }
}
