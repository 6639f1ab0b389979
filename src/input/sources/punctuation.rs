//! [`Punctuation`]: the rules by which the lines of a text are split into cells, and told from comments.

use std::borrow::Cow;

use crate::input::values::{Kind, Value, cell, dictionaries, filled};
use crate::syntax::{first_word, is_spreadsheet_error, number};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Separator {
    /// Any run of white space.
    Blanks,
    Byte(u8),
}

impl Separator {
    /// The separators that are detected, with their names. The earlier ones are rarer inside names.
    pub const COMMON: [(Self, &str); 5] = [
        (Self::Byte(b'\t'), "tab"),
        (Self::Byte(b';'), "semicolon"),
        (Self::Byte(b','), "comma"),
        (Self::Byte(b'|'), "bar"),
        (Self::Blanks, "space"),
    ];

    /// Returns `None` for a character that cannot be a separator. A space stands for any run of white space.
    pub fn new(char: char) -> Option<Self> {
        let is_usable = char.is_ascii() && !char.is_alphanumeric() && !"\"\r\n\0".contains(char);
        is_usable.then_some(if char == ' ' { Self::Blanks } else { Self::Byte(char as u8) })
    }

    /// The name by which the option `separator` accepts this separator.
    pub fn name(self) -> String {
        match (Self::COMMON.iter().find(|common| common.0 == self), self) {
            (None, Self::Byte(byte)) => format!("{:?}", byte as char),
            (common, _) => common.map_or("", |common| common.1).into(),
        }
    }

    pub fn separates(self, char: char) -> bool {
        if let Self::Byte(byte) = self { char == byte as char } else { char.is_whitespace() }
    }
}

#[derive(Clone, Debug)]
pub struct Punctuation {
    pub separator: Separator,
    /// Whether cells may be quoted, and the characters that start comments. Each is `None` unless the user gave it.
    pub quotes: Option<bool>,
    pub marks: Option<String>,
    /// Whether the rows are lists of any length, and not the rows of a table.
    pub are_lists: bool,
    /// For each column of a table, whether it holds words. This is empty until the plan knows that.
    pub holds_words: Vec<bool>,
}

pub const UNCLOSED: &str = "a quoted cell has no closing quote";

impl Punctuation {
    fn is_mark(&self, char: char) -> bool {
        self.marks.as_deref().unwrap_or("#%").contains(char)
    }

    /// Whether a line starts like a comment. A spreadsheet's `#N/A` is a value.
    pub fn is_marked(&self, line: &str) -> bool {
        let line = line.trim_start_matches([' ', '\t']);
        let first = || line.split(|char: char| char.is_whitespace() || self.separator.separates(char)).next();
        line.starts_with(|char| self.is_mark(char)) && !first().is_some_and(is_spreadsheet_error)
    }

    /// Whether a marked line could be a row that starts with a name such as `#tag`, and not a comment. It then has the
    /// columns of the table, with words only where those have words.
    pub fn could_be_row(&self, line: &str, cells: &[Value]) -> bool {
        let ((mark, rest), is_spaced) = (first_word(line.trim()), self.separator == Separator::Blanks);
        let has_lone_mark = mark.chars().all(|char| self.is_mark(char));
        let is_prose = has_lone_mark && (self.are_lists || is_spaced && number(first_word(rest).0).is_none());
        let fits = |(column, &holds_words): (usize, &bool)| holds_words || cell(cells, column).kind() != Kind::Word;
        // Between blanks, a row may leave out its weight.
        let has_width = (cells.len()..=cells.len() + usize::from(is_spaced)).contains(&self.holds_words.len());
        let has_columns = self.holds_words.is_empty() || has_width && self.holds_words.iter().enumerate().all(fits);
        self.marks.is_none() && !is_prose && filled(cells) > 1 && has_columns
    }

