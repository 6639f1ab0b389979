//! [`ReadOptions`]: the options that the readers need.

use std::path::PathBuf;

use encoding_rs::Encoding;

use super::table::cells::Separator;
use super::values::numbers::WeightRules;
use crate::message::{Message, OptionId, message};
use crate::options::{Declared, Groups, InputFormat, Options, Roles, Window, option};

#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// This is `None` if the format is to be detected.
    pub format: Option<InputFormat>,
    pub encoding: Option<&'static Encoding>,
    pub separator: Option<Separator>,
    pub header: Option<bool>,
    /// The characters that start comments. If they are given, no such line is ever taken for data.
    pub comment: Option<String>,
    pub quotes: Option<bool>,
    pub columns: Roles,
    pub time_window: Option<Window>,
    pub max_gap: Option<Window>,
    /// Takes a table's nodes as names, even where they look like ids.
    pub node_names: bool,
    pub weighted_paths: bool,
    /// The id from which each side of a bipartite table is numbered, even if that id does not occur.
    pub first_id: Option<u64>,
    pub weights: WeightRules,
    /// Whether self-links will be dropped, so that they need no warning.
    pub drop_self_links: bool,
}

/// Warns about each of the listed options that is given, because the file's format does not use it.
pub fn ignored_flags(flags: &[(OptionId, bool)]) -> impl Iterator<Item = Message> {
    let given = flags.iter().filter(|(_, is_given)| *is_given);
    given.map(|(flag, _)| message!("{} has no effect on a file of this format", flag))
}

impl Options {
    /// The files of the starting map, the metadata and the node table.
    pub(crate) fn input_files(&self) -> impl Iterator<Item = &PathBuf> {
        let groups = self.cluster_data.iter().chain(&self.meta_data);
        groups
            .filter_map(|groups| if let Groups::File(path) = groups { Some(path) } else { None })
            .chain(&self.node_table)
    }

    /// The options that are set and that matter only while a network is read, each with its value.
    pub(crate) fn only_for_reading(&self) -> impl Iterator<Item = (OptionId, serde_json::Value)> {
        use option::*;
        let ids = [input_format, sheet, encoding, separator, header, comment, quotes, columns, node_names];
        let ids = ids.into_iter().chain([decimal_mark, time_window, max_gap]).filter(|&id| self.is_set(id));
        ids.filter_map(|id| Some((id, (Self::entry(id.name)?.json)(self))))
    }

    pub(crate) fn for_reading(&self) -> ReadOptions {
        ReadOptions {
            format: self.input_format,
            encoding: self.encoding.map(|encoding| encoding.0),
            separator: self.separator.and_then(Separator::new),
            header: self.header,
            comment: self.comment.clone(),
            quotes: self.quotes,
            columns: self.columns.clone(),
            time_window: self.time_window.as_ref().map(|length| length.window),
            max_gap: self.max_gap.as_ref().map(|length| length.window),
            node_names: self.node_names,
            weighted_paths: self.weighted_paths,
            first_id: self.paper_models.first_id,
            drop_self_links: self.no_self_links || self.knn.is_some(),
            weights: WeightRules {
                threshold: self.lowest_weight(),
                skip_missing: self.skip_missing,
                decimal_mark: self.decimal_mark,
                are_coordinates: false,
            },
        }
    }
}
