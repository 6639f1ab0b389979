//! Finds the column of a [`NodeTable`] that identifies the nodes, and the node of each row.

use rustc_hash::FxHashSet;

use crate::input::key;
use crate::keys::{Ids, Index, Key, Keys};
use crate::message::{Message, message};
use crate::raw::{NODE_HEADINGS, NodeTable, Sides};
use crate::syntax::excerpt;

/// What R, pandas and people call a column that only numbers the rows, in lower case and without punctuation.
const ROW_HEADINGS: [&str; 9] = ["", "unnamed0", "x", "1", "index", "row", "n", "no", "nr"];

/// The nodes that a network has before the table is applied.
pub struct Known<'a> {
    pub index: Index<'a>,
    pub sides: Option<&'a Sides>,
    /// Whether they are the rows of a matrix or of vectors, and have no ids of the user's.
    pub are_rows: bool,
}

/// One way to match rows with nodes.
pub struct KeyColumn {
    pub column: usize,
    pub is_id: bool,
    /// For each row, the first and the last node that it could stand for.
    found: Vec<Option<[usize; 2]>>,
    /// The number of distinct nodes that are found.
    count: usize,
}

/// Spreadsheets and pandas may write the id 7 as `7.0`.
pub fn as_id(cell: &str) -> Option<u64> {
    cell.strip_suffix(".0").unwrap_or(cell).parse().ok()
}

impl Known<'_> {
    fn id(&self, node: usize) -> u64 {
        self.index.keys.get(node).id.expect("each node has an id")
    }

    fn side(&self, node: usize) -> usize {
        self.sides.map_or(0, |sides| sides.of(self.id(node)))
    }

    fn side_called(&self, heading: &str) -> Option<usize> {
        self.sides?.headings.iter().position(|own| key(own) == key(heading) && !heading.is_empty())
    }

    fn with_name(&self, cell: &str) -> Option<[usize; 2]> {
        self.index
            .with_name(cell)
            .or_else(|| self.index.with_name(&as_id(cell).filter(|_| cell.ends_with(".0"))?.to_string()))
    }
}

impl NodeTable {
    /// Chooses the column that finds the most nodes. Any column of small numbers finds ids by chance, so one with a
    /// heading such as `id` counts double.
    pub(super) fn key_column(&self, known: &Known) -> Result<KeyColumn, Message> {
        let keys = known.index.keys;
        let kinds = [(true, keys.origin != Ids::MadeUp), (false, keys.iter().any(|key| !key.name.is_empty()))];
        let of_column =
            |column| kinds.into_iter().filter(|kind| kind.1).map(move |kind| self.reading(column, kind.0, known));
        let mut all = Vec::from_iter((0..self.columns.len()).flat_map(of_column).filter(|reading| reading.count > 0));
        let finds_most = |it: &&KeyColumn| 2 * it.count > self.rows.min(keys.len()) && self.is_distinct(it.column);
        let rivals = Vec::from_iter(all.iter().filter(finds_most));
        let stands = |at: &usize| !rivals.iter().any(|rival| self.refutes(rival, &all[*at]));
        let score = |&at: &usize| all[at].count * (1 + usize::from(self.has_node_heading(all[at].column, known)));
        let Some(best) = (0..all.len()).rev().filter(stands).max_by_key(score) else {
            let example = if keys.len() > 0 { excerpt(&keys.label(0), 40) } else { "a node".into() };
            return Err(message!("no column holds the id or the name of any node of the network, such as {}", example));
        };
        self.check_heading(&all[best], known)?;
        Ok(all.swap_remove(best))
    }

    fn reading(&self, column: usize, is_id: bool, known: &Known) -> KeyColumn {
        let found: Vec<Option<[usize; 2]>> = if is_id {
            let mut ids = Keys::default();
            self.cells(column).for_each(|cell| _ = ids.push(Key { id: as_id(cell), ..Key::default() }));
            self.rows_of_one_side(&ids, known)
                .unwrap_or_else(|| known.index.by_ids(&ids))
                .into_iter()
                .map(|node| Some([node?; 2]))
                .collect()
        } else {
            self.cells(column).map(|cell| known.with_name(cell)).collect()
        };
        KeyColumn { column, is_id, count: FxHashSet::from_iter(found.iter().flatten()).len(), found }
    }

    /// If a matrix has no labels, a table that counts as many rows as one of its sides has describes that side.
    fn rows_of_one_side(&self, ids: &Keys, known: &Known) -> Option<Vec<Option<usize>>> {
        let (all, first) = (known.index.keys.len(), ids.first_of_count().filter(|_| known.are_rows)?);
        let first_side = (0..all).filter(|&node| known.side(node) == 0).count();
        let start = [(first_side, 0), (all - first_side, first_side)].into_iter().find(|side| side.0 == self.rows)?.1;
        Some(ids.iter().map(|key| Some(start + (key.id? - first) as usize)).collect())
    }

