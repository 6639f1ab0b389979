//! Turns the cells of a matrix into links, for any file format.

use std::cmp::Ordering;

use rayon::prelude::*;
use serde::Serialize;

use super::distances::holds_distances;
use super::{Parsed, Reading, stop};
use crate::limits;
use crate::links::{Link, LinkChunk, Links, Row};
use crate::message::{Message, message};
use crate::options::{InputFormat, Options, option};
use crate::raw::{Basis, RawNetwork, Sides};

/// Computed matrices, such as correlations, are symmetric only up to rounding.
const ROUNDING: f64 = 1e-9;
pub const NO_LINK: &str = "no link is left, because every cell is zero or is dropped by an option";

/// A sparse matrix. Each entry has a row and a column, which count from 1, and a value.
#[derive(Serialize)]
pub struct Entries {
    pub shape: [u64; 2],
    pub cells: Vec<(u64, u64, f64)>,
}

impl Entries {
    pub(super) fn read(&self, reading: &mut Reading) -> Parsed<RawNetwork> {
        let mut matrix = SparseMatrix::new(self.shape, self.cells.len() as u64, reading.options)?;
        for &(row, column, value) in &self.cells {
            let checked = matrix.check_place([row, column]).and_then(|()| reading.options.weight_rules().check(value));
            let weight = checked.map_err(|problem| message!("row {} and column {}: {}", row, column, problem))?;
            matrix.add(Row { ids: [row, column], weight });
        }
        matrix.finish("sparse matrix", reading)
    }
}

/// Collects the entries of a sparse matrix. Those of one cell add up, so they are judged only when all are known.
pub struct SparseMatrix {
    shape: [u64; 2],
    entries: Vec<(u32, Link)>,
    missing: usize,
}

impl SparseMatrix {
    /// The matrix may have more nodes than the limit for unlisted ones only by twice its number of `entries`.
    pub fn new(shape: [u64; 2], entries: u64, options: &Options) -> Parsed<Self> {
        if options.input_format == Some(InputFormat::Vectors) {
            return stop("vectors are not read from a sparse matrix or Matrix Market; save them as a dense array");
        }
        let nodes = if shape[0] == shape[1] { shape[0] } else { shape[0].saturating_add(shape[1]) };
        let most = limits::UNLISTED_VERTICES.saturating_add(entries.saturating_mul(2)).min(limits::NODES as u64);
        if nodes > most {
            return stop(format!("{nodes} nodes are more than the limit of {most} for this matrix; correct its sizes"));
        }
        Ok(Self { shape, entries: Vec::new(), missing: 0 })
    }

    pub fn check_place(&self, [row, column]: [u64; 2]) -> Result<(), Message> {
        let [height, width] = self.shape;
        let outside = || message!("the entry is outside the {} × {} matrix, which counts from 1", height, width);
        if (1..=height).contains(&row) && (1..=width).contains(&column) { Ok(()) } else { Err(outside()) }
    }

    pub fn add(&mut self, Row { ids: [row, column], weight }: Row<2>) {
        self.missing += usize::from(weight.is_nan());
        self.entries.extend((!weight.is_nan()).then_some((row as u32 - 1, Link { target: column as u32 - 1, weight })));
    }

    pub fn finish(self, format: &str, reading: &mut Reading) -> Parsed<RawNetwork> {
        let (Self { shape: [height, width], entries, missing }, rules) = (self, reading.options.weight_rules());
        let mut cells = Links::collect(height as usize, || entries.iter().copied());
        drop(entries);
        cells.edit_rows(|links| {
            links.sort_by_key(|link| !rules.keeps(link.weight));
            links.partition_point(|link| rules.keeps(link.weight))
        });
        cells.items().first().ok_or(NO_LINK)?;
        let mut raw = RawNetwork { missing_cells: missing, numbered_by_row: true, ..RawNetwork::default() };
        reading.description.push(format!("{format}, {height} × {width}"));
        if height == width {
            raw.nodes.ids.extend(1..=height);
            add_square(&cells, &Vec::from_iter(1..=height), &mut raw, reading)?;
        } else {
            add_rectangular(&cells, width as usize, &mut raw, reading);
        }
        Ok(raw)
    }
}

