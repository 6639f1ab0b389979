//! `--freeze`.

use std::collections::BTreeMap;

use crate::generate::{layered, link_list, nested, planted, without_every};
use crate::scratch::{Scratch, TRIANGLES, codebook};

/// Calls `visit` with every way to complete the first `modules`, of which this many are in use, to `nodes` nodes.
fn enumerate(modules: &mut Vec<usize>, used: usize, nodes: usize, visit: &mut dyn FnMut(&[usize])) {
    if modules.len() == nodes {
        return visit(modules);
    }
    for module in 0..=used {
        modules.push(module);
        enumerate(modules, used.max(module + 1), nodes, visit);
        modules.pop();
    }
}

fn two_level_bits(links: &[[u32; 2]], modules: &[usize]) -> f64 {
    let (mut words, mut exits) = (vec![vec![0.0; modules.len()]; modules.len()], vec![0.0; modules.len()]);
    for [from, to] in links.iter().flat_map(|&[a, b]| [[a as usize, b as usize], [b as usize, a as usize]]) {
        words[modules[from]][from] += 0.5 / links.len() as f64;
        exits[modules[from]] += if modules[from] == modules[to] { 0.0 } else { 0.5 / links.len() as f64 };
    }
    codebook(&exits) + words.iter().zip(&exits).map(|(own, &exit)| codebook(&[own, &[exit][..]].concat())).sum::<f64>()
}

#[test]
fn the_free_nodes_are_placed_as_well_as_enumeration_places_them() {
    for seed in 0..40 {
        let mut links = planted(10, &[(5, 2.0), (10, 0.8)], seed);
        links.extend((0..9).map(|node| [node, node + 1]));
        // The frozen nodes are the first in this order, so that they lie all over the network.
        let order = |node: u32| (node * 3 + seed as u32) % 10;
        let links = Vec::from_iter(links.into_iter().map(|link| link.map(order)));
        let mut frozen =
            [vec![0, 1], vec![0, 0, 1], vec![0, 1, 2, 0], vec![0, 0], vec![0, 1, 1, 2, 0]][seed as usize % 5].clone();
        let seeds = String::from_iter(frozen.iter().enumerate().map(|(node, module)| format!("{node} {module}\n")));
        let (used, mut best) = (frozen.iter().max().unwrap() + 1, f64::INFINITY);
        enumerate(&mut frozen, used, 10, &mut |modules| best = best.min(two_level_bits(&links, modules)));

        let scratch = Scratch::with(link_list(&links)).and("seeds", seeds);
        let found = scratch.bits("-2 -c seeds --freeze");
        assert!((found - best).abs() < 1e-9, "seed {seed}: {found} against {best}");
        let paths = scratch.paths("out/net.tree");
        for (a, b) in (0..frozen.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            assert_eq!(paths[&a.to_string()] == paths[&b.to_string()], frozen[a] == frozen[b], "seed {seed}");
        }
    }
}

#[test]
fn a_frozen_hierarchy_keeps_every_path() {
    // The weak links keep the earlier network connected, so that none of its modules is exempt from a limit.
    let weak = (1..1998).map(|node| format!("{node} {} 0.01\n{node} {} 0.01\n", node + 1, node + 2));
    let whole = nested(2000, 3, 0.2, 1) + &String::from_iter(weak);
    for (old_flags, flags) in [
        ("", ""),
        ("", "-d -e -N 3"),
        ("", "--markov-time 20"),
        ("", "--entropy-corrected"),
        ("-2", "--preferred-number-of-modules 3"),
        ("--min-module-size 5 --max-module-size 9", "--max-module-size 9"),
        ("-2 --max-module-size 9", "-2 --max-module-size 9"),
        ("--min-module-size 5", "--min-module-size 5"),
    ] {
        let scratch = Scratch::with(without_every(7, &whole));
        scratch.ok(&format!("net old {old_flags}"));
        let scratch = scratch.and("net", &whole);
        let rows = scratch.tree(&format!("--update old/net.tree --freeze {flags} --num-threads 1"));
        let now = scratch.paths("out/net.tree");
        assert!(scratch.paths("old/net.tree").iter().all(|(name, path)| now[name] == *path), "{flags}");
        assert_eq!(scratch.tree(&format!("--update old/net.tree --freeze {flags} --num-threads 3")), rows);
        let mut sizes: BTreeMap<&Vec<u32>, usize> = BTreeMap::new();
        now.values().for_each(|path| *sizes.entry(path).or_default() += 1);
        assert!(!flags.contains("max") || sizes.values().all(|&size| size <= 9), "{flags}");
        assert!(!flags.contains("min") || sizes.values().all(|&size| size >= 5), "{flags}");
    }
}

#[test]
fn labels_bind_and_separate_on_every_level_and_in_every_layer() {
    for (network, file) in [(nested(2000, 3, 0.1, 1), "out/net.tree"), (layered(100, 3, 1), "out/net_states.tree")] {
        let scratch = Scratch::with(network).and("seeds.csv", "node,group\n1,x\n90,x\n2,y\n3,z\n");
        for flags in ["", "-2", "--min-module-size 6"] {
            assert_eq!(scratch.ok(&format!("net out -c seeds.csv --freeze {flags}")).stderr, "");
            let rows = scratch.rows(file);
            let paths = |name: &str| Vec::from_iter(rows.iter().filter(|row| row.name == name).map(|row| &row.path));
            assert!(["1", "90", "2", "3"].into_iter().flat_map(paths).all(|path| path.len() == 2));
            let [x, y, z] = ["1", "2", "3"].map(|name| paths(name)[0][0]);
            assert!(x != y && y != z && x != z && [paths("1"), paths("90")].concat().iter().all(|path| path[0] == x));
            let size = |module| rows.iter().filter(|row| row.path[0] == module).count();
            assert!(!flags.contains("min") || [x, y, z].into_iter().all(|module| size(module) >= 6));
        }
    }
}

#[test]
fn limits_that_the_frozen_nodes_break_are_refused() {
    let scratch = Scratch::with(TRIANGLES).and("seeds", "1 1\n2 1\n3 1\n4 2\n");
    scratch.fails("net out --freeze", 1, "--freeze needs a map to keep");
    scratch.fails("net out -c seeds --freeze --max-module-size 2", 1, "the module of 3 has more nodes");
    scratch.fails("net out -c seeds --freeze --min-module-size 4", 1, "too few nodes near the module of");
    let scratch = scratch.and("deep.tree", "1:1:1:1 0 \"1\" 1\n1:1:2:1 0 \"2\" 2\n1:2:1 0 \"3\" 3\n2:1 0 \"4\" 4\n");
    scratch.fails("net out -c deep.tree --freeze --preferred-number-of-levels 3", 1, "the map has more levels");
}
