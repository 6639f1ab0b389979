//! Ordinary tables that are easy to misread. Each is read rightly in silence, or its one warning leads to the right
//! links.

use crate::ambiguities::advises;
use crate::scratch::Scratch;

const LINKS: [(&str, &str, u32); 6] =
    [("a", "b", 9), ("a", "c", 7), ("b", "c", 12), ("c", "d", 8), ("d", "a", 5), ("d", "b", 3)];
const WEIGHTED: &str = "a>b:9 a>c:7 b>c:12 c>d:8 d>a:5 d>b:3";
const UNWEIGHTED: &str = "a>b:1 a>c:1 b>c:1 c>d:1 d>a:1 d>b:1";

/// Writes a row for each link. In `row`, S, T and W stand for its source, target and weight, and N for the row's
/// number.
fn table(header: &str, row: &str) -> String {
    let fill = |(&(source, target, weight), number): (&(&str, &str, u32), u32)| {
        let row = row.replace('S', source).replace('T', target);
        row.replace('W', &weight.to_string()).replace('N', &number.to_string()) + "\n"
    };
    header.lines().map(|line| format!("{line}\n")).chain(LINKS.iter().zip(1..).map(fill)).collect()
}

#[test]
fn plain_tables_are_read_without_a_word() {
    for (header, row, links) in [
        ("", "S T W", WEIGHTED),
        ("", "S,T", UNWEIGHTED),
        ("Source,Target,Type,Id,Label,Weight", "S,T,Undirected,N,,W", WEIGHTED),
        ("year,from,to,kind,count", "202N,S,T,road,W", WEIGHTED),
        ("dest_id,orig_id,count", "T,S,W", WEIGHTED),
        ("trip_id,from_station_id,to_station_id", "400N,S,T", UNWEIGHTED),
        ("subject\tpredicate\tobject", "S\tlikes\tT", UNWEIGHTED),
    ] {
        Scratch::with(table(header, row)).reads_quietly("net", links);
    }
}

#[test]
fn other_tables_get_one_warning_whose_flags_give_the_right_links() {
    for (header, row, flags, links) in [
        ("giver,taker,amount", "S,T,W", "--columns giver,taker,amount", WEIGHTED),
        (
            "origin_city,origin_state,dest_city,dest_state,seats",
            "S,x,T,x,W",
            "--columns origin_city,dest_city,seats",
            WEIGHTED,
        ),
        ("tf,target,source", "S,T,base", "--columns tf,target", UNWEIGHTED),
        ("caller,callee,start,end", "S,T,2024-03-0N,2024-04-0N", "--columns caller,callee", UNWEIGHTED),
        ("gene1,gene2,start,end", "S,T,10N,20N", "--columns gene1,gene2", UNWEIGHTED),
        ("from,to,weight,seats", "S,T,1,W", "--columns from,to,seats", WEIGHTED),
        (
            "from;to;trips",
            "S;T;W 000",
            "--columns from,to,trips",
            &WEIGHTED.split(' ').map(|link| format!("{link}000")).collect::<Vec<_>>().join(" "),
        ),
        ("", "S T {'count': W}", "--columns 1,2,count", WEIGHTED),
        ("", "   W S\tT", "--separator space --columns 2,3,1", WEIGHTED),
        ("", "S,pp,T", "--input-format sif --separator comma", UNWEIGHTED),
        ("who\thow\twhom", "S\tlikes\tT", "--input-format sif --separator tab --header yes", UNWEIGHTED),
    ] {
        let text = table(header, row);
        advises(&text, flags, links);
        let warnings = Scratch::with(&text).ok("net out").stderr;
        assert_eq!(warnings.matches("warning:").count(), 1, "{warnings}");
    }
}

#[test]
fn the_warning_shows_the_first_link_the_unused_columns_and_the_flags() {
    let expected = r#"warning: net: the first link is read as "a" → "b" with weight 1, and column "trips" is not used
    it is assumed that the links have no weights
    to confirm this reading, give --columns from,to
"#;
    // Taking the weights from that column would fail, so it is not advised.
    assert_eq!(Scratch::with(table("from,to,trips", "S,T,<W")).ok("net out").stderr, expected);
}

