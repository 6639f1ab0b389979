//! Scores each level of a map against groups that are known beforehand, and that an attribute of the nodes holds.

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::compare::similarity::mutual_information;
use crate::error::{Error, Result};
use crate::map::Map;
use crate::message::message;
use crate::network::Network;
use crate::options::option;
use crate::syntax::is_missing;

/// How well the modules of one level agree with the groups of the option `known_groups`.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LevelScore {
    /// The level, counted from 1 at the top.
    pub level: usize,
    /// The number of modules on that level.
    pub modules: usize,
    /// The adjusted mutual information of the modules and the groups. It is 1 if they are the same, and 0 on average
    /// for random modules.
    pub ami: f64,
}

/// Each state whose node has a group, and the number of that group.
pub struct KnownGroups(Vec<(usize, u32)>);

impl KnownGroups {
    pub fn of(network: &Network, name: &str) -> Result<Self> {
        let attributes = &network.attributes;
        let attribute = network.attribute_called(name, option::known_groups)?;
        let mut numbers = FxHashMap::default();
        let mut group = |state: usize| {
            let value =
                attributes.get(attribute, network.nodes.ids[network.node_of(state)]).filter(|it| !is_missing(it))?;
            let next = numbers.len() as u32;
            Some((state, *numbers.entry(value).or_insert(next)))
        };
        let groups = Vec::from_iter((0..network.state_count()).filter_map(&mut group));
        if numbers.len() < 2 {
            let problem = message!("{} needs at least two groups among the nodes", option::known_groups.with(name));
            return Err(Error::of_options(problem));
        }
        Ok(Self(groups))
    }

    pub fn scores(&self, map: &Map) -> Vec<LevelScore> {
        let (map, groups) = (map.partition(), Vec::from_iter(self.0.iter().map(|&(_, group)| group)));
        let score = |(level, modules): (usize, usize)| {
            let numbers = map.positions_at(level);
            let found = Vec::from_iter(self.0.iter().map(|&(state, _)| numbers[map.tree.home[state] as usize]));
            LevelScore { level, modules, ami: mutual_information(&found, &groups).0 }
        };
        map.module_levels().zip(map.modules_by_level()).map(score).collect()
    }
}
