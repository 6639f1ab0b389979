//! What the search finds, that it is repeatable, and that the options that limit it have an effect.

use std::collections::BTreeMap;

use crate::generate::{layered, nested, overlapping};
use crate::scratch::{Row, Scratch, TRIANGLES, assert_close};

#[test]
fn planted_levels_are_found() {
    let planted: String = (0..1000).map(|node| format!("{}:{}:1 0 \"\" {node}\n", node / 100, node / 10)).collect();
    let scratch = Scratch::with(nested(1000, 8, 0.15, 1)).and("planted", planted);
    let summary = scratch.summary("");
    assert_eq!((summary["levels"].as_u64(), summary["top_modules"].as_u64()), (Some(3), Some(10)));
    assert!(summary["codelength"].as_f64().unwrap() <= scratch.bits("-c planted --no-infomap") + 1e-9);
    assert_eq!(scratch.summary("-2")["levels"], 2);
}

#[test]
fn overlapping_groups_are_matched_though_no_small_merge_pays() {
    for (memberships, steps, seed) in [(3, 12_000, 1), (4, 20_000, 2), (4, 40_000, 3), (6, 30_000, 4), (6, 80_000, 5)] {
        let (network, groups) = overlapping(memberships, steps, seed);
        let scratch = Scratch::with(network).and("groups", groups);
        let planted = scratch.bits("-d -c groups --no-infomap");
        // A single two-level trial can stall just short of the groups on the sparsest network.
        for (flags, slack) in [("-d", 1e-9), ("-d -2", 0.03)] {
            let found = scratch.bits(flags);
            assert!(
                found <= planted + slack,
                "{found} against {planted} bits with {flags}, {memberships} memberships, {steps} steps"
            );
        }
    }
}

#[test]
fn rows_do_not_depend_on_the_thread_count() {
    // The first network is large enough for its node moves to run in parallel batches, and for its subclusters to look
    // up their edges. The last two have batches with teleportation and with shared codewords.
    for (network, flags) in [
        (nested(200_000, 12, 0.3, 1), ""),
        (nested(2000, 3, 0.3, 2), "-d -N 40"),
        (layered(500, 4, 3), "-N 3"),
        (nested(20_000, 6, 0.4, 4), "-d -e"),
        (layered(4000, 4, 5), ""),
    ] {
        let scratch = Scratch::with(network);
        let run =
            |threads: u32| (scratch.bits(&format!("{flags} --num-threads {threads}")), scratch.lines("out/net.tree"));
        assert!(run(1) == run(3), "{flags}");
    }
}

#[test]
fn the_seed_decides_the_map() {
    let scratch = Scratch::with(nested(1000, 2, 0.5, 1));
    assert_eq!(scratch.tree(""), scratch.tree("--seed 123"));
    assert_ne!(scratch.tree(""), scratch.tree("-s 2"));
}

#[test]
fn each_limit_gives_up_some_compression() {
    let scratch = Scratch::with(nested(3000, 2, 0.4, 1));
    // The first trial crosses further starts on a network this small, which makes up for a limit.
    let bits = |limits: &str| scratch.bits(&format!("-2 --trial-offset 1 {limits}"));
    let full = bits("");
    for limit in ["-T 1", "--tune-iteration-relative-threshold 0.5"] {
        assert!(bits(limit) > full, "{limit}");
    }
    let untuned = bits("-T 1");
    for limit in ["-M 1 -L 2", "-L 1", "--core-loop-codelength-threshold 9 -L 2"] {
        assert!(bits(&format!("-T 1 {limit}")) > untuned, "{limit}");
    }
    assert_eq!(bits("-T 1 -M 1"), bits("-T 1 --core-loop-codelength-threshold 9"));
    assert_ne!(bits("-T 1 -M 1"), untuned);
}

#[test]
fn each_f_skips_more_of_the_search() {
    let scratch = Scratch::with(nested(3000, 2, 0.2, 1));
    let [full, unrepaired, kept, supermodules] = ["", "-F", "-FF", "-FFF"].map(|flags| scratch.bits(flags));
    assert!(full < unrepaired && unrepaired < kept && kept < supermodules, "{full} {unrepaired} {kept} {supermodules}");
}

#[test]
fn trials_are_reported_separately_and_combine_into_a_shorter_map() {
    for flags in ["", "-2"] {
        let scratch = Scratch::with(nested(6000, 2, 0.5, 1));
        let summary = scratch.summary(&format!("-N 6 --print-all-trials {flags}"));
        let lengths: Vec<f64> =
            summary["trial_codelengths"].as_array().unwrap().iter().map(|bits| bits.as_f64().unwrap()).collect();
        let shortest = lengths[summary["best_trial"].as_u64().unwrap() as usize - 1];
        assert!(lengths.len() == 6 && lengths.iter().all(|&bits| shortest <= bits));
        assert!(summary["codelength"].as_f64().unwrap() < 0.9999 * shortest, "{summary}");
        assert_eq!(lengths[0], scratch.bits(flags));
        for (bits, trial) in lengths.into_iter().zip(1..) {
            assert!((scratch.bits(&format!("-c out/net_trial_{trial}.tree --no-infomap")) - bits).abs() < 1e-12);
        }
    }
}

