//! Parses ids and weights in the various forms that programs and spreadsheets write.

use crate::input::either;
use crate::keys::PREFIXED_FEATURE;
use crate::message::{Message, message};
use crate::options::{DecimalMark, option};
use crate::syntax::{excerpt, is_missing, is_spreadsheet_error, number};

/// A float can hold every whole number below this.
pub const MAX_EXACT_ID: f64 = 9e15;

/// Parses an id. Forms such as `1.0` and `1e+05`, which NumPy, pandas and R write, are accepted if they are exact.
pub fn parse_id(word: &str) -> Result<u64, String> {
    let shown = || excerpt(word, 40);
    word.parse().or_else(|_| match number(word) {
        None => Err(format!("\"{}\" is not an id", shown())),
        _ if word.bytes().all(|it| it.is_ascii_digit()) => Err(format!("the id {} does not fit in 64 bits", shown())),
        Some(value @ 0.0..MAX_EXACT_ID) if value.fract() == 0.0 => Ok(value as u64),
        Some(MAX_EXACT_ID..) => Err(lost_digits(&shown())),
        _ => Err(format!("the id {} is not a whole number from 0 up", shown())),
    })
}

pub fn lost_digits(id: &str) -> String {
    format!("the id {id} has lost digits; export the ids again as text, or as whole numbers with all their digits")
}

/// The id of a cell such as `n1` or `f1`.
pub fn prefixed_id(cell: &str) -> Option<u64> {
    let id = parse_id(cell.strip_prefix(['n', 'f'])?).ok()?;
    Some(id.min(PREFIXED_FEATURE / 2) | if cell.starts_with('f') { PREFIXED_FEATURE } else { 0 })
}

/// Whether a cell is a number, with any decimal mark and any separator of thousands.
pub fn looks_numeric(cell: &str) -> bool {
    let reads = |notation: Notation, mark| {
        notation.weight(cell, WeightRules { decimal_mark: Some(mark), ..WeightRules::COORDINATES }).is_ok()
    };
    let could_be = || cell.ends_with(|char: char| char.is_ascii_digit()) && !cell.contains(char::is_alphabetic);
    fast_float2::parse::<f64, _>(cell).is_ok()
        || could_be() && (reads(Notation::Point, DecimalMark::Point) || reads(Notation::Comma, DecimalMark::Comma))
}

/// The words in which R, pandas and spreadsheets write a logical value.
pub fn as_truth(cell: &str) -> Option<bool> {
    match cell {
        "TRUE" | "True" | "true" => Some(true),
        "FALSE" | "False" | "false" => Some(false),
        _ => None,
    }
}

/// Whether a name is a missing value. Unlike a weight, it must have the case in which programs write one, because
/// `Nan` and `missing` can be real names.
pub fn is_missing_name(name: &str) -> bool {
    matches!(name.trim(), "" | "-" | "?" | "." | "unknown" | "Unknown" | "NA" | "N/A" | "n/a" | "<NA>" | "NaN" | "nan")
        || matches!(name.trim(), "null" | "NULL" | "None" | "\\N")
        || is_spreadsheet_error(name)
}

/// Whether a word is a long id that a spreadsheet has rounded, such as `1.29403E+18`.
pub fn has_lost_digits(word: &str) -> bool {
    let has_exponent = word.starts_with(|char: char| char.is_ascii_digit()) && word.contains('+');
    has_exponent && number(&word.replace(',', ".")).is_some_and(|value| value >= MAX_EXACT_ID)
}

