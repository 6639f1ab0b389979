//! How layers are coupled.

use std::collections::BTreeMap;

use crate::generate::layered;
use crate::scratch::{Scratch, assert_all_close, assert_close, model};

/// Node 1 leads to node 2 in layers 1, 2 and 4, with weights 1, 3 and 4.
const THREE_LAYERS: &str = "*Intra\n1 1 2 1\n2 1 2 3\n4 1 2 4\n";

/// The weight from node 1 in `layer` to node 2 in each layer.
fn weights_from(scratch: &Scratch, layer: u64, flags: &str) -> Vec<f64> {
    let links = scratch.links(&format!("--matchable-multilayer-ids 4 {flags}"));
    let weight =
        |to: u64| links.iter().find(|link| (link.0, link.1) == (8 + layer, 16 + to)).map_or(0.0, |link| link.2);
    vec![weight(1), weight(2), weight(4)]
}

#[test]
fn equation_6_relaxes_within_the_limits() {
    let scratch = Scratch::with(THREE_LAYERS);
    let check =
        |flags: &str, wanted: [f64; 3]| assert_all_close(&weights_from(&scratch, 2, &format!("-d {flags}")), &wanted);
    check("", [0.15 / 8.0, 0.85 + 0.15 * 3.0 / 8.0, 0.15 / 2.0]);
    check("--multiplex-relax-rate 0.4", [0.05, 0.75, 0.2]);
    for limit in ["--multilayer-relax-limit 1", "--multiplex-relax-limit 1", "--multilayer-relax-limit-up 0"] {
        check(&format!("--multilayer-relax-rate 0.4 {limit}"), [0.1, 0.9, 0.0]);
    }
    check("--multilayer-relax-rate 0.7 --multilayer-relax-limit-down 0 --multilayer-relax-limit -1", [0.0, 0.6, 0.4]);
}

#[test]
fn similar_layers_are_coupled_more() {
    let scratch = Scratch::with("*Intra\n1 1 2 1\n1 1 3 2\n2 1 2 3\n4 1 5 1\n");
    let divergence = crate::scratch::codebook(&[2.0 / 3.0, 1.0 / 3.0]) / 2.0;
    let borrowed = 0.15 / 0.85 * 3.0 * (1.0 - divergence) / (2.0 - divergence);
    assert_all_close(&weights_from(&scratch, 2, "-d --multilayer-relax-by-jsd"), &[borrowed, 3.0, 0.0]);
}

#[test]
fn inter_rows_spread_over_the_other_layers_links() {
    let scratch = Scratch::with(format!("{THREE_LAYERS}2 1 3 1\n*Inter\n1 1 2 2\n"));
    assert_all_close(&weights_from(&scratch, 1, "-d"), &[1.0, 1.5, 0.0]);
    assert_all_close(&weights_from(&scratch, 2, "-d"), &[0.0, 3.0, 0.0]);
    assert_all_close(&weights_from(&scratch, 2, ""), &[2.0, 3.0, 0.0]);
}

#[test]
fn a_layer_above_the_matchable_ones_is_refused() {
    Scratch::with(THREE_LAYERS).fails("net out --matchable-multilayer-ids 3", 2, "layer 4 is above");
}

#[test]
fn exported_networks_keep_their_layers() {
    let scratch = Scratch::with(layered(30, 3, 1));
    scratch.ok("net out -d -o tree,states,network");
    let places = |file: &str| {
        scratch.rows(file).into_iter().map(|row| (row.ids[1..].to_vec(), row.flow)).collect::<BTreeMap<_, _>>()
    };
    for export in ["net_states", "net_multilayer"] {
        scratch.ok(&format!("out/{export}.net back -d --out-name net"));
        assert_eq!(places("back/net_states.tree"), places("out/net_states.tree"));
    }
}

/// Layers in which groups of nodes have links, and which are so many that their relaxed links stay factored.
fn factored_layers(layers: u32) -> Scratch {
    let row = |row: u32| {
        let (layer, node) = (row / 40, row % 40);
        let stride = if (node + layer) % 23 == 0 { 7 } else { 4 * (1 + layer % 3) };
        format!("{layer} {node} {} {}\n", (node + stride) % 40, 1 + row % 3)
    };
    Scratch::with(format!("*Intra\n{}", String::from_iter((0..40 * layers).map(row))))
}

