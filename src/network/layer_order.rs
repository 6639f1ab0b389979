//! Sorts the layers that a file identifies by name. Their order matters once the walker can only relax to nearby
//! layers.

use crate::diagnostics::Diagnostics;
use crate::error::{Error, Result};
use crate::raw::{LayerIds, RawNetwork};

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
/// The summary lists no more layers than this.
const MAX_LISTED: usize = 100;

#[derive(Clone, Debug, PartialEq, PartialOrd)]
enum Part {
    Number(f64),
    Month(usize),
    Word(String),
}

/// If the order `matters`, renumbers the layers in the natural order of their names. Also records the id of each layer
/// for the summary.
pub fn settle(raw: &mut RawNetwork, matters: bool, diagnostics: &mut Diagnostics) -> Result<()> {
    if raw.layer_names.ids != LayerIds::ByAppearance {
        return Ok(());
    }
    if matters {
        let order = natural_order(&Vec::from_iter(raw.layer_names.by_id.values()), &raw.source)?;
        let mut ids = vec![0; order.len()];
        for (&index, id) in order.iter().zip(1..) {
            ids[index] = id;
        }
        raw.renumber_layers(&ids);
    }
    let names = &raw.layer_names.by_id;
    let listed = names.iter().take(MAX_LISTED).map(|(id, name)| format!(" {id}={}", name.escape_debug()));
    let more = if names.len() > MAX_LISTED { " …" } else { "" };
    diagnostics.reading.push(format!("layers{}{more}", String::from_iter(listed)));
    Ok(())
}

/// Sorts names as numbers or dates. If a name has neither a number nor a month, as with seasons, the order of the file
/// is kept.
fn natural_order(names: &[&String], source: &str) -> Result<Vec<usize>> {
    let numbers: Option<Vec<Vec<Part>>> =
        names.iter().map(|name| Some(vec![Part::Number(crate::syntax::number(name)?)])).collect();
    let keys = numbers.unwrap_or_else(|| names.iter().map(|name| parts(name)).collect());
    if keys.iter().any(|key| key.iter().all(|part| matches!(part, Part::Word(_)))) {
        return Ok((0..names.len()).collect());
    }
    let sorted = |day_first: bool| {
        let keys: Vec<Vec<Part>> = keys.iter().map(|key| year_first(key, day_first)).collect();
        let mut order: Vec<usize> = (0..keys.len()).collect();
        order.sort_by(|&a, &b| keys[a].partial_cmp(&keys[b]).expect("no part is NaN"));
        order
    };
    let passes_twelve = |index: usize| keys.iter().any(|key| matches!(key.get(index), Some(Part::Number(13.0..))));
    let day_first = passes_twelve(0) || names[0].contains('.');
    let order = sorted(day_first);
    if !day_first && !passes_twelve(1) && order != sorted(true) {
        let doubt = format!("layers such as {:?} can be sorted with the day first or the month first", names[0]);
        return Err(Error::in_file(source, format!("{doubt}; write them as YYYY-MM-DD")));
    }
    Ok(order)
}

/// Splits a name into runs of digits and runs of letters.
fn parts(name: &str) -> Vec<Part> {
    let chars: Vec<char> = name.to_lowercase().chars().collect();
    let runs =
        chars.chunk_by(|a, b| a.is_ascii_digit() && b.is_ascii_digit() || a.is_alphabetic() && b.is_alphabetic());
    let part = |run: &[char]| {
        let text = String::from_iter(run);
        match MONTHS.iter().position(|month| run.len() >= 3 && month.starts_with(&text)) {
            Some(month) => Some(Part::Month(month)),
            None if run[0].is_ascii_digit() => text.parse().ok().map(Part::Number),
            None => run[0].is_alphabetic().then_some(Part::Word(text)),
        }
    };
    runs.filter_map(part).collect()
}

/// Moves the year to the front of dates such as `31/1/2021`, `Jan 31, 2021` and `Q1 2021`, so that they sort by time.
fn year_first(key: &[Part], day_first: bool) -> Vec<Part> {
    let mut key = key.to_vec();
    let year = key.iter().take(3).position(|part| matches!(part, Part::Number(1800.0..2200.0)));
    if let Some(year @ 1..) = year {
        if year == 2
            && matches!(
                (&key[0], &key[1], day_first),
                (Part::Number(_), Part::Month(_), _) | (Part::Number(_), Part::Number(_), true)
            )
        {
            key.swap(0, 1);
        }
        key[..=year].rotate_right(1);
    }
    key
}
