//! Fine- and coarse-tuning, the paper's Algorithms 5 and 6. Aggregation never undoes a merge, so
//! these free single nodes, or submodules, to move between the modules again.

use super::aggregation::aggregate_repeatedly;
use super::graph::Graph;
use super::groups::Groups;
use super::moves::optimize;
use super::partition::Partition;
use super::rates::Rates;
use super::rules::{Rules, Seed};

const SPLIT_SWEEPS: usize = 3;

pub fn fine_tune(graph: &Graph, rules: &Rules, partition: Partition, seed: Seed) -> Partition {
    aggregate_repeatedly(graph, rules, partition, seed)
}

pub fn coarse_tune(graph: &Graph, rules: &Rules, partition: Partition, mut seed: Seed) -> Partition {
    let pieces = Pieces::split(graph, rules, &partition.module_of, &partition.modules, seed.next());
    let start = Partition { module_of: pieces.module_of, ..partition };
    aggregate_repeatedly(&pieces.graph, rules, start, seed).spread_to(pieces.piece_of)
}

/// The submodules of all modules, as the nodes of a graph.
pub struct Pieces {
    pub graph: Graph,
    /// Each node's piece, and each piece's module.
    pub piece_of: Vec<u32>,
    pub module_of: Vec<u32>,
}

impl Pieces {
    pub fn split(graph: &Graph, rules: &Rules, module_of: &[u32], modules: &[Rates], seed: Seed) -> Self {
        // Small pieces that follow the links move best, and take the least time to find.
        let rules = Rules { wanted_modules: None, share_words: false, ..rules.with_most_sweeps(SPLIT_SWEEPS) };
        let groups = Groups::new(module_of, modules.len());
        let splits = groups.solve_each(modules.len(), |module| {
            (groups.members.row(module).len() > 2).then(|| {
                let inside = groups.links_inside(graph, module, modules[module].exit);
                optimize(&inside, &rules, Partition::each_alone(&inside, 0.0), seed.child(module))
            })
        });
        let mut piece_of = vec![0; graph.len()];
        let (mut pieces, mut module_of) = (Vec::new(), Vec::new());
        for (module, split) in splits.into_iter().enumerate() {
            let members = groups.members.row(module);
            for (place, &node) in members.iter().enumerate() {
                piece_of[node as usize] =
                    pieces.len() as u32 + split.as_ref().map_or(0, |split| split.module_of[place]);
            }
            match split {
                Some(split) => pieces.extend(split.modules),
                None => pieces.extend((!members.is_empty()).then_some(modules[module])),
            }
            module_of.resize(pieces.len(), module as u32);
        }
        Self { graph: graph.aggregate(&piece_of, pieces), piece_of, module_of }
    }
}
