//! Matches the [`Assignments`] of a starting map or of metadata to the states of a network.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::diagnostics::Diagnostics;
use crate::error::{Error, Result};
use crate::flow::FlowGraph;
use crate::input::Assignments;
use crate::keys::Leaf;
use crate::message::{Message, file, message, place};
use crate::network::Network;
use crate::options::{Options, option};
use crate::tree::{ROOT, Tree};

#[derive(Clone, Copy, Debug, Default)]
pub struct StartOptions {
    pub two_level: bool,
    /// Puts an unlisted state in a neighbour's module, rather than in one of its own.
    pub assign_to_neighbours: bool,
    /// Whether the map is updated, in which case nodes are expected to have come and gone.
    pub is_update: bool,
    pub is_frozen: bool,
}

/// Which row applies to each state, and which rows apply to no node.
pub(super) struct Matched {
    pub row_of: Vec<Option<u32>>,
    pub unknown_rows: Vec<usize>,
}

impl Assignments {
    fn fault(&self, row: usize, problem: impl Into<Message>) -> Error {
        Error::of_input(message!("{}: {}", place(&self.source, self.details[row].line), problem.into()))
    }

    fn misfit(&self, problem: Message) -> Error {
        Error::in_file(&self.source, message!("its rows cannot be matched with the network: {}", problem))
    }

    /// These rows, under the ids that their nodes have in this network.
    pub(super) fn with_ids_of(self, flow: &FlowGraph) -> Result<Self> {
        let leaves = self.leaves.with_ids_of(&flow.network.leaves(&flow.state_flow));
        Ok(Self { leaves: leaves.map_err(|problem| self.misfit(problem))?, ..self })
    }

    pub(super) fn matched(
        &self,
        flow: &FlowGraph,
        options: StartOptions,
        diagnostics: &mut Diagnostics,
    ) -> Result<Matched> {
        let network = &*flow.network;
        let mut ours = network.leaves(&flow.state_flow);
        let pairs = self.leaves.pairs(&ours).map_err(|problem| self.misfit(problem))?;
        let (mut row_of, mut is_used) = (vec![None; network.state_count()], vec![false; self.details.len()]);
        for (row, state) in pairs {
            is_used[row] = true;
            if row_of[state]
                .replace(row as u32)
                .is_some_and(|earlier| self.paths.row(earlier as usize) != self.paths.row(row))
            {
                let remedy = ", so the file does not say which module each of its states is in; use the _states file \
                    of the same run";
                let remedy =
                    if network.states.is_some() && self.leaves.rows[row].state.is_none() { remedy } else { "" };
                let node = network.nodes.label(network.node_of(state));
                return Err(self.fault(row, format!("node {node} is in several modules{remedy}")));
            }
        }
        if !is_used.contains(&true) {
            return Err(self.fault(0, "none of its nodes is in the network"));
        }
        // A node without states is in the network, although its row places nothing.
        let stateless = network.have_states().into_iter().zip(0..).filter(|it| !it.0);
        ours.rows = stateless.map(|(_, node)| Leaf { node, ..Leaf::default() }).collect();
        if !ours.rows.is_empty() && !self.leaves.has_states() {
            self.leaves.pairs(&ours).into_iter().flatten().for_each(|(row, _)| is_used[row] = true);
        }
        let unknown_rows =
            Vec::from_iter((usize::from(self.may_have_header)..is_used.len()).filter(|&row| !is_used[row]));
        let unlisted = row_of.iter().filter(|row| row.is_none() && !options.is_frozen).count();
        let counts = [
            (unknown_rows.len(), "rows name nodes that are not in the network"),
            (unlisted, "nodes of the network are not listed"),
        ];
        for (count, what) in counts.into_iter().filter(|&(count, _)| count > 0 && !options.is_update) {
            diagnostics.warnings.push(message!("{}: {} {}", file(&self.source), count, what));
        }
        Ok(Matched { row_of, unknown_rows })
    }

    /// Returns the category of each state, and the names of the categories from 1 up. States that no row lists share
    /// category 0.
    pub fn categories(&self, flow: &FlowGraph, diagnostics: &mut Diagnostics) -> Result<(Vec<u32>, Vec<String>)> {
        let category = |row: Option<u32>| {
            row.and_then(|row| self.paths.row(row as usize).first()).map_or(0, |&label| label as u32)
        };
        let labels = self.labels.names().map(|(_, label)| label.to_owned()).collect();
        Ok((
            self.matched(flow, StartOptions::default(), diagnostics)?.row_of.into_iter().map(category).collect(),
            labels,
        ))
    }

