//! [`ModuleSums`]: the rates of the modules of one level. Each module is kept by the process that owns its number.

use bytemuck::{Pod, Zeroable};

use super::adjacency::Ends;
use super::graph::DistributedGraph;
use super::halo::look_up;
use super::indicator::indicator;
use super::world::World;
use crate::csr::merge_repeats;
use crate::entropy::plogp;
use crate::links::Link;
use crate::search::partial::Rates;

/// The totals of a module, or a change to them.
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Sum {
    pub rates: Rates,
    pub size: i32,
    pub module: u32,
}

impl Sum {
    fn add(&mut self, gain: Self) {
        *self = Self { rates: self.rates.with(gain.rates, 0.0), size: self.size + gain.size, ..gain };
    }
}

pub struct ModuleSums<'w> {
    world: &'w World,
    /// The modules that this process owns, including empty ones.
    pub own: Vec<Sum>,
    /// The total enter flow of those modules. Every round needs it, and most rounds change only a few modules.
    own_enter: f64,
}

impl<'w> ModuleSums<'w> {
    pub fn measure(graph: &DistributedGraph<'w>, modules: &Ends<u32>) -> Self {
        let (Ends { near, far }, one_if) = (modules, indicator());
        let inward = graph.edges.totals(|row| {
            graph.edges.prefetch_far_values(row, far);
            let inward = |link: Link| link.weight * one_if(far[link.target as usize] == near[row]);
            graph.edges.rows.row(row).map(inward).sum()
        });
        // Each end of an edge accounts for half of it.
        let gains = graph.nodes.iter().enumerate().map(|(local_index, &node)| Sum {
            rates: Rates::default().with(node, graph.scale * inward[local_index] / 2.0),
            size: 1,
            module: near[local_index],
        });
        let mut sums = Self { world: graph.world, own: Vec::new(), own_enter: 0.0 };
        sums.add(gains);
        sums
    }

    pub fn add(&mut self, gains: impl Iterator<Item = Sum>) {
        let world = self.world;
        let mut emptied = Vec::new();
        world.in_waves(gains, Vec::new, Vec::push, |wave| {
            // Changes are merged before they are sent. Otherwise the owner of a giant module would get a message from
            // each of its nodes.
            let len = merge_repeats(wave, |gain| gain.module, Sum::add);
            for &gain in world.route(wave[..len].iter().map(|&gain| (world.owner(gain.module), gain))).items() {
                let local_index = world.local_index(gain.module);
                if local_index >= self.own.len() {
                    self.own.resize(local_index + 1, Sum::default());
                }
                self.own[local_index].add(gain);
                self.own_enter += gain.rates.enter;
                if self.own[local_index].size == 0 {
                    emptied.push(local_index);
                }
            }
        });
        // Rounding errors must not leave any flow in an empty module.
        for local_index in emptied {
            if self.own[local_index].size == 0 {
                self.own[local_index].rates = Rates::default();
            }
        }
    }

    /// The numbers that this process can give to new modules.
    pub fn vacancies(&self) -> impl Iterator<Item = u32> {
        let vacant = (0..).filter(|&local_index| self.own.get(local_index).is_none_or(|sum| sum.size == 0));
        vacant.map(|local_index| self.world.number(local_index))
    }

    /// The number of non-empty modules in all processes together.
    pub fn count(&self) -> usize {
        self.world.sum(self.own.iter().filter(|sum| sum.size > 0).count())
    }

    /// The use rate of the index codebook, inside a module with this `exit` flow.
    pub fn index_rate(&self, exit: f64) -> f64 {
        exit + self.world.sum(self.own_enter)
    }

    /// The two-level codelength, without the terms that are the same for every partition.
    pub fn cost(&self, exit: f64) -> f64 {
        // The enter flows are added up afresh, so that rounding errors cannot make equal partitions differ in cost.
        let (mut enter, mut terms) = (0.0, 0.0);
        for sum in self.own.iter().filter(|sum| sum.size > 0) {
            enter += sum.rates.enter;
            terms += sum.rates.term();
        }
        plogp(exit + self.world.sum(enter)) - plogp(exit) + self.world.sum(terms)
    }
}

impl DistributedGraph<'_> {
    /// Builds the network of modules. Also returns, for each owned node, the node that it belongs to in that network.
    pub fn aggregate(&self, module_of: &[u32]) -> (Self, Vec<u32>) {
        let (mut modules, mut numbers) = (Vec::new(), Vec::new());
        for sum in ModuleSums::measure(self, &self.edges.ends(module_of)).own {
            numbers.push(self.world.number(modules.len()));
            if sum.size > 0 {
                modules.push(sum.rates);
            }
        }
        let new_numbers = look_up(self.world, module_of, |local_index| numbers[local_index]);
        (self.renumbered(&new_numbers, modules), new_numbers)
    }
}
