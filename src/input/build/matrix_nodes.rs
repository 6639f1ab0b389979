//! Finds from the labels of a matrix whether its rows and columns are the same nodes, or two kinds of node.

use super::{check_labels, find_total};
use crate::input::plan::count_up;
use crate::input::values::{declare_labels, matching_labels};
use crate::input::{Parsed, Reading, add_rectangular, add_square, either, is_symmetric, stop};
use crate::links::{Link, Links};
use crate::options::{InputFormat, option};
use crate::raw::RawNetwork;

/// The cells of a matrix, and the labels of its rows and columns. A side without labels has an empty list.
pub struct Labelled<'a> {
    pub cells: Links,
    pub width: usize,
    pub rows: Vec<&'a str>,
    pub columns: Vec<&'a str>,
}

/// The labels of the nodes of a square matrix, if it has any, and the node of each column.
type SharedNodes<'a> = (Vec<&'a str>, Vec<usize>);

impl<'a> Labelled<'a> {
    /// Adds the nodes and the links. Returns the id of each row and of each column, which a line of sums does not have.
    pub fn add_to(mut self, raw: &mut RawNetwork, reading: &mut Reading) -> Parsed<[Vec<Option<u64>>; 2]> {
        check_labels(&self.rows, "row").and(check_labels(&self.columns, "column"))?;
        let totals = if reading.options.node_names { [None; 2] } else { self.drop_totals(reading)? };
        let height = self.cells.len();
        let ids: [Vec<u64>; 2] = if let Some((labels, node_of_column)) = self.shared_nodes(reading)? {
            (height..labels.len()).for_each(|_| self.cells.push_row([]));
            self.cells.edit_rows(|links| {
                links.iter_mut().for_each(|link| link.target = node_of_column[link.target as usize] as u32);
                links.sort_unstable_by_key(|link| link.target);
                links.len()
            });
            let mut ids = declare_labels(&labels, reading.options.node_names, raw);
            ids.extend((1..=height as u64).filter(|_| labels.is_empty()));
            raw.nodes.ids.extend(&ids);
            add_square(&self.cells, &ids, raw, reading)?;
            [ids[..height].into(), node_of_column.iter().map(|&node| ids[node]).collect()]
        } else {
            add_rectangular(&self.cells, self.width, raw, reading);
            let labels = (0..).zip(&self.rows).chain((height..).zip(&self.columns));
            labels.for_each(|(index, label)| raw.nodes.names.set(index, label));
            raw.numbered_by_name = !self.rows.is_empty() && !self.columns.is_empty();
            [(1..=height as u64).collect(), (height as u64 + 1..).take(self.width).collect()]
        };
        let mut ids = ids.map(|ids| Vec::from_iter(ids.into_iter().map(Some)));
        ids.iter_mut().zip(totals).for_each(|(ids, total)| total.into_iter().for_each(|at| ids.insert(at, None)));
        Ok(ids)
    }

    /// Removes any row and column of sums, and returns their indices.
    fn drop_totals(&mut self, reading: &mut Reading) -> Parsed<[Option<usize>; 2]> {
        let (cells, height, width) = (&self.cells, self.cells.len(), self.width);
        let of_row = |row| cells.row(row).iter().map(move |link| (row, link.target as usize, link.weight));
        let entries = (0..height).flat_map(of_row);
        let row = find_total(entries.clone(), [height, width], &self.rows, "row")?;
        let column = find_total(entries.map(|(a, b, value)| (b, a, value)), [width, height], &self.columns, "column")?;
        if row.or(column).is_some() {
            let (mut kept, total) = (Links::default(), column.map_or(u32::MAX, |column| column as u32));
            let moved = |link: &Link| Link { target: link.target - u32::from(link.target > total), ..*link };
            for links in (0..height).filter(|&other| Some(other) != row).map(|other| cells.row(other)) {
                kept.push_row(links.iter().filter(|link| link.target != total).map(moved));
            }
            (self.cells, self.width) = (kept, width - usize::from(column.is_some()));
        }
        reading.description.extend(row.map(|at| format!("without the row {:?}", self.rows.remove(at))));
        reading.description.extend(column.map(|at| format!("without the column {:?}", self.columns.remove(at))));
        Ok([row, column])
    }

    /// Returns `None` if the rows and the columns are two kinds of node.
    fn shared_nodes(&self, reading: &mut Reading) -> Parsed<Option<SharedNodes<'a>>> {
        let (Self { rows, columns, .. }, options) = (self, reading.options);
        let matches = matching_labels(rows, columns);
        let shared = matches.iter().flatten().count();
        let all = rows.len() + columns.len() - shared;
        let overlap = format!("the rows and the columns share only {shared} of their {all} labels");
        // Programs number rows and columns that have no names, so such numbers say nothing about which nodes they are.
        let are_numbered = count_up(rows) && count_up(columns) && !options.node_names;
        if options.input_format == Some(InputFormat::Bipartite) {
            return Ok(None);
        } else if shared > 0 && shared == all || 2 * shared > all && !are_numbered {
            if shared < all && options.input_format.is_none() {
                reading.infer(format!("{overlap}, and yet are the same nodes"), option::input_format.with("matrix"));
            }
            let mut others = rows.len()..;
            let unmatched = columns.iter().zip(&matches).filter(|(_, row)| row.is_none()).map(|(label, _)| label);
            let node_of_column = matches.iter().filter_map(|row| row.or_else(|| others.next()));
            return Ok(Some((rows.iter().chain(unmatched).copied().collect(), node_of_column.collect())));
        }
        let labels = match (&rows[..], &columns[..]) {
            _ if self.cells.len() != self.width => None,
            (labels, []) | ([], labels) => Some(labels),
            _ if count_up(columns) && (count_up(rows) || is_symmetric(&self.cells)) => Some(&rows[..]),
            _ => (count_up(rows) && is_symmetric(&self.cells)).then_some(&columns[..]),
        };
        if labels.is_none() && options.input_format.is_none() && (shared > 0 || options.knn.is_some()) {
            return stop(either(overlap, option::input_format, ["bipartite", "vectors"]));
        }
        Ok(labels.map(|labels| (labels.into(), (0..self.width).collect())))
    }
}
