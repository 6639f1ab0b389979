//! Operations on raw networks that a program builds: joining two of them, and the checks that the file readers make row
//! by row.

use std::sync::Arc;

use indexmap::IndexSet;

use super::matching;
use crate::diagnostics::Diagnostics;
use crate::error::{Error, Result};
use crate::links::{Row, rows_of};
use crate::message::{Message, file, message};
use crate::options::{MatchNodes, option};
use crate::raw::{Basis, LayerIds, LayerNames, RawNetwork};

impl RawNetwork {
    /// Joins two raw networks. The ids that a reader gave to named nodes are arbitrary, so such nodes are matched by
    /// name.
    pub fn joined(self, other: Self, wanted: Option<MatchNodes>) -> Result<Self> {
        if self.vectors.is_some() || other.vectors.is_some() {
            return Err(Error::of_input(message!(
                "{}: vectors cannot be joined with other nodes, so read one file only",
                file(&other.source)
            )));
        }
        let numbered_by_name = self.numbered_by_name || other.numbered_by_name;
        if numbered_by_name && self.sides.is_some() != other.sides.is_some() {
            return Err(Error::in_file(&other.source, "two kinds of node cannot be joined with a network of one kind"));
        }
        // The program may already be using the ids of the first network, so those must not change.
        let mut both = [Self { numbered_by_name: false, ..self }, other];
        if wanted.map_or(numbered_by_name, |how| how == MatchNodes::Name) {
            matching::share_ids(&mut both, Some(MatchNodes::Name), &mut Diagnostics::default())?;
        }
        let [mut joined, other] = both;
        let source = other.source.clone();
        joined.append(other).map_err(|problem| Error::in_file(source, problem))?;
        Ok(Self { numbered_by_name, ..joined })
    }

    fn append(&mut self, mut other: Self) -> Result<(), Message> {
        if other.layer_names.ids == LayerIds::ByAppearance {
            let mut layers = IndexSet::<String>::from_iter(std::mem::take(&mut self.layer_names.by_id).into_values());
            let number = |name: &String| layers.insert_full(name.clone()).0 as u64 + 1;
            other.renumber_layers(&Vec::from_iter(other.layer_names.by_id.values().map(number)));
            self.layer_names = LayerNames::numbered(layers);
        } else if self.layer_names.by_id.is_empty() {
            self.layer_names = other.layer_names;
        }
        for (index, &id) in other.nodes.ids.iter().enumerate() {
            self.nodes.declare(id, other.nodes.names.get(index).unwrap_or_default(), other.nodes.weight(index))?;
        }
        Arc::make_mut(&mut self.attributes).absorb(&other.attributes, |id| id);
        for (index, &id) in other.states.ids.iter().enumerate() {
            let name = other.states.names.get(index).unwrap_or_default();
            let own_index = self.declare_state(id, other.state_nodes[index], name, other.states.weight(index))?;
            if own_index == self.state_layers.len() {
                self.state_layers.extend(other.state_layers.get(index));
            }
        }
        if let (Some(own), Some(theirs)) = (self.first_feature, other.first_feature)
            && own != theirs
        {
            return Err(format!("its feature nodes start at {theirs}, and the network's at {own}").into());
        }
        for path in other.paths.iter() {
            self.paths.push_in_layer(path.layer, path.nodes.iter().copied(), path.weight);
        }
        self.two_way_chunks.extend(other.two_way_chunks.iter().map(|index| self.links.len() + index));
        self.missing_cells += other.missing_cells;
        self.links.extend(other.links);
        self.intra.extend(other.intra);
        self.inter.extend(other.inter);
        self.multilayer.extend(other.multilayer);
        self.first_feature = self.first_feature.or(other.first_feature);
        self.sides = self.sides.take().or(other.sides);
        self.numbered_by_row &= other.numbered_by_row;
        self.trigrams |= other.trigrams;
        if !matches!(other.basis, Basis::Observations) {
            self.basis = Basis::Similarities;
        }
        self.directed_by_default |= other.directed_by_default;
        self.says_directed = self.says_directed.take().or(other.says_directed);
        Ok(())
    }

    /// Checks the weights and the ids. The two arguments allow negative and missing weights, which are dropped later.
    pub fn check(&self, negative_weights: bool, missing_weights: bool) -> Result<(), Message> {
        self.check_weights(negative_weights, missing_weights)?;
        if self.has_states()
            && let Some(state) = self.link_ends().find(|id| !self.states.ids.contains(id))
        {
            return Err(format!("state {state} is not declared").into());
        }
        if !self.state_layers.is_empty() && self.state_layers.len() != self.state_nodes.len() {
            return Err("some states have a layer, and others have none".into());
        }
        if self.paths.have_layers() && self.paths.layers.len() != self.paths.weights.len() {
            return Err("some paths are in a time window, and others are in none".into());
        }
        if let Some(Row { ids: [layer, node, _], .. }) = self.inter.iter().find(|row| row.ids[0] == row.ids[2]) {
            return Err(format!("the link between layers at node {node} leads from layer {layer} to itself").into());
        }
        let Some(first) = self.first_feature else { return Ok(()) };
        if !self.is_first_order() {
            return Err("a network with states, layers or paths cannot be bipartite".into());
        }
        match rows_of(&self.links).find(|row| (row.ids[0] < first) == (row.ids[1] < first)) {
            Some(Row { ids: [source, target], .. }) => Err(Message::from(format!(
                "a bipartite link must join an id below {first} and an id from {first} up, unlike the link \
                 from {source} to {target}"
            ))),
            None => Ok(()),
        }
    }

    fn check_weights(&self, negative_weights: bool, missing_weights: bool) -> Result<(), Message> {
        let is_bad = |weight: f64| {
            weight.is_infinite() || weight.is_nan() && !missing_weights || weight < 0.0 && !negative_weights
        };
        let refuse = |subject: String, weight: f64| {
            let remedy = match weight {
                _ if weight.is_nan() => message!("; {} drops such links", option::skip_missing),
                _ if weight.is_finite() => message!("; {} drops negative links", option::weight_threshold.with("0")),
                _ => Message::default(),
            };
            Err(message!("{} has the weight {}{}", subject, weight, remedy))
        };
        if let Some(Row { ids: [from, to], weight }) = rows_of(&self.links).find(|row| is_bad(row.weight)) {
            return refuse(format!("the link from {from} to {to}"), weight);
        }
        if let Some(&Row { ids: [layer, from, to], weight }) = self.intra.iter().find(|row| is_bad(row.weight)) {
            return refuse(format!("the link from {from} to {to} in layer {layer}"), weight);
        }
        if let Some(&Row { ids: [from, node, to], weight }) = self.inter.iter().find(|row| is_bad(row.weight)) {
            return refuse(format!("the link from layer {from} to layer {to} at node {node}"), weight);
        }
        if let Some(&Row { ids: [a, from, b, to], weight }) = self.multilayer.iter().find(|row| is_bad(row.weight)) {
            return refuse(format!("the link from {from} in layer {a} to {to} in layer {b}"), weight);
        }
        if let Some(index) = self.paths.weights.iter().position(|&weight| is_bad(weight)) {
            return refuse(format!("path number {}", index + 1), self.paths.weights[index]);
        }
        for (index, id) in self.nodes.ids.iter().enumerate() {
            if let Some(weight) = self.nodes.weight(index).filter(|weight| !(0.0..f64::INFINITY).contains(weight)) {
                return Err(format!("node {id} has the weight {weight}").into());
            }
        }
        Ok(())
    }
}
