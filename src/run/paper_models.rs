//! What the models that only the paper's Infomap had add to a run: some warnings, and the search for hard partitions.

use super::ignored_options::IgnoredOptions;
use crate::codelength::Objective;
use crate::error::{Error, Result};
use crate::flow::FlowGraph;
use crate::message::{Message, message};
use crate::network::{Direction, Network, StateKey};
use crate::options::{Options, option};
use crate::search::{self, Outcome, SearchOptions, TrialRecord};
use crate::tree::Tree;

/// Warnings about the models that do not apply to this network.
pub fn ignored(options: &Options, network: &Network) -> Vec<Message> {
    let (models, mut ignored) = (options.paper_models, IgnoredOptions::default());
    let has_memory = network.states.as_ref().is_some_and(|states| states.known_by == StateKey::PreviousNode);
    let is_from_links = has_memory && network.direction == Direction::AlwaysDirected;
    let with_states = "on a network that has states already";
    ignored.note(option::with_memory, models.with_memory && !is_from_links, with_states);
    ignored.note(option::non_backtracking, models.non_backtracking && !is_from_links, with_states);
    let is_unused = models.complete_dangling && (is_from_links || !has_memory);
    ignored.note(option::complete_dangling_memory_nodes, is_unused, "without 3grams or paths of order 2");
    let is_unused = models.hard_partitions && network.states.is_none();
    ignored.note(option::hard_partitions, is_unused, "on a first-order network");
    ignored.warnings
}

/// In a hard partition, the terms that count states, or their categories, would differ between the search and the map.
pub fn check(options: &Options, objective: &Objective) -> Result<()> {
    if options.paper_models.hard_partitions && options.keeps_start() {
        let (hard, update, freeze) = (option::hard_partitions, option::update, option::freeze);
        return Err(Error::of_options(message!("{} does not work with {} or {}", hard, update, freeze)));
    }
    if !options.paper_models.hard_partitions || objective.metadata.is_none() && objective.entropy_correction.is_none() {
        return Ok(());
    }
    let (option, correction) = (option::hard_partitions, option::entropy_corrected);
    Err(Error::of_options(message!("{} does not work with metadata or with {}", option, correction)))
}

/// Searches as usual, unless all states of each physical node must be in one module. It then searches the network of
/// physical nodes, and returns a tree of the states.
pub fn search(
    run_options: &Options,
    flow: &FlowGraph,
    objective: &Objective,
    mut options: SearchOptions,
    finished: impl Fn(&TrialRecord, &Tree) + Sync,
) -> Result<Outcome> {
    if !run_options.paper_models.hard_partitions || flow.network.states.is_none() {
        return search::search(flow, objective, &options, finished);
    }
    let nodes = || (0..flow.network.state_count()).map(|state| flow.network.node_of(state));
    if let Some(start) = &mut options.start {
        let mut home = vec![0; flow.network.nodes.ids.len()];
        nodes().zip(&start.home).for_each(|(node, &module)| home[node] = module);
        *start = Tree { home, parent: start.parent.clone() }.pruned();
    }
    let of_states =
        |tree: &Tree| Tree { home: nodes().map(|node| tree.home[node]).collect(), parent: tree.parent.clone() };
    let found = search::search(&flow.by_physical_node(), objective, &options, |record, tree| {
        finished(record, &of_states(tree))
    })?;
    Ok(Outcome { tree: of_states(&found.tree), code: None, ..found })
}
