//! `--bootstrap`: what it finds, and that it is the same however the work is split.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::generate::{layered, link_list, nested, planted};
use crate::scratch::{Scratch, assert_close, example};

/// Two heavy triangles, and node 7 tied about equally to both.
const DOUBTFUL: &str = "1 2 30\n2 3 30\n3 1 30\n4 5 30\n5 6 30\n6 4 30\n7 1 16\n7 2 15\n7 4 15\n7 5 15\n";

fn core_flow(scratch: &Scratch, flags: &str) -> f64 {
    scratch.summary(flags)["bootstrap"]["core_flow"].as_f64().unwrap()
}

#[test]
fn a_node_between_two_modules_is_outside_the_core() {
    let scratch = Scratch::with(DOUBTFUL);
    let summary = scratch.summary("-2 --bootstrap 400");
    assert_close(summary["bootstrap"]["core_flow"].as_f64().unwrap(), 1.0 - 61.0 / 482.0);
    assert_eq!(summary["bootstrap"]["standing_alone"], 2);
    let column = |heading| scratch.column("out/net_support.csv", heading);
    for ((id, in_core), support) in column("node_id").iter().zip(column("in_core")).zip(column("support")) {
        let support: f64 = support.parse().unwrap();
        assert!(if id == "7" {
            in_core == "0" && (0.4..0.7).contains(&support)
        } else {
            in_core == "1" && support > 0.99
        });
    }
    let marked: Vec<String> = scratch.lines("out/net.stree").into_iter().filter(|row| row.contains(';')).collect();
    assert_eq!(marked, ["1;3; 0.126556 \"7\" 7"]);
    assert_eq!(scratch.bits("-c out/net.stree --no-infomap --out-name back"), summary["codelength"]);
    assert_close(core_flow(&scratch, "-2 --bootstrap 20 --resample seeds"), 1.0);
}

#[test]
fn planted_groups_are_core_and_a_random_graphs_modules_are_not() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut graph = |links_per_node: u32, group: u32| {
        let mut link = |from: u32| {
            let to = if rng.random_bool(0.95) {
                from / group * group + rng.random_range(0..group)
            } else {
                rng.random_range(0..1000)
            };
            format!("{from} {to}\n")
        };
        Scratch::with((0..1000 * links_per_node).map(|place| link(place % 1000)).collect::<String>())
    };
    let (planted, random) = (graph(10, 25), graph(2, 1000));
    assert!(core_flow(&planted, "--bootstrap 40") > 0.97);
    assert!(random.summary("")["top_modules"].as_u64() > Some(50));
    assert!(core_flow(&random, "--bootstrap 40") < 0.25);
}

#[test]
fn without_counts_sparse_groups_rank_above_noise_and_small_modules_still_count() {
    let unweighted = |degrees| Scratch::with(link_list(&planted(1000, degrees, 1)));
    assert!(core_flow(&unweighted(&[(50, 4.5), (1000, 0.5)]), "--bootstrap 40") > 0.4);
    assert!(core_flow(&unweighted(&[(1000, 4.0)]), "--bootstrap 40") < 0.2);
    let triangle =
        |first: u32| [[first, first + 1], [first + 1, first + 2], [first + 2, first], [first, (first + 4) % 18]];
    let ring: Vec<_> = (0..18).step_by(3).flat_map(triangle).collect();
    assert!(core_flow(&Scratch::with(link_list(&ring)), "-2 --bootstrap 100") > 0.8);
}

#[test]
fn weights_that_are_not_counts_vary_by_the_same_fraction_in_any_unit() {
    let scaled = Scratch::with(DOUBTFUL.replace('\n', "e-3\n"));
    assert!(scaled.ok("net out -2 --bootstrap 100").stdout.contains("each was varied by about 32%"));
    let integers = Scratch::with(DOUBTFUL);
    assert_eq!(integers.summary("-2 --bootstrap 100")["bootstrap"]["relative_noise"], false);
    integers.ok("net out -2 --bootstrap 100 --resample weights");
    assert_eq!(scaled.column("out/net_support.csv", "support"), integers.column("out/net_support.csv", "support"));
}

#[test]
fn rows_that_repeat_are_counted_events() {
    let has_relative_noise =
        |rows: &str| Scratch::with(rows).summary("--bootstrap 2")["bootstrap"]["relative_noise"].take();
    assert_eq!(has_relative_noise("1 2\n2 1\n2 3\n3 2\n"), true);
    assert_eq!(has_relative_noise("1 2\n1 2\n2 3\n1 2\n"), false);
}

