//! Pathways, lumping, and the statistics of the paper's Table 1.

use std::collections::BTreeSet;

use crate::generate::itineraries;
use crate::scratch::{Scratch, assert_all_close, assert_close, codebook, example};

/// The links between states, by the states' names.
fn named_links(scratch: &Scratch, arguments: &str) -> BTreeSet<String> {
    scratch.ok(&format!("{arguments} out -o tree,states --out-name net"));
    let rows = scratch.rows("out/net_states.tree");
    let name = |id: u64| {
        let row = rows.iter().find(|row| row.ids[0] == id).unwrap();
        row.name.replace(" > ", "") + &row.ids.get(2).map_or(String::new(), u64::to_string)
    };
    scratch
        .exported_links("out/net_states.net")
        .into_iter()
        .map(|(from, to, weight)| format!("{} {} {weight:.2}", name(from), name(to)))
        .collect()
}

fn set<const N: usize>(links: [&str; N]) -> BTreeSet<String> {
    links.map(String::from).into()
}

#[test]
fn every_spelling_of_paths_gives_the_same_states() {
    let wanted = set(["ab bc 3.00", "bc ca 2.00"]);
    let numbered = "*Vertices\n1 a\n2 b\n3 c\n*Paths\n1 2 3 1 2\n1 2 9\n*Vertices\n1 a\n*Paths\n1 2 3 1\n";
    assert_eq!(named_links(&Scratch::with(numbered), "net --markov-order 2"), wanted);
    for separator in [",", "\t", " "] {
        let scratch = Scratch::with("a,b,c,a,2\na,b,9\na,b,c,1\n".replace(',', separator))
            .and("x.ngram", "a,b,c,a\na,b,c,a\na,b,c\n".replace(',', separator));
        assert_eq!(named_links(&scratch, "-i paths --weighted-paths net --markov-order 2"), wanted);
        assert_eq!(named_links(&scratch, "x.ngram --markov-order 2"), wanted);
        scratch.fails("net out -i paths", 2, "--weighted-paths");
    }
}

#[test]
fn the_order_sets_the_memory_and_short_paths_are_counted() {
    let scratch = Scratch::with("a b c d\na b c\nb a\n");
    assert_eq!(named_links(&scratch, "-i paths --markov-order 3 net"), set(["abc bcd 1.00"]));
    assert!(scratch.ok("-i paths --markov-order 3 net out").stdout.contains("3 paths, 2 too short for order 3"));
    assert_eq!(scratch.links("-i paths --markov-order 1"), [(1, 2, 2.0), (2, 1, 1.0), (2, 3, 2.0), (3, 4, 1.0)]);
    assert!(scratch.read("out/net.tree").contains("# flow model directed\n# path"));
    scratch.fails("-i paths --markov-order 4 net out", 2, "no path has the 5 nodes");
    scratch.fails("net out --markov-order 2 --columns 1,2", 1, "needs paths");
}

#[test]
fn layers_of_paths_couple_states_with_the_same_history() {
    let scratch = Scratch::with("a b c\nx b a\n").and("second", "a b d\na b d\na b d\n");
    let wanted = set(["ab1 bc1 0.70", "ab1 bd2 0.30", "ab2 bc1 0.10", "ab2 bd2 0.90", "xb1 ba1 1.00"]);
    assert_eq!(named_links(&scratch, "-i paths --markov-order 2 --multilayer-relax-rate 0.4 net second"), wanted);
    let trigrams = Scratch::with("*3grams\n1 2 3\n5 2 1\n").and("second", "*3grams\n1 2 4 3\n");
    assert!(named_links(&trigrams, "--multilayer-relax-rate 0.4 net second").contains("121 242 0.30"));
}

#[test]
fn lumping_turns_the_memory_network_into_the_sparse_one() {
    for (file, flags) in [("fig3b.net", ""), ("fig3b_sparse.net", "-d")] {
        let scratch = Scratch::with(example(file));
        let (flows, bits) = (scratch.flows(flags), scratch.bits(flags));
        let summary = scratch.summary(&format!("--lump-states {flags}"));
        assert_eq!(
            (summary["statistics"]["states"].as_u64(), summary["lumping"]["entropy_rate_rise"].as_f64()),
            (Some(6), Some(0.0))
        );
        assert_close(summary["codelength"].as_f64().unwrap(), bits);
        assert_all_close(&scratch.flows(&format!("--lump-states {flags}")), &flows);
        let lumps: BTreeSet<String> =
            scratch.rows("out/net_states.tree").iter().map(|row| format!("{}\t{}", row.ids[0], row.ids[1])).collect();
        let mapped = scratch.lines("out/net_lumps.tsv");
        assert_eq!((mapped.len(), lumps.len()), (13, 6));
        assert!(mapped[1..].iter().all(|line| lumps.contains(&line.split('\t').collect::<Vec<_>>()[1..3].join("\t"))));
    }
}

