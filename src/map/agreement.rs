//! [`Agreement`]: the top modules at each value of a scan, under the numbers of the consensus map.

use serde::{Deserialize, Serialize};

use super::succession::predecessors;
use crate::tree::{ROOT, Tree};

#[derive(Debug, Serialize, Deserialize)]
pub struct Agreement {
    pub values: Vec<f64>,
    /// For each value, the number of each state's top module. It is 0 if the network at that value lacks the state.
    pub modules: Vec<Vec<u32>>,
    pub consensus: Vec<u32>,
}

impl Agreement {
    /// Each top module of the `trees` gets the `number` of the module in `consensus` that it continues. Failing that,
    /// it continues a module at the value before that had no such number either, or gets a new one.
    pub fn new(
        values: impl Iterator<Item = f64>,
        trees: &[Tree],
        consensus: &[u32],
        number: impl Fn(u32) -> u32,
    ) -> Self {
        let consensus = Vec::from_iter(consensus.iter().map(|&module| number(module)));
        let highest = consensus.iter().copied().max().unwrap_or(0);
        let (mut unused, mut modules) = (highest + 1.., Vec::<Vec<u32>>::new());
        for tree in trees {
            let holders = tree.holders_on(1);
            let tops = || tree.home.iter().map(|&home| holders[home as usize]);
            let matched = |earlier: &[u32], is_open: &dyn Fn(&[u32; 2]) -> bool| {
                let pairs = earlier.iter().zip(tops()).map(|(&old, new)| [old, new]);
                predecessors(
                    pairs.filter(|pair| pair[1] != ROOT && is_open(pair)).map(|pair| (pair, 1.0)),
                    holders.len(),
                )
            };
            let first = matched(&consensus, &|_| true);
            let before = modules.last().map_or(&[][..], |before| before);
            let second = matched(before, &|&[old, new]| old > highest && first[new as usize].is_none());
            let mut numbers = vec![0; holders.len()];
            for top in tree.top_modules().into_iter().map(|top| top as usize) {
                numbers[top] = first[top].or(second[top]).or_else(|| unused.next()).unwrap_or_default();
            }
            modules.push(tops().map(|top| numbers[top as usize]).collect());
        }
        Self { values: values.collect(), modules, consensus }
    }

    /// The number of states that are in their consensus module at the value with this index.
    pub fn agreeing(&self, index: usize) -> usize {
        self.modules[index].iter().zip(&self.consensus).filter(|(own, agreed)| own == agreed).count()
    }

    /// The fraction of the values at which a state is in its consensus module.
    pub fn stability(&self, state: usize) -> f64 {
        let agreeing = self.modules.iter().filter(|modules| modules[state] == self.consensus[state]);
        agreeing.count() as f64 / self.modules.len() as f64
    }
}
