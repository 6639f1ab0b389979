//! Slips of the hand that must not destroy a network or a map.

use std::fs;

use infomap::{ErrorKind, Format, Monitor, Network, Options, Partition, WriteOptions};

use crate::scratch::{Scratch, TRIANGLES, example};

const TABLE: &str = "source,target\na,b\nb,c\nc,a\n";

#[test]
fn nothing_is_written_over_an_input_or_against_no_overwrite() {
    let scratch = Scratch::with("").and("a.net", TRIANGLES).and("a.csv", TRIANGLES);
    scratch.ok("a.net .");
    let tree = scratch.read("a.tree");
    scratch.shell("ln -s . alias");
    for arguments in ["a.net . -o network", "a.csv alias -o csv", "a.net . -c a.tree", "a.net -0 --summary-json a.net"]
    {
        scratch.fails(arguments, 3, "it is an input");
    }
    assert_eq!(scratch.shell("infomap - . -o csv --out-name a < a.csv").code, Some(3));
    scratch.fails("a.net . -2 --no-overwrite", 3, "--no-overwrite");
    assert_eq!([scratch.read("a.net"), scratch.read("a.csv"), scratch.read("a.tree")], [TRIANGLES, TRIANGLES, &tree]);
}

#[test]
fn an_input_is_known_by_any_path() {
    let scratch = Scratch::with("");
    scratch.shell("mkdir data twin");
    let scratch = scratch.and("data/a.csv", TABLE);
    scratch.shell("ln data/a.csv twin/a.csv; ln -s later/../data dangling");
    for folder in ["new/../data", "data/new/deeper/../..", "twin", "later/../dangling"] {
        scratch.fails(&format!("data/a.csv {folder} -o csv"), 3, "it is an input");
    }
    scratch.fails("data/a.csv out --summary-json other/../out/a.tree", 3, "two results of this run have that name");
    assert_eq!(scratch.read("data/a.csv"), TABLE);
}

#[test]
fn merge_keeps_the_files_that_its_shares_came_from() {
    // Infomap has written these networks itself, so nothing else protects them.
    let scratch = Scratch::with("").and("a.csv", TABLE).and("b.csv", "source,target\na,c\nc,d\n");
    scratch.shell("infomap a.csv - -o network >a.net; infomap b.csv - -o network >b.net");
    let network = scratch.read("a.net");
    scratch.ok("a.net -0 -o network --trial-results one");
    scratch.ok("a.net b.net -0 -o network --trial-results layers");
    let mut released: serde_json::Value = serde_json::from_str(&scratch.read("one")).unwrap();
    for key in ["input_files", "network_files"] {
        released.as_object_mut().unwrap().remove(key).unwrap();
    }
    let scratch = scratch.and("released", released.to_string());
    // On another machine, the networks have other paths.
    scratch.shell("mkdir moved; cp a.net moved; cp b.net moved/b_multilayer.net");
    for arguments in ["one .", "one moved", "released moved", "layers new/../moved --out-name b"] {
        scratch.fails(&format!("merge {arguments}"), 3, "it is an input");
    }
    assert_eq!([scratch.read("a.net"), scratch.read("moved/a.net")], [&*network; 2]);

    scratch.ok("a.csv first");
    scratch.shell("cp -r first copy");
    scratch.ok("a.csv -0 -c first/a.tree --trial-results started");
    scratch.fails("merge started first", 3, "it is an input");
    for arguments in ["started copy", "one out", "one out"] {
        scratch.ok(&format!("merge {arguments}"));
    }
}

