//! Converts a sparse matrix from SciPy's `save_npz` into the text of Matrix Market.

use std::fs::File;
use std::io::{self, BufReader, Read, Write};

use npyz::NpyFile;
use zip::ZipArchive;

use super::numpy::{Number, numbers};
use crate::input::decode::allowance::refusal;
use crate::input::decode::csv_writer::CsvWriter;

pub fn write_matrix_market(mut archive: ZipArchive<File>, out: &mut dyn Write) -> io::Result<()> {
    let format: Vec<Vec<u8>> = array(&mut archive, "format")?.into_vec()?;
    let [rows, columns] = match &format.concat()[..] {
        b"coo" => [indices(&mut archive, "row")?, indices(&mut archive, "col")?],
        format @ (b"csr" | b"csc") => {
            let minor = indices(&mut archive, "indices")?;
            let major = expanded(&indices(&mut archive, "indptr")?, minor.len())?;
            if format == b"csr" { [major, minor] } else { [minor, major] }
        }
        other => {
            let format = String::from_utf8_lossy(other);
            return Err(refusal(format!(
                "the sparse matrix has the format {format:?}; convert it with tocsr() before saving it"
            )));
        }
    };
    let [height, width] = indices(&mut archive, "shape")?[..] else {
        return Err(refusal("the sparse array must have two dimensions"));
    };
    let values = array(&mut archive, "data")?;
    if columns.len() != rows.len() || values.len() != rows.len() as u64 {
        return Err(io::Error::other("its arrays differ in length"));
    }
    writeln!(out, "%%MatrixMarket matrix coordinate real general\n{height} {width} {}", rows.len())?;
    for ((row, column), value) in rows.into_iter().zip(columns).zip(numbers(values)?) {
        write!(out, "{} {} ", row + 1, column + 1)?;
        let mut last_cell = CsvWriter::new(out);
        value?.write(&mut last_cell)?;
        last_cell.end_row()?;
    }
    Ok(())
}

fn array<'a>(archive: &'a mut ZipArchive<File>, name: &str) -> io::Result<NpyFile<Box<dyn Read + 'a>>> {
    NpyFile::new(Box::new(BufReader::new(archive.by_name(&format!("{name}.npy"))?)))
}

fn indices(archive: &mut ZipArchive<File>, name: &str) -> io::Result<Vec<u64>> {
    let index = |number: io::Result<Number>| match number? {
        Number::Signed(index @ 0..) => Ok(index as u64),
        _ => Err(io::Error::other(format!("the array {name} holds something else than indices"))),
    };
    numbers(array(archive, name)?)?.map(index).collect()
}

/// The row of each entry, given the entry at which each row starts.
fn expanded(starts: &[u64], entries: usize) -> io::Result<Vec<u64>> {
    if !starts.is_sorted() || starts.first() != Some(&0) || starts.last() != Some(&(entries as u64)) {
        return Err(io::Error::other("the array indptr does not fit the entries"));
    }
    Ok(starts.windows(2).zip(0..).flat_map(|(span, row)| (span[0]..span[1]).map(move |_| row)).collect())
}
