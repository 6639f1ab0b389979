//! Reads Matrix Market files, in both the coordinate and the array form.

use crate::error::Result;
use crate::input::values::{Plain, WeightRules, parse_id, read_rows};
use crate::input::{Lines, ParseError, Parsed, Reading, SparseMatrix, Text, content_lines};
use crate::links::{LinkChunk, Row, rows_of};
use crate::message::message;
use crate::options::option;
use crate::raw::RawNetwork;
use crate::syntax::words;

/// Returns the words after `%%MatrixMarket` on the first line. Some collections write the banner with a single `%`.
pub fn banner(body: &str) -> Option<String> {
    let line = body.trim_start().lines().next()?.strip_prefix('%')?.trim_start_matches(['%', ' ']);
    let (name, rest) = line.split_at_checked("MatrixMarket".len())?;
    (name.eq_ignore_ascii_case("MatrixMarket") && rest.to_lowercase().contains("matrix")).then(|| rest.to_lowercase())
}

/// Whether a text without a banner starts with a line of sizes that matches the rows after it.
pub fn has_sizes(start: &str, is_whole: bool) -> bool {
    let mut lines = content_lines(start);
    let Some(&[_, _, entries]) = lines.next().and_then(|line| sizes(line).ok()).as_deref() else { return false };
    let found = lines.count() as u64;
    entries == found || entries > found && !is_whole
}

fn sizes(line: &str) -> Result<Vec<u64>, String> {
    words(line).map(parse_id).collect()
}

pub fn read(text: &mut Text, reading: &mut Reading) -> Parsed<RawNetwork> {
    let (start, rules) = (text.peek(2)?, reading.options.weight_rules());
    let banner = banner(start.text).unwrap_or_default();
    let says = |words: &[&str]| banner.split_whitespace().any(|said| words.contains(&said));
    // If only the cells below the diagonal are written, this factor gives the cells above it.
    let mirror = if says(&["skew-symmetric"]) { Some(-1.0) } else { says(&["symmetric", "hermitian"]).then_some(1.0) };
    if says(&["complex"]) {
        return Err(start.fault("the matrix is complex; write out its magnitudes"));
    } else if mirror == Some(-1.0) && rules.threshold.is_none() {
        let remedy = option::weight_threshold.with("0");
        return Err(start.fault(message!("half of a skew-symmetric matrix is negative; {} drops that half", remedy)));
    }
    let size_line = start.content().next().ok_or("no nodes or links found")?;
    let (line, shown) = (size_line.first, size_line.text.to_owned());
    let at_sizes = |problem: &str| ParseError::at(line, problem).quoting(&shown);
    let (shape, count) = match (says(&["array"]), &sizes(&shown).map_err(|problem| at_sizes(&problem))?[..]) {
        (_, [a, b, ..]) if mirror.is_some() && a != b => return Err(at_sizes("a symmetric matrix must be square")),
        (false, &[rows, columns, count]) => ([rows, columns], Some(count)),
        (true, &[rows, columns]) => ([rows, columns], None),
        (false, _) => return Err(at_sizes("expected the numbers of rows, columns and entries")),
        (true, _) => return Err(at_sizes("expected the numbers of rows and columns")),
    };
    // Some collections call a matrix real although it has no values. If the first entry has one, all must.
    let first_has_value = start.content().nth(1).is_some_and(|first| words(first.text).count() > 2);
    let has_values = first_has_value && says(&["real", "integer", "double"]);
    // The entries that the sizes promise are counted before any memory is taken for the nodes.
    let mut matrix = SparseMatrix::new(shape, count.unwrap_or(shape[0].saturating_mul(shape[1])), reading.options)?;
    // An array is written column by column, and a mirrored one only from the diagonal down, or from below it.
    let first_row = move |column: u64| mirror.map_or(1, |factor| column + u64::from(factor < 0.0));
    let mut places = (1..=shape[1]).flat_map(|column| (first_row(column)..=shape[0]).map(move |row| [row, column]));
    let size = || (1..=shape[1]).map(|column| shape[0] + 1 - first_row(column)).sum();
    let (wanted, mut found) = (count.unwrap_or_else(size), 0);
    text.skip_to(line + 1);
    text.read_lines(|lines| {
        let entries = match count {
            Some(_) => read_entries(lines, &matrix, has_values, rules)?,
            None => vec![read_array(lines, &mut places, rules)?],
        };
        for entry @ Row { ids: [row, column], weight } in rows_of(&entries).inspect(|_| found += 1) {
            let mirrored = mirror.filter(|_| row != column).map(|it| Row { ids: [column, row], weight: it * weight });
            let is_needed = |it: &Row<2>| count.is_some() || row > 0 && (weight.is_nan() || rules.keeps(it.weight));
            [entry].into_iter().chain(mirrored).filter(is_needed).for_each(|entry| matrix.add(entry));
        }
        Ok(())
    })?;
    if found != wanted {
        let cause = "the file is cut off, or the sizes are wrong";
        return Err(at_sizes(&format!("the sizes call for {wanted} entries, and there are {found}; {cause}")));
    }
    matrix.finish("Matrix Market", reading)
}

fn read_entries(
    lines: Lines,
    matrix: &SparseMatrix,
    has_values: bool,
    rules: WeightRules,
) -> Parsed<Vec<LinkChunk<2>>> {
    let parse_slowly = |line: &str| {
        let (row, column, weight) = match words(line).collect::<Vec<_>>()[..] {
            [] => return Ok(None),
            [row, column] => (row, column, if has_values { rules.missing("the value of the entry")? } else { 1.0 }),
            [row, column, value] => (row, column, rules.parse(value)?),
            _ => return Err("expected a row, a column and perhaps a value".into()),
        };
        Ok(Some(Row { ids: [parse_id(row)?, parse_id(column)?], weight }))
    };
    let plain = Plain { has_weight: has_values.then_some(true), ..Plain::BLANK_SEPARATED };
    read_rows(lines, plain, parse_slowly, |ids| matrix.check_place(ids))
}

/// Reads values in the array form. Any that lie beyond the `places` of the matrix get the row 0.
fn read_array(lines: Lines, mut places: impl Iterator<Item = [u64; 2]>, rules: WeightRules) -> Parsed<LinkChunk<2>> {
    let entry = |(line, word): (Lines, &str)| {
        let weight = rules.parse(word).map_err(|problem| line.fault(problem))?;
        Ok(Row { ids: places.next().unwrap_or_default(), weight })
    };
    lines.content().flat_map(|line| words(line.text).map(move |word| (line, word))).map(entry).collect()
}
