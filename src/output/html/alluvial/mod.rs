//! [`Diagram`]: the data of an alluvial diagram, which shows how nodes move between the modules of several maps or
//! layers. `assets/alluvial.js` draws it.
//!
//! A module has one number in all columns. So a node moves exactly where its number changes.

mod columns;
mod traces;

use std::collections::BTreeMap;

use indexmap::IndexMap;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use crate::map::predecessors;
use crate::output::listing::NAMES_IN_LABEL;
use columns::ranked;
pub use columns::{Column, Member};
use traces::{Trace, traces};

/// A column shows at most this many modules as separate blocks. The rest are combined into one block.
const MAX_BLOCKS: usize = 40;
/// A module is shown if it is among the first `MIN_BLOCKS` of some column, or has `MIN_FRACTION` of its flow.
const MIN_BLOCKS: usize = 8;
const MIN_FRACTION: f64 = 0.008;
const OTHERS: u32 = 0;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Diagram {
    columns: Vec<Blocks>,
    /// The ribbons from each column to the next.
    ribbons: Vec<Vec<Ribbon>>,
    /// Each module that is shown, with the fraction of its flow in the ribbons that joins or leaves it.
    changes: Vec<(u32, f32)>,
    traces: Vec<Trace>,
    untraced: usize,
}

#[derive(Serialize)]
struct Blocks {
    title: String,
    blocks: Vec<Block>,
}

/// A module in a column. Its flows are fractions of the column's total flow.
#[derive(Serialize)]
struct Block {
    module: u32,
    flow: f32,
    /// The flow that is outside the module's core.
    doubt: f32,
    nodes: usize,
    names: Vec<String>,
}

#[derive(Serialize)]
struct Ribbon {
    from: usize,
    to: usize,
    /// The flow at the left and the right end.
    flows: [f32; 2],
    /// Whether its nodes change their module, and whether they are outside a core at either end.
    moves: bool,
    doubtful: bool,
    nodes: usize,
    #[serde(skip)]
    largest: Vec<u64>,
}

impl Diagram {
    /// Gives each module the number of the one that it continues in the map before, or else a new one.
    pub fn of_maps(mut columns: Vec<Column>) -> Self {
        let mut unused = 1..;
        for index in 0..columns.len() {
            let (earlier, column) = (columns[..index].last(), &columns[index]);
            let count = column.members.iter().map(|member| member.module as usize + 1).max().unwrap_or(0);
            let shared = earlier.into_iter().flat_map(|earlier| earlier.shared_with(column));
            let mut numbers = predecessors(shared.map(|ends| (ends.map(|it| it.module), 1.0)), count);
            for (module, _) in column.modules() {
                numbers[module as usize] = numbers[module as usize].or_else(|| unused.next());
            }
            columns[index].members.iter_mut().for_each(|it| it.module = numbers[it.module as usize].unwrap_or(OTHERS));
        }
        Self::of_layers(&columns)
    }

    pub fn of_layers(columns: &[Column]) -> Self {
        let shown = shown_modules(columns);
        let blocks: Vec<Blocks> = columns.par_iter().map(|column| Blocks::new(column, &shown)).collect();
        let between = |at: usize| ribbons([&columns[at - 1], &columns[at]], [&blocks[at - 1], &blocks[at]]);
        let ribbons: Vec<Vec<Ribbon>> = (1..columns.len()).into_par_iter().map(between).collect();
        let mut named = Vec::from_iter(ribbons.iter().flatten().flat_map(|ribbon| &ribbon.largest).copied());
        named.sort_unstable();
        let (traces, untraced) = traces(columns, &named);
        Self { changes: changes(&blocks, &ribbons), columns: blocks, ribbons, traces, untraced }
    }
}

/// A module is shown in all columns or in none. Otherwise it would seem to move into the smaller modules and back.
fn shown_modules(columns: &[Column]) -> FxHashSet<u32> {
    let (mut candidates, mut columns_of) = (Vec::new(), FxHashMap::<u32, Vec<usize>>::default());
    for (index, modules) in columns.par_iter().map(Column::modules).collect::<Vec<_>>().into_iter().enumerate() {
        modules.iter().for_each(|module| columns_of.entry(module.0).or_default().push(index));
        let large = modules.into_iter().enumerate().take_while(|(rank, it)| *rank < MIN_BLOCKS || it.1 >= MIN_FRACTION);
        candidates.extend(large.map(|(_, module)| module));
    }
    candidates.sort_by(|a, b| b.1.total_cmp(&a.1));
    let (mut shown, mut counts) = (FxHashSet::default(), vec![0; columns.len()]);
    for (module, _) in candidates {
        if columns_of[&module].iter().all(|&column| counts[column] < MAX_BLOCKS) && shown.insert(module) {
            columns_of[&module].iter().for_each(|&column| counts[column] += 1);
        }
    }
    shown
}