/// Messages call the number by this `noun`.
pub fn parse_finite(word: &str, noun: &str) -> Result<f64, String> {
    // graph-tool writes its floats in hexadecimal.
    match fast_float2::parse::<f64, _>(word).or_else(|_| hexf_parse::parse_hexf64(word, false)) {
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

impl WeightRules {
    pub const COORDINATES: Self =
        Self { threshold: Some(1.0), skip_missing: false, decimal_mark: None, are_coordinates: true };

    fn noun(self) -> &'static str {
        if self.are_coordinates { "value" } else { "weight" }
    }

    /// Whether the cell of a matrix gives a link.
    pub fn keeps(self, weight: f64) -> bool {
        weight > 0.0 && self.threshold.is_none_or(|threshold| weight >= threshold)
    }

    /// Applies the rules to a number that needs no parsing.
    #[inline]
    pub fn check(self, value: f64) -> Result<f64, Message> {
        let is_plain = value.is_finite() && (value >= 0.0 || self.threshold.is_some());
        if is_plain { Ok(value) } else { self.parse(&value.to_string()) }
    }

    pub fn parse(self, word: &str) -> Result<f64, Message> {
        let refuse = |problem: Message| Err(message!("the {} {} {}", self.noun(), excerpt(word, 40), problem));
        let underflows = || word.bytes().take_while(|byte| !b"eE".contains(byte)).any(|byte| byte > b'0');
        let threshold = |value| option::weight_threshold.with(value);
        match parse_finite(word, self.noun()) {
            Err(_) if is_missing(word) => self.missing(&format!("the {}", self.noun())),
            Ok(weight) if weight < 0.0 && self.threshold.is_none() => {
                refuse(message!("is negative; {} drops negative links, and so does {}", threshold("0"), option::knn))
            }
            Ok(0.0) if underflows() && !word.contains('x') && self.threshold <= Some(0.0) => {
                let remedy = message!("scale the weights up, or drop it with {}", threshold("1e-300"));
                refuse(message!("is too small to represent; {}", remedy))
            }
            weight => Ok(weight?),
        }
    }

    /// Returns the weight for a row in which `what` is missing, or an error if such rows are not to be skipped.
    pub fn missing(self, what: &str) -> Result<f64, Message> {
        let rows = if self.are_coordinates { "items" } else { "links" };
        let refusal = || message!("{} is missing; {} drops such {}", what, option::skip_missing, rows);
        if self.skip_missing { Ok(f64::NAN) } else { Err(refusal()) }
    }
}

/// The decimal mark of a file's weights.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Notation {
    Point,
    Comma,
    /// The file does not show its decimal mark, so `1,234` is refused as ambiguous.
    #[default]
    Unsettled,
    /// The file does not show its decimal mark, but a comma is likely. So `1.234` is refused too.
    LikelyComma,
}

/// Whether a word could be a whole number with `mark` as its thousands separator.
fn is_grouped(word: &str, mark: char) -> bool {
    let mut groups = word.trim_start_matches('-').split(mark);
    let digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let leads = |first: &str| digits(first) && (1..=3).contains(&first.len()) && !first.starts_with('0');
    groups.next().is_some_and(leads) && word.contains(mark) && groups.all(|group| digits(group) && group.len() == 3)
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
            None if comma_likely => Self::LikelyComma,
            None => Self::Unsettled,
        }
    }

    pub fn allows_points(self) -> bool {
        matches!(self, Self::Point | Self::Unsettled)
    }

    #[inline]
    pub fn weight(self, word: &str, rules: WeightRules) -> Result<f64, Message> {
        match fast_float2::parse::<f64, _>(word) {
            Ok(weight) if self.allows_points() && weight.is_normal() => rules.check(weight),
            _ if word == "0" => Ok(0.0),
            _ => self.unusual_weight(word.trim(), rules),
        }
    }

    fn unusual_weight(self, word: &str, rules: WeightRules) -> Result<f64, Message> {
        let parse = |word: &str| rules.parse(word);
        if let Some(truth) = as_truth(word) {
            return Ok(f64::from(u8::from(truth)));
        }
        // Documents and web pages write a typographic minus.
        if let Some(digits) = word.strip_prefix('\u{2212}') {
            return self.weight(&format!("-{digits}"), rules);
        }
        if let Some(mark) = word.chars().find(|&char| char.is_whitespace() || char == '\'')
            && is_grouped(word.split(['.', ',']).next().unwrap_or_default(), mark)
        {
            return self.weight(&word.replace(mark, ""), rules);
        }
        let (decimal, thousands) = if self.allows_points() { ('.', ',') } else { (',', '.') };
        let whole = word.split(decimal).next().unwrap_or_default();
        let is_settled = matches!(self, Self::Point | Self::Comma);
        let has_other_mark = is_settled && word.contains(thousands) && parse(&word.replace(',', ".")).is_ok();
        if !word.contains(',') && (self.allows_points() || !word.contains('.')) {
            parse(word)
        } else if is_grouped(whole, thousands) && (rules.decimal_mark.is_some() || whole != word) {
            parse(&word.replace(thousands, "").replace(',', "."))
        } else if is_grouped(word, thousands) || has_other_mark {
            let doubt = format!("the {} {} can be read two ways", rules.noun(), excerpt(word, 40));
            Err(either(doubt, option::decimal_mark, ["point", "comma"]))
        } else {
            parse(&word.replace(',', ".")).or_else(|_| parse(word))
        }
    }
}
