//! Matrix Market files, of coordinates or of a whole array.

use super::ReadOptions;
use super::matrix::{self, Sieve};
use super::numbers::parse_id;
use super::numeric::{Plain, read_rows};
use super::text::{Fault, content_lines, words};
use crate::limits;
use crate::network::{Draft, Link, Links, Remarks, Row};

/// The words after `%%MatrixMarket`, which some collections write with one `%`.
pub fn banner(body: &str) -> Option<String> {
    let line = body.trim_start().lines().next()?.strip_prefix('%')?.trim_start_matches(['%', ' ']);
    let (name, rest) = line.split_at_checked("MatrixMarket".len())?;
    (name.eq_ignore_ascii_case("MatrixMarket") && rest.to_lowercase().contains("matrix")).then(|| rest.to_lowercase())
}

/// Whether a text without a banner starts with the sizes of what follows.
pub fn has_sizes(body: &str) -> bool {
    let mut lines = content_lines(body);
    let sizes = lines.next().and_then(|line| sizes(line).ok());
    sizes.is_some_and(|sizes| sizes.len() == 3 && sizes[2] == lines.count() as u64)
}

fn sizes(line: &str) -> Result<Vec<u64>, String> {
    words(line).map(parse_id).collect()
}

pub fn read(body: &str, options: &ReadOptions, remarks: &mut Remarks) -> Result<Draft, Fault> {
    let banner = banner(body).unwrap_or_default();
    let says = |word: &str| banner.split_whitespace().any(|said| said == word);
    if says("complex") {
        return Err(Fault::at(body, "the matrix is complex; write out its magnitudes"));
    }
    // The factor that gives the cells above the diagonal, where only those below are written.
    let mirror =
        if says("skew-symmetric") { Some(-1.0) } else { (says("symmetric") || says("hermitian")).then_some(1.0) };
    let size_line = content_lines(body).next().ok_or(Fault::whole("no nodes or links found"))?;
    let at_sizes = |problem: String| Fault::at(size_line, problem);
    let data = &body[size_line.as_ptr().addr() - body.as_ptr().addr() + size_line.len()..];
    let (shape, count) = match (says("array"), &sizes(size_line).map_err(at_sizes)?[..]) {
        (false, &[rows, columns, count]) => ([rows, columns], Some(count)),
        (true, &[rows, columns]) => ([rows, columns], None),
        (false, _) => return Err(at_sizes("expected the numbers of rows, columns and entries".into())),
        (true, _) => return Err(at_sizes("expected the numbers of rows and columns".into())),
    };
    let is_square = shape[0] == shape[1];
    let nodes = if is_square { shape[0] } else { shape[0].saturating_add(shape[1]) };
    let most_nodes = (limits::UNLISTED_VERTICES + data.len() as u64).min(limits::NODES as u64);
    if nodes > most_nodes {
        return Err(at_sizes(format!(
            "{nodes} nodes are more than the limit of {most_nodes} for this file; correct the sizes"
        )));
    }
    if mirror.is_some() && !is_square {
        return Err(at_sizes("a symmetric matrix must be square".into()));
    }
    let (mut sieve, mut entries) = (Sieve::default(), Vec::new());
    let mut add = |Row { ids: [row, column], weight }: Row<2>| {
        let mirrored = mirror.filter(|_| row != column).map(|factor| (column, row, factor * weight));
        for (row, column, weight) in [(row, column, weight)].into_iter().chain(mirrored) {
            if sieve.keeps(weight, options) {
                entries.push((row as u32 - 1, Link { target: column as u32 - 1, weight }));
            }
        }
    };
    if mirror == Some(-1.0) && options.weights.threshold.is_none() {
        return Err(Fault::at(
            body,
            "half of a skew-symmetric matrix is negative; --weight-threshold 0 drops negative links",
        ));
    }
    let (found, wanted) = match count {
        Some(count) => (read_coordinates(data, shape, options, &mut add)?, count),
        None => read_array(data, shape, mirror, options, &mut add)?,
    };
    if found != wanted {
        return Err(at_sizes(format!(
            "the sizes call for {wanted} entries, and there are {found}; the file is cut off, or the sizes are wrong"
        )));
    }
    matrix::check_count(entries.len())?;
    let cells = Links::collect(shape[0] as usize, || entries.iter().copied());
    drop(entries);
    let mut draft = Draft { missing_cells: sieve.missing, ..Draft::default() };
    remarks.reading.push(format!("Matrix Market, {} × {}", shape[0], shape[1]));
    if is_square {
        let ids: Vec<u64> = (1..=nodes).collect();
        matrix::add_square(&cells, &ids, options, &mut draft, remarks);
        draft.nodes.ids.extend(ids);
    } else {
        matrix::add_rectangular(&cells, shape[1] as usize, &mut draft, remarks);
    }
    Ok(draft)
}

/// Returns the number of entries.
fn read_coordinates(
    data: &str,
    shape: [u64; 2],
    options: &ReadOptions,
    add: &mut impl FnMut(Row<2>),
) -> Result<u64, Fault> {
    let careful = |line: &str| match words(line).collect::<Vec<_>>()[..] {
        [] => Ok(None),
        [row, column] => Ok(Some(Row { ids: [parse_id(row)?, parse_id(column)?], weight: 1.0 })),
        [row, column, value] => {
            Ok(Some(Row { ids: [parse_id(row)?, parse_id(column)?], weight: options.weights.parse(value)? }))
        }
        _ => Err("expected a row, a column and perhaps a value".into()),
    };
    let is_inside = |ids: [u64; 2]| match (1..=shape[0]).contains(&ids[0]) && (1..=shape[1]).contains(&ids[1]) {
        true => Ok(()),
        false => Err(format!("the entry is outside the {} × {} matrix, which counts from 1", shape[0], shape[1])),
    };
    let mut count = 0;
    for row in read_rows(data, Some(Plain::BLANK_SEPARATED), careful, is_inside)?.into_iter().flatten() {
        count += 1;
        add(row);
    }
    Ok(count)
}

/// Values come column by column. Returns their number, and the number that there should be.
fn read_array(
    data: &str,
    [rows, columns]: [u64; 2],
    mirror: Option<f64>,
    options: &ReadOptions,
    add: &mut impl FnMut(Row<2>),
) -> Result<(u64, u64), Fault> {
    let first_row = |column: u64| mirror.map_or(1, |factor| column + u64::from(factor < 0.0));
    let mut places = (1..=columns).flat_map(|column| (first_row(column)..=rows).map(move |row| [row, column]));
    let mut count = 0;
    for word in content_lines(data).flat_map(words) {
        let weight = options.weights.parse(word).map_err(|problem| Fault::at(word, problem))?;
        count += 1;
        if let Some(ids) = places.next() {
            add(Row { ids, weight });
        }
    }
    Ok((count, (1..=columns).map(|column| rows + 1 - first_row(column)).sum()))
}
