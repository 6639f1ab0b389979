//! Finds, sets and checks options by name, through their declarations.

use std::fmt::Display;
use std::sync::LazyLock;

use super::command_options::{self, CommandOptions};
use super::declaration::{Declaration, Entry};
use super::run_options::{self, Options};
use super::value::OptionValue;
use crate::error::{Error, ErrorKind, Result};
use crate::message::{OptionId, message};

const AUTO: &str = "auto";
/// An unknown name is answered with a known one if their Jaro similarity is above this.
const MIN_SUGGESTION_SIMILARITY: f64 = 0.8;

/// A struct of declared options.
pub trait Declared: Sized + 'static {
    fn entries() -> &'static [Entry<Self>];

    fn declarations() -> impl Iterator<Item = &'static Declaration> {
        Self::entries().iter().map(|entry| &entry.declaration)
    }

    fn entry(name: &str) -> Option<&'static Entry<Self>> {
        Self::entries().iter().find(|entry| entry.declaration.id.name == name)
    }

    /// Parses and stores a value, without checking its range. Returns `None` if no option here has this name.
    fn assign(&mut self, name: &str, value: &OptionValue) -> Option<Result<OptionId>> {
        let Entry { declaration, set, .. } = Self::entry(name)?;
        let refuse = |fault: Option<Error>| fault.unwrap_or_else(|| invalid(declaration, format!("'{value}'")));
        Some(set(self, value).map(|()| declaration.id).map_err(refuse))
    }

    fn check_ranges(&self) -> Result<()> {
        for entry in Self::entries() {
            if let Some(value) = (entry.out_of_range)(self) {
                return Err(invalid(&entry.declaration, value));
            }
        }
        Ok(())
    }
}

impl Declared for Options {
    fn entries() -> &'static [Entry<Self>] {
        static ENTRIES: LazyLock<Vec<Entry<Options>>> = LazyLock::new(run_options::declared_entries);
        &ENTRIES
    }
}

impl Declared for CommandOptions {
    fn entries() -> &'static [Entry<Self>] {
        static ENTRIES: LazyLock<Vec<Entry<CommandOptions>>> = LazyLock::new(command_options::declared_entries);
        &ENTRIES
    }
}

fn invalid(declaration: &Declaration, value: impl Display) -> Error {
    let Declaration { id, syntax, .. } = declaration;
    // A switch is named without the value that turns it on, since the message is about another value.
    let option = OptionId { is_switch: false, ..*id };
    Error::of_options(message!("invalid value {} for {}: expected {}", value, option, syntax.expected))
}

/// The error for a name that none of the `known` options has. It suggests the most similar one.
pub fn unknown_option(name: &str, known: impl Iterator<Item = &'static Declaration>) -> Error {
    let scored = known.map(|declaration| (strsim::jaro(name, declaration.id.name), declaration.id));
    let nearest = scored.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|nearest| nearest.0 > MIN_SUGGESTION_SIMILARITY);
    let suggestion = nearest.map(|(_, id)| message!("; did you mean {}?", id)).unwrap_or_default();
    Error::of_kind(ErrorKind::UnknownOption, message!("there is no option named '{}'{}", name, suggestion))
}

impl Options {
    /// Whether the option with this keyword is left for the run to choose, because it was set to `auto` and its field
    /// has no value.
    pub fn is_auto(&self, name: &str) -> bool {
        self.auto.iter().any(|id| id.name == name) && !self.has_value(name)
    }

    fn has_value(&self, name: &str) -> bool {
        Self::entry(name).is_some_and(|entry| (entry.is_set)(self))
    }

    pub(crate) fn is_set(&self, id: OptionId) -> bool {
        self.has_value(id.name) || self.auto.contains(&id)
    }

    /// Each option with the value that applies, as the record of a run shows it.
    pub(crate) fn values(&self) -> impl Iterator<Item = (&'static Declaration, serde_json::Value)> {
        Self::entries().iter().map(|Entry { declaration, json, .. }| {
            (declaration, if self.is_auto(declaration.id.name) { AUTO.into() } else { json(self) })
        })
    }

    /// Does the same as [`Declared::assign`], and also takes the value `auto`.
    pub(crate) fn assign_or_leave(&mut self, name: &str, value: &OptionValue) -> Option<Result<OptionId>> {
        let Entry { declaration: Declaration { id, relations, .. }, clear, .. } = Self::entry(name)?;
        self.auto.retain(|other| other != id);
        if !(relations.may_be_auto && value.as_str() == Some(AUTO)) {
            return self.assign(name, value);
        }
        clear(self);
        self.auto.push(*id);
        Some(Ok(*id))
    }

    /// Sets an option by its keyword, which is its long flag in snake case. `docs/options.md` lists the keywords.
    ///
    /// ```
    /// let mut options = infomap::Options::default();
    /// options.set("markov_time", 0.5)?;
    /// options.set("flow_model", "directed")?;
    /// assert_eq!(options.markov_time, Some(0.5));
    /// options.set("markov_time", "auto")?;
    /// assert!(options.is_auto("markov_time"));
    /// # Ok::<(), infomap::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`UnknownOption`](crate::ErrorKind::UnknownOption) if no field has this keyword, and
    /// [`InvalidOptions`](crate::ErrorKind::InvalidOptions) if the value is of the wrong kind or out of range. The
    /// options are then unchanged.
    pub fn set(&mut self, name: &str, value: impl Into<OptionValue>) -> Result<()> {
        let mut changed = self.clone();
        let assigned = changed.assign_or_leave(name, &value.into());
        let assigned = assigned.unwrap_or_else(|| Err(unknown_option(name, Self::declarations())));
        assigned.and_then(|_| changed.check_ranges()).map_err(|error| error.spelt(self.spelling))?;
        *self = changed;
        Ok(())
    }
}
