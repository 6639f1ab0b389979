//! Networks of nearest neighbours, from the strongest links or from vectors.

use crate::scratch::{Scratch, TRIANGLES, example};

const CORRELATIONS: &str = ",a,b,c,d\na,1,0.9,0.5,-0.1\nb,0.9,1,0.6,0.2\nc,0.5,0.6,1,0.3\nd,-0.1,0.2,0.3,1\n";

#[test]
fn a_link_stays_if_either_end_counts_it_among_its_strongest() {
    let scratch = Scratch::with(CORRELATIONS);
    scratch.reads_quietly("net --knn 1", "a>b:0.9 b>c:0.6 c>d:0.3");
    scratch.reads_quietly("net --knn 1 -d", "a>b:0.9 b>a:0.9 c>b:0.6 d>c:0.3");
    scratch.reads_quietly("net --knn 1 --weight-threshold 0.4", "a>b:0.9 b>c:0.6");
    scratch.fails("net out", 2, "--knn");
}

#[test]
fn repeated_links_add_up_first_and_ties_are_kept() {
    Scratch::with("1 2 2\n1 3 3\n2 1 2\n3 4 9\n2 5 9\n1 1 50\n").reads_quietly("net --knn 1", "1>2:4 2>5:9 3>4:9");
    Scratch::with(TRIANGLES).warns("--knn 1", "--knn 1 keeps every link");
}

#[test]
fn each_layer_keeps_its_own_strongest_links() {
    let scratch = Scratch::with("*Intra\n1 1 2 5\n1 2 3 4\n1 1 3 1\n2 1 2 1\n2 2 3 2\n2 1 3 3\n");
    let kept = Scratch::with("*Intra\n1 1 2 5\n1 2 3 4\n2 2 3 2\n2 1 3 3\n");
    assert_eq!(scratch.bits("--knn 1"), kept.bits(""));
    Scratch::with(example("fig3c.net")).fails("net out -d --knn 1", 2, "not states or paths");
}

#[test]
fn a_scan_can_vary_the_number_of_neighbours() {
    let scratch = Scratch::with(CORRELATIONS);
    scratch.ok("scan net out --vary knn=1,2");
    for (found, flags) in scratch.column("out/net_scan.csv", "codelength").iter().zip(["--knn 1", "--knn 2"]) {
        assert!((found.parse::<f64>().unwrap() - scratch.bits(flags)).abs() < 1e-5);
    }
}

#[test]
fn a_density_keeps_a_fraction_of_all_pairs() {
    let scratch = Scratch::with(CORRELATIONS);
    scratch.reads_quietly("net --density 0.5", "a>b:0.9 a>c:0.5 b>c:0.6");
    scratch.reads_quietly("net --density 0.17 -d", "a>b:0.9 b>a:0.9");
    scratch.warns("--density 1", "--density 1 keeps every link");
    scratch.fails("net out --density 0.01", 2, "keeps none of the 6 pairs");
    scratch.fails("net out --density 10", 1, "at most 1");
    scratch.fails("net out --density 0.5 --knn 1", 1, "cannot be used with");
    scratch.ok("scan net out --vary density=0.17,0.5");
    assert_eq!(scratch.column("out/net_scan.csv", "top_modules"), ["3", "2"]);
}

#[test]
fn a_density_counts_the_pairs_that_can_be_linked_and_keeps_every_node() {
    let scratch = Scratch::with("1 2 5\n2 3 4\n3 4 3\n4 5 -1\n1 1 9\n");
    assert_eq!(scratch.links("--density 0.2"), [(1, 2, 5.0), (2, 3, 4.0)]);
    assert_eq!(scratch.tree("--density 0.2").len(), 5);
    let two_mode = Scratch::with("site,species,n\nA,x,4\nA,y,3\nB,y,2\nB,z,1\n");
    two_mode.reads_quietly("net -i bipartite --columns site,species,n --density 0.34", "A>x:4 A>y:3");
    let layers = Scratch::with("*Intra\n1 1 2 5\n1 2 3 4\n1 1 3 1\n2 1 2 1\n2 2 3 2\n2 1 3 3\n");
    assert_eq!(layers.bits("--density 0.67"), layers.bits("--knn 1"));
}

#[test]
fn each_metric_finds_its_own_neighbours() {
    // From a, the item b is nearest, c has the same direction, and d has the same shape.
    let scratch = Scratch::with("a 1 2 3\nb 2 2 2.1\nc 10 20 31\nd 101 102 103\n");
    for (metric, link) in [("euclidean", "a>b:1 "), ("cosine", "a>c:1 "), ("correlation", "a>d:1 ")] {
        let (links, warnings) = scratch.reading(&format!("net -i vectors --knn 1 -d --metric {metric}"));
        assert!(links.starts_with(link) && warnings.is_empty(), "{metric}: {links} {warnings}");
    }
}

