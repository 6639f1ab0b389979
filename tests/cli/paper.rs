//! The paper's appendix and its figure on coding higher-order flows.

use crate::scratch::{Scratch, assert_close, codebook, example};

const LISTING: [&str; 6] = [
    "1:1 0.166667 \"i\" 1",
    "1:2 0.166667 \"j\" 2",
    "1:3 0.166667 \"k\" 3",
    "2:1 0.166667 \"i\" 1",
    "2:2 0.166667 \"l\" 4",
    "2:3 0.166667 \"m\" 5",
];

#[test]
fn the_appendix_commands_give_its_listing() {
    for (name, flags) in [
        ("fig3a", "--input-format multilayer --multilayer-relax-rate 0.4"),
        ("fig3b", "--input-format memory"),
        ("fig3c", "--input-format sparse"),
        ("fig3b_sparse", "--input-format sparse"),
    ] {
        let file = format!("{name}.net");
        let scratch = Scratch::with("").and(&file, example(&file));
        let run = scratch.ok(&format!("{flags} {file} ."));
        assert_eq!(scratch.lines(&format!("{name}.tree")), LISTING, "{name}");
        assert!(
            run.stdout.contains("2 levels, 2 top modules") && run.stdout.contains("2.01141 bits"),
            "{}",
            run.stdout
        );
        assert_eq!(run.stderr, "");
    }
}

#[test]
fn two_modules_win_up_to_a_relax_rate_of_071() {
    let scratch = Scratch::with(example("fig3a.net"));
    let sixth = 1.0 / 6.0;
    let one = codebook(&[2.0 * sixth, sixth, sixth, sixth, sixth]);
    for rate in [0.0, 0.1, 0.4, 0.6, 0.7, 0.71, 0.72, 0.8, 1.0] {
        let two = codebook(&[rate / 12.0; 2]) + 2.0 * codebook(&[sixth, sixth, sixth, rate / 12.0]);
        let summary = scratch.summary(&format!("--multilayer-relax-rate {rate}"));
        assert_close(summary["codelength"].as_f64().unwrap(), one.min(two));
        assert_eq!(summary["top_modules"], if rate <= 0.71 { 2 } else { 1 }, "at {rate}");
    }
}

#[test]
fn states_are_directed_only_when_the_format_is_named() {
    let scratch = Scratch::with(example("fig3c.net"));
    scratch.warns("", "--directed makes them directed");
    assert!(scratch.read("out/net.tree").contains("# flow model undirected"));
    scratch.ok("net out -i states");
    assert!(scratch.read("out/net.tree").contains("# flow model directed"));
}

#[test]
fn expanded_files_have_the_papers_two_ids_and_read_back() {
    for (file, flags, key, first_row) in [
        ("fig3a.net", "", "layer", "1:1 0.166667 \"i\" 2 1"),
        ("fig3b.net", "", "previous", "1:1 0.0833333 \"i\" 2 1"),
        ("fig3c.net", "-d", "state", "1:1 0.166667 \"i\" 1 1"),
    ] {
        let scratch = Scratch::with(example(file));
        let bits = scratch.bits(&format!("--expanded {flags}"));
        let tree = scratch.read("out/net_expanded.tree");
        let lines: Vec<&str> = tree.lines().collect();
        assert_eq!(lines[1..3], [&format!("# path flow name {key} node:"), first_row]);
        assert_eq!(scratch.read("out/net_expanded.clu").lines().nth(1).unwrap(), format!("# {key} node cluster flow:"));
        for start in ["tree", "clu"] {
            assert_close(scratch.bits(&format!("-c out/net_expanded.{start} --no-infomap {flags}")), bits);
        }
    }
}
