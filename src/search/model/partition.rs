//! [`Partition`]: one level of modules, with their rates and their cost.

use super::codebook::measure_modules;
use super::graph::Graph;
use super::rates::Rates;
use crate::csr::{Csr, sum_in_parallel, tabulate, update_each};
use crate::search::context::SearchContext;
use crate::search::kernel::plogp::plogp;
use crate::tree::Tree;

#[derive(Clone, Debug)]
pub struct Partition {
    /// Modules are numbered from 0, and none is empty.
    pub module_of: Vec<u32>,
    pub modules: Vec<Rates>,
    /// The two-level codelength, without the terms that are the same for every partition of the graph.
    pub cost: f64,
}

impl Partition {
    pub fn singletons(graph: &Graph, context: &SearchContext) -> Self {
        let cost = cost_without_sharing(graph, context, &graph.nodes);
        Self::each_alone(graph, cost)
    }

    /// Puts each node of an aggregated graph in its own module. `cost` is that of the partition which was aggregated.
    pub fn each_alone(graph: &Graph, cost: f64) -> Self {
        let modules = tabulate(graph.len(), |node| graph.nodes[node]);
        Self { module_of: tabulate(graph.len(), |node| node as u32), modules, cost }
    }

    /// The partition into the top modules of a tree. No leaf may be directly in the root.
    pub fn of_top_modules(graph: &Graph, context: &SearchContext, tree: &Tree) -> Self {
        let tree = tree.top_level();
        Self::measure(graph, context, tree.home.iter().map(|module| module - 1).collect(), tree.module_count() - 1)
    }

    /// Computes the rates and the cost of the given modules, which must be numbered from 0 without gaps.
    pub fn measure(graph: &Graph, context: &SearchContext, module_of: Vec<u32>, count: usize) -> Self {
        let modules = measure_modules(graph, &module_of, count);
        Self { module_of, modules, cost: 0.0 }.priced(graph, context)
    }

    /// Computes the cost of the same modules again, under the objective in `context`.
    pub fn priced(mut self, graph: &Graph, context: &SearchContext) -> Self {
        self.cost = cost_without_sharing(graph, context, &self.modules);
        if !graph.shared_codewords.is_empty() {
            self.cost -= self.members().iter().map(|members| graph.shared_codeword_savings(members)).sum::<f64>();
        }
        self
    }

    pub fn len(&self) -> usize {
        self.modules.len()
    }

    /// Whether there is one module, or one for each node.
    pub fn is_trivial(&self) -> bool {
        self.len() == 1 || self.len() == self.module_of.len()
    }

    pub fn members(&self) -> Csr<u32> {
        Csr::members(&self.module_of, self.len())
    }

    /// Converts a partition of groups into a partition of their nodes, given the group of each node.
    pub fn spread_to(mut self, mut group_of: Vec<u32>) -> Self {
        update_each(&mut group_of, |group| *group = self.module_of[*group as usize]);
        self.module_of = group_of;
        self
    }

    pub fn cheaper(self, other: Self) -> Self {
        if other.cost < self.cost { other } else { self }
    }
}

fn cost_without_sharing(graph: &Graph, context: &SearchContext, modules: &[Rates]) -> f64 {
    let index_rate = graph.exit + modules.iter().map(|rates| rates.enter).sum::<f64>();
    let terms = sum_in_parallel(modules, |rates| rates.term());
    plogp(index_rate) - plogp(graph.exit) + terms + context.count_cost(modules.len())
}
