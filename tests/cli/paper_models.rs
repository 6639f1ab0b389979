//! The models that only the paper's Infomap had.

use std::collections::BTreeSet;

use crate::generate::layered;
use crate::scratch::{Scratch, assert_close, model};

/// The codelengths are those of Infomap 0.21.
#[test]
fn each_model_gives_the_codelength_of_that_program() {
    for (name, flags, bits) in [
        ("bowtie.txt", "--overlapping --dialect 2017", 2.90855),
        ("bowtie.txt", "--with-memory -u", 2.90855),
        ("bowtie.txt", "--non-backtracking", 2.98869),
        ("two_cycles.txt", "-d --with-memory", 2.03234),
        ("two_cycles.txt", "-d --non-backtracking", 2.19920),
        ("trigrams.net", "--hard-partitions", 2.19700),
        ("trigrams.net", "--complete-dangling-memory-nodes", 2.19605),
        ("two_layers.net", "-d --multilayer-js-relax-rate 0.3 --dialect 2017", 1.76004),
        ("state_links.net", "--dialect 2017", 1.64132),
        ("state_links.net", "--dialect 2017 -u", 1.64132),
        ("state_links.net", "--dialect 2017 --undirected-multiplex", 2.34946),
    ] {
        assert_close(Scratch::with(model(name)).bits(&format!("-2 -N 20 {flags}")), bits);
    }
}

#[test]
fn a_node_that_no_link_leads_to_keeps_a_state_without_flow() {
    let scratch = Scratch::with("1 2\n2 3\n3 2\n");
    scratch.ok("net out -d --with-memory --expanded");
    let rows = scratch.rows("out/net_expanded.tree");
    let states = BTreeSet::from_iter(rows.iter().map(|row| (row.ids[0], row.ids[1], row.flow > 0.0)));
    assert_eq!(states, BTreeSet::from([(1, 1, false), (1, 2, false), (2, 3, true), (3, 2, true)]));
    scratch.fails("net out --with-memory --max-expansion 2", 2, "raise --max-expansion");
}

#[test]
fn hard_partitions_put_each_node_in_one_module_and_state_its_codelength() {
    let scratch = Scratch::with(layered(100, 3, 1));
    for flags in ["", "-d -e", "--markov-time 0.7"] {
        let summary = scratch.summary(&format!("--hard-partitions {flags}"));
        assert_eq!(scratch.rows("out/net.tree").len(), 100);
        assert_close(summary["trial_codelengths"][0].as_f64().unwrap(), summary["codelength"].as_f64().unwrap());
    }
    assert!(scratch.tree("").len() > 100);
}
