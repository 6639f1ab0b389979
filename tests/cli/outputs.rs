//! The layout of each output file.

use serde_json::{Value, json};

use crate::generate::{layered, nested};
use crate::scratch::{Scratch, TRIANGLES, assert_close, example};

#[test]
fn the_header_keeps_its_line_numbers() {
    let scratch = Scratch::with(example("fig3a.net"));
    scratch.ok("net out --multilayer-relax-rate 0.4 --tree --clu");
    let tree = scratch.read("out/net_states.tree");
    let lines: Vec<&str> = tree.lines().collect();
    assert!(
        lines[0].starts_with("# v")
            && lines[1].ends_with("--tree --clu")
            && lines[2].starts_with("# started at 2")
            && lines[3].starts_with("# completed in ")
    );
    let wanted = [
        "# partitioned into 2 levels with 2 top modules",
        "# codelength 2.01141 bits",
        "# relative codelength savings 10.6689%",
        "# flow model directed",
        "# higher order",
        "# state level",
        "# path flow name state_id node_id layer_id",
        "1:1 0.166667 \"i\" 3 1 2",
    ];
    assert_eq!(lines[4..12], wanted);
    let clu = scratch.read("out/net_states.clu");
    assert_eq!(
        clu.lines().skip(10).take(3).collect::<Vec<_>>(),
        ["# module level 1", "# state_id module flow node_id layer_id", "3 1 0.166667 1 2"]
    );
}

#[test]
fn each_format_has_its_layout() {
    let scratch = Scratch::with("1 2 3\n2 3 1\n3 4 2\n").and("split", "1 1\n2 1\n3 2\n4 2\n");
    scratch.ok("net out -c split --no-infomap --ftree -o clu,newick,csv,json,flow --pajek --print-state-network");
    let links = [
        "*Links undirected",
        "*Links root 0 0 1 2",
        "1 2 0.166667",
        "*Links 1 0.0833333 0.0833333 1 2",
        "1 2 0.5",
        "*Links 2 0.0833333 0.0833333 1 2",
        "1 2 0.333333",
    ];
    assert_eq!(scratch.lines("out/net.ftree")[4..], links);
    assert_eq!(scratch.lines("out/net.clu"), ["2 1 0.333333", "1 1 0.25", "3 2 0.25", "4 2 0.166667"]);
    assert_eq!(scratch.lines("out/net.nwk"), ["(((2:0.333333,1:0.25):0.583333,(3:0.25,4:0.166667):0.416667):1);"]);
    assert_eq!(scratch.lines("out/net.csv")[..2], ["path,flow,name,node_id", "1:1,0.333333,\"2\",2"]);
    assert_eq!(scratch.exported_links("out/net_flow.net"), [(1, 2, 0.5), (2, 3, 0.166667), (3, 4, 0.333333)]);
    assert_eq!(scratch.lines("out/net.net")[..2], ["*Vertices", "1 \"1\" 1"]);
    assert_eq!(scratch.lines("out/net_states.net")[..2], ["*States", "1 1"]);
    let map: Value = serde_json::from_str(&scratch.read("out/net.json")).unwrap();
    assert_eq!(
        map["nodes"][0],
        json!({"path": [1, 1], "modules": [1], "name": "2", "flow": 0.333333, "mec": 0.305598, "id": 2})
    );
    assert_eq!(
        map["modules"][0],
        json!({"path": [0], "enterFlow": 0, "exitFlow": 0, "numEdges": 1, "numChildren": 2, "codelength": 0.166667})
    );
    assert!(!scratch.path("out/net.tree").exists());
}

