//! Reads files into [`NumberedLinks`]. Each process reads its own range of bytes, and a hash of each node's id decides
//! which process owns the node.

use std::path::PathBuf;

use rayon::prelude::*;

use super::adjacency::HalfEdge;
use super::world::{LEADER, World};
use crate::error::{Error, Result};
use crate::input::{ByteRange, Inspected, inspect};
use crate::limits::{self, MIN_WEIGHT};
use crate::links::{LinkChunk, Row, rows_of};
use crate::message::{Message, file, message};
use crate::network::Numbering;
use crate::search::Seed;

pub struct NumberedLinks {
    /// The ids of the nodes that this process owns.
    pub ids: Vec<u64>,
    /// Whether a file declares its links to be directed.
    pub is_directed: bool,
    /// The links that this process has read, which may join nodes of any process.
    chunks: Vec<LinkChunk<2>>,
}

impl NumberedLinks {
    /// Reads the files as consecutive parts of one link list.
    pub fn read(world: &World, paths: &[PathBuf]) -> Result<Self> {
        let inspected = paths.iter().filter(|_| world.is_leader()).map(|path| inspect(path));
        let files: Vec<Inspected> = world.agree(inspected.collect())?;
        let sizes = world.broadcast(LEADER, &files.iter().map(|file| file.bytes).collect::<Vec<_>>());
        let has_weight_cells = world.any(files.iter().any(|file| file.has_weight_cells));
        let mut chunks = read_own_part(world, paths, &sizes, has_weight_cells)?;
        let has_rows = world.any(chunks.iter().any(|chunk| !chunk.is_empty()));
        chunks.par_iter_mut().for_each(|chunk| chunk.retain(|row| row.weight > 0.0));

        let refuse = |problem: Message| {
            let more = if paths.len() > 1 { " and the other parts" } else { "" };
            Error::of_input(message!("{}{}: {}", file(paths[0].display()), more, problem))
        };
        check_weights(world, &chunks, has_rows).map_err(refuse)?;
        let ids = number_nodes(world, &mut chunks).map_err(refuse)?;
        Ok(Self { ids, is_directed: world.any(files.iter().any(|file| file.is_directed)), chunks })
    }

    pub fn into_ids(self) -> Vec<u64> {
        self.ids
    }

    pub fn halves(&self) -> impl Iterator<Item = HalfEdge> {
        rows_of(&self.chunks).map(|Row { ids: [from, to], weight }| HalfEdge {
            from: from as u32,
            to: to as u32,
            weight,
        })
    }
}

fn read_own_part(world: &World, paths: &[PathBuf], sizes: &[u64], has_weight_cells: bool) -> Result<Vec<LinkChunk<2>>> {
    let total: u128 = sizes.iter().map(|&size| u128::from(size)).sum();
    let bound = |process: usize| (total * process as u128 / world.size as u128) as u64;
    let (mut byte_ranges, mut before) = (Vec::new(), 0);
    for (path, &size) in paths.iter().zip(sizes) {
        let [start, end] = [world.rank, world.rank + 1].map(|process| bound(process).saturating_sub(before).min(size));
        byte_ranges.push(if start < end {
            ByteRange::read(path, start..end, has_weight_cells)
        } else {
            Ok(ByteRange::default())
        });
        before += size;
    }
    // Only the first error is reported. All ranges before it were read whole, so its line number can be computed.
    let lines: Vec<usize> =
        byte_ranges.iter().map(|read| read.as_ref().map_or(0, |byte_range| byte_range.lines)).collect();
    let lines = world.gather(&lines);
    let rows = byte_ranges.into_iter().enumerate().map(|(file, byte_range)| {
        byte_range?.into_rows(&paths[file], lines.iter().take(world.rank).map(|lines| lines[file]).sum())
    });
    let rows: Vec<_> = world.agree(rows.collect())?;
    Ok(rows.into_iter().flatten().collect())
}

fn check_weights(world: &World, chunks: &[LinkChunk<2>], has_rows: bool) -> Result<(), Message> {
    let weights = || rows_of(chunks).map(|row| row.weight);
    let total = world.sum(weights().sum::<f64>());
    if !has_rows {
        return Err("no nodes or links found".into());
    }
    if total == 0.0 {
        return Err("no link is left, because every link has weight zero".into());
    }
    if world.any(weights().any(|weight| weight < MIN_WEIGHT)) {
        return Err(format!("a link weight is below {MIN_WEIGHT:e}; scale the weights up").into());
    }
    limits::check_total_weight(total)
}

/// Replaces the ids in the links by global numbers, and returns the ids of the owned nodes.
fn number_nodes(world: &World, chunks: &mut [LinkChunk<2>]) -> Result<Vec<u64>, Message> {
    let mentioned = Numbering::new(Vec::new(), chunks);
    let owner = |id: u64| (Seed(id).child(0).0 % world.size as u64) as usize;
    let asked = world.route(mentioned.ids.iter().map(|&id| (owner(id), id)));
    let own = Numbering::new(asked.items().to_vec(), &[]);
    limits::check_node_count(world.sum(own.ids.len()))?;
    let answers = asked.map(|&id| world.number(own.index(id) as usize));
    let answered = world.exchange(|other| answers.row(other));
    let mut by_owner: Vec<_> = answered.iter().map(<[u32]>::iter).collect();
    let number = |&id: &u64| *by_owner[owner(id)].next().expect("each id has its answer");
    let numbers: Vec<u32> = mentioned.ids.iter().map(number).collect();
    mentioned.renumber(chunks, |indices| indices.map(|index| numbers[index as usize]));
    Ok(own.ids)
}
