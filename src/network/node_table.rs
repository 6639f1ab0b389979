//! Matches the rows of a [`NodeTable`] with the nodes of a network.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostics::Diagnostics;
use crate::error::{Error, Result};
use crate::message::{Message, file, message};
use crate::raw::{NODE_HEADINGS, NodeTable, RawNetwork};
use crate::syntax::{excerpt, is_missing, number};

const NAME_HEADINGS: &[&str] = NODE_HEADINGS.split_at(4).1;

/// The nodes that a network has before the table is applied.
struct KnownNodes {
    ids: FxHashSet<u64>,
    by_name: FxHashMap<String, u64>,
}

/// One way to match rows with nodes.
#[derive(Clone, Copy)]
struct Key {
    column: usize,
    is_id: bool,
}

impl KnownNodes {
    fn of(raw_networks: &[RawNetwork]) -> Self {
        let mut ids = FxHashSet::default();
        for raw in raw_networks {
            let linked = raw.link_ends().filter(|_| !raw.has_states());
            ids.extend(raw.nodes.ids.iter().copied().chain(linked).chain(raw.higher_order_node_ids()));
        }
        let nodes = &raw_networks[0].nodes;
        let named = nodes.ids.iter().enumerate().filter_map(|(index, &id)| Some((nodes.names.get(index)?.into(), id)));
        Self { ids, by_name: named.collect() }
    }

    fn find(&self, cell: &str, is_id: bool) -> Option<u64> {
        if is_id { as_id(cell).filter(|id| self.ids.contains(id)) } else { self.by_name.get(cell).copied() }
    }
}

/// Spreadsheets and pandas may write the id 7 as `7.0`.
fn as_id(cell: &str) -> Option<u64> {
    cell.strip_suffix(".0").unwrap_or(cell).parse().ok()
}

impl NodeTable {
    /// Names and describes the nodes of the raw networks, whose ids must already match, and adds the nodes that only
    /// the table has. No id above `node_limit` is added.
    pub(super) fn apply(
        &self,
        raw_networks: &mut [RawNetwork],
        node_limit: u64,
        diagnostics: &mut Diagnostics,
    ) -> Result<()> {
        let refuse = |problem: Message| Error::in_file(&self.source, problem);
        let known = KnownNodes::of(raw_networks);
        // The ids that a reader gave to named nodes mean nothing to the user.
        let has_own_ids = !raw_networks.iter().any(|raw| raw.numbered_by_name);
        let key =
            self.choose_key(&known, has_own_ids).ok_or_else(|| refuse(no_match(&raw_networks[0], &known).into()))?;
        self.check_key(key, &known).map_err(refuse)?;
        let names = self.name_column(key);
        // Only a first-order network can hold a node without links, and a name does not tell the side of a bipartite
        // one.
        let takes_new_nodes =
            matches!(raw_networks, [raw] if raw.is_first_order() && (key.is_id || raw.first_feature.is_none()));
        let raw = &mut raw_networks[0];
        let mut unused_ids = known.ids.iter().max().map_or(1, |&largest| largest.saturating_add(1))..u64::MAX;
        let (mut matched, mut added) = (0, 0);
        for row in 0..self.rows {
            let cell = self.cell(row, key.column);
            let found = known.find(cell, key.is_id);
            let Some(id) = found.or_else(|| if key.is_id { as_id(cell) } else { unused_ids.next() }) else { continue };
            if found.is_some() {
                matched += 1;
            } else if takes_new_nodes && id <= node_limit {
                added += 1;
            } else {
                continue;
            }
            self.describe_node(id, row, key, names, raw);
        }
        self.report(key, [known.ids.len(), matched, added], diagnostics);
        Ok(())
    }

    /// Declares the node of a row, with its name and its attributes. `names` is the column of names, if there is one.
    fn describe_node(&self, id: u64, row: usize, key: Key, names: Option<usize>, raw: &mut RawNetwork) {
        let (position, _) = raw.nodes.ids.insert_full(id);
        if !key.is_id {
            raw.nodes.names.set(position, self.cell(row, key.column));
        }
        raw.nodes.names.set(position, names.map_or("", |names| self.cell(row, names)));
        // A key that is neither the node's id nor its name would be lost, so it is kept as an attribute.
        let keeps_key = !key.is_id && names.is_some();
        for (index, column) in self.columns.iter().enumerate() {
            let is_attribute = if index == key.column { keeps_key } else { Some(index) != names };
            if is_attribute && !column.heading.is_empty() {
                Arc::make_mut(&mut raw.attributes).set(id, &column.heading, self.cell(row, index));
            }
        }
    }

