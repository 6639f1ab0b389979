//! `infomap scan`.

use crate::generate::nested;
use crate::scratch::{Scratch, TRIANGLES, assert_close, example};

#[test]
fn the_papers_toy_network_has_two_modules_up_to_a_relax_rate_of_0_71() {
    let scratch = Scratch::with(example("fig3a.net"));
    scratch.ok("scan net out --vary multilayer-relax-rate=0.69..0.73/5");
    assert_eq!(scratch.listing("out"), ["net_scan.csv", "net_scan.html"]);
    let column = |heading| scratch.column("out/net_scan.csv", heading);
    assert_eq!(column("value"), ["0.69", "0.7", "0.71", "0.72", "0.73"]);
    assert_eq!(column("top_modules"), ["2", "2", "2", "1", "1"]);
    assert_eq!(column("distance_to_previous"), ["", "0", "0", "0.5", "0"]);
}

#[test]
fn each_row_is_that_of_a_single_run_on_any_number_of_threads() {
    let scratch = Scratch::with(nested(500, 3, 0.3, 1));
    let flags = "-d --markov-time 9 --vary markov-time=0.5,1,2";
    scratch.ok(&format!("scan net out {flags} --num-threads 1"));
    for (value, bits) in ["0.5", "1", "2"].iter().zip(scratch.column("out/net_scan.csv", "codelength")) {
        assert_close(bits.parse().unwrap(), scratch.bits(&format!("-d --markov-time {value}")));
    }
    let piped = scratch.shell(&format!("infomap scan - - {flags} --num-threads 4 < net"));
    assert_eq!(piped.stdout, scratch.read("out/net_scan.csv"));
}

#[test]
fn a_threshold_can_vary_in_a_matrix() {
    let scratch = Scratch::with("0 3 1\n3 0 2\n1 2 0\n");
    scratch.ok("scan net out -i matrix --vary weight-threshold=3,0");
    for (value, bits) in [3, 0].iter().zip(scratch.column("out/net_scan.csv", "codelength")) {
        assert_close(bits.parse().unwrap(), scratch.bits(&format!("-i matrix --weight-threshold {value}")));
    }
}

#[test]
fn a_scan_that_cannot_work_is_refused() {
    let scratch = Scratch::with(TRIANGLES);
    for (flags, message) in [
        ("", "expected --vary"),
        ("--vary markov-time=1..2", "expected --vary"),
        ("--vary markov-tim=1,2", "--markov-tim"),
        ("--vary markov-time=1,-2", "invalid value -2"),
        ("--vary num-threads=1,2", "nothing to scan"),
        ("--vary time-window=1,2", "reads the network once"),
        ("--vary seed=1,2 --bootstrap 2", "does not test its maps"),
    ] {
        scratch.fails(&format!("scan net out {flags}"), 1, message);
    }
    scratch.fails("net out --vary seed=1,2", 1, "infomap scan");
}

#[test]
fn gains_on_different_links_are_not_listed() {
    let scratch = Scratch::with(String::from_iter(
        (0..400).map(|at| format!("{} {} {}\n", at / 10, at / 100 * 10 + at % 10, 1 + at % 3)),
    ));
    let has_gains = |values: &str| scratch.ok(&format!("scan net - --vary {values}")).stdout.contains("held_out_gain");
    assert!(has_gains("markov-time=1,2 --weight-threshold 2"));
    assert!(!has_gains("weight-threshold=1,2") && !has_gains("knn=3,5"));
}
