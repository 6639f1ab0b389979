//! Parses timestamps, and divides timestamped rows into layers by time windows.

use jiff::Timestamp;
use jiff::civil::Date;
use jiff::fmt::temporal::Pieces;
use jiff::tz::{Offset, TimeZone};

use crate::input::reading::Reading;
use crate::links::Row;
use crate::message::{Message, OptionId, message};
use crate::options::{DAY, Window, option};
use crate::syntax::{excerpt, number};

const WEEK: f64 = 7.0 * DAY;
/// The mean length of a month in the Gregorian calendar.
const MONTH: f64 = 30.436875 * DAY;
/// 1970 began on a Thursday.
const FIRST_MONDAY: f64 = 4.0 * DAY;
/// A timestamp of this size would be thousands of years from now if it were in seconds, so it must be in a smaller
/// unit.
const MILLISECONDS_FROM: f64 = 1e11;
/// The relative error that parsing a decimal number and multiplying it may cause.
const ROUNDING: f64 = 2.0 * f64::EPSILON;

impl Window {
    /// Whether more than this length of time passes between two times.
    pub fn is_exceeded(self, earlier: f64, later: f64) -> bool {
        let length = match self {
            Self::Plain(length) | Self::Seconds(length) => length,
            Self::Weeks(count) => count * WEEK,
            Self::Months(count) => count * MONTH,
        };
        later - earlier > length + ROUNDING * later.abs().max(earlier.abs())
    }

    /// Whether this length has a unit, and covers the whole span of the times when they are read as seconds. The times
    /// are then more likely to be in another unit, such as the days of a spreadsheet.
    pub fn outlasts(self, rows: &[Row<3>]) -> bool {
        let latest = rows.iter().map(time).fold(f64::NEG_INFINITY, f64::max);
        !matches!(self, Self::Plain(_)) && !self.is_exceeded(earliest(rows), latest)
    }

    /// Makes sure that the times of the rows are in the unit of this length, which is the value of the option `flag`.
    /// The first id of each row holds the bits of its time. Returns whether the times are dates.
    pub fn fit_times(
        self,
        flag: OptionId,
        rows: &mut [Row<3>],
        mut are_dates: bool,
        reading: &mut Reading,
    ) -> Result<bool, Message> {
        if !are_dates && 2 * rows.iter().filter(|row| basic_date(time(row)).is_some()).count() > rows.len() {
            are_dates = self.convert_basic_dates(flag, rows, reading)?;
        }
        match self {
            Self::Plain(_) if are_dates => Err(message!("the times are dates, so {} needs a unit, as in 1d", flag)),
            Self::Plain(_) => Ok(false),
            _ if !are_dates && (MILLISECONDS_FROM..f64::INFINITY).contains(&earliest(rows)) => Err(message!(
                "the times are too large to be seconds; give {} in their own unit, as a bare number",
                flag
            )),
            _ => Ok(are_dates),
        }
    }

    /// Replaces the time of each row with the number of its window, counted from 1. Empty windows are counted too, so
    /// that a relax limit measures time.
    pub fn cut(self, rows: &mut [Row<3>], are_dates: bool, reading: &mut Reading) -> Result<(), Message> {
        self.fit_times(option::time_window, rows, are_dates, reading)?;
        let earliest = earliest(rows);
        let midnight = DAY * (earliest / DAY).floor();
        let monday = FIRST_MONDAY + WEEK * ((earliest - FIRST_MONDAY) / WEEK).floor();
        let grid = match self {
            Self::Plain(length) => Grid::new(0.0, length),
            Self::Seconds(length) => Grid::new(midnight, length),
            Self::Weeks(count) => Grid::new(monday, count * WEEK),
            Self::Months(count) => Grid::new(0.0, count),
        };
        let window_of = |time: f64| {
            let position = if matches!(self, Self::Months(_)) { month_of(time)? } else { time };
            Ok::<f64, Message>(grid.window_of(position))
        };
        let mut last = 0;
        for row in rows.iter_mut().filter(|row| !row.weight.is_nan()) {
            let number = window_of(time(row))? - window_of(earliest)? + 1.0;
            if !(1.0..9e15).contains(&number) {
                return Err(message!("the times span too many windows; give a longer {}", option::time_window));
            }
            row.ids[0] = number as u64;
            last = last.max(row.ids[0]);
        }
        reading.description.push(format!("{last} time windows"));
        if last == 1 {
            reading.warnings.push(message!(
                "all links are in one time window; when {} has a unit, numeric times are read as seconds",
                option::time_window
            ));
        }
        Ok(())
    }

