//! The cells of a table: how rows split into them, and how they become weights and nodes.

use std::borrow::Cow;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::ReadOptions;
use super::text::{excerpt, parse_weight};
use crate::network::Roster;

pub type Fields<'a> = Vec<Cow<'a, str>>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Separator {
    /// Any run of white space.
    Blanks,
    Byte(u8),
}

impl Separator {
    pub fn name(self) -> &'static str {
        match self {
            Self::Blanks => "space-separated",
            Self::Byte(b'\t') => "tab-separated",
            Self::Byte(b',') => "comma-separated",
            Self::Byte(b';') => "semicolon-separated",
            Self::Byte(_) => "bar-separated",
        }
    }

    fn separates(self, char: char) -> bool {
        match self {
            Self::Blanks => char.is_whitespace(),
            Self::Byte(byte) => char == byte as char,
        }
    }

    pub fn split(self, line: &str) -> Result<Fields<'_>, String> {
        let mut fields = Vec::with_capacity(8);
        self.take_record(line, &mut fields).map(|_| fields)
    }

    /// Reads the fields of the first record, which quotes can carry over several lines, and returns the
    /// text after it. Unlike a general CSV reader, this refuses an open quote, skips a trailing comment,
    /// and keeps NetworkX's `{...}` as one field.
    pub fn take_record<'a>(self, mut text: &'a str, fields: &mut Fields<'a>) -> Result<&'a str, String> {
        let is_padding =
            |char: char| char != '\n' && char.is_whitespace() && (self == Self::Blanks || !self.separates(char));
        let line_end = |text: &str| text.find('\n').unwrap_or(text.len());
        fields.clear();
        loop {
            text = text.trim_start_matches(is_padding);
            let is_comment = |text: &str| {
                text.strip_prefix('#').is_some_and(|rest| fields.len() > 1 || rest.starts_with(char::is_whitespace))
            };
            if self == Self::Blanks && (text.is_empty() || text.starts_with('\n') || is_comment(text)) {
                return Ok(text.get(line_end(text) + 1..).unwrap_or_default());
            }
            if let Some(quoted) = text.strip_prefix('"') {
                let (field, rest) = self.unquote(quoted)?;
                fields.push(field);
                text = rest;
            } else {
                let is_dictionary = fields.len() >= 2 && text.starts_with('{');
                let end = if is_dictionary {
                    line_end(text)
                } else {
                    text.find(|char| char == '\n' || self.separates(char)).unwrap_or(text.len())
                };
                fields.push(text[..end].trim_end().into());
                text = &text[end..];
            }
            if self != Self::Blanks {
                text = text.trim_start_matches(is_padding);
                match text.strip_prefix(|char| self.separates(char)) {
                    Some(rest) => text = rest,
                    None => return Ok(text.get(1..).unwrap_or_default()),
                }
            }
        }
    }

    /// An inner quote is written twice, or after a backslash as R does.
    fn unquote(self, text: &str) -> Result<(Cow<'_, str>, &str), String> {
        let closes = |rest: &str| {
            let next = rest.chars().find(|&char| char == '\n' || self.separates(char) || !char.is_whitespace());
            next.is_none_or(|char| char == '\n' || self.separates(char))
        };
        let mut quotes = text.match_indices('"').map(|(at, _)| at);
        let mut backslashed = false;
        while let Some(at) = quotes.next() {
            let (field, rest) = (&text[..at], &text[at + 1..]);
            if field.ends_with('\\') && (self == Self::Blanks || !closes(rest) && !rest.starts_with('"') || backslashed)
            {
                backslashed = true;
            } else if rest.starts_with('"') {
                quotes.next();
            } else if !closes(rest) {
                return Err("a quoted field is not closed, or goes on after its closing quote".into());
            } else if field.contains(['"', '\r']) {
                return Ok((
                    field.replace(if backslashed { "\\\"" } else { "\"\"" }, "\"").replace("\r\n", "\n").into(),
                    rest,
                ));
            } else {
                return Ok((field.into(), rest));
            }
        }
        Err("a quoted field has no closing quote".into())
    }
}

/// How weights mark their decimals.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DecimalMark {
    Point,
    Comma,
    /// Nothing says, so `1,234` is refused. Where commas are `likely`, so is `1.234`.
    Unsettled {
        comma_likely: bool,
    },
}

/// Whether a number could be a whole one with `mark` between its thousands.
fn is_grouped(word: &str, mark: char) -> bool {
    let mut groups = word.split(mark);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let leads =
        groups.next().is_some_and(|first| digits(first) && (1..=3).contains(&first.len()) && !first.starts_with('0'));
    leads && word.contains(mark) && groups.all(|group| digits(group) && group.len() == 3)
}

impl DecimalMark {
    pub fn detect<W: AsRef<str>>(weights: impl Iterator<Item = W>, comma_likely: bool, options: &ReadOptions) -> Self {
        let settles = |word: &str, mark| word.contains(mark) && !word.contains('{') && !is_grouped(word, mark);
        let seen = |word: W| match (settles(word.as_ref(), ','), settles(word.as_ref(), '.')) {
            (true, false) => Some(true),
            (false, true) => Some(false),
            _ => None,
        };
        match options.decimal_comma.or_else(|| weights.filter_map(seen).next()) {
            Some(true) => Self::Comma,
            Some(false) => Self::Point,
            None => Self::Unsettled { comma_likely },
        }
    }

    pub fn allows_points(self) -> bool {
        matches!(self, Self::Point | Self::Unsettled { comma_likely: false })
    }

    pub fn weight(self, word: &str, options: &ReadOptions) -> Result<f64, String> {
        let parse = |word: &str| parse_weight(word, options.negative_weights);
        if let Some(mark) = word.chars().find(|&char| char.is_whitespace() || char == '\'')
            && is_grouped(word.split(['.', ',']).next().unwrap_or_default(), mark)
        {
            return self.weight(&word.replace(mark, ""), options);
        }
        let (decimal, thousands) = if self.allows_points() { ('.', ',') } else { (',', '.') };
        let whole = word.split(decimal).next().unwrap_or_default();
        let unsettled = matches!(self, Self::Unsettled { .. });
        let ambiguous = || {
            Err(format!(
                "the weight {} can be read two ways; --decimal-mark point or comma settles it",
                excerpt(word, 40)
            ))
        };
        if !word.contains(',') && (self.allows_points() || !word.contains('.')) {
            parse(word)
        } else if is_grouped(whole, thousands) && (options.decimal_comma.is_some() || whole != word) {
            parse(&word.replace(thousands, "").replace(',', "."))
        } else if is_grouped(word, thousands)
            || word.contains(thousands) && !unsettled && parse(&word.replace(',', ".")).is_ok()
        {
            ambiguous()
        } else {
            parse(&word.replace(',', ".")).or_else(|_| parse(word))
        }
    }
}

/// Numbers names from 1, by first appearance.
#[derive(Clone, Debug, Default)]
pub struct Interner(IndexSet<Box<str>, FxBuildHasher>);

impl Interner {
    pub fn id(&mut self, name: &str) -> u64 {
        self.0.get_index_of(name).unwrap_or_else(|| self.0.insert_full(name.into()).0) as u64 + 1
    }

    pub fn names(&self) -> impl Iterator<Item = (u64, &str)> {
        (1..).zip(self.0.iter().map(|name| &**name))
    }

    pub fn declare(&self, nodes: &mut Roster) {
        for (id, name) in self.names() {
            nodes.declare(id, name, None).expect("the ids are new");
        }
    }
}