impl Blocks {
    fn new(column: &Column, shown: &FxHashSet<u32>) -> Self {
        let mut members: BTreeMap<u32, Vec<&Member>> = BTreeMap::new();
        for member in &column.members {
            members
                .entry(if shown.contains(&member.module) { member.module } else { OTHERS })
                .or_default()
                .push(member);
        }
        let total = column.total();
        let mut blocks =
            Vec::from_iter(members.into_iter().map(|(module, members)| Block::new(module, &members, total)));
        blocks.sort_by(|a, b| (a.module == OTHERS).cmp(&(b.module == OTHERS)).then(b.flow.total_cmp(&a.flow)));
        Self { title: column.title.clone(), blocks }
    }

    fn index_of(&self, member: &Member) -> usize {
        self.blocks.iter().position(|block| block.module == member.module).unwrap_or(self.blocks.len() - 1)
    }
}

impl Block {
    fn new(module: u32, members: &[&Member], total: f64) -> Self {
        // All states of a node have the node's name, so they are merged by name.
        let named = ranked(members.iter().map(|member| (&*member.name, member.flow)));
        let outside = members.iter().filter(|member| !member.is_in_core);
        Self {
            module,
            flow: (named.iter().map(|node| node.1).sum::<f64>() / total) as f32,
            doubt: (outside.map(|member| member.flow).sum::<f64>() / total) as f32,
            nodes: named.len(),
            names: named.iter().take(NAMES_IN_LABEL).map(|node| node.0.to_owned()).collect(),
        }
    }
}

fn ribbons([left, right]: [&Column; 2], blocks: [&Blocks; 2]) -> Vec<Ribbon> {
    let mut groups: BTreeMap<_, Vec<[&Member; 2]>> = BTreeMap::new();
    for ends @ [from, to] in left.shared_with(right) {
        let kind = (from.module != to.module, !(from.is_in_core && to.is_in_core));
        groups.entry((blocks[0].index_of(from), blocks[1].index_of(to), kind)).or_default().push(ends);
    }
    let totals = [left.total(), right.total()];
    let ribbon = |((from, to, (moves, doubtful)), members): (_, Vec<[&Member; 2]>)| Ribbon {
        from,
        to,
        flows: [0, 1].map(|end| (members.iter().map(|ends| ends[end].flow).sum::<f64>() / totals[end]) as f32),
        moves,
        doubtful,
        nodes: FxHashSet::from_iter(members.iter().map(|ends| &ends[0].name)).len(),
        largest: ranked(members.iter().map(|ends| (ends[0].node, ends[0].flow)))
            .iter()
            .take(NAMES_IN_LABEL)
            .map(|it| it.0)
            .collect(),
    };
    groups.into_iter().map(ribbon).collect()
}

/// Ranks the modules, with those first that change most.
fn changes(columns: &[Blocks], ribbons: &[Vec<Ribbon>]) -> Vec<(u32, f32)> {
    // The flow that stays in each module, and that which joins or leaves it.
    let mut flows: IndexMap<u32, [f32; 2]> = IndexMap::new();
    for (pair, ribbons) in columns.windows(2).zip(ribbons) {
        for ribbon in ribbons {
            let ends = [pair[0].blocks[ribbon.from].module, pair[1].blocks[ribbon.to].module];
            for module in ends.into_iter().take(if ribbon.moves { 2 } else { 1 }).filter(|&module| module != OTHERS) {
                flows.entry(module).or_default()[usize::from(ribbon.moves)] += ribbon.flows[0] + ribbon.flows[1];
            }
        }
    }
    let fraction = |[stays, moves]: [f32; 2]| if moves > 0.0 { moves / (stays + moves) } else { 0.0 };
    flows.sort_by(|_, &a, _, &b| fraction(b).total_cmp(&fraction(a)).then(b[1].total_cmp(&a[1])));
    flows.into_iter().map(|(module, flows)| (module, fraction(flows))).collect()
}
