//! Matches the [`Assignments`] of a starting map or of metadata to the states of a network.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use crate::csr::Csr;
use crate::diagnostics::Diagnostics;
use crate::error::{Error, Result};
use crate::input::{Assignments, Subject, Subjects, key, parse_id};
use crate::message::{Message, file, message, place};
use crate::network::{Network, StateKey};
use crate::options::{Options, option};
use crate::tree::{ROOT, Tree};

#[derive(Clone, Copy, Debug, Default)]
pub struct StartOptions {
    pub two_level: bool,
    /// Puts an unlisted state in a neighbour's module, rather than in one of its own.
    pub assign_to_neighbours: bool,
}

impl Assignments {
    fn fault(&self, row: usize, problem: impl Into<Message>) -> Error {
        Error::of_input(message!("{}: {}", place(&self.source, self.lines.get(row).copied()), problem.into()))
    }

    /// Finds, for each state, the row that applies to it.
    fn row_of_each_state(&self, network: &Network, diagnostics: &mut Diagnostics) -> Result<Vec<Option<usize>>> {
        let states = network.state_identities();
        let node_of: Vec<u32> = (0..network.state_count()).map(|state| network.node_of(state) as u32).collect();
        let states_of = Csr::members(&node_of, network.nodes.ids.len());
        let (known_by, keys) = match &network.states {
            Some(states) => {
                (states.known_by, if states.known_by == StateKey::Layer { &states.layer[..] } else { &states.previous })
            }
            None => (StateKey::GivenId, &[][..]),
        };
        let node_id = |state: usize| network.nodes.ids[node_of[state] as usize];
        let by_key: FxHashMap<(u64, u64), u32> =
            keys.iter().zip(0..).map(|(&key, state)| ((key, node_id(state as usize)), state)).collect();
        let mut row_of = vec![None; node_of.len()];
        let subjects = match &self.subjects {
            Subjects::Ids(subjects) => subjects.iter().copied().map(Some).collect(),
            Subjects::Labels(labels) => subjects_of(labels, network),
        };
        let header_rows = usize::from(matches!(subjects.first(), Some(None)));
        let mut unknown = 0;
        for (row, &subject) in subjects.iter().enumerate().skip(header_rows) {
            let Some(subject) = subject else {
                unknown += 1;
                continue;
            };
            let by_id = |id| states.index(id).map(|state| state as u32);
            let found: Vec<u32> = match subject {
                Subject::Bare(id) if known_by == StateKey::GivenId => by_id(id).into_iter().collect(),
                Subject::Node(id) | Subject::Bare(id) => {
                    network.nodes.index(id).map_or(Vec::new(), |node| states_of.row(node).to_vec())
                }
                Subject::Feature(id) => {
                    network.feature_shift.and_then(|shift| by_id(id.checked_add(shift)?)).into_iter().collect()
                }
                Subject::Keyed { key, node } => by_key.get(&(key, node)).into_iter().copied().collect(),
                Subject::State { node: Some(node), layer: Some(layer), .. } if known_by == StateKey::Layer => {
                    by_key.get(&(layer, node)).into_iter().copied().collect()
                }
                Subject::State { id, node, .. } => {
                    if by_id(id).zip(node).is_some_and(|(state, node)| node_id(state as usize) != node) {
                        return Err(self.fault(row, format!("state {id} belongs to another node in the network")));
                    }
                    by_id(id).into_iter().collect()
                }
            };
            unknown += usize::from(found.is_empty());
            for state in found {
                if row_of[state as usize]
                    .replace(row)
                    .is_some_and(|earlier| self.paths.row(earlier) != self.paths.row(row))
                {
                    let overlaps = network.states.is_some() && matches!(subject, Subject::Node(_) | Subject::Bare(_));
                    let remedy = if overlaps {
                        ", so the file does not say which module each of its states is in; use the _states \
                         file of the same run"
                    } else {
                        ""
                    };
                    return Err(self.fault(
                        row,
                        format!(
                            "node {} is in several modules{remedy}",
                            network.nodes.label(node_of[state as usize] as usize)
                        ),
                    ));
                }
            }
        }
        if header_rows + unknown == subjects.len() {
            return Err(self.fault(0, "none of its nodes is in the network"));
        }
        let unlisted = row_of.iter().filter(|row| row.is_none()).count();
        if unknown > 0 {
            diagnostics.warnings.push(message!(
                "{}: {} rows name nodes that are not in the network",
                file(&self.source),
                unknown
            ));
        }
        if unlisted > 0 {
            diagnostics.warnings.push(message!(
                "{}: {} nodes of the network are not listed",
                file(&self.source),
                unlisted
            ));
        }
        Ok(row_of)
    }

