//! Two ways out of a partition that has stalled in fragments.
//!
//! Aggregation merges two modules at a time. A large group can therefore stay split into fragments, no two of which
//! gain by joining, although all of them together would. In a first-order network, the fragments are clustered at a
//! longer Markov time, where merging pays sooner. Where states share codewords, the supermodules of the fragments are
//! tried as modules. In both cases the true objective then undoes what went too far.

use crate::search::algorithm::aggregation::aggregate_repeatedly;
use crate::search::algorithm::two_level::{from_links, tune};
use crate::search::config::NEGLIGIBLE;
use crate::search::context::SearchContext;
use crate::search::model::graph::Graph;
use crate::search::model::hierarchy::Hierarchy;
use crate::search::model::partition::Partition;
use crate::search::seed::Seed;

/// Clusters the modules at a longer Markov time, continues under the true objective, and keeps the result if it is
/// cheaper.
pub fn merge_at_longer_time(graph: &Graph, context: &SearchContext, partition: Partition, mut seed: Seed) -> Partition {
    // Where states share codewords, `supermodules_as_modules` is used instead.
    if partition.len() <= 2 || context.limits.levels == 1 || !graph.shared_codewords.is_empty() {
        return partition;
    }
    let coarse = graph.aggregate(&partition.module_of, partition.modules.clone());
    let merged = from_links(&coarse, context, context.config.merging_markov_time, seed.next());
    let merged = aggregate_repeatedly(&coarse, context, merged, seed);
    if merged.cost < partition.cost - NEGLIGIBLE { merged.spread_to(partition.module_of) } else { partition }
}

/// Returns the top supermodules of `built` as a tuned partition, if that is cheaper than the `fragments` below them.
/// Shared codewords only reward large merges, so on state networks these may be the modules that aggregation missed.
pub fn supermodules_as_modules(
    graph: &Graph,
    context: &SearchContext,
    fragments: &Partition,
    built: &Hierarchy,
    seed: &mut Seed,
) -> Option<Partition> {
    let has_supermodules = built.codebooks.len() > fragments.len() + 1;
    if !has_supermodules || graph.shared_codewords.is_empty() {
        return None;
    }
    let top = Partition::of_top_modules(graph, context, &built.tree);
    let flow = graph.exit + fragments.modules.iter().map(|module| module.flow).sum::<f64>();
    if top.cost > fragments.cost + context.config.hopeless_merge_bits * flow {
        return None;
    }
    Some(tune(graph, context, top, seed.next())).filter(|tuned| tuned.cost < fragments.cost)
}
