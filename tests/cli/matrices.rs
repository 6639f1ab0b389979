//! Matrices, written cell by cell or as Matrix Market.

use crate::ambiguities::{advises, stops_until};
use crate::scratch::Scratch;

#[test]
fn labelled_matrices_are_read_as_their_programs_write_them() {
    for text in [
        ",a,b,c\na,0,2,0\nb,2,0,0.5\nc,0,0.5,0\n",
        "\"\",\"a\",\"b\",\"c\"\n\"a\",0,2,0\n\"b\",2,0,0.5\n\"c\",0,0.5,0\n",
        "\"a\" \"b\" \"c\"\n\"a\" 0 2 0\n\"b\" 2 0 0.5\n\"c\" 0 0.5 0\n",
        "Flights;;;\nfrom;a;b;c\na;0;2;0\nb;2;0;0,5\nc;0;0,5;0\n",
        "#id\tc\ta\tb\na\t0\t0\t2\nb\t0.5\t2\t0\nc\t0\t0\t0.5\n",
        "c,b,a,\n0,2,0,a\n0.5,0,2,b\n0,0.5,0,c\n",
        ", a, b, c\na, 0, 2, 0\nb, 2, 0, 0.5\nc, 0, 0.5, 0\n",
        "a,0,2,0\nb,2,0,0.5\nc,0,0.5,0\n",
        ",V1,V2,V3\na,0,2,0\nb,2,0,0.5\nc,0,0.5,0\n",
        ",a,b,c\na,0,2,0\nb,0,0,0.5\nc,0,0,0\n",
    ] {
        Scratch::with(text).reads_quietly("net", "a>b:2 b>c:0.5");
    }
    Scratch::with(",New.York,X7\nNew York,0,1\n7,1,0\n").reads_quietly("net", "New York>7:1");
    Scratch::with(",#a,b\n#a,FALSE,TRUE\nb,TRUE,FALSE\n").reads_quietly("net", "#a>b:1");
}

#[test]
fn a_small_matrix_needs_labels_or_its_flag() {
    for text in ["0,0,2\n0,0,5\n2,5,0\n", "   0.0000000e+00   0.0000000e+00   2.0000000e+00\n 0 0 5\n 2 5 0\n"] {
        advises(text, "--input-format matrix", "1>3:2 2>3:5");
    }
    stops_until("0,1,2\n0,0,2\n0,0,5\n2,5,0\n", "--header yes", "-i matrix", "0>2:2 1>2:5");
    for (text, links) in [
        (",0,1,2\n0,0,0,2\n1,0,0,5\n2,2,5,0\n", "0>2:2 1>2:5"),
        ("a,b,c\n0,0,2\n0,0,5\n2,5,0\n", "a>c:2 b>c:5"),
        ("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",0,0,2\n\"2\",0,0,5\n\"3\",2,5,0\n", "1>3:2 2>3:5"),
    ] {
        Scratch::with(text).reads_quietly("net", links);
        Scratch::with(text).reads_quietly("net -i matrix --strict", links);
    }
    stops_until("# a,b,c\n0,0,2\n0,0,5\n2,5,0\n", "--input-format matrix", "-i matrix", "a>c:2 b>c:5");
    advises("0 1 5\n1 0 2\n1 2 0\n", "--input-format link-list", "0>1:5 1>0:2");
    Scratch::with("1 2 3\n2 3 1\n3 1 2\n").reads_quietly("net", "1>2:3 2>3:1 3>1:2");
}

#[test]
fn a_symmetric_matrix_gives_each_link_once_or_both_ways() {
    for text in [
        ",a,b\na,1,2\nb,2.0000000000000004,0\n",
        "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 1\n2 1 2\n",
    ] {
        assert_eq!(Scratch::with(text).links(""), [(1, 1, 1.0), (1, 2, 2.0)]);
        assert_eq!(Scratch::with(text).links("-d"), [(1, 1, 1.0), (1, 2, 2.0), (2, 1, 2.0)]);
    }
    let asymmetric = Scratch::with(",a,b,c\na,0,2,0\nb,3,0,1\nc,1,0,0\n");
    assert_eq!(asymmetric.flows("--strict"), asymmetric.flows("-d"));
    assert_ne!(asymmetric.flows("-u"), asymmetric.flows("-d"));
}