#[test]
fn the_files_of_one_run_agree() {
    let scratch = Scratch::with(layered(300, 3, 1));
    let bits = scratch.bits("-o tree,ftree,clu,csv,json");
    for name in ["out/net", "out/net_states"] {
        let rows = scratch.rows(&format!("{name}.tree"));
        assert_eq!(scratch.rows(&format!("{name}.ftree")), rows);
        let map: Value = serde_json::from_str(&scratch.read(&format!("{name}.json"))).unwrap();
        let (clu, csv) = (scratch.lines(&format!("{name}.clu")), scratch.lines(&format!("{name}.csv")));
        assert_eq!([clu.len(), csv.len() - 1, map["nodes"].as_array().unwrap().len()], [rows.len(); 3]);
        for (place, row) in rows.iter().enumerate() {
            assert_eq!(
                (&map["nodes"][place]["path"], map["nodes"][place]["flow"].as_f64()),
                (&json!(row.path), Some(row.flow))
            );
            assert!(clu[place].starts_with(&format!("{} {} ", row.ids[0], row.path[0])));
            assert!(csv[place + 1].starts_with(&row.path.iter().map(u32::to_string).collect::<Vec<_>>().join(":")));
        }
        assert_close(
            map["modules"].as_array().unwrap().iter().map(|module| module["codelength"].as_f64().unwrap()).sum(),
            bits,
        );
        assert_close(rows.iter().map(|row| row.flow).sum(), 1.0);
    }
}

#[test]
fn clu_level_picks_the_depth() {
    let scratch = Scratch::with(nested(1000, 8, 0.15, 1));
    for (level, modules) in [("1", "10"), ("2", "100"), ("-1", "100"), ("7", "100")] {
        scratch.ok(&format!("net out --clu --clu-level {level}"));
        assert_eq!(scratch.lines("out/net.clu")[999].split(' ').nth(1), Some(modules));
    }
}

