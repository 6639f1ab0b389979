//! Compressed files and binary tables. `tests/data/binary/make.py` wrote the files with the programs that people use.

use std::fs;
use std::io::Write;

use crate::scratch::{Scratch, project_file};
use crate::two_mode::table;

const LINKS: &str = "a>b:2 b>c, d:0.1 c, d>a:3";
const NUMBERED: &str = "1>2:2 2>3:0.1 3>1:3";

fn bytes_of(name: &str) -> Vec<u8> {
    fs::read(project_file("tests/data/binary").join(name)).unwrap()
}

fn with_file(name: &str) -> Scratch {
    Scratch::with(name).and(name, bytes_of(name))
}

const FILES_OF_LINKS: [&str; 10] = [
    "links.csv.zst",
    "links.csv.xz",
    "links.csv.bz2",
    "links.zip",
    "links.parquet",
    "links_zstd.parquet",
    "links.parquet.gz",
    "links.xlsx",
    "links.xls",
    "links.ods",
];

#[test]
fn every_format_gives_the_same_links_from_a_file_and_from_a_pipe() {
    for name in FILES_OF_LINKS {
        let scratch = with_file(name);
        scratch.reads_quietly(&format!("{name} -d"), LINKS);
        let piped = scratch.shell(&format!("cat {name} | infomap inspect -"));
        assert!(piped.stdout.contains("\"b\" → \"c, d\" with weight 0.1"), "{name}: {}", piped.stderr);
    }
}

#[test]
fn the_ending_of_a_compressed_file_is_left_out_of_the_output_name() {
    let scratch = with_file("links.csv.zst");
    scratch.ok("links.csv.zst out");
    assert_eq!(scratch.listing("out"), ["links.tree"]);
}

#[test]
fn arrays_are_read_in_either_order_and_sparse_matrices_in_every_format() {
    for name in ["matrix.npy", "matrix_fortran.npy", "matrix.npz"] {
        with_file(name).reads_quietly(&format!("{name} -d -i matrix"), NUMBERED);
    }
    for name in ["csr.npz", "csc.npz", "coo.npz"] {
        with_file(name).reads_quietly(&format!("{name} -d"), NUMBERED);
    }
    with_file("long_ids.npy").reads_quietly("long_ids.npy -d", "1>9007199254740993:1 9007199254740993>2:1");
}

#[test]
fn the_index_of_a_frame_labels_its_matrix() {
    with_file("matrix.parquet").reads_quietly("matrix.parquet -d", LINKS);
}

#[test]
fn dates_of_every_kind_order_an_event_log() {
    let steps = |name: &str, time: &str, flags: &str, wanted: &str| {
        with_file(name).reads_quietly(
            &format!("{name} --columns path=user,time={time},node=place --markov-order 1 {flags}"),
            wanted,
        );
    };
    for time in ["ns", "us", "ms"] {
        steps("visits.parquet", time, "--max-gap 6h", "a>b:1");
    }
    steps("visits.parquet", "day", "--max-gap 2d", "a>c:1 b>a:1");
    steps("visits.xlsx", "ms", "--max-gap 6h", "a>b:1");
}

#[test]
fn a_column_of_embeddings_gives_vectors() {
    with_file("embeddings.parquet").reads_quietly("embeddings.parquet -i vectors --knn 1", "a>b:1 b>a:1 c>b:1");
}

#[test]
fn the_user_chooses_among_sheets_with_data() {
    let scratch = Scratch::with(bytes_of("sheets.xlsx"));
    scratch.fails("net out", 2, "several sheets have data");
    scratch.reads_quietly("net -d --sheet first", LINKS);
    scratch.fails("net out --sheet 3", 2, "net:4: the weight \"many\"");
    scratch.fails("net out --sheet last", 2, "choose among \"empty\", \"first\", \"second try\"");
    Scratch::with("1 2\n").warns("--sheet 1", "--sheet has no effect");
}

#[test]
fn flags_that_contradict_the_layout_of_a_binary_table_get_a_warning() {
    let scratch = Scratch::with(bytes_of("links.parquet"));
    scratch.warns("--header no", "--header has no effect");
    scratch.warns("--separator tab", "--separator has no effect");
    scratch.reads_quietly("net -d --header yes", LINKS);
}

#[test]
fn a_node_table_may_be_binary_too() {
    let scratch = Scratch::with("a b\nb c\n").and("nodes", bytes_of("embeddings.parquet"));
    scratch.ok("net out --node-table nodes -o nodes --strict");
    assert_eq!(scratch.column("out/net_nodes.csv", "vector"), ["[1.0, 0.5]", "[0.0, 0.5]", "[3.0, 0.5]"]);
}

#[test]
fn files_without_a_table_are_refused_with_their_cause() {
    for (name, message) in [
        ("two.zip", "must hold one file, but holds 2: a.csv, b.csv"),
        ("flat.npy", "the shape [3]"),
        ("objects.npy", "not plain numbers"),
        ("dia.npz", "tocsr()"),
        ("brotli.parquet", "Brotli"),
    ] {
        Scratch::with(bytes_of(name)).fails("net out", 2, message);
    }
}

