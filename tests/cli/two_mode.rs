//! Data with two kinds of node, which keep their names and their sides.

use crate::scratch::Scratch;

const VISITS: &str = "town,person\nLincoln,Lincoln\nLincoln,Ada\nYork,Ada\nYork,Bo\n";

/// The cells of these columns in each row of a table that a run writes, sorted.
pub fn table(scratch: &Scratch, arguments: &str, format: &str, headings: &[&str]) -> Vec<String> {
    assert_eq!(scratch.ok(&format!("{arguments} out --out-name map -o {format}")).stderr, "");
    let columns = Vec::from_iter(headings.iter().map(|it| scratch.column(&format!("out/map_{format}.csv"), it)));
    let row = |at: usize| Vec::from_iter(columns.iter().map(|column| &*column[at])).join("/");
    let mut rows = Vec::from_iter((0..columns[0].len()).map(row));
    rows.sort();
    rows
}

fn sided(scratch: &Scratch, arguments: &str) -> String {
    table(scratch, arguments, "nodes", &["side", "name"]).join(" ")
}

#[test]
fn each_node_has_the_heading_of_its_side() {
    for (network, flags, wanted) in [
        (VISITS, "-i bipartite --columns town,person", "person/Ada person/Bo person/Lincoln town/Lincoln town/York"),
        ("user,film\n1,1\n2,1\n2,7\n", "-i bipartite --columns user,film", "film/1 film/7 user/1 user/2"),
        ("% bip\n1 1\n2 1\n", "", "source/1 source/2 target/1"),
        (
            "host,flea,tick,mite\nvole,3,1,0\nshrew,0,2,2\n",
            "-i matrix",
            "column/flea column/mite column/tick host/shrew host/vole",
        ),
        ("*Bipartite 3\n1 3\n2 3\n", "", "feature/3 node/1 node/2"),
        ("*Vertices 3 1\n*Edges\n1 2\n1 3\n", "", "first/1 second/2 second/3"),
    ] {
        assert_eq!(sided(&Scratch::with(network), &format!("net {flags}")), wanted);
    }
}

#[test]
fn an_attribute_gives_the_sides_if_every_link_joins_them() {
    let graph = |attribute: &str, last: u32| {
        let node = |id: u32| format!("node [ id {id} {attribute} {} ]", id % 2);
        let nodes = String::from_iter((0..4).map(node));
        format!(
            "graph [ {nodes} edge [ source 0 target 1 ] edge [ source 1 target 2 ] edge [ source 2 target {last} ] ]"
        )
    };
    for attribute in ["bipartite", "type"] {
        assert_eq!(sided(&Scratch::with(graph(attribute, 3)), "net"), "0/0 0/2 1/1 1/3");
        assert!(!Scratch::with(graph(attribute, 0)).ok("net - -o nodes").stdout.contains("side"));
    }
}

#[test]
fn two_mode_data_may_have_layers() {
    let wanted = "1982/host/shrew 1982/host/vole 1982/pest/mite 1982/pest/vole 1983/host/mole 1983/host/shrew \
        1983/pest/mite 1983/pest/tick";
    let long = "host,pest,year\nvole,vole,1982\nshrew,vole,1982\nshrew,mite,1982\nshrew,tick,1983\nmole,tick,1983\n\
        mole,mite,1983\n";
    let scratch = Scratch::with(long)
        .and("1982.csv", "host,vole,mite\nvole,1,0\nshrew,1,1\n")
        .and("1983.csv", "host,tick,mite\nshrew,1,0\nmole,1,1\n")
        .and("turned.csv", ",shrew,mole\ntick,1,0\nmite,1,1\n");
    let mut bits = Vec::new();
    for arguments in [
        "net --columns source=host,target=pest,layer=year",
        "net --columns host,pest --time-window 1",
        "1982.csv 1983.csv",
    ] {
        let rows = table(&scratch, &format!("-i bipartite {arguments}"), "layers", &["layer", "side", "name"]);
        let mut rows = Vec::from_iter(rows.iter().map(|row| row.replace("column", "pest")));
        rows.sort();
        assert_eq!(rows.join(" "), wanted);
        scratch.ok(&format!("-i bipartite {arguments} again --out-name map --validate --bootstrap 2"));
        bits.push(scratch.read("again/map.tree").lines().nth(5).unwrap().to_owned());
    }
    assert!(bits.iter().all(|line| *line == bits[0]), "{bits:?}");
    scratch.fails("-i bipartite 1982.csv turned.csv out", 2, "its two sides stand in the other order");
}

