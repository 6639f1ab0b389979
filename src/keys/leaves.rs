//! [`Leaves`]: the nodes or states that the rows of a map stand for, and how those of two maps or networks match.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use super::choice::matched;
use super::index::{Found, Index};
use super::list::{Ids, Key, Keys};
use crate::csr::Csr;
use crate::message::{Message, message};
use crate::options::MatchNodes;
use crate::raw::Names;
use crate::syntax::HISTORY_ARROW;

/// What the one id of a row refers to, if it has only one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Subjects {
    #[default]
    Nodes,
    States,
    /// States if the network's input gave them ids, and otherwise nodes.
    GivenStates,
    /// Nodes, by their places from 0 in the order of their ids.
    Places,
}

/// A node, or as much as is known about one of its states.
#[derive(Clone, Copy, Debug, Default)]
pub struct Leaf {
    /// The indices of the node and of the layer among their keys.
    pub node: u32,
    pub layer: Option<u32>,
    /// The id of the state, and of the node that it is reached from.
    pub state: Option<u64>,
    pub previous: Option<u64>,
}

#[derive(Clone, Debug, Default)]
pub struct Leaves {
    pub nodes: Keys,
    pub layers: Keys,
    pub rows: Vec<Leaf>,
    /// The name of each row, if all are states that are named by the nodes that they remember.
    pub histories: Option<Names>,
    /// For a network, this is `GivenStates` if its input gave the ids of its states.
    pub subjects: Subjects,
    /// How the user wants the nodes of these leaves to be matched with others.
    pub wanted: Option<MatchNodes>,
}

/// The index of a row in one list of leaves, and of a row in another that it applies to.
pub type Pairs = Vec<(usize, usize)>;

impl Leaves {
    pub fn has_states(&self) -> bool {
        self.rows.iter().any(|row| row.layer.is_some() || row.state.or(row.previous).is_some())
    }

    /// The number of nodes that these states remember, if they have a memory. A file without their names is taken to be
    /// of the lowest such order.
    pub fn markov_order(&self) -> Option<usize> {
        let lengths = self.histories.iter().flat_map(|names| (0..self.rows.len()).filter_map(|at| names.get(at)));
        let named = lengths.map(|name| name.split(HISTORY_ARROW).count()).min();
        let has_memory = self.has_states() && !self.are_distinct(|at| Some((self.rows[at].node, self.rows[at].layer)));
        named.or(has_memory.then_some(2))
    }

    /// Finds the leaves of `ours` that each of these rows applies to. The row of a node applies to all its states.
    pub fn pairs(&self, ours: &Self) -> Result<Pairs, Message> {
        if self.has_only_ids_of_states(ours) {
            let id = |at: usize| self.nodes.get(self.rows[at].node as usize).id;
            return Ok(self.joined(ours, id, |at| ours.rows[at].state));
        }
        let layers = self.matched_layers(ours)?;
        let in_layer =
            |at: usize| layers.as_ref().map_or(Some(None), |all| all[self.rows[at].layer? as usize].map(Some));
        let own_layer = |at: usize| layers.as_ref().and(ours.rows[at].layer).map(|layer| layer as usize);
        let have_previous = [self, ours].iter().all(|leaves| leaves.rows[0].previous.is_some());
        if let (Some(theirs), Some(own), false) = (&self.histories, &ours.histories, have_previous) {
            let pairs =
                self.joined(ours, |at| in_layer(at).zip(theirs.get(at)), |at| Some((own_layer(at), own.get(at)?)));
            if !pairs.is_empty() {
                return Ok(pairs);
            }
        }
        let nodes = self.matched_nodes(ours)?;
        if ours.rows.iter().zip(0..).all(|(row, at)| row.node == at) && !ours.has_states() {
            let own_row =
                |(at, row): (usize, &Leaf)| Some((at, nodes[row.node as usize].filter(|&it| it < ours.rows.len())?));
            return Ok(self.rows.iter().enumerate().filter_map(own_row).collect());
        }
        let place = |at: usize| in_layer(at).zip(nodes[self.rows[at].node as usize]);
        let own_place = |at: usize| Some((own_layer(at), ours.rows[at].node as usize));
        if have_previous {
            let previous = self.translation(&nodes, ours);
            let step = |at: usize| place(at).zip(previous(self.rows[at].previous?));
            return Ok(self.joined(ours, step, |at| own_place(at).zip(ours.rows[at].previous)));
        }
        let have_ids = [self, ours].iter().all(|leaves| leaves.rows.iter().any(|row| row.state.is_some()));
        if !have_ids || self.are_distinct(place) && ours.are_distinct(own_place) {
            return Ok(self.joined(ours, place, own_place));
        }
        let pairs = self.joined(ours, |at| self.rows[at].state, |at| ours.rows[at].state);
        match pairs.iter().find(|&&(row, own)| place(row) != own_place(own)) {
            Some(&(row, _)) => {
                let state = self.rows[row].state.unwrap_or_default();
                Err(message!(
                    "state {} belongs to another node or layer, so the states are numbered differently",
                    state
                ))
            }
            None => {
                let of_nodes = self.joined(ours, |at| place(at).filter(|_| self.rows[at].state.is_none()), own_place);
                Ok([pairs, of_nodes].concat())
            }
        }
    }

