//! Tables that can be read in two ways: the right one is taken, or the run stops and names the flag that gives it.

use crate::scratch::Scratch;

/// The run on `text` must stop with this `message`. With the `flags`, the file must give `links` and no warning.
#[track_caller]
pub fn stops_until(text: &str, message: &str, flags: &str, links: &str) {
    let scratch = Scratch::with(text);
    scratch.fails("net out", 2, message);
    scratch.reads_quietly(&format!("net {flags}"), links);
}

/// Does the same for a message that has the very `flags`.
#[track_caller]
pub fn advises(text: &str, flags: &str, links: &str) {
    stops_until(text, &flags.replace("#%", "'#%'"), flags, links);
}

#[test]
fn words_that_recur_within_names_do_not_make_blanks_the_separator() {
    let text = format!("group,decision\n{}", "Ann,buy video\nBo,not buy video\n".repeat(3));
    stops_until(&text, "could be a header", "--header yes", "Ann>buy video:3 Bo>not buy video:3");
}

#[test]
fn decimal_commas_in_every_cell_do_not_make_the_comma_the_separator() {
    let rows = "a;1,1;1,1;1,2\nb;1,1;1,2;1,1\nc;4,2;4,1;4,2\nd;4,1;4,2;4,1\ne;4,1;1,1;4,1\nf;4,1;1,2;4,1\n";
    let rows = format!("{rows}g;1,1;4,1;1,1\nh;1,1;4,2;1,1\n");
    for header in ["", "name;x;y;z\n"] {
        let scratch = Scratch::with(format!("{header}{rows}"));
        scratch.reads_quietly("net -i vectors --knn 1", "a>b:1 b>a:1 c>d:1 d>c:1 e>f:1 f>e:1 g>h:1 h>g:1");
    }
}

#[test]
fn awkward_names_need_no_flag() {
    for (text, links) in [
        ("#a b 2\nb #c 1\n#c d 1\n", "#a>b:2 #c>d:1 b>#c:1"),
        ("*Alpha\tb\t1\n*Links\tb\t2\nb\tc\t2\n", "*Alpha>b:1 *Links>b:2 b>c:2"),
        ("\"Weird\" Al\tb\t1\nb\tc\t2\n", "\"Weird\" Al>b:1 b>c:2"),
        ("{a},b\nb,{c\n", "b>{c:1 {a}>b:1"),
        ("a;x,b,2\nb,c;y,1\nc;y,a;x,1\n", "a;x>b:2 b>c;y:1 c;y>a;x:1"),
        ("from,to,weight,years\na,b,2,2019;2020\nb,c,1,2018;2019\n", "a>b:2 b>c:1"),
        ("Smith,J Doe,J 3\nDoe,J Roe,R 1\n", "Doe,J>Roe,R:1 Smith,J>Doe,J:3"),
        ("Smith, J;Rock\nDoe, J;Jazz\n", "Doe, J>Jazz:1 Smith, J>Rock:1"),
        ("Person 1,Event 2\nPerson 2,Event 2\n", "Person 1>Event 2:1 Person 2>Event 2:1"),
        ("sp|P1|A sp|Q9|B 0.5\nsp|Q9|B sp|P2|C 1\n", "sp|P1|A>sp|Q9|B:0.5 sp|Q9|B>sp|P2|C:1"),
        ("source target meta weight\n1 2 {} 5\n2 3 {'a': '} b'} 7\n", "1>2:5 2>3:7"),
        ("01001,01002\n01002,10003\n", "01001>01002:1 01002>10003:1"),
        ("#gene1\tgene2\tkind\tweight\na\tb\tpp\t2\n", "a>b:2"),
        ("# t i j\n20 1 2\n40 2 3\n", "1>2:1 2>3:1"),
        ("% source target\na b\n", "a>b:1"),
        ("Area 1\tArea 2\t3\nArea 2\tArea 4\t5\n", "Area 1>Area 2:3 Area 2>Area 4:5"),
        ("V1,V2\nV,W\nW,X\n", "V>W:1 W>X:1"),
        ("V1,V2\nV3,V4\nV4,V5\n", "V1>V2:1 V3>V4:1 V4>V5:1"),
        ("a b\nc d 2\ne a\nc e 1\n", "a>b:1 c>d:2 c>e:1 e>a:1"),
    ] {
        Scratch::with(text).reads_quietly("net", links);
    }
}

