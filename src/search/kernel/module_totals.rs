//! [`ModuleTotals`]: how much each module contributes to each shared codeword or rank-one flow.
//!
//! Each key has a small hash table of its own, indexed by module. Looking up one module therefore takes constant time,
//! even when a physical node is spread over thousands of modules.

use super::plogp::plogp_all;
use super::scratch::Scratch;
use crate::prefetch::prefetch;
use crate::search::model::contributions::{Contribution, Contributions};

const VACANT: u32 = u32::MAX;
const CACHED_SLOTS: usize = 10_000;

#[derive(Clone, Copy)]
struct Slot<const N: usize> {
    module: u32,
    holders: u32,
    sum: [f64; N],
}

#[derive(Clone, Copy, Default)]
struct Table {
    start: usize,
    /// The number of slots minus one. The number of slots is a power of two.
    mask: u32,
    filled: u32,
    /// The module that had the largest total when it last grew, and that total. It may since have been overtaken.
    leader: u32,
    lead: f32,
}

impl Table {
    #[inline(always)]
    fn first_slot(&self, module: u32) -> u32 {
        (module.wrapping_mul(0x9E37_79B1).rotate_left(16)) & self.mask
    }
}

#[derive(Default)]
pub struct ModuleTotals<const N: usize> {
    tables: Vec<Table>,
    slots: Vec<Slot<N>>,
}

impl<const N: usize> ModuleTotals<N> {
    const EMPTY: Slot<N> = Slot { module: VACANT, holders: 0, sum: [0.0; N] };

    /// Creates empty tables with room for these `contributions` in about this many `modules`.
    pub fn new(contributions: &Contributions<N>, modules: usize) -> Self {
        let mut tables = vec![Table::default(); contributions.key_count];
        for contribution in contributions.all() {
            tables[contribution.key as usize].mask += 1;
        }
        let mut end = 0;
        for table in &mut tables {
            let size = (2 * modules.min(table.mask as usize)).max(2).next_power_of_two();
            *table = Table { start: end, mask: size as u32 - 1, ..Table::default() };
            end += size;
        }
        Self { tables, slots: vec![Self::EMPTY; end] }
    }

    /// Finds the slot that holds `module`, or else the vacant slot where it would be inserted.
    #[inline(always)]
    fn locate(&self, table: &Table, module: u32) -> usize {
        let mut index = table.first_slot(module);
        loop {
            let at = table.start + index as usize;
            if self.slots[at].module == module || self.slots[at].module == VACANT {
                return at;
            }
            index = (index + 1) & table.mask;
        }
    }

    #[inline]
    pub fn add(&mut self, contributions: &[Contribution<N>], module: u32) {
        for contribution in contributions {
            let key = contribution.key as usize;
            let mut at = self.locate(&self.tables[key], module);
            if self.slots[at].holders == 0 {
                if 2 * self.tables[key].filled > self.tables[key].mask {
                    self.grow(key);
                    at = self.locate(&self.tables[key], module);
                }
                self.tables[key].filled += 1;
            }
            let (slot, table) = (&mut self.slots[at], &mut self.tables[key]);
            slot.module = module;
            slot.holders += 1;
            slot.sum = std::array::from_fn(|part| slot.sum[part] + f64::from(contribution.amount[part]));
            if slot.sum[N - 1] as f32 >= table.lead {
                (table.leader, table.lead) = (module, slot.sum[N - 1] as f32);
            }
        }
    }

    #[inline]
    pub fn remove(&mut self, contributions: &[Contribution<N>], module: u32) {
        for contribution in contributions {
            let at = self.locate(&self.tables[contribution.key as usize], module);
            let (slot, table) = (&mut self.slots[at], &mut self.tables[contribution.key as usize]);
            slot.holders -= 1;
            slot.sum = std::array::from_fn(|part| slot.sum[part] - f64::from(contribution.amount[part]));
            if table.leader == module {
                table.lead = if slot.holders == 0 { 0.0 } else { slot.sum[N - 1] as f32 };
            }
            if slot.holders == 0 {
                table.filled -= 1;
                self.vacate(self.tables[contribution.key as usize], at);
            }
        }
    }

    pub fn transfer(&mut self, contributions: &[Contribution<N>], from: Option<u32>, to: u32) {
        if let Some(from) = from {
            self.remove(contributions, from);
        }
        self.add(contributions, to);
    }

