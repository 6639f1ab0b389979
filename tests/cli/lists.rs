//! Adjacency lists, SIF and LGL, and the separators and comments of paths.

use crate::ambiguities::stops_until;
use crate::scratch::Scratch;

#[test]
fn each_is_known_by_its_extension_or_its_flag() {
    for (extension, text, links) in [
        ("adjlist", "#script.py\n# GMT today\n# \na b c d\nb c\nc\nd\n", "a>b:1 a>c:1 a>d:1 b>c:1"),
        ("adjlist", "1: 2 3\n2: 3\n", "1>2:1 1>3:1 2>3:1"),
        ("sif", "7 pp 8 9\n8 pd 9\n5\n", "7>8:1 7>9:1 8>9:1"),
        ("sif", "New York\tserves\tOslo\nOslo\tserves\tRome\n", "New York>Oslo:1 Oslo>Rome:1"),
        ("lgl", "# a\nb 2\nc\n# b\nc 0.5\n", "a>b:2 a>c:1 b>c:0.5"),
        ("lgl", "# 1\n2 5\n3 1\n# 2\n3 4\n", "1>2:5 1>3:1 2>3:4"),
    ] {
        let scratch = Scratch::with(text).and(&format!("x.{extension}"), text);
        scratch.reads_quietly(&format!("x.{extension}"), links);
        scratch.reads_quietly(&format!("net -i {extension}"), links);
    }
}

#[test]
fn rows_that_are_no_links_stop_until_their_format_is_named() {
    stops_until("1 2 3 4\n2 3 4\n3 4\n", "adjacency-list", "-i adjacency-list", "1>2:1 1>3:1 1>4:1 2>3:1 2>4:1 3>4:1");
    stops_until("1 2 3\n2 3\n3\n", "net:3: the row is cut off", "-i adjacency-list", "1>2:1 1>3:1 2>3:1");
    stops_until("1 -- 2\n2 -- 3\n", "sif", "-i sif", "1>2:1 2>3:1");
    stops_until("a likes b\nc hates d\n", "sif", "-i sif", "a>b:1 c>d:1");
    Scratch::with("# first\n1 2\n# second\n3 4 2\n").reads_quietly("net", "1>2:1 3>4:2");
    assert_eq!(Scratch::with("a b\nc\n").flows("-i adjacency-list").len(), 3);
}

#[test]
fn paths_keep_awkward_names() {
    for (text, links) in [
        ("a;b;c\nc;Washington, DC;a\n", "Washington, DC>a:1 a>b:1 b>c:1 c>Washington, DC:1"),
        ("a,x b c\nb c d\nc d\n", "a,x>b:1 b>c:2 c>d:2"),
        ("# trips\n#a b\nb #a *c\n*c {d b\n", "#a>*c:1 #a>b:1 *c>{d:1 b>#a:1 {d>b:1"),
        ("a b # by train\n", "a>b:1"),
    ] {
        Scratch::with(text).reads_quietly("net -i paths --markov-order 1", links);
    }
    let tagged = Scratch::with("#a,b,c\nb,c\n");
    tagged.fails("net out -i paths --markov-order 1", 2, "--comment none");
    tagged.reads_quietly("net -i paths --markov-order 1 --comment none", "#a>b:1 b>c:2");
}

#[test]
fn metis_is_read_with_and_without_weights() {
    for (text, links) in [
        ("% note\n4 2\n2\n1 4\n\n2\n", "1>2:1 2>4:1"),
        ("3 2 1\n2 9\n1 9 3 5\n2 5\n", "1>2:9 2>3:5"),
        ("3 2 011 2\n7 7 2 9\n8 8 1 9 3 5\n9 9 2 5\n", "1>2:9 2>3:5"),
    ] {
        Scratch::with(text).and("x.graph", text).reads_quietly("x.graph", links);
        stops_until(text, "error: ", "-i metis", links);
    }
    assert_eq!(Scratch::with("3 1\n2\n1\n\n").links("-i metis -d"), [(1, 2, 1.0), (2, 1, 1.0)]);
    Scratch::with("").and("x.graph", "1 2\n2 3\n").fails("x.graph out", 2, "--input-format link-list");
    Scratch::with("3 2\n2\n1 3\n").fails("net out -i metis", 2, "net:1: the first line calls for 3 nodes and 2 links");
    Scratch::with("3 1\n2\n3\n").fails("net out -i metis", 2, "not listed from both of its ends");
    Scratch::with("3 1\n4\n").fails("net out -i metis", 2, "net:2: the neighbour 4 is not among");
}
