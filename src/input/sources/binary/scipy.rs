//! Reads a sparse matrix from SciPy's `save_npz`.

use std::io::Read;

use npyz::NpyHeader;
use zip::ZipArchive;

use super::NumberType;
use crate::input::bytes::damaged;
use crate::input::values::{Notation, Value, WeightRules};
use crate::input::{Entries, Parsed, Stored, stop};
use crate::message::Message;

pub fn read(archive: &mut ZipArchive<Stored>) -> Parsed<Entries> {
    let indices = |archive: &mut _, name| numbers(archive, name, |value| value.id());
    let [rows, columns] = match &array(archive, "format")?.1[..] {
        b"coo" => [indices(archive, "row")?, indices(archive, "col")?],
        format @ (b"csr" | b"csc") => {
            let (minor, starts) = (indices(archive, "indices")?, indices(archive, "indptr")?);
            if !starts.is_sorted() || starts.first() != Some(&0) || starts.last() != Some(&(minor.len() as u64)) {
                return stop(damaged("SciPy")("the array indptr does not fit the entries"));
            }
            let major = starts.windows(2).zip(0..).flat_map(|(span, row)| (span[0]..span[1]).map(move |_| row));
            if format == b"csr" { [major.collect(), minor] } else { [minor, major.collect()] }
        }
        _ => return stop("only the formats csr, csc and coo are read; convert the matrix with tocsr() first"),
    };
    let shape = indices(archive, "shape")?.try_into().or(Err("the sparse array must have two dimensions"))?;
    const ANY: WeightRules = WeightRules { are_coordinates: false, skip_missing: true, ..WeightRules::COORDINATES };
    let values = numbers(archive, "data", |value| value.number(Notation::Point, ANY))?;
    if columns.len() != rows.len() || values.len() != rows.len() {
        return stop(damaged("SciPy")("its arrays differ in length"));
    }
    let cells = rows.into_iter().zip(columns).zip(values);
    let cells = cells.map(|((row, column), value)| (row.saturating_add(1), column.saturating_add(1), value));
    Ok(Entries { shape, cells: cells.collect() })
}

fn array(archive: &mut ZipArchive<Stored>, name: &str) -> Parsed<(NpyHeader, Vec<u8>)> {
    let (mut file, mut bytes) = (archive.by_name(&format!("{name}.npy")).map_err(damaged("SciPy"))?, Vec::new());
    let header = NpyHeader::from_reader(&mut file).map_err(damaged("SciPy"))?;
    Ok(file.read_to_end(&mut bytes).map(|_| (header, bytes)).map_err(damaged("SciPy"))?)
}

fn numbers<T>(
    archive: &mut ZipArchive<Stored>,
    name: &str,
    convert: fn(Value) -> Result<T, Message>,
) -> Parsed<Vec<T>> {
    let (header, bytes) = array(archive, name)?;
    let numbers = NumberType::of(&header)?;
    (0..bytes.len() / numbers.size).map(|index| Ok(convert(numbers.get(&bytes, index))?)).collect()
}