    /// Splits a line at every separator, ignoring quotes.
    pub fn split_plainly<'t>(&self, line: &'t str) -> Vec<Value<'t>> {
        let mut cells = Vec::new();
        _ = Self { quotes: Some(false), ..self.clone() }.take_record(line, &mut cells);
        cells
    }

    /// Reads the cells of the first record, and returns the text after it. A quoted cell may span several lines. Unlike
    /// a general CSV reader, this refuses an unclosed quote and skips a trailing comment.
    pub fn take_record<'t>(&self, mut text: &'t str, cells: &mut Vec<Value<'t>>) -> Result<&'t str, &'static str> {
        let (separator, is_spaced) = (self.separator, self.separator == Separator::Blanks);
        let is_padding = |char: char| char != '\n' && char.is_whitespace() && (is_spaced || !separator.separates(char));
        cells.clear();
        loop {
            text = text.trim_start_matches(is_padding);
            if is_spaced && (text.is_empty() || text.starts_with('\n') || self.ends_row(text, cells)) {
                return Ok(text.split_once('\n').map_or("", |(_, rest)| rest));
            }
            let (cell, rest) = self.take_cell(text, cells.len())?;
            cells.push(Value::of_text(cell));
            text = rest.trim_start_matches(is_padding);
            if !is_spaced {
                let Some(rest) = text.strip_prefix(|char| separator.separates(char)) else { break };
                text = rest;
            }
        }
        Ok(text.get(1..).unwrap_or_default())
    }

    /// Between blanks, a comment may follow the data. Its mark stands alone, or follows a number.
    fn ends_row(&self, text: &str, before: &[Value]) -> bool {
        let is_alone = || text.chars().nth(1).is_none_or(char::is_whitespace);
        let follows_number = || (self.are_lists || before.len() > 1) && before[before.len() - 1].kind().is_number();
        !before.is_empty() && self.is_marked(text) && (self.marks.is_some() || is_alone() || follows_number())
    }

    fn take_cell<'t>(&self, text: &'t str, column: usize) -> Result<(Cow<'t, str>, &'t str), &'static str> {
        let plain_from = |start: usize| {
            let len = match self.separator {
                Separator::Byte(separator) => text[start..].bytes().position(|byte| byte == separator || byte == b'\n'),
                Separator::Blanks => text[start..].find(char::is_whitespace),
            };
            let (cell, rest) = text.split_at(len.map_or(text.len(), |len| start + len));
            (Cow::from(cell.trim_end()), rest)
        };
        match text.as_bytes().first() {
            Some(b'"') if self.quotes != Some(false) => self.unquote(&text[1..]).or_else(|problem| {
                // This may be a name such as `"Weird" Al`, written by a program that never quotes cells.
                let (cell, rest) = plain_from(0);
                let has_pairs = problem != UNCLOSED && cell.matches('"').count().is_multiple_of(2);
                if has_pairs { Ok((cell, rest)) } else { Err(problem) }
            }),
            // NetworkX writes a dictionary such as `{'weight': 2}` after the ends of a link.
            Some(b'{') if !self.are_lists && column >= 2 && text[1..].starts_with(['\'', '"']) => {
                Ok(plain_from(dictionaries::len(text)))
            }
            _ => Ok(plain_from(0)),
        }
    }

    /// Reads a quoted cell. A quote inside it is either doubled, or escaped with a backslash as R does.
    fn unquote<'t>(&self, text: &'t str) -> Result<(Cow<'t, str>, &'t str), &'static str> {
        let ends_cell = |char: char| char == '\n' || self.separator.separates(char);
        let closes = |rest: &str| rest.chars().find(|&it| ends_cell(it) || !it.is_whitespace()).is_none_or(ends_cell);
        let (mut quotes, mut backslashed) = (text.match_indices('"'), false);
        while let Some((at, _)) = quotes.next() {
            let (cell, rest, is_spaced) = (&text[..at], &text[at + 1..], self.separator == Separator::Blanks);
            let may_be_escaped = is_spaced || backslashed || !closes(rest) && !rest.starts_with('"');
            if cell.ends_with('\\') && may_be_escaped {
                backslashed = true;
            } else if rest.starts_with('"') {
                quotes.next();
            } else if !closes(rest) {
                return Err("a quoted cell goes on after its closing quote");
            } else if cell.contains(['"', '\r']) {
                let inner_quote = if backslashed { "\\\"" } else { "\"\"" };
                return Ok((cell.replace(inner_quote, "\"").replace("\r\n", "\n").into(), rest));
            } else {
                return Ok((cell.into(), rest));
            }
        }
        Err(UNCLOSED)
    }
}
