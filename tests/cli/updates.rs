//! `--update`.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::json;

use crate::generate::{layered, nested, ring_of_cliques, round_trips, without_every};
use crate::scratch::{Scratch, TRIANGLES, example};

const RING: [(char, usize); 4] = [('a', 9), ('b', 8), ('c', 7), ('d', 6)];

/// A folder with the network `net`, and with the files `old/net.*` of the earlier one.
fn after(old: &str, flags: &str, new: &str) -> Scratch {
    let scratch = Scratch::with(old);
    scratch.ok(&format!("net old -o tree,clu,nodes {flags}"));
    scratch.and("net", new)
}

/// The top modules of the nodes with each first letter.
fn numbers(scratch: &Scratch, file: &str) -> String {
    let pairs = scratch.paths(file).into_iter().map(|(name, path)| format!("{}{}", &name[..1], path[0]));
    Vec::from_iter(BTreeSet::from_iter(pairs)).join(" ")
}

#[test]
fn modules_keep_their_numbers_and_new_ones_get_unused_numbers() {
    let new = ring_of_cliques(&[('a', 9), ('c', 7), ('d', 12), ('e', 15)]);
    let scratch = after(&ring_of_cliques(&RING), "", &new);
    for old in ["old/net.tree", "old/net.clu", "old/net_nodes.csv"] {
        let summary = scratch.summary(&format!("--update {old}"));
        assert_eq!(numbers(&scratch, "out/net.tree"), "a1 c3 d4 e5", "{old}");
        let modules = json!([{"appeared": 1, "vanished": 1, "split": 0, "merged": 0}]);
        assert_eq!(summary["changes"], json!({"added": 21, "removed": 8, "moved": 0, "modules": modules}));
    }
    let lines = scratch.lines("out/net_changes.csv");
    assert_eq!(lines[0], "name,change,from,to");
    assert!(lines.contains(&"\"e3\",added,,5".into()) && lines.contains(&"\"b3\",removed,2,".into()), "{lines:?}");
    let run = scratch.ok("net out --update old/net.tree");
    assert_eq!(run.stderr, "");
    assert!(run.stdout.contains("nodes: 21 added, 8 removed, 0 moved"), "{}", run.stdout);

    // The gaps survive a further update.
    let scratch = scratch.and("net", ring_of_cliques(&[('a', 9), ('f', 20), ('c', 7), ('d', 12), ('e', 15)]));
    scratch.ok("net next --update out/net.tree");
    assert_eq!(numbers(&scratch, "next/net.tree"), "a1 c3 d4 e5 f6");
}

#[test]
fn every_format_has_the_kept_numbers() {
    let scratch = after(&ring_of_cliques(&RING), "", &ring_of_cliques(&[('c', 7), ('d', 12)]));
    scratch.ok("net out --update old/net.tree -o ftree,clu,nodes,modules,roles,json,graphml,html --map --bootstrap 2");
    for table in ["nodes", "roles", "support"] {
        assert_eq!(scratch.column(&format!("out/net_{table}.csv"), "module"), [&["4"; 12][..], &["3"; 7]].concat());
    }
    assert_eq!(scratch.column("out/net_modules.csv", "path"), ["4", "3"]);
    for (file, text) in [
        ("ftree", "1 2\n4 3 0.0224719\n*Links 4 "),
        ("clu", " 4 0.0674157 \"d0\""),
        ("json", "\"path\":[4,1],\"modules\":[4]"),
        ("graphml", "\"module\">4<"),
        ("html", "\"number\":4,"),
        ("map", "*Links 1\n4 3 "),
        ("stree", "\n4:1"),
    ] {
        assert!(
            scratch.read(&format!("out/net.{file}")).contains(text),
            "{}",
            scratch.read(&format!("out/net.{file}"))
        );
    }
}

#[test]
fn modules_split_and_merge_and_nodes_move() {
    let joined =
        |one: char, other: char| String::from_iter((0..36).map(|k| format!("{one}{},{other}{}\n", k / 6, k % 6)));
    let (apart, together) = (ring_of_cliques(&RING), ring_of_cliques(&RING) + &joined('b', 'c'));
    for flags in ["", "-2"] {
        let scratch = after(&apart, flags, &together);
        let changes = &scratch.summary(&format!("{flags} --update old/net.tree"))["changes"];
        assert_eq!(numbers(&scratch, "out/net.tree"), "a1 b2 c2 d4");
        assert_eq!((&changes["moved"], &changes["modules"][0]["merged"]), (&json!(7), &json!(1)));
        assert!(scratch.lines("out/net_changes.csv").contains(&"\"c2\",moved,3,2".into()));

        let scratch = after(&together, flags, &apart);
        let changes = &scratch.summary(&format!("{flags} --update old/net.tree"))["changes"];
        assert_eq!(numbers(&scratch, "out/net.tree"), "a2 b1 c4 d3");
        assert_eq!((&changes["moved"], &changes["modules"][0]["split"]), (&json!(7), &json!(1)));
    }
}

