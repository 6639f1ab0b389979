//! [`Tree`]: nested modules as parent pointers, in no particular order.

use serde::{Deserialize, Serialize};

use crate::csr::Csr;

/// The module that holds everything.
pub const ROOT: u32 = 0;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Tree {
    /// The module directly above each leaf.
    pub home: Vec<u32>,
    /// Each module's parent, which has a lower number. The root is its own parent.
    pub parent: Vec<u32>,
}

impl Tree {
    /// A tree with all leaves directly in the root.
    pub fn flat(leaves: usize) -> Self {
        Self { home: vec![ROOT; leaves], parent: vec![ROOT] }
    }

    /// A tree with one level of modules. Module `m` of `module_of` becomes module `m + 1`, since 0 is the root.
    pub fn two_level(module_of: &[u32], count: usize) -> Self {
        Self { home: module_of.iter().map(|module| module + 1).collect(), parent: vec![ROOT; count + 1] }
    }

    pub fn module_count(&self) -> usize {
        self.parent.len()
    }

    pub fn is_flat(&self) -> bool {
        self.module_count() == 1
    }

    pub fn has_supermodules(&self) -> bool {
        self.parent.iter().any(|&parent| parent != ROOT)
    }

    /// Whether a tree that was read from a file is well formed and has this many leaves.
    pub fn is_valid(&self, leaves: usize) -> bool {
        self.parent.first() == Some(&ROOT)
            && self.descending().all(|(module, parent)| parent < module)
            && self.home.len() == leaves
            && self.home.iter().all(|&home| (home as usize) < self.module_count())
    }

    pub fn add_module(&mut self, parent: u32) -> u32 {
        self.parent.push(parent);
        self.parent.len() as u32 - 1
    }

    /// Every module except the root, paired with its parent. Parents come before their children.
    pub fn descending(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> + '_ {
        self.parent.iter().map(|&parent| parent as usize).enumerate().skip(1)
    }

    /// A module and its ancestors, without the root.
    pub fn path_up(&self, module: u32) -> impl Iterator<Item = u32> + '_ {
        std::iter::successors(Some(module), |&module| Some(self.parent[module as usize]))
            .take_while(|&module| module != ROOT)
    }

    /// Adds the value of each module to that of its parent, from the bottom up, so that each covers its whole branch.
    pub fn sum_upwards<T: Copy>(&self, values: &mut [T], add: impl Fn(T, T) -> T) {
        for (module, parent) in self.descending().rev() {
            values[parent] = add(values[parent], values[module]);
        }
    }

    /// Gives a module a new inside, which is a tree over the module's `members`. Its old submodules are left empty.
    pub fn graft(&mut self, module: u32, members: impl IntoIterator<Item = usize>, inside: &Self) {
        let last = self.module_count() as u32 - 1;
        let number = |inner: u32| if inner == ROOT { module } else { last + inner };
        self.parent.extend(inside.parent[1..].iter().map(|&parent| number(parent)));
        for (member, &home) in members.into_iter().zip(&inside.home) {
            self.home[member] = number(home);
        }
    }

    pub fn depths(&self) -> Vec<u32> {
        let mut depth = vec![0; self.module_count()];
        for (module, parent) in self.descending() {
            depth[module] = depth[parent] + 1;
        }
        depth
    }

    pub fn submodules(&self) -> Csr<u32> {
        Csr::group(self.module_count(), || self.descending().map(|(module, parent)| (parent as u32, module as u32)))
    }

    pub fn has_submodules(&self) -> Vec<bool> {
        let mut has = vec![false; self.module_count()];
        for (_, parent) in self.descending() {
            has[parent] = true;
        }
        has
    }

    pub fn top_modules(&self) -> Vec<u32> {
        self.descending().filter(|&(_, parent)| parent == ROOT as usize).map(|(module, _)| module as u32).collect()
    }

    /// For each module, the index in `chosen` of the module that holds it or is it. No chosen module may be inside
    /// another.
    pub fn holders(&self, chosen: &[u32]) -> Vec<Option<usize>> {
        let mut holders = vec![None; self.module_count()];
        for (index, &module) in chosen.iter().enumerate() {
            holders[module as usize] = Some(index);
        }
        for (module, parent) in self.descending() {
            holders[module] = holders[module].or(holders[parent]);
        }
        holders
    }

    /// The modules on a level, counted from 1. A bottom module is also on the levels below its own.
    pub fn modules_on(&self, level: usize) -> Vec<u32> {
        let (depths, has_submodules) = (self.depths(), self.has_submodules());
        let is_on = |&it: &usize| depths[it] as usize == level || (depths[it] as usize) < level && !has_submodules[it];
        (1..self.module_count()).filter(is_on).map(|module| module as u32).collect()
    }

    /// For each module, the one that holds it on a level, or itself if it is not below that level.
    pub fn holders_on(&self, level: usize) -> Vec<u32> {
        let (depths, mut holders) = (self.depths(), Vec::from_iter(0..self.module_count() as u32));
        for (module, parent) in self.descending().filter(|&(module, _)| depths[module] as usize > level) {
            holders[module] = holders[parent];
        }
        holders
    }

    /// The smallest module that holds both of these modules.
    #[inline]
    pub fn common_ancestor(&self, mut a: u32, mut b: u32) -> u32 {
        while a != b {
            (a, b) = (a.min(b), self.parent[a.max(b) as usize]);
        }
        a
    }

    /// Keeps only the top modules.
    pub fn top_level(&self) -> Self {
        self.without(|module| self.parent[module] != ROOT).0
    }

    /// Dissolves deep modules so that at most `levels` levels of modules remain. The bottom modules are always kept.
    pub fn at_most(&self, levels: usize) -> Self {
        let (depths, has_submodules) = (self.depths(), self.has_submodules());
        self.without(|module| has_submodules[module] && depths[module] as usize >= levels).0
    }

    /// Drops empty modules, and the `dissolved` ones, whose children go to their parents.
    /// Also returns the old number of each module that is left.
    pub fn without(&self, dissolved: impl Fn(usize) -> bool) -> (Self, Vec<u32>) {
        let mut occupied = vec![false; self.module_count()];
        for &module in &self.home {
            occupied[module as usize] = true;
        }
        for (module, parent) in self.descending().rev() {
            occupied[parent] |= occupied[module];
        }
        let (mut kept, mut old_numbers) = (Self::flat(0), vec![ROOT]);
        let mut renumbered = vec![ROOT; self.module_count()];
        for (module, parent) in self.descending() {
            renumbered[module] = renumbered[parent];
            if occupied[module] && !dissolved(module) {
                old_numbers.push(module as u32);
                renumbered[module] = kept.add_module(renumbered[parent]);
            }
        }
        kept.home = self.home.iter().map(|&module| renumbered[module as usize]).collect();
        (kept, old_numbers)
    }

    pub fn pruned(&self) -> Self {
        self.without(|_| false).0
    }
}
