//! Names and describes the nodes of a network by the rows of a [`NodeTable`].

mod key_column;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::numbering::Numbering;
use crate::diagnostics::Diagnostics;
use crate::error::{Error, Result};
use crate::keys::{Ids, Index, Key, Keys};
use crate::message::{Message, file, message};
use crate::raw::{NODE_HEADINGS, NodeTable, RawNetwork};
use crate::syntax::{is_missing, number};
use key_column::{KeyColumn, Known, as_id};

const NAME_HEADINGS: &[&str] = NODE_HEADINGS.split_at(4).1;

/// What a table has changed, apart from the attributes.
#[derive(Default)]
pub struct Changes {
    /// The earlier name of each node that got another.
    pub replaced_names: FxHashMap<u64, String>,
    /// The ids of the nodes that only the table has.
    pub added: Vec<u64>,
}

/// The nodes of raw networks whose ids already match, in the order of those ids.
fn keys_of(raw_networks: &[RawNetwork]) -> Keys {
    let first = &raw_networks[0];
    let mut ids = FxHashSet::default();
    for raw in raw_networks {
        let linked = raw.link_ends().filter(|_| !raw.has_states());
        ids.extend(raw.nodes.ids.iter().copied().chain(linked).chain(raw.higher_order_node_ids()));
    }
    let is_made_up = raw_networks.iter().any(|raw| raw.numbered_by_name);
    let mut keys = Keys::new(if is_made_up { Ids::MadeUp } else { Ids::UsersOwn });
    for id in Numbering::new(ids.into_iter().collect(), &[]).ids {
        keys.push(Key { id: Some(id), name: first.node_name(id).unwrap_or_default(), ..Key::default() });
    }
    keys
}

impl NodeTable {
    /// Names and describes the nodes of the raw networks, whose ids must already match, and adds the nodes that only
    /// the table has. No id above `node_limit` is added.
    pub(super) fn apply(
        &self,
        raw_networks: &mut [RawNetwork],
        node_limit: u64,
        diagnostics: &mut Diagnostics,
    ) -> Result<Changes> {
        let refuse = |problem: Message| Error::in_file(&self.source, problem);
        let (keys, sides) = (keys_of(raw_networks), raw_networks[0].sides.clone());
        let known =
            Known { index: Index::new(&keys), sides: sides.as_ref(), are_rows: raw_networks[0].numbered_by_row };
        let key = self.key_column(&known).map_err(refuse)?;
        let sides_of_rows = self.sides_of_rows(&key, &known);
        let ids = self.ids_of_rows(&key, &sides_of_rows, &known).map_err(refuse)?;
        let (names, side_column) = (self.name_column(&key), self.side_column(&known));
        // Only a first-order network can hold a node without links.
        let takes_new_nodes = matches!(raw_networks, [raw] if raw.is_first_order());
        let (raw, mut changes) = (&mut raw_networks[0], Changes::default());
        let mut unused_ids =
            keys.iter().last().and_then(|key| key.id).map_or(1, |last| last.saturating_add(1))..u64::MAX;
        for (row, (&found, &side)) in ids.iter().zip(&sides_of_rows).enumerate() {
            let cell = self.cell(row, key.column);
            let mut new_id = || {
                let id = if key.is_id { as_id(cell)? } else { unused_ids.next()? };
                let has_side = key.is_id
                    || raw.sides.as_mut().is_none_or(|sides| side.inspect(|&side| sides.push(id, side)).is_some());
                (id <= node_limit && has_side).then_some(id)
            };
            let Some(id) = found.or_else(|| takes_new_nodes.then(&mut new_id).flatten()) else { continue };
            let (position, _) = raw.nodes.ids.insert_full(id);
            if found.is_none() {
                changes.added.push(id);
                raw.nodes.names.set(position, if key.is_id { "" } else { cell });
            }
            let (own, shown) = (raw.nodes.names.get(position), names.map_or("", |names| self.cell(row, names)));
            changes
                .replaced_names
                .extend(own.filter(|&own| own != shown && !shown.is_empty()).map(|own| (id, own.into())));
            raw.nodes.names.set(position, shown);
            // A key that is neither the node's id nor its name would be lost, so it is kept as an attribute.
            let left_out = [names, side_column, Some(key.column).filter(|_| key.is_id || names.is_none())];
            for (index, column) in
                self.columns.iter().enumerate().filter(|&(index, _)| !left_out.contains(&Some(index)))
            {
                if !column.heading.is_empty() {
                    Arc::make_mut(&mut raw.attributes).set(id, &column.heading, self.cell(row, index));
                }
            }
        }
        let described = FxHashSet::from_iter(sides_of_rows);
        let is_described = |key: &Key| {
            described.contains(&None) || described.contains(&sides.as_ref().zip(key.id).map(|(sides, id)| sides.of(id)))
        };
        self.report(
            &key,
            [keys.iter().filter(is_described).count(), ids.iter().flatten().count(), changes.added.len()],
            diagnostics,
        );
        Ok(changes)
    }

    fn cell(&self, row: usize, column: usize) -> &str {
        self.columns[column].cells.get(row).unwrap_or_default()
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        (0..self.rows).map(move |row| self.cell(row, column))
    }

    /// The column with the names to show, unless the key already holds those. A column in which many nodes share a
    /// value is a category, and so is a column of numbers.
    fn name_column(&self, key: &KeyColumn) -> Option<usize> {
        let has_name_heading = |column: usize| NAME_HEADINGS.contains(&self.columns[column].plain_heading.as_str());
        let holds_names = |&column: &usize| {
            let words = self.cells(column).filter(|cell| !is_missing(cell) && number(cell).is_none());
            let filled = self.cells(column).filter(|cell| !cell.is_empty()).count();
            column != key.column && has_name_heading(column) && 2 * FxHashSet::from_iter(words).len() > filled
        };
        (0..self.columns.len()).find(holds_names).filter(|_| key.is_id || !has_name_heading(key.column))
    }

    fn report(&self, key: &KeyColumn, [nodes, matched, added]: [usize; 3], diagnostics: &mut Diagnostics) {
        let (source, heading) = (&self.source, &self.columns[key.column].heading);
        let how = if key.is_id { "id" } else { "name" };
        diagnostics.reading.push(format!(
            "node table with {matched} nodes matched by {how} in column {heading:?}, and {added} added without links"
        ));
        if matched < nodes {
            diagnostics.warnings.push(message!(
                "{}: the table has no row for {} of the network's {} nodes",
                file(source),
                nodes - matched,
                nodes
            ));
        }
        if matched + added < self.rows {
            diagnostics.reports.push(message!(
                "{}: rows that are left out, because this network cannot hold their nodes without links: {}",
                file(source),
                self.rows - matched - added
            ));
        }
    }
}
