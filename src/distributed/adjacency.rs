//! [`Adjacency`]: the links of the nodes that a process owns, and its pieces of those of the hubs.
//!
//! A hub's links would overload its owner, so each stays with the owner of its other end.

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::halo::Halo;
use super::world::World;
use crate::csr::tabulate;
use crate::network::{Link, Links, PackedLinks};
use crate::search::DEFAULT_CONFIG;

/// A link, for the row of the node that it is `from`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct HalfEdge {
    pub from: u32,
    pub to: u32,
    pub weight: f64,
}

impl HalfEdge {
    pub fn both_ways(self) -> [Self; 2] {
        [self, Self { from: self.to, to: self.from, ..self }]
    }
}

pub struct Adjacency<'w> {
    pub world: &'w World,
    /// The number of nodes that this process owns.
    pub own: usize,
    /// The numbers of all processes' hubs, in order.
    pub hubs: Vec<u32>,
    /// A row for each own node, which is empty for a hub, and then one for each hub. They lead to positions in the halo.
    pub rows: PackedLinks,
    pub halo: Halo<'w>,
}

impl<'w> Adjacency<'w> {
    /// Takes every process's `halves` to their rows, and adds up repeated ones.
    pub fn collect<I: Iterator<Item = HalfEdge>>(world: &'w World, own: usize, halves: impl Fn() -> I) -> Self {
        // Counting first lets each link go straight to its place.
        let mut degrees = count(world, own, halves());
        let hubs = take_hubs(world, &mut degrees);
        let mut offsets = vec![0; own + 1];
        for local_index in 0..own {
            offsets[local_index + 1] = offsets[local_index] + degrees[local_index] as usize;
        }
        let (mut items, mut next) = (vec![Link::default(); offsets[own]], offsets.clone());
        let mut of_hubs = FxHashMap::default();
        let ordinary = halves().filter_map(|half| {
            let Ok(hub) = hubs.binary_search(&half.from) else { return Some((world.owner(half.from), half)) };
            *of_hubs.entry((hub as u32, half.to)).or_insert(0.0) += half.weight;
            None
        });
        world.stream(ordinary, |HalfEdge { from, to, weight }| {
            let next = &mut next[world.local_index(from)];
            items[*next] = Link { target: to, weight };
            *next += 1;
        });
        let mut links = Links::from_parts(offsets, items);
        let pieces = world
            .route(of_hubs.into_iter().map(|((from, to), weight)| (world.owner(to), HalfEdge { from, to, weight })));
        let link = |half: &HalfEdge| (half.from, Link { target: half.to, weight: half.weight });
        for piece in Links::group(hubs.len(), || pieces.items().iter().map(link)).iter() {
            links.push_row(piece.iter().copied());
        }
        links.merge_repeats(|link| link.target, |sum, link| sum.weight += link.weight);

        let mut rows = PackedLinks::from(links);
        let (halo, positions) = Halo::new(world, rows.targets().items().iter().copied());
        rows.retarget(|number| positions.of(number));
        Self { world, own, hubs, rows, halo }
    }

    /// A value for each row, from one for each own node.
    pub fn for_rows<T: Pod>(&self, values: &[T]) -> Vec<T> {
        let of_hubs: Vec<T> = self.own_hubs().map(|(_, local_index)| values[local_index]).collect();
        if self.hubs.is_empty() { values.to_vec() } else { [values, self.world.gather(&of_hubs).items()].concat() }
    }

    /// A value for each own node, from one for each row: the pieces of a hub are added up.
    pub fn totals(&self, of_row: impl Fn(usize) -> f64 + Sync + Send) -> Vec<f64> {
        let mut totals = tabulate(self.rows.len(), of_row);
        let pieces = totals.split_off(self.own);
        if !pieces.is_empty() {
            let owners = self.hubs.iter().zip(pieces).map(|(&hub, piece)| (self.world.owner(hub), piece));
            for pieces in self.world.route(owners).iter() {
                for ((_, local_index), piece) in self.own_hubs().zip(pieces) {
                    totals[local_index] += piece;
                }
            }
        }
        totals
    }

    /// For each own node, the sum of a `term` of each of its links.
    pub fn sums(&self, term: impl Fn(usize, Link) -> f64 + Sync + Send) -> Vec<f64> {
        self.totals(|row| self.rows.row(row).fold(0.0, |sum, link| sum + term(row, link)))
    }

    /// The row and the place of each hub that this process owns.
    pub fn own_hubs(&self) -> impl Iterator<Item = (usize, usize)> {
        let own = (self.own..).zip(&self.hubs).filter(|&(_, &hub)| self.world.owner(hub) == self.world.rank);
        own.map(|(row, &hub)| (row, self.world.local_index(hub)))
    }

    /// The own nodes' values at both ends of the links.
    pub fn ends<T: Pod + Send + Sync>(&self, values: &[T]) -> Ends<T> {
        Ends { near: self.for_rows(values), far: self.halo.fetch(|local_index| values[local_index]) }
    }

    /// The links here, between the `ends` that their nodes have.
    pub fn halves(&self, ends: &Ends<u32>) -> impl Iterator<Item = HalfEdge> {
        self.rows.entries().map(|(row, link)| HalfEdge {
            from: ends.near[row as usize],
            to: ends.far[link.target as usize],
            weight: link.weight,
        })
    }

    /// Those of the own nodes.
    pub fn numbers(&self) -> Vec<u32> {
        (0..self.own).map(|local_index| self.world.number(local_index)).collect()
    }
}

/// A value for each row, and for each position in the halo.
#[derive(Clone)]
pub struct Ends<T> {
    pub near: Vec<T>,
    pub far: Vec<T>,
}

/// The number of halves from each own node.
fn count(world: &World, own: usize, halves: impl Iterator<Item = HalfEdge>) -> Vec<u64> {
    let mut degrees = vec![0; own];
    world.in_waves(halves.map(|half| half.from), |mut sources| {
        sources.par_sort_unstable();
        let runs = sources.chunk_by(|a, b| a == b).map(|run| (world.owner(run[0]), [run[0], run.len() as u32]));
        for &[node, count] in world.route(runs).items() {
            degrees[world.local_index(node)] += u64::from(count);
        }
    });
    degrees
}

/// Returns the hubs of all processes, and leaves the own ones no degree.
fn take_hubs(world: &World, degrees: &mut [u64]) -> Vec<u32> {
    let share = world.sum(degrees.iter().sum::<u64>()) / world.size as u64;
    let most = (share / DEFAULT_CONFIG.distributed.hub_share_divisor).max(DEFAULT_CONFIG.distributed.min_hub_degree);
    let mut hubs = Vec::new();
    for (local_index, degree) in degrees.iter_mut().enumerate().filter(|(_, degree)| **degree > most) {
        hubs.push(world.number(local_index));
        *degree = 0;
    }
    world.gather(&hubs).into_items()
}
