//! `--min-module-size`, `--max-module-size` and `--preferred-number-of-levels`.

use std::collections::{BTreeMap, BTreeSet};

use crate::generate::{layered, link_list, nested, planted, round_trips};
use crate::scratch::{Row, Scratch, TRIANGLES, assert_close, model};

/// The physical nodes of each bottom module.
fn bottom_modules(rows: &[Row]) -> Vec<BTreeSet<u64>> {
    let mut modules: BTreeMap<&[u32], BTreeSet<u64>> = BTreeMap::new();
    for row in rows {
        modules.entry(&row.path[..row.path.len() - 1]).or_default().insert(row.ids[0]);
    }
    modules.into_values().collect()
}

fn smallest(rows: &[Row]) -> usize {
    bottom_modules(rows).iter().map(BTreeSet::len).min().unwrap()
}

#[test]
fn no_module_is_too_small_and_the_cost_is_stated() {
    let sparse = nested(600, 2, 0.3, 1);
    for (network, flags, size) in [
        (&sparse, "", 15),
        (&sparse, "-2", 15),
        (&sparse, "-d -e", 25),
        (&sparse, "--regularized --regularization-strength 0.02", 15),
        (&sparse, "--entropy-corrected -N 3", 15),
        (&sparse, "--preferred-number-of-modules 4", 15),
        (&layered(100, 3, 1), "", 15),
        (&layered(100, 3, 1), "--multilayer-relax-rate 0", 15),
        (&round_trips(200, 2000, 1), "-i paths", 8),
    ] {
        let scratch = Scratch::with(network);
        let free = scratch.bits(flags);
        assert!(smallest(&scratch.rows("out/net.tree")) < size, "{flags}");
        let summary = scratch.summary(&format!("{flags} --min-module-size {size}"));
        assert!(smallest(&scratch.rows("out/net.tree")) >= size, "{flags}");
        assert_close(summary["limits"]["cost"].as_f64().unwrap(), summary["codelength"].as_f64().unwrap() - free);
    }
    let summary = Scratch::with(TRIANGLES).ok("net out --min-module-size 4").stdout;
    assert!(summary.contains("the cost of --min-module-size 4 is 0.235926 bits"), "{summary}");
}

fn largest(rows: &[Row]) -> usize {
    bottom_modules(rows).iter().map(BTreeSet::len).max().unwrap()
}

#[test]
fn no_bottom_module_is_too_large_on_any_number_of_threads() {
    let groups = link_list(&planted(600, &[(40, 9.0), (600, 1.0)], 1)) + "1001 1002\n2000 2000 0\n";
    for (network, flags) in [
        (&groups, ""),
        (&groups, "-2"),
        (&groups, "-d -e -N 3"),
        (&groups, "--regularized"),
        (&groups, "--entropy-corrected"),
        (&nested(600, 4, 0.1, 1), "--preferred-number-of-levels 3"),
        (&layered(100, 3, 1), ""),
        (&layered(100, 3, 1), "-2"),
        (
            &(round_trips(200, 2000, 1) + &String::from_iter((900..940).map(|id| format!("n{id},n1,n2\n")))),
            "-i paths --markov-order 2",
        ),
    ] {
        let scratch = Scratch::with(network);
        let free = scratch.bits(flags);
        assert!(largest(&scratch.rows("out/net.tree")) > 7, "{flags}");
        for least in [1, 4, 6] {
            let limited = format!("{flags} --max-module-size 7 --min-module-size {least}");
            let summary = scratch.summary(&format!("{limited} --num-threads 1"));
            let rows = scratch.rows("out/net.tree");
            assert!(largest(&rows) <= 7, "{limited}");
            let bound = BTreeSet::from_iter(rows.iter().filter(|row| row.flow > 0.0).map(|row| row.ids[0]));
            let is_exempt = |module: &BTreeSet<u64>| module.is_disjoint(&bound) || module.contains(&1001);
            assert!(bottom_modules(&rows).iter().all(|it| it.len() >= least || is_exempt(it)), "{limited}");
            assert_close(summary["limits"]["cost"].as_f64().unwrap(), summary["codelength"].as_f64().unwrap() - free);
            assert_eq!(scratch.tree(&format!("{limited} --num-threads 3")), rows);
        }
    }
}

