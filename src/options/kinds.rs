//! The kinds of value that options take. Each kind parses a value, knows its range, and describes itself for the help.

use std::fmt::Display;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde::Serialize;
use serde_json::{Value, json};

use super::choices::{Groups, Names, find_named};
use super::roles::Roles;
use super::value::OptionValue;
use crate::error::Error;

pub trait Kind<V> {
    fn parse(&self, value: &OptionValue) -> Option<V>;

    /// Why a value cannot be parsed, if there is more to say than what was expected.
    fn fault(&self, _value: &OptionValue) -> Option<Error> {
        None
    }

    /// Returns the value as text if it is out of range. This is a separate step because a Rust program can assign to a
    /// field without any parsing.
    fn out_of_range(&self, _value: &V) -> Option<String> {
        None
    }

    /// The value as the record of a run shows it.
    fn json(&self, value: &V) -> Value;

    fn syntax(&self) -> Syntax;
}

/// How an option's value is written.
pub struct Syntax {
    /// The word that stands for the value in the help, such as `FILE`.
    pub placeholder: &'static str,
    /// The accepted values, as a phrase that can follow "expected".
    pub expected: String,
    pub shape: Shape,
}

#[derive(PartialEq)]
pub enum Shape {
    Switch,
    /// A flag that is counted, as in `-FF`.
    Count,
    Integer,
    Number,
    Text,
    Path,
    /// One of these alternatives, each with all its names.
    Choice(Vec<&'static [&'static str]>),
    /// Any number of these alternatives, separated by commas.
    Choices(Vec<&'static [&'static str]>),
}

pub struct Switch;

impl Kind<bool> for Switch {
    fn parse(&self, value: &OptionValue) -> Option<bool> {
        value.as_bool()
    }

    fn json(&self, value: &bool) -> Value {
        json!(value)
    }

    fn syntax(&self) -> Syntax {
        Syntax { placeholder: "", expected: "true or false".into(), shape: Shape::Switch }
    }
}

pub struct Count;

impl Kind<u8> for Count {
    fn parse(&self, value: &OptionValue) -> Option<u8> {
        value.as_bool().map(u8::from).or_else(|| value.as_str()?.parse().ok())
    }

    fn json(&self, value: &u8) -> Value {
        json!(value)
    }

    fn syntax(&self) -> Syntax {
        Syntax { placeholder: "", expected: "a small whole number".into(), shape: Shape::Count }
    }
}

