//! [`compare`] measures the similarity of each pair of some maps, and draws how they differ.

use std::borrow::Cow;
use std::io::Write;
use std::path::PathBuf;

use indexmap::IndexSet;
use rayon::prelude::*;
use serde::Serialize;
use serde_json::json;

use super::matching::{Matching, Part};
use super::partition::Partition;
use super::similarity::{distance, mutual_information, shared};
use crate::error::{Error, Result};
use crate::message::{file, message};
use crate::output::{Column, Diagram, Member, Page, SixDigits, plain_cell};
use crate::tree::{ROOT, Tree};
use crate::warning::Warning;

/// How similar two maps are, measured on the nodes that both have. Maps with states are compared by their states.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Pair {
    /// The title of the first map.
    pub a: String,
    /// The title of the second map.
    pub b: String,
    /// The adjusted mutual information of the modules at the compared level. It is 1 for equal partitions, and 0 on
    /// average for random ones.
    pub ami: f64,
    /// The normalized mutual information, which is not adjusted for chance.
    pub nmi: f64,
    /// The distance between the maps, from 0 for equal maps to 1. It measures how well the modules match on all levels.
    pub distance: f64,
    /// The number of nodes that only one of the two maps has.
    pub unmatched: usize,
}

/// What [`compare`] found.
#[derive(Debug)]
pub struct Comparison<'a> {
    maps: Vec<Cow<'a, Partition>>,
    /// For each map, its leaves in a numbering that all maps share.
    parts: Vec<Vec<Part>>,
    level: Option<usize>,
    pairs: Vec<Pair>,
    input_files: Vec<PathBuf>,
    warnings: Vec<Warning>,
}

/// Compares every pair of the maps, on the threads of the current rayon pool. `level` is the depth of the modules for
/// the mutual information and the diagram, or `None` for the bottom modules.
///
/// Nodes and layers are matched by their names, or by their ids if those are the user's own. If a map without states is
/// compared with one that has states, it gets the same states, each in the module of its node.
///
/// # Errors
///
/// If there are fewer than two maps, if two maps have no node in common or cannot be matched safely, or if a map with
/// overlapping modules has no file of states beside it.
pub fn compare<'a>(maps: &'a [Partition], level: Option<usize>) -> Result<Comparison<'a>> {
    if maps.len() < 2 {
        return Err(Error::of_options("a comparison needs at least two maps"));
    }
    let given = maps;
    let without_overlap =
        |map: &'a Partition| if map.overlaps { map.of_states().map(Cow::Owned) } else { Ok(Cow::Borrowed(map)) };
    let maps = given.iter().map(without_overlap).collect::<Result<Vec<_>>>()?;
    let all_read = given.iter().chain(maps.iter().map(|map| &**map));
    let input_files =
        all_read.flat_map(|map| map.input_files.iter().cloned()).collect::<IndexSet<_>>().into_iter().collect();
    let Matching { parts, count, .. } = Matching::new(&Vec::from_iter(maps.iter().map(|map| &**map)))?;
    let spread = |(map, parts): (&Cow<Partition>, &Vec<Part>)| {
        let mut tree = Tree { home: vec![ROOT; count], parent: map.tree.parent.clone() };
        parts.iter().for_each(|part| tree.home[part.number as usize] = map.tree.home[part.leaf]);
        tree
    };
    let trees: Vec<Tree> = maps.iter().zip(&parts).map(spread).collect();
    let level = level.filter(|&level| level > 0);
    let measure = |(a, b): (usize, usize)| {
        let both = shared(&trees[a], &trees[b]);
        let unmatched = parts[a].len() + parts[b].len() - 2 * both[0].home.len();
        let (a, b) = (&maps[a], &maps[b]);
        if both[0].home.is_empty() {
            return Err(Error::of_input(message!("{} and {} have no node in common", file(&a.title), file(&b.title))));
        }
        let (ami, nmi) = mutual_information(&modules_at(&both[0], level), &modules_at(&both[1], level));
        Ok(Pair { a: a.title.clone(), b: b.title.clone(), ami, nmi, distance: distance(&both), unmatched })
    };
    let pairs: Vec<(usize, usize)> = (0..maps.len()).flat_map(|a| (a + 1..maps.len()).map(move |b| (a, b))).collect();
    let pairs: Vec<Result<Pair>> = pairs.into_par_iter().map(measure).collect();
    let pairs: Vec<Pair> = pairs.into_iter().collect::<Result<_>>()?;
    let left_out = |Pair { a, b, unmatched, .. }: &Pair| {
        Warning::of_input(message!(
            "nodes that are in only one of {} and {} are left out: {}",
            file(a),
            file(b),
            unmatched
        ))
    };
    let warnings = pairs.iter().filter(|pair| pair.unmatched > 0).map(left_out).collect();
    Ok(Comparison { pairs, maps, parts, level, input_files, warnings })
}