#[test]
fn a_report_replaces_no_network_and_no_map() {
    let scratch = Scratch::with(TRIANGLES);
    scratch.ok("net kept -o tree,ftree,clu,csv,json,newick,graphml,network,states --map");
    let networks = [
        ("links.txt", TRIANGLES),
        ("one-link.txt", "1 2\n"),
        ("table.csv", TABLE),
        ("signed.csv", "origin,dest,change\na,b,-1\nb,c,\n"),
        ("cut.gml", "graph [ node [ id 1 ]"),
        ("cut.mtx", "%%MatrixMarket matrix coordinate real general\n3 3 3\n"),
        ("d3.json", r#"{"nodes" : [{"id": 1}], "links": []}"#),
    ];
    let scratch = networks.iter().fold(scratch, |scratch, (name, text)| scratch.and(&format!("kept/{name}"), text));
    scratch.shell("gzip -k kept/links.txt");
    for name in scratch.listing("kept") {
        let problem = if name.starts_with("net") { "it holds a network or a map" } else { "Infomap did not write it" };
        let path = format!("kept/{name}");
        let before = fs::read(scratch.path(&path)).unwrap();
        for flag in ["--summary-json", "--timing-json", "--trial-results"] {
            scratch.fails(&format!("{flag} {path} net out"), 3, problem);
        }
        scratch.fails(&format!("compare --html {path} kept/net.tree"), 3, problem);
        assert_eq!(fs::read(scratch.path(&path)).unwrap(), before);
    }
}

#[test]
fn a_report_replaces_an_earlier_report_or_an_empty_file() {
    for earlier in ["", "\n"] {
        let scratch = Scratch::with(TRIANGLES).and("report", earlier);
        for flag in ["--summary-json", "--timing-json", "--manifest-json", "--trial-results", "--trial-results"] {
            scratch.ok(&format!("net out -o tree,json,html --bootstrap 2 {flag} report"));
        }
        for _ in 0..2 {
            scratch.ok("compare out/net.tree out/net.stree --html report");
        }
        assert!(scratch.read("report").contains("<html"));
    }
}

#[test]
fn a_run_replaces_all_its_own_files_and_none_of_the_users() {
    let formats = "tree,ftree,clu,csv,json,newick,graphml,network,states,flow,nodes,modules,html";
    for command in [
        &format!("net out -o {formats} --map --expanded --node-ranks --bootstrap 2"),
        "net out --lump-states",
        "scan net out --vary seed=1,2",
    ] {
        let scratch = Scratch::with(example("fig3a.net"));
        scratch.ok(command);
        scratch.ok(command);
        for name in scratch.listing("out").into_iter().filter(|name| !name.ends_with("tree")) {
            let path = scratch.path(&format!("out/{name}"));
            let own = fs::read(&path).unwrap();
            for users in ["id,name,age\n1,Ann,30\n", "*Vertices 2\n1\n2\n", "# version.one\n# mine\n", "((a,b),c);"] {
                fs::write(&path, users).unwrap();
                scratch.fails(command, 3, &format!("{name}: it exists, and Infomap did not write it"));
                assert_eq!(fs::read_to_string(&path).unwrap(), users);
            }
            fs::write(&path, own).unwrap();
        }
    }
}

#[test]
fn the_papers_dialect_replaces_its_own_files() {
    let scratch = Scratch::with(TRIANGLES);
    for _ in 0..2 {
        scratch.ok("net out --dialect 2017 --tree --clu --pajek --map");
    }
    assert!(scratch.read("out/net.net").starts_with("*Vertices 6"));
}

#[test]
fn the_files_of_an_earlier_map_are_named() {
    let scratch = Scratch::with(TRIANGLES).and("net.csv", TABLE);
    scratch.ok("net . --bootstrap 3 -o tree,clu,network");
    let note = scratch.ok("net . --markov-time 9").stderr;
    let named = Vec::from_iter(note.trim().split_once(": ").unwrap().1.split(", ").map(|path| path.rsplit('/').next()));
    assert_eq!(named, ["net.clu", "net.stree", "net_support.csv"].map(Some));
    scratch.ok("net same --clu");
    assert_eq!(scratch.ok("net same --tree").stderr, "");
}

#[test]
fn the_library_saves_nothing_over_what_it_read() {
    let scratch = Scratch::with(example("fig3c.net")).and("other", TRIANGLES);
    scratch.ok("net . -d");
    let mut options = Options::default();
    options.set("cluster_data", scratch.path("net_states.tree").to_str().unwrap()).unwrap();
    let mut network = Network::new();
    network.read(scratch.path("net"), &options).unwrap();
    let map = infomap::cluster(&network, &options).unwrap();
    for (format, name) in [(Format::States, "net"), (Format::Tree, "net_states.tree"), (Format::Html, "other")] {
        let error = map.save(format, &WriteOptions::default(), scratch.path(name)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::OutputExists, "{name}");
    }

    let maps = [0; 2].map(|_| Partition::read(scratch.path("net.tree")).unwrap());
    let comparison = infomap::compare(&maps, Some(1)).unwrap();
    assert!(comparison.input_files().iter().any(|file| file.ends_with("net_states.tree")));
    let scan = infomap::scan(&network, "seed", &[(1.0, options)], &Monitor::default()).unwrap();
    assert_eq!(scan.input_files().len(), 2);
    let scratch = scratch.and("net", "");
    let error = infomap::save_report(b"page", scratch.path("net"), scan.input_files()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::OutputExists);
    infomap::save_report(b"page", scratch.path("new/page"), scan.input_files()).unwrap();
    assert_eq!(scratch.read("new/page"), "page");
}
