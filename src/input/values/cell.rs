//! [`Value`]: one cell of a table, with the type that its source gave it.

use std::borrow::Cow;
use std::fmt::Debug;

use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};

use super::{
    MAX_EXACT_ID, Notation, WeightRules, as_truth, has_lost_digits, is_dictionary, looks_like_time, looks_numeric,
    lost_digits, parse_id,
};
use crate::message::Message;
use crate::syntax::{excerpt, is_missing};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Value<'a> {
    /// An empty cell or a null.
    Missing,
    /// Every cell of a text file is text. The plan says whether it is read as a name, a number or a time.
    Text(#[serde(borrow)] Cow<'a, str>),
    Integer(i128),
    Float(f64),
    /// A float in single precision, which stands for the shortest decimal that rounds to it.
    Single(f32),
    Truth(bool),
    /// Nanoseconds since the start of 1970 in UTC.
    Time(i128),
    /// A length of time or a time of day, in nanoseconds.
    Duration(i128),
    List(Vec<f64>),
    /// A formula of a sheet that was saved without its result.
    Formula,
    /// A value of a type that no role can use, such as a record.
    Other,
}

/// What a cell appears to hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Missing,
    /// A whole number from 0 up, which can be an id.
    Whole,
    Number,
    Truth,
    Time,
    /// A list, a dictionary or a record.
    Compound,
    Word,
}

impl Kind {
    pub fn is_number(self) -> bool {
        matches!(self, Self::Whole | Self::Number)
    }
}

impl<'a> Value<'a> {
    pub fn of_text(text: impl Into<Cow<'a, str>>) -> Self {
        Some(text.into()).filter(|text| !text.is_empty()).map_or(Self::Missing, Self::Text)
    }

    pub fn into_owned(self) -> Value<'static> {
        match self {
            Self::Text(text) => Value::Text(text.into_owned().into()),
            Self::Missing => Value::Missing,
            Self::Integer(value) => Value::Integer(value),
            Self::Float(value) => Value::Float(value),
            Self::Single(value) => Value::Single(value),
            Self::Truth(value) => Value::Truth(value),
            Self::Time(value) => Value::Time(value),
            Self::Duration(value) => Value::Duration(value),
            Self::List(values) => Value::List(values),
            Self::Formula => Value::Formula,
            Self::Other => Value::Other,
        }
    }

    pub fn is_missing(&self) -> bool {
        match self {
            Self::Text(text) => !text.starts_with(|char: char| char.is_ascii_digit()) && is_missing(text.trim()),
            Self::Float(value) => value.is_nan(),
            Self::Single(value) => value.is_nan(),
            other => matches!(other, Self::Missing),
        }
    }

    pub fn kind(&self) -> Kind {
        match self {
            _ if self.is_missing() => Kind::Missing,
            Self::Text(text) if as_truth(text).is_some() => Kind::Truth,
            Self::Text(text) if is_dictionary(text) => Kind::Compound,
            Self::Text(text) if looks_numeric(text.trim()) => self.id().map_or(Kind::Number, |_| Kind::Whole),
            Self::Text(text) if !looks_like_time(text) => Kind::Word,
            Self::Truth(_) => Kind::Truth,
            Self::Text(_) | Self::Time(_) | Self::Duration(_) => Kind::Time,
            Self::List(_) | Self::Other => Kind::Compound,
            _ => self.id().map_or(Kind::Number, |_| Kind::Whole),
        }
    }

    /// The value in words, as a name or an attribute. A whole number gets no point, and midnight no time of day.
    pub fn text(&self) -> Cow<'_, str> {
        let length = |nanoseconds| SignedDuration::try_from_nanos_i128(nanoseconds).unwrap_or_default();
        match *self {
            Self::Text(ref text) => Cow::Borrowed(text),
            Self::Integer(value) => value.to_string().into(),
            Self::Float(value) if !value.is_nan() => without(value, ".0"),
            Self::Single(value) if !value.is_nan() => without(value, ".0"),
            Self::Truth(value) => value.to_string().into(),
            Self::Time(count) => Timestamp::from_nanosecond(count).map_or("".into(), |it| without(it, "T00:00:00Z")),
            Self::Duration(count) => format!("{:#}", length(count)).into(),
            Self::List(ref values) => format!("{values:?}").into(),
            _ => "".into(),
        }
    }

    /// The value as the name of a node, a layer or a path. Different numbers must not have been rounded to one.
    pub fn name(&self) -> Result<Cow<'_, str>, Message> {
        let is_rounded = match *self {
            Self::Text(ref text) => has_lost_digits(text),
            Self::Float(value) => value.abs() >= MAX_EXACT_ID,
            Self::Single(value) => value.abs() >= (1 << f32::MANTISSA_DIGITS) as f32,
            Self::List(_) | Self::Formula | Self::Other => return Err(self.unusable("a name")),
            _ => false,
        };
        if is_rounded { Err(lost_digits(&self.text()).into()) } else { Ok(self.text()) }
    }

    pub fn id(&self) -> Result<u64, Message> {
        match *self {
            Self::Integer(value @ 0..=0xFFFF_FFFF_FFFF_FFFF) => Ok(value as u64),
            Self::Float(value @ 0.0..MAX_EXACT_ID) if value.fract() == 0.0 => Ok(value as u64),
            _ => Ok(parse_id(self.name()?.trim())?),
        }
    }

    /// The value as a weight or a coordinate. A missing one is NaN, if the `rules` allow that.
    #[inline]
    pub fn number(&self, notation: Notation, rules: WeightRules) -> Result<f64, Message> {
        match *self {
            Self::Text(ref text) => notation.weight(text, rules),
            Self::Integer(value) => rules.check(value as f64),
            Self::Float(value) => rules.check(value),
            Self::Single(value) if value.fract() == 0.0 || rules.are_coordinates => rules.check(value.into()),
            Self::Single(_) => rules.parse(&self.text()),
            Self::Truth(value) => Ok(f64::from(u8::from(value))),
            Self::Missing => rules.check(f64::NAN),
            _ => Err(self.unusable("a number")),
        }
    }

    fn unusable(&self, wanted: &str) -> Message {
        match self {
            Self::Formula => "the cell has a formula without its result; open the workbook, and save it again".into(),
            Self::Other => format!("the cell has a type that cannot be {wanted}").into(),
            _ => format!("the cell holds {}, which cannot be {wanted}", excerpt(&self.text(), 40)).into(),
        }
    }
}

fn without(value: impl Debug, ending: &str) -> Cow<'static, str> {
    format!("{value:?}").trim_end_matches(ending).to_owned().into()
}

/// The cell in this column. A row that ends before it has no value there.
pub fn cell<'r, 'a>(row: &'r [Value<'a>], column: usize) -> &'r Value<'a> {
    row.get(column).unwrap_or(&Value::Missing)
}

/// The number of cells, not counting the empty ones with which spreadsheets pad the end of a row.
pub fn filled(row: &[Value]) -> usize {
    row.iter().rposition(|cell| !matches!(cell, Value::Missing)).map_or(0, |last| last + 1)
}
