//! [`Colouring`]: what the page needs in order to colour nodes and modules by one attribute.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;
use serde::Serialize;

use crate::map::Leaf;
use crate::output::attributes::{Attribute, ValueType};
use crate::output::listing::Listing;
use crate::syntax::number;

/// The page stays small if it holds no more attributes than this.
const MAX_ATTRIBUTES: usize = 20;
/// The eye cannot tell more colours apart. Rarer values share one further colour.
const MAX_CATEGORIES: usize = 12;

/// The lists have an entry for each node and each module of the page.
#[derive(Serialize)]
#[serde(untagged)]
pub enum Colouring<'a> {
    /// A node has the index of its value, which is the number of `values` for a rarer one. A module has the number of
    /// its nodes at each index that occurs, and in `totals` the number of those that could have a value.
    Categories {
        name: String,
        values: Vec<&'a str>,
        nodes: Vec<Option<usize>>,
        modules: Vec<Vec<(usize, usize)>>,
        totals: Vec<usize>,
    },
    /// A module has the mean of its nodes.
    Numbers { name: String, nodes: Vec<Option<f64>>, modules: Vec<Option<f64>> },
}

/// The colourings for a page with these `modules` and `nodes`. Text in which no value repeats is of no use for that.
pub fn colourings<'a>(listing: &Listing<'a>, modules: &IndexSet<usize>, nodes: &IndexSet<u32>) -> Vec<Colouring<'a>> {
    let ids = &listing.network.nodes.ids;
    let mut members = vec![Vec::new(); modules.len()];
    let attributes = Attribute::all(listing.network);
    if !attributes.is_empty() {
        listing.for_each_module(|module, leaves: &[Leaf]| {
            if let Some(index) = modules.get_index_of(&module) {
                members[index] = leaves.iter().map(|&leaf| listing.node_id(leaf)).collect();
            }
        });
    }
    let nodes: Vec<u64> = nodes.iter().map(|&node| ids[node as usize]).collect();
    let colouring = |attribute: Attribute<'a>| match attribute.value_type {
        ValueType::Text => by_category(attribute, ids, &nodes, &members),
        _ => Some(by_number(attribute, &nodes, &members)),
    };
    attributes.into_iter().filter_map(colouring).take(MAX_ATTRIBUTES).collect()
}

fn by_category<'a>(
    attribute: Attribute<'a>,
    all: &[u64],
    nodes: &[u64],
    members: &[Vec<u64>],
) -> Option<Colouring<'a>> {
    let tally = attribute.tally(all.iter().copied());
    tally.first().filter(|&&(_, count)| count > 1)?;
    let values: Vec<&str> = tally.into_iter().take(MAX_CATEGORIES).map(|(value, _)| value).collect();
    let index_of: FxHashMap<&str, usize> = values.iter().copied().zip(0..).collect();
    let category = |&id: &u64| attribute.of(id).map(|value| index_of.get(value).copied().unwrap_or(values.len()));
    let counts = |ids: &Vec<u64>| {
        let mut counts = [0; MAX_CATEGORIES + 1];
        ids.iter().filter_map(category).for_each(|index| counts[index] += 1);
        counts.into_iter().enumerate().filter(|&(_, count)| count > 0).collect()
    };
    let (nodes, modules) = (nodes.iter().map(category).collect(), members.iter().map(counts).collect());
    let totals = members.iter().map(|ids| attribute.count_described(ids.iter().copied())).collect();
    Some(Colouring::Categories { name: attribute.name, values, nodes, modules, totals })
}

fn by_number<'a>(attribute: Attribute, nodes: &[u64], members: &[Vec<u64>]) -> Colouring<'a> {
    let value = |&id: &u64| attribute.of(id).and_then(number);
    let mean = |ids: &Vec<u64>| {
        // Dividing first keeps the sum of huge values finite.
        let values = Vec::from_iter(ids.iter().filter_map(value));
        (!values.is_empty()).then(|| values.iter().map(|value| value / values.len() as f64).sum())
    };
    let (nodes, modules) = (nodes.iter().map(value).collect(), members.iter().map(mean).collect());
    Colouring::Numbers { name: attribute.name, nodes, modules }
}