#[test]
fn a_large_module_stays_as_the_parent_of_its_natural_parts() {
    let scratch = Scratch::with(link_list(&planted(240, &[(10, 6.0), (40, 10.0), (240, 0.5)], 1)));
    let free = scratch.modules("");
    assert_eq!((free.len(), largest(&scratch.rows("out/net.tree"))), (6, 40));
    assert_eq!(scratch.modules("--max-module-size 10"), free);
    let planted =
        String::from_iter((0..240).map(|id| format!("{}:{}:1 0 \"{id}\" {id}\n", id / 40 + 1, id / 10 % 4 + 1)));
    let scratch = scratch.and("planted.tree", planted);
    assert!(scratch.bits("--max-module-size 10") <= scratch.bits("-c planted.tree --no-infomap") + 1e-9);
    assert!(scratch.ok("net out --max-module-size 10").stdout.contains("the cost of --max-module-size 10 is"));
}

#[test]
fn sizes_that_cannot_both_hold_are_refused() {
    let scratch = Scratch::with(TRIANGLES);
    scratch.fails("net out --min-module-size 4 --max-module-size 3", 1, "the first is larger");
    scratch.fails(
        "net out --min-module-size 4 --max-module-size 5",
        1,
        "add up to the 6 nodes that are connected with 1",
    );
    scratch.fails("net out --max-module-size 3 --overlapping", 1, "cannot hold with --overlapping");
    assert_eq!(scratch.modules("-2 --min-module-size 2 --max-module-size 2"), [[1, 2], [3, 4], [5, 6]]);
}

#[test]
fn a_component_that_is_too_small_is_one_module() {
    let others = "1001 1002\n1002 1003\n1003 1001\n1003 1004 0.01\n1004 1005\n1005 1006\n1006 1004\n2000 2000\n";
    let scratch = Scratch::with(nested(200, 3, 0.3, 1) + others);
    assert!(!bottom_modules(&scratch.tree("")).contains(&BTreeSet::from_iter(1001..=1006)));
    let mut small = bottom_modules(&scratch.tree("--min-module-size 12"));
    small.retain(|module| module.len() < 12);
    assert_eq!(small, [BTreeSet::from_iter(1001..=1006), BTreeSet::from([2000])]);
}

/// Small enough to try every division into two modules.
#[test]
fn the_cheapest_map_is_found_on_small_networks() {
    for seed in 0..3 {
        let ring: String = (0..10).map(|node| format!("{node} {} 0.2\n", (node + 1) % 10)).collect();
        let links = planted(10, &[(3, 3.0)], seed).into_iter().filter(|link| link[1] < 10);
        let network = links.fold(ring, |text, [a, b]| text + &format!("{a} {b} 1\n"));
        let scratch = Scratch::with(&network);
        let links: Vec<_> = scratch.links("");
        let total: f64 = links.iter().map(|link| 2.0 * link.2).sum();
        let bits = |sides: u32| {
            let side = |node: u64| (sides >> node & 1) as usize;
            let (mut flows, mut exit) = ([[0.0; 10]; 2], 0.0);
            for &(a, b, weight) in &links {
                [a, b].into_iter().for_each(|node| flows[side(node)][node as usize] += weight / total);
                exit += if side(a) == side(b) { 0.0 } else { weight / total };
            }
            let modules = flows.iter().map(|flows| crate::scratch::codebook(&[&flows[..], &[exit]].concat()));
            2.0 * exit + modules.sum::<f64>()
        };
        let allowed = (0..512_u32).filter(|sides| matches!(sides.count_ones(), 0 | 4..=6));
        assert_close(scratch.bits("-2 --min-module-size 4"), allowed.map(bits).fold(f64::MAX, f64::min));
    }
}

#[test]
fn a_map_that_keeps_to_the_limits_is_left_as_it_is() {
    let scratch = Scratch::with(link_list(&planted(300, &[(30, 12.0), (300, 1.0)], 1)));
    assert_eq!(scratch.tree("--min-module-size 5 --preferred-number-of-levels 5"), scratch.tree(""));
}

