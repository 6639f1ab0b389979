//! [`LayerNames`]: what the user calls the layers of a network.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Where the ids of named layers come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum LayerIds {
    /// The user gave them, or gave the layers in that order.
    #[default]
    Given,
    /// The layers have only names, and were numbered from 1 as they appeared.
    ByAppearance,
    /// The layers are windows of time, and were numbered from the earliest.
    ByTime,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct LayerNames {
    pub by_id: BTreeMap<u64, String>,
    pub ids: LayerIds,
}

impl LayerNames {
    pub fn get(&self, id: u64) -> Option<&str> {
        self.by_id.get(&id).map(String::as_str)
    }

    /// The name if there is one, and otherwise the id.
    pub fn label(&self, id: u64) -> Cow<'_, str> {
        self.get(id).map_or_else(|| id.to_string().into(), Cow::from)
    }

    /// Layers that have only these names, and get the ids from 1 up.
    pub fn numbered(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let by_id = BTreeMap::from_iter((1..).zip(names.into_iter().map(Into::into)));
        Self { ids: if by_id.is_empty() { LayerIds::Given } else { LayerIds::ByAppearance }, by_id }
    }
}
