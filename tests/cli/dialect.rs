//! `--dialect 2017`: files and rules as in the paper's Infomap.

use crate::generate::layered;
use crate::scratch::{Scratch, TRIANGLES, assert_all_close, assert_close, example, fractions};

#[test]
fn maps_have_two_header_lines_and_read_back() {
    let scratch = Scratch::with(TRIANGLES);
    let bits = scratch.bits("--dialect 2017 --tree --clu");
    for (file, columns, row) in [
        ("net.tree", "# path flow name node:", "1:1 0.214286 \"3\" 3"),
        ("net.clu", "# node cluster flow:", "3 1 0.214286"),
    ] {
        let text = scratch.read(&format!("out/{file}"));
        let lines: Vec<&str> = text.lines().collect();
        assert!(lines[0].ends_with(&format!("to codelength {bits:.9} in 2 levels.")), "{text}");
        assert_eq!(lines[1..3], [columns, row]);
        assert_close(scratch.bits(&format!("-c out/{file} --no-infomap --out-name back")), bits);
    }
}

#[test]
fn the_environment_sets_the_default() {
    let scratch = Scratch::with(TRIANGLES);
    let start = |dialect: &str, flags: &str| scratch.shell(&format!("INFOMAP_DIALECT={dialect} infomap net - {flags}"));
    assert!(start("2017", "").stdout.starts_with("# 'net -"));
    assert!(start("2017", "--dialect=current -o clu").stdout.starts_with("# v"));
    assert!(start("", "'--dialect 2017 -2'").stdout.starts_with("# 'net -"));
    assert!(start("2016", "").stderr.contains("INFOMAP_DIALECT"));
}

#[test]
fn self_links_are_dropped_and_every_id_is_a_node() {
    let scratch = Scratch::with("2 3\n3 3 2\n5 5\n");
    assert_all_close(&scratch.flows("--dialect 2017"), &[0.0, 0.5, 0.5, 0.0, 0.0]);
    assert_all_close(&scratch.flows("--dialect 2017 -z -k"), &fractions([0., 0., 1., 3., 0., 1.]));
    Scratch::with("1 99999999999\n").fails("net out --dialect 2017", 2, "every id up to 99999999999");
}

#[test]
fn the_letter_o_teleports_to_nodes() {
    let scratch = Scratch::with(TRIANGLES);
    assert_eq!(scratch.flows("-d -o --dialect 2017 --output tree"), scratch.flows("-d --to-nodes"));
    assert_ne!(scratch.flows("-d"), scratch.flows("-d --to-nodes"));
}

#[test]
fn two_sides_keep_their_letters() {
    let scratch = Scratch::with("n1 f2 9\nn2 f2 8\nn3 f3 7\nn4 f3 6\nn2 f3 0.1\n");
    let flags = "-i bipartite --dialect 2017";
    let bits = scratch.bits(&format!("{flags} --tree --clu"));
    let mut ids: Vec<String> = scratch.lines("out/net.clu").iter().map(|row| row[..2].into()).collect();
    ids.sort();
    assert_eq!(ids, ["f1", "f2", "f3", "n1", "n2", "n3", "n4"]);
    for file in ["net.tree", "net.clu"] {
        let flags = format!("{flags} -c out/{file} --no-infomap --out-name back");
        assert_close(scratch.bits(&flags), bits);
        assert_eq!(scratch.ok(&format!("net out {flags}")).stderr, "");
    }
}

#[test]
fn states_are_named_by_layer_and_physical_rows_are_no_states() {
    let scratch = Scratch::with(layered(30, 2, 1));
    scratch.ok("net out --dialect 2017 --expanded");
    let row = &scratch.rows("out/net_expanded.tree")[0];
    assert_eq!(row.name, format!("{} | {}", row.ids[1], row.ids[0]));

    let scratch = Scratch::with(example("fig3c.net"));
    scratch.ok("net out -d --dialect 2017 --clu");
    scratch.fails("net back -d -c out/net.clu", 2, "is in several modules");
}

#[test]
fn pajek_counts_its_vertices() {
    let scratch = Scratch::with(TRIANGLES);
    let bits = scratch.bits("--dialect 2017 --pajek");
    let text = scratch.read("out/net.net");
    assert!(text.starts_with("*Vertices 6\n1 \"1\"") && !text.contains('#'), "{text}");
    assert_eq!(Scratch::with(text).bits(""), bits);
}