#[test]
fn cells_that_may_not_be_names_are_pointed_out() {
    for (row, statement) in [
        ("a,NA", r#""NA" is the name of a node"#),
        ("a,b;d", r#""b;d" is the name of one node, and not a list"#),
        ("a,x|y\nb,y|x", r#""x|y" is the name of one node"#),
        ("a,17", r#""17" and "a" are both names"#),
        ("A,d", r#""a" and "A" are different nodes"#),
    ] {
        let scratch = Scratch::with(table("from,to", "S,T") + row);
        scratch.warns("", statement);
        assert_eq!(scratch.ok("net out --node-names").stderr, "");
    }
    let with_gap = Scratch::with(table("from,to", "S,T") + "e,NA");
    with_gap.warns("", "give --skip-missing");
    assert_eq!(with_gap.reading("net --skip-missing").0, UNWEIGHTED);
    assert_eq!(with_gap.flows("--skip-missing").len(), 4);
}

#[test]
fn two_kinds_of_numbered_things_can_be_kept_apart() {
    let flags = "--columns userId,movieId --input-format bipartite";
    advises("userId,movieId\n1,1\n1,2\n2,1\n", flags, "1>3:1 1>4:1 2>3:1");
}

#[test]
fn rounded_ids_are_not_advised_to_be_read_as_names() {
    let scratch = Scratch::with("from,to\n1.29403E+18,1.29404E+18\n1.29404E+18,1.29405E+18\n");
    let run = scratch.run("net out");
    assert!(
        run.code == Some(2) && run.stderr.contains("lost digits") && !run.stderr.contains("--node-names"),
        "{}",
        run.stderr
    );
    scratch.warns("--node-names", "lost digits");
}

#[test]
fn a_named_format_overrides_a_banner_and_is_questioned_if_absurd() {
    let without_sizes = "%%MatrixMarket matrix coordinate pattern general\n1 2\n2 3\n";
    advises(without_sizes, "--input-format link-list", "1>2:1 2>3:1");
    let with_sizes = Scratch::with("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 3\n");
    with_sizes.warns("-i link-list", "give --input-format matrix-market");
    let flights = Scratch::with(table("from,to,seats", "S,T,W"));
    flights.warns("-i sif", "give --input-format link-list --columns from,to,seats");
    Scratch::with("1 2 5\n2 3 5\n3 1 5\n".repeat(4))
        .warns("-i adjacency-list", "look like a source, a target and a weight");
}

#[test]
fn a_long_file_gets_only_the_advice_that_bears_on_it() {
    let rows: String = (0..3000).map(|node| format!("n{node},n{}\n", node + 1)).collect();
    let warning = Scratch::with(format!("from,to\n{rows}n1,N1\n")).ok("net out --no-infomap").stderr;
    assert_eq!(warning.matches("give").count(), 1, "{warning}");
    Scratch::with(format!("from,to\n{rows}n1,NA\n")).warns("--no-infomap", "give --skip-missing");
    let ring: String =
        (0..3000).map(|node| format!("{} {}\n", (node + 2999) % 3000 + 1, (node + 1) % 3000 + 1)).collect();
    Scratch::with(format!("3000 3000\n{ring}"))
        .warns("--no-infomap", "to confirm this reading, give --input-format metis");
}

#[test]
fn advice_that_would_make_nodes_of_years_or_keep_a_wrong_column_is_left_out() {
    let warning = Scratch::with(table("", "200N,S,T")).ok("net out").stderr;
    assert!(warning.contains("column 1 is not used") && !warning.contains("sif"), "{warning}");
    let error = Scratch::with(table("from,to,weight", "S,T,W")).run("net out --columns 9,2").stderr;
    assert!(error.contains("column 9 is empty") && !error.contains("give"), "{error}");
}

#[test]
fn lists_that_are_split_at_spaces_although_they_have_tabs_say_so() {
    let rows = "Oslo City Hall\nRome City Hall\tBern City Hall\nBern City Hall\nRiga City Hall\tOslo City Hall\n";
    Scratch::with(rows).warns("-i adjacency-list", "give --separator tab");
}

#[test]
fn reading_ids_as_names_is_advised_only_where_it_works() {
    Scratch::with("1 2\n2 3\n3 four\n3 1\n").fails("net out", 2, "to read the nodes as names, give --node-names");
    let labels_last = Scratch::with("a,b,c,name\n0,1,2,a\n1,0,3,b\nx,3,0,c\n").run("net out --header no");
    assert!(!labels_last.stderr.contains("--node-names"), "{}", labels_last.stderr);
}