#[test]
fn correlations_need_a_threshold_and_gaps_a_flag() {
    let scratch = Scratch::with(",a,b,c\na,1,0.8,-0.3\nb,0.8,1,0.1\nc,-0.3,0.1,1\n");
    scratch.fails("net out", 2, "net:2: column 4 of the matrix: the weight -0.3 is negative; --weight-threshold 0");
    scratch.reads_quietly("net --weight-threshold 0", "a>b:0.8 b>c:0.1");
    scratch.reads_quietly("net --weight-threshold 0.5 --no-self-links", "a>b:0.8");
    assert_eq!(scratch.flows("--weight-threshold 0.5 --no-self-links").len(), 3);
    let gaps = Scratch::with(",a,b,c\na,NA,,\nb,2,NA,\nc,0,1,NA\n");
    gaps.fails("net out", 2, "--skip-missing");
    let (links, warnings) = gaps.reading("net --skip-missing");
    assert_eq!(
        (links.as_str(), warnings.as_str()),
        ("b>a:2 c>b:1", "warning: net: links dropped for a missing value: 6\n")
    );
}

#[test]
fn other_labels_or_another_shape_make_a_matrix_bipartite() {
    let wanted = Scratch::with("*Bipartite 3\n1 3 5\n1 4 1\n2 4 2\n");
    assert_eq!(Scratch::with(",bee,fly\nrose,5,1\nlily,0,2\n").flows(""), wanted.flows("--skip-adjust-bipartite-flow"));
    Scratch::with(",bee,fly\nrose,5,1\nlily,0,2\n").reads_quietly("net", "lily>fly:2 rose>bee:5 rose>fly:1");
    advises(
        "plant,bee1,bee2\nrose,1,0\nlily,0,2\niris,3,0\n",
        "--input-format matrix",
        "iris>bee1:3 lily>bee2:2 rose>bee1:1",
    );
    Scratch::with("5 1 0\n0 2 0\n").reads_quietly("net -i matrix", "1>3:5 1>4:1 2>4:2");
    stops_until(",a,b\na,0,1\nc,1,0\n", "share only 1 of their 3 labels", "-i bipartite", "a>b:1 c>a:1");
    Scratch::with(",a,a\nb,0,1\nc,1,0\n").fails("net out", 2, "two columns have the label \"a\"");
}

#[test]
fn matrix_market_is_read_in_all_its_forms() {
    for (text, links) in [
        ("%%MatrixMarket matrix coordinate pattern symmetric\n% note\n3 3 2\n2 1\n3 2\n", "1>2:1 2>3:1"),
        ("%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 0.5\n2 1 0.5\n", "1>2:0.5"),
        ("%%MatrixMarket matrix coordinate integer general\n2 3 2\n1 1 2\n2 3 4\n", "1>3:2 2>5:4"),
        ("%%MatrixMarket matrix array real general\n2 3\n1\n0\n0\n2\n3\n0\n", "1>3:1 1>5:3 2>4:2"),
        ("%%MatrixMarket matrix array real symmetric\n3 3\n0\n1\n2\n0\n3\n0\n", "1>2:1 1>3:2 2>3:3"),
    ] {
        Scratch::with(text).reads_quietly("net", links);
    }
    Scratch::with("").and("x.mtx", "3 3 1\n1 2\n").reads_quietly("x.mtx", "1>2:1");
    let coordinates = |rest: &str| Scratch::with(format!("%%MatrixMarket matrix coordinate {rest}"));
    assert_eq!(coordinates("pattern general\n6 6 1\n2 1\n").flows("").len(), 6);
    coordinates("real skew-symmetric\n2 2 1\n2 1 -3\n").reads_quietly("net --weight-threshold 0", "1>2:3");
    coordinates("pattern general\n3 3 2\n1 2\n").fails(
        "net out",
        2,
        "net:2: the sizes call for 2 entries, and there are 1",
    );
    coordinates("pattern general\n3 3 1\n0 2\n").fails("net out", 2, "net:3: the entry is outside");
    coordinates("complex general\n1 1 1\n1 1 1 1\n").fails("net out", 2, "complex");
    coordinates("pattern general\n900000000 900000000 1\n1 2\n").fails("net out", 2, "more than the limit");
}

#[test]
fn a_matrix_of_many_blocks_is_whole_and_its_faults_have_their_line() {
    let size: usize = 1600;
    let cells = |row: usize| (0..size).map(move |column| if row.abs_diff(column) == 1 { ",0.75" } else { ",0.01" });
    let header: String = (0..size).map(|column| format!(",n{column}")).collect();
    let rows: String = (0..size).map(|row| format!("n{row}{}\n", String::from_iter(cells(row)))).collect();
    let scratch = Scratch::with(format!("{header}\n{rows}"));
    let wanted: Vec<_> = (1..size as u64).map(|node| (node, node + 1, 0.75)).collect();
    assert_eq!(scratch.links("--weight-threshold 0.5"), wanted);
    let cut = Scratch::with(format!("{header}\n{}", &rows[..rows.len() - 11]));
    cut.fails("net out --weight-threshold 0.5", 2, "net:1601: the row is cut off: it has 1599 of the 1601 cells");
}

