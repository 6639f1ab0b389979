//! [`Contributions`]: what connects nodes apart from their links.
//!
//! Two things do. A *shared codeword* is used by several nodes when they are in the same module, as the states of one
//! physical node are. A *rank-one flow* goes between all pairs of its members, as teleportation does, and is stored as
//! what each member sends and receives. In both cases each node contributes `N` amounts to something that is identified
//! by a key.

use super::rates::Rates;
use crate::codelength::Objective;
use crate::csr::Csr;
use crate::flow::{FlowGraph, RankOnePart};
use crate::prefetch::prefetch;
use crate::search::kernel::scratch::{SparseSums, with_scratch};

/// What one node contributes to one shared codeword or rank-one flow.
#[derive(Clone, Copy, Debug)]
pub struct Contribution<const N: usize> {
    pub key: u32,
    pub amount: [f32; N],
}

impl<const N: usize> Default for Contribution<N> {
    fn default() -> Self {
        Self { key: 0, amount: [0.0; N] }
    }
}

/// The contributions of each node, the largest first. A key that only one node has cannot affect any move, and is left
/// out.
#[derive(Clone, Default)]
pub struct Contributions<const N: usize> {
    rows: Csr<Contribution<N>>,
    pub key_count: usize,
}

impl<const N: usize> Contributions<N> {
    /// Collects the contributions that `row` gives for each node, keeps the keys that several nodes have, and renumbers
    /// those keys.
    fn keep_common<'a>(nodes: usize, key_count: usize, row: impl Fn(usize) -> &'a [Contribution<N>]) -> Self {
        if key_count == 0 {
            return Self::default();
        }
        with_scratch(|scratch| {
            let (holders, numbers) = (&mut scratch.tally, &mut scratch.second_tally);
            holders.allow(key_count);
            numbers.allow(key_count);
            (0..nodes).flat_map(&row).for_each(|contribution| holders.add(contribution.key, 1.0));
            let (mut key_count, mut kept) = (0, 0);
            for (key, holders) in holders.drain().filter(|&(_, holders)| holders > 1.0) {
                key_count += 1;
                kept += holders as usize;
                numbers.add(key, key_count as f64);
            }
            let renumbered = |contribution: &Contribution<N>| {
                Some(Contribution { key: (numbers.get(contribution.key) as u32).checked_sub(1)?, ..*contribution })
            };
            let mut rows = Csr::default();
            if key_count > 0 {
                rows = Csr::with_capacity(nodes, kept);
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

    pub fn all(&self) -> &[Contribution<N>] {
        self.rows.items()
    }

    #[inline]
    pub fn of(&self, node: usize) -> &[Contribution<N>] {
        self.rows.row(node)
    }

    pub fn largest_key(&self, node: usize) -> Option<usize> {
        if self.is_empty() { None } else { self.of(node).first().map(|contribution| contribution.key as usize) }
    }

    /// The nodes that contribute to each key.
    pub fn holders(&self) -> Csr<u32> {
        Csr::group(self.key_count, || self.rows.entries().map(|(node, contribution)| (contribution.key, node)))
    }

    /// Prefetches the contributions of the nodes that come soon after `index` in `order`, and returns those of the next
    /// two nodes.
    #[inline(always)]
    pub fn prefetch_ahead(&self, order: &[u32], index: usize) -> [&[Contribution<N>]; 2] {
        let ahead = |steps: usize| order[(index + steps).min(order.len() - 1)] as usize;
        prefetch(self.rows.offset_of(ahead(8)));
        prefetch(self.of(ahead(4)).as_ptr());
        [self.of(ahead(1)), self.of(ahead(2))]
    }

    pub fn select(&self, members: &[u32]) -> Self {
        Self::keep_common(members.len(), self.key_count, |index| self.of(members[index] as usize))
    }

    /// Calls `total` with the summed amounts of each key among `members`.
    pub fn sum_over(&self, members: &[u32], tallies: [&mut SparseSums; 2], mut total: impl FnMut(u32, [f64; N])) {
        let [first, last] = tallies;
        first.allow(self.key_count);
        last.allow(self.key_count);
        for contribution in members.iter().flat_map(|&node| self.of(node as usize)) {
            // An amount may be zero, which `SparseSums` would mistake for an unused key, so a tiny value is added.
            first.add(contribution.key, f64::from(contribution.amount[0]) + f64::MIN_POSITIVE);
            if N > 1 {
                last.add(contribution.key, f64::from(contribution.amount[N - 1]) + f64::MIN_POSITIVE);
            }
        }
        first
            .drain()
            .for_each(|(key, sum)| total(key, std::array::from_fn(|part| if part == 0 { sum } else { last.get(key) })));
        last.clear();
    }

    /// Sums the contributions of the members of each group.
    pub fn pooled(&self, groups: &Csr<u32>) -> Self {
        if self.is_empty() {
            return Self::default();
        }
        let rows = Csr::build(groups.tasks(), |range, rows| {
            with_scratch(|scratch| {
                for group in range {
                    rows.push_with(|contributions| {
                        let start = contributions.len();
                        let push = |key, sum: [f64; N]| {
                            contributions.push(Contribution { key, amount: sum.map(|sum| sum as f32) })
                        };
                        self.sum_over(groups.row(group), [&mut scratch.tally, &mut scratch.second_tally], push);
                        contributions[start..].sort_unstable_by_key(|contribution| {
                            (std::cmp::Reverse(contribution.amount[0].to_bits() as i32), contribution.key)
                        });
                    });
                }
            })
        });
        Self::keep_common(groups.len(), self.key_count, |group| rows.row(group))
    }
}

pub fn shared_codewords(flow: &FlowGraph, objective: &Objective) -> Contributions<1> {
    let network = &*flow.network;
    if network.states.is_none() && objective.metadata.is_none() {
        return Contributions::default();
    }
    let total_key = network.nodes.ids.len() as u32;
    let mut rows = Csr::default();
    for state in 0..network.state_count() {
        let physical = (network.node_of(state) as u32, flow.state_flow[state]);
        let categories = objective.metadata.iter().flat_map(|metadata| {
            let rate = metadata.use_rate(flow, state);
            [(total_key + 1 + metadata.category[state], rate), (total_key, -rate)]
        });
        let contributions =
            categories.chain([physical]).map(|(key, amount)| Contribution { key, amount: [amount as f32] });
        rows.push_row(contributions.filter(|contribution| contribution.amount[0] != 0.0));
    }
    let key_count = rows.items().iter().map(|contribution| contribution.key as usize + 1).max().unwrap_or(0);
    Contributions::keep_common(rows.len(), key_count, |state| rows.row(state))
}

/// Collects the contributions to rank-one flows, and adds those flows to the enter and exit flow of each node.
pub fn rank_one_flows(flow: &FlowGraph, nodes: &mut [Rates]) -> Contributions<2> {
    if flow.rank_one_flows.len() == 0 {
        return Contributions::default();
    }
    let rounded = |part: &RankOnePart| [part.sent as f32, part.fraction as f32];
    for rank_one in flow.rank_one_flows.iter() {
        let parts = || rank_one.iter().map(|part| (part.state as usize, rounded(part).map(f64::from)));
        let [all_sent, all_fractions] = parts().fold([0.0; 2], |sum, (_, part)| [sum[0] + part[0], sum[1] + part[1]]);
        for (state, [sent, fraction]) in parts() {
            nodes[state].exit += sent * (all_fractions - fraction);
            nodes[state].enter += (all_sent - sent) * fraction;
        }
    }
    let contributions =
        || flow.rank_one_flows.entries().map(|(key, part)| (part.state, Contribution { key, amount: rounded(part) }));
    let mut rows =
        Csr::group(nodes.len(), || contributions().filter(|(_, contribution)| contribution.amount != [0.0; 2]));
    rows.edit_rows(|contributions| {
        contributions.sort_by(|a, b| b.amount[0].total_cmp(&a.amount[0]));
        contributions.len()
    });
    Contributions::keep_common(nodes.len(), flow.rank_one_flows.len(), |state| rows.row(state))
}
