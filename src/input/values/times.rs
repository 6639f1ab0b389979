//! Parses times exactly. A time is a whole number of [`Ticks`].

use jiff::civil::{Date, DateTime};
use jiff::fmt::strtime::BrokenDownTime;

/// A tick is 10⁻¹⁸ of a second, or of the unit that bare numbers are in. Dates count from the start of 1970 in UTC.
pub type Ticks = i128;
const DECIMALS: i32 = 18;
pub const SECOND: Ticks = 10i128.pow(DECIMALS as u32);
pub const NANOSECOND: Ticks = SECOND / 1_000_000_000;
pub const DAY: Ticks = 86_400 * SECOND;
const EPOCH: DateTime = DateTime::constant(1970, 1, 1, 0, 0, 0, 0);

/// The dates that can be read in only one way.
const NUMERIC_DATES: [&str; 4] = ["%Y-%m-%d", "%Y/%m/%d", "%Y.%m.%d", "%d.%m.%Y"];
const WORDED_DATES: [&str; 7] = ["%d %b %Y", "%d %B %Y", "%d-%b-%Y", "%b %d, %Y", "%B %d, %Y", "%b %d %Y", "%B %d %Y"];

/// A way in which the times of a column may be written.
#[derive(Clone, Debug, PartialEq)]
pub enum Spelling {
    /// Numbers without a unit.
    Number,
    /// Dates such as 20210301.
    Digits,
    /// Times of day, or lengths of time.
    Clock,
    /// Dates that start with the year or name their month, with or without a time of day.
    Date,
    /// Such dates, and also 31/01/2024.
    DayFirst,
    /// Such dates, and also 1/31/2024.
    MonthFirst,
    /// A pattern for `strftime`.
    Pattern(String),
}

impl Spelling {
    pub fn parse(&self, text: &str) -> Option<Ticks> {
        match self {
            Self::Number => decimal(text),
            Self::Digits => date(text, &["%Y%m%d"]).filter(|_| text.len() == "20210301".len()),
            Self::Clock => clock(text),
            Self::Date if text.len() == "2024-03".len() => date(&format!("{text}-01"), &NUMERIC_DATES),
            Self::Date => date(text, &NUMERIC_DATES).or_else(|| date(text, &WORDED_DATES)),
            Self::DayFirst => date(text, &["%d/%m/%Y", "%d-%m-%Y"]).or_else(|| Self::Date.parse(text)),
            Self::MonthFirst => date(text, &["%m/%d/%Y", "%m-%d-%Y"]).or_else(|| Self::Date.parse(text)),
            Self::Pattern(pattern) => by_pattern(text, pattern),
        }
    }

    pub fn describe(&self) -> String {
        match self {
            Self::Number => "numbers".into(),
            Self::Digits => "dates such as 20240131".into(),
            Self::Clock => "times of day such as 12:30".into(),
            Self::Date => "dates such as 2024-01-31 12:30".into(),
            Self::DayFirst => "dates with the day first".into(),
            Self::MonthFirst => "dates with the month first".into(),
            Self::Pattern(pattern) => format!("times such as {pattern:?}"),
        }
    }
}

/// Whether a text is a time, even if it takes a pattern to read it.
pub fn looks_like_time(text: &str) -> bool {
    let digits = |group: &str| group.bytes().take_while(u8::is_ascii_digit).count();
    let starts_with_date = |mark: char| {
        let groups = Vec::from_iter(text.splitn(3, mark).map(|group| (digits(group), group.len())));
        matches!(groups[..], [(1, 1) | (2, 2) | (4, 4), (1, 1) | (2, 2), (2 | 4, _)])
    };
    text.contains(|char: char| char.is_ascii_digit())
        && (starts_with_date('-') || starts_with_date('/') || clock(text).or(Spelling::Date.parse(text)).is_some())
}

