//! Crossing improves a map with the modules of another, which is called the *donor*.
//!
//! Different searches tend to be best in different parts of a network. So each module of the donor is tried in turn as
//! a kick, and is kept if it shortens the code. The nodes that both maps keep together are first merged into
//! *fragments*, which makes the graph much smaller.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::kicks::Kicks;
use crate::csr::Csr;
use crate::map::{ROOT, Tree};
use crate::search::context::SearchContext;
use crate::search::model::codebook::measure_modules;
use crate::search::model::graph::Graph;
use crate::search::model::hierarchy::Hierarchy;
use crate::search::model::partition::Partition;
use crate::search::seed::Seed;

struct Fragments {
    graph: Graph,
    fragment_of: Vec<u32>,
    /// The module of each fragment in the map that is improved.
    module_of: Vec<u32>,
    /// The fragments in each module of the donor.
    donated: Csr<u32>,
}

impl Fragments {
    fn new(graph: &Graph, own: &[u32], donor: &[u32]) -> Self {
        let mut pairs = IndexSet::with_hasher(FxBuildHasher);
        let fragment_of: Vec<u32> = own.iter().zip(donor).map(|(&a, &b)| pairs.insert_full((a, b)).0 as u32).collect();
        let (module_of, in_donor): (Vec<u32>, Vec<u32>) = pairs.into_iter().unzip();
        let donor_modules = in_donor.iter().max().map_or(0, |&last| last as usize + 1);
        let graph = graph.aggregate(&fragment_of, measure_modules(graph, &fragment_of, module_of.len()));
        Self { graph, fragment_of, module_of, donated: Csr::members(&in_donor, donor_modules) }
    }

    fn kicks(&self) -> Kicks<'_> {
        Kicks { groups: Some(&self.donated), sweeps: 0.0 }
    }
}

/// Returns a partition that costs no more than either of the two.
pub fn cross_partitions(graph: &Graph, context: &SearchContext, pair: [&Partition; 2], seed: Seed) -> Partition {
    let [own, donor] = if pair[1].cost < pair[0].cost { [pair[1], pair[0]] } else { pair };
    let fragments = Fragments::new(graph, &own.module_of, &donor.module_of);
    let start = Partition { module_of: fragments.module_of.clone(), modules: own.modules.clone(), cost: own.cost };
    fragments.kicks().on_partition(&fragments.graph, context, start, seed).spread_to(fragments.fragment_of)
}

pub fn cross_bottom_modules(
    graph: &Graph,
    context: &SearchContext,
    mut own: Hierarchy,
    donor: &Tree,
    seed: Seed,
) -> Hierarchy {
    let fragments = Fragments::new(graph, &own.tree.home, &donor.home);
    own.tree.home.clone_from(&fragments.module_of);
    let mut crossed = fragments.kicks().on_hierarchy(&fragments.graph, context, own, seed);
    crossed.tree.home = fragments.fragment_of.iter().map(|&fragment| crossed.tree.home[fragment as usize]).collect();
    crossed
}

/// Treats the bottom modules as nodes, crosses the level above them with that of any donor, and spends `sweeps` on
/// random kicks there. Then does the same one level up.
pub fn improve_upper_levels(
    graph: &Graph,
    context: &SearchContext,
    own: Hierarchy,
    donor: Option<&Tree>,
    sweeps: f64,
    mut seed: Seed,
) -> Hierarchy {
    own.rework_above(graph, context, |coarse, node_of, known| {
        let donor = donor.map(|donor| one_level_up(graph, donor, node_of, coarse.len()));
        let groups = donor.as_ref().map(|donor| {
            Csr::group(donor.module_count(), || {
                donor.home.iter().copied().zip(0..).filter(|&(module, _)| module != ROOT)
            })
        });
        // A few random modules almost never pay as the first supermodule.
        let kicks = Kicks { groups: groups.as_ref(), sweeps: if known.tree.is_flat() { 0.0 } else { sweeps } };
        let kicked = kicks.on_hierarchy(coarse, context, known, seed.next());
        if coarse.len() == graph.len() {
            return kicked;
        }
        improve_upper_levels(coarse, context, kicked, donor.as_ref(), sweeps, seed)
    })
}

/// Places each of `count` groups of nodes in the donor's supermodule that has most of its flow, by a majority vote in
/// one pass.
fn one_level_up(graph: &Graph, donor: &Tree, group_of: &[u32], count: usize) -> Tree {
    let (mut leaders, mut leads) = (vec![ROOT; count], vec![0.0; count]);
    for ((&group, &home), node) in group_of.iter().zip(&donor.home).zip(&graph.nodes) {
        let (leader, lead, vote) =
            (&mut leaders[group as usize], &mut leads[group as usize], donor.parent[home as usize]);
        *lead += if vote == *leader { node.flow } else { -node.flow };
        if *lead < 0.0 {
            (*leader, *lead) = (vote, -*lead);
        }
    }
    Tree { home: leaders, parent: donor.parent.clone() }
}