#[test]
fn a_bad_cell_does_not_pass_for_a_label_or_a_comment() {
    let rows = "1,0,2,3,4\n5,2,0,6,7\n8,3,6,0,9\n2,4,7,9,0\n";
    Scratch::with(format!("#N/A,1,5,8,2\n{rows}")).fails(
        "net out -i matrix",
        2,
        "net:1: column 1 of the matrix: the weight is missing",
    );
    Scratch::with(format!("0,one,5,8,2\n{rows}")).fails(
        "net out -i matrix",
        2,
        "net:1: column 2 of the matrix: the weight \"one\"",
    );
}

#[test]
fn a_cross_table_may_lack_a_row_or_a_column() {
    let lacks_column = ",a,b,c\na,0,2,0\nb,0,0,3\nc,4,0,0\nd,5,0,0\n";
    Scratch::with(lacks_column).reads_quietly("net", "a>b:2 b>c:3 c>a:4 d>a:5");
    assert_eq!(Scratch::with(lacks_column).links("-d"), [(1, 2, 2.0), (2, 3, 3.0), (3, 1, 4.0), (4, 1, 5.0)]);
    assert_eq!(Scratch::with(lacks_column).flows("-i bipartite").len(), 7);
    Scratch::with(",d,c,b,a\na,5,0,2,0\nb,0,3,0,0\nc,0,0,0,4\n")
        .reads_quietly("net -d -i matrix", "a>b:2 a>d:5 b>c:3 c>a:4");
    Scratch::with(",C,B,A\na,0,2,0\nb,3,0,2\nc,0,3,0\n").reads_quietly("net", "a>b:2 b>c:3");
    Scratch::with(lacks_column.replace('\n', ",\n")).reads_quietly("net -d -i matrix", "a>b:2 b>c:3 c>a:4 d>a:5");
    let zones = Scratch::with(",1,2,3\n1,0,2,0\n2,0,0,3\n3,4,0,0\n4,5,0,0\n");
    zones.fails("net out", 2, "share only 3 of their 4 labels");
    zones.reads_quietly("net -d -i matrix --node-names", "1>2:2 2>3:3 3>1:4 4>1:5");
}

#[test]
fn a_diagonal_of_placeholders_is_ignored() {
    for mark in ["Inf", "-", "X", "NA"] {
        let scratch = Scratch::with(format!(",a,b,c\na,{mark},2,0\nb,2,{mark},3\nc,0,3,{mark}\n"));
        scratch.reads_quietly("net", "a>b:2 b>c:3");
        scratch.reads_quietly("net --no-self-links", "a>b:2 b>c:3");
        let bare = Scratch::with(format!("{mark} 2 0 0\n2 {mark} 3 0\n0 3 {mark} 1\n0 0 1 {mark}\n"));
        assert_eq!(bare.links("--no-self-links"), [(1, 2, 2.0), (2, 3, 3.0), (3, 4, 1.0)], "{mark}");
    }
    Scratch::with(",a,b,c\na,0,Inf,0\nb,2,0,3\nc,0,3,0\n").fails(
        "net out --no-self-links",
        2,
        "net: row 1 and column 3",
    );
    Scratch::with(",x,y,z\na,Inf,2,0\nb,2,0,3\n").fails("net out --no-self-links", 2, "Inf is not a finite number");
    Scratch::with(",a,b,c,note\na,0,2,0,ok\nb,2,0,3,ok\nc,0,3,0,ok\n").reads_quietly("net", "a>b:2 b>c:3");
}

#[test]
fn a_matrix_market_entry_needs_the_value_that_its_banner_promises() {
    let cut = Scratch::with("%%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 0.5\n2 3 0.25\n3 1");
    cut.fails("net out", 2, "net:5: the value of the entry is missing");
    assert_eq!(cut.reading("net --skip-missing").0, "1>2:0.5 2>3:0.25");
    Scratch::with("%%MatrixMarket matrix coordinate integer general\n3 3 2\n1 2\n2 3\n")
        .reads_quietly("net", "1>2:1 2>3:1");
}

#[test]
fn the_threshold_applies_to_the_sum_of_a_cell_in_a_run_as_in_a_scan() {
    let scratch = Scratch::with(
        "%%MatrixMarket matrix coordinate real general\n3 3 6\n1 2 1\n2 3 5\n1 2 1\n3 1 5\n2 1 3\n2 1 -2\n",
    );
    scratch.reads_quietly("net -d --weight-threshold 2", "1>2:2 2>3:5 3>1:5");
    scratch.ok("scan net out -d --vary weight-threshold=0,2,3");
    for (threshold, bits) in [0, 2, 3].into_iter().zip(scratch.column("out/net_scan.csv", "codelength")) {
        crate::scratch::assert_close(
            bits.parse().unwrap(),
            scratch.bits(&format!("-d --weight-threshold {threshold}")),
        );
    }
}