/// A range of numbers, and its description.
pub struct Range(RangeInclusive<f64>, &'static str);

pub const PROBABILITY: Range = Range(0.0..=1.0, "a number from 0 to 1");
pub const POSITIVE_FRACTION: Range = Range(f64::MIN_POSITIVE..=1.0, "a number above 0, and at most 1");
pub const NON_NEGATIVE: Range = Range(0.0..=f64::MAX, "a number from 0 up");
/// Flows are multiplied by these factors, and must stay within the single precision that the search uses.
pub const FACTOR: Range = Range(0.0..=1e12, "a number from 0 to 1e12");
pub const POSITIVE_FACTOR: Range = Range(1e-12..=1e12, "a number from 1e-12 to 1e12");
pub const MAJORITY: Range = Range(0.51..=1.0, "a number from 0.51 to 1");
/// The paper's Infomap used a negative rate to mean that none was given.
pub const RATE_OR_NEGATIVE: Range = Range(f64::NEG_INFINITY..=1.0, "a number up to 1");
pub const INTEGER: Range = Range(f64::MIN..=f64::MAX, "a whole number");
pub const FROM_MINUS_ONE: Range = Range(-1.0..=f64::MAX, "a whole number from -1 up");
pub const FROM_ZERO: Range = Range(0.0..=f64::MAX, "a whole number from 0 up");
pub const FROM_ONE: Range = Range(1.0..=f64::MAX, "a whole number from 1 up");
pub const ORDER: Range = Range(1.0..=100.0, "a whole number from 1 to 100");

/// A number of the field's own type, with its placeholder and its range.
pub struct Number(pub &'static str, pub Range);

impl<V: FromStr + Display + Serialize> Kind<V> for Number {
    fn parse(&self, value: &OptionValue) -> Option<V> {
        value.as_str()?.parse().ok()
    }

    fn out_of_range(&self, value: &V) -> Option<String> {
        let (Range(range, _), text) = (&self.1, value.to_string());
        (!text.parse().is_ok_and(|number| range.contains(&number))).then_some(text)
    }

    fn json(&self, value: &V) -> Value {
        json!(value)
    }

    fn syntax(&self) -> Syntax {
        let Self(placeholder, Range(_, expected)) = *self;
        let shape = if "0.5".parse::<V>().is_ok() { Shape::Number } else { Shape::Integer };
        Syntax { placeholder, expected: expected.into(), shape }
    }
}

/// A whole number from 1 up, for a field in which 0 stands for no value. It has this placeholder.
pub struct Positive(pub &'static str);

impl Kind<u32> for Positive {
    fn parse(&self, value: &OptionValue) -> Option<u32> {
        value.as_str()?.parse().ok().filter(|&number| number > 0)
    }

    fn json(&self, value: &u32) -> Value {
        json!(value)
    }

    fn syntax(&self) -> Syntax {
        Syntax { placeholder: self.0, expected: FROM_ONE.1.into(), shape: Shape::Integer }
    }
}

/// One of several named alternatives. A boolean stands for `yes` or `no`.
pub struct Choice<V: 'static>(pub &'static str, pub Names<V>);

impl<V: Copy> Choice<V> {
    fn named(&self, name: &str) -> Option<V> {
        find_named(self.1, name)
    }

    fn describe(&self, lead: &str, shape: fn(Vec<&'static [&'static str]>) -> Shape) -> Syntax {
        let names: Vec<_> = self.1.iter().map(|&(names, _)| names).collect();
        let listed: Vec<&str> = names.iter().map(|names| names[0]).collect();
        Syntax { placeholder: self.0, expected: format!("{lead} {}", listed.join(", ")), shape: shape(names) }
    }
}

impl<V: Copy + PartialEq> Kind<V> for Choice<V> {
    fn parse(&self, value: &OptionValue) -> Option<V> {
        self.named(value.as_bool().map(|is_yes| if is_yes { "yes" } else { "no" }).or(value.as_str())?)
    }

    fn json(&self, value: &V) -> Value {
        json!(self.1.iter().find(|(_, other)| other == value).map(|(names, _)| names[0]))
    }

    fn syntax(&self) -> Syntax {
        self.describe("one of", Shape::Choice)
    }
}

/// Any number of the alternatives of a [`Choice`], separated by commas.
pub struct ListOf<V: 'static>(pub Choice<V>);

impl<V: Copy + PartialEq> Kind<Vec<V>> for ListOf<V> {
    fn parse(&self, value: &OptionValue) -> Option<Vec<V>> {
        value.as_str()?.split(',').map(|name| self.0.named(name)).collect()
    }

    fn json(&self, values: &Vec<V>) -> Value {
        values.iter().map(|value| self.0.json(value)).collect()
    }

    fn syntax(&self) -> Syntax {
        self.0.describe("any of", Shape::Choices)
    }
}

/// The roles of a table's columns, separated by commas.
pub struct RoleList;

impl Kind<Roles> for RoleList {
    fn parse(&self, value: &OptionValue) -> Option<Roles> {
        Roles::new(value.as_str()?.split(',')).ok()
    }

    fn fault(&self, value: &OptionValue) -> Option<Error> {
        Roles::new(value.as_str()?.split(',')).err()
    }

    fn json(&self, roles: &Roles) -> Value {
        json!(roles.items)
    }

    fn syntax(&self) -> Syntax {
        Syntax { placeholder: "LIST", expected: "columns separated by commas".into(), shape: Shape::Text }
    }
}

/// The path of a file, which need not be valid Unicode.
pub struct FilePath;

impl<V: FromPath> Kind<V> for FilePath {
    fn parse(&self, value: &OptionValue) -> Option<V> {
        value.as_os_str().filter(|path| !path.is_empty()).map(|path| V::from_path(path.into()))
    }

    fn json(&self, value: &V) -> Value {
        json!(value.path().map_or("(given by a program)".into(), Path::to_string_lossy))
    }

    fn syntax(&self) -> Syntax {
        Syntax { placeholder: "FILE", expected: "the path of a file".into(), shape: Shape::Path }
    }
}

pub trait FromPath {
    fn from_path(path: PathBuf) -> Self;
    fn path(&self) -> Option<&Path>;
}

impl FromPath for PathBuf {
    fn from_path(path: PathBuf) -> Self {
        path
    }

    fn path(&self) -> Option<&Path> {
        Some(self)
    }
}

impl FromPath for Groups {
    fn from_path(path: PathBuf) -> Self {
        Self::File(path)
    }

    fn path(&self) -> Option<&Path> {
        if let Self::File(path) = self { Some(path) } else { None }
    }
}

/// Text with a syntax of its own: the placeholder, what is expected, and the parser.
pub struct Text<V>(pub &'static str, pub &'static str, pub fn(&OptionValue) -> Option<V>);

impl<V: Serialize> Kind<V> for Text<V> {
    fn parse(&self, value: &OptionValue) -> Option<V> {
        self.2(value)
    }

    fn json(&self, value: &V) -> Value {
        json!(value)
    }

    fn syntax(&self) -> Syntax {
        Syntax { placeholder: self.0, expected: self.1.into(), shape: Shape::Text }
    }
}

pub fn parse_string(value: &OptionValue) -> Option<String> {
    value.as_str().map(String::from)
}

pub fn parse_file_name(value: &OptionValue) -> Option<PathBuf> {
    value.as_os_str().map(PathBuf::from)
}

pub fn parse_comment_characters(value: &OptionValue) -> Option<String> {
    value.as_str().map(|characters| if characters == "none" { String::new() } else { characters.into() })
}

pub fn parse_separator(value: &OptionValue) -> Option<char> {
    match value.as_str()? {
        "space" => Some(' '),
        "tab" | "\\t" => Some('\t'),
        "comma" => Some(','),
        "semicolon" => Some(';'),
        "bar" => Some('|'),
        other => other.parse().ok(),
    }
}

/// Returns 0 for `auto`.
pub fn parse_threads(value: &OptionValue) -> Option<usize> {
    match value.as_str()? {
        "auto" => Some(0),
        count => count.parse().ok().filter(|count| (1..=4096).contains(count)),
    }
}
