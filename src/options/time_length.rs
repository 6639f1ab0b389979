//! [`TimeLength`]: the value of the options `time_window` and `max_gap`.

use serde::{Serialize, Serializer};

use super::value::OptionValue;
use crate::syntax::number;

const DAY: f64 = 86_400.0;

/// A length of time. Give it with [`Options::set`](crate::Options::set), as in `options.set("time_window", "1d")`.
#[derive(Clone, Debug, PartialEq)]
pub struct TimeLength {
    /// The length as it was given, for the record of a run.
    text: String,
    pub(crate) window: Window,
}

/// A length of time in the unit by which the calendar divides it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Window {
    /// A length in the unit of the timestamps themselves.
    Plain(f64),
    Seconds(f64),
    Weeks(f64),
    Months(f64),
}

impl TimeLength {
    pub(super) fn parse(value: &OptionValue) -> Option<Self> {
        let text = value.as_str()?;
        let digits = text.trim_end_matches(char::is_alphabetic);
        let count = if digits.is_empty() { Some(1.0) } else { number(digits.trim()).filter(|&count| count > 0.0) };
        let window = |count: f64| match text[digits.len()..].to_lowercase().as_str() {
            "" if !digits.is_empty() => Some(Window::Plain(count)),
            "s" | "sec" | "second" | "seconds" => Some(Window::Seconds(count)),
            // A capital `M` is refused, because some programs use it for months.
            "m" if text.ends_with('m') => Some(Window::Seconds(60.0 * count)),
            "min" | "minute" | "minutes" => Some(Window::Seconds(60.0 * count)),
            "h" | "hour" | "hours" => Some(Window::Seconds(3600.0 * count)),
            "d" | "day" | "days" => Some(Window::Seconds(DAY * count)),
            "w" | "week" | "weeks" => Some(Window::Weeks(count)),
            "mo" | "month" | "months" if count.fract() == 0.0 => Some(Window::Months(count)),
            "y" | "year" | "years" if count.fract() == 0.0 => Some(Window::Months(12.0 * count)),
            _ => None,
        };
        Some(Self { text: text.into(), window: window(count?)? })
    }
}

impl Serialize for TimeLength {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.text.serialize(serializer)
    }
}
