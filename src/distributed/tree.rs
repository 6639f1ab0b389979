//! [`DistributedTree`]: a tree over a distributed graph. Every process knows all the modules, but knows the module of a
//! node only if it owns that node.

use bytemuck::{Pod, Zeroable};

use super::graph::DistributedGraph;
use crate::csr::Csr;
use crate::entropy::plogp;
use crate::search::partial::{Graph, Hierarchy, Rates, SearchContext};
use crate::tree::Tree;

/// The totals of a set of nodes. The flow on the edges between them is already subtracted from the rates.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Contents {
    pub rates: Rates,
    pub nodes: usize,
    /// The number of edges, each counted from both ends.
    pub edges: usize,
}

impl Contents {
    fn plus(self, other: Self) -> Self {
        Self {
            rates: self.rates.with(other.rates, 0.0),
            nodes: self.nodes + other.nodes,
            edges: self.edges + other.edges,
        }
    }

    pub fn size(&self) -> usize {
        self.nodes + self.edges
    }
}

/// For each module, one stand-in leaf represents the nodes directly inside it, and the edges for which it is the
/// smallest module that holds both ends. The tree of stand-ins has the same codebooks as the real tree, so the ordinary
/// search can measure and prune it.
pub struct DistributedTree {
    direct: Vec<Contents>,
    stand_ins: Graph,
    pub hierarchy: Hierarchy,
    /// The stand-in of each owned node.
    stand_in_of: Vec<u32>,
}

impl DistributedTree {
    /// The tree may have empty modules.
    pub fn measure(graph: &DistributedGraph, tree: Tree) -> Self {
        let mut direct = vec![Contents::default(); tree.module_count()];
        for (&home, &rates) in tree.home.iter().zip(&graph.nodes) {
            direct[home as usize] = direct[home as usize].plus(Contents { rates, nodes: 1, edges: 0 });
        }
        for half in graph.edges.halves(&graph.edges.ends(&tree.home)) {
            let meeting = &mut direct[tree.common_ancestor(half.from, half.to) as usize];
            meeting.rates = meeting.rates.with(Rates::default(), graph.scale * half.weight / 2.0);
            meeting.edges += 1;
        }
        let mut direct = graph.world.combine_each(&direct, Contents::plus);

        let (mut homes, mut stand_in_in) = (Vec::new(), Vec::new());
        for (contents, module) in direct.iter().zip(0..) {
            stand_in_in.push(homes.len() as u32);
            if contents.size() > 0 {
                homes.push(module);
            }
        }
        direct.retain(|contents| contents.size() > 0);
        let stand_ins = Graph {
            nodes: direct.iter().map(|contents| contents.rates).collect(),
            edges: Csr::from_parts(vec![0; direct.len() + 1], Vec::new()).into(),
            exit: graph.exit,
            nodes_are_modules: graph.nodes_are_modules,
            ..Graph::default()
        };
        let stand_in_of = tree.home.iter().map(|&home| stand_in_in[home as usize]).collect();
        let hierarchy =
            Hierarchy::measure(&stand_ins, &SearchContext::default(), Tree { home: homes, ..tree }.pruned());
        Self { direct, stand_ins, hierarchy, stand_in_of }
    }

    /// Applies `edit`, which may dissolve or group modules.
    pub fn edited(self, edit: impl FnOnce(&Graph, &SearchContext, Hierarchy) -> Hierarchy) -> Self {
        Self { hierarchy: edit(&self.stand_ins, &SearchContext::default(), self.hierarchy), ..self }
    }

    pub fn dissolve_unprofitable(self) -> Self {
        self.edited(|graph, context, hierarchy| hierarchy.dissolve_unprofitable(graph, context))
    }

    /// The tree whose leaves are the nodes that this process owns.
    pub fn tree(&self) -> Tree {
        let Tree { home, parent } = &self.hierarchy.tree;
        Tree {
            home: self.stand_in_of.iter().map(|&stand_in| home[stand_in as usize]).collect(),
            parent: parent.clone(),
        }
    }

    /// The totals of each module, including everything in its submodules.
    pub fn contents(&self) -> Vec<Contents> {
        let tree = &self.hierarchy.tree;
        let mut contents = vec![Contents::default(); tree.module_count()];
        for (&home, &direct) in tree.home.iter().zip(&self.direct) {
            contents[home as usize] = contents[home as usize].plus(direct);
        }
        tree.sum_upwards(&mut contents, Contents::plus);
        contents
    }

    /// The cost of the inside of each module, as if it were a graph of its own.
    pub fn inner_costs(&self) -> Vec<f64> {
        let Hierarchy { tree, codebooks, .. } = &self.hierarchy;
        let mut costs: Vec<f64> = codebooks.iter().map(|codebook| codebook.term()).collect();
        tree.sum_upwards(&mut costs, |a, b| a + b);
        costs.into_iter().zip(codebooks).map(|(cost, codebook)| cost + plogp(codebook.enter)).collect()
    }
}
