//! [`Hierarchy`]: a tree of modules over a graph, with each module's codebook and the cost of it all.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::codebook::{Codebook, measure_codebooks};
use super::graph::Graph;
use super::groups::Groups;
use super::partition::Partition;
use crate::csr::Csr;
use crate::search::config::NEGLIGIBLE;
use crate::search::context::SearchContext;
use crate::search::progress::Progress;
use crate::tree::{ROOT, Tree};

#[derive(Clone, Debug)]
pub struct Hierarchy {
    pub tree: Tree,
    pub codebooks: Vec<Codebook>,
    /// The codelength, without the terms that are the same for every tree over the graph.
    pub cost: f64,
}

impl Hierarchy {
    pub fn measure(graph: &Graph, context: &SearchContext, tree: Tree) -> Self {
        let codebooks = measure_codebooks(graph, &tree);
        Self::priced(graph, context, tree, codebooks)
    }

    pub fn priced(graph: &Graph, context: &SearchContext, tree: Tree, codebooks: Vec<Codebook>) -> Self {
        let mut cost =
            codebooks.iter().map(Codebook::term).sum::<f64>() + context.module_cost * (codebooks.len() - 1) as f64;
        if !graph.shared_codewords.is_empty() {
            cost -= Csr::members(&tree.home, codebooks.len())
                .iter()
                .map(|members| graph.shared_codeword_savings(members))
                .sum::<f64>();
        }
        Self { tree, codebooks, cost }
    }

    /// The same tree over a graph that has the same flows, but other shared codewords.
    pub fn repriced(self, graph: &Graph, context: &SearchContext) -> Self {
        Self::priced(graph, context, self.tree, self.codebooks)
    }

    pub fn flat(graph: &Graph, context: &SearchContext) -> Self {
        Self::measure(graph, context, Tree::flat(graph.len()))
    }

    pub fn two_level(graph: &Graph, partition: &Partition) -> Self {
        let root = Codebook {
            enter: 0.0,
            exit: graph.exit,
            children: partition.modules.iter().map(|rates| rates.enter).sum(),
        };
        let modules = partition.modules.iter().map(|rates| Codebook {
            enter: rates.enter,
            exit: rates.exit,
            children: rates.flow,
        });
        Self {
            tree: Tree::two_level(&partition.module_of, partition.len()),
            codebooks: [root].into_iter().chain(modules).collect(),
            cost: partition.cost,
        }
    }

    /// Returns this hierarchy, unless the other one is cheaper by more than rounding noise.
    pub fn cheaper(self, other: Self) -> Self {
        if other.cost < self.cost - NEGLIGIBLE { other } else { self }
    }

    /// Removes the empty modules and the `dissolved` ones. The caller must already have updated the cost and the
    /// codebooks.
    pub fn without(self, dissolved: impl Fn(usize) -> bool) -> Self {
        let (tree, kept) = self.tree.without(dissolved);
        Self {
            tree,
            codebooks: kept.into_iter().map(|module| self.codebooks[module as usize]).collect(),
            cost: self.cost,
        }
    }

    /// The exit flow under which the modules inside this one would cost what they do as its siblings, in its place.
    pub fn exit_as_siblings(&self, module: usize) -> f64 {
        let above = self.codebooks[self.tree.parent[module] as usize];
        (above.exit + above.children - self.codebooks[module].enter).max(0.0)
    }

    /// Removes each module whose children are cheaper to code directly in its parent, unless the map is frozen.
    pub fn dissolve_unprofitable(self, graph: &Graph, context: &SearchContext) -> Self {
        self.dissolve_among(graph, context, |_| graph.loads.is_none())
    }

    /// Removes each of the `chosen` modules that does not pay.
    pub fn dissolve_among(mut self, graph: &Graph, context: &SearchContext, chosen: impl Fn(usize) -> bool) -> Self {
        let has_submodules = self.tree.has_submodules();
        let mut dissolved = vec![false; self.codebooks.len()];
        let mut above = self.tree.parent.clone();
        for (module, parent) in self.tree.descending() {
            let parent = if dissolved[parent] { above[parent] as usize } else { parent };
            above[module] = parent as u32;
            // A module holds either nodes or submodules, so a bottom module cannot be dissolved into its parent.
            if (has_submodules[module] || graph.nodes_are_modules) && chosen(module) {
                let (new, change) = self.codebooks[parent].dissolving(self.codebooks[module], context);
                let Codebook { enter, exit, .. } = self.codebooks[module];
                if change < NEGLIGIBLE * 1e-3 - context.inertia * (enter + exit) {
                    (dissolved[module], self.codebooks[parent]) = (true, new);
                    self.cost += change;
                }
            }
        }
        self.without(|module| dissolved[module])
    }

    /// Lets `change` work on a two-level hierarchy as a partition, whose cost includes any penalty for the number of
    /// modules.
    pub fn rework_modules(
        self,
        graph: &Graph,
        context: &SearchContext,
        change: impl FnOnce(Partition) -> Partition,
    ) -> Self {
        let Self { tree, codebooks, cost } = self;
        let mut changed = change(Partition {
            module_of: tree.home.into_iter().map(|home| home - 1).collect(),
            modules: codebooks[1..].iter().map(Codebook::rates).collect(),
            cost: cost + context.count_penalty(codebooks.len() - 1),
        });
        changed.cost -= context.count_penalty(changed.len());
        Self::two_level(graph, &changed)
    }

