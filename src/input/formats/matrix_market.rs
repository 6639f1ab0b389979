//! Reads Matrix Market files, in both the coordinate and the array form.

use crate::input::decode::body::Body;
use crate::input::decode::text::{ParseError, content_lines};
use crate::input::matrix::{self, CellFilter};
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::values::numbers::parse_id;
use crate::input::values::numeric_rows::{Plain, read_rows};
use crate::limits;
use crate::links::{Link, Links, Row, rows_of};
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
pub fn has_sizes(body: &Body) -> bool {
    let mut lines = content_lines(body.start());
    let Some(&[_, _, entries]) = lines.next().and_then(|line| sizes(line).ok()).as_deref() else { return false };
    let found = lines.count() as u64;
    entries == found || entries > found && !body.is_whole()
}

fn sizes(line: &str) -> Result<Vec<u64>, String> {
    words(line).map(parse_id).collect()
}

pub fn read(body: &mut Body, options: &ReadOptions, reading: &mut Reading) -> Result<RawNetwork, ParseError> {
    let start = body.start();
    let banner = banner(start).unwrap_or_default();
    let says = |word: &str| banner.split_whitespace().any(|said| said == word);
    if says("complex") {
        return Err(ParseError::at(start, "the matrix is complex; write out its magnitudes"));
    }
    // If only the cells below the diagonal are written, this factor gives the cells above it.
    let mirror =
        if says("skew-symmetric") { Some(-1.0) } else { (says("symmetric") || says("hermitian")).then_some(1.0) };
    let size_line = content_lines(start).next().ok_or(ParseError::whole("no nodes or links found"))?;
    let at_sizes = |problem: String| ParseError::at(size_line, problem);
    if !sizes(size_line).is_ok_and(|sizes| sizes.len() > 2) && !says("array") {
        reading.offer("ignore the banner", option::input_format.set_to("link-list"));
    }
    let data = &start[size_line.as_ptr().addr() - start.as_ptr().addr() + size_line.len()..];
    let (shape, count) = match (says("array"), &sizes(size_line).map_err(at_sizes)?[..]) {
        (false, &[rows, columns, count]) => ([rows, columns], Some(count)),
        (true, &[rows, columns]) => ([rows, columns], None),
        (false, _) => return Err(at_sizes("expected the numbers of rows, columns and entries".into())),
        (true, _) => return Err(at_sizes("expected the numbers of rows and columns".into())),
    };
    let is_square = shape[0] == shape[1];
    let nodes = if is_square { shape[0] } else { shape[0].saturating_add(shape[1]) };
    let check_nodes = |most: u64| match most.min(limits::NODES as u64) {
        most if nodes <= most => Ok(()),
        most => {
            Err(at_sizes(format!("{nodes} nodes are more than the limit of {most} for this file; correct the sizes")))
        }
    };
    check_nodes(u64::MAX)?;
    if mirror.is_some() && !is_square {
        return Err(at_sizes("a symmetric matrix must be square".into()));
    }
    let (mut cell_filter, mut entries) = (CellFilter::default(), Vec::new());
    let mut add = |Row { ids: [row, column], weight }: Row<2>| {
        let mirrored = mirror.filter(|_| row != column).map(|factor| (column, row, factor * weight));
        for (row, column, weight) in [(row, column, weight)].into_iter().chain(mirrored) {
            // The entries of one cell add up, so a coordinate can be judged only when all have been read.
            if count.is_some() && !weight.is_nan() || cell_filter.keeps(weight, options) {
                entries.push((row as u32 - 1, Link { target: column as u32 - 1, weight }));
            }
        }
    };
    if mirror == Some(-1.0) && options.weights.threshold.is_none() {
        return Err(ParseError::at(
            start,
            message!(
                "half of a skew-symmetric matrix is negative; {} drops negative links",
                option::weight_threshold.with("0")
            ),
        ));
    }
    // Some collections call a matrix real although it has no values. If the first entry has one, all must.
    let promises_values = says("real") || says("integer") || says("double");
    let has_values = content_lines(data).next().is_some_and(|first| words(first).count() > 2);
    if promises_values && count.is_some_and(|count| count > 0) && !has_values {
        reading
            .warnings
            .push("the banner says that the entries have values, but those without one get the weight 1".into());
    }
    let mut array = ArrayPositions::new(shape, mirror);
    let (mut found, mut bytes) = (0, 0);
    body.read(data, |lines| {
        bytes += lines.len() as u64;
        found += match count {
            Some(_) => read_coordinates(lines, shape, promises_values && has_values, options, &mut add)?,
            None => read_array(lines, &mut array, options, &mut add)?,
        };
        Ok(())
    })?;
    check_nodes(limits::UNLISTED_VERTICES + bytes)?;
    let wanted = count.unwrap_or_else(|| array.total());
    if found != wanted {
        return Err(at_sizes(format!(
            "the sizes call for {wanted} entries, and there are {found}; the file is cut off, or the sizes are wrong"
        )));
    }
    let mut cells = Links::collect(shape[0] as usize, || entries.iter().copied());
    drop(entries);
    cells.edit_rows(|links| {
        links.sort_by_key(|link| !matrix::is_kept(link.weight, options));
        links.partition_point(|link| matrix::is_kept(link.weight, options))
    });
    matrix::check_count(cells.items().len())?;
    let mut raw = RawNetwork { missing_cells: cell_filter.missing, ..RawNetwork::default() };
    reading.description.push(format!("Matrix Market, {} × {}", shape[0], shape[1]));
    if is_square {
        let ids: Vec<u64> = (1..=nodes).collect();
        matrix::add_square(&cells, &ids, options, &mut raw, reading);
        raw.nodes.ids.extend(ids);
    } else {
        matrix::add_rectangular(&cells, shape[1] as usize, &mut raw, reading);
    }
    Ok(raw)
}

