//! Trials spread over machines.

use crate::generate::{layered, nested};
use crate::scratch::Scratch;

fn run_shares(scratch: &Scratch, flags: &str) {
    for (name, offset, count) in [("a", 0, 2), ("b", 2, 3), ("c", 5, 1)] {
        scratch
            .ok(&format!("net -0 {flags} --trial-offset {offset} -N {count} --threads {count} --trial-results {name}"));
    }
}

#[test]
fn merging_gives_the_files_of_the_best_share() {
    for (network, flags) in [
        (nested(1000, 2, 0.5, 1), "-o tree,clu,csv"),
        (nested(1000, 2, 0.5, 2), "-d -s 9 -2"),
        (layered(200, 3, 3), "--ftree"),
    ] {
        let scratch = Scratch::with(network);
        let alone = ["--trial-offset 0 -N 2", "--trial-offset 2 -N 3", "--trial-offset 5"]
            .map(|trials| format!("{flags} {trials}"));
        let best = alone.iter().min_by(|a, b| scratch.bits(a).total_cmp(&scratch.bits(b))).unwrap();
        scratch.ok(&format!("net whole {best}"));
        run_shares(&scratch, flags);
        assert!(scratch.ok("merge c a b a merged -N 6").stdout.contains("Merged 6 trials"));
        assert_eq!(scratch.listing("merged"), scratch.listing("whole"));
        for file in scratch.listing("whole") {
            assert_eq!(scratch.lines(&format!("merged/{file}")), scratch.lines(&format!("whole/{file}")), "{file}");
        }
    }
}

#[test]
fn merged_json_counts_all_trials() {
    let scratch = Scratch::with(nested(100, 2, 0.5, 1));
    run_shares(&scratch, "-o json");
    scratch.ok("merge a b c merged --out-name all");
    assert!(scratch.read("merged/all.json").contains("\"trials\":6,\"numTrials\":6"));
}

#[test]
fn shares_that_do_not_belong_together_are_named() {
    let scratch = Scratch::with(nested(100, 2, 0.5, 1)).and("other", nested(100, 2, 0.5, 2));
    run_shares(&scratch, "");
    let cut = scratch.read("b")[..500].to_owned();
    let older = scratch.read("b").replacen(env!("CARGO_PKG_VERSION"), "1.0.0", 1);
    let scratch = scratch.and("cut", cut).and("older", older);
    for (arguments, share) in [("other", "foreign"), ("net -d", "directed"), ("net -s 1", "reseeded")] {
        scratch.ok(&format!("{arguments} -0 --trial-offset 2 -N 3 --trial-results {share}"));
    }
    for (shares, message) in [
        ("a foreign c", "foreign: the share was run with another network"),
        ("a directed c", "directed: the share was run with other options"),
        ("a reseeded c", "reseeded: the share was run with other options"),
        ("a older c", "older: the share was run with another version"),
        ("a cut c", "cut: the share is cut off"),
        ("a absent c", "cannot read absent"),
        ("a net", "net: not a share"),
        ("a c", "a share is missing: run --trial-offset 2 -N 3"),
        ("b c", "a share is missing: run --trial-offset 0 -N 2"),
        ("-N 6 a b", "a share is missing: run --trial-offset 5 -N 1"),
    ] {
        scratch.fails(&format!("merge {shares} merged"), 2, message);
    }
    assert!(!scratch.path("merged").exists());
}

#[test]
fn every_switch_of_the_map_and_every_named_file_sets_shares_apart() {
    let scratch =
        Scratch::with(crate::scratch::TRIANGLES).and("a.clu", "1 1\n").and("b.clu", "1 1\n").and("c.clu", "2 1\n");
    let options_of = |flags: &str| {
        scratch.ok(&format!("net -0 --trial-results share {flags}"));
        serde_json::from_str::<serde_json::Value>(&scratch.read("share")).unwrap()["options"].to_string()
    };
    let parameters: serde_json::Value = serde_json::from_str(&scratch.ok("--print-json-parameters").stdout).unwrap();
    let groups = ["Input", "Flow", "Objective", "How sure the map is"];
    let of_map = parameters["parameters"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|one| groups.iter().any(|group| one["group"] == *group));
    let switches = of_map.filter(|one| one["required"] == false).map(|one| one["long"].as_str().unwrap());
    // A consensus needs a scan, which has no shares, and only a starting map can be frozen.
    let switches =
        switches.filter(|&it| it != "--consensus").map(|it| if it == "--freeze" { "--freeze -c a.clu" } else { it });
    let all =
        Vec::from_iter(switches.chain(["", "--clu", "--clu --clu-level 2", "-c a.clu", "-c c.clu"]).map(options_of));
    assert!(all.len() > 20 && std::collections::BTreeSet::from_iter(&all).len() == all.len());
    assert_eq!(options_of("-c a.clu"), options_of("-c b.clu"));
    assert_eq!(options_of(""), options_of("--markov-time 1 -N 2 --trial-offset 5 --out-name other --print-all-trials"));
}

#[test]
fn the_flags_for_missing_shares_give_all_replicates() {
    let scratch = Scratch::with(crate::scratch::TRIANGLES);
    let share = |name: &str, flags: &str| scratch.ok(&format!("net -0 --bootstrap 10 --trial-results {name} {flags}"));
    share("first", "-N 1");
    share("last", "-N 1 --trial-offset 3");
    scratch.fails("merge first last out", 2, "run --trial-offset 1 -N 2 --bootstrap 20");
    share("advised", "--trial-offset 1 -N 2 --bootstrap 20");
    let run = scratch.ok("merge first advised last last out");
    assert!(run.stdout.contains("Merged 40 replicates") && run.stderr.is_empty(), "{}{}", run.stdout, run.stderr);
    share("uneven", "--trial-offset 1 -N 2");
    assert!(scratch.ok("merge first uneven last out").stderr.contains("uneven repeats replicates of another share"));
}

#[cfg(unix)]
#[test]
fn the_slurm_example_refuses_stale_shares() {
    use crate::scratch::{BINARY, TRIANGLES, project_file};

    let scratch = Scratch::with(TRIANGLES).and("meta", "1 1\n").and("sbatch", "#!/bin/sh\necho 7\n");
    let script = project_file("examples/slurm/submit.sh");
    let submit = |first: &str, flags: &str| {
        let settings = format!("chmod +x sbatch; export PATH=\"$PWD:$PATH\" INFOMAP='{BINARY}'");
        scratch.shell(&format!("{settings}; {first}; '{}' 2 1 out net --meta-data=meta {flags}", script.display())).code
    };
    for (change, flags) in
        [("echo 6 7 >>net", ""), ("echo 2 1 >>meta", ""), ("true", "-d"), ("rm out/shares/command", "")]
    {
        assert_eq!(submit("rm -rf out", ""), Some(0));
        assert_eq!(submit("touch net out/shares/0.json", ""), Some(0));
        assert_eq!(submit(change, flags), Some(1), "{change} {flags}");
    }
}
