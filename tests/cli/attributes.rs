//! The attributes of nodes, and the tables of modules and nodes that show them.

use serde_json::{Value, json};

use crate::generate::nested;
use crate::scratch::{Scratch, TRIANGLES, assert_close, example};

fn gml() -> String {
    let nodes = [
        ("a", "wet", "1"),
        ("b", "wet", "2"),
        ("c", "dry", "\"NA\""),
        ("d", "dry", "-4"),
        ("e", "dry", "5"),
        ("f", "=1", "6"),
    ];
    let node = |((label, soil, height), id)| {
        format!("node [ id {id} label \"{label}\" soil \"{soil}\" height {height} flow 0.5 ]\n")
    };
    let edge = |line: &str| format!("edge [ source {} ]\n", line.replace(' ', " target "));
    format!(
        "graph [\n{}{}]",
        String::from_iter(nodes.into_iter().zip(1..).map(node)),
        String::from_iter(TRIANGLES.lines().map(edge))
    )
}

#[test]
fn the_tables_give_modules_and_nodes_with_their_attributes() {
    let scratch = Scratch::with(gml());
    scratch.ok("net out -o modules,nodes");
    assert_eq!(
        scratch.lines("out/net_modules.csv"),
        [
            "path,name,nodes,flow,enter_flow,exit_flow,soil,soil_share",
            "1,\"c; a; b\",3,0.5,0.0714286,0.0714286,\"wet\",0.666667",
            "2,\"d; e; f\",3,0.5,0.0714286,0.0714286,\"dry\",0.666667"
        ]
    );
    let nodes = scratch.lines("out/net_nodes.csv");
    assert_eq!(nodes[..2], ["node_id,name,flow,module,soil,height,input_flow", "3,\"c\",0.214286,1,\"dry\",,0.5"]);
    assert_eq!([&nodes[4], &nodes[6]], ["4,\"d\",0.214286,2,\"dry\",-4,0.5", "6,\"f\",0.142857,2,\"'=1\",6,0.5"]);
}

#[test]
fn graphml_and_json_keep_the_types_and_graphml_is_read_back() {
    let scratch = Scratch::with(gml());
    scratch.ok("net out -o graphml,json");
    let map: Value = serde_json::from_str(&scratch.read("out/net.json")).unwrap();
    assert_eq!(map["nodes"][1]["attributes"], json!({"soil": "wet", "height": 1, "input_flow": 0.5}));
    assert!(scratch.read("out/net.graphml").contains("attr.name=\"height\" attr.type=\"long\""));
    scratch.ok("out/net.graphml again -o nodes");
    assert_eq!(scratch.column("again/net_nodes.csv", "soil"), ["dry", "wet", "wet", "dry", "dry", "'=1"]);
    assert_eq!(scratch.column("again/net_nodes.csv", "input_module"), ["1", "1", "1", "2", "2", "2"]);
}

#[test]
fn every_graph_format_gives_attributes_and_their_defaults() {
    let graphml = r#"<graphml><key id="k" for="node" attr.name="zip"><default>007</default></key><graph>
        <node id="a"><data key="k">123</data></node><node id="b"/><edge source="a" target="b"/></graph></graphml>"#;
    let gexf = r#"<gexf><graph><attributes class="node"><attribute id="0" title="zip"><default>007</default></attribute>
        </attributes><nodes><node id="a"><attvalues><attvalue for="0" value="123"/></attvalues></node>
        <node id="b"/></nodes>
        <edges><edge source="a" target="b"/></edges></graph></gexf>"#;
    let node_link =
        r#"{"nodes": [{"id": "a", "zip": 123}, {"id": "b", "zip": "007"}], "links": [{"source": "a", "target": "b"}]}"#;
    for text in [graphml, gexf, node_link] {
        let scratch = Scratch::with(text);
        scratch.ok("net out -o nodes");
        assert_eq!(
            scratch.lines("out/net_nodes.csv")[1..],
            ["1,\"a\",0.5,1,\"123\"", "2,\"b\",0.5,1,\"007\""],
            "{text}"
        );
    }
}