    /// Returns the category of each state, and the names of the categories from 1 up. States that no row lists share
    /// category 0.
    pub fn categories(&self, network: &Network, diagnostics: &mut Diagnostics) -> Result<(Vec<u32>, Vec<String>)> {
        let category =
            |row: Option<usize>| row.and_then(|row| self.paths.row(row).first()).map_or(0, |&label| label as u32);
        let labels = self.labels.names().map(|(_, label)| label.to_owned()).collect();
        Ok((self.row_of_each_state(network, diagnostics)?.into_iter().map(category).collect(), labels))
    }

    pub fn tree(&self, network: &Network, options: StartOptions, diagnostics: &mut Diagnostics) -> Result<Tree> {
        let row_of = self.row_of_each_state(network, diagnostics)?;
        let mut tree = Tree::flat(row_of.len());
        let mut modules = FxHashMap::default();
        let mut homes = vec![None; row_of.len()];
        for (home, row) in homes.iter_mut().zip(&row_of) {
            let path = |row: usize| self.paths.row(row).iter().take(if options.two_level { 1 } else { usize::MAX });
            *home = row.map(|row| {
                path(row).fold(ROOT, |parent, &label| {
                    *modules.entry((parent, label)).or_insert_with(|| tree.add_module(parent))
                })
            });
        }
        if tree.is_flat() && homes.iter().all(Option::is_some) {
            return Ok(tree);
        }
        let has_submodules = tree.has_submodules();
        if let Some(state) =
            homes.iter().position(|home| home.is_some_and(|home| home != ROOT && has_submodules[home as usize]))
        {
            return Err(self.fault(
                row_of[state].unwrap_or(0),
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

/// Reads the labels as names or as ids, whichever finds more nodes. If both find equally many, the header decides.
/// A table of numbers without a header is a `.clu` file, and is always read by id.
fn subjects_of(labels: &[String], network: &Network) -> Vec<Option<Subject>> {
    let nodes = &network.nodes;
    let ids: Vec<Option<u64>> = labels.iter().map(|label| parse_id(label).ok()).collect();
    let named = (0..nodes.ids.len()).rev().filter_map(|node| Some((nodes.names.get(node)?, nodes.ids[node])));
    let id_of: FxHashMap<&str, u64> = named.collect();
    let by_name: Vec<Option<Subject>> =
        labels.iter().map(|label| id_of.get(&**label).copied().map(Subject::Node)).collect();
    let found_by_name = by_name.iter().flatten().count();
    let found_by_id = ids.iter().flatten().filter(|&&id| nodes.index(id).is_some()).count();
    let is_headed_id = labels.first().is_some_and(|header| key(header).ends_with("id"));
    let prefers_names =
        found_by_name > found_by_id || found_by_name == found_by_id && found_by_name > 0 && !is_headed_id;
    if prefers_names && ids.contains(&None) {
        by_name
    } else {
        ids.into_iter().map(|id| id.map(Subject::Bare)).collect()
    }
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
        StartOptions { two_level: self.two_level, assign_to_neighbours: self.assign_to_neighbouring_module }
    }
}
