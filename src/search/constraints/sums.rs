//! Adds up weights by node or by module, and ranks them.

use crate::csr::merge_repeats;

pub fn summed(amounts: impl Iterator<Item = (u32, f64)>) -> Vec<(u32, f64)> {
    let mut amounts = Vec::from_iter(amounts);
    let count = merge_repeats(&mut amounts, |&(key, _)| key, |sum, (_, amount)| sum.1 += amount);
    amounts.truncate(count);
    amounts
}

pub fn largest_first(mut amounts: Vec<(u32, f64)>) -> impl Iterator<Item = u32> {
    amounts.sort_by(|a, b| b.1.total_cmp(&a.1));
    amounts.into_iter().map(|(key, _)| key)
}