#[test]
fn attributes_follow_their_nodes_when_files_are_matched_by_name() {
    let layer = |first: &str, second: &str| {
        format!(
            "graph [ node [ id 1 label \"{first}\" up \"{first}!\" ] \
             node [ id 2 label \"{second}\" up \"{second}!\" ] edge [ source 1 target 2 ] ]"
        )
    };
    let scratch = Scratch::with(layer("a", "b")).and("other", layer("c", "a"));
    scratch.ok("net other out -o nodes --lump-states");
    let [names, values] = ["name", "up"].map(|heading| scratch.column("out/net_nodes.csv", heading));
    assert!(
        names.len() >= 3 && names.iter().zip(&values).all(|(name, value)| format!("{name}!") == *value),
        "{values:?}"
    );
}

#[test]
fn a_node_has_a_row_in_each_of_its_modules() {
    let scratch = Scratch::with(example("fig3c.net"));
    scratch.ok("net out -d -o nodes,modules");
    assert_eq!(scratch.listing("out"), ["net_modules.csv", "net_nodes.csv"]);
    assert_eq!(scratch.column("out/net_nodes.csv", "name"), ["i", "j", "k", "i", "l", "m"]);
    assert_eq!(scratch.column("out/net_modules.csv", "nodes"), ["3", "3"]);
}

#[test]
fn the_tables_cover_every_level_and_agree_with_the_tree() {
    let scratch = Scratch::with(nested(2000, 2, 0.1, 1));
    let rows = scratch.tree("-o tree,modules,nodes,clu --clu-level 2");
    let [paths, sizes, flows] = ["path", "nodes", "flow"].map(|heading| scratch.column("out/net_modules.csv", heading));
    assert!(paths.iter().any(|path| path.contains(':')));
    for ((path, size), flow) in paths.iter().zip(sizes).zip(flows) {
        let path = Vec::from_iter(path.split(':').map(|rank| rank.parse::<u32>().unwrap()));
        let members = rows.iter().filter(|row| row.path.starts_with(&path));
        assert_eq!(members.clone().count().to_string(), size);
        assert_close(members.map(|row| row.flow).sum(), flow.parse().unwrap());
    }
    let in_clu =
        Vec::from_iter(scratch.lines("out/net.clu").iter().map(|line| line.split(' ').nth(1).unwrap().to_owned()));
    assert_eq!(scratch.column("out/net_nodes.csv", "module_2"), in_clu);
}

#[test]
fn a_map_without_modules_has_one_row() {
    let scratch = Scratch::with(TRIANGLES);
    scratch.ok("net out --no-infomap -o modules,nodes");
    assert_eq!(scratch.lines("out/net_modules.csv")[1..], ["1,\"3; 4; 1\",6,1,0,0"]);
    assert_eq!(scratch.column("out/net_nodes.csv", "module"), ["1"; 6]);
}

#[test]
fn an_attribute_names_the_modules() {
    let names = |kinds: [&str; 6]| {
        let rows = kinds.iter().zip(1..).map(|(kind, id)| format!("{id},{kind}\n"));
        let scratch = Scratch::with(TRIANGLES).and("nodes", format!("id,Kind\n{}", String::from_iter(rows)));
        scratch.ok("net out --node-table nodes --label-by kind -o modules");
        scratch.column("out/net_modules.csv", "name")
    };
    // What is common everywhere sets no module apart.
    assert_eq!(names(["oak", "oak", "elm", "oak", "oak", "ash"]), ["elm", "ash"]);
    assert_eq!(names(["oak", "elm", "oak", "ash", "ash", "ash"]), ["oak; elm", "ash"]);
    assert_eq!(names(["oak"; 6]), ["oak", "oak"]);
    assert_eq!(names(["7", "7", "7", "", "", ""]), ["Kind 7", "4; 5; 6"]);
}

#[test]
fn attributes_that_cannot_name_or_place_are_refused() {
    let scratch = Scratch::with(gml());
    for (flags, message) in [
        ("--label-by colour", "--label-by colour is no attribute of the nodes; they have these: soil, height, flow"),
        ("--label-by flow", "--label-by flow has fractions"),
        ("--positions height", "--positions needs two attributes"),
        ("--positions height,soil", "--positions soil has values that are not numbers"),
    ] {
        scratch.fails(&format!("net out -o html {flags}"), 1, message);
    }
    scratch.warns("--positions height,flow", "without the format html");
}
