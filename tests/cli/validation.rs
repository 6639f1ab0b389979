//! `--validate`, and the same test when a run does it unasked.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::Value;

use crate::generate::{link_list, planted, random_walks, round_trips};
use crate::scratch::{Scratch, TRIANGLES, example};

const GROUPS: &[(u32, f64)] = &[(30, 5.0), (600, 1.0)];
const NOISE: &[(u32, f64)] = &[(600, 4.0)];

fn validation(network: &str, flags: &str) -> Value {
    Scratch::with(network).summary(&format!("--validate {flags}"))["validation"].take()
}

/// The same links as each kind of input, with its flags.
fn kinds_of_input(links: &[[u32; 2]]) -> Vec<(String, &'static str)> {
    let rows = |row: fn(usize, [u32; 2]) -> String| {
        links.iter().enumerate().map(|(index, &link)| row(index, link)).collect::<String>()
    };
    vec![
        (link_list(links), ""),
        (rows(|index, [a, b]| format!("{a} {b} {}\n", 1.5f64.powi(index as i32 * 7 % 11))), ""),
        // The two directions of a link, or its copies in several layers, must not vouch for each other.
        (rows(|_, [a, b]| format!("{a} {b}\n{b} {a}\n")), "-d"),
        ("*Intra\n".to_owned() + &rows(|index, [a, b]| format!("{} {a} {b} 1\n4 {a} {b} 1\n", index % 3)), ""),
        (
            "*Bipartite 1000\n".to_owned()
                + &rows(
                    |index, [a, b]| {
                        if index % 2 == 0 { format!("{a} {}\n", 1000 + b) } else { format!("{b} {}\n", 1000 + a) }
                    },
                ),
            "",
        ),
        (random_walks(links, 1500, 1), ""),
    ]
}

#[test]
fn groups_beat_chance_and_noise_does_not_in_every_kind_of_input() {
    for (degrees, has_groups) in [(GROUPS, true), (NOISE, false)] {
        for (network, flags) in kinds_of_input(&planted(600, degrees, 1)) {
            let found = validation(&network, flags);
            assert_eq!(found["supported_levels"].as_u64().unwrap() > 0, has_groups, "{}: {found}", &network[..30]);
            assert!(found["levels"] != 0 && found["chance_savings"].is_f64(), "{found}");
        }
    }
}

#[test]
fn chance_saves_as_much_as_the_map_of_a_random_graph() {
    // The larger graph is compared with a random one of a third of its size.
    for nodes in [2000, 60_000] {
        let found = validation(&link_list(&planted(nodes, &[(nodes, 4.0)], 1)), "");
        let [savings, by_chance] = ["savings", "chance_savings"].map(|key| found[key].as_f64().unwrap());
        assert!(savings > 0.15 && (savings - by_chance).abs() < 0.015, "{found}");
    }
}

#[test]
fn only_the_planted_levels_are_supported() {
    let two_levels = validation(&link_list(&planted(2000, &[(50, 10.0), (400, 4.0), (2000, 1.0)], 1)), "");
    assert!(two_levels["supported_levels"] == 2, "{two_levels}");
    let one_level = validation(&link_list(&planted(2000, &[(100, 4.0), (2000, 0.4)], 1)), "");
    assert!(one_level["supported_levels"] == 1 && one_level["levels"] == 2, "{one_level}");
}

#[test]
fn a_network_too_small_to_spare_links_is_judged_by_its_savings() {
    let clique = |first: u32| (0..5).flat_map(move |a| (0..a).map(move |b| [first + a, first + b]));
    let links: Vec<_> = clique(0).chain(clique(5)).chain([[0, 5]]).collect();
    assert_eq!(validation(&link_list(&links), "")["supported_levels"], 1);
    assert!(validation(TRIANGLES, "")["verdict"].as_str().unwrap().contains("too few links"));
}

#[test]
fn what_cannot_be_tested_says_why() {
    for (network, flags, reason) in
        [(&*example("fig3c.net"), "-d", "network of states"), (TRIANGLES, "--no-infomap", "given map")]
    {
        let found = validation(network, flags);
        assert!(found["supported_levels"].is_null() && found["verdict"].as_str().unwrap().contains(reason), "{found}");
    }
    assert_eq!(validation(TRIANGLES, "--markov-time 99")["supported_levels"], 0);
    Scratch::with(TRIANGLES).fails("scan net out --vary seed=1,2 --validate", 1, "run --validate at that value");
}

