//! Measures times by a length of time, and divides them into windows.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::{DAY, NANOSECOND, SECOND, Spelling, Ticks, decimal};
use crate::error::Result;
use crate::input::Reading;
use crate::message::{Message, OptionId, message};
use crate::options::{Window, option};

const WEEK: Ticks = 7 * DAY;
/// The mean length of a month in the Gregorian calendar.
const MONTH: Ticks = 2_629_746 * SECOND;
/// 1970 began on a Thursday.
const FIRST_MONDAY: Ticks = 4 * DAY;
/// As seconds, a number of this size would be thousands of years from now, so it must be in a smaller unit.
const MILLISECONDS_FROM: Ticks = 100_000_000_000 * SECOND;

/// The number of each time's window. There are none unless the user has asked for windows.
pub fn windows(times: &[Ticks], spelling: &Spelling, reading: &mut Reading) -> Result<Vec<u64>, Message> {
    let Some(window) = reading.options.time_window.as_ref().map(|length| length.window) else { return Ok(Vec::new()) };
    let numbers = window.check_unit(option::time_window, times, spelling).and_then(|()| window.numbers(times))?;
    reading.description.push(format!("{} time windows of {}", numbers.iter().max().unwrap_or(&0), spelling.describe()));
    Ok(numbers)
}

impl Window {
    pub fn length(self) -> Ticks {
        let (count, unit) = match self {
            Self::Plain(length) | Self::Seconds(length) => (length, SECOND),
            Self::Weeks(count) => (count, WEEK),
            Self::Months(count) => (count, MONTH),
        };
        // A float has 15 exact digits. The rest would put 1.1 hours just beside 3,960 seconds.
        let rounded = decimal(&format!("{count:.14e}")).unwrap_or(if count < 1.0 { 0 } else { Ticks::MAX });
        rounded.saturating_mul(unit / SECOND)
    }

    /// Checks that this length, which is the value of the option `flag`, is in the unit of the times. Bare numbers are
    /// read as seconds if the length has a unit, unless they are then implausible.
    pub fn check_unit(self, flag: OptionId, times: &[Ticks], spelling: &Spelling) -> Result<(), Message> {
        let (earliest, latest) = (times.iter().min().unwrap_or(&0), times.iter().max().unwrap_or(&0));
        let problem = match (self, *spelling == Spelling::Number) {
            (Self::Plain(_), false) => return Err(message!("the times have a unit, so {} needs one, as in 1d", flag)),
            (Self::Plain(_), true) | (_, false) => return Ok(()),
            _ if *latest >= MILLISECONDS_FROM => "are too large to be seconds",
            _ if latest.saturating_sub(*earliest) < self.length() => "would span less than that if they were seconds",
            _ => return Ok(()),
        };
        Err(message!("{} has a unit, but the times {}; give it as a bare number, in their own unit", flag, problem))
    }

    /// The number of each time's window, counted from 1. Empty windows are counted too, so that a relax limit
    /// measures time.
    fn numbers(self, times: &[Ticks]) -> Result<Vec<u64>, Message> {
        let (earliest, length) = (times.iter().copied().min().unwrap_or(0), self.length());
        let window_of = |time: Ticks| match self {
            Self::Plain(_) => time.checked_div_euclid(length),
            Self::Seconds(_) => time.checked_sub(earliest - earliest.rem_euclid(DAY))?.checked_div_euclid(length),
            Self::Weeks(_) => {
                let monday = earliest - earliest.checked_sub(FIRST_MONDAY)?.rem_euclid(WEEK);
                time.checked_sub(monday)?.checked_div_euclid(length)
            }
            Self::Months(count) => {
                let date = TimeZone::UTC.to_datetime(Timestamp::from_nanosecond(time.div_euclid(NANOSECOND)).ok()?);
                (12 * Ticks::from(date.year()) + Ticks::from(date.month() - 1)).checked_div_euclid(count as Ticks)
            }
        };
        let first = window_of(earliest);
        let number = |&time: &Ticks| u64::try_from(window_of(time)?.checked_sub(first?)?).ok()?.checked_add(1);
        let too_many = || message!("the times span too many windows; give a longer {}", option::time_window);
        times.iter().map(number).collect::<Option<_>>().ok_or_else(too_many)
    }
}
