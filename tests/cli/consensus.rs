//! `scan --consensus`.

use std::collections::BTreeMap;

use crate::generate::{layered, nested, ring_of_cliques};
use crate::scratch::{Scratch, TRIANGLES, example};

#[test]
fn equal_maps_are_their_own_consensus_on_every_level() {
    for (network, flags, file) in [
        (nested(1000, 3, 0.2, 1), "", "net.tree"),
        (layered(100, 3, 1), "", "net_states.tree"),
        (example("fig3c.net"), "-d --lump-states", "net_states.tree"),
    ] {
        let scratch = Scratch::with(network);
        scratch.ok(&format!("net single {flags}"));
        assert_eq!(
            scratch.ok(&format!("scan net out --vary seed=123,123 --consensus -o tree,html {flags}")).stderr,
            ""
        );
        assert_eq!(scratch.rows(&format!("out/{file}")), scratch.rows(&format!("single/{file}")));
        let stability = scratch.column("out/net_scan_nodes.csv", "stability");
        assert_eq!(stability, vec!["1"; scratch.rows(&format!("out/{file}")).len()]);
    }
}

#[test]
fn the_modules_of_each_value_have_the_numbers_of_the_consensus() {
    let links =
        ring_of_cliques(&[('a', 9), ('b', 8), ('c', 7)]).replace('\n', ",5\n").replace("target,5", "target,weight");
    // Node x belongs with c until the threshold drops its weak links, and is alone at the last value.
    let scratch = Scratch::with(links + "x,c2,2\nx,c3,2\nx,c4,2\nx,a2,3\n");
    scratch.ok("scan net out --vary weight-threshold=0,1,1.5,2.5,4 --consensus");
    let lines = scratch.lines("out/net_scan_nodes.csv");
    assert_eq!(lines[0], "node_id,name,0,1,1.5,2.5,4,consensus,stability");
    for row in ["\"x\",3,3,3,1,4,3,0.6", "\"b3\",2,2,2,2,2,2,1"] {
        assert!(lines.iter().any(|line| line.ends_with(row)), "{lines:?}");
    }
    let piped = scratch.ok("scan net - --vary weight-threshold=0,1,1.5,2.5,4 --consensus -o scan-nodes").stdout;
    assert_eq!(piped, scratch.read("out/net_scan_nodes.csv"));
    let scratch = scratch.and("net", "1 2 5\n2 3 5\n3 1 5\n3 4 1\n");
    scratch.ok("scan net out --vary weight-threshold=2,0,1 --consensus");
    assert_eq!(scratch.lines("out/net_scan_nodes.csv")[4], "4,\"4\",,1,1,1,0.666667");
}

#[test]
fn a_module_that_the_consensus_lacks_keeps_one_number() {
    let scratch = Scratch::with(TRIANGLES);
    scratch.ok("scan net out --vary markov-time=0.9,1,3,4,5 --consensus");
    assert_eq!(scratch.lines("out/net_scan_nodes.csv")[2], "4,\"4\",2,2,1,1,1,1,0.6");
}

#[test]
fn the_consensus_of_seeds_is_steadier_than_one_map_and_the_same_on_any_threads() {
    let scratch = Scratch::with(nested(1500, 3, 0.45, 1));
    for (first, threads, name) in [(1, 1, "a"), (11, 2, "b"), (1, 3, "again")] {
        let seeds = format!("seed={first}..{}/9", first + 8);
        scratch.ok(&format!("scan net {name} -2 --vary {seeds} --consensus --num-threads {threads}"));
        scratch.ok(&format!("net {name} -2 --seed {first} --out-name one"));
    }
    assert_eq!(scratch.read("a/net_scan_nodes.csv"), scratch.read("again/net_scan_nodes.csv"));
    let ami = |file: &str| {
        let compared = scratch.ok(&format!("compare a/{file} b/{file}")).stdout;
        compared.lines().nth(1).unwrap().split(',').nth(2).unwrap().parse::<f64>().unwrap()
    };
    assert!(ami("net.tree") > ami("one.tree") + 0.02, "{} against {}", ami("net.tree"), ami("one.tree"));
}

#[test]
fn the_consensus_keeps_to_the_limits() {
    let scratch = Scratch::with(nested(600, 3, 0.45, 1));
    scratch.ok("scan net out -2 --vary seed=1..4/4 --consensus --min-module-size 4 --max-module-size 8");
    let mut sizes: BTreeMap<Vec<u32>, usize> = BTreeMap::new();
    scratch.paths("out/net.tree").into_values().for_each(|path| *sizes.entry(path).or_default() += 1);
    assert!(sizes.values().all(|size| (4..=8).contains(size)), "{sizes:?}");
}

#[test]
fn a_consensus_needs_a_scan_of_the_same_states() {
    Scratch::with(TRIANGLES).fails("net out --consensus", 1, "combines the maps of a scan");
    Scratch::with(example("journeys.net")).fails(
        "scan net out --vary markov-order=1,2 --consensus",
        1,
        "of all the others",
    );
}
