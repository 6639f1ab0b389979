//! Checks [`Options`] for invalid values and contradictions.

use crate::error::{Error, Result};
use crate::input::Separator;
use crate::message::{Message, OptionId, message};
use crate::network::Network;
use crate::options::{Declared, EVENT_LOG_EXAMPLE, Options, Role, option};

const CONTRADICTIONS: [[OptionId; 2]; 3] = [
    [option::adjust_bipartite_flow, option::skip_adjust_bipartite_flow],
    [option::knn, option::density],
    [option::update, option::cluster_data],
];

impl Options {
    pub(crate) fn check(&self) -> Result<()> {
        self.check_ranges()?;
        let refuse = |problem: Message| Err(Error::of_options(problem));
        if let Some(separator) = self.separator.filter(|&char| Separator::new(char).is_none()) {
            return refuse(message!(
                "invalid value {} for {}: expected an ASCII punctuation mark other than a quote",
                format!("{separator:?}"),
                option::separator
            ));
        }
        if self
            .comment
            .as_ref()
            .is_some_and(|marks| marks.contains(|char: char| char.is_whitespace() || char.is_ascii_digit()))
        {
            return refuse(message!(
                "{} takes the characters that start comments, which cannot be digits or white space",
                option::comment
            ));
        }
        if self.split.as_ref().is_some_and(String::is_empty) {
            return refuse(message!("{} takes the text between the nodes of a cell, such as ';'", option::split));
        }
        if self.max_gap.is_some() && !self.columns.has(Role::Path) {
            return refuse(message!(
                "{} divides the paths of an event log; name the columns of the log, as in {}",
                option::max_gap,
                option::columns.with(EVENT_LOG_EXAMPLE)
            ));
        }
        if let Some([one, other]) = CONTRADICTIONS.iter().find(|pair| pair.iter().all(|&id| self.is_set(id))) {
            return refuse(message!("{} cannot be used with {}", one, other));
        }
        if let Some((least, most)) = self.min_module_size.zip(self.max_module_size).filter(|(least, most)| least > most)
        {
            let (least, most) = (option::min_module_size.with(least), option::max_module_size.with(most));
            return refuse(message!("{} and {} cannot both hold, because the first is larger", least, most));
        }
        self.for_assembly().layers.check()
    }

    /// Finds the contradictions that depend on the kind of network.
    pub(super) fn check_for(&self, network: &Network) -> Result<()> {
        if self.overlapping && network.states.is_none() && self.max_module_size.is_some() {
            return Err(Error::of_options(message!(
                "{} cannot hold with {}, which adds nodes to the finished modules",
                option::max_module_size,
                option::overlapping
            )));
        }
        Ok(())
    }
}
