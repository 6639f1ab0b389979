//! Writes `.tree` and `.clu`. Each process formats its rows, and the leader joins them, so only it needs the folder.

use std::io::{self, Write};
use std::sync::Mutex;

use rayon::prelude::*;

use super::Clustered;
use super::world::{LEADER, World};
use crate::error::Result;
use crate::map::Map;
use crate::output::{Destination, File, Format, General, RunInfo, Target, write_map_header};

/// The leader takes in this many bytes at a time.
const TEXT_BYTES: usize = 1 << 20;

/// `clu_level` is absent for the bottom modules.
pub fn write(
    world: &World,
    clustered: &Clustered,
    info: &RunInfo,
    clu_level: Option<usize>,
    destination: &Destination,
    targets: &[(Target, File)],
) -> Result<()> {
    let text = |(_, file): &(Target, File)| {
        let mut text = Vec::new();
        if world.is_leader() {
            write_header(clustered, info, file.format, clu_level, &mut text).expect("memory takes any text");
        }
        text.extend(format_rows(&clustered.found.map, &clustered.ids, file.format, clu_level.unwrap_or(usize::MAX)));
        text
    };
    write_joined(world, destination, targets, &targets.iter().map(text).collect::<Vec<_>>())
}

fn write_header(
    clustered: &Clustered,
    info: &RunInfo,
    format: Format,
    clu_level: Option<usize>,
    out: &mut dyn Write,
) -> io::Result<()> {
    write_map_header(info, &clustered.found.map, clustered.model, out)?;
    if format == Format::Clu {
        writeln!(out, "# module level {}\n# node_id module flow", clu_level.map_or(-1, |level| level as i64))
    } else {
        writeln!(out, "# path flow name node_id")
    }
}

/// This process's rows of a `.tree` file, or of a `.clu` file with the modules at `clu_level`.
fn format_rows(map: &Map, ids: &[u64], format: Format, clu_level: usize) -> Vec<u8> {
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
fn write_joined(world: &World, destination: &Destination, targets: &[(Target, File)], texts: &[Vec<u8>]) -> Result<()> {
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
