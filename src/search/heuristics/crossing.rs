//! Crossing improves a map with the modules of another, which is called the *donor*.
//!
//! Different searches tend to be best in different parts of a network. So each module of the donor is tried in turn as
//! a kick, and is kept if it shortens the code. The nodes that both maps keep together are first merged into
//! *fragments*, which makes the graph much smaller.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::kicks::Kicks;
use crate::csr::Csr;
use crate::search::context::SearchContext;
use crate::search::model::codebook::measure_modules;
use crate::search::model::graph::Graph;
use crate::search::model::hierarchy::Hierarchy;
use crate::search::seed::Seed;
use crate::tree::{ROOT, Tree};

pub struct Fragments {
    pub graph: Graph,
    fragment_of: Vec<u32>,
    /// The fragments in each module of the donor.
    donated: Csr<u32>,
}

impl Fragments {
    /// Takes the module of each node in the two maps, and replaces those lists by the module of each fragment.
    pub fn new(graph: &Graph, own: &mut Vec<u32>, donor: &mut Vec<u32>) -> Self {
        let mut pairs = IndexSet::with_hasher(FxBuildHasher);
        let fragment_of: Vec<u32> =
            own.iter().zip(&*donor).map(|(&a, &b)| pairs.insert_full((a, b)).0 as u32).collect();
        (*own, *donor) = pairs.into_iter().unzip();
        let donor_modules = donor.iter().max().map_or(0, |&last| last as usize + 1);
        let graph = graph.aggregate(&fragment_of, measure_modules(graph, &fragment_of, own.len()));
        Self { graph, fragment_of, donated: Csr::members(donor, donor_modules) }
    }

    /// The kicks that try each module of the donor.
    pub fn kicks(&self) -> Kicks<'_> {
        Kicks { groups: Some(&self.donated), sweeps: 0 }
    }

    /// Converts the module of each fragment into the module of each node.
    pub fn spread(&self, module_of: &[u32]) -> Vec<u32> {
        self.fragment_of.iter().map(|&fragment| module_of[fragment as usize]).collect()
    }
}

/// Treats the bottom modules as nodes, crosses the level above them with that of any donor, and spends `sweeps` on
/// random kicks there. Then does the same one level up.
pub fn improve_upper_levels(
    graph: &Graph,
    context: &SearchContext,
    own: Hierarchy,
    donor: Option<&Tree>,
    sweeps: usize,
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
        let kicks = Kicks { groups: groups.as_ref(), sweeps: if known.tree.is_flat() { 0 } else { sweeps } };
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
