//! [`Message`]: a sentence for the user, in which files and options are values and not yet words.
//!
//! A user of the command types `--markov-time 2`, and a user of Python types `markov_time=2`. So the stages write their
//! messages with [`message!`], and the words are chosen only when a message leaves the library. None of these types
//! implements `Display`, so that none can be turned into words too early.

use std::fmt::{Display, Write};

use serde::{Deserialize, Serialize};

/// Identifies an option.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OptionId {
    /// The option's keyword, in snake case.
    pub name: &'static str,
    /// Whether the option is turned on without a value.
    pub is_switch: bool,
}

impl OptionId {
    /// Mentions this option together with a value, as in `--header yes`.
    pub fn with(self, value: impl Display) -> Message {
        Message(vec![Part::Option { name: self.name.into(), value: Value::Given(value.to_string()) }])
    }

    /// The option's long flag, without the leading dashes.
    pub fn flag_name(self) -> String {
        self.name.replace('_', "-")
    }
}

/// How errors and warnings spell the options that they mention.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Spelling {
    /// As flags of the command, such as `--markov-time 2` and `--directed`.
    #[default]
    Flag,
    /// As keyword arguments of Python, such as `markov_time=2` and `directed=True`.
    Keyword,
    /// As arguments in R, such as `markov_time=2` and `directed=TRUE`.
    RArgument,
    /// As properties in JavaScript, such as `markovTime: 2` and `directed: true`.
    Property,
}

impl Spelling {
    fn of_option(self, name: &str, value: &Value) -> String {
        let flag = format!("--{}", name.replace('_', "-"));
        let (name, sign) = if self == Self::Property { (in_camel_case(name), ": ") } else { (name.into(), "=") };
        match (self, value) {
            // A shell would take an unquoted `#` for the start of a comment.
            (Self::Flag, Value::Given(value)) if value.starts_with('#') => format!("{flag} '{value}'"),
            (Self::Flag, Value::Given(value)) => format!("{flag} {value}"),
            (Self::Flag, _) => flag,
            (Self::Keyword, Value::On) => format!("{name}=True"),
            (Self::RArgument, Value::On) => format!("{name}=TRUE"),
            (Self::Property, Value::On) => format!("{name}: true"),
            (Self::Property, Value::Any) => name,
            (_, Value::Any) => format!("{name}="),
            (_, Value::Given(value)) if value.parse::<f64>().is_ok() => format!("{name}{sign}{value}"),
            (_, Value::Given(value)) => format!("{name}{sign}{value:?}"),
        }
    }
}

fn in_camel_case(keyword: &str) -> String {
    let capitalized = |word: &str| word[..1].to_uppercase() + &word[1..];
    keyword
        .split('_')
        .enumerate()
        .map(|(place, word)| if place > 0 { capitalized(word) } else { word.into() })
        .collect()
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Message(Vec<Part>);

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
enum Part {
    Text(String),
    Place {
        file: String,
        line: Option<usize>,
    },
    Option {
        name: String,
        value: Value,
    },
    /// This part has no words. It lets a program offer the columns for a choice.
    Columns(Vec<TableColumn>),
}

/// A column of a table that could not be read.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TableColumn {
    /// The heading, which is empty if the column has none.
    pub heading: String,
    /// How the option `columns` can refer to it: by its heading if that is clear, and otherwise by its number from 1.
    pub reference: String,
    /// The start of each of its first few cells.
    pub values: Vec<String>,
}

/// What a message says about the value of an option.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
enum Value {
    Any,
    On,
    Given(String),
}

/// Mentions a file, or what stands in for one, such as a table in memory.
pub fn file(name: impl Display) -> Message {
    place(name, None)
}

/// Mentions a file, and a line of it if one is known.
pub fn place(file: impl Display, line: Option<usize>) -> Message {
    Message(vec![Part::Place { file: file.to_string(), line }])
}

impl Message {
    /// Puts one of the `fragments` in the place of each `{}` in the `template`.
    pub fn fill(template: &str, fragments: impl IntoIterator<Item = Self>) -> Self {
        let (mut parts, mut fragments) = (Vec::new(), fragments.into_iter());
        for text in template.split("{}") {
            parts.push(Part::Text(text.into()));
            parts.extend(fragments.next().unwrap_or_default().0);
        }
        Self(parts)
    }

    pub fn join(messages: impl IntoIterator<Item = Self>, separator: &str) -> Self {
        messages.into_iter().reduce(|all, next| all.followed_by(separator).followed_by(next)).unwrap_or_default()
    }

    pub fn followed_by(mut self, next: impl Into<Self>) -> Self {
        self.0.extend(next.into().0);
        self
    }

