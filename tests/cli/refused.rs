//! Bad input gives exit status 2 and a message with the place and the cause, and no file is touched.

use crate::scratch::{Scratch, project_file};

#[test]
fn each_bad_file_is_refused_at_its_line() {
    let files: Vec<_> = std::fs::read_dir(project_file("tests/data/refused")).unwrap().map(Result::unwrap).collect();
    assert!(files.len() > 10);
    for file in files {
        let (name, bytes) = (file.file_name().into_string().unwrap(), std::fs::read(file.path()).unwrap());
        let scratch = Scratch::with(&bytes);
        let message = match name.split_once(".line") {
            Some((_, rest)) => {
                let line: usize = rest.split('.').next().unwrap().parse().unwrap();
                let quoted = String::from_utf8(bytes).unwrap().lines().nth(line - 1).unwrap().to_owned();
                scratch.fails("net out", 2, &format!("\n    {quoted}\n"));
                format!("net:{line}: ")
            }
            None => "net: ".into(),
        };
        scratch.fails("net out", 2, &message);
        assert_eq!(scratch.listing("."), ["net"], "{name}");
    }
}

#[test]
fn messages_name_the_cause() {
    for (text, message) in [
        ("1 2\n2 -3\n", "net:2: the id -3 is not a whole number"),
        ("1 2\n2 99999999999999999999\n", "does not fit in 64 bits"),
        ("1,2\n1.23457E+17,2\n", "has lost digits"),
        ("source,target,weight\na,b,1\nb,c,\n", "net:3: the weight is missing"),
        ("source,target\na,b\nWashington, DC,b\n", "net:3: the row has 3 cells"),
        ("source,target\n\"a,b\nb,c\n", "no closing quote"),
        ("a b\nNew York Boston\nb c\n", "net:2: the weight \"Boston\" is not a number"),
        ("*Vertices\n1 a\n1 b\n", "net:3: id 1 already has the name"),
        ("*Bipartite 3\n1 2\n", "net:2: a bipartite link"),
        ("*Intra\n1 1 2\n*3grams\n1 2 3\n", "net:3: *3grams does not go with"),
        ("*Intra\n1 1 2\n*Edges\n1 2\n", "cannot be mixed"),
        ("1 2 1e308\n2 3 1e308\n", "scale them down"),
        ("<?xml version=\"1.0\"?>\n<graph>\n", "XML that is neither GraphML nor GEXF; export it as"),
        ("digraph G {\n a -> b\n}\n", "Graphviz DOT"),
        ("(1, 2)\n(2, 3)\n", "printed lists or tuples"),
        ("c note\np edge 3 2\ne 1 2\ne 2 3\n", "DIMACS"),
        ("0 1\n1 {'weight': 9}\n1 0\n", "multiline adjacency list"),
        ("1:2\n2:3\n", "name the separator with --separator"),
        ("DL n=2\nformat = edgelist1\ndata:\n1 2\n", "UCINET DL"),
        ("PK\x03\x04", "Excel"),
        (
            "{\"format\": \"infomap-network\",\n \"edges\": [{\"source\": 1}]}",
            "net:2: not an Infomap JSON network: missing field `target`",
        ),
    ] {
        Scratch::with(text).fails("net out", 2, message);
    }
    Scratch::with("Oslo Rome 1\nNew York Boston\n").fails("net out", 2, "note: quote names that have spaces");
    Scratch::with("").fails("absent out", 2, "cannot read absent");
}

#[test]
fn a_fault_deep_in_a_large_file_has_its_line() {
    let good = "1 2 0.5\n".repeat(100_000);
    Scratch::with(format!("{good}1 2 x\n{good}1 y\n")).fails("net out", 2, "net:100001: ");
}

#[test]
fn a_small_file_cannot_claim_much_memory() {
    Scratch::with("*Vertices 900000000\n*Edges\n1 2\n").fails(
        "net out",
        2,
        "900000000 vertices are declared but not listed, and the limit is 10000000; list them",
    );
    Scratch::with("*Vertices 9000000\n*Matrix\n1\n").fails("net out", 2, "has 1 entries");
    let layers: String = (1..=30_000).map(|layer| format!("{layer} 1 2\n")).collect();
    Scratch::with(format!("*Intra\n{layers}")).fails(
        "net out -d --multilayer-relax-by-jsd",
        2,
        "makes 900000000 links",
    );
    assert_eq!(Scratch::with("1 4000000000000\n").flows("").len(), 2);
}

#[test]
fn a_line_past_the_limit_is_refused() {
    Scratch::with(format!("1 2\n{}\n", "1".repeat((64 << 20) + 1))).fails(
        "net out",
        2,
        "net:2: the line is longer than",
    );
}

#[test]
fn missing_weights_are_refused_until_they_are_skipped() {
    for text in [
        "source,target,weight\n1,2,3\n2,3,NA\n3,4,\n",
        "1 2 3\n2 3 nan\n3 4 <NA>\n",
        "*Edges\n1 2 3\n2 3 NA\n3 4 None\n",
        r#"{"format": "infomap-network", "version": "1.0", "edges": [{"source": 1.0, "target": "2", "weight": 3},
           {"source": 2, "target": 3, "weight": null}, {"source": 3, "target": 4, "weight": "NaN"}]}"#,
    ] {
        let scratch = Scratch::with(text);
        scratch.fails("net out", 2, "the weight is missing; --skip-missing");
        scratch.warns("--skip-missing", "links dropped for a missing value: 2");
        assert_eq!(scratch.links("--skip-missing"), [(1, 2, 3.0)]);
    }
}

#[test]
fn a_weight_that_underflows_is_not_taken_for_zero() {
    let json = r#"{"format": "infomap-network", "version": "1.0",
        "edges": [{"source": 1, "target": 2, "weight": 1e-400}, {"source": 2, "target": 3}]}"#;
    for text in ["1 2 1e-400\n2 3 1\n", "*Arcs\n1 2 0.1E-999\n2 3\n", json] {
        let scratch = Scratch::with(text);
        scratch.fails(
            "net out",
            2,
            "too small to represent; scale the weights up, or drop it with --weight-threshold 1e-300",
        );
        assert_eq!(scratch.links("--weight-threshold 1e-300"), [(2, 3, 1.0)]);
    }
    assert_eq!(Scratch::with("1 2 0.000e-12\n2 3 1\n").links(""), [(2, 3, 1.0)]);
}

#[cfg(unix)]
#[test]
fn the_pipes_that_are_advised_give_the_network() {
    for text in ["[(1, 2),\n (2, 3)]\n", "c note\np edge 3 2\ne 1 2\ne 2 3\n"] {
        let scratch = Scratch::with(text);
        let message = scratch.run("net out").stderr;
        let pipe = message.split('`').nth(1).unwrap().replace("FILE", "net").replace("OUT_DIR", "out --out-name net");
        assert_eq!(scratch.shell(&pipe).code, Some(0), "{pipe}");
        assert_eq!(scratch.rows("out/net.tree"), Scratch::with("1 2\n2 3\n").tree(""), "{pipe}");
    }
}

#[test]
#[cfg(not(feature = "mpi"))]
fn a_build_without_mpi_says_how_to_get_it() {
    Scratch::with("1 2\n").fails("net out --distributed", 1, "--features mpi");
}
