//! Measures times by a length of time, and divides them into windows.

use jiff::Timestamp;
use jiff::civil::DateTime;
use jiff::tz::TimeZone;

use super::{DAY, NANOSECOND, SECOND, Spelling, Ticks, decimal};
use crate::error::Result;
use crate::input::Reading;
use crate::message::{Message, OptionId, message};
use crate::options::{Window, option};
use crate::raw::{LayerIds, RawNetwork};

const WEEK: Ticks = 7 * DAY;
/// The mean length of a month in the Gregorian calendar.
const MONTH: Ticks = 2_629_746 * SECOND;
/// 1970 began on a Thursday.
const FIRST_MONDAY: Ticks = 4 * DAY;
/// As seconds, a number of this size would be thousands of years from now, so it must be in a smaller unit.
const MILLISECONDS_FROM: Ticks = 100_000_000_000 * SECOND;

/// The number of each time's window, counted from 1. There are none unless the user has asked for windows. Each window
/// that has a time becomes a layer of `raw`, which is named after its start. Empty windows are counted too, so that a
/// relax limit measures time.
pub fn windows(
    times: &[Ticks],
    spelling: &Spelling,
    raw: &mut RawNetwork,
    reading: &mut Reading,
) -> Result<Vec<u64>, Message> {
    let Some(window) = reading.options.time_window.as_ref().map(|length| length.window) else { return Ok(Vec::new()) };
    window.check_unit(option::time_window, times, spelling)?;
    let earliest = times.iter().copied().min().unwrap_or(0);
    let (index_and_start, names) = (window.locator(earliest), &mut raw.layer_names);
    let first = index_and_start(earliest);
    let number = |&time: &Ticks| {
        let (index, start) = index_and_start(time)?;
        let number = u64::try_from(index.checked_sub(first?.0)?).ok()?.checked_add(1)?;
        names.by_id.entry(number).or_insert_with(|| window.name(start, spelling));
        Some(number)
    };
    let too_many = || message!("the times span too many windows; give a longer {}", option::time_window);
    let numbers: Vec<u64> = times.iter().map(number).collect::<Option<_>>().ok_or_else(too_many)?;
    names.ids = LayerIds::ByTime;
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

    /// Returns a function that gives the index of a time's window, and the start of that window. The start is in
    /// ticks, or for windows of months in months since the year 0.
    fn locator(self, earliest: Ticks) -> impl Fn(Ticks) -> Option<(Ticks, Ticks)> {
        let (origin, length) = match self {
            Self::Plain(_) => (0, self.length()),
            Self::Seconds(_) => (earliest - earliest.rem_euclid(DAY), self.length()),
            Self::Weeks(_) => (earliest - earliest.saturating_sub(FIRST_MONDAY).rem_euclid(WEEK), self.length()),
            Self::Months(count) => (0, count as Ticks),
        };
        move |time| {
            let month = || moment(time).map(|date| 12 * Ticks::from(date.year()) + Ticks::from(date.month() - 1));
            let time = if let Self::Months(_) = self { month()? } else { time };
            let index = time.checked_sub(origin)?.checked_div_euclid(length)?;
            Some((index, index.checked_mul(length)?.checked_add(origin)?))
        }
    }

    /// Spells the start of a window as a date, as a time of day, or as a number in the unit of the times.
    fn name(self, start: Ticks, spelling: &Spelling) -> String {
        let (whole, fraction) = (start.abs() / SECOND, format!(".{:018}", start.abs() % SECOND));
        let (sign, fraction) = (if start < 0 { "-" } else { "" }, fraction.trim_end_matches('0').trim_end_matches('.'));
        match (self, spelling, moment(start)) {
            (Self::Months(_), ..) => format!("{:04}-{:02}-01", start.div_euclid(12), start.rem_euclid(12) + 1),
            (_, Spelling::Clock, _) => {
                format!("{sign}{:02}:{:02}:{:02}{fraction}", whole / 3600, whole / 60 % 60, whole % 60)
            }
            (Self::Plain(_), ..) | (.., None) => format!("{sign}{whole}{fraction}"),
            (.., Some(date)) if start % DAY == 0 && self.length() % DAY == 0 => date.date().to_string(),
            (.., Some(date)) => format!("{} {}", date.date(), date.time()),
        }
    }
}

fn moment(time: Ticks) -> Option<DateTime> {
    Some(TimeZone::UTC.to_datetime(Timestamp::from_nanosecond(time.div_euclid(NANOSECOND)).ok()?))
}