#[test]
fn a_file_that_is_cut_off_is_never_read_in_part() {
    for name in FILES_OF_LINKS.into_iter().chain(["matrix.npy", "csr.npz"]) {
        let bytes = bytes_of(name);
        for len in [bytes.len() / 2, bytes.len() * 7 / 8] {
            let run = Scratch::with(&bytes[..len]).run("net out");
            assert!(run.code == Some(2) && run.stderr.contains("damaged"), "{name} at {len}: {}", run.stderr);
        }
    }
}

#[test]
fn no_file_unpacks_without_limit() {
    let megabyte =
        format!("1 2 # {}\n", "a comment that makes the file far too large to be honest".repeat(100)).repeat(180);
    let frames = zstd::encode_all(megabyte.as_bytes(), 1).unwrap().repeat(300);
    Scratch::with(frames).fails("net out", 2, "the zstd data unpacks to over");

    let mut workbook = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    workbook.start_file("[Content_Types].xml", zip::write::SimpleFileOptions::default()).unwrap();
    (0..260).for_each(|_| workbook.write_all(&[b' '; 1 << 20]).unwrap());
    Scratch::with(workbook.finish().unwrap().into_inner()).fails("net out", 2, "Excel data unpacks to over");

    let nested = (0..2).fold(b"1 2\n".to_vec(), |bytes, _| zstd::encode_all(&bytes[..], 1).unwrap());
    Scratch::with(nested).fails("net out", 2, "the file is zstd-compressed");
}

#[test]
fn columns_of_parquet_keep_their_types() {
    let scratch = with_file("typed.parquet");
    let links = |roles: &str, links: &str| scratch.reads_quietly(&format!("typed.parquet -d --columns {roles}"), links);
    // The null in the column of lists must not shift the columns after it, and the records are never converted.
    links("source,target,weight", NUMBERED);
    links("source,target,price", "1>2:0.25 2>3:1.5 3>1:3");
    links("source,target,is_open", "1>2:1 3>1:1");
    links("long_id,target", "1234567890123456781>2:1 1234567890123456782>3:1 1234567890123456783>1:1");
    let uuid = |last| format!("00000000-0000-0000-0000-00000000000{last}");
    links("uuid,target --node-names", &format!("{}>2:1 {}>3:1 {}>1:1", uuid(1), uuid(2), uuid(3)));
    links("path=user,time=pause,node=source --markov-order 1 --max-gap 30min", "2>1:1");
    links("path=user,time=hour,node=source --markov-order 1", "1>2:1 3>1:1");
    links("path=user,time=moment,node=source --markov-order 1", "2>1:1 3>2:1");
    scratch.fails("typed.parquet out --columns source,target,record", 2, "the cell has a type that cannot be a number");
    let (links, _) = scratch.reading("typed.parquet -i vectors --knn 1 --skip-missing --columns node=source");
    assert_eq!(links, "1>3:1 3>1:1");
}

#[test]
fn a_folder_of_parts_is_one_table() {
    let scratch = Scratch::with("");
    for folder in ["parts/layer=S%C3%A3o%20Paulo", "parts/layer=Oslo"] {
        fs::create_dir_all(scratch.path(folder)).unwrap();
        fs::write(scratch.path(folder).join("part-0.parquet"), bytes_of("links.parquet")).unwrap();
    }
    let scratch = scratch.and("parts/_SUCCESS", "");
    let shown = scratch.ok("inspect parts").stdout;
    assert!(shown.contains("layers 1=Oslo 2=São Paulo") && shown.contains("Rows        6,"), "{shown}");
    let scratch = scratch.and("parts/other.parquet", bytes_of("visits.parquet"));
    scratch.fails("parts out", 2, "the parts have different columns");
}

#[test]
fn a_sheet_may_have_merged_cells_errors_and_a_far_cell() {
    let scratch = Scratch::with(bytes_of("cells.xlsx"));
    scratch.reads_quietly("net -d --sheet merged", "a>b:2 a>c:1 b>c:3");
    scratch.fails("net out --sheet error", 2, "net:3: the value in column 2 is missing");
    assert_eq!(scratch.reading("net --sheet error --skip-missing").0, "a>b:2");
    scratch.fails("net out --sheet formula", 2, "net:2: the cell has a formula without its result");
    scratch.fails("net out --sheet far", 2, "net:1048576: the value in column 1 is missing");
}

#[test]
fn another_sheet_of_the_workbook_can_be_its_node_table() {
    let scratch = Scratch::with(bytes_of("nodes_and_links.xlsx")).and("links", "source,target\na,b\nb,c\n");
    for arguments in [
        "net --sheet Edges --node-table net",
        "net --node-sheet nodes",
        "net --node-table net --node-sheet 1",
        "links --node-table net --node-sheet Nodes",
    ] {
        assert_eq!(table(&scratch, arguments, "nodes", &["name", "team"]), ["a/red", "b/red", "c/blue"], "{arguments}");
    }
    scratch.fails("links out --node-table net", 2, "with --node-sheet");
    scratch.fails("links out --node-sheet Nodes", 1, "--node-sheet needs a workbook");
}
