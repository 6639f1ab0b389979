//! [`Stakes`]: what nodes have in common besides links. That is code words, and parts in relays.

use super::rates::Rates;
use crate::csr::Rows;
use crate::flow::{FlowGraph, RelayPart};
use crate::map::Objective;
use crate::prefetch::prefetch;
use crate::search::kernel::scratch::{Tally, with_scratch};

/// A node's part in something that it has in common with other nodes.
#[derive(Clone, Copy, Debug)]
pub struct Stake<const N: usize> {
    pub key: u32,
    pub amount: [f32; N],
}

impl<const N: usize> Default for Stake<N> {
    fn default() -> Self {
        Self { key: 0, amount: [0.0; N] }
    }
}

/// Each node's stakes, the largest first. A key that only one node has cannot matter, and is left out.
#[derive(Clone, Default)]
pub struct Stakes<const N: usize> {
    rows: Rows<Stake<N>>,
    pub key_count: usize,
}

impl<const N: usize> Stakes<N> {
    /// Takes the stakes of `nodes` nodes from `rows`, with keys below `key_count`.
    fn keep_common<'a>(nodes: usize, key_count: usize, row: impl Fn(usize) -> &'a [Stake<N>]) -> Self {
        if key_count == 0 {
            return Self::default();
        }
        with_scratch(|scratch| {
            let (holders, numbers) = (&mut scratch.tally, &mut scratch.second_tally);
            holders.allow(key_count);
            numbers.allow(key_count);
            (0..nodes).flat_map(&row).for_each(|stake| holders.add(stake.key, 1.0));
            let (mut key_count, mut kept) = (0, 0);
            for (key, holders) in holders.drain().filter(|&(_, holders)| holders > 1.0) {
                key_count += 1;
                kept += holders as usize;
                numbers.add(key, key_count as f64);
            }
            let renumbered =
                |stake: &Stake<N>| Some(Stake { key: (numbers.get(stake.key) as u32).checked_sub(1)?, ..*stake });
            let mut rows = Rows::default();
            if key_count > 0 {
                rows = Rows::with_capacity(nodes, kept);
                for node in 0..nodes {
                    rows.push_row(row(node).iter().filter_map(renumbered));
                }
            }
            numbers.clear();
            Self { rows, key_count }
        })
    }

    pub fn is_empty(&self) -> bool {
        self.key_count == 0
    }

    pub fn all(&self) -> &[Stake<N>] {
        self.rows.items()
    }

    #[inline]
    pub fn of(&self, node: usize) -> &[Stake<N>] {
        self.rows.row(node)
    }

    /// Fetches the stakes of the nodes that come soon after `place` in `order`. Returns those of the next two.
    #[inline(always)]
    pub fn prefetch_ahead(&self, order: &[u32], place: usize) -> [&[Stake<N>]; 2] {
        let ahead = |steps: usize| order[(place + steps).min(order.len() - 1)] as usize;
        prefetch(self.rows.offset_of(ahead(8)));
        prefetch(self.of(ahead(4)).as_ptr());
        [self.of(ahead(1)), self.of(ahead(2))]
    }

    pub fn select(&self, members: &[u32]) -> Self {
        Self::keep_common(members.len(), self.key_count, |place| self.of(members[place] as usize))
    }

    /// Calls `total` with the summed amounts of each key among `members`.
    pub fn sum_over(&self, members: &[u32], tallies: [&mut Tally; 2], mut total: impl FnMut(u32, [f64; N])) {
        let [first, last] = tallies;
        first.allow(self.key_count);
        last.allow(self.key_count);
        for stake in members.iter().flat_map(|&node| self.of(node as usize)) {
            // An amount may be zero, which a tally cannot tell from a new key.
            first.add(stake.key, f64::from(stake.amount[0]) + f64::MIN_POSITIVE);
            if N > 1 {
                last.add(stake.key, f64::from(stake.amount[N - 1]) + f64::MIN_POSITIVE);
            }
        }
        first
            .drain()
            .for_each(|(key, sum)| total(key, std::array::from_fn(|part| if part == 0 { sum } else { last.get(key) })));
        last.clear();
    }

    /// The summed stakes of each group.
    pub fn pooled(&self, groups: &Rows<u32>) -> Self {
        if self.is_empty() {
            return Self::default();
        }
        let rows = Rows::build(groups.tasks(), |range, rows| {
            with_scratch(|scratch| {
                for group in range {
                    rows.push_with(|stakes| {
                        let start = stakes.len();
                        let push = |key, sum: [f64; N]| stakes.push(Stake { key, amount: sum.map(|sum| sum as f32) });
                        self.sum_over(groups.row(group), [&mut scratch.tally, &mut scratch.second_tally], push);
                        stakes[start..].sort_unstable_by_key(|stake| {
                            (std::cmp::Reverse(stake.amount[0].to_bits() as i32), stake.key)
                        });
                    });
                }
            })
        });
        Self::keep_common(groups.len(), self.key_count, |group| rows.row(group))
    }
}

pub fn labels(flow: &FlowGraph, objective: &Objective) -> Stakes<1> {
    let network = &*flow.network;
    if network.states.is_none() && objective.metadata.is_none() {
        return Stakes::default();
    }
    let total_key = network.nodes.ids.len() as u32;
    let mut rows = Rows::default();
    for state in 0..network.state_count() {
        let physical = (network.node_of(state) as u32, flow.state_flow[state]);
        let categories = objective.metadata.iter().flat_map(|metadata| {
            let rate = metadata.use_rate(flow, state);
            [(total_key + 1 + metadata.category[state], rate), (total_key, -rate)]
        });
        let stakes = categories.chain([physical]).map(|(key, amount)| Stake { key, amount: [amount as f32] });
        rows.push_row(stakes.filter(|stake| stake.amount[0] != 0.0));
    }
    let key_count = rows.items().iter().map(|stake| stake.key as usize + 1).max().unwrap_or(0);
    Stakes::keep_common(rows.len(), key_count, |state| rows.row(state))
}

/// Also adds the relayed flow to each node's enter and exit.
pub fn relays(flow: &FlowGraph, nodes: &mut [Rates]) -> Stakes<2> {
    if flow.relays.len() == 0 {
        return Stakes::default();
    }
    let rounded = |part: &RelayPart| [part.sent as f32, part.share as f32];
    for relay in flow.relays.iter() {
        let parts = || relay.iter().map(|part| (part.state as usize, rounded(part).map(f64::from)));
        let [all_sent, all_shares] = parts().fold([0.0; 2], |sum, (_, part)| [sum[0] + part[0], sum[1] + part[1]]);
        for (state, [sent, share]) in parts() {
            nodes[state].exit += sent * (all_shares - share);
            nodes[state].enter += (all_sent - sent) * share;
        }
    }
    let stakes = || flow.relays.entries().map(|(key, part)| (part.state, Stake { key, amount: rounded(part) }));
    let mut rows = Rows::group(nodes.len(), || stakes().filter(|(_, stake)| stake.amount != [0.0; 2]));
    rows.edit_rows(|stakes| {
        stakes.sort_by(|a, b| b.amount[0].total_cmp(&a.amount[0]));
        stakes.len()
    });
    Stakes::keep_common(nodes.len(), flow.relays.len(), |state| rows.row(state))
}