#[test]
fn awkward_names_survive_each_format() {
    let names = [
        "say \"hi\" 2 times",
        "a, b",
        "two\nlines",
        "=1+1",
        "-5",
        "@x",
        "+y",
        "back\\slash",
        "5\" 7",
        "&#10;",
        "# not a comment",
        "ends\"",
        "nul\0",
        "&#0;",
        "\u{FEFF}mark",
        "\u{1}\u{1A}\u{7F}",
        " \t\u{85}\u{2028}\r ",
    ];
    let nodes: Vec<Value> = names.iter().zip(1..).map(|(name, id)| json!({"id": id, "name": name})).collect();
    let edges: Vec<Value> = (1..names.len()).map(|id| json!({"source": id, "target": id + 1})).collect();
    let scratch = Scratch::with(
        json!({"format": "infomap-network", "version": "1.0", "nodes": nodes, "edges": edges}).to_string(),
    );
    let bits = scratch.bits("-o tree,json,csv,network,states");
    scratch.ok("out/net.net pajek -o json");
    scratch.ok("out/net_states.net states -o json --out-name net");
    scratch.ok("net -0 -o json --trial-results share");
    scratch.ok("merge share merged");
    scratch.fails("net xml -o graphml", 2, r#"GraphML cannot hold a character in the name "nul\0""#);
    for folder in ["out", "pajek", "states", "merged"] {
        let map: Value = serde_json::from_str(&scratch.read(&format!("{folder}/net.json"))).unwrap();
        map["nodes"]
            .as_array()
            .unwrap()
            .iter()
            .for_each(|node| assert_eq!(node["name"], names[node["id"].as_u64().unwrap() as usize - 1]));
    }
    for row in csv::Reader::from_path(scratch.path("out/net.csv")).unwrap().records().map(Result::unwrap) {
        let name = names[row[3].parse::<usize>().unwrap() - 1];
        assert_eq!(row[2], if name.starts_with(['=', '+', '-', '@']) { format!("'{name}") } else { name.into() });
    }
    assert!(scratch.rows("out/net.tree").iter().any(|row| row.name == "two&#10;lines"));
    assert_close(scratch.bits("-c out/net.tree --no-infomap --out-name back"), bits);
}

#[test]
fn files_and_messages_appear_as_asked() {
    let scratch = Scratch::with(TRIANGLES);
    assert!(scratch.ok("net -0 -vv").stdout.contains("Trial 1"));
    scratch.ok("net unused -0");
    assert_eq!(scratch.listing("."), ["net"]);
    let run = scratch.ok("--silent net new/folder -e --out-name other");
    assert_eq!((run.stdout + &run.stderr).as_str(), "");
    assert_eq!(scratch.listing("new/folder"), ["other.tree"]);
    scratch.ok("net trials -N 2 --print-all-trials --no-final-output");
    assert_eq!(scratch.listing("trials"), ["net_trial_1.tree", "net_trial_2.tree"]);
}

#[test]
fn hidden_feature_nodes_stay_where_the_structure_needs_them() {
    let scratch = Scratch::with("*Bipartite 4\n1 4\n2 4\n2 5\n3 5\n");
    let flags = "-o tree,ftree,newick --skip-adjust-bipartite-flow --markov-time 0.1";
    scratch.ok(&format!("net all {flags}"));
    scratch.ok(&format!("net out {flags} --hide-bipartite-nodes"));
    assert_eq!(scratch.rows("out/net.tree").len(), 3);
    for file in ["net.ftree", "net.nwk"] {
        assert_eq!(scratch.lines(&format!("out/{file}")), scratch.lines(&format!("all/{file}")));
    }
}

#[test]
fn json_nodes_have_their_metadata() {
    let scratch = Scratch::with(TRIANGLES).and("meta", "1 7\n2 7\n3 red\n4 0\n5 0\n");
    scratch.ok("net out -o json --meta-data meta");
    let map: Value = serde_json::from_str(&scratch.read("out/net.json")).unwrap();
    let of =
        |id: u64| map["nodes"].as_array().unwrap().iter().find(|node| node["id"] == id).unwrap()["metadata"].clone();
    assert_eq!([1, 3, 4, 6].map(of), [json!({"0": "7"}), json!({"0": "red"}), json!({"0": "0"}), Value::Null]);
}

#[test]
fn names_that_xml_can_hold_survive_graphml() {
    let names = ["\u{FEFF}a", " b ", "c\r\n\td", "<&#10;>", "\u{85}\u{2028}", " "];
    let nodes: Vec<Value> = names.iter().zip(1..).map(|(name, id)| json!({"id": id, "name": name})).collect();
    let edges = [json!({"source": 1, "target": 2})];
    let scratch = Scratch::with(
        json!({"format": "infomap-network", "version": "1.0", "nodes": nodes, "edges": edges}).to_string(),
    );
    scratch.ok("net out -o graphml,tree");
    scratch.ok("out/net.graphml back");
    assert_eq!(scratch.rows("back/net.tree"), scratch.rows("out/net.tree"));
}

#[test]
fn no_table_lets_a_spreadsheet_run_a_name() {
    let scratch = Scratch::with("*Vertices\n1 \"=1+1\"\n2 \" @x\"\n3 \"-c\"\n*Paths\n1 2 3 1 2 3\n");
    scratch.ok("net . -o tree,csv --lump-states --bootstrap 2 --resample seeds --out-name =a");
    scratch.shell("infomap compare =a.tree =a.stree > compared.csv");
    for name in ["=a.csv", "=a_states.csv", "=a_support.csv", "=a_lumps.tsv", "compared.csv"] {
        let text = scratch.read(name);
        let is_formula = |cell: &str| cell.trim_start_matches(['"', ' ']).starts_with(['=', '@', '-']);
        assert!(text.contains("\"'=") && !text.split([',', '\t', '\n']).any(is_formula), "{name}: {text}");
    }
}

#[test]
fn the_leaves_of_a_giant_module_are_ranked_in_one_sequence() {
    // The rows of so large a module are formatted in several tasks.
    let star: String = (2..=5000).map(|leaf| format!("1 {leaf}\n")).collect();
    let scratch = Scratch::with(star);
    scratch.ok("net out");
    let paths: Vec<String> =
        scratch.lines("out/net.tree").iter().map(|row| row.split(' ').next().unwrap().into()).collect();
    assert_eq!(paths, (1..=5000).map(|rank| format!("1:{rank}")).collect::<Vec<_>>());
}