    /// Empties a slot, and shifts later entries back so that linear probing does not stop early at the gap.
    fn vacate(&mut self, table: Table, at: usize) {
        let slots = &mut self.slots[table.start..];
        let mut gap = (at - table.start) as u32;
        let mut index = (gap + 1) & table.mask;
        while slots[index as usize].module != VACANT {
            let displaced = index.wrapping_sub(table.first_slot(slots[index as usize].module)) & table.mask;
            if displaced >= index.wrapping_sub(gap) & table.mask {
                slots[gap as usize] = slots[index as usize];
                gap = index;
            }
            index = (index + 1) & table.mask;
        }
        slots[gap as usize] = Self::EMPTY;
    }

    #[cold]
    fn grow(&mut self, key: usize) {
        let old = self.tables[key];
        let table = Table { start: self.slots.len(), mask: 2 * old.mask + 1, ..old };
        self.slots.resize(table.start + table.mask as usize + 1, Self::EMPTY);
        for from in old.start..=old.start + old.mask as usize {
            if self.slots[from].module != VACANT {
                let to = self.locate(&table, self.slots[from].module);
                self.slots[to] = self.slots[from];
            }
        }
        self.tables[key] = table;
    }

    /// The total that `module` has for the key of a contribution. If the contribution is `included` in that total, it
    /// is subtracted.
    #[inline(always)]
    fn others(&self, contribution: &Contribution<N>, module: u32, included: bool) -> Option<[f64; N]> {
        let slot = &self.slots[self.locate(&self.tables[contribution.key as usize], module)];
        let own = |part: usize| if included { f64::from(contribution.amount[part]) } else { 0.0 };
        (slot.holders > u32::from(included)).then(|| std::array::from_fn(|part| slot.sum[part] - own(part)))
    }

    /// Prefetches the table entries that the nodes soon after `index` in `order` will read first.
    #[inline(always)]
    pub fn prefetch_ahead(
        &self,
        contributions: &Contributions<N>,
        order: &[u32],
        index: usize,
        salt: u32,
        module_of: &[u32],
    ) {
        if self.slots.len() < CACHED_SLOTS {
            return;
        }
        let [next, after] = contributions.prefetch_ahead(order, index);
        if let Some(contribution) = after.first() {
            prefetch(&self.tables[contribution.key as usize]);
        }
        if let (Some(contribution), Some(&node)) = (next.first(), order.get(index + 1)) {
            let table = &self.tables[contribution.key as usize];
            for module in [salt ^ node, module_of[node as usize]] {
                prefetch(&self.slots[table.start + table.first_slot(module) as usize]);
            }
        }
    }

    /// Suggests up to three modules that share the key of the node's largest contribution, and so may attract the node
    /// without any link. One is the module with the largest total, and two are sampled at random.
    #[inline(always)]
    pub fn suggest(&self, contributions: &[Contribution<N>], salt: u32, mut mention: impl FnMut(u32)) {
        let Some(largest) = contributions.first() else { return };
        let table = &self.tables[largest.key as usize];
        if table.lead > 0.0 {
            mention(table.leader);
        }
        for index in [0, 1].map(|step| (table.first_slot(salt) + step) & table.mask) {
            let module = self.slots[table.start + index as usize].module;
            if module != VACANT {
                mention(module);
            }
        }
    }
}

impl ModuleTotals<1> {
    /// Adds the saving from shared codewords to each candidate. The first candidate must be the node's own module.
    #[inline(always)]
    pub fn find_savings(&self, shared_codewords: &[Contribution<1>], scratch: &mut Scratch) {
        let Scratch { candidates, terms, owners, .. } = scratch;
        terms.clear();
        owners.clear();
        for codeword in shared_codewords {
            let amount = f64::from(codeword.amount[0]);
            for (index, candidate) in candidates.iter().enumerate() {
                if let Some([held]) = self.others(codeword, candidate.module, index == 0) {
                    terms.push([(held + amount).abs(), held.abs(), amount.abs(), 1.0]);
                    owners.push((index as u32, amount.signum()));
                }
            }
        }
        plogp_all(terms);
        for (&(index, sign), [pooled, held, own, _]) in owners.iter().zip(terms.iter()) {
            candidates[index as usize].saving += sign * (pooled - held - own);
        }
    }
}

impl ModuleTotals<2> {
    /// The rank-one flow between a node and the other members of `module`, summed over both directions.
    #[inline(always)]
    pub fn rank_one_flow(&self, rank_one_flows: &[Contribution<2>], module: u32, holds_node: bool) -> f64 {
        let between = |rank_one: &Contribution<2>| {
            let [sent, fraction] = self.others(rank_one, module, holds_node)?;
            Some(f64::from(rank_one.amount[0]) * fraction + f64::from(rank_one.amount[1]) * sent)
        };
        rank_one_flows.iter().filter_map(between).sum()
    }
}
