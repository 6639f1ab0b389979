//! Parses ids and weights in the various forms that programs and spreadsheets write.

use super::dictionaries::is_dictionary;
use crate::message::{Message, message};
use crate::options::{DecimalMark, option};
use crate::syntax::{excerpt, is_missing, number};

/// A float can hold every whole number below this.
pub const MAX_EXACT_ID: f64 = 9e15;

/// Parses an id. Forms such as `1.0` and `1e+05`, which NumPy, pandas and R write, are accepted if they are exact.
pub fn parse_id(word: &str) -> Result<u64, String> {
    word.parse().or_else(|_| {
        let shown = excerpt(word, 40);
        match number(word) {
            Some(_) if word.bytes().all(|byte| byte.is_ascii_digit()) => {
                Err(format!("the id {shown} does not fit in 64 bits"))
            }
            Some(value) if value < 0.0 || value.fract() != 0.0 => {
                Err(format!("the id {shown} is not a whole number from 0 up"))
            }
            Some(value) if value < MAX_EXACT_ID => Ok(value as u64),
            Some(_) => {
                Err(format!("the id {shown} has lost digits; export the ids again as text, or with all their digits"))
            }
            None => Err(format!("\"{shown}\" is not an id")),
        }
    })
}

/// Whether a cell is a number, with either a decimal point or a decimal comma.
pub fn looks_numeric(cell: &str) -> bool {
    number(cell).is_some() || cell.contains(',') && number(&cell.replace('.', "").replace(',', ".")).is_some()
}

/// Whether a name is a missing value. Unlike a weight, it must be spelt exactly as programs write one, because `Nan`
/// and `missing` can be real names.
pub fn is_missing_name(name: &str) -> bool {
    let is_mark = matches!(name, "-" | "?" | "." | "unknown" | "Unknown");
    is_mark || matches!(name, "NA" | "N/A" | "n/a" | "#N/A" | "<NA>" | "NaN" | "nan" | "null" | "NULL" | "None" | "\\N")
}

pub fn could_be_weight(cell: &str) -> bool {
    looks_numeric(cell) || is_missing(cell) || is_dictionary(cell)
}

/// Whether a word is a long id that a spreadsheet has rounded, such as `1.29403E+18`.
pub fn has_lost_digits(word: &str) -> bool {
    word.contains('+') && number(&word.replace(',', ".")).is_some_and(|value| value >= MAX_EXACT_ID)
}

/// Messages call the number by this `noun`.
pub fn parse_finite(word: &str, noun: &str) -> Result<f64, String> {
    match fast_float2::parse::<f64, _>(word) {
        Err(_) => Err(format!("the {noun} \"{}\" is not a number", excerpt(word, 40))),
        Ok(weight) if !weight.is_finite() => Err(format!("the {noun} {} is not a finite number", excerpt(word, 40))),
        Ok(weight) => Ok(weight),
    }
}

/// The options that decide which weights are accepted.
#[derive(Clone, Copy, Debug, Default)]
pub struct WeightRules {
    /// With a threshold, negative weights are accepted here, and the threshold drops them later.
    pub threshold: Option<f64>,
    /// Reads a missing weight as NaN. Such links are dropped and counted when the network is assembled.
    pub skip_missing: bool,
    pub decimal_mark: Option<DecimalMark>,
    /// Whether the numbers are the coordinates of vectors, which messages do not call weights.
    pub are_coordinates: bool,
}

/// The reason why a word was not accepted as a weight.
pub struct Refusal {
    pub problem: Message,
    /// The option that would get past the problem, if there is one.
    remedy: Option<Message>,
}

impl From<Refusal> for Message {
    fn from(Refusal { problem, remedy }: Refusal) -> Self {
        match remedy {
            Some(remedy) => message!("{}; {}", problem, remedy),
            None => problem,
        }
    }
}