#[test]
fn an_unchanged_network_changes_nothing() {
    let stateless = round_trips(200, 2000, 1) + "alone,n0\nlone,some\n";
    for (network, flags) in [
        (nested(3000, 2, 0.3, 1), ""),
        (nested(3000, 2, 0.3, 1), "-2 -d -N 2"),
        (nested(3000, 2, 0.3, 1), "--min-module-size 5 --max-module-size 12"),
        (nested(600, 4, 0.3, 1), "--overlapping"),
        (layered(100, 3, 1), ""),
        (stateless, "-i paths --markov-order 2"),
        (example("fig3c.net"), "-d"),
    ] {
        let scratch = after(&network, flags, &network);
        scratch.ok(&format!("net out --update old/net.tree -o tree,nodes --seed 5 {flags}"));
        for file in ["net.tree", "net_nodes.csv"] {
            assert_eq!(scratch.lines(&format!("out/{file}")), scratch.lines(&format!("old/{file}")), "{flags}");
        }
        assert_eq!(scratch.lines("out/net_changes.csv").len(), 1, "{flags}");
    }
    let scratch = after(&nested(3000, 2, 0.3, 1), "", &nested(3000, 2, 0.3, 1));
    for old in ["old/net.clu", "old/net_nodes.csv"] {
        assert_eq!(scratch.summary(&format!("--update {old}"))["changes"]["moved"], 0, "{old}");
    }
}

#[test]
fn a_change_that_keeps_every_flow_is_noticed() {
    let old = ring_of_cliques(&RING);
    let new = old.replace("a8", "x").replace("b1,", "a8,").replace("b1\n", "a8\n").replace('x', "b1");
    let scratch = after(&old, "", &new);
    for old in ["old/net.tree", "old/net_nodes.csv"] {
        assert_eq!(scratch.summary(&format!("--update {old}"))["changes"]["moved"], 2, "{old}");
    }
}

#[test]
fn a_hierarchy_keeps_its_numbers_on_every_level_through_several_updates() {
    let whole = nested(3000, 4, 0.1, 1);
    let has_no_block = |line: &&str| line.split(' ').take(2).all(|id| !(100..300).contains(&id.parse().unwrap()));
    let second = String::from_iter(whole.lines().filter(has_no_block).map(|line| format!("{line}\n")));
    let scratch = after(&without_every(50, &whole), "", &without_every(100, &second));
    scratch.ok("net mid --update old/net.tree -o tree,nodes");
    let scratch = scratch.and("net", second);
    let fresh = scratch.bits("");
    let lower = |file: &str| {
        BTreeMap::from_iter(scratch.column(file, "name").into_iter().zip(scratch.column(file, "module_2")))
    };
    for given in ["mid/net_nodes.csv", "mid/net.tree"] {
        assert!(scratch.bits(&format!("--update {given} -o tree,nodes --num-threads 1")) < 1.005 * fresh);
        let (first, last) = (lower("old/net_nodes.csv"), lower("out/net_nodes.csv"));
        let kept = last.iter().filter(|&(name, number)| first.get(name) == Some(number)).count();
        assert!(kept as f64 > 0.93 * last.len() as f64, "{given}: {kept} of {}", last.len());
    }
    let (before, now) = (scratch.paths("mid/net.tree"), scratch.paths("out/net.tree"));
    let has_moved =
        |name: &&String| before.get(*name).is_some_and(|old| old.iter().zip(&now[*name]).any(|(a, b)| a != b));
    let moved = BTreeSet::from_iter(now.keys().filter(has_moved).cloned());
    let changes = ["name", "change"].map(|heading| scratch.column("out/net_changes.csv", heading));
    let listed = changes[0].iter().zip(&changes[1]).filter(|row| row.1 == "moved").map(|row| row.0.clone());
    assert_eq!(BTreeSet::from_iter(listed), moved);
    assert!(moved.len() < 60, "{}", moved.len());
    assert_eq!(scratch.rows("out/net.tree"), scratch.tree("--update mid/net.tree --num-threads 3"));
}

#[test]
fn a_new_layer_is_added_to_the_modules_of_the_old_ones() {
    let layers = |names: &[&str]| {
        let links = ring_of_cliques(&RING);
        let rows = names.iter().flat_map(|layer| links.lines().skip(1).map(move |link| format!("{layer},{link}\n")));
        "layer,source,target\n".to_owned() + &String::from_iter(rows)
    };
    let scratch = after(&layers(&["spring", "summer"]), "", &layers(&["summer", "autumn"]));
    let changes = &scratch.summary("--update old/net.tree")["changes"];
    assert_eq!([&changes["added"], &changes["removed"], &changes["moved"]], [30, 30, 0]);
    let lines = scratch.lines("out/net_changes.csv");
    for line in ["name,change,from,to,layer", "\"c2\",added,,3,\"autumn\"", "\"c2\",removed,3,,\"spring\""] {
        assert!(lines.contains(&line.into()), "{lines:?}");
    }
}

#[test]
fn groups_without_numbers_get_unused_ones() {
    let scratch = Scratch::with(TRIANGLES).and("groups.csv", "node,group\n1,left\n2,left\n4,7\n5,7\n");
    scratch.ok("net out --update groups.csv");
    assert_eq!(Vec::from_iter(scratch.paths("out/net.tree").into_values()).concat(), [8, 8, 8, 7, 7, 7]);
}

#[test]
fn contradictions_are_refused_and_the_old_map_is_never_replaced() {
    let scratch = after(TRIANGLES, "", TRIANGLES);
    scratch.fails("net out --update old/net.tree -c old/net.tree", 1, "cannot be used with");
    scratch.fails("net out -o changes", 1, "needs --update");
    let old = scratch.read("old/net.tree");
    assert_ne!(scratch.run("net old --update old/net.tree").code, Some(0));
    assert_eq!(scratch.read("old/net.tree"), old);
}
