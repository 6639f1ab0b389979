//! The cells of a table: how rows split into them.

use std::borrow::Cow;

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