impl WeightRules {
    fn noun(self) -> &'static str {
        if self.are_coordinates { "value" } else { "weight" }
    }

    pub fn parse(self, word: &str) -> Result<f64, Message> {
        Ok(self.judge(word)?)
    }

    pub fn judge(self, word: &str) -> Result<f64, Refusal> {
        let refuse = |problem: &str, remedy| {
            Err(Refusal {
                problem: format!("the {} {} {problem}", self.noun(), excerpt(word, 40)).into(),
                remedy: Some(remedy),
            })
        };
        let underflows = || word.bytes().take_while(|byte| !b"eE".contains(byte)).any(|byte| byte > b'0');
        match parse_finite(word, self.noun()) {
            Err(_) if is_missing(word) => self.missing("the weight"),
            Err(problem) => Err(Refusal { problem: problem.into(), remedy: None }),
            Ok(weight) if weight < 0.0 && self.threshold.is_none() => refuse(
                "is negative",
                message!("{} drops negative links, and so does {}", option::weight_threshold.with("0"), option::knn),
            ),
            Ok(0.0) if underflows() && self.threshold <= Some(0.0) => refuse(
                "is too small to represent",
                message!("scale the weights up, or drop it with {}", option::weight_threshold.with("1e-300")),
            ),
            Ok(weight) => Ok(weight),
        }
    }

    /// Returns the weight for a row in which `what` is missing, or an error if such rows are not to be skipped.
    pub fn missing(self, what: &str) -> Result<f64, Refusal> {
        if self.skip_missing {
            return Ok(f64::NAN);
        }
        Err(Refusal {
            problem: format!("{what} is missing").into(),
            remedy: Some(message!("{} drops such links", option::skip_missing)),
        })
    }
}

/// The decimal mark of a file's weights.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Notation {
    Point,
    Comma,
    /// The file does not show its decimal mark, so `1,234` is refused as ambiguous. If a comma is likely, so is
    /// `1.234`.
    Unsettled {
        comma_likely: bool,
    },
}

/// Whether a word could be a whole number with `mark` as its thousands separator.
fn is_grouped(word: &str, mark: char) -> bool {
    let mut groups = word.split(mark);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let leads =
        groups.next().is_some_and(|first| digits(first) && (1..=3).contains(&first.len()) && !first.starts_with('0'));
    leads && word.contains(mark) && groups.all(|group| digits(group) && group.len() == 3)
}

impl Notation {
    pub fn detect<W: AsRef<str>>(weights: impl Iterator<Item = W>, comma_likely: bool, rules: WeightRules) -> Self {
        let settles = |word: &str, mark| word.contains(mark) && !word.contains('{') && !is_grouped(word, mark);
        let seen = |word: W| match (settles(word.as_ref(), ','), settles(word.as_ref(), '.')) {
            (true, false) => Some(DecimalMark::Comma),
            (false, true) => Some(DecimalMark::Point),
            _ => None,
        };
        match rules.decimal_mark.or_else(|| weights.filter_map(seen).next()) {
            Some(DecimalMark::Comma) => Self::Comma,
            Some(DecimalMark::Point) => Self::Point,
            None => Self::Unsettled { comma_likely },
        }
    }

    pub fn allows_points(self) -> bool {
        matches!(self, Self::Point | Self::Unsettled { comma_likely: false })
    }

    pub fn weight(self, word: &str, rules: WeightRules) -> Result<f64, Message> {
        let parse = |word: &str| rules.parse(word);
        if let Some(mark) = word.chars().find(|&char| char.is_whitespace() || char == '\'')
            && is_grouped(word.split(['.', ',']).next().unwrap_or_default(), mark)
        {
            return self.weight(&word.replace(mark, ""), rules);
        }
        let (decimal, thousands) = if self.allows_points() { ('.', ',') } else { (',', '.') };
        let whole = word.split(decimal).next().unwrap_or_default();
        let unsettled = matches!(self, Self::Unsettled { .. });
        let ambiguous = || {
            Err(message!(
                "the {} {} can be read two ways; {} or {} settles it",
                rules.noun(),
                excerpt(word, 40),
                option::decimal_mark.with("point"),
                option::decimal_mark.with("comma")
            ))
        };
        if !word.contains(',') && (self.allows_points() || !word.contains('.')) {
            parse(word)
        } else if is_grouped(whole, thousands) && (rules.decimal_mark.is_some() || whole != word) {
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
