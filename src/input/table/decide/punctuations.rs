//! Chooses the punctuation of a table. The sample is split with each candidate separator, and the result is scored by
//! how much it looks like a network. The highest score wins.

use rustc_hash::FxHashSet;

use super::header::{TITLE_ROWS, names_columns};
use super::sample::{Line, Sample, columns_of, usual_width};
use crate::input::columns::sample::fraction;
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::table::cells::{Punctuation, Separator};
use crate::input::values::numbers::{could_be_weight, looks_numeric};
use crate::message::message;
use crate::options::option;

// These points are added to a base of 100, and the sum is scaled by how evenly the rows split.
const NAMED_COLUMNS: f64 = 100.0;
const SHARED_NODES: f64 = 45.0;
/// The points for a file of lists in which every name is a repetition of an earlier one.
const RECURRING_NAMES: f64 = 100.0;
const NUMBERED_NODES: f64 = 40.0;
const QUOTED_CELLS: f64 = 40.0;
const WEIGHTS: f64 = 20.0;
const WORDS_FOR_WEIGHTS: f64 = -25.0;
const EXTENSION: f64 = 15.0;
/// If a space always follows the separator, it is more likely to be punctuation inside names.
const ALWAYS_SPACED: f64 = -10.0;
/// A candidate within this many points of the best is plausible too, so the choice counts as an assumption.
const MARGIN: f64 = 10.0;

/// The shape that the rows are expected to have.
#[derive(Clone, Copy, PartialEq)]
pub enum Expected {
    /// All rows have the same number of cells.
    Columns,
    /// Each row has any number of nodes.
    Lists,
}

/// The points for a separator. The rarer a character is in names, the stronger the evidence if every row has it.
fn rarity(separator: Separator, expected: Expected) -> f64 {
    match separator {
        Separator::TAB => 45.0,
        Separator::SEMICOLON => 40.0,
        Separator::BAR if expected == Expected::Lists => -15.0,
        Separator::Byte(_) => 32.0,
        Separator::Blanks => 0.0,
    }
}

pub fn choose<'a>(
    body: &'a str,
    extension: &str,
    expected: Expected,
    options: &'a ReadOptions,
    reading: &mut Reading,
) -> Sample<'a> {
    let mut scored: Vec<(f64, Sample)> = Vec::new();
    for sample in candidates(body, expected, options) {
        scored.push((score(&sample, extension, expected, options), sample));
    }
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (points, best) = scored.remove(0);
    let mut is_close = false;
    for (rival_points, rival) in scored.iter().filter(|(points, _)| *points > 0.0) {
        let has_fewer_names = expected == Expected::Lists && recurrence(rival) > recurrence(&best) + 0.1;
        // In lists, words that recur within names can outscore tabs, although names hardly ever hold tabs.
        let has_tabs = expected == Expected::Lists && rival.punctuation.separator == Separator::TAB;
        let is_plausible = points - rival_points <= MARGIN || has_fewer_names || has_tabs;
        is_close |= is_plausible;
        if is_plausible || evenness(&rival.rows) > 0.9 {
            reading
                .offer("split the rows in another way", option::separator.set_to(rival.punctuation.separator.name()));
        }
    }
    if is_close {
        let name = best.punctuation.separator.name();
        reading.assume(format!("the cells are {name}-separated"), option::separator.set_to(name));
    }
    if points == 0.0 && !best.rows.is_empty() && options.separator.is_none() && expected == Expected::Columns {
        reading.warnings.push(message!(
            "no row has a space, tab, comma, semicolon or bar between its cells; name the separator with {}",
            option::separator
        ));
    }
    if options.quotes.is_none() && !best.punctuation.quotes {
        reading.assume("quotes are parts of names, because one is never closed", option::quotes.set_to("no"));
    }
    best
}

pub fn given<'a>(separator: Separator, expected: Expected, options: &'a ReadOptions) -> Punctuation<'a> {
    Punctuation {
        separator,
        quotes: options.quotes.unwrap_or(true),
        dictionaries: expected == Expected::Columns,
        comment_characters: options.comment.as_deref().unwrap_or("#%"),
        comments_from: match (expected, &options.comment) {
            (Expected::Columns, _) => [2, 2],
            (Expected::Lists, None) => [1, usize::MAX],
            (Expected::Lists, Some(_)) => [1, 1],
        },
    }
}

/// The punctuation of a SIF file. SIF has no quotes, and its cells are separated by tabs if the file has any.
pub fn of_sif<'a>(body: &str, options: &'a ReadOptions) -> Punctuation<'a> {
    let separator = options.separator.unwrap_or(if body.contains('\t') { Separator::TAB } else { Separator::Blanks });
    Punctuation { quotes: options.quotes.unwrap_or(false), ..given(separator, Expected::Lists, options) }
}

/// Returns at least one sample, and no two that have the same cells.
fn candidates<'a>(body: &'a str, expected: Expected, options: &'a ReadOptions) -> Vec<Sample<'a>> {
    let sample_with = |separator| without_stray_quotes(Sample::new(body, given(separator, expected, options)), options);
    if let Some(separator) = options.separator.or_else(|| declared(body)) {
        return vec![sample_with(separator)];
    }
    let blanks = sample_with(Separator::Blanks);
    let start = &body[..blanks.rows.last().map_or(0, |row| row.end)];
    let mut samples = Vec::new();
    for separator in Separator::COMMON {
        if separator != Separator::Blanks && start.contains(|char| separator.separates(char)) {
            let sample = sample_with(separator);
            let splits = sample.rows.iter().any(|row| row.cells.len() > 1);
            if splits
                && !(separator == Separator::TAB
                    && expected == Expected::Columns
                    && only_aligns(&sample.rows, &blanks.rows))
            {
                samples.push(sample);
            }
        }
    }
    if samples.iter().all(|sample| sample.rows != blanks.rows) {
        samples.push(blanks);
    }
    samples
}