#[test]
fn vectors_are_read_as_common_programs_write_them() {
    let wanted = "a>b:1 b>a:1 c>b:1";
    for text in [
        "name,x,y\na,0,0.5\nb,1,0.5\nc,3,0.5\n",
        ",0,1\na,0,0.5\nb,1,0.5\nc,3,0.5\n",
        "\"x\" \"y\"\n\"a\" 0 0.5\n\"b\" 1 0.5\n\"c\" 3 0.5\n",
        "x;y;item\n0;0,5;a\n1;0,5;b\n3;0,5;c\n",
        "3 3\na 0 0.5 7\nb 1 0.5 7\nc 3 0.5 7\n",
        "A title,,\nname,x,y\na,0,0.5\nb,1,0.5\nc,3,0.5\n",
        "name,x,target\na,0,9\nb,1,0\nc,3,9\n",
        "a,1e15\nb,1000000000000001\nc,1000000000000003\n",
        "a,1e300,0\nb,0.9e300,0\nc,-1e300,0\n",
    ] {
        Scratch::with(text).reads_quietly("net -i vectors --knn 1", wanted);
    }
    Scratch::with("0.5 1\n1.5 1\n4 1\n").reads_quietly("net -i vectors --knn 1", "1>2:1 2>1:1 3>2:1");
    Scratch::with("id,x\n7,0\n5,1\n9,3\n").reads_quietly("net -i vectors --knn 1 -d", "5>7:1 7>5:1 9>5:1");
}

#[test]
fn a_distant_first_item_does_not_blur_the_others() {
    for far in ["1e9", "1e30"] {
        let (links, _) =
            Scratch::with(format!("far,{far}\na,0\nb,5\nc,1\nd,5.5\n")).reading("net -i vectors --knn 1 -d");
        assert!(links.starts_with("a>c:1 b>d:1 c>a:1 d>b:1"), "{links}");
    }
}

#[test]
fn words_beside_the_coordinates_are_attributes() {
    let scratch = Scratch::with("x,y,kind\n0,0,p\n0,1,p\n9,9,q\n9,8,q\n");
    scratch.ok("net out -i vectors --knn 1 -o modules --strict");
    assert_eq!(scratch.column("out/net_modules.csv", "kind"), ["p", "q"]);
}

#[test]
fn rising_numbers_are_a_header_in_the_first_row_and_need_a_role_in_the_first_column() {
    Scratch::with("0,1,2\n0.5,1,1\n1.5,1,1\n4,1,1\n").reads_quietly("net -i vectors --knn 1", "1>2:1 2>1:1 3>2:1");
    let numbered = Scratch::with("1,0.5\n2,9.5\n3,0.7\n");
    numbered.fails("net out -i vectors --knn 1", 2, "give --columns node=1 or --columns node=");
    numbered.reads_quietly("net -i vectors --knn 1 --columns node=1", "1>3:1 2>3:1 3>1:1");
    numbered.reads_quietly("net -i vectors --knn 1 --node-names", "1>3:1 2>3:1 3>1:1");
}

#[test]
fn bad_vectors_are_refused_with_their_cause() {
    for (text, flags, message) in [
        ("a,2,1\nb,3,4\nc,5\nd,1,1\n", "", "net:3: the row is cut off: it has 2 of the 3 cells"),
        ("a,2,1\nb,3,4\nc,5,x\nd,1,1\n", "", "net:3: column 3: the value \"x\" is not a number"),
        ("a,2,1\nb,3,4\nc,5,NA\n", "", "--skip-missing drops such items"),
        ("a,2,1\nb,3,inf\nc,5,1\n", "", "not a finite number"),
        ("a,2,1\nb,0,0\n", "--metric cosine", "the values of item \"b\" are all zero"),
        ("a,2,1\nb,0.1,0.1\n", "--metric correlation", "are all equal"),
        ("a,2,1\n", "", "two or more items"),
        ("a,b\nc,d\n", "", "no vectors found"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 5\n2 1 3\n", "", "save them as a dense array"),
        ("a,1\nb,2\nc,3\n", "--max-expansion 5", "would make 6 links"),
    ] {
        Scratch::with(text).fails(&format!("net out -i vectors {flags}"), 2, message);
    }
    Scratch::with("a,0,2\nb,1,2\nc,5,NA\nd,3,2\n")
        .reads_quietly("net -i vectors --knn 1 --skip-missing", "a>b:1 b>a:1 d>b:1");
    Scratch::with("a,2,1\nb,4,3\nTotal,6,4\n").fails("net out -i vectors --knn 1", 2, "may hold sums");
    Scratch::with(TRIANGLES).warns("--metric cosine", "--metric has no effect");
}

#[test]
fn many_vectors_get_an_approximate_search_that_states_its_recall() {
    let vectors = |items: u64, values: u32| {
        let value =
            |item: u64, axis: u32| (item * item + 7).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(13 * axis) >> 44;
        let row = |item| Vec::from_iter((0..values).map(|axis| format!("{}.5", value(item, axis)))).join(" ") + "\n";
        Scratch::with(String::from_iter((0..items).map(row)))
    };
    let recall = |scratch: &Scratch, flags: &str| {
        let summary = scratch.ok(&format!("net -0 -i vectors --knn 3 --no-infomap {flags}")).stdout;
        summary.split_once("with a recall of ").map(|(_, rest)| rest[..5].parse::<f64>().unwrap())
    };
    let (few, many) = (vectors(3000, 4), vectors(50_001, 4));
    assert!(recall(&many, "") >= Some(0.98) && recall(&few, "--knn-search approximate") >= Some(0.98));
    assert_eq!([recall(&few, ""), recall(&vectors(50_001, 2), ""), recall(&many, "--knn-search exact")], [None; 3]);
    Scratch::with(TRIANGLES).warns("--knn-search exact", "--knn-search has no effect");
}