#[test]
fn a_cell_may_list_several_nodes() {
    let papers = "paper,authors,weight\np1,Ada; Bo; Cy;,2\np2,Bo;Cy; Bo,1\np3,,1\np4,Ada,3\n";
    let scratch = Scratch::with(papers);
    let flags = "net --columns paper,authors,weight --split ;";
    for kind in ["", "-i bipartite"] {
        scratch.reads_quietly(&format!("{flags} {kind} -d"), "p1>Ada:2 p1>Bo:2 p1>Cy:2 p2>Bo:1 p2>Cy:1 p4>Ada:3");
    }
    let wanted = "authors/Ada authors/Bo authors/Cy paper/p1 paper/p2 paper/p3 paper/p4";
    assert_eq!(sided(&scratch, &format!("{flags} -i bipartite")), wanted);
    let unsplit = Scratch::with("source,target\np1,Ada; Bo\np2,Bo; Ada\n");
    unsplit.fails("net out", 2, "divide such cells with --split");
    let names = Vec::from_iter((0..1001).map(|id| id.to_string())).join(";");
    Scratch::with(format!("source,target\n{names},{names}\n")).fails(
        "net out --columns 1,2 --separator , --split ;",
        2,
        "pairs of nodes",
    );
}

#[test]
fn the_share_of_a_value_is_taken_on_the_side_that_has_the_attribute() {
    let scratch = Scratch::with("town,person\nYork,Ada\nYork,Bo\nBath,Ada\nBath,Bo\nHull,Ada\nEly,Bo\n")
        .and("towns.csv", "town,coast\nYork,no\nBath,no\nHull,yes\nEly,no\n");
    let arguments = "net -i bipartite --columns town,person --node-table towns.csv --markov-time 9";
    assert_eq!(table(&scratch, arguments, "modules", &["nodes", "coast", "coast_share"]), ["6/no/0.75"]);
}

#[test]
fn both_sides_keep_their_flow_except_in_the_formats_of_the_cpp_program() {
    let flows = |network: &str, flags: &str| {
        table(&Scratch::with(network), &format!("net {flags}"), "nodes", &["flow"]).join(" ")
    };
    let (both, one) = ("0.125 0.25 0.25 0.375", "0 0 0.25 0.75");
    for (network, flags) in [
        ("host,flea,tick\nvole,2,1\nshrew,0,1\n", "-i matrix"),
        ("host,pest,count\nvole,flea,2\nvole,tick,1\nshrew,tick,1\n", "-i bipartite"),
        ("% bip\n1 1 2\n1 2 1\n2 2 1\n", ""),
    ] {
        assert_eq!(flows(network, flags), both, "{network}");
        assert_eq!(flows(network, &format!("{flags} --adjust-bipartite-flow")), one, "{network}");
    }
    for (network, flags) in
        [("*Bipartite 3\n1 3 2\n1 4 1\n2 4 1\n", ""), ("n1 f1 2\nn1 f2 1\nn2 f2 1\n", "-i bipartite")]
    {
        assert_eq!(flows(network, flags), one, "{network}");
        assert_eq!(flows(network, &format!("{flags} --skip-adjust-bipartite-flow")), both, "{network}");
    }
    Scratch::with("1 2\n").fails(
        "net out --adjust-bipartite-flow --skip-adjust-bipartite-flow",
        1,
        "cannot be used with",
    );
}
