//! [`LinkEnds`]: the modules in which the links of each node end, regardless of their direction.

use crate::csr::{Csr, grouping_parts};
use crate::flow::FlowGraph;
use crate::map::Map;
use crate::network::PackedLinks;
use crate::prefetch::prefetch;

/// The links between a node and one bottom module. Most of the time goes to filling new memory with these, so the
/// weight has single precision, as a fraction of the largest weight.
#[derive(Clone, Copy, Default)]
struct Bundle {
    module: u32,
    count: u32,
    weight: f32,
}

impl Bundle {
    fn single(module: u32, weight: f32) -> Self {
        Self { module, count: 1, weight }
    }

    fn add(&mut self, other: Self) {
        self.count += other.count;
        self.weight += other.weight;
    }
}

/// The links between a node and one submodule of some module.
#[derive(Clone, Copy)]
pub struct Tie {
    pub module: u32,
    pub weight: f64,
    /// The number of these links, reduced in proportion if they are lighter than the node's average link. So light
    /// links count for little, and one heavy link is still only one observation.
    pub evidence: f64,
}

pub struct LinkEnds<'a> {
    map: &'a Map,
    /// The bundles of each node, in the order of their modules.
    bundles: Csr<Bundle>,
    /// The number of modules in each branch. Modules are numbered depth first, so those of a branch are consecutive.
    branch_sizes: Vec<u32>,
}

impl<'a> LinkEnds<'a> {
    pub fn new(flow: &FlowGraph, map: &'a Map) -> Self {
        // Two nodes that link to each other count as one observation.
        let pooled = flow.is_directed().then(|| PackedLinks::from(flow.links().unpacked().undirected()));
        let home = &map.tree.home;
        let mut at_home: Vec<Bundle> = home.iter().map(|&module| Bundle { module, ..Bundle::default() }).collect();
        let links = pooled.as_ref().unwrap_or(flow.links());
        let per_weight = 1.0 / links.entries().fold(0.0, |largest: f64, (_, link)| largest.max(link.weight));
        let (mut crossing, mut ahead) = (Vec::new(), links.targets().items().iter().skip(32));
        links.entries().for_each(|(source, link)| {
            if let Some(&target) = ahead.next() {
                prefetch(&at_home[target as usize]);
            }
            let (ends, weight) = ([source, link.target], ((link.weight * per_weight) as f32).max(f32::MIN_POSITIVE));
            let modules = ends.map(|node| at_home[node as usize].module);
            if modules[0] != modules[1] {
                crossing.push((ends, modules, weight));
            } else if source != link.target {
                ends.into_iter().for_each(|node| at_home[node as usize].add(Bundle::single(modules[0], weight)));
            }
        });
        let parts: Vec<_> = crossing.chunks(1 + crossing.len() / grouping_parts(2 * crossing.len())).collect();
        // The last part holds the bundles within the home modules.
        let parts: Vec<_> = parts.into_iter().map(Some).chain([None]).collect();
        let mut bundles = Csr::group_parts(home.len(), &parts, |&part, sorter| match part {
            Some(crossing) => crossing.iter().for_each(|&([source, target], [from, to], weight)| {
                sorter.add(source, Bundle::single(to, weight));
                sorter.add(target, Bundle::single(from, weight));
            }),
            None => (0..)
                .zip(&at_home)
                .filter(|(_, bundle)| bundle.count > 0)
                .for_each(|(node, &bundle)| sorter.add(node, bundle)),
        });
        bundles.merge_repeats(|bundle| bundle.module, Bundle::add);
        let mut branch_sizes = vec![1; map.modules.len()];
        map.tree.sum_upwards(&mut branch_sizes, |a, b| a + b);
        Self { map, bundles, branch_sizes }
    }

    pub fn at_depth(&self, depth: u32) -> Level<'_> {
        let mut holders: Vec<u32> = (0..self.map.modules.len() as u32).collect();
        for (module, parent) in self.map.tree.descending().filter(|&(module, _)| self.map.depth[module] > depth) {
            holders[module] = holders[parent];
        }
        Level { ends: self, depth, holders }
    }
}

/// The ends of the links, as the modules at one depth see them.
pub struct Level<'a> {
    ends: &'a LinkEnds<'a>,
    pub depth: u32,
    /// For each module below that depth, its ancestor at that depth. Any other module is its own holder.
    holders: Vec<u32>,
}

impl Level<'_> {
    /// The module of this level that holds a node in the partition, or its bottom module if that is higher up.
    pub fn home(&self, node: u32) -> u32 {
        self.holders[self.ends.map.tree.home[node as usize] as usize]
    }

    /// The node's home if that is a submodule of `parent`. Otherwise the node is only a guest in `parent`.
    pub fn home_within(&self, node: u32, parent: u32) -> Option<u32> {
        Some(self.home(node)).filter(|&home| self.branch(parent).contains(&home))
    }

    fn branch(&self, module: u32) -> std::ops::Range<u32> {
        module..module + self.ends.branch_sizes[module as usize]
    }

    /// Prefetches what finding the ties of the next few `nodes` will read.
    pub fn prefetch_ahead(&self, nodes: &[u32]) {
        if let [_, _, _, _, soon, _, _, _, later, ..] = *nodes {
            prefetch(self.ends.bundles.offset_of(later as usize));
            self.ends.bundles.row(soon as usize).iter().step_by(5).take(3).for_each(|bundle| prefetch(bundle));
        }
    }

    /// Fills `ties` with the ties of a node to the submodules of `parent`, in their order.
    pub fn find_ties(&self, node: u32, parent: u32, ties: &mut Vec<Tie>) {
        let (all, branch) = (self.ends.bundles.row(node as usize), self.branch(parent));
        let [start, end] = [branch.start, branch.end].map(|bound| all.partition_point(|bundle| bundle.module < bound));
        let holder = |bundle: &Bundle| self.holders[bundle.module as usize];
        let tie = |bundles: &[Bundle]| Tie {
            module: holder(&bundles[0]),
            weight: bundles.iter().map(|bundle| f64::from(bundle.weight)).sum(),
            evidence: bundles.iter().map(|bundle| f64::from(bundle.count)).sum(),
        };
        ties.clear();
        ties.extend(all[start..end].chunk_by(|a, b| holder(a) == holder(b)).map(tie));
        let (count, weight) = ties.iter().fold((0.0, 0.0), |sums, tie| (sums.0 + tie.evidence, sums.1 + tie.weight));
        for tie in ties {
            tie.evidence = tie.evidence.min(count * (tie.weight / weight));
        }
    }
}