    /// Turns times such as 20210301 into seconds, unless the window has no unit. Returns whether it did.
    fn convert_basic_dates(self, flag: OptionId, rows: &mut [Row<3>], reading: &mut Reading) -> Result<bool, Message> {
        if let Self::Plain(_) = self {
            reading.warnings.push(message!(
                "the times look like dates such as 20210301, but are read as numbers; {} reads them by the \
                 calendar",
                flag.with("1d")
            ));
            return Ok(false);
        }
        reading.description.push("dates as YYYYMMDD".into());
        for row in rows.iter_mut().filter(|row| !row.weight.is_nan()) {
            let not_a_date = || format!("most times are dates such as 20210301, but {} is not", time(row));
            row.ids[0] = basic_date(time(row)).ok_or_else(not_a_date)?.to_bits();
        }
        Ok(true)
    }
}

/// The time of a row whose first id holds the bits of its time.
pub fn time(row: &Row<3>) -> f64 {
    f64::from_bits(row.ids[0])
}

fn earliest(rows: &[Row<3>]) -> f64 {
    rows.iter().filter(|row| !row.weight.is_nan()).map(time).fold(f64::INFINITY, f64::min)
}

/// The seconds since 1970, if a number has the digits of a date in the form YYYYMMDD.
fn basic_date(number: f64) -> Option<f64> {
    let digits = (number.fract() == 0.0 && (1e7..3e7).contains(&number)).then_some(number as u32)?;
    let date = Date::new((digits / 10_000) as i16, (digits / 100 % 100) as i8, (digits % 100) as i8).ok()?;
    Some(Offset::UTC.to_timestamp(date.into()).ok()?.as_second() as f64)
}

/// Windows of one length. It counts in ticks, which are the largest power of ten that the length is a multiple of.
/// Whole numbers divide exactly, while 0.3 / 0.1 falls just short of 3.
struct Grid {
    ticks_per_unit: f64,
    /// Where the windows start, and their length, both in ticks.
    origin: f64,
    length: f64,
}

impl Grid {
    fn new(origin: f64, length: f64) -> Self {
        let is_whole = |ticks: f64| (ticks - ticks.round()).abs() <= ROUNDING * ticks;
        let mut powers = std::iter::successors(Some(1.0), |power| Some(10.0 * power)).take(f64::MAX_10_EXP as usize);
        let ticks_per_unit = powers.find(|power| is_whole(power * length)).unwrap_or(f64::INFINITY);
        Self { ticks_per_unit, origin: origin * ticks_per_unit, length: (length * ticks_per_unit).round() }
    }

    fn window_of(&self, time: f64) -> f64 {
        let ticks = time * self.ticks_per_unit;
        let slack = if self.ticks_per_unit > 1.0 { ROUNDING * ticks.abs() } else { 0.0 };
        ((ticks + slack).floor() - self.origin).div_euclid(self.length)
    }
}

fn month_of(time: f64) -> Result<f64, Message> {
    let moment =
        Timestamp::from_second(time.floor() as i64).map_err(|_| format!("the time {time} is in no calendar month"))?;
    let date = TimeZone::UTC.to_datetime(moment);
    Ok(12.0 * f64::from(date.year()) + f64::from(date.month() - 1))
}

pub fn looks_like_date(cell: &str) -> bool {
    cell.get(4..5) == Some("-") && cell[..4].parse::<u16>().is_ok()
}

/// Parses a number, or an ISO date as seconds since 1970. A date without an offset is taken to be in UTC.
pub fn parse_time(cell: &str, is_date: bool) -> Result<f64, Message> {
    let (time, expected) = if is_date {
        (seconds_of(cell), "a date such as 2024-03-01 or 2024-03-01T12:30:00")
    } else {
        (number(cell), "a number, as the first one is")
    };
    time.ok_or_else(|| message!("the time {} is not {}", format!("{:?}", excerpt(cell, 40)), expected))
}

fn seconds_of(cell: &str) -> Option<f64> {
    let mut text = cell.trim_end_matches(" UTC").replacen('/', "-", 2);
    if text.len() == "2024-03".len() {
        text += "-01";
    }
    let chunks = Pieces::parse(&text).ok()?;
    let moment = chunks.date().to_datetime(chunks.time().unwrap_or_default());
    let moment = chunks.to_numeric_offset().unwrap_or(Offset::UTC).to_timestamp(moment).ok()?;
    Some(moment.as_duration().as_secs_f64())
}
