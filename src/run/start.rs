//! [`Start`]: what a run makes of its starting map, which it may also have to freeze or to update.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::assigning::{Matched, homes_in};
use crate::codelength::{Objective, evaluate};
use crate::diagnostics::Diagnostics;
use crate::error::Result;
use crate::flow::FlowGraph;
use crate::input::Assignments;
use crate::keys::{Subjects, are_close};
use crate::map::{Change, ChangeKind, EarlierMap, Numbers};
use crate::network::Network;
use crate::options::Options;
use crate::output::SixDigits;
use crate::search::Kept;
use crate::syntax::number;
use crate::tree::{ROOT, Tree};

/// Tuning a map of the same network is not expected to save more than this fraction of the codelength.
const SEARCH_NOISE: f64 = 0.005;
/// Higher labels are not taken for numbers, which leaves room for those of new modules.
const HIGHEST_NUMBER: f64 = 1e9;

#[derive(Default)]
pub struct Start {
    pub tree: Option<Tree>,
    /// This is present if the map is frozen or updated.
    pub kept: Option<Arc<Kept>>,
    pub earlier: Option<EarlierMap>,
}

impl Start {
    pub fn new(
        rows: &Assignments,
        flow: &FlowGraph,
        objective: &Objective,
        options: &Options,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self> {
        let (matched, (of_rows, labels)) = rayon::join(
            || rows.matched(flow, options.for_start(), diagnostics),
            || rows.tree_of_rows(options.keeps_start()),
        );
        let matched = matched?;
        let tree = rows.tree_of_states(&flow.network, &of_rows, &matched, options.for_start())?;
        let kept = || {
            let (flow_changes, has_changed) = rows.flow_changes(&matched, flow);
            let codelength = || evaluate(flow, objective, &tree).length;
            Kept {
                tree: tree.clone(),
                is_listed: matched.row_of.iter().map(Option::is_some).collect(),
                flow_changes,
                is_frozen: options.freeze,
                least_saving: if has_changed { 0.0 } else { rows.least_saving(codelength) },
            }
        };
        let earlier = || rows.as_earlier_map(of_rows, &labels, &matched, &flow.network);
        let (kept, earlier) =
            rayon::join(|| options.keeps_start().then(kept), || options.update.is_some().then(earlier));
        Ok(Self { tree: Some(tree), kept: kept.map(Arc::new), earlier })
    }
}

impl Assignments {
    /// How much the flow of each state has changed, and whether the nodes or the flows show any change at all.
    fn flow_changes(&self, Matched { row_of, unknown_rows }: &Matched, flow: &FlowGraph) -> (Vec<f32>, bool) {
        let mut now = vec![0.0; self.details.len()];
        for (row, flow) in row_of.iter().zip(&flow.state_flow) {
            row.inspect(|&row| now[row as usize] += flow);
        }
        let flows = || self.details.iter().map(|row| row.flow).zip(&now);
        let is_same = |(before, &now): (Option<f64>, &f64)| before.is_some_and(|before| are_close(before, now));
        let has_changed = !unknown_rows.is_empty() || row_of.contains(&None) || !flows().all(is_same);
        let fractions = Vec::from_iter(
            flows().map(|(before, now)| before.map_or(1.0, |it| (1.0 - it / now).abs().min(1.0)) as f32),
        );
        let change = |(row, &own): (&Option<u32>, &f64)| own as f32 * row.map_or(1.0, |row| fractions[row as usize]);
        (row_of.iter().zip(&flow.state_flow).map(change).collect(), has_changed)
    }

    /// More tuning can always find something to move, so a map must be left alone if its network is the same as before.
    /// If the flows are the same, only the codelength can still show a change, and not every file has that.
    fn least_saving(&self, codelength: impl FnOnce() -> f64) -> f64 {
        match self.stated.codelength {
            Some(stated) if SixDigits(stated).to_string() == SixDigits(codelength()).to_string() => f64::INFINITY,
            Some(_) => 0.0,
            None => SEARCH_NOISE,
        }
    }