    /// Solves the inside of each `chosen` module again, in parallel. No chosen module may be inside another.
    ///
    /// `solve` receives the module's number, its graph, its context and its present subtree. It must return a subtree
    /// that costs no more.
    pub fn rework(
        mut self,
        graph: &Graph,
        context: &SearchContext,
        chosen: &[u32],
        solve: impl Fn(usize, &Graph, &SearchContext, Self) -> Self + Sync + Send,
    ) -> Self {
        let outside = chosen.len();
        let holders = self.tree.holders(chosen).into_iter();
        let branch_of: Vec<u32> = holders.map(|branch| branch.unwrap_or(outside) as u32).collect();
        let branch_modules = Csr::members(&branch_of, chosen.len() + 1);
        let mut local = vec![ROOT; self.codebooks.len()];
        for (&module, index) in branch_modules.iter().flat_map(|modules| modules.iter().zip(0..)) {
            local[module as usize] = index;
        }
        let node_branches: Vec<u32> = self.tree.home.iter().map(|&home| branch_of[home as usize]).collect();
        let groups = Groups::new(&node_branches, chosen.len() + 1);

        let inner_context = SearchContext { reporter: None, ..*context };
        let nodes_done = AtomicUsize::new(0);
        let solved = groups.solve_each(chosen.len(), |branch| {
            let (members, modules) = (groups.members.row(branch), branch_modules.row(branch));
            if members.len() <= 2 && modules.len() == 1 || context.interrupted() {
                return None;
            }
            let mut codebooks: Vec<Codebook> = modules.iter().map(|&module| self.codebooks[module as usize]).collect();
            codebooks[0].enter = 0.0;
            let mut tree = Tree {
                home: members.iter().map(|&node| local[self.tree.home[node as usize] as usize]).collect(),
                parent: modules.iter().map(|&module| local[self.tree.parent[module as usize] as usize]).collect(),
            };
            tree.parent[0] = ROOT;
            let inside = groups.inside(graph, branch, codebooks[0].exit);
            let old = Self::priced(&inside, context, tree, codebooks);
            let before = old.cost;
            let new = solve(chosen[branch] as usize, &inside, &inner_context, old);
            if context.reporter.is_some() {
                let done = nodes_done.fetch_add(members.len(), Relaxed) + members.len();
                context.report(Progress::Solving { done: done as f64 / graph.len() as f64 });
            }
            (new.cost < before - NEGLIGIBLE).then_some((new.cost - before, new))
        });
        for (branch, (change, new)) in solved.into_iter().enumerate().filter_map(|(branch, new)| Some((branch, new?))) {
            let (top, members) = (chosen[branch], groups.members.row(branch).iter().map(|&node| node as usize));
            self.tree.graft(top, members, &new.tree);
            self.codebooks.extend(&new.codebooks[1..]);
            self.codebooks[top as usize].children = new.codebooks[0].children;
            self.cost += change;
        }
        self.without(|_| false)
    }

    /// Lets `solve` improve the levels above the bottom modules. It receives a smaller graph whose nodes are those
    /// modules, the node there of each node here, and the present tree over that graph.
    pub fn rework_above(
        self,
        graph: &Graph,
        context: &SearchContext,
        solve: impl FnOnce(&Graph, &[u32], Self) -> Self,
    ) -> Self {
        if self.tree.is_flat() {
            return self;
        }
        let has_submodules = self.tree.has_submodules();
        let (mut upper, mut upper_codebooks) = (Tree::flat(0), vec![self.codebooks[0]]);
        // For an upper module this holds its number in the upper tree, and for a bottom module its node in the smaller
        // graph.
        let mut number = vec![ROOT; self.codebooks.len()];
        let (mut bottom, mut units) = (Vec::new(), Vec::new());
        for (module, parent) in self.tree.descending() {
            if has_submodules[module] {
                number[module] = upper.add_module(number[parent]);
                upper_codebooks.push(self.codebooks[module]);
            } else {
                number[module] = units.len() as u32;
                upper.home.push(number[parent]);
                units.push(self.codebooks[module].rates());
                bottom.push(self.codebooks[module]);
            }
        }
        let mut unit_of = Vec::with_capacity(graph.len());
        for (&home, &node) in self.tree.home.iter().zip(&graph.nodes) {
            if has_submodules[home as usize] {
                unit_of.push(units.len() as u32);
                upper.home.push(number[home as usize]);
                units.push(node);
            } else {
                unit_of.push(number[home as usize]);
            }
        }
        let coarse = graph.of_modules(&unit_of, units);
        let old = Self::priced(&coarse, context, upper, upper_codebooks);
        let before = old.cost;
        let Self { mut tree, mut codebooks, cost } = solve(&coarse, &unit_of, old);
        if cost >= before - NEGLIGIBLE {
            return self;
        }
        let mut holder = std::mem::take(&mut tree.home);
        for holder in &mut holder[..bottom.len()] {
            *holder = tree.add_module(*holder);
        }
        codebooks.extend(bottom);
        tree.home = unit_of.into_iter().map(|unit| holder[unit as usize]).collect();
        Self { tree, codebooks, cost: self.cost + cost - before }
    }
}
