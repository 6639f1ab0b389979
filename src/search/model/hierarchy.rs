//! [`Hierarchy`]: a tree of modules over a graph, with each module's codebook and the cost of it all.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::codebook::{Codebook, codebooks};
use super::graph::Graph;
use super::groups::Groups;
use super::partition::Partition;
use crate::csr::Rows;
use crate::map::{ROOT, Tree};
use crate::search::context::{NEGLIGIBLE, Rules};
use crate::search::progress::Progress;

#[derive(Clone, Debug)]
pub struct Hierarchy {
    pub tree: Tree,
    pub books: Vec<Codebook>,
    /// The codelength, less the terms that no tree over the graph changes.
    pub cost: f64,
}

impl Hierarchy {
    pub fn measure(graph: &Graph, rules: &Rules, tree: Tree) -> Self {
        let books = codebooks(graph, &tree);
        Self::priced(graph, rules, tree, books)
    }

    pub fn priced(graph: &Graph, rules: &Rules, tree: Tree, books: Vec<Codebook>) -> Self {
        let mut cost = books.iter().map(Codebook::term).sum::<f64>() + rules.module_cost * (books.len() - 1) as f64;
        if !graph.labels.is_empty() {
            cost -= Rows::members(&tree.home, books.len())
                .iter()
                .map(|members| graph.shared_word_savings(members))
                .sum::<f64>();
        }
        Self { tree, books, cost }
    }

