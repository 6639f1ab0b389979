//! [`Adjacency`]: the links of the nodes that one process owns, and that process's part of the links of every hub.
//!
//! The links of a hub would overload the process that owns it, so each of them is kept by the owner of its other end.

use bytemuck::{Pod, Zeroable};
use rustc_hash::FxHashMap;

use super::halo::Halo;
use super::world::World;
use crate::csr::tabulate;
use crate::links::{Link, Links};
use crate::network::PackedLinks;
use crate::prefetch::prefetch;
use crate::search::DEFAULT_CONFIG;

const HALVES_PER_BATCH: usize = 128;
const TALLY_BITS: u32 = 13;

/// One direction of a link. It is stored in the row of the node `from`.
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
    /// The numbers of the hubs of all processes, in increasing order.
    pub hubs: Vec<u32>,
    /// First one row for each node that this process owns, which is empty for a hub, and then one row for each hub. The
    /// targets are positions in the halo.
    pub rows: PackedLinks,
    pub halo: Halo<'w>,
}

impl<'w> Adjacency<'w> {
    /// Sends the `halves` of every process to the owners of their rows, and adds up repeated links.
    pub fn collect<I: Iterator<Item = HalfEdge>>(world: &'w World, own: usize, halves: impl Fn() -> I) -> Self {
        // Counting the degrees first lets each link be written straight to its final position.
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
        world.stream_in_waves(ordinary, |wave| {
            // A store waits for the cache miss of the store before it, whereas prefetches overlap.
            for batch in wave.chunks(HALVES_PER_BATCH) {
                let mut places = [0; HALVES_PER_BATCH];
                for (half, place) in batch.iter().zip(&mut places) {
                    let next = &mut next[world.local_index(half.from)];
                    (*place, *next) = (*next, *next + 1);
                    prefetch(&items[*place]);
                }
                for (half, place) in batch.iter().zip(places) {
                    items[place] = Link { target: half.to, weight: half.weight };
                }
            }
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

    /// Converts one value for each owned node into one value for each row, by fetching the values of all hubs.
    fn for_rows<T: Pod>(&self, values: &[T]) -> Vec<T> {
        let of_hubs: Vec<T> = self.own_hubs().map(|(_, local_index)| values[local_index]).collect();
        if self.hubs.is_empty() { values.to_vec() } else { [values, self.world.gather(&of_hubs).items()].concat() }
    }

    /// Returns the row and the new value of each hub that has changed in any process. Each process gives the local
    /// index and the new value of its own `changes`, in the order of those indices.
    pub fn changes_of_hubs(&self, changes: &[(usize, u32)]) -> Vec<(usize, u32)> {
        if self.hubs.is_empty() {
            return Vec::new();
        }
        let change = |(row, local_index): (usize, usize)| {
            let at = changes.binary_search_by_key(&local_index, |&(changed, _)| changed).ok()?;
            Some([(row - self.own) as u32, changes[at].1])
        };
        let all = self.world.gather(&self.own_hubs().filter_map(change).collect::<Vec<_>>());
        all.items().iter().map(|&[hub, value]| (self.own + hub as usize, value)).collect()
    }

    /// Converts one value for each row into one value for each owned node, by adding up the parts of each hub.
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

    /// For each owned node, the sum of `term` over its links.
    pub fn sums(&self, term: impl Fn(usize, Link) -> f64 + Sync + Send) -> Vec<f64> {
        self.totals(|row| self.rows.row(row).fold(0.0, |sum, link| sum + term(row, link)))
    }

    /// The row and the local index of each hub that this process owns.
    pub fn own_hubs(&self) -> impl Iterator<Item = (usize, usize)> {
        let own = (self.own..).zip(&self.hubs).filter(|&(_, &hub)| self.world.owner(hub) == self.world.rank);
        own.map(|(row, &hub)| (row, self.world.local_index(hub)))
    }

    /// Given one value for each owned node, fetches the values at both ends of this process's links.
    pub fn ends<T: Pod + Send + Sync>(&self, values: &[T]) -> Ends<T> {
        Ends { near: self.for_rows(values), far: self.halo.fetch(|local_index| values[local_index]) }
    }

    /// Prefetches the `far` values that a pass over all rows will need soon after this row.
    #[inline(always)]
    pub fn prefetch_far_values<T>(&self, row: usize, far: &[T]) {
        for &target in self.rows.targets().row((row + 3).min(self.rows.len() - 1)) {
            prefetch(far.as_ptr().wrapping_add(target as usize));
        }
    }

    /// The links of this process for whose ends `wanted` is true, with each end replaced by its value in `ends`.
    pub fn halves_where(&self, ends: &Ends<u32>, wanted: impl Fn(u32, u32) -> bool) -> impl Iterator<Item = HalfEdge> {
        // Many links are looked up at a time and without a branch, so that their cache misses overlap.
        self.rows.targets().tasks().into_iter().flat_map(move |rows| {
            let count = rows.clone().map(|row| self.rows.targets().span(row).len()).sum();
            let (mut halves, mut len) = (vec![HalfEdge::zeroed(); count], 0);
            for row in rows {
                self.prefetch_far_values(row, &ends.far);
                let from = ends.near[row];
                for Link { target, weight } in self.rows.row(row) {
                    let to = ends.far[target as usize];
                    halves[len] = HalfEdge { from, to, weight };
                    len += usize::from(wanted(from, to));
                }
            }
            halves.truncate(len);
            halves
        })
    }

    /// All links of this process, with each end replaced by its value in `ends`.
    pub fn halves(&self, ends: &Ends<u32>) -> impl Iterator<Item = HalfEdge> {
        self.halves_where(ends, |_, _| true)
    }

    /// The global numbers of the nodes that this process owns.
    pub fn numbers(&self) -> Vec<u32> {
        (0..self.own).map(|local_index| self.world.number(local_index)).collect()
    }
}

/// One value for each row, and one for each position in the halo.
#[derive(Clone)]
pub struct Ends<T> {
    pub near: Vec<T>,
    pub far: Vec<T>,
}

/// Counts the half-edges that start at each owned node.
fn count(world: &World, own: usize, halves: impl Iterator<Item = HalfEdge>) -> Vec<u64> {
    let mut degrees = vec![0; own];
    let mut add = |[node, count]: [u32; 2]| degrees[world.local_index(node)] += u64::from(count);
    let to_owner = |tally: [u32; 2]| (tally[1] > 0).then(|| (world.owner(tally[0]), tally));
    // A count is sent only when another node needs its slot. Otherwise the owner of a hub would get a message for each
    // of its links.
    let mut tallies = vec![[0; 2]; 1 << TALLY_BITS];
    let displaced = halves.filter_map(|half| {
        let tally = &mut tallies[(half.from.wrapping_mul(0x9E37_79B1) >> (32 - TALLY_BITS)) as usize];
        if tally[0] == half.from && tally[1] < u32::MAX {
            tally[1] += 1;
            return None;
        }
        to_owner(std::mem::replace(tally, [half.from, 1]))
    });
    world.stream(displaced, &mut add);
    world.stream(tallies.into_iter().filter_map(to_owner), add);
    degrees
}

/// Finds the hubs of all processes, and sets the degrees of this process's own hubs to zero.
fn take_hubs(world: &World, degrees: &mut [u64]) -> Vec<u32> {
    let per_process = world.sum(degrees.iter().sum::<u64>()) / world.size as u64;
    let most = (per_process / DEFAULT_CONFIG.distributed.hub_divisor).max(DEFAULT_CONFIG.distributed.min_hub_degree);
    let mut hubs = Vec::new();
    for (local_index, degree) in degrees.iter_mut().enumerate().filter(|(_, degree)| **degree > most) {
        hubs.push(world.number(local_index));
        *degree = 0;
    }
    world.gather(&hubs).into_items()
}
