//! [`Ledger`]: how much of each label or relay each module holds.
//!
//! Each key has a small hash table of its own, so finding one module takes constant time even
//! when a physical node is spread over thousands.

use super::plogp::plogp_all;
use super::scratch::Scratch;
use crate::prefetch::prefetch;
use crate::search::model::contributions::{Stake, Stakes};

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
    /// The number of slots, a power of two, less one.
    mask: u32,
    filled: u32,
    /// A module that held the most when it last gained, and how much that was.
    leader: u32,
    lead: f32,
}

impl Table {
    #[inline(always)]
    fn first_place(&self, module: u32) -> u32 {
        (module.wrapping_mul(0x9E37_79B1).rotate_left(16)) & self.mask
    }
}

#[derive(Default)]
pub struct Ledger<const N: usize> {
    tables: Vec<Table>,
    slots: Vec<Slot<N>>,
}

impl<const N: usize> Ledger<N> {
    const EMPTY: Slot<N> = Slot { module: VACANT, holders: 0, sum: [0.0; N] };

    /// An empty ledger with room for `stakes` in about `modules` modules.
    pub fn new(stakes: &Stakes<N>, modules: usize) -> Self {
        let mut tables = vec![Table::default(); stakes.key_count];
        for stake in stakes.all() {
            tables[stake.key as usize].mask += 1;
        }
        let mut end = 0;
        for table in &mut tables {
            let size = (2 * modules.min(table.mask as usize)).max(2).next_power_of_two();
            *table = Table { start: end, mask: size as u32 - 1, ..Table::default() };
            end += size;
        }
        Self { tables, slots: vec![Self::EMPTY; end] }
    }

    /// The slot that holds `module`, or else the vacant one where it would go.
    #[inline(always)]
    fn locate(&self, table: &Table, module: u32) -> usize {
        let mut place = table.first_place(module);
        loop {
            let at = table.start + place as usize;
            if self.slots[at].module == module || self.slots[at].module == VACANT {
                return at;
            }
            place = (place + 1) & table.mask;
        }
    }

    #[inline]
    pub fn add(&mut self, stakes: &[Stake<N>], module: u32) {
        for stake in stakes {
            let key = stake.key as usize;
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
            slot.sum = std::array::from_fn(|part| slot.sum[part] + f64::from(stake.amount[part]));
            if slot.sum[N - 1] as f32 >= table.lead {
                (table.leader, table.lead) = (module, slot.sum[N - 1] as f32);
            }
        }
    }

    #[inline]
    pub fn remove(&mut self, stakes: &[Stake<N>], module: u32) {
        for stake in stakes {
            let at = self.locate(&self.tables[stake.key as usize], module);
            let (slot, table) = (&mut self.slots[at], &mut self.tables[stake.key as usize]);
            slot.holders -= 1;
            slot.sum = std::array::from_fn(|part| slot.sum[part] - f64::from(stake.amount[part]));
            if table.leader == module {
                table.lead = if slot.holders == 0 { 0.0 } else { slot.sum[N - 1] as f32 };
            }
            if slot.holders == 0 {
                table.filled -= 1;
                self.vacate(self.tables[stake.key as usize], at);
            }
        }
    }

    pub fn transfer(&mut self, stakes: &[Stake<N>], from: Option<u32>, to: u32) {
        if let Some(from) = from {
            self.remove(stakes, from);
        }
        self.add(stakes, to);
    }

    /// Moves later slots back into the gap, so that no search stops short at it.
    fn vacate(&mut self, table: Table, at: usize) {
        let slots = &mut self.slots[table.start..];
        let mut gap = (at - table.start) as u32;
        let mut place = (gap + 1) & table.mask;
        while slots[place as usize].module != VACANT {
            let displaced = place.wrapping_sub(table.first_place(slots[place as usize].module)) & table.mask;
            if displaced >= place.wrapping_sub(gap) & table.mask {
                slots[gap as usize] = slots[place as usize];
                gap = place;
            }
            place = (place + 1) & table.mask;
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

    /// What `module` holds of a stake's key, without the stake itself if it is `included`.
    #[inline(always)]
    fn others(&self, stake: &Stake<N>, module: u32, included: bool) -> Option<[f64; N]> {
        let slot = &self.slots[self.locate(&self.tables[stake.key as usize], module)];
        let own = |part: usize| if included { f64::from(stake.amount[part]) } else { 0.0 };
        (slot.holders > u32::from(included)).then(|| std::array::from_fn(|part| slot.sum[part] - own(part)))
    }

    /// Fetches what the nodes soon after `place` in `order` will read first.
    #[inline(always)]
    pub fn prefetch_ahead(&self, stakes: &Stakes<N>, order: &[u32], place: usize, salt: u32, module_of: &[u32]) {
        if self.slots.len() < CACHED_SLOTS {
            return;
        }
        let [next, after] = stakes.prefetch_ahead(order, place);
        if let Some(stake) = after.first() {
            prefetch(&self.tables[stake.key as usize]);
        }
        if let (Some(stake), Some(&node)) = (next.first(), order.get(place + 1)) {
            let table = &self.tables[stake.key as usize];
            for module in [salt ^ node, module_of[node as usize]] {
                prefetch(&self.slots[table.start + table.first_place(module) as usize]);
            }
        }
    }

    /// Mentions up to three modules that hold the key of a node's largest stake, and so may attract it
    /// without any link: the one that holds the most, and two by chance.
    #[inline(always)]
    pub fn suggest(&self, stakes: &[Stake<N>], salt: u32, mut mention: impl FnMut(u32)) {
        let Some(largest) = stakes.first() else { return };
        let table = &self.tables[largest.key as usize];
        if table.lead > 0.0 {
            mention(table.leader);
        }
        for place in [0, 1].map(|step| (table.first_place(salt) + step) & table.mask) {
            let module = self.slots[table.start + place as usize].module;
            if module != VACANT {
                mention(module);
            }
        }
    }
}

impl Ledger<1> {
    /// Sets each candidate's saving. The first candidate holds the node.
    #[inline(always)]
    pub fn find_savings(&self, labels: &[Stake<1>], scratch: &mut Scratch) {
        let Scratch { candidates, terms, owners, .. } = scratch;
        terms.clear();
        owners.clear();
        for label in labels {
            let amount = f64::from(label.amount[0]);
            for (place, candidate) in candidates.iter().enumerate() {
                if let Some([held]) = self.others(label, candidate.module, place == 0) {
                    terms.push([(held + amount).abs(), held.abs(), amount.abs(), 1.0]);
                    owners.push((place as u32, amount.signum()));
                }
            }
        }
        plogp_all(terms);
        for (&(place, sign), [pooled, held, own, _]) in owners.iter().zip(terms.iter()) {
            candidates[place as usize].saving += sign * (pooled - held - own);
        }
    }
}

impl Ledger<2> {
    /// The flow that relays carry between a node and the rest of `module`, both ways summed.
    #[inline(always)]
    pub fn relayed(&self, relays: &[Stake<2>], module: u32, holds_node: bool) -> f64 {
        let between = |relay: &Stake<2>| {
            let [sent, share] = self.others(relay, module, holds_node)?;
            Some(f64::from(relay.amount[0]) * share + f64::from(relay.amount[1]) * sent)
        };
        relays.iter().filter_map(between).sum()
    }
}
