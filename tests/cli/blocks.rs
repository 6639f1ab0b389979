//! Files that are longer than the blocks that they are read in.

use std::fmt::Write;

use crate::scratch::Scratch;

const BLOCK_BYTES: usize = 2 << 20;
const NODES: u64 = 3000;

/// A ring's links as `row` writes them, with `filler` after each so that they take over two blocks.
fn ring(filler: impl Fn(String) -> String, row: impl Fn(u64, u64) -> String) -> String {
    let filler = filler("x".repeat(2 * BLOCK_BYTES / NODES as usize + 100));
    (1..=NODES).map(|node| row(node, node % NODES + 1) + &filler).collect()
}

fn ring_of_rows(row: impl Fn(u64, u64) -> String) -> String {
    ring(|text| format!("\n% {text}\n"), row)
}

fn plain_ring() -> String {
    ring_of_rows(|a, b| format!("{a} {b}"))
}

#[track_caller]
fn assert_is_ring(text: String, flags: &str) {
    let wanted: Vec<_> = (1..=NODES).map(|node| (node, node % NODES + 1, 1.0)).collect();
    assert!(Scratch::with(text).links(&format!("-d {flags}")) == wanted);
}

#[test]
fn formats_with_rows_read_the_same_in_blocks() {
    assert_is_ring(plain_ring(), "");
    assert_is_ring(ring_of_rows(|a, b| format!("n{a} n{b}")), "");
    assert_is_ring(ring_of_rows(|a, b| format!("{a}: {b}")), "-i adjacency-list");
    assert_is_ring(format!("*Vertices\n{}*Arcs\n{}", ring_of_rows(|a, _| format!("{a} n{a}")), plain_ring()), "");
    assert_is_ring(format!("%%MatrixMarket matrix coordinate pattern\n{NODES} {NODES} {NODES}\n{}", plain_ring()), "");
    let cells = |target| (1..=NODES).map(|node| if node == target { "1 " } else { "0 " }).collect::<String>();
    let matrix = ring(|_| "\n".into(), |_, b| cells(b));
    assert_is_ring(format!("*Vertices {NODES}\n*Matrix\n{matrix}"), "");
    assert_is_ring(matrix, "");
}

#[test]
fn a_quoted_cell_may_span_two_blocks() {
    let rows = ring(|text| format!(",\"{}\"\n", text.replace("xxxxxxxx", "a b c d\n")), |a, b| format!("n{a},n{b}"));
    assert_is_ring(format!("source,target,note\n{rows}"), "");
}

#[test]
fn nested_formats_read_the_same_in_blocks_even_on_one_line() {
    let nodes = |spell: fn(u64) -> String| (1..=NODES).map(spell).collect::<String>();
    let edges = ring(|text| format!(" note=\"é{text}\"/>"), |a, b| format!("<edge source=\"{a}\" target=\"{b}\""));
    assert_is_ring(format!("<graphml><graph>{edges}</graph></graphml>"), "");
    let edges = ring(|text| format!(" note \"é {text}\" ] "), |a, b| format!("edge [ source {a} target {b}"));
    assert_is_ring(format!("graph [ directed 1 {}{edges}]", nodes(|node| format!("node [ id {node} ] "))), "");
    let edges = ring(|text| format!(",\"note\":\"é{text}\"}},"), |a, b| format!("{{\"source\":{a},\"target\":{b}"));
    let edges = edges.trim_end_matches(',');
    assert_is_ring(format!(r#"{{"format":"infomap-network","version":"1.0","edges":[{edges}]}}"#), "");
}

#[test]
fn pipes_and_gzip_are_read_in_blocks_too() {
    let scratch = Scratch::with(plain_ring());
    let run = scratch.shell("gzip -1 < net | infomap - out --out-name piped --no-infomap --summary-json -");
    assert!(run.stdout.contains(&format!("\"links\":{NODES},")), "{}", run.stderr);
}

#[test]
fn declarations_may_come_blocks_after_their_links() {
    let states = |ids: std::ops::RangeInclusive<u64>| {
        ids.fold("*States\n".to_owned(), |text, id| text + &format!("{id} {id}\n"))
    };
    assert_is_ring(format!("*Links\n{}{}", plain_ring(), states(1..=NODES)), "");
    assert_is_ring(format!("{}*Links\n{}{}", states(1..=5), plain_ring(), states(6..=NODES)), "");
    let named_late = Scratch::with(plain_ring() + "*Vertices\n7 \"seven\"\n");
    assert!(named_late.tree("--no-infomap").iter().any(|row| row.name == "seven" && row.ids == [7]));
    assert_is_ring(plain_ring() + "*Vertices\n7 \"seven\"\n", "-i pajek");
    assert_is_ring(plain_ring() + "*Vertices\n7 \"seven\"\n", "-i link-list");
    assert_is_ring(plain_ring() + &states(1..=NODES), "-i sparse");
    Scratch::with(plain_ring()).fails("net out -i sparse", 2, "needs a *States section");
    Scratch::with(format!("{}*Links\n{}", states(1..=5), plain_ring())).fails("net out", 2, "net:16: state 6 is not");
    Scratch::with(format!("*Links\n{}{}", plain_ring(), states(2..=NODES))).fails("net out", 2, "state 1 is not");
}

#[test]
fn a_fault_in_a_later_block_has_its_line() {
    let line = 2 * NODES + 1;
    Scratch::with(plain_ring() + "1 2 -3\n").fails("net out", 2, &format!("net:{line}: the weight -3"));
    Scratch::with(ring_of_rows(|a, b| format!("n{a} n{b}")) + "a b -3\n").fails("net out", 2, &format!("net:{line}: "));
    let edges = ring(|text| format!("\n<!-- {text} -->\n"), |a, b| format!("<edge source='{a}' target='{b}'/>"));
    let message = format!(
        "net:{line}: the target of the edge is missing; --skip-missing drops such links\n    <edge source='1'/>"
    );
    Scratch::with(format!("<graphml><graph>{edges}<edge source='1'/>\n</graph></graphml>"))
        .fails("net out", 2, &message);
}

#[test]
fn zeros_in_a_later_block_are_noticed() {
    Scratch::with(plain_ring() + "007 8\n").fails(
        "net out",
        2,
        "the id 007 is also written with another number of zeros",
    );
}

#[test]
fn a_long_metis_file_is_not_taken_for_links() {
    let nodes = 400_000;
    let mut text = format!("{nodes} {nodes}\n");
    for node in 0..nodes {
        writeln!(text, "{} {}", (node + 1) % nodes + 1, (node + nodes - 1) % nodes + 1).unwrap();
    }
    let scratch = Scratch::with(text);
    scratch.fails("net out", 2, "could be a header or data");
    assert_eq!(scratch.links("-i metis").len(), nodes);
}

#[test]
fn a_starting_map_with_an_endless_line_is_refused() {
    let run = Scratch::with("1 2\n").shell("head -c 70000000 /dev/zero | tr '\\0' 1 | infomap net out -c -");
    assert!(run.stderr.contains("stdin:1: the line is longer than"), "{}", run.stderr);
}
