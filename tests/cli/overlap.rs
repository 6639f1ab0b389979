//! `--overlapping`: nodes of an ordinary network in several modules.

use std::collections::BTreeMap;
use std::fmt::Write;

use infomap::{Network, Options, cluster};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

use crate::generate::{link_list, nested, planted};
use crate::scratch::{Row, Scratch, assert_all_close, assert_close, example};

/// Groups of 20 nodes with ids below 400. Each of the nodes 1000 to 1009 has nine links to one group and six to another.
fn with_shared_nodes() -> String {
    let mut text = link_list(&planted(400, &[(20, 16.0), (400, 0.3)], 1));
    for shared in 0..10 {
        for node in (0..9).map(|node| 20 * shared + node).chain((0..6).map(|node| 200 + 20 * shared + node)) {
            writeln!(text, "{} {node}", 1000 + shared).unwrap();
        }
    }
    text
}

/// The rows of each node that is in several modules.
fn shared(rows: &[Row]) -> BTreeMap<u64, Vec<&Row>> {
    let mut of_node: BTreeMap<u64, Vec<&Row>> = BTreeMap::new();
    rows.iter().for_each(|row| of_node.entry(row.ids[0]).or_default().push(row));
    of_node.retain(|_, rows| rows.len() > 1);
    of_node
}

#[test]
fn shared_nodes_are_found_and_their_flow_is_divided_by_their_links() {
    let scratch = Scratch::with(with_shared_nodes());
    let rows = scratch.tree("--overlapping");
    let shared = shared(&rows);
    assert_eq!(Vec::from_iter(shared.keys().copied()), Vec::from_iter(1000..1010));
    for parts in shared.values() {
        assert_close(parts[0].flow.max(parts[1].flow) / parts[0].flow.min(parts[1].flow), 1.5);
    }
    assert_eq!(scratch.summary("--overlapping")["overlap"]["shared_nodes"], 10);
}

#[test]
fn the_parts_add_up_on_every_kind_of_network() {
    let bipartite = crate::generate::species_ranges(20, 200, 1);
    let hierarchy = nested(2000, 4, 0.25, 1);
    for (network, flags) in [
        (&hierarchy, ""),
        (&hierarchy, "-d"),
        (&hierarchy, "-d -e --min-module-size 12"),
        (&bipartite, ""),
        (&"*Vertices 4\n*Edges\n1 2\n3 3\n".into(), ""),
        (&hierarchy, "--no-infomap"),
    ] {
        let scratch = Scratch::with(network);
        assert_all_close(&scratch.flows(&format!("{flags} --overlapping")), &scratch.flows(flags));
        assert_eq!(scratch.rows("out/net_partition.tree"), scratch.rows("out/net.tree"), "{flags}");
    }
}

#[test]
fn a_guest_of_a_top_module_goes_to_the_submodule_that_it_has_links_to() {
    let mut text = link_list(&planted(2000, &[(10, 12.0), (100, 1.5), (2000, 0.1)], 1));
    for node in (0..7).chain(950..956) {
        writeln!(text, "5000 {node}").unwrap();
    }
    let rows = Scratch::with(text).tree("--overlapping");
    let module = |row: &Row| row.path[..row.path.len() - 1].to_vec();
    let mut wanted = [0, 950].map(|id| module(rows.iter().find(|row| row.ids == [id]).unwrap()));
    wanted.sort();
    assert!(wanted[0].len() > 1 && wanted[0][0] != wanted[1][0], "{wanted:?}");
    assert_eq!(Vec::from_iter(shared(&rows)[&5000].iter().map(|row| module(row))), wanted);
}

#[test]
fn noisy_weights_invent_little_overlap() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let weighted = |[a, b]: [u32; 2]| format!("{a} {b} {}\n", rng.random_range(-2.0_f64..2.0).exp());
    let text: String = planted(1000, &[(50, 14.0), (1000, 5.0)], 1).into_iter().map(weighted).collect();
    let invented = shared(&Scratch::with(text).tree("-2 --overlapping")).len();
    assert!(invented <= 20, "{invented}");
}

