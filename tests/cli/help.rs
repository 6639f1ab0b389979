//! Help, bad arguments, and the options of other Infomap versions.

use crate::scratch::{Scratch, TRIANGLES};

#[test]
fn short_help_fits_a_screen_and_long_help_has_all_but_the_options_for_old_scripts() {
    let scratch = Scratch::with("");
    let (short, long) = (scratch.ok("-h").stdout, scratch.ok("-hh").stdout);
    assert!(short.lines().count() <= 50 && !short.contains("--undirdir"), "{short}");
    assert_eq!(scratch.ok("--help").stdout, long);
    assert!(long.contains("--dialect") && long.contains("Objective:") && long.contains("docs/compatibility.md"));
    assert!(!long.contains("--undirdir") && !long.contains("--core-loop-limit"));
    assert_eq!(scratch.ok("-V").stdout, format!("infomap {}\n", env!("CARGO_PKG_VERSION")));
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
        ("net out --min-module-size 0", "from 1 up"),
        ("net out --memory-report", "--memory-report needs --timing-json"),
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
        ("-d --regularized -e", "--recorded-teleportation"),
        ("-2 -F", "--fast-hierarchical-solution"),
        ("--no-infomap -N 2", "--num-trials"),
        ("--no-infomap -M 2", "--core-loop-limit"),
        ("--print-all-trials", "--print-all-trials"),
    ] {
        scratch.warns(flags, &format!("warning: {idle} has no effect"));
    }
    assert_eq!(scratch.ok("net out -d --bipartite-teleportation -F -N 2 --print-all-trials").stderr, "");
}

#[test]
fn each_subcommand_has_its_own_help_and_completion() {
    let scratch = Scratch::with("");
    let (help, completion) = (scratch.ok("-h").stdout, scratch.ok("--completion fish").stdout);
    for (name, flag) in [("merge", "no-overwrite"), ("compare", "level"), ("scan", "vary")] {
        let own = scratch.ok(&format!("{name} -h")).stdout;
        assert!(own.contains(&format!("Usage: infomap {name}")) && own.contains(&format!("--{flag}")), "{own}");
        assert!(help.contains(&format!("\n  {name} ")), "{help}");
        let completes =
            |line: &str| line.contains(&format!("subcommand {name}\"")) && line.contains(&format!("-l {flag}"));
        assert!(completion.lines().any(completes), "{name}");
    }
}

#[test]
fn files_and_folders_may_be_named_like_a_subcommand() {
    for name in ["merge", "compare", "scan"] {
        let scratch = Scratch::with(TRIANGLES).and(name, TRIANGLES);
        scratch.ok(&format!("{name} out"));
        scratch.ok(&format!("-d {name} out --clu"));
        assert_eq!(scratch.listing("out"), [format!("{name}.clu"), format!("{name}.tree")]);
        let scratch = Scratch::with(TRIANGLES);
        scratch.ok(&format!("net {name}"));
        assert_eq!(scratch.listing(name), ["net.tree"]);
    }
}