    pub fn flat(graph: &Graph, rules: &Rules) -> Self {
        Self::measure(graph, rules, Tree::flat(graph.len()))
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
            books: [root].into_iter().chain(modules).collect(),
            cost: partition.cost,
        }
    }

    /// Keeps this one unless the other is clearly cheaper.
    pub fn cheaper(self, other: Self) -> Self {
        if other.cost < self.cost - NEGLIGIBLE { other } else { self }
    }

    /// Drops empty modules and `dissolved` ones. The caller has accounted for the change.
    pub fn without(self, dissolved: impl Fn(usize) -> bool) -> Self {
        let (tree, kept) = self.tree.without(dissolved);
        Self { tree, books: kept.into_iter().map(|module| self.books[module as usize]).collect(), cost: self.cost }
    }

    /// Removes each module whose children are cheaper to code directly in its parent.
    pub fn dissolve_unprofitable(mut self, graph: &Graph, rules: &Rules) -> Self {
        let has_submodules = self.tree.has_submodules();
        let mut dissolved = vec![false; self.books.len()];
        let mut above = self.tree.parent.clone();
        for (module, parent) in self.tree.descending() {
            let parent = if dissolved[parent] { above[parent] as usize } else { parent };
            above[module] = parent as u32;
            // Leaves may not stand beside modules.
            if has_submodules[module] || graph.nodes_are_modules {
                let (new, change) = self.books[parent].dissolving(self.books[module], rules);
                if change < NEGLIGIBLE * 1e-3 {
                    (dissolved[module], self.books[parent]) = (true, new);
                    self.cost += change;
                }
            }
        }
        self.without(|module| dissolved[module])
    }

    /// Solves the inside of each `chosen` module anew, in parallel. None of them may hold another.
    /// `solve` gets the module's number, its graph, its rules and its present subtree, and returns a subtree
    /// that is no more costly.
    pub fn rework(
        mut self,
        graph: &Graph,
        rules: &Rules,
        chosen: &[u32],
        solve: impl Fn(usize, &Graph, &Rules, Self) -> Self + Sync + Send,
    ) -> Self {
        let outside = chosen.len();
        let holders = self.tree.holders(chosen).into_iter();
        let branch_of: Vec<u32> = holders.map(|branch| branch.unwrap_or(outside) as u32).collect();
        let branch_modules = Rows::members(&branch_of, chosen.len() + 1);
        let mut local = vec![ROOT; self.books.len()];
        for (&module, place) in branch_modules.iter().flat_map(|modules| modules.iter().zip(0..)) {
            local[module as usize] = place;
        }
        let node_branches: Vec<u32> = self.tree.home.iter().map(|&home| branch_of[home as usize]).collect();
        let groups = Groups::new(&node_branches, chosen.len() + 1);

        let (inner_rules, nodes_done) = (Rules { reporter: None, ..*rules }, AtomicUsize::new(0));
        let solved = groups.solve_each(chosen.len(), |branch| {
            let (members, modules) = (groups.members.row(branch), branch_modules.row(branch));
            if members.len() <= 2 && modules.len() == 1 || rules.interrupted() {
                return None;
            }
            let mut books: Vec<Codebook> = modules.iter().map(|&module| self.books[module as usize]).collect();
            books[0].enter = 0.0;
            let mut tree = Tree {
                home: members.iter().map(|&node| local[self.tree.home[node as usize] as usize]).collect(),
                parent: modules.iter().map(|&module| local[self.tree.parent[module as usize] as usize]).collect(),
            };
            tree.parent[0] = ROOT;
            let inside = groups.inside(graph, branch, books[0].exit);
            let old = Self::priced(&inside, rules, tree, books);
            let before = old.cost;
            let new = solve(chosen[branch] as usize, &inside, &inner_rules, old);
            if rules.reporter.is_some() {
                let done = nodes_done.fetch_add(members.len(), Relaxed) + members.len();
                rules.report(Progress::Solving { done: done as f64 / graph.len() as f64 });
            }
            (new.cost < before - NEGLIGIBLE).then_some((new.cost - before, new))
        });
        for (branch, (change, new)) in solved.into_iter().enumerate().filter_map(|(branch, new)| Some((branch, new?))) {
            let (top, first) = (chosen[branch], self.books.len() as u32 - 1);
            let global = |module: u32| if module == ROOT { top } else { first + module };
            self.tree.parent.extend(new.tree.parent[1..].iter().map(|&parent| global(parent)));
            self.books.extend(&new.books[1..]);
            self.books[top as usize].children = new.books[0].children;
            for (&node, home) in groups.members.row(branch).iter().zip(new.tree.home) {
                self.tree.home[node as usize] = global(home);
            }
            self.cost += change;
        }
        self.without(|_| false)
    }

    /// Improves everything above the modules that have no submodules, which become the nodes of a smaller graph.
    pub fn rework_above(self, graph: &Graph, rules: &Rules, solve: impl FnOnce(&Graph, Self) -> Self) -> Self {
        if self.tree.is_flat() {
            return self;
        }
        let has_submodules = self.tree.has_submodules();
        let (mut upper, mut upper_books) = (Tree::flat(0), vec![self.books[0]]);
        // For an upper module its new number, and for a bottom module its node in the smaller graph.
        let mut number = vec![ROOT; self.books.len()];
        let (mut bottom, mut units) = (Vec::new(), Vec::new());
        for (module, parent) in self.tree.descending() {
            if has_submodules[module] {
                number[module] = upper.add_module(number[parent]);
                upper_books.push(self.books[module]);
            } else {
                number[module] = units.len() as u32;
                upper.home.push(number[parent]);
                units.push(self.books[module].rates());
                bottom.push(self.books[module]);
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
        let old = Self::priced(&coarse, rules, upper, upper_books);
        let before = old.cost;
        let Self { mut tree, mut books, cost } = solve(&coarse, old);
        if cost >= before - NEGLIGIBLE {
            return self;
        }
        let mut holder = std::mem::take(&mut tree.home);
        for holder in &mut holder[..bottom.len()] {
            *holder = tree.add_module(*holder);
        }
        books.extend(bottom);
        tree.home = unit_of.into_iter().map(|unit| holder[unit as usize]).collect();
        Self { tree, books, cost: self.cost + cost - before }
    }
}
