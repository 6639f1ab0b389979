//! [`compare`] measures the similarity of each pair of some maps, and draws how they differ.

use std::borrow::Cow;
use std::io::Write;
use std::path::PathBuf;

use indexmap::IndexSet;
use rayon::prelude::*;
use serde::Serialize;
use serde_json::json;

use super::matching::{Matching, with_leaves_of_one_kind};
use super::partition::{Leaf, Partition};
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
    /// For each map, the number of each of its leaves in a numbering that all maps share.
    nodes: Vec<Vec<u32>>,
    level: Option<usize>,
    pairs: Vec<Pair>,
    input_files: Vec<PathBuf>,
    warnings: Vec<Warning>,
}

/// Compares every pair of the maps, on the threads of the current rayon pool. `level` is the depth of the modules for
/// the mutual information and the diagram, or `None` for the bottom modules.
///
/// Nodes are matched by name if every map has distinct names, and otherwise by id. If a map without states is compared
/// with one that has states, it gets the same states, each in the module of its node.
///
/// # Errors
///
/// If there are fewer than two maps, if two maps have no node in common, or if a map with overlapping modules has no
/// file of states beside it.
pub fn compare(maps: &[Partition], level: Option<usize>) -> Result<Comparison<'_>> {
    if maps.len() < 2 {
        return Err(Error::of_options("a comparison needs at least two maps"));
    }
    let (given, mut warnings) = (maps, Vec::new());
    let maps = with_leaves_of_one_kind(given, &mut warnings)?;
    let all_read = given.iter().chain(maps.iter().map(|map| &**map));
    let input_files =
        all_read.flat_map(|map| map.input_files.iter().cloned()).collect::<IndexSet<_>>().into_iter().collect();
    let Matching { numbers: nodes, count } =
        Matching::new(&Vec::from_iter(maps.iter().map(|map| &**map)), &mut warnings)?;
    let spread = |(map, nodes): (&Cow<Partition>, &Vec<u32>)| {
        let mut tree = Tree { home: vec![ROOT; count], parent: map.tree.parent.clone() };
        for (&node, &home) in nodes.iter().zip(&map.tree.home) {
            tree.home[node as usize] = home;
        }
        tree
    };
    let trees: Vec<Tree> = maps.iter().zip(&nodes).map(spread).collect();
    let level = level.filter(|&level| level > 0);
    let measure = |(a, b): (usize, usize)| {
        let both = shared(&trees[a], &trees[b]);
        let (a, b) = (&maps[a], &maps[b]);
        if both[0].home.is_empty() {
            return Err(Error::of_input(message!("{} and {} have no node in common", file(&a.title), file(&b.title))));
        }
        let (ami, nmi) = mutual_information(&modules_at(&both[0], level), &modules_at(&both[1], level));
        let unmatched = a.leaves.len() + b.leaves.len() - 2 * both[0].home.len();
        Ok(Pair { a: a.title.clone(), b: b.title.clone(), ami, nmi, distance: distance(&both), unmatched })
    };
    let pairs: Vec<(usize, usize)> = (0..maps.len()).flat_map(|a| (a + 1..maps.len()).map(move |b| (a, b))).collect();
    let pairs: Vec<Result<Pair>> = pairs.into_par_iter().map(measure).collect();
    Ok(Comparison { pairs: pairs.into_iter().collect::<Result<_>>()?, maps, nodes, level, input_files, warnings })
}

/// The module of each leaf at `level`, or its bottom module if that is above the level.
fn modules_at(tree: &Tree, level: Option<usize>) -> Vec<u32> {
    let depths = tree.depths();
    let mut holders: Vec<u32> = (0..tree.module_count() as u32).collect();
    for (module, parent) in tree.descending() {
        if level.is_some_and(|level| depths[module] as usize > level) {
            holders[module] = holders[parent];
        }
    }
    tree.home.iter().map(|&home| holders[home as usize]).collect()
}

impl Comparison<'_> {
    /// The results for each pair: the first map with each later one, then the second map with each later one, and so
    /// on.
    pub fn pairs(&self) -> &[Pair] {
        &self.pairs
    }

    /// Doubts about how the nodes were matched.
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
            self.maps.iter().zip(&self.nodes).map(|(map, nodes)| self.column(map, nodes)).collect();
        let leaves = if self.maps[0].has_states { "state" } else { "node" };
        let about = json!({"level": self.level, "leaves": leaves, "pairs": self.pairs});
        Page::COMPARISON.with(&(about, Diagram::new(&columns)))
    }

    fn column<'a>(&self, map: &'a Partition, nodes: &[u32]) -> Column<'a> {
        let (modules, depths) = (modules_at(&map.tree, self.level), map.tree.depths());
        let member = |(index, leaf): (usize, &Leaf)| Member {
            node: nodes[index].into(),
            name: map.node_name(index).map_or_else(|| leaf.node.to_string().into(), Cow::from),
            module: modules[index],
            flow: leaf.flow,
            is_in_core: leaf
                .outside_cores
                .checked_shr(depths[modules[index] as usize] - 1)
                .is_none_or(|bits| bits & 1 == 0),
        };
        Column { title: map.title.clone(), members: map.leaves.iter().enumerate().map(member).collect() }
    }
}
