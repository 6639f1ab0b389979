//! Crossing combines several partitions into one that is at least as good as each.
//!
//! Different starts tend to be best in different parts of a network. So the nodes that all partitions keep together are
//! merged into single nodes, and that smaller network is clustered twice: once starting from the best partition, and
//! once from scratch. The cheaper result is kept.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::search::algorithm::aggregation::aggregate_repeatedly;
use crate::search::context::SearchContext;
use crate::search::model::graph::Graph;
use crate::search::model::partition::Partition;
use crate::search::seed::Seed;

/// Returns a partition that costs no more than any of the `parents`.
pub fn cross(graph: &Graph, context: &SearchContext, parents: &[&Partition], mut seed: Seed) -> Partition {
    let (mut subcluster_of, mut count) = (parents[0].module_of.clone(), parents[0].len());
    for parent in &parents[1..] {
        let mut pairs = IndexSet::with_hasher(FxBuildHasher);
        for (subcluster, &module) in subcluster_of.iter_mut().zip(&parent.module_of) {
            *subcluster = pairs.insert_full((*subcluster, module)).0 as u32;
        }
        count = pairs.len();
    }
    let subclusters = Partition::measure(graph, context, subcluster_of, count);
    let coarse = graph.aggregate(&subclusters.module_of, subclusters.modules);

    let best = parents.iter().min_by(|a, b| a.cost.total_cmp(&b.cost)).expect("there are parents");
    let mut module_of = vec![0; count];
    for (&subcluster, &module) in subclusters.module_of.iter().zip(&best.module_of) {
        module_of[subcluster as usize] = module;
    }
    let best = Partition { module_of, modules: best.modules.clone(), cost: best.cost };
    let moved = aggregate_repeatedly(&coarse, context, best, seed.next());
    let anew = aggregate_repeatedly(&coarse, context, Partition::each_alone(&coarse, subclusters.cost), seed);
    moved.cheaper(anew).spread_to(subclusters.module_of)
}
