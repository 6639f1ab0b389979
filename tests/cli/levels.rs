//! The summary counts the modules on each level, and scores them against known groups.

use serde_json::{Value, json};

use crate::generate::nested;
use crate::scratch::{Scratch, TRIANGLES, example};

#[test]
fn the_summary_counts_modules_by_level_and_nodes_without_links() {
    let ragged = "1:1:1 0 \"\" 1\n1:1:2 0 \"\" 2\n1:2:1 0 \"\" 3\n2:1 0 \"\" 4\n2:2 0 \"\" 5\n2:3 0 \"\" 6\n";
    let scratch = Scratch::with(format!("*Vertices 8\n*Edges\n{TRIANGLES}")).and("ragged", ragged);
    for (flags, counts) in [("", json!([4])), ("--no-infomap", json!([1])), ("-c ragged --no-infomap", json!([4, 5]))] {
        let summary = scratch.summary(flags);
        assert_eq!((&summary["modules_by_level"], &summary["nodes_without_links"]), (&counts, &json!(2)));
    }
    let printed = scratch.ok("net out -c ragged --no-infomap").stdout;
    assert!(printed.contains("nodes without links: 2") && printed.contains("4 on level 1, 5 on level 2"), "{printed}");
    assert_eq!(Scratch::with(example("fig3a.net")).summary("")["nodes_without_links"], 0);
}

#[test]
fn each_level_is_scored_against_known_groups() {
    let scratch = Scratch::with(nested(400, 4, 0.1, 1));
    scratch.ok("net first -o nodes");
    let scores = |column: &str| {
        let summary = scratch.summary(&format!("--node-table first/net_nodes.csv --known-groups {column}"));
        let rows = summary["known_groups"].as_array().unwrap().clone();
        assert_eq!(Value::from_iter(rows.iter().map(|row| row["modules"].clone())), summary["modules_by_level"]);
        Vec::from_iter(rows.iter().map(|row| (row["level"].as_u64().unwrap(), row["ami"] == 1.0)))
    };
    assert_eq!(scores("module")[..2], [(1, true), (2, false)]);
    assert_eq!(scores("MODULE_2")[..2], [(1, false), (2, true)]);
}

#[test]
fn nodes_without_a_group_are_left_out() {
    let scratch = Scratch::with(TRIANGLES).and("nodes", "id,team,all\n1,a,x\n2,NA,x\n3,a,x\n4,b,x\n5,,x\n6,b,x\n");
    assert_eq!(scratch.summary("--node-table nodes --known-groups team")["known_groups"][0]["ami"], 1.0);
    assert!(scratch.ok("net out --node-table nodes --known-groups team").stdout.contains("AMI 1.000 with \"team\""));
    scratch.fails("net out --node-table nodes --known-groups club", 1, "they have these: team, all");
    scratch.fails("net out --node-table nodes --known-groups all", 1, "at least two groups");
    scratch.fails("net out --known-groups team", 1, "--node-table gives them some");
}