/// The module of each leaf at `level`, or its bottom module if that is above the level.
fn modules_at(tree: &Tree, level: Option<usize>) -> Vec<u32> {
    let holders = tree.holders_on(level.unwrap_or(usize::MAX));
    tree.home.iter().map(|&home| holders[home as usize]).collect()
}

impl Comparison<'_> {
    /// The results for each pair: the first map with each later one, then the second map with each later one, and so
    /// on.
    pub fn pairs(&self) -> &[Pair] {
        &self.pairs
    }

    /// A warning for each pair of maps that do not have the same nodes.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The files that were read, for [`save_report`](crate::save_report). They include any file of states that was
    /// found beside a map.
    pub fn input_files(&self) -> &[PathBuf] {
        &self.input_files
    }

    pub(crate) fn csv(&self) -> String {
        let row = |Pair { a, b, ami, nmi, distance, .. }: &Pair| {
            format!(
                "{},{},{},{},{}\n",
                plain_cell(a),
                plain_cell(b),
                SixDigits(*ami),
                SixDigits(*nmi),
                SixDigits(*distance)
            )
        };
        ["a,b,ami,nmi,distance\n".to_owned()].into_iter().chain(self.pairs.iter().map(row)).collect()
    }

    /// Writes a self-contained page with an alluvial diagram of the maps, in their order.
    ///
    /// # Errors
    ///
    /// If `out` fails.
    pub fn write_html(&self, mut out: impl Write) -> Result<()> {
        let page = self.html().and_then(|page| out.write_all(page.as_bytes()));
        page.map_err(|error| Error::of_output("the diagram", error))
    }

    pub(crate) fn html(&self) -> std::io::Result<String> {
        let columns: Vec<Column> =
            self.maps.iter().zip(&self.parts).map(|(map, parts)| self.column(map, parts)).collect();
        let leaves = if self.maps.iter().any(|map| map.leaves.has_states()) { "state" } else { "node" };
        let about = json!({"level": self.level, "leaves": leaves, "pairs": self.pairs});
        Page::COMPARISON.with(&(about, Diagram::of_maps(columns)))
    }

    fn column<'a>(&self, map: &'a Partition, parts: &[Part]) -> Column<'a> {
        let (modules, depths) = (modules_at(&map.tree, self.level), map.tree.depths());
        let member = |&Part { number, leaf, flow }: &Part| Member {
            node: number.into(),
            id: map.leaves.nodes.ids()[map.leaves.rows[leaf].node as usize],
            name: map.leaves.nodes.label(map.leaves.rows[leaf].node as usize),
            module: modules[leaf],
            flow,
            is_in_core: map.outside_cores[leaf]
                .checked_shr(depths[modules[leaf] as usize] - 1)
                .is_none_or(|it| it & 1 == 0),
        };
        Column { title: map.title.clone(), members: parts.iter().map(member).collect() }
    }
}