#[test]
fn factored_links_are_written_as_if_they_were_stored() {
    let scratch = factored_layers(170);
    // This map has three levels, and puts each node in several modules.
    let row =
        |state: u32| format!("{}:{}:1 0 \"\" {state} {} {}\n", 1 + state % 4, 1 + state / 400, state % 40, state / 40);
    let scratch = scratch.and("start", String::from_iter((0..40 * 170).map(row)));
    let flags = "-c start --no-infomap --multilayer-relax-rate 0.3";
    // A relax limit makes the links be written out, even if it reaches all layers.
    for (folder, limit) in [("factored", -1), ("stored", 1000)] {
        scratch.ok(&format!("net {folder} {flags} -o ftree,json --map --multilayer-relax-limit {limit}"));
        scratch.shell(&format!(
            "infomap net - {flags} -o graphml --multilayer-relax-limit {limit} > {folder}/net.graphml"
        ));
    }
    for name in ["net.ftree", "net_states.ftree", "net.json", "net_states.json", "net.map", "net.graphml"] {
        // Rows with equal flows may be in another order, so the numbers are compared after sorting.
        let [factored, stored] = ["factored", "stored"].map(|folder| {
            let text = scratch.lines(&format!("{folder}/{name}")).join(" ");
            let words = text.rsplit("\"modules\":").next().unwrap();
            let mut numbers: Vec<f64> =
                words.split([' ', '<', '>', ':', ',', '}']).filter_map(|word| word.parse().ok()).collect();
            numbers.sort_by(f64::total_cmp);
            numbers
        });
        assert!(factored.len() > 100 && factored.len() == stored.len(), "{name}");
        factored.into_iter().zip(stored).for_each(|(found, wanted)| assert_close(found, wanted));
    }
}

#[test]
fn files_of_many_layers_cost_what_they_hold() {
    // These layers have 320 million links between them.
    let scratch = factored_layers(2000);
    for arguments in ["out -o json,html,csv --map", "- -o ftree", "- -o graphml"] {
        let run =
            scratch.shell(&format!("ulimit -c 0 -v 500000; infomap net {arguments} --no-infomap --num-threads 1"));
        assert_eq!(run.code, Some(0), "{arguments}: {}", run.stderr);
    }
    for format in ["network", "states", "flow", "graphml", "ftree"] {
        scratch.fails(&format!("net refused -o {format}"), 2, "raise --max-expansion");
    }
    scratch.fails("net - -o ftree --state-level", 2, "320000000 links");
}

#[test]
fn many_layers_stay_factored_and_give_the_same_code() {
    let scratch = Scratch::with(layered(30, 200, 1));
    // Far below the two million links that Equation 6 defines here.
    let factored = scratch.summary("-d --max-expansion 100000");
    std::fs::rename(scratch.path("out/net_states.tree"), scratch.path("found")).unwrap();
    let written_out = scratch.summary("-d -c found --no-infomap --multilayer-relax-limit 200");
    assert_close(factored["codelength"].as_f64().unwrap(), written_out["codelength"].as_f64().unwrap());
    for column in ["links", "entropy_rate", "module_assignments"] {
        assert_close(
            factored["statistics"][column].as_f64().unwrap(),
            written_out["statistics"][column].as_f64().unwrap(),
        );
    }
    let planted = scratch.and("groups", (0..30).map(|node| format!("{node} {}\n", node / 10)).collect::<String>());
    assert!(factored["codelength"].as_f64().unwrap() < 1.005 * planted.bits("-d -c groups --no-infomap"));
    planted.fails(
        "net out --multilayer-relax-limit 200 --max-expansion 100000",
        2,
        "narrow it with --multilayer-relax-limit",
    );
}

#[test]
fn several_files_are_layers_matched_by_id_or_name() {
    let whole = Scratch::with("*Intra\n1 1 2 1\n1 2 3 2\n2 3 1 4\n2 3 4 1\n");
    let wanted = whole.links("");
    let by_id = Scratch::with("1 2 1\n2 3 2\n").and("second", "3 1 4\n3 4 1\n");
    let by_name = Scratch::with("a,b,1\nb,c,2\n").and("second", "*Vertices 3\n1 c\n2 a\n3 d\n*Edges\n1 2 4\n1 3 1\n");
    for scratch in [by_id, by_name] {
        scratch.ok("net second out -o states");
        assert_eq!(scratch.exported_links("out/net_states.net"), wanted);
    }
    let renamed = Scratch::with("*Vertices\n1 a\n2 b\n*Edges\n1 2\n")
        .and("second", "*Vertices\n1 a\n2 c\n*Edges\n1 2\n")
        .and("bare", "1 2\n")
        .and("names", "a b\n");
    assert!(renamed.ok("net second out").stdout.contains("3 physical nodes"));
    assert!(renamed.ok("net second out --match-nodes id").stdout.contains("2 physical nodes"));
    renamed.fails("names bare out", 2, "--match-nodes id");
}

