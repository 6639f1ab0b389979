//! Pajek as Pajek writes it, and the JSON network format.

use serde_json::json;

use crate::scratch::{Scratch, TRIANGLES, assert_all_close, example};

#[test]
fn every_kind_of_section_gives_its_links() {
    let wanted = [(1, 2, 1.0), (1, 3, 1.0), (2, 3, 1.0)];
    for text in [
        "% comment\n*Network x\n*Vertices 3\n*Arcslist\n1 2 3\n*Edgeslist\n2 -3\n",
        "*Vertices 3\n*Matrix\n0 1 1\n0 0 1.000\n0 0 0\n",
        "*Vertices 3\n*Matrix :1 \"wrapped\"\n0 1\n1 0 0\n1 0 0 0\n",
        "*Vertices 3\n*Arcs :1 \"likes\"\n1 2 1 c Blue l \"a b\"\n*Arcs :2 \"knows\"\n1 3 c Red\n2: 2 3 1 [1-5]\n",
        "*Partition p\n*Vertices 3\n1\n1\n2\n*Network n\n*Vertices 3\n*Arcs\n1 2\n1 3\n2 3\n*Vector v\n*Vertices 3\n0.5\n1\n2\n",
        "*Network \"n\"\n*Date \"1/2/2020\"\n*Vertices 3\n*Edges\n1 2 \"likes\"\n1 3 \"2 of a kind\"\n2 3 \"1\"\n",
        "*States\n1 1\n2 2\n3 3\n*Links\n1 2\n1 3\n2 3\n*Contexts\n1 1 2\n",
        "*vertices\t3\n *EDGES 3\n1\t2\n1 3 # why\n2 3 1,0\n\u{1A}",
    ] {
        assert_eq!(Scratch::with(text).links("-d"), wanted, "{text}");
    }
}

#[test]
fn a_two_mode_matrix_is_rectangular() {
    assert_eq!(
        Scratch::with("*Vertices 5 2\n*Matrix\n1 0 2\n0 3 0\n").links(""),
        [(1, 3, 1.0), (1, 5, 2.0), (2, 4, 3.0)]
    );
}

#[test]
fn the_first_of_several_networks_is_used() {
    let scratch = Scratch::with("*Network a\n*Vertices 2\n*Edges\n1 2\n*Network b\n*Vertices 9\n*Edges\n8 9\n");
    scratch.warns("", "2 networks; the first is used");
    assert_eq!(scratch.modules(""), [[1, 2]]);
}

#[test]
fn labels_end_where_attributes_begin_and_coordinates_are_not_weights() {
    let vertices =
        "1 plain 0.9 0.1 0.5\n2 \"two words\" 0.2 0.3 ellipse ic \"Red\"\n3 New York\n4 \"weighted\" 3\n5 box box\n6\n";
    let scratch = Scratch::with(format!("*Vertices 6\n{vertices}*Edges\n{TRIANGLES}"));
    assert_all_close(
        &scratch.flows("--use-node-weights-as-flow"),
        &crate::scratch::fractions([1., 1., 1., 3., 1., 1.]),
    );
    let mut rows = scratch.tree("");
    rows.sort_by_key(|row| row.ids[0]);
    assert_eq!(
        rows.iter().map(|row| &row.name).collect::<Vec<_>>(),
        ["plain", "two words", "New York", "weighted", "box", "6"]
    );
}

#[test]
fn a_count_declares_vertices_only_when_all_ids_are_within_it() {
    assert_eq!(Scratch::with("*Vertices 5\n2 b\n*Edges\n1 2\n").flows("").len(), 5);
    assert_eq!(Scratch::with("*Vertices 5\n*Edges\n0 2\n").flows("").len(), 2);
}

#[test]
fn a_heading_that_disagrees_with_the_default_flow_model_is_named() {
    Scratch::with("*Arcs\n1 2\n").warns("", "has *Arcs, but links are read as undirected");
    for (text, flags) in [("*Edges\n1 2\n", "-d"), ("*Arcs\n1 2\n", "-u"), ("*Arcs\n1 2\n", "-f undirected")] {
        Scratch::with(text).reads_quietly(&format!("net {flags}"), "1>2:1");
    }
    Scratch::with(example("fig3c.net")).fails("net out -i memory", 2, "not what --input-format says");
}

