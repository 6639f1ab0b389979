//! Ordinary tables that are easy to misread. Each is read rightly in silence, or stops until a flag says how.

use crate::ambiguities::{advises, stops_until};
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
        ("giver,taker,amount", "S,T,W", WEIGHTED),
        ("origin_city,origin_state,dest_city,dest_state,seats", "S,x,T,y,W", WEIGHTED),
        ("caller,callee,start,end", "S,T,2024-03-0N,2024-04-0N", UNWEIGHTED),
        ("origin,dest,0", "S,T,W", WEIGHTED),
        ("\"V1\",\"V2\"", "\"S\",\"T\"", UNWEIGHTED),
        ("X1 X2", "S T", UNWEIGHTED),
        ("_c0,_c1", "S,T", UNWEIGHTED),
        ("from;to;score", "S;T;W,0", WEIGHTED),
        ("from,to,weight,seats", "S,T,W,1", WEIGHTED),
    ] {
        Scratch::with(table(header, row)).reads_quietly("net", links);
    }
}

#[test]
fn other_tables_stop_until_their_flags_are_given() {
    for (header, row, message, flags, links) in [
        ("tf,target,source", "S,T,base", "the ends could be the columns", "--columns tf,target", UNWEIGHTED),
        ("gene1,gene2,start,end", "S,T,10N,20N", "could be the weight", "--columns gene1,gene2", UNWEIGHTED),
        ("iso3_o,iso3_d", "S,T", "could be a header or data", "--header yes", UNWEIGHTED),
        ("giver,taker,0", "S,T,W", "could be a header or data", "--header yes", WEIGHTED),
        ("from,to,distance", "S,T,W", "may not be the strengths", "--columns weight=distance", WEIGHTED),
        ("from,to,trips", "S,T,<W", r#"the weight "<9" is not a number"#, "--columns from,to", UNWEIGHTED),
        ("", "S T {'count': W}", r#"the attribute "count" could be one"#, "--columns 1,2,count", WEIGHTED),
        ("", "200N,S,T", "do not look like the two ends", "--columns 2,3", UNWEIGHTED),
        ("", "S,T,170000000N", "looks like times rather than weights", "--columns weight=", UNWEIGHTED),
        ("", "S,pp,T", "more columns than a source", "--input-format sif --separator comma", UNWEIGHTED),
    ] {
        stops_until(&table(header, row), message, flags, links);
    }
}

#[test]
fn one_value_in_common_does_not_make_two_columns_the_ends() {
    let text = "hair,eye,sex,count\nblack,brown,f,9\nbrown,blue,m,4\nred,green,f,2\nred,blue,m,5\n";
    Scratch::with(text).fails("net out", 2, "the header does not say which columns");
}

#[test]
fn blanks_do_not_turn_a_missing_value_into_a_node() {
    for cell in [" ", "NA ", " null"] {
        let scratch = Scratch::with(format!("from,to\na,b\nb,\"{cell}\"\n"));
        scratch.fails("net out", 2, "--skip-missing drops such links");
        assert_eq!(scratch.reading("net --skip-missing").0, "a>b:1");
    }
}

#[test]
fn an_error_lists_the_columns_and_shows_the_form_of_the_flag() {
    let expected = r#"error: net: any of the columns "km", "seats" could be the weight; give --columns weight=NAME to choose the weights, or --columns weight= for none
note: the table has a header, and starts like this:
    column 1, "from": "a", "a", "b"
    column 2, "to": "b", "c", "c"
    column 3, "km": "1", "2", "3"
    column 4, "seats": "9", "7", "12"
"#;
    assert_eq!(Scratch::with(table("from,to,km,seats", "S,T,N,W")).run("net out").stderr, expected);
    Scratch::with(table("from,to", "S,T")).fails(
        "net out --columns 9,2",
        2,
        "names column 9, which the table does not",
    );
}

#[test]
fn cells_that_may_not_be_names_stop_the_run() {
    for (row, problem) in [
        ("a,NA", r#"if "NA" is a name, give --node-names"#),
        ("a,#REF!", "the value in column 2 is missing"),
        ("a,b;d", r#""b;d" looks like a list of nodes"#),
        ("a,x|y\nb,y|x", r#""x|y" looks like a list of nodes"#),
        ("a,Total\nb,Total\nc,Total\nd,Total", r#"the node "Total" may hold sums"#),
        ("A,d", r#""a" and "A" look like one node"#),
    ] {
        let scratch = Scratch::with(table("from,to", "S,T") + row);
        scratch.fails("net out", 2, problem);
        assert_eq!(scratch.ok("net out --node-names").stderr, "");
    }
    Scratch::with("from,to\na,b\na,sum\n").reads_quietly("net", "a>b:1 a>sum:1");
    let with_gap = Scratch::with(table("from,to", "S,T") + "e,NA");
    with_gap.fails("net out", 2, "--skip-missing drops such links");
    assert_eq!(with_gap.reading("net --skip-missing").0, UNWEIGHTED);
    assert_eq!(with_gap.flows("--skip-missing").len(), 4);
}

#[test]
fn an_accent_may_be_written_in_either_form_of_unicode() {
    Scratch::with("from,to\nUme\u{E5},b\nb,c\nc,Umea\u{30A}\n").reads_quietly("net", "Umeå>b:1 b>c:1 c>Umeå:1");
}

#[test]
fn two_kinds_of_numbered_things_must_be_kept_apart() {
    let flags = "--input-format bipartite";
    advises("userId,movieId\n1,1\n1,2\n2,1\n", flags, "1>1:1 1>2:1 2>1:1");
    advises("site,species\n1,1\n1,2\n2,1\n", flags, "1>1:1 1>2:1 2>1:1");
    Scratch::with("site,species\nash,ash\nash,elm\noak,ash\n")
        .reads_quietly("net -i bipartite --header yes", "ash>ash:1 ash>elm:1 oak>ash:1");
}

#[test]
fn rounded_ids_are_not_read_as_names() {
    let scratch = Scratch::with("from,to\n1.29403E+18,1.29404E+18\n1.29404E+18,1.29405E+18\n");
    let run = scratch.run("net out");
    assert!(
        run.code == Some(2) && run.stderr.contains("lost digits") && !run.stderr.contains("--node-names"),
        "{}",
        run.stderr
    );
    scratch.fails("net out --node-names", 2, "lost digits");
}

#[test]
fn a_named_format_overrides_a_banner_only_if_no_sizes_follow() {
    let without_sizes = "%%MatrixMarket matrix coordinate pattern general\n1 2\n2 3\n";
    advises(without_sizes, "--input-format link-list", "1>2:1 2>3:1");
    let with_sizes = Scratch::with("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n2 3\n");
    with_sizes.fails("net out -i link-list", 2, "of another format than --input-format says");
}

#[test]
fn a_long_file_may_have_a_few_odd_names_but_no_missing_one() {
    let rows: String = (0..3000).map(|node| format!("n{node},n{}\n", node + 1)).collect();
    assert_eq!(Scratch::with(format!("from,to\n{rows}n1,N1\n")).ok("net out --no-infomap").stderr, "");
    Scratch::with(format!("from,to\n{rows}n1,NA\n")).fails("net out", 2, "net:3002: the value in column 2 is missing");
}

#[test]
fn lists_with_tabs_are_not_split_at_spaces() {
    let rows = "Oslo City Hall\nRome City Hall\tBern City Hall\nBern City Hall\nRiga City Hall\tOslo City Hall\n";
    let links = "Riga City Hall>Oslo City Hall:1 Rome City Hall>Bern City Hall:1";
    Scratch::with(rows).reads_quietly("net -i adjacency-list", links);
}

#[test]
fn reading_ids_as_names_is_advised_only_where_it_works() {
    Scratch::with("1 2\n2 3\n3 four\n3 1\n").fails("net out", 2, "to read the nodes as names, give --node-names");
    let labels_last = Scratch::with("a,b,c,name\n0,1,2,a\n1,0,3,b\nx,3,0,c\n").run("net out --header no");
    assert!(!labels_last.stderr.contains("--node-names"), "{}", labels_last.stderr);
}
