//! `infomap compare`. The measures themselves are tested beside their code.

use crate::generate::{layered, nested};
use crate::scratch::Scratch;

fn clu(modules: &str) -> String {
    modules.chars().zip(1..).map(|(module, id)| format!("{id} {module}\n")).collect()
}

#[track_caller]
fn measures(scratch: &Scratch, arguments: &str) -> String {
    scratch.ok(&format!("compare {arguments}")).stdout.lines().nth(1).unwrap().splitn(3, ',').last().unwrap().into()
}

#[test]
fn each_pair_gets_a_row() {
    let scratch = Scratch::with("").and("a", clu("111222333")).and("b,c", clu("112233445")).and("d", clu("3331112227"));
    let run = scratch.ok("compare a b,c d");
    let rows =
        "a,b,ami,nmi,distance\na,\"b,c\",0.438004,0.704987,0.398148\na,d,1,1,0\n\"b,c\",d,0.438004,0.704987,0.398148\n";
    assert_eq!(run.stdout, rows);
    assert!(run.stderr.contains("only one of a and d are left out: 1"), "{}", run.stderr);
}

#[test]
fn distinct_names_win_over_ids() {
    let tree = |names: [&str; 4]| {
        (0..4).map(|id| format!("{}:1 0.25 \"{}\" {id}\n", 1 + id / 2, names[id])).collect::<String>()
    };
    let scratch = Scratch::with(tree(["a", "b", "c", "d"]))
        .and("shuffled", tree(["a", "c", "b", "d"]))
        .and("repeated", tree(["a", "c", "c", "d"]))
        .and("unnamed", tree(["0", "1", "2", "3"]))
        .and("others", tree(["w", "x", "y", "z"]));
    assert_eq!(measures(&scratch, "net shuffled"), "-0.5,0,0.666667");
    assert_eq!([measures(&scratch, "net repeated"), measures(&scratch, "net unnamed")], ["1,1,0"; 2]);
    scratch.fails("compare net others", 2, "no nodes with the same name");
    scratch.fails("compare net", 1, "two maps");
    scratch.fails("compare net shuffled --html net", 3, "Infomap did not write it");
}

#[test]
fn the_level_picks_the_modules() {
    let scratch = Scratch::with(nested(2000, 5, 0.1, 1));
    assert!(scratch.summary("-o tree,clu --clu-level -1")["levels"].as_u64() > Some(2));
    assert!(measures(&scratch, "out/net.tree out/net.clu --level -1").starts_with("1,1,0."));
    assert!(measures(&scratch, "out/net.tree out/net.clu").starts_with("0."));
}

#[test]
fn overlapping_maps_are_compared_by_their_states() {
    let scratch = Scratch::with(layered(60, 3, 1));
    scratch.ok("net a -2 -o tree,clu --expanded --multilayer-relax-rate 0");
    // Other state ids, as the C++ program has.
    scratch.ok("net b -2 --matchable-multilayer-ids 3 -c a/net_states.tree --no-infomap");
    for first in ["a/net.tree", "a/net_states.clu", "a/net_expanded.clu"] {
        assert_eq!(measures(&scratch, &format!("{first} b/net.tree")), "1,1,0", "{first}");
    }
    std::fs::remove_file(scratch.path("b/net_states.tree")).unwrap();
    scratch.fails("compare a/net.tree b/net.tree", 2, "give the _states file");
}

#[test]
fn a_map_without_states_has_each_state_in_its_nodes_module() {
    let states = r#"# path flow name state_id node_id
1:1 0.2 "b > a" 1 1
1:2 0.2 "a > b" 2 2
2:1 0.2 "c > b" 3 2
2:2 0.4 "b > c" 4 3"#;
    // With other ids, and a node that has no state.
    let named = "1:1 0.2 \"a\" 3\n1:2 0.4 \"b\" 2\n2:1 0.3 \"c\" 1\n2:2 0.1 \"d\" 4";
    let scratch = Scratch::with(states).and("named.tree", named).and("numbered", clu("112"));
    // An earlier run of the same name may have left states, which are not this map's.
    let scratch = scratch.and("named_states.tree", states).and("first", clu("1112")).and("second", clu("1122"));
    for maps in ["named.tree net", "net named.tree", "numbered net"] {
        assert_eq!(measures(&scratch, maps), measures(&scratch, "first second"), "{maps}");
    }
    assert!(scratch.ok("compare named.tree net --html page").stderr.contains("left out: 1"));
    assert!(scratch.read("page").contains(r#""title":"named.tree","blocks":[{"module":1,"flow":0.6,"#));
}

#[test]
fn numeric_names_match_the_ids_of_another_map() {
    let link = |node: u32| format!("{} {}\n", 1 + node * 7 % 30, 1 + (node - node % 3 + (node + 1) % 3) * 7 % 30);
    let scratch = Scratch::with(String::from_iter((0..30).map(link)));
    scratch.ok("net . -o tree,clu --out-name ids");
    scratch.ok("net . -o tree,clu --out-name names --node-names");
    scratch.shell("tac net | infomap - . --out-name reversed --node-names; infomap net net . --out-name layers");
    for other in ["ids.tree", "reversed.tree", "layers_states.tree"] {
        assert_eq!(measures(&scratch, &format!("names.tree {other}")), "1,1,0", "{other}");
        assert_eq!(scratch.ok(&format!("compare names.tree {other}")).stderr, "");
    }
    assert_eq!(measures(&scratch, "names.tree names.clu"), "1,1,0");
    assert_eq!(measures(&scratch, "names.tree ids.clu"), "1,1,0");
}

#[test]
fn states_match_their_expanded_twins() {
    let paths = "*Paths\n1 2 3 1 2 3 1\n3 2 1 3 2 1 3\n3 4 5 3 4 5 3\n5 4 3 5 4 3 5\n";
    let names = "*Vertices\n1 \"a\"\n2 \"b\"\n3 \"c\"\n4 \"d\"\n5 \"e\"\n";
    let layers = "*Intra\n1 1 2\n1 2 3\n1 3 1\n2 3 4\n2 4 5\n2 5 3\n";
    for (network, flags) in [(paths, ""), (paths, "--markov-order 3"), (layers, ""), (layers, "--dialect 2017 -d")] {
        for vertices in ["", names] {
            let scratch = Scratch::with(format!("{vertices}{network}"));
            scratch.ok(&format!("net . --expanded {flags}"));
            let run = scratch.ok("compare net_states.tree net_expanded.tree");
            assert!(run.stdout.ends_with(",1,1,0\n") && run.stderr.is_empty(), "{flags}: {}{}", run.stdout, run.stderr);
        }
    }
}