/// The separator that Excel declares in a first line such as `sep=;`.
fn declared(body: &str) -> Option<Separator> {
    Separator::new(body.lines().next()?.strip_prefix("sep=")?.parse().ok()?)
}

/// Whether tabs merely align numeric links, in which case any white space is the separator. A header or empty cells
/// show that tabs are the real separator.
fn only_aligns(tabbed: &[Line], blanks: &[Line]) -> bool {
    let is_even = |rows: &[Line]| rows.iter().all(|row| row.cells.len() == rows[0].cells.len());
    let has_header =
        tabbed.iter().all(|row| row.cells.len() > 1) && !tabbed[0].cells.iter().any(|cell| looks_numeric(cell));
    let has_empty_cells =
        is_even(tabbed) && !is_even(blanks) && blanks.iter().all(|row| row.cells.len() <= tabbed[0].cells.len());
    let is_numbered = fraction(blanks, |row| looks_numeric(row.cell(0)) && looks_numeric(row.cell(1))) >= 0.5;
    is_numbered && !has_header && !has_empty_cells
}

fn uses_quotes(sample: &Sample) -> bool {
    let differs = |row: &Line| row.cells != sample.punctuation.split_plainly(&sample.body[row.start..row.end]);
    sample.rows.iter().any(|row| !row.is_broken && sample.text(row).contains('"') && differs(row))
}

/// Turns quoting off if quotes only occur unpaired. Programs that separate cells by tabs or blanks often quote nothing.
fn without_stray_quotes<'a>(sample: Sample<'a>, options: &ReadOptions) -> Sample<'a> {
    let punctuation = sample.punctuation;
    if options.quotes.is_none()
        && matches!(punctuation.separator, Separator::TAB | Separator::Blanks)
        && sample.rows.iter().any(|row| row.is_broken)
        && !uses_quotes(&sample)
    {
        return Sample::new(sample.body, Punctuation { quotes: false, ..punctuation });
    }
    sample
}

fn score(sample: &Sample, extension: &str, expected: Expected, options: &ReadOptions) -> f64 {
    let (rows, separator) = (&sample.rows[..], sample.punctuation.separator);
    let mut points = 100.0 + rarity(separator, expected);
    if matches!(
        (extension, separator),
        ("csv", Separator::COMMA | Separator::SEMICOLON) | ("tsv" | "tab", Separator::TAB)
    ) {
        points += EXTENSION;
    }
    if uses_quotes(sample) {
        points += QUOTED_CELLS;
    }
    let is_spaced =
        |row: &Line| sample.text(row).split(|char| separator.separates(char)).skip(1).all(|cell| cell.starts_with(' '));
    if separator != Separator::Blanks && rows.iter().all(is_spaced) {
        points += ALWAYS_SPACED;
    }
    if expected == Expected::Lists {
        let splits = mean(rows, |row| wholeness(row) * if row.filled() > 1 { 1.0 } else { 0.3 });
        return (points + RECURRING_NAMES * recurrence(sample)) * splits;
    }
    match (0..rows.len().min(TITLE_ROWS)).find(|&at| names_columns(rows, at, options)) {
        Some(at) => (points + NAMED_COLUMNS) * evenness(&rows[at..]),
        None => (points + likeness_to_links(rows)) * evenness(rows),
    }
}

/// The fraction of the text that repeats an earlier name. A wrong separator glues names into pairs, which repeat less
/// often.
fn recurrence(sample: &Sample) -> f64 {
    let tagged = sample.comment_like.iter().filter(|line| sample.punctuation.is_tag(line.cell(0)));
    let (mut seen, mut all, mut repeated) = (FxHashSet::default(), 0, 0);
    for name in sample.rows.iter().chain(tagged).flat_map(|row| &row.cells).filter(|name| !name.is_empty()) {
        all += name.len() + 1;
        if !seen.insert(name) {
            repeated += name.len() + 1;
        }
    }
    repeated as f64 / all.max(1) as f64
}

/// A row with an unclosed quote counts less. It is evidence against the separator, but may also be an error in the
/// file.
fn wholeness(row: &Line) -> f64 {
    if row.is_broken { 0.7 } else { 1.0 }
}

fn mean(rows: &[Line], measure: impl Fn(&Line) -> f64) -> f64 {
    rows.iter().map(measure).sum::<f64>() / rows.len().max(1) as f64
}

/// Ranges from 0, if no row is split, to 1, if all rows have the same number of cells.
fn evenness(rows: &[Line]) -> f64 {
    let usual = usual_width(rows);
    let fit = |row: &Line| match row.cells.len() {
        _ if row.filled() < 2 => 0.0,
        width if width == usual => 1.0,
        // Some rows may leave out their weight.
        2 | 3 if usual <= 3 => 0.9,
        _ => 0.5,
    };
    mean(rows, |row| wholeness(row) * fit(row))
}

fn likeness_to_links(rows: &[Line]) -> f64 {
    let table = columns_of(None, rows);
    let mut points = SHARED_NODES * (3.0 * table.overlap(0, 1)).min(1.0);
    if table.is_numeric(0) && table.is_numeric(1) {
        points += NUMBERED_NODES;
    }
    let (has_third, weighted) = (fraction(rows, |row| row.filled() > 2), fraction(table.values(2), could_be_weight));
    points + has_third * (weighted * WEIGHTS + (1.0 - weighted) * WORDS_FOR_WEIGHTS)
}
