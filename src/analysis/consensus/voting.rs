//! Finds the partition that disagrees with several others on the fewest pairs of leaves.
//!
//! That partition puts a leaf with those that it shares a module with in more than half of the maps, on average. The
//! pairs are never listed. Each group instead counts its leaves in each module of each map, from which follows how many
//! pairs a further leaf would agree with. Leaves that are together in every map move as one.

use std::cmp::Reverse;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::csr::Csr;

/// Every move removes a disagreement, so the sweeps end. This bound only limits their time.
const MAX_SWEEPS: usize = 100;
const UNPLACED: u32 = u32::MAX;

/// Sets of leaves that move as one.
struct Units {
    sizes: Vec<u32>,
    /// The number of a unit's leaves in each module. No two maps use the same number for a module.
    votes: Csr<(u32, u32)>,
}

/// Returns the group of each leaf, counted from 0. Leaves with different `parents` are never in one group. `module_of`
/// gives the module of each leaf in each of the `maps`.
pub fn vote(parents: &[u32], maps: usize, module_of: impl Fn(usize) -> Vec<u32>) -> Vec<u32> {
    let mut atom_of = parents.to_vec();
    for map in 0..maps {
        let mut pairs = IndexSet::with_hasher(FxBuildHasher);
        atom_of.iter_mut().zip(module_of(map)).for_each(|(atom, it)| *atom = pairs.insert_full((*atom, it)).0 as u32);
    }
    let members = Csr::members(&atom_of, count_of(&atom_of));
    let (mut modules, mut votes) = (IndexSet::with_hasher(FxBuildHasher), vec![(0, 0); members.len() * maps]);
    for map in 0..maps {
        let module_of = module_of(map);
        for (atom, leaves) in members.iter().enumerate() {
            let (module, _) = modules.insert_full((map, parents[leaves[0] as usize], module_of[leaves[0] as usize]));
            votes[atom * maps + map] = (module as u32, leaves.len() as u32);
        }
    }
    let atoms = Units {
        sizes: members.iter().map(|leaves| leaves.len() as u32).collect(),
        votes: Csr::from_parts((0..=members.len()).map(|atom| atom * maps).collect(), votes),
    };
    let settle = |units: &Units, start| Groups::new(maps, modules.len()).settle(units, start);
    let mut group_of = settle(&atoms, vec![UNPLACED; members.len()]);
    for _ in 0..MAX_SWEEPS {
        let count = count_of(&group_of);
        let merged = settle(&atoms.pooled(&group_of, count), vec![UNPLACED; count]);
        if count_of(&merged) == count {
            break;
        }
        group_of = settle(&atoms, group_of.iter().map(|&group| merged[group as usize]).collect());
    }
    atom_of.iter().map(|&atom| group_of[atom as usize]).collect()
}

fn count_of(group_of: &[u32]) -> usize {
    group_of.iter().max().map_or(0, |&last| last as usize + 1)
}

impl Units {
    fn pooled(&self, group_of: &[u32], count: usize) -> Self {
        let mut votes = Csr::group(count, || self.votes.entries().map(|(unit, &vote)| (group_of[unit as usize], vote)));
        votes.merge_repeats(|vote| vote.0, |sum, vote| sum.1 += vote.1);
        let mut sizes = vec![0; count];
        group_of.iter().zip(&self.sizes).for_each(|(&group, size)| sizes[group as usize] += size);
        Self { sizes, votes }
    }
}

struct Groups {
    maps: i64,
    sizes: Vec<u32>,
    /// For each module of each map, the number of its leaves in each group that has some.
    in_module: Vec<FxHashMap<u32, u32>>,
}

impl Groups {
    fn new(maps: usize, modules: usize) -> Self {
        Self { maps: maps as i64, sizes: Vec::new(), in_module: vec![FxHashMap::default(); modules] }
    }

