//! Reads the rows that most sections consist of: some ids, followed by an optional weight.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use crate::input::values::{Notation, Plain, WeightRules, parse_id, read_rows};
use crate::input::{Lines, Parsed, parse_each};
use crate::links::{LinkChunk, Row};
use crate::message::{Message, message};
use crate::raw::Paths;
use crate::syntax::{is_link_attribute, is_missing, number, words};

#[derive(Default)]
pub struct RowReader {
    pub rules: WeightRules,
    /// The decimal mark of the current section, and whether its rows may have a label in place of the weight.
    pub mark: Notation,
    pub may_have_labels: bool,
    bare_labels: AtomicUsize,
    warning: Option<Message>,
}

impl RowReader {
    pub fn read<const IDS: usize>(
        &mut self,
        body: Lines,
        columns: &str,
        check: impl Fn([u64; IDS]) -> Result<(), Message> + Sync,
    ) -> Parsed<Vec<LinkChunk<IDS>>> {
        let sample = || body.content().take(1000).map(|line| words(line.text));
        if self.mark == Notation::Unsettled {
            self.mark = Notation::detect(sample().filter_map(|mut words| words.nth(IDS)), false, self.rules);
        }
        if self.warning.is_none() && sample().any(|mut words| words.nth(IDS + 1).and_then(number).is_some()) {
            self.warning = Some(message!("rows have more numbers than `{} weight`; the rest are ignored", columns));
        }
        let Self { rules, mark, may_have_labels, ref bare_labels, .. } = *self;
        let cut_off = || format!("the row is cut off: expected {columns} [weight]");
        let parse_slowly = |line: &str| {
            let mut words = words(line).peekable();
            // Pajek may put a relation's number before a link.
            words.next_if(|word| word.strip_suffix(':').is_some_and(|relation| relation.parse::<u32>().is_ok()));
            if words.peek().is_none() {
                return Ok(None);
            }
            let mut ids = [0; IDS];
            for id in &mut ids {
                *id = parse_id(words.next().ok_or_else(cut_off)?)?;
            }
            let weight = match words.next().map(|word| (word, word.trim_matches('"'))) {
                None => 1.0,
                Some((word, _)) if is_link_attribute(word) => 1.0,
                Some((word, text)) if may_have_labels && is_label(word, text) => {
                    bare_labels.fetch_add(usize::from(word == text), Relaxed);
                    1.0
                }
                Some((_, text)) => mark.weight(text, rules)?,
            };
            Ok(Some(Row { ids, weight }))
        };
        read_rows(body, Plain { points: mark.allows_points(), ..Plain::BLANK_SEPARATED }, parse_slowly, check)
    }

    pub fn warnings(self) -> impl Iterator<Item = Message> {
        let rule = "a link with a word in place of its weight gets the weight 1";
        let count = self.bare_labels.into_inner();
        self.warning.into_iter().chain((count > 0).then(|| message!("{}; this applies to {} of them", rule, count)))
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
pub fn read_paths(body: Lines, rules: WeightRules, paths: &mut Paths) -> Parsed<()> {
    let mut ids = Vec::new();
    parse_each(body.content(), |line| {
        let mut words = words(line);
        let mut last = words.next().unwrap_or_default();
        words.try_for_each(|word| parse_id(std::mem::replace(&mut last, word)).map(|id| ids.push(id)))?;
        ids.first().ok_or("the row is cut off: expected node ids and then a weight")?;
        rules.parse(last).map(|weight| paths.push(ids.drain(..), weight))
    })
}
