//! Inputs that are easy to get wrong.

use crate::scratch::{Scratch, TRIANGLES};

#[test]
fn the_two_level_flag_is_not_a_negative_number() {
    assert_eq!(Scratch::with(TRIANGLES).summary("-2 --clu --clu-level -1")["levels"], 2);
}

#[test]
fn a_first_row_with_a_bad_cell_is_not_a_header() {
    Scratch::with("a\tb\tn/a\na\tc\t2\nb\tc\t1\n").fails("net out", 2, "net:1: the weight is missing");
    Scratch::with(",b,1\na,c,2\nb,c,1\n").fails("net out", 2, "net:1: the value in column 1 is missing");
}

#[test]
fn links_between_names_are_not_title_rows() {
    assert_eq!(Scratch::with("x y\nx z\n1 2\n").links(""), [(1, 2, 1.0), (1, 3, 1.0), (4, 5, 1.0)]);
}

#[test]
fn a_stray_byte_does_not_split_a_node_in_two() {
    let bytes = ["Umeå,Köln\nUmeå,caf".as_bytes(), b"\xE9\n"].concat();
    Scratch::with(bytes).fails("net out", 2, "the file is not valid UTF-8 throughout");
}

#[test]
fn names_may_start_with_stars() {
    assert_eq!(Scratch::with("**a**,b\n").links(""), [(1, 2, 1.0)]);
}

#[test]
fn thousands_may_be_set_off_by_spaces() {
    assert_eq!(
        Scratch::with("from;to;weight\n1;2;1\u{A0}500,5\n2;3;2 000\n").links(""),
        [(1, 2, 1500.5), (2, 3, 2000.0)]
    );
}

#[test]
fn a_header_in_a_comment_can_reorder_the_columns() {
    assert_eq!(Scratch::with("# weight,source,target\n3,1,2\n").links(""), [(1, 2, 3.0)]);
}
