//! [`Column`]: the modules of one map or layer, from which an alluvial diagram is made.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use crate::csr::merge_repeats;

pub struct Column<'a> {
    pub title: String,
    pub members: Vec<Member<'a>>,
}

pub struct Member<'a> {
    /// Identifies the node or the state across columns.
    pub node: u64,
    /// The id and the name of the physical node.
    pub id: Option<u64>,
    pub name: Cow<'a, str>,
    /// The number of the node's module, counted from 1.
    pub module: u32,
    pub flow: f64,
    pub is_in_core: bool,
}

impl<'a> Column<'a> {
    pub fn total(&self) -> f64 {
        self.members.iter().map(|member| member.flow).sum::<f64>().max(f64::MIN_POSITIVE)
    }

    /// Each module with its fraction of the flow, the largest first.
    pub fn modules(&self) -> Vec<(u32, f64)> {
        let total = self.total();
        ranked(self.members.iter().map(|member| (member.module, member.flow / total)))
    }

    /// The members that the next column has too, each with its place there.
    pub fn shared_with<'c>(&'c self, next: &'c Self) -> impl Iterator<Item = [&'c Member<'a>; 2]> {
        let by_node: FxHashMap<u64, &Member> = next.members.iter().map(|member| (member.node, member)).collect();
        self.members.iter().filter_map(move |member| Some([member, by_node.get(&member.node)?]))
    }
}

/// Adds up the amounts of each key, and puts the largest sum first.
pub fn ranked<K: Ord + Copy>(amounts: impl Iterator<Item = (K, f64)>) -> Vec<(K, f64)> {
    let mut amounts = Vec::from_iter(amounts);
    let count = merge_repeats(&mut amounts, |amount| amount.0, |sum, amount| sum.1 += amount.1);
    amounts.truncate(count);
    amounts.sort_by(|a, b| b.1.total_cmp(&a.1));
    amounts
}