#[test]
fn named_layers_are_sorted_where_a_limit_makes_their_order_matter() {
    let table =
        |names: [&str; 3]| format!("source;target;layer\n1;2;{}\n1;3;{}\n1;4;{}\n", names[2], names[0], names[1]);
    let wanted = Scratch::with(table(["1", "2", "3"])).links("--multilayer-relax-limit 1");
    for names in [
        ["t2", "t10", "t11"],
        ["2020-12", "2021-01", "2021-03"],
        ["-1", "0.25", "0.5"],
        ["Dec 2020", "February 2021", "Apr 2021"],
        ["31/1/2021", "1/2/2021", "1/1/2022"],
        ["1/31/2021", "2/1/2021", "1/1/2022"],
        ["Q4 2020", "Q1 2021", "Q2 2021"],
    ] {
        assert_eq!(Scratch::with(table(names)).links("--multilayer-relax-limit 1"), wanted, "{names:?}");
    }
    let summary = |names, flags: &str| Scratch::with(table(names)).ok(&format!("net out {flags}")).stdout;
    assert!(summary(["t1", "t2", "t3"], "").contains("layers 1=t3 2=t1 3=t2"));
    assert!(
        summary(["summer", "autumn", "spring"], "--multilayer-relax-limit 1").contains("1=spring 2=summer 3=autumn")
    );
    Scratch::with(table(["1/2/2021", "2/1/2021", "3/3/2021"])).fails(
        "net out --multilayer-relax-limit 1",
        2,
        "with the day first or the month first",
    );
}

#[test]
fn a_relax_limit_that_couples_nothing_names_one_that_does() {
    let years = Scratch::with("*Intra\n2005 1 2\n2010 1 3\n2020 1 4\n");
    years.fails("net out --multilayer-relax-limit 1", 2, "--multilayer-relax-limit 5 couples the nearest");
    assert_eq!(years.ok("net out --multilayer-relax-limit 5").stderr, "");
    assert_eq!(years.links("--multilayer-relax-limit 5").len(), years.links("--multilayer-relax-limit 0").len() + 2);
}

#[test]
fn undirdir_doubles_the_links_of_layers() {
    let scratch = Scratch::with("*Intra\n1 1 2 1\n1 2 3 2\n2 1 3 1\n");
    assert_eq!(scratch.links("-f undirdir"), scratch.links(""));
    assert_eq!(scratch.flows("-f undirdir"), scratch.flows(""));
    assert_eq!(scratch.links("-f rawdir"), scratch.links("-d"));
    assert_ne!(scratch.links("-d"), scratch.links(""));
}

#[test]
fn an_inter_row_with_nothing_to_spread_over_makes_no_state() {
    let scratch = Scratch::with("*Intra\n1 1 2\n1 2 1\n2 3 1\n*Inter\n1 2 2\n1 1 2\n");
    scratch.warns("-d", "no out-links in the other layer; this applies to 2");
    let mut states: Vec<_> = scratch.rows("out/net_states.tree").iter().map(|row| (row.ids[2], row.ids[1])).collect();
    states.sort();
    assert_eq!(states, [(1, 1), (1, 2), (2, 1), (2, 3)]);
}

#[test]
fn exported_layers_read_back_with_their_direction() {
    for network in ["*Intra\n1 1 2 1\n1 2 3 2\n2 1 3 1\n2 3 4 5\n", "*Multilayer\n1 1 1 2 1\n1 2 2 3 2\n2 3 2 1 4\n"] {
        let scratch = Scratch::with(network);
        let flows = scratch.flows("-o network");
        assert_all_close(&Scratch::with(scratch.read("out/net_multilayer.net")).flows(""), &flows);
    }
}

/// The codelengths are those of Infomap 2.16.
#[test]
fn relaxing_to_the_same_node_keeps_the_flows_and_lengthens_the_code() {
    for (name, flags, bits) in [
        ("two_layers.net", "", 2.51520),
        ("two_layers.net", "-d --multilayer-relax-rate 0.5", 1.97972),
        ("two_layers_inter.net", "", 2.67839),
    ] {
        let scratch = Scratch::with(model(name)).and("map.clu", model("two_layers.clu"));
        let usual = format!("-c map.clu --no-infomap {flags}");
        let to_self = format!("{usual} --multilayer-relax-to-self");
        assert_close(scratch.bits(&to_self), bits);
        assert_eq!(scratch.tree(&to_self), scratch.tree(&usual));
    }
    let scratch = Scratch::with(model("two_layers.net"));
    assert_close(scratch.bits("-2 -N 20 --multilayer-relax-to-self"), 2.51453);
    let from_first_state: Vec<_> = scratch.links("--multilayer-relax-to-self").into_iter().take(3).collect();
    assert_eq!(Vec::from_iter(from_first_state.iter().map(|link| link.1)), [1, 2, 6]);
    assert_close(from_first_state[2].2, 0.075);
    Scratch::with(model("state_links.net")).fails("net out --multilayer-relax-to-self", 1, "*Multilayer rows");
}
