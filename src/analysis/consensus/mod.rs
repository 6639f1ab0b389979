//! [`Consensus`]: one map from the maps of a scan, and how far each of those agrees with it.

mod voting;

use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::cross_validation::choices::ModelChoices;
use super::repeat::QuietObserver;
use crate::error::{Error, Result};
use crate::map::{Agreement, Map};
use crate::message::message;
use crate::network::StateIdentity;
use crate::options::{Options, option};
use crate::run::{LoadedInput, Run};
use crate::search::{SearchOptions, within_limits};
use crate::tree::{ROOT, Tree};
use voting::vote;

/// The map at one value of a scan.
#[derive(Clone)]
pub struct KeptMap {
    pub value: f64,
    /// The options at that value, after any were chosen by cross-validation.
    pub options: Options,
    pub choices: ModelChoices,
    /// The tree of the states before any lumping, since those are the same at every value.
    pub tree: Tree,
    pub states: Vec<StateIdentity>,
}

pub struct Consensus {
    /// The run whose flows the map has.
    pub run: Run,
    pub map: Map,
    pub choices: ModelChoices,
}

impl KeptMap {
    /// This map over other states. Those that it lacks are in the root.
    pub fn over(&self, states: &[StateIdentity]) -> Tree {
        if self.states == states {
            return self.tree.clone();
        }
        let homes: FxHashMap<_, _> = self.states.iter().zip(&self.tree.home).collect();
        let home = states.iter().map(|state| homes.get(state).map_or(ROOT, |&&home| home)).collect();
        Tree { home, parent: self.tree.parent.clone() }
    }
}

impl Consensus {
    /// `input_at` gives the network that some options make. The map gets the flows of the value whose own map is most
    /// like it, among those whose network has all the states.
    pub fn new(maps: &[&KeptMap], input_at: impl FnOnce(&Options) -> Result<LoadedInput>) -> Result<Self> {
        let widest = maps.iter().rev().max_by_key(|map| map.states.len()).expect("a scan has a map");
        let trees: Vec<Tree> = maps.par_iter().map(|map| map.over(&widest.states)).collect();
        let is_within = |(map, tree): (&&KeptMap, &Tree)| {
            tree.home.iter().filter(|&&home| home != ROOT).count() == map.states.len()
        };
        if !maps.iter().zip(&trees).all(is_within) {
            return Err(Error::of_options(message!(
                "{} needs a value whose network has the nodes or the states of all the others",
                option::consensus
            )));
        }
        let agreed = KeptMap { tree: on_every_level(&trees), ..(*widest).clone() };
        let agreement =
            Agreement::new(maps.iter().map(|map| map.value), &trees, &modules_on(&agreed.tree, 1), |module| module);
        let whole = (0..maps.len()).rev().filter(|&at| maps[at].states.len() == widest.states.len());
        let KeptMap { options, choices, .. } =
            maps[whole.max_by_key(|&at| agreement.agreeing(at)).expect("the widest is whole")];
        drop((trees, agreement));

        let run = Run::prepare(input_at(options)?, options.clone(), &QuietObserver::default())?.presented()?;
        // A lump is represented by its first state.
        let mut states = vec![None; run.flow.network.state_count()];
        (0..run.unlumped().state_count())
            .rev()
            .for_each(|state| states[run.lump_of(state)] = Some(run.unlumped().identity(state)));
        let states = Vec::from_iter(states.into_iter().flatten());
        let search = SearchOptions { kept: run.start.kept.clone(), ..run.options.for_search() };
        let limits =
            |options: &Options| (options.min_module_size, options.max_module_size, options.preferred_number_of_levels);
        let mut tree = agreed.over(&states).pruned();
        if maps.iter().all(|map| limits(&map.options) == limits(&run.options)) {
            tree = within_limits(&run.flow, &run.objective, &search, tree)?;
        }
        let mut map = run.completed(run.map(&tree));
        let trees: Vec<Tree> = maps.par_iter().map(|map| map.over(&states)).collect();
        let (values, tops) = (maps.iter().map(|map| map.value), modules_on(&map.tree, 1));
        map.agreement = Some(Arc::new(Agreement::new(values, &trees, &tops, |module| map.number(module as usize))));
        Ok(Self { run, map, choices: choices.clone() })
    }
}

fn modules_on(tree: &Tree, level: usize) -> Vec<u32> {
    let holders = tree.holders_on(level);
    tree.home.iter().map(|&home| holders[home as usize]).collect()
}

/// Votes on the top modules, then on the modules of the next level within each of those, and so on.
fn on_every_level(trees: &[Tree]) -> Tree {
    let mut agreed = Tree::flat(trees[0].home.len());
    for level in 1..=trees.iter().flat_map(Tree::depths).max().unwrap_or(1) as usize {
        // A leaf that a map lacks is apart from all others there.
        let modules_in = |map: usize| {
            let modules = modules_on(&trees[map], level).into_iter().zip(trees[map].module_count() as u32..);
            modules.map(|(module, own)| if module == ROOT { own } else { module }).collect()
        };
        let group_of = vote(&agreed.home, trees.len(), modules_in);
        let (mut first_in, mut is_divided) = (vec![None; agreed.module_count()], vec![false; agreed.module_count()]);
        for (&home, &group) in agreed.home.iter().zip(&group_of) {
            is_divided[home as usize] |= home == ROOT || *first_in[home as usize].get_or_insert(group) != group;
        }
        let mut modules = FxHashMap::default();
        for (leaf, group) in group_of.into_iter().enumerate() {
            let home = agreed.home[leaf];
            if is_divided[home as usize] {
                agreed.home[leaf] = *modules.entry(group).or_insert_with(|| agreed.add_module(home));
            }
        }
    }
    agreed
}
