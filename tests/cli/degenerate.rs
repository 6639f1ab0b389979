//! Degenerate networks, such as those with a single node or without links.

use crate::scratch::{Scratch, assert_all_close, assert_close, codebook};

const MODELS: [&str; 9] =
    ["", "-d", "-2", "-d -e", "-d -p 0", "-d -p 1", "-f rawdir", "--regularized", "-d --regularized"];
const FORMATS: &str = "-o tree,ftree,clu,newick,json,csv,html,network,states,flow";

#[test]
fn one_node_or_one_self_link_takes_no_bits() {
    for network in ["*Vertices 1\n1 \"a\"\n", "1 1\n"] {
        for flags in MODELS {
            let scratch = Scratch::with(network);
            assert_eq!(scratch.bits(&format!("{flags} {FORMATS}")), 0.0);
            let rows = scratch.rows("out/net.tree");
            assert_eq!((rows.len(), &rows[0].path[..], rows[0].flow), (1, &[1, 1][..], 1.0));
        }
    }
}

#[test]
fn without_links_each_node_is_a_module() {
    for flags in MODELS {
        assert_eq!(Scratch::with("*Vertices 3\n").modules(&format!("{flags} {FORMATS}")), [[1], [2], [3]]);
    }
}

#[test]
fn a_declared_node_without_links_stands_alone() {
    let scratch = Scratch::with("*Vertices 4\n*Edges\n1 2\n2 3\n3 1\n");
    assert_eq!(scratch.modules(""), [vec![1, 2, 3], vec![4]]);
}

#[test]
fn isolated_pairs_take_one_bit() {
    let scratch = Scratch::with((0..500).map(|pair| format!("{} {}\n", 2 * pair, 2 * pair + 1)).collect::<String>());
    let summary = scratch.summary("");
    assert_close(summary["codelength"].as_f64().unwrap(), 1.0);
    assert_eq!((summary["top_modules"].as_u64(), summary["levels"].as_u64()), (Some(500), Some(2)));
}

#[test]
fn a_long_chain_becomes_nested_stretches() {
    let scratch = Scratch::with((1..3000).map(|node| format!("{node} {}\n", node + 1)).collect::<String>());
    assert!(scratch.bits("") < scratch.bits("-2") - 0.5);
    assert!(scratch.modules("").iter().all(|nodes| nodes[nodes.len() - 1] - nodes[0] + 1 == nodes.len() as u64));
}

#[test]
fn a_star_is_one_module() {
    let scratch = Scratch::with((1..=200).map(|leaf| format!("0 {leaf}\n")).collect::<String>());
    let flows: Vec<f64> = [0.5].into_iter().chain([0.5 / 200.0; 200]).collect();
    assert_all_close(&scratch.flows(""), &flows);
    assert_close(scratch.bits(""), codebook(&flows));
    assert_eq!(scratch.modules("").len(), 1);
}

#[test]
fn weights_may_be_of_any_scale() {
    let bits =
        |weight: &str| Scratch::with(crate::scratch::TRIANGLES.replace('\n', &format!(" {weight}\n"))).bits("-d");
    assert_close(bits("1e-250"), bits("1"));
    assert_close(bits("1e250"), bits("1"));
}