#[test]
fn a_trial_whose_map_is_written_is_as_good_as_a_run_of_its_own() {
    for (network, flags) in [(nested(2000, 2, 0.3, 1), ""), (layered(300, 3, 1), "-2")] {
        let scratch = Scratch::with(network);
        let longest_run = (1..=8).map(|seed| scratch.bits(&format!("{flags} -s {seed}"))).fold(0.0, f64::max);
        let longest_trial = |more: &str| {
            let summary = scratch.summary(&format!("{flags} -N 8 {more}"));
            summary["trial_codelengths"]
                .as_array()
                .unwrap()
                .iter()
                .map(|bits| bits.as_f64().unwrap())
                .fold(0.0, f64::max)
        };
        assert!(longest_trial("--print-all-trials") < 1.002 * longest_run, "{flags}");
        assert!(longest_trial("") > 1.005 * longest_run, "{flags}");
    }
}

#[test]
fn more_trials_never_give_a_longer_code() {
    for (network, flags) in [
        (nested(1000, 2, 0.5, 1), ""),
        (nested(1000, 2, 0.4, 2), "-d -e --entropy-corrected"),
        (layered(200, 3, 3), "-2"),
        (overlapping(3, 4000, 1).0, "-d"),
    ] {
        let scratch = Scratch::with(network);
        let lengths = [1, 2, 3, 5, 8, 13, 40].map(|trials| scratch.bits(&format!("{flags} -N {trials}")));
        assert!(lengths.is_sorted_by(|fewer, more| *more <= fewer + 1e-9), "{flags}: {lengths:?}");
    }
}

#[test]
fn a_time_limit_names_the_trials_that_repeat_its_map() {
    let scratch = Scratch::with(nested(1000, 2, 0.5, 1));
    let run = scratch.ok("net timed --time-limit 1 --num-threads 3 --print-all-trials --summary-json summary");
    let trials = serde_json::from_str::<serde_json::Value>(&scratch.read("summary")).unwrap()["trials"].clone();
    assert!(run.stdout.contains(&format!("give -N {trials} instead of --time-limit")), "{}", run.stdout);
    assert_eq!(
        scratch.rows("timed/net.tree"),
        scratch.tree(&format!("-N {trials} --num-threads 1 --print-all-trials"))
    );
    assert_eq!(scratch.tree("--time-limit 0"), scratch.tree(""));
    assert_eq!(scratch.summary("--time-limit 10000 -N 3")["trials"], 3);
    assert_eq!(Scratch::with(TRIANGLES).summary("--time-limit 10000 --converge")["trials"], 11);
    scratch.fails("net -0 --time-limit 1 --trial-results share", 1, "cannot be used with");
}

#[test]
fn converge_stops_at_a_plateau() {
    let summary = Scratch::with(TRIANGLES).summary("--converge -N 50");
    assert_eq!((summary["trials"].as_u64(), summary["auto_stopped"].as_bool()), (Some(11), Some(true)));
}

#[test]
fn the_thread_count_comes_from_the_flag_or_the_environment() {
    let scratch = Scratch::with(TRIANGLES);
    let variables = [("INFOMAP_NUM_THREADS", "3"), ("SLURM_CPUS_PER_TASK", "5"), ("OMP_NUM_THREADS", "7,2")];
    for (flags, skipped, wanted) in [
        ("--threads 9", 0, 9),
        ("--num-threads auto", 0, 3),
        ("", 1, 5),
        ("--parallel-trials --inner-parallelization", 2, 7),
    ] {
        let mut command = scratch.command(&format!("net -0 --timing-json - {flags}"));
        let timing: serde_json::Value =
            serde_json::from_slice(&command.env_clear().envs(variables[skipped..].to_vec()).output().unwrap().stdout)
                .unwrap();
        assert_eq!(timing["threads_used"], wanted);
        assert!(timing["timing"]["total_s"].as_f64().unwrap() > 0.0);
    }
}

#[test]
fn absorbed_leaves_end_beside_their_neighbours_at_no_cost() {
    // The network is large enough for the search to use its shortcuts.
    let leaves = (0..400).flat_map(|hub| (0..8).map(move |leaf| format!("{hub} {}\n", 1000 + 8 * hub + leaf)));
    let ring = (0..400).map(|hub| format!("{hub} {}\n", (hub + 1) % 400));
    let scratch = Scratch::with(leaves.chain(ring).collect::<String>());
    let module_of = |row: Row| (row.ids[0], row.path[0]);
    let modules: BTreeMap<u64, u32> = scratch.tree("-2").into_iter().map(module_of).collect();
    assert!((0..3200).all(|leaf| modules[&(1000 + leaf)] == modules[&(leaf / 8)]));
    // A starting map keeps the leaves apart.
    let scratch = scratch.and("alone", "0 1\n");
    assert!(scratch.bits("") < scratch.bits("-c alone") + 0.02);
}

#[test]
fn twins_are_absorbed_only_where_they_are_better_together() {
    // A ring of cliques, in each of which all but one node are twins.
    let mut links = String::new();
    for first in (0..600).map(|clique| 6 * clique) {
        links += &format!("{first} {}\n", (first + 6) % 3600);
        for (a, b) in (0..6).flat_map(|a| (0..a).map(move |b| (a, b))) {
            links += &format!("{} {}\n", first + a, first + b);
        }
    }
    let cliques: String = (0..3600).map(|node| format!("{node} {}\n", node / 6)).collect();
    let scratch = Scratch::with(links).and("cliques", cliques);
    for flags in ["-2", "-2 --markov-time 0.5"] {
        assert_close(scratch.bits(flags), scratch.bits(&format!("{flags} -c cliques --no-infomap")));
    }
    assert_eq!(scratch.summary("-2 --markov-time 0.01")["top_modules"], 3600);
}