#[test]
fn every_trial_keeps_to_the_limits_on_any_number_of_threads() {
    let scratch = Scratch::with(nested(1000, 2, 0.1, 2));
    let flags = "--min-module-size 8 --preferred-number-of-levels 3";
    let rows = scratch.tree(&format!("{flags} -N 4 --print-all-trials --threads 1"));
    for trial in 1..=4 {
        let rows = scratch.rows(&format!("out/net_trial_{trial}.tree"));
        assert!(rows.iter().all(|row| row.path.len() <= 3));
    }
    assert_eq!(scratch.tree(&format!("{flags} -N 4 --print-all-trials --threads 3")), rows);
    let [one, three] = [1, 3].map(|threads| scratch.tree(&format!("{flags} -N 8 --threads {threads}")));
    assert_eq!(one, three);
}

#[test]
fn more_trials_never_give_a_longer_code_under_limits() {
    for (network, flags) in [
        (nested(300, 2, 0.3, 1), "--min-module-size 12"),
        (nested(300, 2, 0.4, 2), "--min-module-size 9 -2"),
        (layered(100, 3, 1), "--min-module-size 15"),
        (nested(1000, 2, 0.1, 2), "--preferred-number-of-levels 3"),
    ] {
        let scratch = Scratch::with(network);
        let lengths: Vec<f64> = (1..=10).map(|trials| scratch.bits(&format!("{flags} -N {trials}"))).collect();
        assert!(lengths.is_sorted_by(|fewer, more| more <= fewer), "{flags}: {lengths:?}");
    }
}

#[test]
fn a_state_without_links_joins_another_state_of_its_node() {
    // Node 1 has a state without links beside a linked one, and node 7 has two such states and no other.
    let states = "*States\n1 1\n2 2\n3 3\n4 4\n5 5\n6 6\n7 1\n8 7\n9 7\n";
    let scratch = Scratch::with(format!("{states}*Links\n1 2\n2 3\n3 1\n4 5\n5 6\n6 4\n3 4 0.1\n"));
    for (size, wanted) in [
        (3, vec![BTreeSet::from([1, 2, 3]), BTreeSet::from([4, 5, 6]), BTreeSet::from([7])]),
        (4, vec![BTreeSet::from_iter(1..=6), BTreeSet::from([7])]),
    ] {
        let mut modules = bottom_modules(&scratch.tree(&format!("--min-module-size {size}")));
        modules.sort();
        assert_eq!(modules, wanted);
    }
}

#[test]
fn the_depth_is_capped() {
    let scratch = Scratch::with(model("nested.txt"));
    // Pruning the best tree to three levels gives 2.41802 bits.
    for (flags, levels, bits) in [
        ("0", 4, 2.39946),
        ("1", 2, 2.48514),
        ("2", 2, 2.48514),
        ("3", 3, 2.40268),
        ("9", 4, 2.39946),
        ("1 --preferred-number-of-levels-strength 0", 4, 2.39946),
    ] {
        let summary = scratch.summary(&format!("--preferred-number-of-levels {flags}"));
        assert_eq!(summary["levels"], levels, "{flags}");
        assert!(summary["codelength"].as_f64().unwrap() < bits + 1e-5, "{flags}: {summary}");
    }
}

/// Links `count` cliques of four nodes in a ring, with the given weights inside and between the cliques.
fn ring_of_cliques(first: u32, count: u32, [inside, between]: [u32; 2]) -> String {
    let clique = |number: u32| {
        let (own, next) = (first + 4 * number, first + 4 * ((number + 1) % count));
        let pairs = (0..4).flat_map(|a| (0..a).map(move |b| format!("{} {} {inside}\n", own + a, own + b)));
        pairs.collect::<String>() + &format!("{own} {} {between}\n", next + 1)
    };
    (0..count).map(clique).collect()
}

#[test]
fn a_wrapper_stays_if_grouping_the_modules_beside_it_would_add_a_level() {
    // Heavy cliques hold most of the flow. Beside them lie twelve light supermodules.
    let mut network = ring_of_cliques(0, 12, [4, 2]) + "0 1000 0.01\n";
    for group in 0..12 {
        network += &format!("{} {} 2\n", 4 * group + 2, 4 * ((group + 6) % 12) + 3);
        network += &ring_of_cliques(1000 + 100 * group, 3, [1, 1]);
        network += &format!("{} {} 0.5\n", 1002 + 100 * group, 1003 + 100 * ((group + 1) % 12));
    }
    let scratch = Scratch::with(network);
    for seed in 1..=10 {
        assert_eq!(scratch.summary(&format!("--preferred-number-of-levels 3 -s {seed}"))["levels"], 3, "seed {seed}");
    }
}
