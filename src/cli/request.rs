//! [`Request`]: the options and paths that a user has given, before they are checked against each other.

use std::path::PathBuf;

use super::compat::{aliases, dialect, unsupported};
use super::scope;
use crate::error::{Error, Result};
use crate::message::{Message, OptionId, message};
use crate::options::{CommandOptions, Declaration, Declared, OptionValue, Options, unknown_option};
use crate::output::WriteOptions;

#[derive(Clone, Debug, Default)]
pub struct Request {
    pub options: Options,
    pub command: CommandOptions,
    /// What the options imply for the layout of files, besides what they say outright.
    pub write_options: WriteOptions,
    /// The network files, followed by the output folder.
    pub paths: Vec<PathBuf>,
    /// The program's name and its arguments, which the headers of output files record.
    pub words: Vec<String>,
    pub warnings: Vec<Message>,
    given: Vec<OptionId>,
}

/// The declarations of all the options that a request can have.
pub fn declarations() -> impl Iterator<Item = &'static Declaration> {
    Options::declarations().chain(CommandOptions::declarations())
}

impl Request {
    /// Sets an option by its keyword, or by a name that another version of Infomap has for it.
    pub fn set(&mut self, name: &str, value: &OptionValue) -> Result<OptionId> {
        let name = aliases::current_name(name);
        let assigned = self.options.assign_or_leave(&name, value).or_else(|| self.command.assign(&name, value));
        let id = match assigned {
            Some(assigned) => assigned?,
            None => {
                let other = unsupported::find(&name).ok_or_else(|| unknown_option(&name, declarations()))?;
                self.warnings.push(other.warning()?);
                other.id
            }
        };
        self.given.retain(|&other| other != id);
        if !(id.is_switch && value.as_bool() == Some(false)) {
            self.given.push(id);
        }
        Ok(id)
    }

    /// Checks the combination of options, and rewrites the older spellings as today's options.
    pub fn reconcile(&mut self) -> Result<()> {
        for declaration in declarations().filter(|declaration| self.given.contains(&declaration.id)) {
            if let Some(other) = declaration.relations.conflicts.iter().find(|other| self.given.contains(other)) {
                return Err(Error::of_options(message!("{} cannot be used with {}", declaration.id, other)));
            }
            if cfg!(target_family = "wasm") && declaration.relations.needs_system {
                return Err(Error::of_options(message!("{} works only in the installed command", declaration.id)));
            }
        }
        self.command.check_ranges()?;
        dialect::apply(&self.command, &mut self.options, &mut self.write_options)?;
        aliases::translate(&mut self.options, &mut self.command, &mut self.warnings);
        if self.command.distributed { scope::check(&self.given, &self.options, &self.command) } else { Ok(()) }
    }
}