#[test]
fn comment_marks_are_settled_by_comment() {
    advises("#a b 2\nb c 1\na c 1\n", "--comment none", "#a>b:2 a>c:1 b>c:1");
    advises("#a b 2\nb c 1\na c 1\n", "--comment #%", "a>c:1 b>c:1");
    advises("b,c,1\n#a,b,2\na,c,1\n", "--comment #%", "a>c:1 b>c:1");
    advises("b,c,1\n% of all,b,2\n", "--comment none", "% of all>b:2 b>c:1");
    advises("#a,b,2\n%c,b,1\nb,d,1\n", "--comment none", "#a>b:2 %c>b:1 b>d:1");
    advises("from,to\n#a,b\n#c,b\n", "--comment none", "#a>b:1 #c>b:1");
    stops_until("a # 2\n# b 1\n", "error: ", "--comment none", "#>b:1 a>#:2");
    advises("#a,c\n#b,c\n", "--comment none", "#a>c:1 #b>c:1");
    Scratch::with("// by hand\na b // old\n").reads_quietly("net --comment /", "a>b:1");
}

#[test]
fn separators_and_quotes_are_settled_by_their_flags() {
    advises("a;x,b\nc;y,d\n", "--separator comma", "a;x>b:1 c;y>d:1");
    advises("a;x,b\nc;y,d\n", "--separator semicolon", "a>x,b:1 c>y,d:1");
    advises("\"Tis\tb\nb\tc\n", "--quotes no", "\"Tis>b:1 b>c:1");
    advises("\"Tis,b\nb,c\n", "--quotes no", "\"Tis>b:1 b>c:1");
    advises("a,b\nb,\"Tis\nd,5\"\nd,a\n", "--quotes no", "a>b:1 b>\"Tis:1 d>5\":1 d>a:1");
}

#[test]
fn first_rows_are_settled_by_header() {
    advises("0,1,2\n1,2,3\n2,3,1\n3,4,1\n", "--header yes", "1>2:3 2>3:1 3>4:1");
    advises("0,1,2\n1,2,3\n2,3,1\n3,4,1\n", "--header no", "0>1:2 1>2:3 2>3:1 3>4:1");
    Scratch::with("0,1\na,b\nb,c\n").reads_quietly("net", "a>b:1 b>c:1");
    stops_until("cat,dog\na,b\nb,c\n", "--header yes", "--columns cat,dog", "a>b:1 b>c:1");
    advises("x y\na b 2\nb c 1\n", "--header no", "a>b:2 b>c:1 x>y:1");
    advises("4 6\n1 2 1\n1 3 1\n1 4 1\n2 3 1\n2 4 1\n3 4 1\n", "--header yes", "1>2:1 1>3:1 1>4:1 2>3:1 2>4:1 3>4:1");
    Scratch::with("0,1,2\n1,2,3\n0,1,2\n").reads_quietly("net --header yes", "0>1:2 1>2:3");
    Scratch::with("0 1 2\n0 2 1\n1 2 5\n2 3 1\n").reads_quietly("net", "0>1:2 0>2:1 1>2:5 2>3:1");
}