fn value_at(cells: &Links, row: usize, column: usize) -> f64 {
    let links = cells.row(row);
    links.binary_search_by_key(&(column as u32), |link| link.target).map_or(0.0, |at| links[at].weight)
}

fn are_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDING * a
}

/// Whether a square matrix is symmetric, up to rounding.
pub fn is_symmetric(cells: &Links) -> bool {
    let is_mirrored = |row: usize, link: &Link| are_close(link.weight, value_at(cells, link.target as usize, row));
    (0..cells.len()).into_par_iter().all(|row| cells.row(row).iter().all(|link| is_mirrored(row, link)))
}

/// Adds an adjacency matrix, whose rows and columns are the nodes with these `ids`. It is directed unless it is
/// symmetric or triangular. Ones on the diagonal, beside no larger values, only say that each node is like itself.
pub fn add_square(cells: &Links, ids: &[u64], raw: &mut RawNetwork, reading: &mut Reading) -> Parsed<()> {
    let options = reading.options;
    let are_strengths =
        options.weight_threshold.is_some() || options.input_format.is_some() && options.link_selection().is_none();
    let has_side = |side| cells.entries().any(|(row, link)| row.cmp(&link.target) == side);
    let is_triangular = !has_side(Ordering::Less) || !has_side(Ordering::Greater);
    let value = |a, b| value_at(cells, a, b) + if is_triangular { value_at(cells, b, a) } else { 0.0 };
    if !are_strengths && holds_distances(cells.len(), value) {
        let problem = "the matrix seems to hold distances, but a weight must grow with the strength of its link";
        let remedy = message!("give {} if larger values do mean stronger links", option::weight_threshold.with("0"));
        return stop(message!("{}; turn them into similarities, or {}", problem, remedy));
    }
    let has_ones = (0..cells.len()).all(|row| are_close(1.0, value_at(cells, row, row)));
    let are_similarities = has_ones && cells.items().iter().all(|link| link.weight <= 1.0 + ROUNDING);
    if are_similarities && !options.drops_diagonal() {
        reading.description.push("without the ones on its diagonal".into());
        reading.infer("the ones on the diagonal are no links", option::no_self_links.into());
    }
    if are_similarities && cells.items().iter().any(|link| !are_close(1.0, link.weight)) {
        raw.basis = Basis::Similarities;
    }
    let is_symmetric = is_symmetric(cells);
    let is_wanted = |row, column| if row == column { !are_similarities } else { !is_symmetric || row < column };
    let links = links_of(cells, [ids, ids], is_wanted);
    if is_symmetric {
        reading.description.push("symmetric".into());
        raw.add_two_way_links(links);
    } else {
        raw.directed_by_default = !is_triangular;
        raw.links.extend(links);
    }
    Ok(())
}

/// Adds a bipartite matrix. Its rows are the nodes from id 1 up, and its `columns` are the nodes after them.
pub fn add_rectangular(cells: &Links, columns: usize, raw: &mut RawNetwork, reading: &mut Reading) {
    let ids: Vec<u64> = (1..=(cells.len() + columns) as u64).collect();
    raw.links.extend(links_of(cells, ids.split_at(cells.len()).into(), |_, _| true));
    raw.sides = Some(Sides::divided_at(cells.len() as u64 + 1, ["row", "column"]));
    raw.numbered_by_row = true;
    raw.nodes.ids.extend(ids);
    reading.description.push("bipartite, with the columns numbered after the rows".into());
}

/// The rows and the columns have these `ids`.
fn links_of(cells: &Links, ids: [&[u64]; 2], is_wanted: impl Fn(usize, usize) -> bool + Sync) -> Vec<LinkChunk<2>> {
    let of_row = |row: usize| {
        let links = cells.row(row).iter().map(move |link| (row, link.target as usize, link.weight));
        links.filter(|&(row, column, _)| is_wanted(row, column))
    };
    let link = |(row, column, weight): (usize, usize, f64)| Row { ids: [ids[0][row], ids[1][column]], weight };
    cells.tasks().into_par_iter().map(|rows| rows.flat_map(of_row).map(link).collect()).collect()
}
