//! [`OptionId`] lets a message refer to an option without knowing how the reader types it.
//!
//! A user of the command types `--markov-time 2`, and a user of Python types `markov_time=2`. So the stages format an
//! [`OptionId`] into their messages, which leaves a placeholder there. When a message leaves the library,
//! [`Spelling::apply`] replaces each placeholder with the spelling that the reader knows.

use std::fmt;

use serde::{Deserialize, Serialize};

// Unicode reserves these noncharacters for use inside a program, so real text does not contain them.
const START: char = '\u{FDD0}';
const VALUE: char = '\u{FDD1}';
const SWITCH: char = '\u{FDD2}';
const END: char = '\u{FDD3}';

/// Identifies an option. Formatting it gives a placeholder for [`Spelling::apply`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OptionId {
    /// The option's keyword, in snake case.
    pub name: &'static str,
    /// Whether the option is turned on without a value.
    pub is_switch: bool,
}

impl OptionId {
    /// A placeholder for this option together with a value, as in `--header yes`.
    pub fn with(self, value: impl fmt::Display) -> String {
        format!("{START}{}{VALUE}{value}{END}", self.name)
    }

    /// The option's long flag, without the leading dashes.
    pub fn flag_name(self) -> String {
        self.name.replace('_', "-")
    }
}

impl fmt::Display for OptionId {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.is_switch {
            write!(out, "{START}{}{SWITCH}{END}", self.name)
        } else {
            write!(out, "{START}{}{END}", self.name)
        }
    }
}

/// How errors and warnings spell the options that they mention.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Spelling {
    /// As flags of the command, such as `--markov-time 2` and `--directed`.
    #[default]
    Flag,
    /// As keyword arguments of Python, such as `markov_time=2` and `directed=True`.
    Keyword,
    /// As arguments in R, such as `markov_time=2` and `directed=TRUE`.
    RArgument,
}

impl Spelling {
    /// Replaces the placeholders in a message.
    pub(crate) fn apply(self, message: &str) -> String {
        let (mut spelt, mut rest) = (String::new(), message);
        while let Some((before, after)) = rest.split_once(START)
            && let Some((placeholder, after)) = after.split_once(END)
        {
            spelt += before;
            spelt += &self.spell(placeholder);
            rest = after;
        }
        spelt + rest
    }

    fn spell(self, placeholder: &str) -> String {
        let (name, value) =
            placeholder.split_once(VALUE).map_or((placeholder, None), |(name, value)| (name, Some(value)));
        let (name, is_switch) = (name.trim_end_matches(SWITCH), name.ends_with(SWITCH));
        let flag = format!("--{}", name.replace('_', "-"));
        match (self, value) {
            (Self::Flag, None) => flag,
            // A shell would take an unquoted `#` for the start of a comment.
            (Self::Flag, Some(value)) if value.starts_with('#') => format!("{flag} '{value}'"),
            (Self::Flag, Some(value)) => format!("{flag} {value}"),
            (Self::Keyword, None) if is_switch => format!("{name}=True"),
            (Self::RArgument, None) if is_switch => format!("{name}=TRUE"),
            (_, None) => format!("{name}="),
            (_, Some(value)) if value.parse::<f64>().is_ok() => format!("{name}={value}"),
            (_, Some(value)) => format!("{name}={value:?}"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_front_spells_options_in_its_own_way() {
        let time = OptionId { name: "markov_time", is_switch: false };
        let (nodes, comment) = (OptionId { name: "to_nodes", is_switch: true }, OptionId { name: "comment", ..time });
        let message = format!("{time}, {}, {nodes} or {} in a_b.txt", time.with(2), comment.with("#%"));
        assert_eq!(
            Spelling::Flag.apply(&message),
            "--markov-time, --markov-time 2, --to-nodes or --comment '#%' in a_b.txt"
        );
        assert_eq!(
            Spelling::Keyword.apply(&message),
            r##"markov_time=, markov_time=2, to_nodes=True or comment="#%" in a_b.txt"##
        );
        assert_eq!(Spelling::RArgument.apply(&nodes.to_string()), "to_nodes=TRUE");
    }
}