    fn has_only_ids_of_states(&self, ours: &Self) -> bool {
        let are_given = [self, ours].iter().all(|leaves| leaves.subjects == Subjects::GivenStates);
        ours.has_states() && (self.subjects == Subjects::States || are_given && !self.nodes.are_named())
    }

    fn matched_nodes(&self, ours: &Self) -> Result<Found, Message> {
        if self.subjects == Subjects::Places {
            let place = |key: Key| usize::try_from(key.id?).ok().filter(|&place| place < ours.nodes.len());
            return Ok(self.nodes.iter().map(place).collect());
        }
        matched(&self.nodes, &ours.nodes, self.wanted.or(ours.wanted), "nodes")
    }

    /// Returns `None` unless both have layers.
    fn matched_layers(&self, ours: &Self) -> Result<Option<Found>, Message> {
        let wanted = self.wanted.or(ours.wanted).filter(|&how| how == MatchNodes::Id);
        let have_layers = self.layers.len() > 0 && ours.layers.len() > 0;
        have_layers.then(|| matched(&self.layers, &ours.layers, wanted, "layers")).transpose()
    }

    /// Gives the id in `ours` for an id of these nodes. A node that only starts paths has no row, so it can be found
    /// only if all others have kept their ids.
    fn translation<'a>(&'a self, nodes: &'a Found, ours: &'a Self) -> impl Fn(u64) -> Option<u64> {
        let (index, own_id) = (Index::new(&self.nodes), |at: usize| ours.nodes.get(nodes[at]?).id);
        let are_kept = (0..nodes.len()).all(|at| own_id(at).is_none_or(|id| Some(id) == self.nodes.get(at).id));
        move |id| index.with_id(id).map_or(are_kept.then_some(id), own_id)
    }

    fn are_distinct<K: Eq + Hash>(&self, key: impl Fn(usize) -> Option<K>) -> bool {
        let mut seen = FxHashSet::default();
        (0..self.rows.len()).filter_map(key).all(|key| seen.insert(key))
    }

    /// Pairs each of these rows with all the rows of `ours` that have its key.
    fn joined<K: Eq + Hash>(
        &self,
        ours: &Self,
        key: impl Fn(usize) -> Option<K>,
        own_key: impl Fn(usize) -> Option<K>,
    ) -> Pairs {
        let mut numbers = FxHashMap::default();
        let mut number = |at: usize| {
            let next = numbers.len() as u32;
            *numbers.entry(own_key(at)).or_insert(next)
        };
        let number_of_row = Vec::from_iter((0..ours.rows.len()).map(&mut number));
        let rows_with = Csr::members(&number_of_row, numbers.len());
        let own_rows = |at: usize| Some(rows_with.row(*numbers.get(&Some(key(at)?))? as usize));
        let pairs = |at: usize| own_rows(at).into_iter().flatten().map(move |&own| (at, own as usize));
        (0..self.rows.len()).flat_map(pairs).collect()
    }

    /// These leaves under the ids that their nodes and layers have in `ours`. They then also fit a network that was
    /// derived from that one, whatever its names and its flows are.
    pub fn with_ids_of(&self, ours: &Self) -> Result<Self, Message> {
        if self.has_only_ids_of_states(ours) {
            return Ok(self.clone());
        }
        let with_ids = |found: Found, own: &Keys| {
            let mut keys = Keys::new(Ids::UsersOwn);
            found
                .into_iter()
                .for_each(|at| _ = keys.push(Key { id: at.and_then(|at| own.get(at).id), ..Key::default() }));
            keys
        };
        let layers = self.matched_layers(ours)?.map(|found| with_ids(found, &ours.layers)).unwrap_or_default();
        let nodes = with_ids(self.matched_nodes(ours)?, &ours.nodes);
        Ok(Self { nodes, layers, subjects: Subjects::Nodes, wanted: Some(MatchNodes::Id), ..self.clone() })
    }
}