    #[cfg(any(test, feature = "internals"))]
    pub fn tree(&self, flow: &FlowGraph, options: StartOptions, diagnostics: &mut Diagnostics) -> Result<Tree> {
        let matched = self.matched(flow, options, diagnostics)?;
        self.tree_of_states(&flow.network, &self.tree_of_rows(false).0, &matched, options)
    }

    /// The tree whose leaves are the rows, and the label of each of its modules. With `needs_modules`, a row that is in
    /// no module is put in one without a label.
    pub(super) fn tree_of_rows(&self, needs_modules: bool) -> (Tree, Vec<u64>) {
        let (mut tree, mut labels, mut modules) = (Tree::flat(0), vec![0], FxHashMap::default());
        for path in self.paths.iter().map(|path| if path.is_empty() && needs_modules { &[0] } else { path }) {
            let home = path.iter().fold(ROOT, |parent, &label| {
                *modules.entry((parent, label)).or_insert_with(|| {
                    labels.push(label);
                    tree.add_module(parent)
                })
            });
            tree.home.push(home);
        }
        (tree, labels)
    }

    pub(super) fn tree_of_states(
        &self,
        network: &Network,
        of_rows: &Tree,
        matched: &Matched,
        options: StartOptions,
    ) -> Result<Tree> {
        let row_of = &matched.row_of;
        let tree = Tree { home: homes_in(of_rows, row_of.iter().copied()), parent: of_rows.parent.clone() };
        let mut tree = if options.two_level { tree.top_level() } else { tree.pruned() };
        let mut homes = Vec::from_iter(row_of.iter().zip(&tree.home).map(|(row, &home)| row.map(|_| home)));
        if tree.is_flat() && homes.iter().all(Option::is_some) {
            return Ok(tree);
        }
        let has_submodules = tree.has_submodules();
        if let Some(state) =
            homes.iter().position(|home| home.is_some_and(|home| home != ROOT && has_submodules[home as usize]))
        {
            return Err(self.fault(
                row_of[state].unwrap_or(0) as usize,
                message!(
                    "the row's module holds both nodes and submodules; {} keeps only the top modules, \
                     which avoids this",
                    option::two_level
                ),
            ));
        }
        if options.assign_to_neighbours {
            spread_to_neighbours(network, &mut homes);
        }
        for (state, home) in homes.into_iter().enumerate() {
            tree.home[state] = home.filter(|&home| home != ROOT).unwrap_or_else(|| tree.add_module(ROOT));
        }
        Ok(tree)
    }
}

/// The modules of some rows in the tree of all rows. Where there is no row, that is the root.
pub(super) fn homes_in(of_rows: &Tree, rows: impl Iterator<Item = Option<u32>>) -> Vec<u32> {
    rows.map(|row| row.map_or(ROOT, |row| of_rows.home[row as usize])).collect()
}

/// Puts each unassigned state in the module of its most strongly linked assigned neighbour, working outwards from the
/// assigned states.
fn spread_to_neighbours(network: &Network, homes: &mut [Option<u32>]) {
    let links = network.links.unpacked().both_ways();
    let mut queued: Vec<bool> = homes.iter().map(Option::is_some).collect();
    let mut queue: VecDeque<usize> = (0..homes.len()).filter(|&state| queued[state]).collect();
    while let Some(state) = queue.pop_front() {
        let assigned = links.row(state).iter().filter_map(|link| Some((link.weight, homes[link.target as usize]?)));
        homes[state] = homes[state].or(assigned.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, home)| home));
        for neighbour in links.row(state).iter().map(|link| link.target as usize) {
            if !queued[neighbour] {
                queued[neighbour] = true;
                queue.push_back(neighbour);
            }
        }
    }
}

impl Options {
    pub(crate) fn for_start(&self) -> StartOptions {
        StartOptions {
            two_level: self.two_level || self.keeps_start() && self.is_two_level(),
            assign_to_neighbours: self.assign_to_neighbouring_module,
            is_update: self.update.is_some(),
            is_frozen: self.freeze,
        }
    }
}
