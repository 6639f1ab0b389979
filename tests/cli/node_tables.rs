//! Tables that name and describe the nodes of a network.

use crate::scratch::{Scratch, TRIANGLES, example};

const NODES: &str =
    "size,Id,Label,soil\n1,6,F,dry\n2,5,E,dry\n3,4,D,dry\n4,3,\"C, the third\",wet\n5,2,B,wet\n6,1,A,\n7,9,I,wet\n";

/// The cells of the table of nodes, without their flows and modules, sorted.
fn described(scratch: &Scratch, flags: &str) -> Vec<String> {
    scratch.ok(&format!("net {flags} out --node-table nodes -o nodes"));
    let mut reader = csv::Reader::from_path(scratch.path("out/net_nodes.csv")).unwrap();
    let spell = |row: csv::StringRecord| Vec::from_iter(row.iter().take(2).chain(row.iter().skip(4))).join("|");
    let mut rows = Vec::from_iter(reader.records().map(|row| spell(row.unwrap())));
    rows.sort();
    rows.dedup();
    rows
}

#[test]
fn rows_are_matched_by_id_and_add_unlinked_nodes() {
    let scratch = Scratch::with(TRIANGLES).and("nodes", NODES);
    let wanted = ["1|A|6|", "2|B|5|wet", "3|C, the third|4|wet", "4|D|3|dry", "5|E|2|dry", "6|F|1|dry", "9|I|7|wet"];
    assert_eq!(described(&scratch, "--strict"), wanted);
    assert_eq!(scratch.bits("--node-table nodes"), scratch.bits(""));
    assert_eq!(scratch.modules("--node-table nodes"), [vec![1, 2, 3], vec![4, 5, 6], vec![9]]);
}

#[test]
fn rows_are_matched_by_name_and_keep_a_key_that_a_label_replaces() {
    let scratch = Scratch::with("OSL ARN\nARN CPH\n").and(
        "nodes",
        "sep=;\nAirports;;\nid;name;iata\n1;Arlanda;ARN\n2;Kastrup;CPH\n3;Bromma;BMA\n4;Gardermoen;OSL\n",
    );
    assert_eq!(described(&scratch, ""), ["1|Gardermoen|4|OSL", "2|Arlanda|1|ARN", "3|Kastrup|2|CPH", "4|Bromma|3|BMA"]);
    let scratch =
        scratch.and("nodes", "name\tlabel\tcolour\n# a comment\nOSL\tx\t#ff0000\nARN\ty\t\nCPH\tz\t\n#tag\tw\t\n");
    assert_eq!(described(&scratch, ""), ["1|OSL|x|#ff0000", "2|ARN|y|", "3|CPH|z|", "4|#tag|w|"]);
}

#[test]
fn a_label_that_is_a_category_does_not_name_nodes() {
    let scratch = Scratch::with("1 2\n2 3\n3 4\n").and("nodes", "id,label\n1,cat\n2,cat\n3,dog\n4,cat\n");
    assert_eq!(described(&scratch, ""), ["1|1|cat", "2|2|cat", "3|3|dog", "4|4|cat"]);
}

#[test]
fn layers_paths_and_states_are_described_by_their_physical_nodes() {
    let scratch = Scratch::with("a b\n").and("other", "c a\n").and("nodes", "name,age\nc,3\nb,2\na,1\nd,4\n");
    assert_eq!(described(&scratch, "other"), ["1|a|1", "2|b|2", "3|c|3"]);
    scratch.warns("-i paths --markov-order 1 --node-table nodes", "cannot hold their nodes without links: 2");
    let scratch = Scratch::with(example("fig3c.net")).and("nodes", "name,age\ni,1\nj,2\nk,3\nl,4\nm,5\n");
    assert_eq!(described(&scratch, "-d --bootstrap 3"), ["1|i|1", "2|j|2", "3|k|3", "4|l|4", "5|m|5"]);
}

#[test]
fn missing_rows_get_a_warning() {
    let scratch = Scratch::with(TRIANGLES).and("nodes", "id,age\n1,5\n2,6\n");
    scratch.warns("--node-table nodes", "no row for 4 of the network's 6 nodes");
}

#[test]
fn bad_node_tables_are_refused_with_their_cause() {
    for (nodes, message) in [
        ("", "nodes: no nodes or links found"),
        ("age,number\n30,1\n40,2\n", "although column \"number\" could hold their ids"),
        ("id,age\n70,a\n", "no column holds the id or the name of any node of the network, such as 1"),
        ("1,a\n2,b\n3,c\n", "must start with a header"),
        ("id,age\n1,a\n2,b\n1,c\n", "\"1\" is in more than one row"),
        ("id,age\n1,a\n2,b\nx,c\n", "row 3 below the header has \"x\""),
        ("id,age,age\n1,a,b\n", "nodes: two columns have the heading \"age\""),
        ("id,age\n1,a\n2,b\n3,c,d\n", "nodes:4: the row has 3 cells"),
    ] {
        Scratch::with(TRIANGLES).and("nodes", nodes).fails("net out --node-table nodes", 2, message);
    }
}

#[test]
fn a_node_table_that_is_given_as_a_network_leads_to_its_flag() {
    for nodes in [
        "Id,Label\n1,A\n2,B\n3,C\n",
        "Id,Label,soil,height\n1,A,wet,3\n2,B,dry,4\n3,C,dry,5\n",
        "name,age\nA,1\nB,2\nC,2\n",
    ] {
        assert!(Scratch::with(nodes).run("net out").stderr.contains("--node-table"), "{nodes}");
    }
}

#[test]
fn no_result_replaces_the_node_table() {
    let scratch = Scratch::with(TRIANGLES).and("net_nodes.csv", NODES);
    assert_ne!(scratch.run("net . --node-table net_nodes.csv -o nodes").code, Some(0));
    assert_eq!(scratch.read("net_nodes.csv"), NODES);
}