    /// Moves each unit to its best group, from the largest unit down, until none moves.
    fn settle(mut self, units: &Units, mut group_of: Vec<u32>) -> Vec<u32> {
        let mut order = Vec::from_iter(0..units.sizes.len());
        order.sort_by_key(|&unit| Reverse(units.sizes[unit]));
        order.iter().for_each(|&unit| self.count(units, unit, group_of[unit], 1));
        for _ in 0..MAX_SWEEPS {
            let mut has_moved = false;
            for &unit in &order {
                self.count(units, unit, group_of[unit], -1);
                let best = self.best_for(units, unit, group_of[unit]);
                has_moved |= std::mem::replace(&mut group_of[unit], best) != best;
                self.count(units, unit, best, 1);
            }
            if !has_moved {
                break;
            }
        }
        let mut groups = IndexSet::with_hasher(FxBuildHasher);
        group_of.into_iter().map(|group| groups.insert_full(group).0 as u32).collect()
    }

    /// Adds a unit to a group if `sign` is 1, and takes it out if `sign` is -1.
    fn count(&mut self, units: &Units, unit: usize, group: u32, sign: i32) {
        if group == UNPLACED {
            return;
        }
        let changed = |total: u32, amount: u32| total.wrapping_add_signed(sign * amount as i32);
        self.sizes.resize(self.sizes.len().max(group as usize + 1), 0);
        self.sizes[group as usize] = changed(self.sizes[group as usize], units.sizes[unit]);
        for &(module, leaves) in units.votes.row(unit) {
            let groups = &mut self.in_module[module as usize];
            let total = changed(groups.remove(&group).unwrap_or(0), leaves);
            groups.extend((total > 0).then_some((group, total)));
        }
    }

    /// The group in which a unit has the most agreements less disagreements. On a tie it stays at `home`.
    fn best_for(&self, units: &Units, unit: usize, home: u32) -> u32 {
        let (mut votes, all) = (units.votes.row(unit).to_vec(), self.maps * i64::from(units.sizes[unit]));
        // A group must have over half of the votes, so the half that is spread over the most groups need not name any.
        votes.sort_by_key(|vote| self.in_module[vote.0 as usize].len());
        let (mut candidates, mut seen) = (Vec::new(), 0);
        for &(module, leaves) in &votes {
            if 2 * seen >= all {
                break;
            }
            candidates.extend(self.in_module[module as usize].keys());
            seen += i64::from(leaves);
        }
        candidates.sort_unstable();
        candidates.dedup();
        let score = |group: u32| {
            let shared = |&(module, leaves): &(u32, u32)| {
                i64::from(leaves) * self.in_module[module as usize].get(&group).map_or(0, |&there| i64::from(there))
            };
            2 * votes.iter().map(shared).sum::<i64>() - all * i64::from(self.sizes[group as usize])
        };
        let staying = Some(home).filter(|&home| home != UNPLACED).map(|home| (score(home), home));
        let first = staying.filter(|&(score, _)| score >= 0).unwrap_or((0, self.sizes.len() as u32));
        let scored = candidates.into_iter().map(|group| (score(group), group));
        scored.fold(first, |best, other| if other.0 > best.0 { other } else { best }).1
    }
}

#[test]
fn a_majority_joins_and_separates() {
    let maps = [[0, 0, 0, 1, 1, 2], [0, 0, 1, 1, 1, 1], [5, 5, 5, 5, 5, 2], [0, 1, 0, 2, 2, 3], [0, 0, 0, 1, 1, 1]];
    assert_eq!(vote(&[0; 6], 5, |map| maps[map].into()), [0, 0, 0, 1, 1, 2]);
    assert_eq!(vote(&[0, 0, 1, 1, 1, 1], 5, |map| maps[map].into()), [0, 0, 1, 2, 2, 3]);
    assert_eq!(vote(&[0; 6], 2, |map| maps[map].into()), [0, 0, 1, 2, 2, 3]);
}
