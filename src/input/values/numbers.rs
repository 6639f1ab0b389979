//! Ids and weights, as programs and spreadsheets spell them.

use serde::Serialize;

use crate::input::decode::text::excerpt;
use crate::options::option;
use crate::syntax::number;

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

/// As postal codes and census tracts are.
pub fn is_zero_padded(word: &str) -> bool {
    word.len() > 1 && word.starts_with('0') && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// Also with a decimal comma.
pub fn looks_numeric(cell: &str) -> bool {
    number(cell).is_some() || cell.contains(',') && number(&cell.replace('.', "").replace(',', ".")).is_some()
}

/// How R, pandas, spreadsheets and databases spell a value that is not there.
pub fn is_missing(word: &str) -> bool {
    const SPELLINGS: [&str; 11] = ["", "NA", "N/A", "#N/A", "<NA>", "NaN", "-NaN", "null", "None", "\\N", "missing"];
    SPELLINGS.iter().any(|spelling| spelling.eq_ignore_ascii_case(word))
}

pub fn parse_finite(word: &str) -> Result<f64, String> {
    match fast_float2::parse::<f64, _>(word) {
        Err(_) => Err(format!("the weight \"{}\" is not a number", excerpt(word, 40))),
        Ok(weight) if !weight.is_finite() => Err(format!("the weight {} is not a finite number", excerpt(word, 40))),
        Ok(weight) => Ok(weight),
    }
}

/// What the options let through as a link's weight.
#[derive(Clone, Copy, Debug, Default, Serialize)]
pub struct WeightRules {
    /// Lets negative weights through, for the threshold to drop.
    pub threshold: Option<f64>,
    /// Makes a missing weight NaN, which is dropped and counted when the network is assembled.
    pub skip_missing: bool,
    /// Whether a comma or a point is the decimal mark, where the user has said.
    pub decimal_comma: Option<bool>,
}

/// Why a word is no weight.
pub struct Refusal {
    pub problem: String,
    /// The flag that lets its row through, if there is one.
    remedy: Option<String>,
}

impl From<Refusal> for String {
    fn from(Refusal { problem, remedy }: Refusal) -> Self {
        match remedy {
            Some(remedy) => format!("{problem}; {remedy}"),
            None => problem,
        }
    }
}

impl WeightRules {
    pub fn parse(self, word: &str) -> Result<f64, String> {
        Ok(self.judge(word)?)
    }

    pub fn judge(self, word: &str) -> Result<f64, Refusal> {
        let refuse = |problem: &str, remedy| {
            Err(Refusal { problem: format!("the weight {} {problem}", excerpt(word, 40)), remedy: Some(remedy) })
        };
        let underflows = || word.bytes().take_while(|byte| !b"eE".contains(byte)).any(|byte| byte > b'0');
        match parse_finite(word) {
            Err(_) if is_missing(word) => self.missing("the weight"),
            Err(problem) => Err(Refusal { problem, remedy: None }),
            Ok(weight) if weight < 0.0 && self.threshold.is_none() => {
                refuse("is negative", format!("{} drops negative links", option::weight_threshold.with("0")))
            }
            Ok(0.0) if underflows() && self.threshold <= Some(0.0) => refuse(
                "is too small to represent",
                format!("scale the weights up, or drop it with {}", option::weight_threshold.with("1e-300")),
            ),
            Ok(weight) => Ok(weight),
        }
    }

    /// The weight of a row that lacks `what`.
    pub fn missing(self, what: &str) -> Result<f64, Refusal> {
        if self.skip_missing {
            return Ok(f64::NAN);
        }
        Err(Refusal {
            problem: format!("{what} is missing"),
            remedy: Some(format!("{} drops such links", option::skip_missing)),
        })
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
    pub fn detect<W: AsRef<str>>(weights: impl Iterator<Item = W>, comma_likely: bool, rules: WeightRules) -> Self {
        let settles = |word: &str, mark| word.contains(mark) && !word.contains('{') && !is_grouped(word, mark);
        let seen = |word: W| match (settles(word.as_ref(), ','), settles(word.as_ref(), '.')) {
            (true, false) => Some(true),
            (false, true) => Some(false),
            _ => None,
        };
        match rules.decimal_comma.or_else(|| weights.filter_map(seen).next()) {
            Some(true) => Self::Comma,
            Some(false) => Self::Point,
            None => Self::Unsettled { comma_likely },
        }
    }

    pub fn allows_points(self) -> bool {
        matches!(self, Self::Point | Self::Unsettled { comma_likely: false })
    }

    pub fn weight(self, word: &str, rules: WeightRules) -> Result<f64, String> {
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
            Err(format!(
                "the weight {} can be read two ways; {} or {} settles it",
                excerpt(word, 40),
                option::decimal_comma.with("point"),
                option::decimal_comma.with("comma")
            ))
        };
        if !word.contains(',') && (self.allows_points() || !word.contains('.')) {
            parse(word)
        } else if is_grouped(whole, thousands) && (rules.decimal_comma.is_some() || whole != word) {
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