    fn cell(&self, row: usize, column: usize) -> &str {
        self.columns[column].cells.get(row).unwrap_or_default()
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        (0..self.rows).map(move |row| self.cell(row, column))
    }

    fn has_node_heading(&self, column: usize) -> bool {
        NODE_HEADINGS.contains(&self.columns[column].plain_heading.as_str())
    }

    /// Chooses the key that finds the most nodes. Any column of small numbers finds ids by chance, so a column with a
    /// heading such as `id` counts double.
    fn choose_key(&self, known: &KnownNodes, has_own_ids: bool) -> Option<Key> {
        let keys = (0..self.columns.len()).flat_map(|column| [true, false].map(|is_id| Key { column, is_id }));
        let score = |key: Key| {
            let found = FxHashSet::from_iter(self.cells(key.column).filter_map(|cell| known.find(cell, key.is_id)));
            found.len() * (1 + usize::from(self.has_node_heading(key.column)))
        };
        let scored = keys.filter(|key| has_own_ids || !key.is_id).map(|key| (score(key), key));
        scored.rev().max_by_key(|&(score, _)| score).filter(|&(score, _)| score > 0).map(|(_, key)| key)
    }

    fn check_key(&self, key: Key, known: &KnownNodes) -> Result<(), Message> {
        let heading = &self.columns[key.column].heading;
        if !heading.is_empty() && !self.has_node_heading(key.column) && known.find(heading, key.is_id).is_some() {
            return Err(format!(
                "the first row is the node {heading:?}, but a node table must start with a header, such as id,name"
            )
            .into());
        }
        if key.is_id && !self.has_node_heading(key.column) && key.column > 0 {
            let named = (0..self.columns.len()).find(|&column| self.has_node_heading(column)).unwrap_or(0);
            return Err(format!(
                "column {:?} does not match the nodes of the network, although column {heading:?} could hold their ids; \
                 give the heading id to the column that does",
                self.columns[named].heading
            )
            .into());
        }
        let mut seen = FxHashSet::default();
        for (cell, row) in self.cells(key.column).zip(1..) {
            let (shown, id) = (excerpt(cell, 40), as_id(cell).filter(|_| key.is_id));
            if cell.is_empty() || key.is_id && id.is_none() {
                return Err(format!(
                    "column {heading:?} identifies the nodes, but row {row} below the header has {shown:?} there"
                )
                .into());
            }
            if !seen.insert(id.ok_or(cell)) {
                return Err(
                    format!("column {heading:?} identifies the nodes, but {shown:?} is in more than one row").into()
                );
            }
        }
        Ok(())
    }

    /// The column with the names to show, unless the key already holds those. A column in which many nodes share a
    /// value is a category, and so is a column of numbers.
    fn name_column(&self, key: Key) -> Option<usize> {
        let has_name_heading = |column: usize| NAME_HEADINGS.contains(&self.columns[column].plain_heading.as_str());
        let holds_names = |&column: &usize| {
            let words = self.cells(column).filter(|cell| !is_missing(cell) && number(cell).is_none());
            let filled = self.cells(column).filter(|cell| !cell.is_empty()).count();
            column != key.column && has_name_heading(column) && 2 * FxHashSet::from_iter(words).len() > filled
        };
        (0..self.columns.len()).find(holds_names).filter(|_| key.is_id || !has_name_heading(key.column))
    }

    fn report(&self, key: Key, [nodes, matched, added]: [usize; 3], diagnostics: &mut Diagnostics) {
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

fn no_match(raw: &RawNetwork, known: &KnownNodes) -> String {
    let example = known.ids.iter().min().map_or("a node".into(), |&id| raw.node_label(id));
    format!("no column holds the id or the name of any node of the network, such as {example}")
}