#[test]
fn testing_changes_no_row_and_threads_change_no_verdict() {
    let scratch = Scratch::with(link_list(&planted(600, GROUPS, 1)));
    scratch.ok("net plain --silent");
    let verdict = |threads| scratch.summary(&format!("--validate --num-threads {threads}"))["validation"].take();
    assert_eq!(verdict(1), verdict(5));
    assert_eq!(scratch.lines("out/net.tree"), scratch.lines("plain/net.tree"));
    let printed = scratch.ok("net out --validate -o html").stdout;
    let in_words = verdict(1)["verdict"].as_str().unwrap().to_owned();
    assert!(printed.contains(&format!("Validation  {in_words}")) && scratch.read("out/net.html").contains(&in_words));
}

#[test]
fn a_starting_map_does_not_reach_the_search_without_the_held_out_links() {
    let scratch = Scratch::with(link_list(&planted(2000, &[(2000, 4.0)], 1)));
    scratch.ok("net first --silent");
    assert_eq!(scratch.summary("--validate -c first/net.tree")["validation"]["supported_levels"], 0);
}

#[test]
fn a_default_run_warns_of_noise_or_names_the_flag() {
    let printed = |nodes, degrees| Scratch::with(link_list(&planted(nodes, degrees, 1))).ok("net -0").stdout;
    assert!(printed(600, NOISE).contains("Advice      the map is no better than chance"));
    assert!(!printed(600, GROUPS).contains("chance"));
    let large = printed(30_000, &[(30, 5.0)]);
    assert!(large.contains("would take a while; give --validate") && !large.contains("Advice"), "{large}");
}

#[test]
fn modules_that_only_hold_return_trips_are_supported_by_held_out_paths() {
    let found = validation(&round_trips(200, 5000, 1), "-i paths");
    assert!(found["supported_levels"].as_u64() > Some(0), "{found}");
}

#[test]
fn separate_groups_of_paths_beat_chance_at_any_order() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    let mut path = |number: u32| {
        String::from_iter((0..10).map(|_| format!("{} ", number % 3 * 6 + rng.random_range(0..6)))) + "1\n"
    };
    let paths = "*Paths\n".to_owned() + &String::from_iter((0..3000).map(&mut path));
    for flags in ["", "--markov-order 2"] {
        assert_eq!(validation(&paths, flags)["supported_levels"], 1, "{flags}");
    }
    assert!(!Scratch::with(paths).ok("net -0").stdout.contains("chance"));
}

#[test]
fn the_memory_of_the_paper_can_be_tested() {
    assert!(validation(TRIANGLES, "--with-memory")["supported_levels"].is_u64());
}

#[test]
fn repeated_rows_do_not_keep_a_small_network_from_being_tested() {
    let printed = Scratch::with(link_list(&planted(600, NOISE, 1)).repeat(30)).ok("net -0").stdout;
    assert!(
        printed.contains("Advice      the map is no better than chance") && !printed.contains("Not tested"),
        "{printed}"
    );
}

#[test]
fn vectors_are_compared_with_vectors_without_groups() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (dimensions, gap) in [(2, 0.0), (5, 0.0), (40, 0.0), (2, 1.5), (5, 1.0), (40, 0.4)] {
        let mut item = |index: u32| {
            String::from_iter(
                (0..dimensions)
                    .map(|axis| format!("{:.4} ", rng.random::<f64>() + gap * f64::from(axis % 3 == index % 3))),
            ) + "\n"
        };
        let vectors = String::from_iter((0..300).map(&mut item));
        assert_eq!(validation(&vectors, "-i vectors")["supported_levels"], u8::from(gap > 0.0), "{dimensions} {gap}");
        assert_eq!(
            Scratch::with(vectors).ok("net -0 -i vectors").stdout.contains("Advice"),
            gap == 0.0,
            "{dimensions} {gap}"
        );
    }
}

#[test]
fn similarities_get_no_verdict() {
    let correlations = example("tutorial/correlations.csv");
    for flags in ["--knn 8", "--weight-threshold 0.5"] {
        let found = validation(&correlations, flags);
        assert!(
            found["supported_levels"].is_null() && found["verdict"].as_str().unwrap().contains("similarities"),
            "{found}"
        );
        assert!(
            Scratch::with(&correlations)
                .ok(&format!("net -0 {flags}"))
                .stdout
                .contains("Not tested  the map cannot be tested")
        );
    }
}

#[test]
fn a_verdict_quotes_no_savings_that_speak_against_it() {
    let mut unclear = 0;
    for seed in 0..12 {
        let found = validation(&link_list(&planted(100, &[(10, 1.6), (100, 1.2)], seed)), "");
        let [savings, by_chance] = ["savings", "chance_savings"].map(|key| found[key].as_f64().unwrap());
        let verdict = found["verdict"].as_str().unwrap();
        if found["supported_levels"] == 0 && savings > by_chance + 0.01 {
            assert!(verdict.contains("tell the map from chance") && !verdict.contains('%'), "{verdict}");
            unclear += 1;
        }
    }
    assert!(unclear > 0);
}
