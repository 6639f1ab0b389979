//! The first phase of a plan: which separator a text has.

use rustc_hash::FxHashSet;

use super::{Candidate, Column, Record, Sample, TITLE_ROWS, fraction, usual_width};
use crate::input::sources::{Punctuation, Separator};
use crate::input::values::{Kind, filled};
use crate::input::{Lines, Parsed, either, stop};
use crate::options::{Options, option};

/// A separator is considered if it splits at least this fraction as many rows evenly as the best one does.
const NEARLY_AS_EVEN: f64 = 0.8;
/// In lists, a character that fewer than this fraction of the rows have is taken to be a part of names.
const RARE: f64 = 0.1;

/// Splits the first `lines` by the separator that is given, or that they leave no doubt about.
pub fn sample(lines: Lines, is_whole: bool, are_lists: bool, options: &Options) -> Parsed<Sample> {
    // Excel declares the separator in a first line such as `sep=;`.
    let declared = lines.text.lines().next().and_then(|line| Separator::new(line.strip_prefix("sep=")?.parse().ok()?));
    let lines = lines.after(declared.and_then(|_| lines.text.find('\n')).map_or(0, |at| at + 1));
    let split_by = |separator| {
        let (quotes, marks) = (options.quotes, options.comment.clone());
        Sample::of_text(lines, is_whole, Punctuation { separator, quotes, marks, are_lists, holds_words: Vec::new() })
    };
    if let Some(separator) = options.separator.and_then(Separator::new).or(declared) {
        return Ok(split_by(separator));
    }
    let blanks = split_by(Separator::Blanks);
    let texts = String::from_iter(blanks.rows.iter().chain(&blanks.comments).map(|row| &*row.text));
    let occurs = |&mark: &Separator| mark != Separator::Blanks && texts.contains(|char| mark.separates(char));
    let marks = Separator::COMMON.iter().map(|common| common.0).filter(occurs);
    let mut samples = Vec::from_iter(marks.map(|mark| (mark, split_by(mark))));
    samples.push((Separator::Blanks, blanks));
    let (best, rival) = if are_lists { for_lists(&samples) } else { for_columns(&samples, options) };
    let Some(rival) = rival else { return Ok(samples.swap_remove(best).1) };
    let names = [best, rival].map(|index| samples[index].0.name());
    stop(either("the rows can be split in two ways", option::separator, [&names[0], &names[1]]))
}

/// Chooses the first separator that most rows have, where the last is white space. Names hardly ever hold tabs. The
/// nodes of lists recur, so another separator is a rival if it gives fewer distinct names.
fn for_lists(samples: &[(Separator, Sample)]) -> (usize, Option<usize>) {
    let is_split = |row: &Record| filled(&row.cells) > 1 && !row.texts().iter().any(|text| text.ends_with('"'));
    let splits = Vec::from_iter(samples.iter().map(|(_, sample)| fraction(&sample.rows, is_split)));
    let (last, most) = (samples.len() - 1, splits.iter().copied().fold(0.0, f64::max));
    let needed = |index: usize| if samples[index].0 == Separator::Byte(b'\t') { 0.0 } else { most / 2.0 };
    let best = (0..last).find(|&index| splits[index] > needed(index)).unwrap_or(last);
    let names = |index: usize| samples[index].1.rows.iter().flat_map(Record::texts);
    let variety = |index: usize| FxHashSet::from_iter(names(index)).len();
    let recur_more = |index: usize| variety(index) * names(best).count() < variety(best) * names(index).count();
    let has_fewer = |it: usize| variety(it) < variety(best) + usize::from(best < last);
    let is_better = |it: usize| splits[it] > RARE * most && has_fewer(it) && (best == last || recur_more(it));
    let splits_more = |index: usize| index < last && splits[index] > splits[best];
    let rivals = (0..=last).filter(|&index| is_better(index) || splits_more(index));
    (best, rivals.max_by(|&a, &b| splits[a].total_cmp(&splits[b])))
}

/// Among the separators that split the rows evenly, chooses the one whose cells are numbers or look most like links,
/// and then the one that is rarest in names. It has a rival if nothing speaks for it over another punctuation mark.
fn for_columns(samples: &[(Separator, Sample)], options: &Options) -> (usize, Option<usize>) {
    let judge = |(separator, sample): &(Separator, Sample)| {
        let names_columns = |&at: &usize| Candidate::new(sample, at).names_columns(options);
        let header = (0..sample.rows.len().min(TITLE_ROWS)).find(names_columns);
        let rows = &sample.rows[header.unwrap_or(0)..];
        // Some rows may leave out their weight. Blanks that follow a comma are only its padding.
        let is_spaced = *separator == Separator::Blanks;
        let is_padded = |row: &Record| is_spaced && row.cells[0].text().ends_with([',', ';']);
        let width = usual_width(rows.iter().filter(|row| !is_padded(row))).max(3);
        let has_width = |row: &Record| row.cells.len() == width || row.cells.len() == 2 && width == 3;
        let evenness = fraction(rows, |row| has_width(row) && !is_padded(row));
        let columns = Vec::from_iter((0..3).map(|index| Column::new(index, "", rows)));
        let are_words = |pair: &&[Column]| !pair.iter().any(|column| column.kind.is_number());
        // The pieces of names and of numbers recur too, so this counts only if no row is left over.
        let are_named = evenness == 1.0 && columns.windows(2).filter(are_words).any(|it| it[0].pairs_with(&it[1]));
        let has_ends = are_named || columns[..2].iter().all(|column| column.kind.is_number());
        // Blanks within names may set a number apart, as in `Room 12`.
        let has_value = |row: &Record| row.kinds.contains(&Kind::Compound) || !is_spaced && row.has_numbers();
        let is_of_grid = |row: &Record| row.kinds.len() > 2 && row.kinds[1..].iter().all(|kind| kind.is_number());
        let are_numbers = !is_spaced && fraction(rows, is_of_grid) > 0.5;
        // Within a name, a space follows a comma.
        let is_in_names = *separator == Separator::Byte(b',') && rows.iter().any(|row| row.text.contains(", "));
        let is_regular = rows.iter().skip(1).all(|row| row.cells.len() == usual_width(&rows[rows.len() - 1..]));
        let has_values = fraction(rows, has_value) > 0.5;
        (evenness, [header.is_some(), are_numbers, has_ends, is_regular, has_values, !is_spaced && !is_in_names])
    };
    let judged = Vec::from_iter(samples.iter().map(judge));
    let most_even = judged.iter().map(|judged| judged.0).fold(0.0, f64::max);
    let even = (0..samples.len()).rev().filter(|&index| judged[index].0 >= NEARLY_AS_EVEN * most_even);
    let best = even.clone().max_by_key(|&index| judged[index].1).unwrap_or(0);
    let is_mark = |index: usize| ![Separator::Byte(b'\t'), Separator::Blanks].contains(&samples[index].0);
    let is_rival = |&index: &usize| index != best && is_mark(index) && is_mark(best) && judged[index] == judged[best];
    (best, even.into_iter().find(is_rival).filter(|_| most_even > 0.0 && !judged[best].1[0]))
}
