//! Rewires links at random, so that every node keeps its degree.
//!
//! Two links at a time exchange their targets, unless that would make a self-link or repeat a link. Only links of the
//! same kind are exchanged, so each node also keeps its in-degree and out-degree, its number of mutual links, and
//! its side of a bipartite network. The weights are then shuffled among the links of each kind.

use indexmap::IndexMap;
use rand::seq::SliceRandom;
use rand::{Rng, RngExt};
use rustc_hash::{FxBuildHasher, FxHashSet};
use xxhash_rust::xxh3::xxh3_64;

use crate::analysis::held_out::observed::unordered;
use crate::links::Row;
use crate::raw::Sides;

/// Each link tries this many exchanges. In a sparse network, one would be enough.
const PASSES: usize = 6;

pub struct Rewiring<'a> {
    pub is_directed: bool,
    pub sides: Option<&'a Sides>,
    /// The random network keeps only one node in this many.
    pub reduction: u64,
}

/// All links between two ends: the weight from the first to the second, and the weight back.
#[derive(Clone, Copy)]
struct Tie {
    nodes: [u64; 2],
    weights: [f64; 2],
}

/// Whether ties have a link forwards, and whether they have one back.
type Kind = [bool; 2];

impl Rewiring<'_> {
    pub fn keeps(&self, node: u64) -> bool {
        xxh3_64(&node.to_le_bytes()).is_multiple_of(self.reduction)
    }

    pub fn apply(&self, links: impl Iterator<Item = Row<2>>, rng: &mut impl Rng) -> Vec<Row<2>> {
        let relevant = links.filter(|link| link.ids.into_iter().any(|node| self.keeps(node)));
        let (mut rewired, proper): (Vec<_>, Vec<_>) = relevant.partition(|link| link.ids[0] == link.ids[1]);
        let mut kinds = self.ties_by_kind(&proper);
        for (&kind, ties) in &mut kinds {
            self.turn_some(kind, ties, rng);
            *ties = self.reduced(ties);
        }
        let mut taken: FxHashSet<[u64; 2]> = kinds.values().flatten().map(|tie| unordered(tie.nodes)).collect();
        for (&kind, ties) in &mut kinds {
            for _ in 0..PASSES {
                exchange_targets(ties, &mut taken, rng);
                self.turn_some(kind, ties, rng);
            }
            let mut weights: Vec<[f64; 2]> = ties.iter().map(|tie| tie.weights).collect();
            weights.shuffle(rng);
            for (tie, [forwards, back]) in ties.iter().zip(weights) {
                let [source, target] = tie.nodes;
                let both =
                    [Row { ids: [source, target], weight: forwards }, Row { ids: [target, source], weight: back }];
                rewired.extend(both.into_iter().filter(|link| link.weight > 0.0));
            }
        }
        rewired
    }

    fn ties_by_kind(&self, links: &[Row<2>]) -> IndexMap<Kind, Vec<Tie>, FxBuildHasher> {
        let mut weights: IndexMap<[u64; 2], [f64; 2], FxBuildHasher> = IndexMap::default();
        for &Row { ids: [source, target], weight } in links {
            let is_back = self.is_directed && source > target;
            weights.entry(unordered([source, target])).or_default()[usize::from(is_back)] += weight;
        }
        let mut kinds: IndexMap<Kind, Vec<Tie>, FxBuildHasher> = IndexMap::default();
        for (mut ends, mut weights) in weights {
            if self.sides.map_or(weights[0] == 0.0, |sides| sides.of(ends[0]) == 1) {
                ends.reverse();
                weights.rotate_left(usize::from(self.is_directed));
            }
            kinds.entry(weights.map(|weight| weight > 0.0)).or_default().push(Tie { nodes: ends, weights });
        }
        kinds
    }

    /// Turns half of the ties around, if their two ends are alike, so that either end can be exchanged.
    fn turn_some(&self, kind: Kind, ties: &mut [Tie], rng: &mut impl Rng) {
        let is_symmetric = !self.is_directed || kind == [true; 2];
        if is_symmetric && self.sides.is_none() {
            ties.iter_mut().filter(|_| rng.random()).for_each(|tie| tie.nodes.reverse());
        }
    }

    /// Joins the sources that are kept to the targets that are kept, so that those nodes have the degrees they had.
    fn reduced(&self, ties: &[Tie]) -> Vec<Tie> {
        let targets = ties.iter().map(|tie| tie.nodes[1]).filter(|&node| self.keeps(node));
        let with_source = ties.iter().filter(|tie| self.keeps(tie.nodes[0]));
        with_source.zip(targets).map(|(tie, target)| Tie { nodes: [tie.nodes[0], target], ..*tie }).collect()
    }
}

fn exchange_targets(ties: &mut [Tie], taken: &mut FxHashSet<[u64; 2]>, rng: &mut impl Rng) {
    for first in 0..ties.len() {
        let second = rng.random_range(0..ties.len());
        let old = [ties[first].nodes, ties[second].nodes];
        let new = [[old[0][0], old[1][1]], [old[1][0], old[0][1]]];
        if new.iter().all(|&nodes| nodes[0] != nodes[1] && !taken.contains(&unordered(nodes))) {
            for nodes in old {
                taken.remove(&unordered(nodes));
            }
            taken.extend(new.map(unordered));
            [ties[first].nodes, ties[second].nodes] = new;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::random::{Purpose, generator};
    use crate::search::Seed;

    /// A ring in which each of 60 nodes links to the next three, and the next one links back.
    fn ring() -> Vec<Row<2>> {
        let link = |source: u64, step: u64| Row { ids: [source, (source + step) % 60], weight: step as f64 };
        (0..60).flat_map(|source| [1, 2, 3, 59].map(|step| link(source, step))).collect()
    }

    #[test]
    fn degrees_weights_and_mutual_links_stay_while_the_links_change() {
        let rewiring = Rewiring { is_directed: true, sides: None, reduction: 1 };
        let rewired = rewiring.apply(ring().into_iter(), &mut generator(Seed(1), Purpose::Rewiring));
        let pairs: FxHashSet<[u64; 2]> = rewired.iter().map(|link| link.ids).collect();
        assert_eq!(pairs.len(), 240);
        for node in 0..60 {
            assert_eq!([0, 1].map(|side| pairs.iter().filter(|pair| pair[side] == node).count()), [4, 4]);
        }
        assert_eq!(pairs.iter().filter(|&&[source, target]| pairs.contains(&[target, source])).count(), 120);
        assert_eq!(rewired.iter().map(|link| link.weight).sum::<f64>(), 60.0 * 65.0);
        assert!(ring().iter().filter(|link| pairs.contains(&link.ids)).count() < 40);
    }

    #[test]
    fn a_bipartite_network_keeps_its_sides() {
        let links = ring().into_iter().map(|mut link| {
            link.ids[1] += 100;
            link
        });
        let sides = Sides::divided_at(100, ["", ""]);
        let rewiring = Rewiring { is_directed: false, sides: Some(&sides), reduction: 1 };
        let rewired = rewiring.apply(links, &mut generator(Seed(1), Purpose::Rewiring));
        assert_eq!(rewired.iter().filter(|link| link.ids.map(|node| node < 100) == [true, false]).count(), 240);
    }
}