/// Reads entries in the coordinate form, and returns their number.
fn read_coordinates(
    data: &str,
    shape: [u64; 2],
    weight_required: bool,
    options: &ReadOptions,
    add: &mut impl FnMut(Row<2>),
) -> Result<u64, ParseError> {
    let parse_slowly = |line: &str| match words(line).collect::<Vec<_>>()[..] {
        [] => Ok(None),
        [row, column] => {
            let weight = if weight_required { options.weights.missing("the value of the entry")? } else { 1.0 };
            Ok(Some(Row { ids: [parse_id(row)?, parse_id(column)?], weight }))
        }
        [row, column, value] => {
            Ok(Some(Row { ids: [parse_id(row)?, parse_id(column)?], weight: options.weights.parse(value)? }))
        }
        _ => Err("expected a row, a column and perhaps a value".into()),
    };
    let is_inside = |ids: [u64; 2]| match (1..=shape[0]).contains(&ids[0]) && (1..=shape[1]).contains(&ids[1]) {
        true => Ok(()),
        false => Err(message!("the entry is outside the {} × {} matrix, which counts from 1", shape[0], shape[1])),
    };
    let mut count = 0;
    for row in
        rows_of(&read_rows(data, Some(Plain { weight_required, ..Plain::BLANK_SEPARATED }), parse_slowly, is_inside)?)
    {
        count += 1;
        add(row);
    }
    Ok(count)
}

/// The positions of an array's values, which are written column by column. For a mirrored matrix, only the lower
/// triangle is written.
struct ArrayPositions {
    shape: [u64; 2],
    mirror: Option<f64>,
    last: [u64; 2],
}

impl ArrayPositions {
    fn new(shape: [u64; 2], mirror: Option<f64>) -> Self {
        Self { shape, mirror, last: [shape[0], 0] }
    }

    fn first_row(&self, column: u64) -> u64 {
        self.mirror.map_or(1, |factor| column + u64::from(factor < 0.0))
    }

    fn total(&self) -> u64 {
        (1..=self.shape[1]).map(|column| self.shape[0] + 1 - self.first_row(column)).sum()
    }

    fn next(&mut self) -> Option<[u64; 2]> {
        let [row, column] = self.last;
        self.last = if row < self.shape[0] { [row + 1, column] } else { [self.first_row(column + 1), column + 1] };
        Some(self.last).filter(|last| last[0] <= self.shape[0] && last[1] <= self.shape[1])
    }
}

/// Reads values in the array form, and returns their number.
fn read_array(
    data: &str,
    indices: &mut ArrayPositions,
    options: &ReadOptions,
    add: &mut impl FnMut(Row<2>),
) -> Result<u64, ParseError> {
    let mut count = 0;
    for word in content_lines(data).flat_map(words) {
        let weight = options.weights.parse(word).map_err(|problem| ParseError::at(word, problem))?;
        count += 1;
        if let Some(ids) = indices.next() {
            add(Row { ids, weight });
        }
    }
    Ok(count)
}