    fn as_earlier_map(
        &self,
        of_rows: Tree,
        labels: &[u64],
        Matched { row_of, unknown_rows }: &Matched,
        network: &Network,
    ) -> EarlierMap {
        let rows = || row_of.iter().copied().chain(unknown_rows.iter().map(|&row| Some(row as u32)));
        let (mut tree, remaining) = Tree { home: homes_in(&of_rows, rows()), ..of_rows }.without(|_| false);
        let labels = Vec::from_iter(remaining.into_iter().map(|module| labels[module as usize]));
        let numbers = self.numbers(&tree, &labels, rows());
        let homes_of_removed = tree.home.split_off(row_of.len());
        let removed = |(&row, home): (&usize, u32)| {
            let (leaves, leaf) = (&self.leaves, self.leaves.rows[row]);
            let (key, history) =
                (leaves.nodes.get(leaf.node as usize), leaves.histories.as_ref().and_then(|it| it.get(row)));
            let change = Change {
                name: history.map_or_else(|| leaves.nodes.label(leaf.node as usize).into(), String::from),
                kind: ChangeKind::Removed,
                from: numbers.path(&tree, home),
                to: Vec::new(),
                layer: leaf.layer.map(|layer| leaves.layers.label(layer as usize).into()),
                side: network.sides().filter(|_| !key.side.is_empty()).map(|_| key.side.into()),
                state: leaf
                    .state
                    .or(key.id.filter(|_| leaves.subjects != Subjects::Nodes))
                    .filter(|_| network.has_given_states()),
            };
            (home, change)
        };
        let removed = unknown_rows.iter().zip(homes_of_removed).map(removed).collect();
        let with_states = FxHashSet::from_iter(numbers.at(1));
        let stateless =
            self.stated.stateless.iter().filter_map(|(name, label)| Some((name.clone(), as_number(label)?)));
        let stateless = stateless.filter(|(_, number)| !with_states.contains(number)).collect();
        EarlierMap { tree, numbers, removed, stateless }
    }

    /// The numbers of the modules of a tree, whose leaves are these rows. A file states only some of them, and the
    /// others are counted as in a new map.
    fn numbers(&self, tree: &Tree, labels: &[u64], rows: impl Iterator<Item = Option<u32>>) -> Numbers {
        let of_label = Vec::from_iter([None].into_iter().chain(self.labels.names().map(|(_, label)| as_number(label))));
        let mut numbers = Numbers { in_parent: vec![0; tree.module_count()], on_level: Vec::new() };
        for (parent, siblings) in tree.submodules().iter().enumerate() {
            let given = distinct(siblings.iter().map(|&module| of_label[labels[module as usize] as usize]));
            let mut given = Vec::from_iter(given.into_iter().zip(siblings));
            if self.stated.levels.is_some() && parent != ROOT as usize {
                given.sort_unstable();
                given.iter_mut().zip(1..).for_each(|(sibling, rank)| sibling.0 = rank);
            }
            given.into_iter().for_each(|(number, &module)| numbers.in_parent[module as usize] = number);
        }
        let mut row_in = vec![0; tree.module_count()];
        for (&home, row) in tree.home.iter().zip(rows).filter_map(|(home, row)| Some((home, row? as usize))) {
            row_in[home as usize] = row;
        }
        tree.sum_upwards(&mut row_in, |_, row| row);
        for level in 1..=tree.depths().into_iter().max().unwrap_or(1) as usize {
            let modules = numbers.in_order_of_paths(tree, level);
            let stated = |(place, &module): (usize, &u32)| match &self.stated.levels {
                _ if level == 1 => Some(numbers.in_parent[module as usize]),
                Some(levels) => of_label[*levels.row(row_in[module as usize]).get(level - 1)? as usize],
                None => {
                    let listed = self.stated.numbers_on_levels.get(&level).filter(|all| all.len() == modules.len());
                    listed.map(|all| all[place]).filter(|&number| (1.0..=2.0 * HIGHEST_NUMBER).contains(&number.into()))
                }
            };
            let mut own = vec![0; tree.module_count()];
            modules
                .iter()
                .zip(distinct(modules.iter().enumerate().map(stated)))
                .for_each(|(&it, number)| own[it as usize] = number);
            numbers.on_level.push(own);
        }
        numbers
    }
}

fn as_number(label: &str) -> Option<u32> {
    number(label)
        .filter(|value| (1.0..=HIGHEST_NUMBER).contains(value) && value.fract() == 0.0)
        .map(|value| value as u32)
}

/// Replaces each missing or repeated number by the next one above all others.
fn distinct(numbers: impl Iterator<Item = Option<u32>> + Clone) -> Vec<u32> {
    let (mut unused, mut seen) = (numbers.clone().flatten().max().unwrap_or(0) + 1.., FxHashSet::default());
    numbers.filter_map(|number| number.filter(|&number| seen.insert(number)).or_else(|| unused.next())).collect()
}
