//! `-o roles`.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::generate::nested;
use crate::scratch::{Scratch, assert_all_close, example};

fn numbers(scratch: &Scratch, heading: &str) -> Vec<f64> {
    scratch.column("out/net_roles.csv", heading).iter().map(|cell| cell.parse().unwrap()).collect()
}

#[test]
fn the_roles_follow_their_formulas_on_any_level() {
    for (flags, level) in [("", "module"), ("-d", "module"), ("--clu-level 2", "module_2")] {
        let scratch = Scratch::with(nested(600, 4, 0.1, 1) + "1 1 5\n");
        let links = scratch.links(flags);
        assert_eq!(scratch.ok(&format!("net out -o roles,nodes,json,tree {flags}")).stderr, "");
        let modules = scratch.column("out/net_nodes.csv", level);
        assert_eq!(scratch.column("out/net_roles.csv", "module"), modules);
        let ids = Vec::from_iter(numbers(&scratch, "node_id").into_iter().map(|id| id as u64));
        let module_of = BTreeMap::from_iter(ids.iter().zip(&modules));
        let mut ties: BTreeMap<u64, BTreeMap<&String, f64>> = BTreeMap::new();
        for &(a, b, weight) in links.iter().filter(|link| link.0 != link.1) {
            for (node, other) in [(a, b), (b, a)] {
                *ties.entry(node).or_default().entry(module_of[&other]).or_default() += weight;
            }
        }
        let participation = |id: &u64| {
            let total: f64 = ties[id].values().sum();
            1.0 - ties[id].values().map(|weight| (weight / total).powi(2)).sum::<f64>()
        };
        let inward = |id: &u64| ties[id].get(module_of[id]).copied().unwrap_or(0.0);
        let score = |id: &u64| {
            let all = Vec::from_iter(ids.iter().filter(|other| module_of[other] == module_of[id]).map(inward));
            let mean = all.iter().sum::<f64>() / all.len() as f64;
            let variance = all.iter().map(|weight| (weight - mean).powi(2)).sum::<f64>() / all.len() as f64;
            if variance > 0.0 { (inward(id) - mean) / variance.sqrt() } else { 0.0 }
        };
        assert_all_close(&numbers(&scratch, "participation"), &Vec::from_iter(ids.iter().map(participation)));
        assert_all_close(&numbers(&scratch, "within_module_z"), &Vec::from_iter(ids.iter().map(score)));
        let json: Value = serde_json::from_str(&scratch.read("out/net.json")).unwrap();
        let centralities = json["nodes"].as_array().unwrap().iter().map(|node| node["mec"].as_f64().unwrap());
        assert_eq!(numbers(&scratch, "centrality"), Vec::from_iter(centralities));
    }
}

#[test]
fn a_node_whose_states_are_in_two_modules_is_a_bridge() {
    for network in ["fig3a.net", "fig3c.net"] {
        let scratch = Scratch::with(example(network));
        scratch.ok("net out -d -o roles");
        let names = scratch.column("out/net_roles.csv", "name");
        let of = |wanted: &str| {
            let rows = names.iter().zip(numbers(&scratch, "participation"));
            Vec::from_iter(rows.filter(|row| row.0 == wanted).map(|row| row.1))
        };
        assert_eq!(of("i"), [0.5, 0.5], "{network}");
        assert!(of("j")[0] < 0.2, "{network}");
    }
}
