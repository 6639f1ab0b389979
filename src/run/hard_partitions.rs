//! Searches with all states of each physical node in one module, as the paper's Infomap could.

use crate::codelength::Objective;
use crate::error::{Error, Result};
use crate::flow::FlowGraph;
use crate::message::message;
use crate::options::option;
use crate::search::{Outcome, SearchOptions, TrialRecord, search};
use crate::tree::Tree;

/// The terms that count states, or their categories, would differ between the search and the map.
pub fn check(objective: &Objective) -> Result<()> {
    if objective.metadata.is_none() && objective.entropy_correction.is_none() {
        return Ok(());
    }
    let (option, correction) = (option::hard_partitions, option::entropy_corrected);
    Err(Error::of_options(message!("{} does not work with metadata or with {}", option, correction)))
}

/// Searches the network of physical nodes, and returns a tree of the states.
pub fn search_nodes(
    flow: &FlowGraph,
    objective: &Objective,
    mut options: SearchOptions,
    finished: impl Fn(&TrialRecord, &Tree) + Sync,
) -> Option<Outcome> {
    let nodes = || (0..flow.network.state_count()).map(|state| flow.network.node_of(state));
    if let Some(start) = &mut options.start {
        let mut home = vec![0; flow.network.nodes.ids.len()];
        nodes().zip(&start.home).for_each(|(node, &module)| home[node] = module);
        *start = Tree { home, parent: start.parent.clone() }.pruned();
    }
    let of_states =
        |tree: &Tree| Tree { home: nodes().map(|node| tree.home[node]).collect(), parent: tree.parent.clone() };
    let found =
        search(&flow.by_physical_node(), objective, &options, |record, tree| finished(record, &of_states(tree)))?;
    Some(Outcome { tree: of_states(&found.tree), ..found })
}
