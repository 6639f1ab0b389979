//! Checks [`Options`] for the problems that do not depend on the network: invalid values and contradictions.

use crate::error::{Error, Result};
use crate::input::{EVENT_LOG_EXAMPLE, Role, Roles, Separator, Window, encoding_named};
use crate::message::{Message, message};
use crate::options::{Declared, Options, option};

impl Options {
    pub(crate) fn check(&self) -> Result<()> {
        self.check_ranges()?;
        let refuse = |problem: Message| Err(Error::of_options(problem));
        if let Some(name) = self.encoding.as_ref().filter(|name| encoding_named(name).is_none()) {
            return refuse(message!(
                "unknown {} {}; expected a name such as windows-1251 or shift_jis",
                option::encoding,
                format!("{name:?}")
            ));
        }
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
        for (flag, length) in [(option::time_window, &self.time_window), (option::max_gap, &self.max_gap)] {
            length.as_deref().map(|length| Window::parse(length, flag)).transpose().map_err(Error::of_options)?;
        }
        let roles = Roles::parse(&self.columns).map_err(Error::of_options)?;
        if self.max_gap.is_some() && !roles.has(Role::Path) {
            return refuse(message!(
                "{} divides the paths of an event log; name the columns of the log, as in {}",
                option::max_gap,
                option::columns.with(EVENT_LOG_EXAMPLE)
            ));
        }
        if self.multilayer_relax_by_jsd
            && !self.paper_models.relax_by_similarity
            && self.multilayer_relax_rate == Some(1.0)
        {
            return refuse(message!("{} needs a relax rate below 1", option::multilayer_relax_by_jsd));
        }
        Ok(())
    }
}
