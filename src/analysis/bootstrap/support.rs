//! Assesses a map by its bootstrap replicates.
//!
//! The result is a [`Support`]. It holds the core of each module, the support of each state, and which top modules
//! stand alone, in the sense that their cores rarely share a module with another core.

use rayon::prelude::*;

use super::cores::{Nodes, heaviest};
use super::replicates::Replicate;
use crate::analysis::compare::overlap::{best_matches, members};
use crate::csr::Csr;
use crate::map::{CoreCriteria, Support};
use crate::tree::{ROOT, Tree};

/// States without flow get this tiny weight, so that they join a core wherever they fit in it.
const MIN_WEIGHT: f64 = 1e-100;
/// This makes up for rounding, by which 1 − 0.95 is not exactly 0.05.
const ROUNDING: f64 = 1e-9;

/// A replicate, with each module of the map matched to one of its levels.
struct View<'a> {
    tree: &'a Tree,
    depths: Vec<u32>,
    /// For each module of the map, the depth of the most similar module in the replicate.
    matched_depths: Vec<u32>,
}

impl<'a> View<'a> {
    fn new(tree: &'a Tree, members: &Csr<u32>) -> Self {
        let depths = tree.depths();
        let matched_depths = best_matches(members, tree).iter().map(|best| depths[best.module as usize]).collect();
        Self { tree, depths, matched_depths }
    }

    /// The module of a state in the replicate, on the level that matches the map's `module`.
    fn module_of(&self, state: u32, module: usize) -> u32 {
        let is_on_level = |&holder: &u32| self.depths[holder as usize] <= self.matched_depths[module];
        self.tree.path_up(self.tree.home[state as usize]).find(is_on_level).unwrap_or(ROOT)
    }
}

#[derive(Default)]
struct Assessed {
    is_in_core: Vec<bool>,
    /// These two are filled for top modules only: the support of each member, and the module that holds the core in
    /// each replicate.
    support: Vec<f64>,
    core_modules: Vec<u32>,
}

/// `flows` holds the flow of each state of the tree. There must be at least one replicate.
pub fn assess(tree: &Tree, flows: &[f64], replicates: &[Replicate], criteria: CoreCriteria) -> Support {
    let members = members(tree);
    let views: Vec<View> = replicates.par_iter().map(|replicate| View::new(&replicate.tree, &members)).collect();
    let doubt = (1.0 - criteria.confidence) * replicates.len() as f64 + ROUNDING;
    let assess_module = |module: usize| {
        let states = members.row(module);
        let weights: Vec<f64> = states.iter().map(|&state| flows[state as usize].max(MIN_WEIGHT)).collect();
        let module_in = |replicate: usize, index: usize| views[replicate].module_of(states[index], module);
        let nodes = Nodes { weights: &weights, replicates: views.len(), module_in };
        let mut assessed = Assessed { is_in_core: nodes.core((doubt + 0.5) as usize), ..Assessed::default() };
        if tree.parent[module] == ROOT {
            add_support(&nodes, &mut assessed);
        }
        assessed
    };
    let modules: Vec<Assessed> = (0..members.len()).into_par_iter().map(assess_module).collect();

    let mut support = Support {
        replicates: replicates.len(),
        criteria,
        outside_core: Csr::default(),
        core_flows: Vec::new(),
        of_state: vec![0.0; flows.len()],
        stands_alone: sharings(tree, &modules, &views).into_iter().map(|count| count as f64 <= doubt).collect(),
    };
    let mut counted_flow = 0.0;
    for (module, (states, assessed)) in members.iter().zip(&modules).enumerate() {
        let with = |wanted: bool| {
            states.iter().zip(&assessed.is_in_core).filter(move |&(_, &is_in)| is_in == wanted).map(|(&state, _)| state)
        };
        support.outside_core.push_row(with(false));
        support.core_flows.push(with(true).fold(0.0, |sum, state| sum + flows[state as usize]));
        let is_counted =
            module != ROOT as usize && tree.parent[module] == ROOT && criteria.counts(with(true).count(), states.len());
        if is_counted {
            counted_flow += support.core_flows[module];
        }
        support.stands_alone[module] &= is_counted;
        for (&state, &fraction) in states.iter().zip(&assessed.support) {
            support.of_state[state as usize] = fraction;
        }
    }
    support.core_flows[ROOT as usize] = counted_flow;
    support
}

fn add_support(nodes: &Nodes<impl Fn(usize, usize) -> u32>, assessed: &mut Assessed) {
    let core: Vec<usize> = (0..nodes.weights.len()).filter(|&node| assessed.is_in_core[node]).collect();
    let total = nodes.replicates as f64 * core.iter().map(|&node| nodes.weights[node]).sum::<f64>();
    assessed.support = vec![0.0; nodes.weights.len()];
    for replicate in 0..nodes.replicates {
        let fractions = nodes.fractions(replicate, core.iter().copied());
        for (node, support) in assessed.support.iter_mut().enumerate() {
            *support += fractions.get(&(nodes.module_in)(replicate, node)).map_or(0.0, |fraction| fraction / total);
        }
        assessed.core_modules.push(heaviest(&fractions));
    }
}

/// For each top module, counts the replicates in which its core shares a module with the core of another top module.
fn sharings(tree: &Tree, modules: &[Assessed], views: &[View]) -> Vec<usize> {
    let (tops, mut sharings) = (tree.top_modules(), vec![0; modules.len()]);
    for (replicate, view) in views.iter().enumerate() {
        let core_module = |top: u32| modules[top as usize].core_modules[replicate];
        let mut cores_in = vec![0; view.tree.module_count()];
        for holder in tops.iter().flat_map(|&top| view.tree.path_up(core_module(top))) {
            cores_in[holder as usize] += 1;
        }
        for &top in &tops {
            sharings[top as usize] += usize::from(cores_in[core_module(top) as usize] > 1);
        }
    }
    sharings
}

#[cfg(test)]
mod tests {
    use super::*;

    fn replicate(home: [u32; 5], parent: &[u32]) -> Replicate {
        Replicate { number: 0, tree: Tree { home: home.into(), parent: parent.into() } }
    }

    #[test]
    fn support_and_standing_alone_follow_their_definitions() {
        let (tree, flows) = (Tree::two_level(&[0, 0, 0, 1, 1], 2), [0.3, 0.1, 0.1, 0.25, 0.25]);
        let mut replicates = vec![
            replicate([1, 2, 2, 2, 2], &[0, 0, 0]),
            replicate([1, 1, 2, 2, 2], &[0, 0, 0]),
            replicate([1, 1, ROOT, 2, 2], &[0, 0, 0]),
            // A supermodule over both changes nothing.
            replicate([2, 2, 2, 3, 3], &[0, 0, 1, 1]),
        ];
        let criteria = CoreCriteria { confidence: 0.75, has_relative_noise: false };
        let support = assess(&tree, &flows, &replicates, criteria);
        assert_eq!(support.outside_core.items(), [2]);
        for (found, wanted) in support.of_state.iter().zip([3.75 / 4.0, 3.25 / 4.0, 1.25 / 4.0, 1.0, 1.0]) {
            assert!((found - wanted).abs() < 1e-12, "{:?}", support.of_state);
        }
        assert_eq!((support.core_flow(), &support.stands_alone[1..]), (0.9, &[true, true][..]));
        replicates[2..].fill(replicate([1; 5], &[0, 0]));
        assert_eq!(assess(&tree, &flows, &replicates, criteria).stands_alone[1..], [false, false]);
    }
}