#[test]
fn states_are_found_again_in_layers_paths_and_lumps() {
    let heavy = |rows: String| rows.lines().map(|row| format!("{row} 500\n")).collect::<String>();
    let rare = "9 8 9 8 1\n7 8 7 1\n";
    // Each path closes its cycle of states at order 3 too. An open chain would have several maps of the same length.
    let paths = format!("*Paths\n{rare}{}", heavy("1 2 3 1 2 3\n3 2 1 3 2 1\n4 5 3 4 5 3\n3 5 4 3 5 4\n".into()));
    let layers = format!("*Intra\n0 8 9 1\n{}", heavy("1 1 2\n1 2 3\n1 3 1\n2 3 4\n2 4 5\n2 5 3\n".into()));
    for (network, flags) in [(&paths, ""), (&paths, "--lump-states"), (&paths, "--markov-order 3"), (&layers, "")] {
        let scratch = Scratch::with(network);
        scratch.ok(&format!("net out --bootstrap 60 {flags}"));
        let column = |heading| scratch.column("out/net_support.csv", heading);
        assert!(!column("state_id").is_empty());
        let rows = column("node_id").into_iter().zip(column("in_core")).zip(column("flow"));
        for ((node, in_core), _) in rows.filter(|(_, flow)| flow != "0") {
            assert_eq!(in_core == "1", node.as_str() < "7", "{flags}: {}", scratch.read("out/net_support.csv"));
        }
    }
}

#[test]
fn threads_and_shares_change_no_row() {
    let unweighted = link_list(&planted(300, &[(30, 3.0), (300, 1.0)], 1));
    let mut same_maps = 0;
    for network in [unweighted, nested(500, 4, 0.2, 1), layered(100, 3, 1), example("journeys.net")] {
        let scratch = Scratch::with(network);
        scratch.ok("net whole -o tree,html -N 3 --bootstrap 12 --num-threads 1");
        scratch.ok("net threads -o tree,html -N 3 --bootstrap 12 --num-threads 5");
        for share in 0..3 {
            scratch.ok(&format!("net -0 -o tree,html --bootstrap 4 --trial-offset {share} --trial-results {share}"));
        }
        assert!(scratch.ok("merge 2 0 1 0 merged").stdout.contains("Merged 12 replicates"));
        // One run combines its trials, while merging takes the best share. The cores must agree wherever the maps do.
        let has_same_map = scratch.lines("merged/net.tree") == scratch.lines("whole/net.tree");
        same_maps += usize::from(has_same_map);
        for folder in ["threads", "merged"] {
            assert_eq!(scratch.listing(folder), scratch.listing("whole"));
            for file in scratch.listing("whole").into_iter().filter(|_| folder == "threads" || has_same_map) {
                assert!(
                    scratch.lines(&format!("{folder}/{file}")) == scratch.lines(&format!("whole/{file}")),
                    "{folder}/{file}"
                );
            }
        }
        scratch.ok("net -0 -o tree,html --trial-offset 1 --trial-results 1");
        scratch.fails("merge 0 1 2 mixed", 2, "other options");
    }
    assert!(same_maps > 0);
}

#[test]
fn a_given_map_can_be_assessed() {
    let scratch = Scratch::with(DOUBTFUL).and("halves", "1 1\n2 1\n4 1\n7 1\n3 2\n5 2\n6 2\n");
    scratch.ok("net out -c halves --no-infomap --bootstrap 60");
    let column = |heading| scratch.column("out/net_support.csv", heading);
    let mut outside: Vec<String> =
        column("node_id").into_iter().zip(column("in_core")).filter(|row| row.1 == "0").map(|row| row.0).collect();
    outside.sort();
    assert_eq!(outside, ["3", "4", "7"]);
}

#[test]
fn what_cannot_be_resampled_is_refused() {
    let scratch = Scratch::with("1 2 0.5\n2 3 1\n");
    scratch.fails("net out --bootstrap 5 --resample paths", 1, "needs paths");
    scratch.fails("net out --bootstrap 5 --no-infomap", 1, "-c");
    scratch.fails("net out -o stree", 1, "--bootstrap");
    scratch.fails("net out --bootstrap 5 --confidence 95", 1, "--confidence");
    // In some of these replicates, no link reaches the threshold.
    assert_eq!(core_flow(&scratch, "--bootstrap 50 --weight-threshold 1"), 0.0);
}

#[cfg(unix)]
#[test]
fn a_signal_keeps_the_finished_replicates() {
    let scratch = Scratch::with(DOUBTFUL);
    // Each try waits longer for a replicate to finish.
    let has_kept = |seconds| {
        let command = format!("timeout --preserve-status {seconds} '{}'", crate::scratch::BINARY);
        let run = scratch.shell(&format!("{command} net out --bootstrap 4000000000"));
        assert_eq!(run.code, Some(130), "{}", run.stderr);
        scratch.path("out/net.stree").exists()
            && run.stderr.contains("of 4000000000 replicates; the finished ones are kept")
            && scratch.read("out/net.stree").contains("of 4000000000 replicates)\n")
    };
    assert!([0.3, 3.0, 20.0].into_iter().any(has_kept));
}
