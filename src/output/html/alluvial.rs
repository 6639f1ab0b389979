//! [`Diagram`]: the data of an alluvial diagram, which shows how nodes move between the modules of several maps or
//! layers. `assets/alluvial.js` draws it.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::csr::merge_repeats;
use crate::map::predecessors;

/// A column shows at most this many modules as separate blocks. The rest are combined into one block.
const MAX_BLOCKS: usize = 40;
/// The first `MIN_BLOCKS` modules are always shown. Each further one needs `MIN_FRACTION` of the column's flow.
const MIN_BLOCKS: usize = 8;
const MIN_FRACTION: f64 = 0.008;
const NAMES_IN_LABEL: usize = 3;
const OTHERS: u32 = 0;

pub struct Column<'a> {
    pub title: String,
    pub members: Vec<Member<'a>>,
}

pub struct Member<'a> {
    /// Identifies the node across columns.
    pub node: u64,
    pub name: Cow<'a, str>,
    /// The number of the node's module, counted from 1.
    pub module: u32,
    pub flow: f64,
    pub is_in_core: bool,
}

#[derive(Serialize)]
pub struct Diagram {
    columns: Vec<Blocks>,
    /// The ribbons from each column to the next.
    ribbons: Vec<Vec<Ribbon>>,
}

#[derive(Serialize)]
struct Blocks {
    title: String,
    blocks: Vec<Block>,
    #[serde(skip)]
    total: f64,
}

/// A module in a column. Its flows are fractions of the column's total flow.
#[derive(Serialize, Default)]
struct Block {
    module: u32,
    /// The block of the column before that this one continues, and takes its colour from.
    continues: Option<u32>,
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
    /// Whether its nodes are outside a core at either end.
    doubtful: bool,
}

impl Diagram {
    pub fn new(columns: &[Column]) -> Self {
        let mut blocks: Vec<Blocks> = columns.par_iter().map(Blocks::new).collect();
        let between = |at: usize| ribbons([&columns[at - 1], &columns[at]], [&blocks[at - 1], &blocks[at]]);
        let ribbons: Vec<Vec<Ribbon>> = (1..columns.len()).into_par_iter().map(between).collect();
        for (left, ribbons) in ribbons.iter().enumerate() {
            let is_module = |column: usize, block: usize| blocks[column].blocks[block].module != OTHERS;
            let shared = ribbons.iter().filter(|ribbon| is_module(left, ribbon.from) && is_module(left + 1, ribbon.to));
            let shared = shared.map(|it| ([it.from as u32, it.to as u32], f64::from(it.flows[0] + it.flows[1])));
            let continued = predecessors(shared, blocks[left + 1].blocks.len());
            blocks[left + 1].blocks.iter_mut().zip(continued).for_each(|(block, old)| block.continues = old);
        }
        Self { ribbons, columns: blocks }
    }
}

impl Blocks {
    fn new(column: &Column) -> Self {
        let mut flows: Vec<(u32, f64)> = column.members.iter().map(|member| (member.module, member.flow)).collect();
        let count = merge_repeats(&mut flows, |module| module.0, |sum, module| sum.1 += module.1);
        flows.truncate(count);
        flows.sort_by(|a, b| b.1.total_cmp(&a.1));
        let total = flows.iter().map(|module| module.1).sum::<f64>().max(f64::MIN_POSITIVE);
        let is_shown = |&(index, &(_, flow)): &(usize, &(u32, f64))| flow >= MIN_FRACTION * total || index < MIN_BLOCKS;
        let mut modules: Vec<u32> =
            flows.iter().take(MAX_BLOCKS).enumerate().take_while(is_shown).map(|(_, module)| module.0).collect();
        if modules.len() < count {
            modules.push(OTHERS);
        }
        let blocks = modules.into_iter().map(|module| Block { module, ..Block::default() }).collect();
        let mut own = Self { title: column.title.clone(), blocks, total };
        let mut members = vec![Vec::new(); own.blocks.len()];
        for member in &column.members {
            members[own.index_of(member)].push(member);
        }
        for (block, members) in own.blocks.iter_mut().zip(members) {
            block.fill(&members, total);
        }
        own
    }

    fn index_of(&self, member: &Member) -> usize {
        self.blocks.iter().position(|block| block.module == member.module).unwrap_or(self.blocks.len() - 1)
    }
}

impl Block {
    fn fill(&mut self, members: &[&Member], total: f64) {
        // All states of a node have the node's name, so they are merged by name.
        let mut named: Vec<(&str, f64)> = members.iter().map(|member| (&*member.name, member.flow)).collect();
        self.nodes = merge_repeats(&mut named, |node| node.0, |sum, node| sum.1 += node.1);
        named.truncate(self.nodes);
        named.sort_by(|a, b| b.1.total_cmp(&a.1));
        self.names = named.iter().take(NAMES_IN_LABEL).map(|node| node.0.to_owned()).collect();
        self.flow = (named.iter().map(|node| node.1).sum::<f64>() / total) as f32;
        let outside = members.iter().filter(|member| !member.is_in_core);
        self.doubt = (outside.map(|member| member.flow).sum::<f64>() / total) as f32;
    }
}

fn ribbons([left, right]: [&Column; 2], blocks: [&Blocks; 2]) -> Vec<Ribbon> {
    let by_node: FxHashMap<u64, &Member> = right.members.iter().map(|member| (member.node, member)).collect();
    let mut sums = BTreeMap::new();
    for from in &left.members {
        let Some(to) = by_node.get(&from.node) else { continue };
        let key = (blocks[0].index_of(from), blocks[1].index_of(to), !(from.is_in_core && to.is_in_core));
        let flows = sums.entry(key).or_insert([0.0; 2]);
        flows[0] += from.flow / blocks[0].total;
        flows[1] += to.flow / blocks[1].total;
    }
    let ribbon = |((from, to, doubtful), flows): (_, [f64; 2])| Ribbon {
        from,
        to,
        flows: flows.map(|flow| flow as f32),
        doubtful,
    };
    sums.into_iter().map(ribbon).collect()
}