#[test]
fn a_hub_joins_the_modules_that_it_is_linked_to() {
    let mut text = link_list(&planted(6000, &[(20, 20.0), (6000, 0.3)], 1));
    for node in (0..3000).filter(|node| node % 20 < 6) {
        writeln!(text, "9000 {node}").unwrap();
    }
    let rows = Scratch::with(text).tree("-2 --overlapping");
    assert_eq!(shared(&rows)[&9000].iter().filter(|part| part.flow > 0.0).count(), 150);
}

#[test]
fn each_format_lists_either_all_memberships_or_the_partition() {
    let scratch = Scratch::with(with_shared_nodes());
    let formats = "-2 -o tree,clu,csv,json,graphml,nodes,modules,html,ftree,newick";
    scratch.ok(&format!("net plain {formats} --bootstrap 2"));
    scratch.ok(&format!("net out {formats} --bootstrap 2 --overlapping"));
    for (name, headings) in [("net.tree", 0), ("net.clu", 0), ("net.csv", 1), ("net_nodes.csv", 1)] {
        assert_eq!(scratch.lines(&format!("out/{name}")).len(), 420 + headings, "{name}");
    }
    let json: Value = serde_json::from_str(&scratch.read("out/net.json")).unwrap();
    assert_eq!(json["nodes"].as_array().unwrap().len(), 420);
    let sizes = scratch.column("out/net_modules.csv", "nodes");
    assert_eq!(sizes.iter().map(|size| size.parse::<usize>().unwrap()).sum::<usize>(), 420);
    let graphml = scratch.read("out/net.graphml");
    let modules = graphml.split("<data key=\"modules\">").skip(1).map(|rest| rest.split('<').next().unwrap());
    assert_eq!(modules.filter(|list| list.contains(' ')).count(), 10);
    for name in ["net.ftree", "net.nwk", "net.stree", "net_support.csv"] {
        assert_eq!(scratch.lines(&format!("out/{name}")), scratch.lines(&format!("plain/{name}")), "{name}");
    }
    assert_eq!(scratch.lines("out/net_partition.clu"), scratch.lines("plain/net.clu"));
    assert!(
        scratch
            .ok("net - -2 --overlapping --state-level")
            .stdout
            .ends_with(&(scratch.lines("plain/net.tree").join("\n") + "\n"))
    );
}

#[test]
fn a_starting_map_and_a_comparison_take_the_partition() {
    let scratch = Scratch::with(with_shared_nodes());
    let bits = scratch.bits("-2 --out-name plain");
    assert_eq!(scratch.bits("-2 --overlapping --tree --clu --out-name shared"), bits);
    for name in ["shared.tree", "shared.clu", "shared_partition.tree"] {
        assert_close(scratch.bits(&format!("-c out/{name} --no-infomap")), bits);
        assert!(scratch.ok(&format!("compare out/plain.tree out/{name}")).stdout.ends_with(",1,1,0\n"), "{name}");
    }
    assert_eq!(scratch.tree("-c out/plain.tree --no-infomap --overlapping"), scratch.rows("out/shared.tree"));
    std::fs::remove_file(scratch.path("out/shared_partition.tree")).unwrap();
    scratch.fails("net out -c out/shared.tree", 2, "give the _partition file");
}

#[test]
fn a_network_with_states_is_left_as_it_is() {
    let scratch = Scratch::with(example("fig3a.net"));
    scratch.warns("--overlapping", "--overlapping has no effect on a network with states");
    assert_eq!(scratch.listing("out"), ["net.tree", "net_states.tree"]);
}

#[test]
fn the_library_lists_the_modules_of_a_shared_node() {
    let (scratch, mut network, mut options) = (Scratch::with(with_shared_nodes()), Network::new(), Options::default());
    network.read(scratch.path("net"), &options).unwrap();
    (options.overlapping, options.two_level) = (true, true);
    let map = cluster(&network, &options).unwrap();
    assert!(map.is_overlapping() && !map.has_states());
    assert_eq!([0, 1000].map(|node| map.modules_of(node).count()), [1, 2]);
    for module in map.modules() {
        assert_close(module.nodes().map(|node| node.flow).sum(), module.flow());
    }
    assert_eq!(map.modules().flat_map(|module| module.states()).count(), 410);
}
