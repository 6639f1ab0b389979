//! Ids and weights, as programs and spreadsheets spell them.

use super::ReadOptions;
use super::text::{excerpt, number};

/// Also takes the `1.0` and `1e+05` that NumPy, pandas and R write, while they are exact.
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
            Some(value) if value < 9e15 => Ok(value as u64),
            Some(_) => Err(format!("the id {shown} has lost digits; write it out in full")),
            None => Err(format!("\"{shown}\" is not an id")),
        }
    })
}

pub fn parse_weight(word: &str, may_be_negative: bool) -> Result<f64, String> {
    let shown = || excerpt(word, 40);
    match fast_float2::parse::<f64, _>(word) {
        Err(_) => Err(format!("the weight \"{}\" is not a number", shown())),
        Ok(weight) if !weight.is_finite() => Err(format!("the weight {} is not a finite number", shown())),
        Ok(weight) if weight < 0.0 && !may_be_negative => {
            Err(format!("the weight {} is negative; --weight-threshold 0 drops negative links", shown()))
        }
        Ok(weight) => Ok(weight),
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
