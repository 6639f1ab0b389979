//! Finds the *core* of a module: its subset with the most flow that lies within a single module in all but a few
//! replicates.
//!
//! Suppose that we know which module holds the core in each replicate. Each node then has some *misses*, which are the
//! replicates that put it elsewhere. The task is to choose the few replicates to excuse, so that the nodes with no
//! other misses have the most flow. A branch-and-bound search does that.
//!
//! It remains to choose the core's module in each replicate. A core with over half of the flow must be in the module
//! that has most of the flow. A lighter core is in the module of any of its own nodes, so the heaviest nodes are each
//! tried as the *leader* that the core follows.

use rustc_hash::FxHashMap;

use crate::csr::Csr;
use crate::tree::ROOT;

/// In a module of up to this many nodes, every node is tried as the leader. In larger modules, only the `LEADERS`
/// heaviest are.
const EVERY_LEADER: usize = 32;
const LEADERS: usize = 6;
/// The search may examine this many misses, plus `PASSES` times the number of all misses. It then finishes greedily.
const BASE_EFFORT: usize = 20_000;
const PASSES: usize = 20;

/// The nodes of one module.
pub struct Nodes<'a, F> {
    /// The weight of each node, which must be positive.
    pub weights: &'a [f64],
    pub replicates: usize,
    /// Given a replicate and a node, returns the node's module there, or the root if it is in none.
    pub module_in: F,
}

impl<F: Fn(usize, usize) -> u32> Nodes<'_, F> {
    /// Whether each node is in the core.
    pub fn core(&self, excused: usize) -> Vec<bool> {
        let count = self.weights.len();
        let majority: Vec<u32> =
            (0..self.replicates).map(|replicate| heaviest(&self.fractions(replicate, 0..count))).collect();
        let mut best = self.following(&majority, excused, 0.0);
        if 2.0 * self.weight(&best) <= self.weights.iter().sum() {
            let mut leaders: Vec<usize> = (0..count).collect();
            leaders.sort_by(|&a, &b| self.weights[b].total_cmp(&self.weights[a]));
            leaders.truncate(if count <= EVERY_LEADER { count } else { LEADERS });
            for leader in leaders {
                let modules: Vec<u32> =
                    (0..self.replicates).map(|replicate| (self.module_in)(replicate, leader)).collect();
                let core = self.following(&modules, excused, self.weight(&best));
                if self.weight(&core) > self.weight(&best) {
                    best = core;
                }
            }
        }
        let mut is_in_core = vec![false; count];
        for node in best {
            is_in_core[node] = true;
        }
        is_in_core
    }

    /// The weight that some nodes have in each of a replicate's modules.
    pub fn fractions(&self, replicate: usize, nodes: impl Iterator<Item = usize>) -> FxHashMap<u32, f64> {
        let mut fractions = FxHashMap::default();
        for node in nodes {
            *fractions.entry((self.module_in)(replicate, node)).or_default() += self.weights[node];
        }
        fractions.remove(&ROOT);
        fractions
    }

    fn weight(&self, nodes: &[usize]) -> f64 {
        nodes.iter().map(|&node| self.weights[node]).sum()
    }

    /// Finds the heaviest set of nodes that are in the given `modules`, one for each replicate, in all but `excused`
    /// replicates. It returns no nodes if it is clear at once that they cannot weigh more than `to_beat`.
    fn following(&self, modules: &[u32], excused: usize, to_beat: f64) -> Vec<usize> {
        let (mut missed, mut counts) = (Vec::new(), vec![0; self.weights.len()]);
        for (replicate, &module) in modules.iter().enumerate() {
            for (node, count) in counts.iter_mut().enumerate().filter(|(_, count)| **count <= excused) {
                if module == ROOT || (self.module_in)(replicate, node) != module {
                    missed.push((node as u32, replicate));
                    *count += 1;
                }
            }
        }
        let within_reach: Vec<usize> = (0..counts.len()).filter(|&node| counts[node] <= excused).collect();
        if self.weight(&within_reach) <= to_beat {
            return Vec::new();
        }
        let misses = Csr::group(counts.len(), || missed.iter().copied());
        let open: Vec<usize> = within_reach.into_iter().filter(|&node| counts[node] > 0).collect();
        let mut search = Search {
            weights: self.weights,
            misses: &misses,
            is_excused: vec![false; self.replicates],
            best: (0.0, vec![false; self.replicates]),
            effort_left: BASE_EFFORT + PASSES * open.iter().map(|&node| misses.row(node).len()).sum::<usize>(),
        };
        search.extend(open, excused, 0.0);
        (0..misses.len()).filter(|&node| misses.row(node).iter().all(|&replicate| search.best.1[replicate])).collect()
    }
}

/// The module with the largest fraction, or the root if there is none.
pub fn heaviest(fractions: &FxHashMap<u32, f64>) -> u32 {
    fractions.iter().max_by(|a, b| a.1.total_cmp(b.1).then(b.0.cmp(a.0))).map_or(ROOT, |(&module, _)| module)
}

struct Search<'a> {
    weights: &'a [f64],
    misses: &'a Csr<usize>,
    is_excused: Vec<bool>,
    /// The highest weight gained so far, and the replicates that were excused to gain it.
    best: (f64, Vec<bool>),
    effort_left: usize,
}