#[test]
fn totals_are_dropped_if_their_label_and_their_values_agree() {
    let with_totals = ",a,b,c,Total\na,0,2,1,3\nb,2,0,5,7\nc,1,5,0,6\nTotal,3,7,6,16\n";
    Scratch::with(with_totals).reads_quietly("net", "a>b:2 a>c:1 b>c:5");
    Scratch::with(",a,b\nAll,3,3\nx,1,0\ny,2,3\n").reads_quietly("net", "x>a:1 y>a:2 y>b:3");
    Scratch::with(with_totals.replace("Total", "Summa")).fails("net out", 2, r#"the row "Summa" may hold sums"#);
    advises(",a,b\nx,1,0\nTotal,3,3\n", "--node-names", "Total>a:3 Total>b:3 x>a:1");
}

#[test]
fn distances_and_measurements_are_not_taken_for_weights() {
    let places = [0.0, 1.0, 3.0, 10.0, 12.5, 13.0];
    let row = |from: f64| Vec::from_iter(places.map(|to| f64::abs(from - to).to_string())).join(",") + "\n";
    let distances = Scratch::with(String::from_iter(places.map(row)));
    distances.fails("net out", 2, "the matrix seems to hold distances");
    distances.fails("net out -i matrix --knn 2", 2, "the matrix seems to hold distances");
    assert_eq!(distances.links("--weight-threshold 0").len(), 15);
    let measurements = ",height,width,depth\nash,1.2,0.3,4.5\nelm,0.9,0.4,2.5\noak,1.3,0.2,4.1\nyew,0.8,0.5,2.4\n";
    stops_until(
        measurements,
        "--input-format vectors",
        "-i vectors --knn 1",
        "ash>oak:1 elm>yew:1 oak>ash:1 yew>elm:1",
    );
}

#[test]
fn distances_of_any_kind_are_told_from_similarities() {
    // These places lie in three groups along a line, and the first two are the same.
    const PLACES: [f64; 12] = [0.0, 0.0, 0.3, 0.7, 4.0, 4.2, 4.5, 5.1, 9.0, 9.4, 9.5, 10.0];
    let matrix = |value: fn(f64) -> f64, is_whole: bool| {
        let cell = |a: usize, b: usize| if b < a || is_whole && b > a { value(PLACES[a] - PLACES[b]) } else { 0.0 };
        let row = |a| Vec::from_iter((0..PLACES.len()).map(|b| cell(a, b).to_string())).join(",") + "\n";
        Scratch::with(String::from_iter((0..PLACES.len()).map(row)))
    };
    for is_whole in [true, false] {
        for distance in [f64::abs, |gap| gap * gap, |gap: f64| 1.0 - (gap / 4.0).cos()] {
            matrix(distance, is_whole).fails("net out", 2, "the matrix seems to hold distances");
        }
        // These similarities vary so little that they obey the triangle inequality.
        let similarities = matrix(|gap| 1.0 + (-gap.abs()).exp(), is_whole);
        assert_eq!(similarities.modules("--knn 3"), [[1, 2, 3, 4], [5, 6, 7, 8], [9, 10, 11, 12]]);
    }
}

#[test]
fn a_column_that_is_no_coordinate_shows_how_to_set_it_aside() {
    let scratch = Scratch::with("name,x,age\na,1,18-64\nb,2,65+\nc,7,18-64\nd,8,18-64\n");
    scratch.fails("net out -i vectors", 2, "--columns attribute=3 sets the column aside");
    scratch.reads_quietly("net -i vectors --knn 1 --columns attribute=3", "a>b:1 b>a:1 c>d:1 d>c:1");
}

#[test]
fn roles_name_the_labels_and_set_columns_aside() {
    let scratch = Scratch::with("a,b,c,size,zone\n0,2,0,70,a\n2,0,3,80,b\n0,3,0,90,c\n");
    scratch.reads_quietly("net --columns node=zone,attribute=size", "a>b:2 b>c:3");
    scratch.ok("net out --columns node=zone,attribute=size -o nodes");
    assert_eq!(scratch.column("out/net_nodes.csv", "size"), ["80", "90", "70"]);
    Scratch::with("Origin,1,2,3\n1,0,2,0\n2,2,0,3\n3,0,3,0\n").reads_quietly("net -i matrix", "1>2:2 2>3:3");
}
