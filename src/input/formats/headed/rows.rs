//! Reads the rows that most sections consist of: some ids, followed by an optional weight.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::headings::{Kind, Section};
use crate::input::decode::text::{ParseError, content_lines};
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::values::numbers::{Notation, parse_id};
use crate::input::values::numeric_rows::{Plain, read_rows};
use crate::links::{LinkChunk, Row};
use crate::message::{Message, message};
use crate::raw::Paths;
use crate::syntax::{is_link_attribute, is_missing, number, words};

pub struct RowReader<'o> {
    options: &'o ReadOptions,
    /// The decimal mark of the current section.
    mark: Notation,
    bare_labels: AtomicUsize,
    warnings: Vec<Message>,
}

impl<'o> RowReader<'o> {
    pub fn new(options: &'o ReadOptions) -> Self {
        let mark = Notation::detect(std::iter::empty::<&str>(), false, options.weights);
        Self { options, mark, bare_labels: AtomicUsize::new(0), warnings: Vec::new() }
    }

    pub fn read<const IDS: usize>(
        &mut self,
        section: &Section,
        columns: &str,
        check: impl Fn([u64; IDS]) -> Result<(), Message> + Sync,
    ) -> Result<Vec<LinkChunk<IDS>>, ParseError> {
        let (body, options) = (section.body, self.options);
        if !section.is_continued {
            let sample = || content_lines(body).take(1000).map(words);
            self.mark = Notation::detect(sample().filter_map(|mut words| words.nth(IDS)), false, options.weights);
            if sample().any(|mut words| words.nth(IDS + 1).and_then(number).is_some()) {
                self.warnings
                    .push(format!("rows have more numbers than `{columns} weight`; the rest are ignored").into());
            }
        }
        let (mark, bare_labels, may_have_labels) = (self.mark, &self.bare_labels, section.kind == Kind::Links);
        let parse_slowly = |line: &str| {
            let mut words = words(line).peekable();
            // Pajek may put a relation's number before a link.
            words.next_if(|word| word.strip_suffix(':').is_some_and(|relation| relation.parse::<u32>().is_ok()));
            if words.peek().is_none() {
                return Ok(None);
            }
            let mut ids = [0; IDS];
            for id in &mut ids {
                *id =
                    parse_id(words.next().ok_or_else(|| format!("the row is cut off: expected {columns} [weight]"))?)?;
            }
            let weight = match words.next().map(|word| (word, word.trim_matches('"'))) {
                None => 1.0,
                Some((word, _)) if is_link_attribute(word) => 1.0,
                Some((word, text)) if may_have_labels && is_label(word, text) => {
                    bare_labels.fetch_add(usize::from(word == text), Relaxed);
                    1.0
                }
                Some((_, text)) => mark.weight(text, options.weights)?,
            };
            Ok(Some(Row { ids, weight }))
        };
        read_rows(body, Some(Plain { points: mark.allows_points(), ..Plain::BLANK_SEPARATED }), parse_slowly, check)
    }

    pub fn describe(self, reading: &mut Reading) {
        reading.warnings.extend(self.warnings);
        if let count @ 1.. = self.bare_labels.into_inner() {
            reading.warnings.push(
                format!("a link with a word in place of its weight gets the weight 1; this applies to {count} of them")
                    .into(),
            );
        }
    }
}

/// Whether the `word` after a link's ids is a label rather than a malformed weight. `text` is the word without its
/// quotes.
fn is_label(word: &str, text: &str) -> bool {
    let opens_phrase = word.starts_with('"') && !word[1..].ends_with('"');
    let is_value = is_missing(text) || fast_float2::parse::<f64, _>(&text.replace(',', ".")).is_ok();
    opens_phrase || word == "\"\"" || !is_value && word.starts_with(|char: char| char == '"' || char.is_alphabetic())
}

/// Reads rows that each hold the node ids of a path, followed by its weight.
pub fn read_paths(body: &str, options: &ReadOptions, paths: &mut Paths) -> Result<(), ParseError> {
    let mut ids = Vec::new();
    for line in content_lines(body) {
        let mut read = || {
            let mut words = words(line);
            let mut last = words.next().unwrap_or_default();
            for word in words {
                ids.push(parse_id(std::mem::replace(&mut last, word))?);
            }
            if ids.is_empty() {
                return Err(message!("the row is cut off: expected node ids and then a weight"));
            }
            paths.push(ids.drain(..), options.weights.parse(last)?);
            Ok(())
        };
        read().map_err(|problem| ParseError::at(line, problem))?;
    }
    Ok(())
}