#[test]
fn json_networks_equal_their_text_twins() {
    let edge = |source: u32, target: u32, layers: &[u32]| json!({"source": source, "target": target, "weight": 2, "layers": layers});
    let twins = [
        (json!({"edges": [{"source": 1, "target": 2}, edge(2, 3, &[])]}), "1 2\n2 3 2\n"),
        (
            json!({"type": "bipartite", "bipartiteStartId": 3, "edges": [edge(1, 3, &[]), edge(2, 3, &[])]}),
            "*Bipartite 3\n1 3 2\n2 3 2\n",
        ),
        (
            json!({"type": "state", "states": [{"id": 1, "node": 7}, {"id": 2, "node": 8}], "edges": [edge(1, 2, &[])]}),
            "*States\n1 7\n2 8\n*Links\n1 2 2\n",
        ),
        (
            json!({"type": "multilayer", "multilayer": "full", "edges": [edge(1, 2, &[1, 2])]}),
            "*Multilayer\n1 1 2 2 2\n",
        ),
        (
            json!({"type": "multilayer", "multilayer": "intra", "edges": [edge(1, 2, &[1]), edge(1, 3, &[2])]}),
            "*Intra\n1 1 2 2\n2 1 3 2\n",
        ),
        (
            json!({"type": "multilayer", "multilayer": "intra-inter", "edges": [edge(1, 2, &[1]), edge(1, 3, &[2]), edge(1, 1, &[1, 2])]}),
            "*Intra\n1 1 2 2\n2 1 3 2\n*Inter\n1 1 2 2\n",
        ),
    ];
    for (mut network, text) in twins {
        (network["format"], network["version"]) = ("infomap-network".into(), "1.0".into());
        let [json, text] = [Scratch::with(format!("{network:#}")), Scratch::with(text)];
        assert_eq!((json.links(""), json.tree("")), (text.links(""), text.tree("")));
    }
}

#[test]
fn a_json_network_brings_its_map_and_metadata() {
    let network = |meta: [u32; 3]| {
        let nodes: Vec<_> = [[1, 1], [1, 2], [2, 1]]
            .iter()
            .zip(meta)
            .zip(1..)
            .map(|((path, meta), id)| json!({"id": id, "path": path, "meta": meta}))
            .collect();
        let edges = [[1, 2], [2, 3], [3, 1]].map(|[source, target]| json!({"source": source, "target": target}));
        Scratch::with(
            json!({"format": "infomap-network", "version": "1.0", "nodes": nodes, "edges": edges}).to_string(),
        )
    };
    assert_eq!(network([1, 1, 1]).modules("--no-infomap"), [vec![1, 2], vec![3]]);
    crate::scratch::assert_close(
        network([1, 2, 1]).bits("--no-infomap") - network([1, 1, 1]).bits("--no-infomap"),
        2.0 / 3.0,
    );
}

#[test]
fn labels_may_start_with_a_comment_mark_and_hold_entities() {
    let vertices =
        "1 #tag\n2 %share 0.1 0.2\n3 \"Bj&#246;rn &#x41B;\"\n4 # nameless\n5 \"R&#D; &#38;#246;\"\n6 \"A\"star\n";
    let scratch = Scratch::with(format!("*Vertices 6\n{vertices}*Edges\n{TRIANGLES}"));
    scratch.ok("net out -o json");
    let mut nodes = serde_json::from_str::<serde_json::Value>(&scratch.read("out/net.json")).unwrap()["nodes"].take();
    let nodes = nodes.as_array_mut().unwrap();
    nodes.sort_by_key(|node| node["id"].as_u64());
    let names = Vec::from_iter(nodes.iter().map(|node| node["name"].as_str().unwrap()));
    assert_eq!(names, ["#tag", "%share", "Björn Л", "4", "R&#D; &#246;", "\"A\"star"]);
}

#[test]
fn what_is_passed_over_and_could_matter_gets_a_warning() {
    Scratch::with("*Edges\n1 2 friend\n2 3 2\n").warns("", "gets the weight 1; this applies to 1");
    Scratch::with("*Edges\n1 2\n*Date today\n2 3\n").warns("", "the rows under *Date are skipped: 2 3");
    Scratch::with("*Origin survey\n*Edges\n1 2\n").warns("", "unknown section *Origin has no rows");
    Scratch::with("*Edges\n1 2 inf\n").fails("net out", 2, "not a finite number");
}
