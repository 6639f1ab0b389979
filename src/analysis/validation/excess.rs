//! Measures how many more held-out moves stay within the modules of each level than chance would allow.
//!
//! For each level, take the moves that stay within one parent module, and count those that also stay within one of its
//! children. By chance, the starts and the ends of those moves would pair at random.

use rustc_hash::FxHashMap;

use crate::tree::Tree;

/// A term of the excess that is smaller than this counts as 0.
const ROUNDING: f64 = 1e-9;

/// A held-out link or step, placed in a map.
#[derive(Clone, Copy)]
pub struct Move {
    /// The bottom modules of its start and its end.
    pub modules: [u32; 2],
    pub weight: f64,
    /// Only moves of the same pool could have exchanged their ends.
    pub pool: [u64; 2],
    /// Moves with the same origin, such as the links between one pair of nodes, are not independent of each other.
    pub origin: [u64; 2],
}

/// For each level from the top, the excess in standard deviations. The top level gets the largest of them.
pub fn excess_by_level(moves: &[Move], tree: &Tree) -> Vec<f64> {
    let depths = tree.depths();
    let deepest = depths.iter().copied().max().unwrap_or(0);
    let mut excesses: Vec<f64> = (1..=deepest).map(|level| excess_at(level, moves, tree, &depths)).collect();
    // Top modules that only separate a giant component from tiny ones would hold all moves by chance too. They must not
    // make a map with real modules below them look like noise.
    if let Some(best) = excesses.iter().copied().reduce(f64::max) {
        excesses[0] = best;
    }
    excesses
}

fn excess_at(level: u32, moves: &[Move], tree: &Tree, depths: &[u32]) -> f64 {
    let on_level = |module: u32| tree.path_up(module).find(|&holder| depths[holder as usize] == level);
    let within_parent = |one: &Move| {
        let modules = [on_level(one.modules[0])?, on_level(one.modules[1])?];
        let [parent, other_parent] = modules.map(|module| tree.parent[module as usize]);
        // The square root keeps a few heavy moves from drowning the evidence of all the others.
        (parent == other_parent).then_some((parent, Move { modules, weight: one.weight.sqrt(), ..*one }))
    };
    let mut pools: FxHashMap<_, Vec<Move>> = FxHashMap::default();
    for (parent, one) in moves.iter().filter_map(within_parent) {
        pools.entry((parent, one.pool)).or_default().push(one);
    }
    let mut by_origin: FxHashMap<[u64; 2], f64> = FxHashMap::default();
    for pool in pools.values() {
        for (one, excess) in pool.iter().zip(excess_of_each(pool)) {
            *by_origin.entry(one.origin).or_default() += excess;
        }
    }
    // The variance is estimated from the moves themselves, so no single origin can give more than one deviation.
    let variance: f64 = by_origin.values().map(|excess| excess * excess).sum();
    if variance > 0.0 { by_origin.values().sum::<f64>() / variance.sqrt() } else { 0.0 }
}

/// Each move's term in the covariance between the modules of the starts and those of the ends. The terms add up to the
/// weight that stays within modules, less the weight that random pairing would keep there.
fn excess_of_each(pool: &[Move]) -> impl Iterator<Item = f64> {
    let mut sums: FxHashMap<u32, [f64; 2]> = FxHashMap::default();
    let mut total = 0.0;
    for one in pool {
        total += one.weight;
        for (side, module) in one.modules.into_iter().enumerate() {
            sums.entry(module).or_default()[side] += one.weight;
        }
    }
    let by_chance: f64 = sums.values().map(|[starts, ends]| (starts / total) * (ends / total)).sum();
    pool.iter().map(move |&Move { modules: [start, end], weight, .. }| {
        let excess = (f64::from(start == end) - sums[&start][1] / total) - (sums[&end][0] / total - by_chance);
        // Terms that cancel leave rounding errors, which would look like evidence in a level that has nothing else.
        if excess.abs() < ROUNDING { 0.0 } else { weight * excess }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tree::ROOT;

    /// The excess of two modules, given how many moves there are between each pair of them.
    fn excess(counts: [[u64; 2]; 2], origin: fn(u64) -> u64) -> f64 {
        let pairs = [[0, 0], [0, 1], [1, 0], [1, 1]].into_iter();
        let modules =
            pairs.flat_map(|[start, end]| (0..counts[start][end]).map(move |_| [start as u32 + 1, end as u32 + 1]));
        let moves: Vec<Move> = modules
            .zip(0..)
            .map(|(modules, index)| Move { modules, weight: 0.3, pool: [0; 2], origin: [origin(index), 0] })
            .collect();
        excess_by_level(&moves, &Tree::two_level(&[0, 1], 2))[0]
    }

    #[test]
    fn two_equal_modules_are_tested_like_a_coin() {
        assert!((excess([[35, 15], [15, 35]], |index| index) - (70.0 - 50.0) / 5.0).abs() < 1e-9);
        assert!(excess([[81, 9], [9, 1]], |index| index).abs() < 1e-9);
        assert_eq!(excess([[70, 30], [0, 0]], |index| index), 0.0);
    }

    #[test]
    fn a_top_module_that_holds_every_move_does_not_hide_the_modules_in_it() {
        let moves: Vec<Move> = (0..100)
            .map(|index| Move { modules: [2 + index as u32 % 2; 2], weight: 1.0, pool: [0; 2], origin: [index, 0] })
            .collect();
        assert_eq!(excess_by_level(&moves, &Tree { home: vec![2, 3], parent: vec![ROOT, ROOT, 1, 1] }), [10.0, 10.0]);
    }

    #[test]
    fn moves_of_one_origin_count_once() {
        assert!((excess([[50, 0], [0, 50]], |index| index / 25) - 2.0).abs() < 1e-9);
    }
}
