//! Which options matter to the readers.

use std::path::PathBuf;

use super::values::WeightRules;
use crate::message::OptionId;
use crate::options::{Declared, Groups, Options, option};

/// The options that describe the layout of a table, and the options that say what its cells mean.
pub const LAYOUT: [OptionId; 5] =
    [option::separator, option::header, option::comment, option::quotes, option::time_window];
pub const MEANING: [OptionId; 3] = [option::columns, option::node_names, option::split];

impl Options {
    /// The files of the starting map, the metadata and the node table.
    pub(crate) fn input_files(&self) -> impl Iterator<Item = &PathBuf> {
        let groups = self.cluster_data.iter().chain(&self.update).chain(&self.meta_data);
        let files = groups.filter_map(|groups| if let Groups::File(path) = groups { Some(path) } else { None });
        files.chain(&self.node_table)
    }

    /// Whether the diagonal of a matrix gives no links, whatever it holds.
    pub(crate) fn drops_diagonal(&self) -> bool {
        self.no_self_links || self.link_selection().is_some()
    }

    /// The options that are set and that matter only while a network is read, each with its value.
    pub(crate) fn only_for_reading(&self) -> impl Iterator<Item = (OptionId, serde_json::Value)> {
        use option::*;
        let ids = [input_format, sheet, encoding, decimal_mark, max_gap, time_format].into_iter().chain(LAYOUT);
        ids.chain(MEANING).filter(|&id| self.is_set(id)).filter_map(|id| Some((id, (Self::entry(id.name)?.json)(self))))
    }

    pub(super) fn weight_rules(&self) -> WeightRules {
        let Self { skip_missing, decimal_mark, .. } = *self;
        WeightRules { threshold: self.lowest_weight(), skip_missing, decimal_mark, are_coordinates: false }
    }
}