#[test]
fn columns_are_settled_by_roles() {
    let scores = "protein1 protein2 fusion total\na b 0 9\nb c 1 6\n";
    Scratch::with(scores).fails("net out", 2, r#"any of the columns "fusion", "total" could be the weight"#);
    Scratch::with(scores).reads_quietly("net --columns weight=total", "a>b:9 b>c:6");
    Scratch::with(scores).reads_quietly("net --columns protein1,protein2,total", "a>b:9 b>c:6");
    advises(scores, "--columns weight=", "a>b:1 b>c:1");
    Scratch::with("time,caller,callee\n5,a,b\n2,b,c\n7,c,a\n").reads_quietly("net", "a>b:1 b>c:1 c>a:1");
    stops_until("kind,who,whom,km,seats\nx,a,b,1,2\n", r#"column 3, "whom": "b""#, "--columns who,whom,seats", "a>b:2");
    Scratch::with("a,b,weight\nx,y,2\n").reads_quietly("net --columns source=a,target=b", "x>y:2");
    Scratch::with("from,to,km,seats\na,b,1,2\n").reads_quietly("net --columns attribute=km", "a>b:2");
    Scratch::with(",,weight\n1,2,5\n2,3,7\n").reads_quietly("net", "1>2:5 2>3:7");
    Scratch::with("1 2 3 4\n").reads_quietly("net --columns weight=4", "1>2:4");
    Scratch::with(",0,1,2\n0,7,8,9\n").reads_quietly("net --columns 2,3,4", "7>8:9");
    Scratch::with("1 2\n").fails("net out --columns source=1", 1, "both a source and a target");
    Scratch::with("1 2\n").fails("net out --columns sauce=1", 1, "or the roles source=");
}

#[test]
fn the_order_of_nodes_and_layers_is_advised_from_the_values() {
    let wanted = Scratch::with("*Multilayer\n1 1 1 2 2\n1 2 1 3 2\n2 3 2 4 1\n1 3 2 3 1\n").links("");
    let roles = "--columns source=1,source-layer=2,target=3,target-layer=4,weight=5";
    let nodes_first = Scratch::with("1 1 2 1 2\n2 1 3 1 2\n3 2 4 2 1\n3 1 3 2 1\n");
    nodes_first.fails("net out", 2, "the table has more columns than a source, a target and a weight");
    nodes_first.fails("net out -i multilayer", 2, roles);
    assert_eq!(nodes_first.links(roles), wanted);
    let layers_first = Scratch::with("1 1 1 2 2\n1 2 1 3 2\n2 3 2 4 1\n1 3 2 3 1\n");
    layers_first.fails("net out", 2, "multilayer");
    assert_eq!(layers_first.links("-i multilayer"), wanted);
}

#[test]
fn missing_cells_and_lost_zeros_are_not_passed_over() {
    for text in ["1,2,3\n2,3,\n", "1\t2\t3\n2\t3\t\n", "1 2 3\n2 NA 1\n"] {
        Scratch::with(text).fails("net out", 2, "net:2: the ");
        assert_eq!(Scratch::with(text).links("--skip-missing"), [(1, 2, 3.0)]);
    }
    Scratch::with("1,2,\n2,3,\n").reads_quietly("net", "1>2:1 2>3:1");
    advises("01 2\n1 2\n", "--node-names", "01>2:1 1>2:1");
    Scratch::with("1,2,3\n".repeat(2000) + "1,2,3,5\n").fails("net out", 2, "net:2001: the row has 4 cells");
}

#[test]
fn lists_have_no_columns_to_pick() {
    Scratch::with("a b c\nb c\n").warns("-i paths --columns 2,1", "--columns has no effect");
}

#[test]
fn a_strict_run_refuses_what_others_infer_or_warn_of() {
    let scratch = Scratch::with("giver,taker,amount\na,b,2\nb,c,NA\nc,a,1\n").and("groups", "a,1\nb,1\n");
    scratch.fails("net out --skip-missing --strict", 2, r#"it is inferred that column "amount" holds the weights"#);
    assert!(!scratch.path("out/net.tree").exists());
    let confirmed = "--skip-missing --strict --columns giver,taker,amount";
    scratch.warns(&format!("{confirmed} --bootstrap 5"), "links dropped for a missing value: 1");
    scratch.fails(&format!("net out {confirmed} -c groups"), 2, "1 nodes of the network are not listed");
    let arcs = Scratch::with("*Arcs\n1 2\n");
    arcs.fails("net out --strict", 2, "--directed makes them directed");
    arcs.ok("net out --strict -f undirected");
}

#[test]
fn a_choice_of_weights_does_not_make_links_of_a_matrix_in_silence() {
    let scratch = Scratch::with("0 1 1 0 0\n1 0 1 0 0\n1 1 0 2 0\n0 0 2 0 1\n0 0 0 1 0\n");
    scratch.fails("net out --columns weight=", 2, "--input-format matrix");
    scratch.ok("net out --columns weight= -i link-list --strict");
}
