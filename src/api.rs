//! The public interface. It wraps the stages' own types, so that those stay free to change.

use crate::error::{Error, Result};
use crate::map;
use crate::network::{Draft, Identities, Row};
use crate::run::{self, Input, Run, Source};

/// A network, built link by link. Ids are any numbers.
///
/// For overlapping modules, declare states with [`add_state`](Self::add_state). Links then join states.
#[derive(Clone, Debug, Default)]
pub struct Network {
    nodes: Vec<(u64, String)>,
    states: Vec<(u64, u64)>,
    links: Vec<Row<2>>,
}

impl Network {
    /// An empty network.
    pub fn new() -> Self {
        Self::default()
    }

    /// Names a node. Nodes with links need not be declared.
    pub fn add_node(&mut self, id: u64, name: &str) {
        self.nodes.push((id, name.into()));
    }

    /// Declares a state of a physical node.
    pub fn add_state(&mut self, state: u64, node: u64) {
        self.states.push((state, node));
    }

    /// Adds a link. The weights of repeated links add up.
    pub fn add_link(&mut self, source: u64, target: u64, weight: f64) {
        self.links.push(Row { ids: [source, target], weight });
    }

    fn draft(&self) -> Result<Draft, String> {
        let mut draft = Draft { source: "the network".into(), links: vec![self.links.clone()], ..Draft::default() };
        self.nodes.iter().try_for_each(|(id, name)| draft.nodes.declare(*id, name, None).map(drop))?;
        self.states.iter().try_for_each(|&(state, node)| draft.declare_state(state, node, "", None).map(drop))?;
        if let Some(Row { ids: [source, target], weight }) =
            self.links.iter().find(|link| !(0.0..f64::INFINITY).contains(&link.weight))
        {
            return Err(format!("the link from {source} to {target} has the weight {weight}"));
        }
        let undeclared = draft.link_ends().find(|id| draft.has_states() && !draft.states.ids.contains(id));
        undeclared.map_or(Ok(draft), |state| Err(format!("state {state} is not declared")))
    }
}

/// How to cluster. Start from [`Options::default`], and set the fields that you need.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether links are directed. The default is `false`.
    pub directed: bool,
    /// Whether to find one level of modules, and not a hierarchy. The default is `false`.
    pub two_level: bool,
    /// How many trials to keep the best of. The default is 1.
    pub trials: u32,
    /// The same network, options and seed give the same map. The default is 123.
    pub seed: u64,
}

impl Default for Options {
    fn default() -> Self {
        let run::Options { directed, two_level, trials, seed, .. } = run::Options::default();
        Self { directed, two_level, trials, seed }
    }
}

/// Finds the modules of a network, on the threads of the current rayon pool.
///
/// # Errors
///
/// If the network is empty, has a negative or non-finite weight, links an undeclared state or declares
/// one id in two ways, or if no trial is asked for.
pub fn cluster(network: &Network, options: &Options) -> Result<Map, Error> {
    let &Options { directed, two_level, trials, seed } = options;
    let options = run::Options { directed, two_level, trials, seed, ..run::Options::default() };
    let draft = network.draft().map_err(Error::Input)?;
    let run = Run::prepare(Input { networks: vec![Source::Built(draft.into())], ..Input::default() }, options, &())?;
    Ok(Map { inner: run.search(&())?.map, nodes: run.flow.network.nodes.clone() })
}

/// Nested modules, and the length of the code that they give.
#[derive(Clone, Debug)]
pub struct Map {
    inner: map::Map,
    nodes: Identities,
}

impl Map {
    /// In bits per step.
    pub fn codelength(&self) -> f64 {
        self.inner.codelength
    }

    /// The codelength without modules.
    pub fn one_level_codelength(&self) -> f64 {
        self.inner.one_level_codelength
    }

    /// The top modules, by falling flow.
    pub fn modules(&self) -> impl Iterator<Item = Module<'_>> {
        Module { map: self, index: 0 }.submodules()
    }
}

/// A module, which holds either submodules or nodes.
#[derive(Clone, Copy, Debug)]
pub struct Module<'a> {
    map: &'a Map,
    index: usize,
}

impl<'a> Module<'a> {
    /// The share of all flow that is in the module.
    pub fn flow(self) -> f64 {
        self.map.inner.modules[self.index].flow
    }

    /// The modules directly inside this one, by falling flow.
    pub fn submodules(self) -> impl Iterator<Item = Module<'a>> {
        self.map.inner.submodules.row(self.index).iter().map(move |&index| Self { index: index as usize, ..self })
    }

    /// The physical nodes directly inside this module, by falling flow. A node with states may be in several.
    pub fn nodes(self) -> impl Iterator<Item = Node<'a>> {
        let all = &self.map.nodes;
        let node = |leaf: &map::Leaf| Node {
            id: all.ids[leaf.index as usize],
            name: all.names.get(leaf.index as usize),
            flow: leaf.flow,
        };
        self.map.inner.nodes().row(self.index).iter().map(node)
    }
}

/// A physical node's part in one module.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Node<'a> {
    /// The id that the network gave it.
    pub id: u64,
    /// Its name, if it has one.
    pub name: Option<&'a str>,
    /// Its flow in this module.
    pub flow: f64,
}
