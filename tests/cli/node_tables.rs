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

#[test]
fn row_numbers_never_beat_the_key() {
    let kite = "1 2\n2 3\n3 1\n3 4\n";
    for header in ["\"\",station,name", "X,station,name", "Unnamed: 0,id,name", "index,node,name"] {
        let scratch = Scratch::with(kite).and("nodes", format!("{header}\n1,4,Di\n2,3,Cy\n3,2,Bo\n4,1,Ann\n"));
        let names = Vec::from_iter(described(&scratch, "").iter().map(|row| row[..4].to_owned()));
        assert_eq!(names, ["1|An", "2|Bo", "3|Cy", "4|Di"], "{header}");
    }
    let scratch = Scratch::with("*Vertices 3\n1 a\n2 b\n3 c\n*Edges\n1 2\n2 3\n");
    assert_eq!(described(&scratch.and("nodes", "id,name\n1,c\n2,a\n3,b\n"), ""), ["1|a|2", "2|b|3", "3|c|1"]);
    let scratch = Scratch::with("2 3\n3 4\n4 9\n").and("nodes", "id,station\n1,9\n2,4\n3,2\n4,3\n");
    scratch.fails("net out --node-table nodes", 2, "column \"station\" could hold their ids");
}

#[test]
fn a_table_of_one_side_describes_only_that_side() {
    let flags = "-i bipartite --columns user,film --strict";
    let rated = Scratch::with("user,film\n1,1\n1,2\n2,1\n3,2\n").and("nodes", "film,name\n1,Alien\n2,Brazil\n3,Cube\n");
    let wanted = ["1|1|user|", "2|2|user|", "3|3|user|", "4|Alien|film|1", "5|Brazil|film|2", "6|Cube|film|3"];
    assert_eq!(described(&rated, flags), wanted);
    let rated = rated.and("nodes", "id,name\n1,Alien\n2,Brazil\n3,Cube\n");
    rated.fails(&format!("net out {flags} --node-table nodes"), 2, "call the column user or film");

    let seen = Scratch::with("user,film\nAda,Ada\nBo,Ada\nBo,Up\n").and("nodes", "name,age\nBo,5\nAda,4\nCy,6\n");
    assert_eq!(described(&seen, flags), ["1|Ada|user|4", "2|Bo|user|5", "3|Ada|film|", "4|Up|film|", "5|Cy|user|6"]);
    let both = seen.and("nodes", "name,side,age\nBo,user,5\nAda,film,1\nAda,user,4\nUp,film,2\n");
    assert_eq!(described(&both, flags), ["1|Ada|user|4", "2|Bo|user|5", "3|Ada|film|1", "4|Up|film|2"]);

    let unlabelled = Scratch::with("0.5 1 0\n0 1 1\n").and("nodes", "id,name\n1,p\n2,q\n3,r\n");
    assert_eq!(described(&unlabelled, "-i matrix"), ["1|1|row", "2|2|row", "3|p|column", "4|q|column", "5|r|column"]);
}

#[test]
fn a_table_from_zero_has_the_rows_of_a_matrix_in_order() {
    let scratch = Scratch::with("0 1 1 1\n1 0 0 0\n1 0 0 0\n1 0 0 0\n").and("nodes", "id,name\n3,d\n0,hub\n1,b\n2,c\n");
    assert_eq!(described(&scratch, "-i matrix --strict"), ["1|hub", "2|b", "3|c", "4|d"]);
    scratch.and("nodes", "id,name\n0,hub\n1,b\n").fails("net out -i matrix --node-table nodes", 2, "it counts from 0");
}

#[test]
fn another_spelling_of_a_name_adds_no_twin() {
    let scratch =
        Scratch::with("source,target\nann,bo\nbo,Åsa\n").and("nodes", "name;depth\nAnn;1,5\nBO;-2\nåsa;0,25\n");
    assert_eq!(described(&scratch, "--strict"), ["1|ann|1.5", "2|bo|-2", "3|Åsa|0.25"]);
}

#[test]
fn our_own_table_reads_back_with_its_names() {
    let scratch = Scratch::with("source,target\n@ann,=b\n=b,'@c\n");
    scratch.shell("infomap net - -o nodes >nodes");
    assert_eq!(scratch.ok("net - --node-table nodes --strict").stdout.lines().count(), 12);
    assert!(scratch.ok("net - --node-table nodes").stdout.contains("\"'@c\""));
}