impl Search<'_> {
    fn unexcused(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        self.misses.row(node).iter().copied().filter(|&replicate| !self.is_excused[replicate])
    }

    /// Tries to excuse up to `left` more replicates. `won` is the weight gained so far, and `open` holds the nodes that
    /// could still be gained.
    fn extend(&mut self, mut open: Vec<usize>, left: usize, won: f64) {
        if won > self.best.0 {
            self.best = (won, self.is_excused.clone());
        }
        if self.effort_left == 0 {
            return self.finish_greedily(open, left, won);
        }
        while let Some(replicate) = self.most_promising(&open, left, won) {
            self.is_excused[replicate] = true;
            let misses_of = |node: usize| self.unexcused(node).count();
            let gain: f64 = open.iter().filter(|&&node| misses_of(node) == 0).map(|&node| self.weights[node]).sum();
            let still_open = open.iter().copied().filter(|&node| (1..left).contains(&misses_of(node))).collect();
            self.extend(still_open, left - 1, won + gain);
            self.is_excused[replicate] = false;
            if self.effort_left == 0 {
                return;
            }
            open.retain(|&node| !self.misses.row(node).contains(&replicate));
        }
    }

    /// Takes the nodes in the order of their weight for each miss, and gains each one whose misses can still be
    /// excused. This needs one pass, while the search needs a pass for each replicate that it excuses.
    fn finish_greedily(&mut self, open: Vec<usize>, mut left: usize, mut won: f64) {
        let worth = |node: usize| (self.weights[node] / self.unexcused(node).count() as f64, node);
        let mut nodes: Vec<(f64, usize)> = open.into_iter().map(worth).collect();
        nodes.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut is_excused = self.is_excused.clone();
        for (_, node) in nodes {
            let misses = self.misses.row(node);
            if let Some(fewer) = left.checked_sub(misses.iter().filter(|&&replicate| !is_excused[replicate]).count()) {
                misses.iter().for_each(|&replicate| is_excused[replicate] = true);
                (left, won) = (fewer, won + self.weights[node]);
            }
        }
        if won > self.best.0 {
            self.best = (won, is_excused);
        }
    }

    /// Returns the best replicate to excuse next, or `None` if no choice can beat the best answer so far. For the
    /// bound, each node's weight is divided among its misses. No set of replicates can gain more than the weight that
    /// it receives in this way.
    fn most_promising(&mut self, open: &[usize], left: usize, won: f64) -> Option<usize> {
        let mut promise: FxHashMap<usize, f64> = FxHashMap::default();
        let mut effort = 0;
        for &node in open {
            let count = self.unexcused(node).count();
            for replicate in self.unexcused(node) {
                *promise.entry(replicate).or_default() += self.weights[node] / count as f64;
            }
            effort += count;
        }
        self.effort_left = self.effort_left.saturating_sub(effort);
        let mut promise = Vec::from_iter(promise);
        promise.sort_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
        let bound = won + promise.iter().take(left).map(|&(_, weight)| weight).sum::<f64>();
        promise.first().filter(|_| bound > self.best.0).map(|&(replicate, _)| replicate)
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::search::Seed;

    #[test]
    fn a_core_is_found_when_too_many_replicates_are_excused_to_search_them_all() {
        // Each of the last ten nodes misses a tenth of the replicates, and no two miss the same one.
        let module_in = |replicate: usize, node: usize| if node == 20 + replicate % 10 { 2 } else { 1 };
        let weights: Vec<f64> = (0..30).map(|node| 1.0 + f64::from(node) / 100.0).collect();
        let core = Nodes { weights: &weights, replicates: 50_000, module_in }.core(24_000);
        assert_eq!(Vec::from_iter((0..30).filter(|&node| !core[node])), [20, 21, 22, 23, 24, 25]);
    }

    #[test]
    fn cores_are_those_of_brute_force() {
        let mut rng = Seed(1).rng();
        for _ in 0..400 {
            let (count, replicates) = (rng.random_range(1..11), rng.random_range(1..101));
            let (excused, noise) = (rng.random_range(0..=replicates / 8), rng.random_range(0.0..0.15));
            let weights: Vec<f64> = (0..count).map(|_| rng.random_range(0.1..1.0)).collect();
            let groups = rng.random_range(1..4);
            let mut draw =
                |node: usize| if rng.random_bool(noise) { rng.random_range(0..4) } else { 1 + node as u32 % groups };
            let modules: Vec<Vec<u32>> = (0..replicates).map(|_| (0..count).map(&mut draw).collect()).collect();
            let is_allowed = |set: &Vec<usize>| {
                let splits = |of: &&Vec<u32>| set.iter().any(|&node| of[node] == ROOT || of[node] != of[set[0]]);
                modules.iter().filter(splits).count() <= excused
            };
            let nodes = Nodes {
                weights: &weights,
                replicates,
                module_in: |replicate: usize, node: usize| modules[replicate][node],
            };
            let subsets = (0..1 << count).map(|bits| (0..count).filter(|node| bits >> node & 1 == 1).collect());
            let best = subsets.filter(is_allowed).map(|set| nodes.weight(&set)).fold(0.0, f64::max);
            let core = nodes.core(excused);
            let found = (0..count).filter(|&node| core[node]).collect();
            assert!(is_allowed(&found) && (nodes.weight(&found) - best).abs() < 1e-12, "{found:?} against {best}");
        }
    }
}
