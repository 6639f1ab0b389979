//! Puts a map's rows in order across the processes, and writes them.
//!
//! Each process lists and formats a run of whole modules. The leader joins the texts, so only it needs the output folder.

use std::io::{self, Write};
use std::sync::Mutex;

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;

use super::outline::Outline;
use super::world::{LEADER, World};
use crate::error::Result;
use crate::map::{Code, Map, listing_order};
use crate::output::{Destination, File, Format, General, Target};

/// The leader takes in the text of about this many bytes at a time.
const TEXT_BYTES: usize = 1 << 20;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Node {
    id: u64,
    flow: f64,
    home: u64,
}

/// Returns the map with this process's part of the leaves, and their ids. `ids` and `flows` are those of the own nodes.
pub fn list(
    world: &World,
    outline: &Outline,
    code: &Code,
    one_level: f64,
    ids: &[u64],
    flows: &[f64],
) -> (Map, Vec<u64>) {
    let (mut tree, contents) = (outline.tree(), outline.contents());
    let mut least_ids = vec![u64::MAX; tree.module_count()];
    for (&home, &id) in tree.home.iter().zip(ids) {
        least_ids[home as usize] = id.min(least_ids[home as usize]);
    }
    let mut least_ids = world.combine_each(&least_ids, u64::min);
    for (module, parent) in tree.descending().rev() {
        least_ids[parent] = least_ids[parent].min(least_ids[module]);
    }
    let order = listing_order(&tree, &code.modules, |&module| least_ids[module as usize]);

    let (has_submodules, mut listers, mut listed) = (tree.has_submodules(), vec![0; order.len()], 0);
    for module in order.iter().map(|&module| module as usize).filter(|&module| !has_submodules[module]) {
        listers[module] = listed * world.size / contents[0].nodes;
        listed += contents[module].nodes;
    }
    let node = |(place, &home): (usize, &u32)| {
        (listers[home as usize], Node { id: ids[place], flow: flows[place], home: home.into() })
    };
    let nodes = world.route(tree.home.iter().enumerate().map(node)).into_items();
    tree.home = nodes.iter().map(|node| node.home as u32).collect();
    let mut map = Map::in_order(&tree, &order, code, one_level);
    map.fill(&nodes.iter().map(|node| node.flow).collect::<Vec<_>>(), |leaf| nodes[leaf as usize].id);
    (map, nodes.iter().map(|node| node.id).collect())
}

/// This process's rows of a `.tree` file, or of a `.clu` file with the modules at `clu_level`.
pub fn format_rows(map: &Map, ids: &[u64], format: Format, clu_level: usize) -> Vec<u8> {
    let numbers = map.numbers_at(clu_level);
    let format_modules = |modules: std::ops::Range<usize>| {
        let mut text = Vec::new();
        for module in modules.filter(|&module| !map.states.row(module).is_empty()) {
            let path: String = map.path(module).iter().map(|rank| format!("{rank}:")).collect();
            for (leaf, rank) in map.states.row(module).iter().zip(1..) {
                let (id, flow) = (ids[leaf.index as usize], General(leaf.flow));
                let written = match format {
                    Format::Clu => writeln!(text, "{id} {} {flow}", numbers[module]),
                    _ => writeln!(text, "{path}{rank} {flow} \"{id}\" {id}"),
                };
                written.expect("memory takes any text");
            }
        }
        text
    };
    map.states.tasks().into_par_iter().map(format_modules).collect::<Vec<_>>().concat()
}

/// Writes each target with every process's text for it, in the order of their ranks.
pub fn write_joined(
    world: &World,
    destination: &Destination,
    targets: &[(Target, File)],
    texts: &[Vec<u8>],
) -> Result<()> {
    let lengths = world.gather(&texts.iter().map(Vec::len).collect::<Vec<_>>());
    // The leader asks for a piece at a time, so the others are never left waiting when a write fails.
    let answer = |request: &[usize]| {
        let piece = match *request {
            [file, process, start] if process == world.rank => texts[file][start..].chunks(TEXT_BYTES).next(),
            _ => None,
        };
        world.exchange(|other| piece.filter(|_| other == LEADER).unwrap_or_default()).into_items()
    };
    if !world.is_leader() {
        while let request @ [_, ..] = &world.broadcast(LEADER, &[])[..] {
            answer(request);
        }
        return world.agree(Ok(()));
    }
    // The files are written side by side, and MPI takes one thread at a time.
    let turn = Mutex::new(());
    let write_file = |&file: &usize, out: &mut dyn Write| -> io::Result<()> {
        for (process, lengths) in lengths.iter().enumerate() {
            for start in (0..lengths[file]).step_by(TEXT_BYTES) {
                let held = turn.lock().expect("no holder panicked");
                let piece = answer(&world.broadcast(LEADER, &[file, process, start]));
                drop(held);
                out.write_all(&piece)?;
            }
        }
        Ok(())
    };
    let numbered: Vec<_> = targets.iter().enumerate().map(|(file, (target, _))| (target.clone(), file)).collect();
    let written = destination.write(&numbered, write_file);
    world.broadcast::<usize>(LEADER, &[]);
    world.agree(written)
}
