//! Help, bad arguments, and the options of other Infomap versions.

use crate::scratch::{Scratch, TRIANGLES, project_file};

#[test]
fn short_help_fits_a_screen_and_long_help_has_everything() {
    let scratch = Scratch::with("");
    let (short, long) = (scratch.ok("-h").stdout, scratch.ok("-hh").stdout);
    assert!(short.lines().count() <= 50 && !short.contains("--undirdir"), "{short}");
    assert_eq!(scratch.ok("--help").stdout, long);
    assert!(long.contains("--undirdir") && long.contains("Objective:"));
    assert_eq!(scratch.ok("-V").stdout, format!("infomap {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn the_compatibility_page_lists_every_option() {
    let page = std::fs::read_to_string(project_file("docs/compatibility.md")).unwrap();
    let help = Scratch::with("").ok("-hh").stdout;
    for option in help.split([' ', '\n', ';', ',', '.', ']']).filter(|word| word.starts_with("--")) {
        assert!(page.contains(&format!("`{option}`")), "{option}");
    }
}

#[test]
fn completions_and_the_man_page_know_the_options() {
    for flags in ["--completion bash", "--completion zsh", "--completion fish", "--man"] {
        assert!(Scratch::with("").ok(flags).stdout.replace('\\', "").contains("variable-markov-damping"), "{flags}");
    }
}

#[test]
fn bad_arguments_exit_with_1() {
    let scratch = Scratch::with(TRIANGLES);
    for (arguments, message) in [
        ("", "Usage"),
        ("net", "an output folder"),
        ("net out --frobnicate", "--frobnicate"),
        ("net out -N 0", "from 1 up"),
        ("net out -p 1.5", "from 0 to 1"),
        ("net out --markov-time nan", "expected a number"),
        ("net out -o pdf", "pdf"),
        ("net out --preferred-number-of-levels 3", "--preferred-number-of-levels is not supported: use -2"),
        ("net out --memory-report", "--memory-report is not supported: use"),
    ] {
        scratch.fails(arguments, 1, message);
    }
    assert_eq!(scratch.listing("."), ["net"]);
}

#[test]
fn paper_era_flags_cluster_and_stand_anywhere() {
    let scratch = Scratch::with(TRIANGLES);
    let wanted = scratch.tree("--directed --num-trials 10 --two-level");
    scratch.ok("-zd net -N10 out -k2 --pretty -i link-list");
    assert_eq!(scratch.rows("out/net.tree"), wanted);
    assert_ne!(scratch.tree(""), wanted);
}

#[test]
fn an_option_that_another_leaves_idle_warns() {
    let scratch = Scratch::with("*Bipartite 3\n1 3\n3 1\n2 3\n3 2\n");
    for (flags, idle) in [
        ("-d --regularized --bipartite-teleportation", "--bipartite-teleportation"),
        ("--bipartite-teleportation", "--bipartite-teleportation"),
        ("-d --bipartite-teleportation --skip-adjust-bipartite-flow", "--skip-adjust-bipartite-flow"),
        ("-d --regularized -e", "-e"),
        ("-2 -F", "-F"),
        ("--no-infomap -N 2", "-N or --converge"),
        ("--no-infomap -M 2", "limiting the search"),
        ("--print-all-trials", "--print-all-trials"),
    ] {
        scratch.warns(flags, &format!("warning: {idle} has no effect"));
    }
    assert_eq!(scratch.ok("net out -d --bipartite-teleportation -F -N 2 --print-all-trials").stderr, "");
}