#[test]
fn lumping_repeats_until_nothing_is_left() {
    // Two parallel chains, which become alike from their ends backwards.
    let states: String = (0..50).map(|node| format!("{node} {node}\n{} {node}\n", 100 + node)).collect();
    let links: String = (0..49).map(|node| format!("{node} {}\n{} {} 3\n", node + 1, 100 + node, 101 + node)).collect();
    assert_eq!(
        Scratch::with(format!("*States\n{states}*Links\n{links}")).summary("-d --lump-states")["statistics"]["states"],
        50
    );
}

#[test]
fn lumping_keeps_each_nodes_flow_under_every_model() {
    let scratch = Scratch::with(itineraries(200, 1));
    for model in ["", "-u", "--to-nodes", "-f rawdir"] {
        let flags = format!("-i paths --markov-order 3 {model}");
        for lumping in ["--lump-states", "--max-states 60"] {
            assert_all_close(&scratch.flows(&format!("{flags} {lumping}")), &scratch.flows(&flags));
        }
    }
}

#[test]
fn max_states_merges_the_most_alike_and_reports_the_rise() {
    // Node 1's three states lead on to node 2 in 9, 8 and 1 of 10 cases.
    let links = "1 4 9\n1 5 1\n2 4 8\n2 5 2\n3 4 1\n3 5 9\n4 1 6\n4 2 6\n4 3 6\n5 1 4\n5 2 4\n5 3 4\n";
    let scratch = Scratch::with(format!("*States\n1 1\n2 1\n3 1\n4 2\n5 3\n*Links\n{links}"));
    let summary = scratch.summary("-d --max-states 4");
    let lumps: Vec<String> = scratch.lines("out/net_lumps.tsv")[1..4].iter().map(|line| line[..3].into()).collect();
    assert_eq!(lumps, ["1\t1", "2\t1", "3\t2"]);
    let rise = (codebook(&[1.7, 0.3]) - codebook(&[0.9, 0.1]) - codebook(&[0.8, 0.2])) / 6.0;
    assert_close(summary["lumping"]["entropy_rate_rise"].as_f64().unwrap(), rise);
    scratch.fails("net out -d --max-states 2", 1, "at least 3");
}

#[test]
fn fewer_states_cost_more_entropy_down_to_first_order() {
    let scratch = Scratch::with(itineraries(3000, 1));
    let statistics = |most: u64| {
        scratch.summary(&format!("-i paths --markov-order 4 --no-infomap --max-states {most}"))["statistics"].clone()
    };
    let [many, some, one_each] = [600, 100, 12].map(|most| {
        assert_eq!(statistics(most)["states"], most);
        statistics(most)["entropy_rate"].as_f64().unwrap()
    });
    assert!(many < some && some + 0.3 < one_each, "{many} {some} {one_each}");
}

#[test]
fn table_1_statistics_follow_their_definitions() {
    let scratch = Scratch::with(example("fig3c.net"));
    let statistics = &scratch.summary("-d")["statistics"];
    let column = |name: &str| statistics[name].as_f64().unwrap();
    assert_eq!([column("physical_nodes"), column("states"), column("links")], [5.0, 6.0, 16.0]);
    assert_close(column("entropy_rate"), codebook(&[0.4, 0.4, 0.1, 0.1]) / 3.0 + 2.0 / 3.0);
    assert_all_close(
        &[column("mean_depth"), column("module_perplexity"), column("module_assignments")],
        &[2.0, 2.0, 4.0 / 3.0],
    );
    assert!(
        scratch.ok("net out -d").stdout.contains("H 1.241, depth D 2.000, modules P 2.000, modules per node A 1.333")
    );

    let ragged = Scratch::with("1 2 3\n2 3 1\n3 3 2\n").and("start", "1:1:1 0 \"\" 1\n1:2:1 0 \"\" 2\n2:1 0 \"\" 3\n");
    let statistics = &ragged.summary("-c start --no-infomap")["statistics"];
    let found = ["entropy_rate", "mean_depth", "module_perplexity"].map(|name| statistics[name].as_f64().unwrap());
    assert_all_close(&found, &[codebook(&[0.3, 0.1]) + codebook(&[0.1, 0.2]), 2.7, codebook(&[0.7, 0.3]).exp2()]);
}
