//! Tables as other programs write them.

use std::collections::BTreeMap;

use crate::scratch::{Scratch, project_file};

#[test]
fn everyday_files_equal_the_clean_one() {
    let folder = project_file("tests/data/everyday");
    let flows = |name: &str, by_name: bool| {
        let rows = Scratch::with(std::fs::read(folder.join(name)).unwrap()).tree("");
        rows.into_iter()
            .map(|row| (if by_name { row.name } else { row.ids[0].to_string() }, row.flow))
            .collect::<BTreeMap<_, _>>()
    };
    let names: Vec<String> =
        std::fs::read_dir(&folder).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    assert!(names.len() > 15);
    for name in names {
        assert_eq!(flows(&name, name.starts_with("named")), flows("clean.net", name.starts_with("named")), "{name}");
    }
}

#[test]
fn other_spellings_give_the_same_links() {
    for (text, flags) in [
        ("WEIGHT,Target,SOURCE\n2.5,2,1\n1,3,2\n", ""),
        ("\tsource\ttarget\tweight\n0\t1\t2\t2.5\n1\t2\t3\t1\n", ""),
        ("\"from\" \"to\" \"weight\"\n\"1\" \"a\" \"b\" 2.5\n\"2\" \"b\" \"c\" 1\n", ""),
        ("\"from\" \"to\" \"weight\"\n\"7\" \"a\" \"b\" 2.5\n\"9\" \"b\" \"c\" 1\n", ""),
        ("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,2,2.5\n\"2\",2,3,1\n", ""),
        (",0,1,2\n0,1,2,2.5\n1,2,3,1\n", ""),
        ("gene_a,gene_b,score\nx,y,2.5\ny,z,1\n", ""),
        ("sep=;\nMy flights\n\nsource;target;weight\n1;2;2,5\n;;\n2;3;1\n", ""),
        ("Links, as counted in May\n1 2 2.5\n2 3\n", ""),
        ("# FromNodeId\tToNodeId\n1\t2\t2.5\n2\t3\n", ""),
        ("1, 2, 2.5\n2, 3, 1\n", ""),
        ("1|2|2.5\n2|3|1\n", ""),
        ("1.0,2.0,2.5\n2.0,3.0,1.0\n", ""),
        ("1 2 2,5\n2 3 1\n", ""),
        ("a b {'color': 'red', 'weight': np.float64(2.5)}\nb c {}\n", ""),
        ("a,b,{'weight': 2.5, 'k': 1}\nb,c,{}\n", ""),
        ("source,target,weight\n1,2,2.5\nsource,target,weight\n2,3,1\n", ""),
        ("source,target,weight\n\"a\nb\",#c,2.5\n#c,d,1\n", ""),
        ("a,#c,2.5\n#c,d,1\n", ""),
        ("%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 2.5\n2 3 1\n", ""),
        ("x,p,q,km,seats\n0,1,2,7,2.5\n0,2,3,7,1\n", "--columns p,q,SEATS"),
        ("2.5 9 1 2\n1 9 2 3\n", "--columns 3,4,1"),
        ("10 x 2.5\nx 30 1\n", "--node-names"),
    ] {
        assert_eq!(Scratch::with(text).links(flags), [(1, 2, 2.5), (2, 3, 1.0)], "{text}");
    }
}

#[test]
fn a_header_without_weights_leaves_other_columns_alone() {
    assert_eq!(Scratch::with("source,target,year\n1,2,2020\n").links(""), [(1, 2, 1.0)]);
    assert_eq!(Scratch::with("1 2 7\n").links("--columns 1,2"), [(1, 2, 1.0)]);
}

#[test]
fn names_are_numbered_by_first_appearance_and_the_summary_says_so() {
    let scratch = Scratch::with("to,from\nb,a\nc,a\n");
    let summary = scratch.ok("net out").stdout;
    assert!(
        summary.contains("comma-separated table with header, columns source=from target=to, nodes by name"),
        "{summary}"
    );
    let rows: Vec<_> = scratch.rows("out/net.tree").into_iter().map(|row| (row.name, row.ids[0])).collect();
    assert_eq!(rows, [("a".into(), 1), ("b".into(), 2), ("c".into(), 3)]);
}

#[test]
fn ids_have_64_bits() {
    assert_eq!(Scratch::with("18446744073709551615 9007199254740993\n").links(""), [(u64::MAX, 9007199254740993, 1.0)]);
}

#[test]
fn layers_come_from_a_column_or_from_the_format() {
    let intra = Scratch::with("*Intra\n1 1 2 3\n2 2 3 1\n").links("");
    assert_eq!(Scratch::with("source,Layer,target,weight\n1,1,2,3\n2,2,3,1\n").links(""), intra);
    assert_eq!(Scratch::with("a,b,w,line\nx,y,3,bus\ny,z,1,rail\n").links("--columns a,b,w,line"), intra);
    let bare = Scratch::with("1 1 2 3\n2 2 3 1\n");
    assert_eq!(bare.links("-i multilayer"), intra);
    assert_eq!(bare.links("-i link-list"), [(1, 1, 2.0), (2, 2, 3.0)]);
    bare.fails("net out", 2, "multilayer");
    assert_eq!(
        Scratch::with("1 1 2 2 3\n").links("-i multilayer"),
        Scratch::with("*Multilayer\n1 1 2 2 3\n").links("")
    );
}

#[test]
fn two_sided_tables_keep_their_sides_apart() {
    let wanted = [(1, 3, 1.0), (2, 3, 1.0), (2, 4, 1.0)];
    assert_eq!(Scratch::with("% bip unweighted\n1 1\n2 1\n2 2\n").links(""), wanted);
    let prefixed = Scratch::with("n1 f1\nn2 f1\nn2 f2\n");
    assert_eq!(prefixed.links("-i bipartite"), wanted);
    assert_eq!(prefixed.flows("-i bipartite")[2..], [0.0, 0.0]);
}

#[test]
fn an_ambiguous_file_names_the_flag_that_settles_it() {
    let thousands = Scratch::with("a\tb\t1,234\n");
    thousands.fails("net out", 2, "--decimal-mark");
    assert_eq!(thousands.links("--decimal-mark point"), [(1, 2, 1234.0)]);
    assert_eq!(thousands.links("--decimal-mark comma"), [(1, 2, 1.234)]);
    Scratch::with("from;to;weight\na;b;1.234\nb;c;2,5\n").fails("net out", 2, "--decimal-mark");
    Scratch::with("from,to,km,seats\na,b,1,2\n").fails("net out", 2, "could be the weight");
    Scratch::with("cat,dog\na,b\nb,c\n").fails("net out", 2, "--header yes");
    Scratch::with("1 2\n2 3\n3 four\n").fails("net out", 2, "net:3: \"four\" is not an id");
    Scratch::with("one 2\n2 3\n3 4\n").fails("net out", 2, "net:1:");
}
