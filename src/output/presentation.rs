//! [`Presentation`]: the attributes that name the modules, and that place the nodes.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::attributes::{Attribute, ValueType};
use super::listing::NAMES_IN_LABEL;
use crate::error::{Error, Result};
use crate::message::message;
use crate::network::Network;
use crate::options::{Options, option};
use crate::syntax::number;

/// A further value is part of a name only if it scores this fraction of the first.
const LEAST_SCORE: f64 = 1.0 / 3.0;

/// The indices of the attributes.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Presentation {
    pub label_by: Option<usize>,
    pub positions: Option<[usize; 2]>,
}

impl Presentation {
    pub fn new(network: &Network, options: &Options) -> Result<Self> {
        let find = |name: &str, given_to, unfit, problem: &str| {
            let index = network.attribute_called(name.trim(), given_to)?;
            let attribute = Attribute::at(network, index);
            if attribute.value_type == unfit {
                return Err(Error::of_options(message!("{} {}", given_to.with(name), problem)));
            }
            Ok(index)
        };
        let label_by =
            |name| find(name, option::label_by, ValueType::Number, "has fractions, which cannot name modules");
        let axis = |name| find(name, option::positions, ValueType::Text, "has values that are not numbers");
        let positions = |both| match str::split_once(both, ',') {
            Some((x, y)) => Ok([axis(x)?, axis(y)?]),
            None => {
                Err(Error::of_options(message!("{} needs two attributes with a comma between them", option::positions)))
            }
        };
        Ok(Self {
            label_by: options.label_by.as_deref().map(label_by).transpose()?,
            positions: options.positions.as_deref().map(positions).transpose()?,
        })
    }
}

/// Names modules by the values of an attribute that set them apart from the whole network.
pub struct Namer<'a> {
    attribute: Attribute<'a>,
    /// The fraction of the nodes with any value that have each.
    overall: FxHashMap<&'a str, f64>,
}

impl<'a> Namer<'a> {
    pub fn new(network: &'a Network, presentation: Presentation) -> Option<Self> {
        let attribute = presentation.label_by.map(|index| Attribute::at(network, index))?;
        let tally = attribute.tally(network.nodes.ids.iter().copied());
        let total: usize = tally.iter().map(|value| value.1).sum();
        let overall = tally.into_iter().map(|(value, count)| (value, count as f64 / total as f64)).collect();
        Some(Self { attribute, overall })
    }

    /// The most distinctive values of these nodes, which come in order of decreasing flow. A value that the fraction p
    /// of them has, and the fraction q of all nodes, scores p log(p / q). So it must be both common and unusual. If no
    /// value is unusual, the commonest is taken. A number says little alone, so it follows the attribute's name.
    pub fn values_of(&self, ids: impl Iterator<Item = u64>) -> Vec<String> {
        let mut counts: IndexMap<&str, f64> = IndexMap::new();
        ids.filter_map(|id| self.attribute.of(id)).for_each(|value| *counts.entry(value).or_default() += 1.0);
        let total: f64 = counts.values().sum();
        let scored = |(value, count): (&'a str, f64)| {
            let fraction = count / total;
            (value, (fraction * libm::log(fraction / self.overall[value])).max(0.0), count)
        };
        let mut values = Vec::from_iter(counts.into_iter().map(scored));
        values.sort_by(|a, b| b.1.total_cmp(&a.1).then(b.2.total_cmp(&a.2)));
        let is_notable =
            |&(place, value): &(usize, &(&str, f64, f64))| place == 0 || value.1 > LEAST_SCORE * values[0].1;
        let written = |value: &str| match self.attribute.value_type {
            ValueType::Text => value.to_owned(),
            _ => format!("{} {value}", self.attribute.name),
        };
        values.iter().enumerate().take(NAMES_IN_LABEL).filter(is_notable).map(|(_, value)| written(value.0)).collect()
    }
}

/// The names of the two axes, and the places of the nodes with these ids.
#[derive(Serialize)]
pub struct Positions {
    axes: [String; 2],
    places: Vec<Option<[f64; 2]>>,
}

impl Positions {
    pub fn new(network: &Network, presentation: Presentation, ids: impl Iterator<Item = u64>) -> Option<Self> {
        let [x, y] = presentation.positions?.map(|index| Attribute::at(network, index));
        let places = ids.map(|id| Some([number(x.of(id)?)?, number(y.of(id)?)?])).collect();
        Some(Self { axes: [x.name, y.name], places })
    }
}
