//! Writes `.tree` and `.clu` files. Each process formats its own rows and the leader joins them, so only the leader
//! needs access to the output folder.

use std::io::{self, Write};
use std::sync::Mutex;

use super::Clustered;
use super::world::{LEADER, World};
use crate::error::Result;
use crate::output::{Destination, File, MapPart, RunInfo, Target};

/// The leader receives this many bytes at a time.
const TEXT_BYTES: usize = 1 << 20;

/// `clu_level` is `None` for the bottom modules.
pub fn write(
    world: &World,
    clustered: &Clustered,
    info: &RunInfo,
    clu_level: Option<usize>,
    destination: &Destination,
    targets: &[(Target, File)],
) -> Result<()> {
    let part = MapPart { map: &clustered.found.map, ids: &clustered.ids, clu_level };
    let text = |(_, file): &(Target, File)| -> io::Result<Vec<u8>> {
        let mut text = Vec::new();
        if world.is_leader() {
            part.write_header(file.format, info, clustered.model, &mut text)?;
        }
        part.write_rows(file.format, &mut text)?;
        Ok(text)
    };
    let texts: io::Result<Vec<_>> = targets.iter().map(text).collect();
    write_joined(world, destination, targets, &texts.expect("memory takes any text"))
}

/// Writes each target by joining the texts that the processes have for it, in the order of their ranks.
fn write_joined(world: &World, destination: &Destination, targets: &[(Target, File)], texts: &[Vec<u8>]) -> Result<()> {
    let lengths = world.gather(&texts.iter().map(Vec::len).collect::<Vec<_>>());
    // The leader requests one piece at a time, so that the others are not left waiting if a write fails.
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
    // The files are written in parallel, but MPI may only be called by one thread at a time.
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
