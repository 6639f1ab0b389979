//! Scripts that were written for the paper's Infomap, or that join their options into one argument.

use crate::generate::{layered, nested};
use crate::scratch::{Scratch, TRIANGLES};

#[test]
fn options_in_one_argument_are_split() {
    let scratch = Scratch::with(nested(300, 3, 0.3, 1));
    scratch.ok("net apart -N 3 --markov-time 0.9 --clu -2 -s 4");
    for joined in [r#""-N 3" "--markov-time 0.9" "--clu -2 " "" "-s" 4"#, r#"" -N3 -2 --clu --markov-time" 0.9 "-s 4""#]
    {
        assert_eq!(scratch.shell(&format!("infomap net joined {joined}")).code, Some(0), "{joined}");
        assert_eq!(scratch.lines("joined/net.clu"), scratch.lines("apart/net.clu"), "{joined}");
    }
}

#[test]
fn paths_and_values_stay_whole() {
    let scratch = Scratch::with("").and("my net -2", TRIANGLES).and("-a net", TRIANGLES).and("my map", "1 1\n2 1\n");
    for (arguments, file) in [
        (r#""my net -2" "my out" --out-name "run -N 2""#, "my out/run -N 2.tree"),
        (r#""my net -2" out "--out-name=-a b" "-cmy map" --comment """#, "out/-a b.tree"),
        (r#"-2c "my map" -- "-a net" out"#, "out/-a net.tree"),
    ] {
        let run = scratch.shell(&format!("infomap {arguments}"));
        assert!(scratch.path(file).exists(), "{arguments}: {}", run.stderr);
    }
}

#[test]
fn older_spellings_mean_todays_options() {
    let scratch = Scratch::with(layered(60, 3, 1));
    let plain = scratch.bits("");
    for (older, today) in [
        ("--multilayer-js-relax-rate 0.3", "--multilayer-relax-by-jsd --multilayer-relax-rate 0.3"),
        ("--multiplex-js-relax-rate 0.3", "--multiplex-relax-by-jsd --multiplex-relax-rate 0.3"),
        ("--multiplex-relax-limit-up 0", "--multilayer-relax-limit-up 0"),
        ("-O 40", "--node-limit 40"),
    ] {
        assert_eq!(scratch.bits(older), scratch.bits(today), "{older}");
        assert_ne!(scratch.bits(older), plain, "{older}");
    }
    assert_eq!(scratch.bits("--multiplex-relax-rate -1 --multiplex-js-relax-rate -1"), plain);
    assert_eq!(scratch.bits("-M 0"), scratch.bits("-M 100000"));
    for (older, today) in [
        ("-m", "--core-loop-codelength-threshold"),
        ("--min-improvement", "--core-loop-codelength-threshold"),
        ("-U", "--tune-iteration-relative-threshold"),
        ("--tune-iteration-threshold", "--tune-iteration-relative-threshold"),
    ] {
        scratch.fails(&format!("net out {older} -1"), 1, today);
    }
}

#[test]
fn options_of_the_older_search_are_accepted_with_a_warning() {
    let scratch = Scratch::with(TRIANGLES);
    let run =
        scratch.ok("net out -aCA -S 1 -ll --without-iostream --pre-cluster-multiplex --multiplex-add-missing-nodes");
    assert_eq!(run.stderr.matches("has no effect").count(), 8, "{}", run.stderr);
    assert_eq!(scratch.rows("out/net.tree"), scratch.tree(""));
    scratch.warns("-d -t", "--undirdir has no effect with --directed");
}

#[test]
fn binary_trees_become_text() {
    for (flag, file) in [("--bftree", "net.ftree"), ("--btree", "net.tree"), ("--flow-network", "net_flow.net")] {
        let scratch = Scratch::with(TRIANGLES);
        scratch.warns(&format!("{flag} --clu"), &format!("{flag} writes"));
        assert_eq!(scratch.listing("out"), ["net.clu", file]);
    }
}

#[test]
fn the_two_refused_options_are_named() {
    let scratch = Scratch::with(TRIANGLES);
    scratch.fails("net out -y 0.1", 1, "-y or --self-link-teleportation-probability is not supported");
    scratch.fails("net out -n -d", 1, "-n or --negate-next is not supported");
}

#[test]
fn options_that_change_no_result_elsewhere_are_accepted_with_a_warning() {
    let scratch = Scratch::with(TRIANGLES);
    for flags in [
        "--intra-regularization-strength 0.1",
        "--inter-regularization-strength 0",
        "--multilayer-skip-absent-nodes",
        "--num-random-moves 9",
        "--max-degree-for-random-moves 5",
        "--multilayer-js-relax-limit -1",
        "--multilayer-relax-to-self",
        "--hard-partitions",
        "--complete-dangling-memory-nodes",
    ] {
        scratch.warns(flags, &format!("{} has no effect", flags.split(' ').next().unwrap()));
        assert_eq!(scratch.tree(flags), scratch.tree(""));
    }
}

#[test]
fn the_map_file_has_top_modules_and_the_rank_file_flows() {
    let scratch = Scratch::with("1 2\n2 3\n3 1\n3 4\n4 5\n5 6\n6 4 2\n");
    scratch.ok("net out --map --node-ranks");
    assert_eq!(scratch.listing("out"), ["net.map", "net.rank"]);
    let map = scratch.read("out/net.map");
    assert!(map.starts_with("# modules: 2\n# modulelinks: 1\n# nodes: 6\n# links: 7\n# codelength: 2."), "{map}");
    let rows = r#"*Undirected;*Modules 2;1 "4,..." 0.5625 0.0625;2 "3,..." 0.4375 0.0625;*Nodes 6;1:1 "4" 0.25;"#;
    assert!(scratch.lines("out/net.map").join(";").starts_with(rows), "{map}");
    assert!(map.ends_with("2:3 \"2\" 0.125\n*Links 1\n1 2 0.0625\n"), "{map}");
    assert_eq!(scratch.read("out/net.rank"), "# node-flow\n0.125\n0.125\n0.1875\n0.25\n0.125\n0.1875\n");

    scratch.ok("net flat --map --no-infomap");
    assert_eq!(scratch.lines("flat/net.map")[1..3], ["*Modules 1", "1 \"4,...\" 1 0"]);
}

#[test]
fn a_deep_map_of_layers_is_cut_to_its_top_modules() {
    let scratch = Scratch::with(layered(600, 2, 1));
    let summary = scratch.summary("--map --expanded --markov-time 0.5");
    assert!(summary["levels"].as_u64() > Some(2), "{summary}");
    let map = scratch.read("out/net_expanded.map");
    assert!(map.contains(&format!("*Modules {}\n", summary["top_modules"])));
    assert!(map.contains(&format!("*Nodes {}\n", summary["statistics"]["states"])) && map.contains(" | 2\" "));
    assert!(!scratch.read("out/net.map").contains('|'));
}