/// Parses a decimal number without rounding it to a float.
pub fn decimal(text: &str) -> Option<Ticks> {
    if let Ok(whole) = text.parse::<i64>() {
        return Some(Ticks::from(whole) * SECOND);
    }
    let (digits, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
    let shift = DECIMALS + i32::from(exponent.parse::<i16>().ok()?) - i32::try_from(fraction.len()).ok()?;
    let digits: Ticks = [whole, fraction].concat().parse().ok()?;
    let factor = 10i128.checked_pow(shift.unsigned_abs())?;
    if shift < 0 { Some(digits.div_euclid(factor)) } else { digits.checked_mul(factor) }
}

pub fn ticks_of(moment: DateTime) -> Ticks {
    moment.duration_since(EPOCH).as_nanos() * NANOSECOND
}

/// Parses a date by the first pattern that fits, and any time of day after it. A year must have four digits.
fn date(text: &str, patterns: &[&str]) -> Option<Ticks> {
    patterns.iter().find_map(|pattern| {
        let (parts, len) = BrokenDownTime::parse_prefix(pattern, text).ok()?;
        let midnight = ticks_of(parts.to_date().ok().filter(|date| date.year() >= 1000)?.into());
        match &text[len..] {
            "" => Some(midnight),
            rest => Some(midnight + clock(rest.trim_start_matches(',').strip_prefix([' ', 'T'])?.trim_start())?),
        }
    })
}

/// Parses `9:30` or `09:30:15.25`, which may be followed by AM or PM, and by an offset such as `Z` or `+01:00`.
fn clock(text: &str) -> Option<Ticks> {
    let (digits, rest) = text.split_at(text.find(|char| !matches!(char, '0'..='9' | ':' | '.')).unwrap_or(text.len()));
    let (hours, digits) = digits.split_once(':')?;
    let (minutes, seconds) = digits.split_once(':').unwrap_or((digits, "0"));
    let minutes = minutes.parse::<u8>().ok().filter(|&count| count < 60 && minutes.len() == 2)?;
    let (hours, seconds) = (hours.parse::<u16>().ok()?, decimal(seconds).filter(|&seconds| seconds < 61 * SECOND)?);
    let (hours, zone) = match rest.trim_start().split_at_checked(2) {
        Some(("AM" | "am", zone)) if hours <= 12 => (hours % 12, zone),
        Some(("PM" | "pm", zone)) if hours <= 12 => (hours % 12 + 12, zone),
        _ => (hours, rest),
    };
    Some((60 * Ticks::from(hours) + Ticks::from(minutes) - offset_in_minutes(zone)?) * 60 * SECOND + seconds)
}

fn offset_in_minutes(zone: &str) -> Option<Ticks> {
    let zone = zone.trim_start().trim_start_matches("UTC").trim_start_matches("GMT");
    if zone.is_empty() || zone == "Z" {
        return Some(0);
    }
    let (hours, minutes) = zone.strip_prefix(['+', '-'])?.split_at_checked(2)?;
    let minutes = if minutes.is_empty() { 0 } else { minutes.trim_start_matches(':').parse::<u8>().ok()? };
    let length = 60 * Ticks::from(hours.parse::<u8>().ok()?) + Ticks::from(minutes);
    Some(if zone.starts_with('-') { -length } else { length })
}

/// The parts that a pattern leaves out are those of the start of a leap year, in UTC.
fn by_pattern(text: &str, pattern: &str) -> Option<Ticks> {
    let parts = BrokenDownTime::parse(pattern, text).ok()?;
    if parts.iana_time_zone().is_some() {
        return Some(parts.to_zoned_datetime().ok()?.timestamp().as_nanosecond() * NANOSECOND);
    }
    if let Ok(moment) = parts.to_timestamp() {
        return Some(moment.as_nanosecond() * NANOSECOND);
    }
    let filled = || Date::new(parts.year().unwrap_or(1972), parts.month().unwrap_or(1), parts.day().unwrap_or(1));
    let moment = parts.to_date().or_else(|_| filled()).ok()?.to_datetime(parts.to_time().ok()?);
    Some(ticks_of(moment) - Ticks::from(parts.offset().map_or(0, |offset| offset.seconds())) * SECOND)
}
