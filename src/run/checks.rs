//! Checks [`Options`] for the problems that do not depend on the network: invalid values and contradictions.

use crate::error::{Error, Result};
use crate::input::{EVENT_LOG_EXAMPLE, Role, Roles, Separator, Window, encoding_named};
use crate::options::{Declared, Options, option};

impl Options {
    pub(crate) fn check(&self) -> Result<()> {
        self.check_ranges()?;
        let refuse = |problem: &str| Err(Error::Options(problem.into()));
        if let Some(name) = self.encoding.as_ref().filter(|name| encoding_named(name).is_none()) {
            return refuse(&format!(
                "unknown {} {name:?}; expected a name such as windows-1251 or shift_jis",
                option::encoding
            ));
        }
        if let Some(separator) = self.separator.filter(|&char| Separator::new(char).is_none()) {
            return refuse(&format!(
                "invalid value {separator:?} for {}: expected an ASCII punctuation mark other than a quote",
                option::separator
            ));
        }
        if self
            .comment
            .as_ref()
            .is_some_and(|marks| marks.contains(|char: char| char.is_whitespace() || char.is_ascii_digit()))
        {
            return refuse(&format!(
                "{} takes the characters that start comments, which cannot be digits or white space",
                option::comment
            ));
        }
        for (flag, length) in [(option::time_window, &self.time_window), (option::max_gap, &self.max_gap)] {
            length.as_deref().map(|length| Window::parse(length, flag)).transpose().map_err(Error::Options)?;
        }
        let roles = Roles::parse(&self.columns).map_err(Error::Options)?;
        if self.max_gap.is_some() && !roles.has(Role::Path) {
            return refuse(&format!(
                "{} divides the paths of an event log; name the columns of the log, as in {}",
                option::max_gap,
                option::columns.with(EVENT_LOG_EXAMPLE)
            ));
        }
        if self.multilayer_relax_by_jsd
            && !self.paper_models.relax_by_similarity
            && self.multilayer_relax_rate == Some(1.0)
        {
            return refuse(&format!("{} needs a relax rate below 1", option::multilayer_relax_by_jsd));
        }
        Ok(())
    }
}
