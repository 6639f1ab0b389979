//! Turns the cells of a matrix into links, for any file format.

use rayon::prelude::*;

use super::decode::text::ParseError;
use super::options::ReadOptions;
use super::reading::Reading;
use crate::links::{Link, LinkChunk, Links, Row};
use crate::message::message;
use crate::options::option;
use crate::raw::RawNetwork;

/// Computed matrices, such as correlations, are symmetric only up to rounding.
const ROUNDING: f64 = 1e-9;

/// Drops cells while they are read, so that cells below the weight threshold take no memory.
#[derive(Default)]
pub struct CellFilter {
    pub missing: usize,
}

impl CellFilter {
    pub fn keeps(&mut self, weight: f64, options: &ReadOptions) -> bool {
        self.missing += usize::from(weight.is_nan());
        is_kept(weight, options)
    }
}

pub fn is_kept(weight: f64, options: &ReadOptions) -> bool {
    weight > 0.0 && options.weights.threshold.is_none_or(|threshold| weight >= threshold)
}

pub fn check_count(kept: usize) -> Result<(), ParseError> {
    match kept {
        0 => Err(ParseError::whole("no link is left, because every cell is zero or is dropped by an option")),
        _ => Ok(()),
    }
}

fn cell(cells: &Links, row: usize, column: usize) -> Option<f64> {
    let links = cells.row(row);
    links.binary_search_by_key(&(column as u32), |link| link.target).ok().map(|at| links[at].weight)
}

fn are_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDING * a
}

/// Whether a square matrix is symmetric, up to rounding.
pub fn is_symmetric(cells: &Links) -> bool {
    let is_mirrored = |row: usize, link: &Link| {
        cell(cells, link.target as usize, row).is_some_and(|other| are_close(other, link.weight))
    };
    (0..cells.len()).into_par_iter().all(|row| cells.row(row).iter().all(|link| is_mirrored(row, link)))
}

/// Adds an adjacency matrix, whose rows and columns are the nodes with these `ids`.
pub fn add_square(cells: &Links, ids: &[u64], options: &ReadOptions, raw: &mut RawNetwork, reading: &mut Reading) {
    let is_symmetric = is_symmetric(cells);
    let links = links_of(cells, ids, ids, |row, column| !is_symmetric || row <= column);
    if is_symmetric {
        reading.description.push("symmetric".into());
        raw.add_two_way_links(links);
    } else {
        let is_triangular = cells.entries().all(|(row, link)| row <= link.target)
            || cells.entries().all(|(row, link)| row >= link.target);
        if !is_triangular {
            raw.says_directed = Some("a matrix that is not symmetric".into());
        }
        raw.links.extend(links);
    }
    let has_unit_diagonal =
        (0..cells.len()).all(|row| cell(cells, row, row).is_some_and(|weight| are_close(1.0, weight)));
    if has_unit_diagonal && !options.drop_self_links {
        reading
            .warnings
            .push(message!("the ones on the diagonal are read as self-links; {} drops them", option::no_self_links));
    }
}

/// Adds a bipartite matrix. Its rows are the nodes from id 1 up, and its `columns` are feature nodes with the following
/// ids.
pub fn add_rectangular(cells: &Links, columns: usize, raw: &mut RawNetwork, reading: &mut Reading) {
    let ids: Vec<u64> = (1..=(cells.len() + columns) as u64).collect();
    let (row_ids, column_ids) = ids.split_at(cells.len());
    raw.links.extend(links_of(cells, row_ids, column_ids, |_, _| true));
    raw.first_feature = Some(cells.len() as u64 + 1);
    raw.nodes.ids.extend(ids);
    reading.description.push(format!("bipartite, with the columns as features from id {}", cells.len() + 1));
}

fn links_of(
    cells: &Links,
    row_ids: &[u64],
    column_ids: &[u64],
    wanted: impl Fn(usize, usize) -> bool + Sync,
) -> Vec<LinkChunk<2>> {
    let chunk = |rows: std::ops::Range<usize>| {
        let mut links = LinkChunk::default();
        for row in rows {
            for link in cells.row(row).iter().filter(|link| wanted(row, link.target as usize)) {
                links.push(Row { ids: [row_ids[row], column_ids[link.target as usize]], weight: link.weight });
            }
        }
        links
    };
    cells.tasks().into_par_iter().map(chunk).collect()
}
