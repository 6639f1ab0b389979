//! [`Punctuation`]: the rules by which the rows of a table are split into cells.

use std::borrow::Cow;

use crate::input::values::dictionaries;
use crate::message::{Message, message};
use crate::options::option;

pub type Cells<'a> = Vec<Cow<'a, str>>;

/// The number of cells, not counting the empty ones with which spreadsheets pad the end of a row.
pub fn filled(cells: &[Cow<str>]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Separator {
    /// Any run of white space.
    Blanks,
    Byte(u8),
}

impl Separator {
    pub const TAB: Self = Self::Byte(b'\t');
    pub const SEMICOLON: Self = Self::Byte(b';');
    pub const COMMA: Self = Self::Byte(b',');
    pub const BAR: Self = Self::Byte(b'|');
    pub const COMMON: [Self; 5] = [Self::TAB, Self::SEMICOLON, Self::COMMA, Self::BAR, Self::Blanks];

    /// Returns `None` for a character that cannot be a separator. A space stands for any run of white space.
    pub fn new(char: char) -> Option<Self> {
        match char {
            ' ' => Some(Self::Blanks),
            _ if char.is_ascii() && !char.is_alphanumeric() && !"\"\r\n\0".contains(char) => {
                Some(Self::Byte(char as u8))
            }
            _ => None,
        }
    }

    /// The name by which the option `separator` accepts this separator.
    pub fn name(self) -> String {
        match self {
            Self::Blanks => "space".into(),
            Self::TAB => "tab".into(),
            Self::COMMA => "comma".into(),
            Self::SEMICOLON => "semicolon".into(),
            Self::BAR => "bar".into(),
            Self::Byte(byte) => format!("{:?}", byte as char),
        }
    }

    pub fn separates(self, char: char) -> bool {
        match self {
            Self::Blanks => char.is_whitespace(),
            Self::Byte(byte) => char == byte as char,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Punctuation<'a> {
    pub separator: Separator,
    pub quotes: bool,
    /// Whether a NetworkX dictionary such as `{'weight': 2}` counts as one cell, in the third column or later.
    pub dictionaries: bool,
    /// The characters that start comments.
    pub comment_characters: &'a str,
    /// In blank-separated rows, a comment may follow the data. The first value is the column from which `# text` starts
    /// a comment, and the second is the column from which `#text` does.
    pub comments_from: [usize; 2],
}

impl Punctuation<'_> {
    pub fn starts_like_comment(&self, text: &str) -> bool {
        text.starts_with(|char| self.comment_characters.contains(char))
    }

    /// Whether a text starts with a comment character that is not followed by a space, as a hashtag does.
    pub fn is_tag(&self, text: &str) -> bool {
        self.starts_like_comment(text) && text.chars().nth(1).is_some_and(|char| !char.is_whitespace())
    }

    pub fn split<'t>(&self, line: &'t str) -> Result<Cells<'t>, Message> {
        let mut cells = Vec::with_capacity(8);
        self.take_record(line, &mut cells).map(|_| cells)
    }

    /// Splits a line at every separator, ignoring quotes.
    pub fn split_plainly<'t>(&self, line: &'t str) -> Cells<'t> {
        Self { quotes: false, ..*self }.split(line).expect("only quotes can be malformed")
    }

    /// Reads the cells of the first record, and returns the text after it. A quoted cell may span several lines. Unlike
    /// a general CSV reader, this refuses an unclosed quote and skips a trailing comment.
    pub fn take_record<'t>(&self, mut text: &'t str, cells: &mut Cells<'t>) -> Result<&'t str, Message> {
        let separator = self.separator;
        let is_padding = |char: char| {
            char != '\n' && char.is_whitespace() && (separator == Separator::Blanks || !separator.separates(char))
        };
        cells.clear();
        loop {
            text = text.trim_start_matches(is_padding);
            if separator == Separator::Blanks && self.ends_row(text, cells.len()) {
                return Ok(text.split_once('\n').map_or("", |(_, rest)| rest));
            }
            let (cell, rest) = self.take_cell(text, cells.len())?;
            cells.push(cell);
            text = rest;
            if separator != Separator::Blanks {
                text = text.trim_start_matches(is_padding);
                match text.strip_prefix(|char| separator.separates(char)) {
                    Some(rest) => text = rest,
                    None => return Ok(text.get(1..).unwrap_or_default()),
                }
            }
        }
    }

    fn ends_row(&self, text: &str, column: usize) -> bool {
        let starts_comment =
            || self.starts_like_comment(text) && column >= self.comments_from[usize::from(self.is_tag(text))];
        text.is_empty() || text.starts_with('\n') || starts_comment()
    }

    fn take_cell<'t>(&self, text: &'t str, column: usize) -> Result<(Cow<'t, str>, &'t str), Message> {
        let plain_from = |start: usize| {
            let len = match self.separator {
                Separator::Byte(separator) => text[start..].bytes().position(|byte| byte == separator || byte == b'\n'),
                Separator::Blanks => text[start..].find(char::is_whitespace),
            };
            let (cell, rest) = text.split_at(len.map_or(text.len(), |len| start + len));
            (Cow::from(cell.trim_end()), rest)
        };
        match text.as_bytes().first() {
            Some(b'"') if self.quotes => self.unquote(&text[1..]).or_else(|problem| {
                // This may be a name such as `"Weird" Al`, written by a program that never quotes cells.
                let (cell, rest) = plain_from(0);
                let has_pairs = cell.matches('"').count().is_multiple_of(2);
                if has_pairs {
                    Ok((cell, rest))
                } else {
                    Err(message!("{}; if quotes are part of names, give {}", problem, option::quotes.with("no")))
                }
            }),
            Some(b'{') if self.dictionaries && column >= 2 && text[1..].starts_with(['\'', '"']) => {
                Ok(plain_from(dictionaries::len(text)))
            }
            _ => Ok(plain_from(0)),
        }
    }

    /// Reads a quoted cell. A quote inside it is either doubled, or escaped with a backslash as R does.
    fn unquote<'t>(&self, text: &'t str) -> Result<(Cow<'t, str>, &'t str), &'static str> {
        let ends_cell = |char: char| char == '\n' || self.separator.separates(char);
        let closes =
            |rest: &str| rest.chars().find(|&char| ends_cell(char) || !char.is_whitespace()).is_none_or(ends_cell);
        let mut quotes = text.match_indices('"').map(|(at, _)| at);
        let mut backslashed = false;
        while let Some(at) = quotes.next() {
            let (cell, rest) = (&text[..at], &text[at + 1..]);
            let may_be_escaped =
                self.separator == Separator::Blanks || backslashed || !closes(rest) && !rest.starts_with('"');
            if cell.ends_with('\\') && may_be_escaped {
                backslashed = true;
            } else if rest.starts_with('"') {
                quotes.next();
            } else if !closes(rest) {
                return Err("a quoted field is not closed, or goes on after its closing quote");
            } else if cell.contains(['"', '\r']) {
                let inner_quote = if backslashed { "\\\"" } else { "\"\"" };
                return Ok((cell.replace(inner_quote, "\"").replace("\r\n", "\n").into(), rest));
            } else {
                return Ok((cell.into(), rest));
            }
        }
        Err("a quoted field has no closing quote")
    }
}