    /// Whether a `rival` that finds most nodes shows that a column of numbers is not the key, because it finds other
    /// nodes in the same rows. Names do so, and any column does if the numbers only count the rows.
    fn refutes(&self, rival: &KeyColumn, numbers: &KeyColumn) -> bool {
        let differing = rival.found.iter().zip(&numbers.found).filter(|(own, other)| own.is_some() && own != other);
        let counts_rows =
            (0..=1).any(|first| self.cells(numbers.column).zip(first..).all(|(it, row)| as_id(it) == Some(row)));
        let is_index = ROW_HEADINGS.contains(&&*self.columns[numbers.column].plain_heading);
        let is_weaker = !self.holds_numbers(rival.column) || counts_rows && (is_index || rival.count > numbers.count);
        rival.column != numbers.column
            && self.holds_numbers(numbers.column)
            && is_weaker
            && 2 * differing.count() > rival.count
    }

    fn holds_numbers(&self, column: usize) -> bool {
        2 * self.cells(column).filter_map(as_id).count() > self.rows
    }

    fn is_distinct(&self, column: usize) -> bool {
        FxHashSet::from_iter(self.cells(column)).len() == self.rows
    }

    fn has_node_heading(&self, column: usize, known: &Known) -> bool {
        let column = &self.columns[column];
        NODE_HEADINGS.contains(&&*column.plain_heading) || known.side_called(&column.heading).is_some()
    }

    fn check_heading(&self, &KeyColumn { column, is_id, .. }: &KeyColumn, known: &Known) -> Result<(), Message> {
        let (heading, is_known) = (&self.columns[column].heading, self.has_node_heading(column, known));
        let is_node = if is_id {
            as_id(heading).and_then(|id| known.index.with_id(id)).is_some()
        } else {
            known.with_name(heading).is_some()
        };
        let first = usize::from(ROW_HEADINGS.contains(&&*self.columns[0].plain_heading));
        if !is_known && is_node {
            Err(format!(
                "the first row is the node {heading:?}, but a node table must start with a header, such as id,name"
            )
            .into())
        } else if !is_known && column > first && self.holds_numbers(column) {
            let named = (0..self.columns.len()).find(|&column| self.has_node_heading(column, known)).unwrap_or(0);
            Err(format!(
                "column {:?} does not match the nodes of the network, although column {heading:?} could hold their ids; \
                 give the heading id to the column that does",
                self.columns[named].heading
            )
            .into())
        } else {
            Ok(())
        }
    }

    /// The column that gives the side of each row, as it does in a table that Infomap wrote.
    pub(super) fn side_column(&self, known: &Known) -> Option<usize> {
        let column = self.columns.iter().position(|column| column.plain_heading == "side")?;
        self.cells(column).all(|cell| known.side_called(cell).is_some()).then_some(column)
    }

    /// The side of each row, if the table shows it. All rows are on one side if the key has its heading, or if all the
    /// names that only one side has are on that one.
    pub(super) fn sides_of_rows(&self, key: &KeyColumn, known: &Known) -> Vec<Option<usize>> {
        if let Some(column) = self.side_column(known) {
            return self.cells(column).map(|cell| known.side_called(cell)).collect();
        }
        let sides = FxHashSet::from_iter(key.found.iter().flatten().map(|ends| ends.map(|node| known.side(node))));
        let only = [0, 1].map(|side| sides.contains(&[side; 2]));
        // Numbers can be missing from one side by chance.
        let is_telling = only[0] != only[1] && (sides.len() == 1 || !self.holds_numbers(key.column));
        let by_heading = known.side_called(&self.columns[key.column].heading).filter(|_| !key.is_id);
        vec![by_heading.or((is_telling && known.sides.is_some()).then_some(usize::from(only[1]))); self.rows]
    }

    /// The id of the node that each row stands for, if the network has that node. No two rows may stand for one node.
    pub(super) fn ids_of_rows(
        &self,
        key: &KeyColumn,
        sides: &[Option<usize>],
        known: &Known,
    ) -> Result<Vec<Option<u64>>, Message> {
        let (heading, mut seen) = (&self.columns[key.column].heading, FxHashSet::default());
        let fault = |problem: String| Err(format!("column {heading:?} identifies the nodes, but {problem}").into());
        let id_of_row = |row: usize| {
            let cell = self.cell(row, key.column);
            let (shown, id) = (excerpt(cell, 40), as_id(cell).filter(|_| key.is_id));
            let on_side = |&node: &usize| sides[row].is_none_or(|side| side == known.side(node));
            let mut nodes = key.found[row].into_iter().flatten().filter(on_side);
            let node = nodes.next();
            if cell.is_empty() || key.is_id && id.is_none() {
                fault(format!("row {} below the header has {shown:?} there", row + 1))
            } else if nodes.any(|other| Some(other) != node) {
                let remedy = known
                    .sides
                    .map(|Sides { headings: [a, b], .. }| format!("; call the column {a} or {b} after its side"));
                fault(format!("{shown:?} stands for several of them{}", remedy.unwrap_or_default()))
            } else if !seen.insert(node.ok_or((sides[row], id.ok_or(cell)))) {
                fault(format!("{shown:?} is in more than one row"))
            } else if known.are_rows && node.is_none() && id == Some(0) {
                fault("it counts from 0, and does not have as many rows as the network".into())
            } else {
                Ok(node.map(|node| known.id(node)))
            }
        };
        (0..self.rows).map(id_of_row).collect()
    }
}