    /// Says which file the message is about, as in `FILE: message`.
    pub fn about(self, name: impl Display) -> Self {
        file(name).followed_by(": ").followed_by(self)
    }

    /// The first file that the message mentions, and the line in it.
    pub fn place(&self) -> Option<(&str, Option<usize>)> {
        self.0.iter().find_map(|part| if let Part::Place { file, line } = part { Some((&**file, *line)) } else { None })
    }

    pub fn with_columns(mut self, columns: Vec<TableColumn>) -> Self {
        self.0.push(Part::Columns(columns));
        self
    }

    pub fn columns(&self) -> &[TableColumn] {
        let found = self.0.iter().find_map(|part| if let Part::Columns(columns) = part { Some(columns) } else { None });
        found.map_or(&[], Vec::as_slice)
    }

    /// The keywords of the options that the message mentions, each once.
    pub fn options(&self) -> Vec<&str> {
        let names =
            self.0.iter().filter_map(|part| if let Part::Option { name, .. } = part { Some(&**name) } else { None });
        indexmap::IndexSet::<&str>::from_iter(names).into_iter().collect()
    }

    pub fn spelt(&self, spelling: Spelling) -> String {
        let mut words = String::new();
        for part in &self.0 {
            match part {
                Part::Text(text) | Part::Place { file: text, line: None } => words += text,
                Part::Place { file, line: Some(line) } => _ = write!(words, "{file}:{line}"),
                Part::Option { name, value } => words += &spelling.of_option(name, value),
                Part::Columns(_) => {}
            }
        }
        words
    }
}

impl From<String> for Message {
    fn from(text: String) -> Self {
        Self(vec![Part::Text(text)])
    }
}

impl From<&Self> for Message {
    fn from(message: &Self) -> Self {
        message.clone()
    }
}

impl From<OptionId> for Message {
    fn from(option: OptionId) -> Self {
        option.to_message()
    }
}

impl From<&str> for Message {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

/// A value that can be an argument of [`message!`].
pub trait Fragment {
    fn to_message(&self) -> Message;
}

impl<T: Display + ?Sized> Fragment for T {
    fn to_message(&self) -> Message {
        self.to_string().into()
    }
}

impl Fragment for Message {
    fn to_message(&self) -> Message {
        self.clone()
    }
}

impl Fragment for OptionId {
    fn to_message(&self) -> Message {
        let value = if self.is_switch { Value::On } else { Value::Any };
        Message(vec![Part::Option { name: self.name.into(), value }])
    }
}

/// Does for a [`Message`] what `format!` does for a string. The template may only have the plain placeholder `{}`.
macro_rules! message {
    ($template:literal $(, $fragment:expr)* $(,)?) => {{
        #[allow(unused_imports)]
        use $crate::message::Fragment as _;
        // This makes the compiler count the arguments, and refuse a template that names a variable.
        let _ = || format!(concat!($template) $(, stringify!($fragment))*);
        $crate::message::Message::fill($template, [$($fragment.to_message()),*])
    }};
}

pub(crate) use message;

#[cfg(test)]
mod tests {
    use super::*;

    const TIME: OptionId = OptionId { name: "markov_time", is_switch: false };

    #[test]
    fn each_front_spells_options_in_its_own_way() {
        let (nodes, comment) = (OptionId { name: "to_nodes", is_switch: true }, OptionId { name: "comment", ..TIME });
        let message =
            message!("{}, {}, {} or {} in {}", TIME, TIME.with(2), nodes, comment.with("#%"), file("a_b.txt"));
        assert_eq!(
            message.spelt(Spelling::Flag),
            "--markov-time, --markov-time 2, --to-nodes or --comment '#%' in a_b.txt"
        );
        assert_eq!(
            message.spelt(Spelling::Keyword),
            r##"markov_time=, markov_time=2, to_nodes=True or comment="#%" in a_b.txt"##
        );
        assert_eq!(nodes.to_message().spelt(Spelling::RArgument), "to_nodes=TRUE");
        assert_eq!(
            message.spelt(Spelling::Property),
            r##"markovTime, markovTime: 2, toNodes: true or comment: "#%" in a_b.txt"##
        );
        assert_eq!(message.options(), ["markov_time", "to_nodes", "comment"]);
    }

    #[test]
    fn the_text_of_a_user_stays_text() {
        let name = "{} \u{FDD0}seed\u{FDD3}";
        let message = message!("{}: {} needs {}", place("{}", Some(3)), name, TIME);
        assert_eq!(message.spelt(Spelling::Flag), format!("{{}}:3: {name} needs --markov-time"));
        assert_eq!((message.place(), message.options()), (Some(("{}", Some(3))), vec!["markov_time"]));
    }
}
