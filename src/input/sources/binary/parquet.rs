//! Reads a Parquet file, or a folder of them, as one table.

use std::fs::{self, File};
use std::io::{self, BufReader, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use arrow_array::StructArray;
use parquet::arrow::ProjectionMask;
use parquet::arrow::arrow_reader::{ParquetRecordBatchReader, ParquetRecordBatchReaderBuilder};
use parquet::basic::Compression;
use parquet::file::reader::{ChunkReader, Length};
use percent_encoding::percent_decode_str;

use super::Columns;
use crate::input::bytes::{damaged, most_unpacked};
use crate::input::sources::{Batches, Typed};
use crate::input::values::Value;
use crate::input::{Parsed, Stored, stop, without_panic};
use crate::message::message;

/// The subfolders of a table are followed to this depth.
const MAX_DEPTH: usize = 16;
/// A row of a link list takes at least this many bytes as text, and so counts as that against the limit on unpacking.
const ROW_BYTES: u64 = 4;

struct Piece {
    /// A folder may have more files than can be open at once, so each is opened when it is needed.
    open: Box<dyn Fn() -> io::Result<Stored> + Send + Sync>,
    /// The values in the names of its folders, such as `year=2024`, which are further columns of the table.
    constants: Vec<Value<'static>>,
}

pub struct Pieces {
    pieces: Vec<Piece>,
    columns: Columns,
    headings: Vec<String>,
}

pub fn open(file: Stored) -> Parsed<Pieces> {
    Pieces::new(move || file.try_clone(), &[])
}

pub fn open_parts(folder: &Path) -> Parsed<Pieces> {
    let mut tables = files_in(folder, &[])?.into_iter().map(|(path, folders)| {
        let note = message!("a folder is read as one table in Parquet, and this is about {}", path.display());
        Pieces::new(move || File::open(&path).map(Stored::File), &folders).map_err(|fault| fault.with_notes([note]))
    });
    let mut all = tables.next().ok_or("the folder holds no Parquet files")??;
    for table in tables {
        let Pieces { pieces, headings, .. } = table?;
        if headings != all.headings {
            return stop(format!("the parts have different columns: {:?} and {headings:?}", all.headings));
        }
        all.pieces.extend(pieces);
    }
    Ok(all)
}

/// Lists the files in the order of their names, each with the names of its subfolders. Spark and others keep their own
/// notes in files whose names start with `_` or a point.
fn files_in(folder: &Path, above: &[String]) -> Parsed<Vec<(PathBuf, Vec<String>)>> {
    let (mut entries, mut files) = (fs::read_dir(folder)?.collect::<io::Result<Vec<_>>>()?, Vec::new());
    entries.sort_by_key(fs::DirEntry::file_name);
    for (name, path) in entries.iter().map(|entry| (entry.file_name().to_string_lossy().into_owned(), entry.path())) {
        match &*name {
            "_delta_log" => return stop("a table of Delta Lake may hold outdated files; export it as Parquet"),
            _ if name.starts_with(['_', '.']) => {}
            _ if path.is_dir() && above.len() < MAX_DEPTH => files.extend(files_in(&path, &[above, &[name]].concat())?),
            _ => files.push((path, above.to_vec())),
        }
    }
    Ok(files)
}

impl Length for Stored {
    fn len(&self) -> u64 {
        self.size().unwrap_or(0)
    }
}

impl ChunkReader for Stored {
    type T = BufReader<Self>;

    fn get_read(&self, start: u64) -> parquet::errors::Result<Self::T> {
        let mut reader = self.try_clone()?;
        reader.seek(SeekFrom::Start(start))?;
        Ok(BufReader::new(reader))
    }

    fn get_bytes(&self, start: u64, length: usize) -> parquet::errors::Result<bytes::Bytes> {
        match self {
            Self::File(file) => file.get_bytes(start, length),
            Self::Memory(cursor) => cursor.get_ref().get_bytes(start, length),
        }
    }
}

impl Piece {
    fn builder(&self) -> Parsed<ParquetRecordBatchReaderBuilder<Stored>> {
        let file = (self.open)()?;
        let most = most_unpacked(&file) / ROW_BYTES;
        let builder = ParquetRecordBatchReaderBuilder::try_new(file).map_err(damaged("Parquet"))?;
        match builder.metadata().file_metadata().num_rows() as u64 {
            rows if rows > most => stop(format!("{rows} rows are more than the limit of {most} for a file this size")),
            _ => Ok(builder),
        }
    }

    fn reader(&self, fields: &[usize], rows: usize) -> Parsed<ParquetRecordBatchReader> {
        let builder = self.builder()?;
        let mask = ProjectionMask::roots(builder.parquet_schema(), fields.iter().copied());
        let chunks = builder.metadata().row_groups().iter().flat_map(|group| group.columns().iter().enumerate());
        let mut methods = chunks.filter(|&(leaf, _)| mask.leaf_included(leaf)).map(|(_, chunk)| chunk.compression());
        if methods.any(|method| matches!(method, Compression::BROTLI(_) | Compression::LZO)) {
            return stop("Parquet with Brotli or LZO is not read; write it again with Snappy, zstd, gzip or LZ4");
        }
        Ok(builder.with_projection(mask).with_batch_size(rows).build().map_err(damaged("Parquet"))?)
    }
}

impl Pieces {
    fn new(open: impl Fn() -> io::Result<Stored> + Send + Sync + 'static, folders: &[String]) -> Parsed<Self> {
        let keys = folders.iter().filter_map(|name| name.split_once('='));
        let decoded = |text| percent_decode_str(text).decode_utf8_lossy().replace("__HIVE_DEFAULT_PARTITION__", "");
        let constants = keys.clone().map(|(_, value)| Value::of_text(decoded(value))).collect();
        let piece = Piece { open: Box::new(open), constants };
        let columns = Columns::of(piece.builder()?.schema());
        let headings = columns.headings.iter().cloned().chain(keys.map(|(name, _)| decoded(name))).collect();
        Ok(Self { pieces: vec![piece], columns, headings })
    }
}

impl Typed for Pieces {
    fn headings(&self) -> Option<&[String]> {
        Some(&self.headings)
    }

    fn batches<'a>(&'a self, used: Option<&'a [usize]>) -> Batches<'a> {
        let (fields, mut pieces, mut end) = (self.columns.fields(used), self.pieces.iter(), 0);
        let mut open: Option<(&Piece, ParquetRecordBatchReader)> = None;
        let mut next = move || loop {
            if let Some((piece, reader)) = &mut open
                && let Some(batch) = reader.next().transpose().map_err(damaged("Parquet"))?
            {
                let arrays = fields.iter().copied().zip(batch.columns().iter().cloned());
                end += batch.num_rows();
                return Ok(Some(self.columns.batch(arrays.collect(), end - batch.num_rows()..end, &piece.constants)));
            }
            let Some(piece) = pieces.next() else { return Ok(None) };
            open = Some((piece, piece.reader(&fields, self.columns.batch_rows())?));
        };
        Box::new(std::iter::from_fn(move || without_panic(&mut next).transpose()))
    }

    /// If the first rows cannot be decoded, their columns are tried one by one. Any that fail count as unusable.
    fn first_batches(&self) -> Batches<'_> {
        let Some(Err(fault)) = self.batches(None).next() else { return self.batches(None) };
        let (piece, rows) = (&self.pieces[0], self.columns.batch_rows());
        let first_of = |field| without_panic(|| Ok(piece.reader(&[field], rows)?.next())).ok()??.ok();
        let array_of = |field| Some(first_of(field)?.column(0).clone());
        let arrays = Vec::from_iter(self.columns.fields(None).into_iter().map(array_of));
        let batch = arrays.iter().flatten().map(|array| array.len()).min().ok_or(fault).map(|len| {
            let arrays = arrays.into_iter().map(|it| it.unwrap_or(Arc::new(StructArray::new_empty_fields(len, None))));
            self.columns.batch(arrays.enumerate().collect(), 0..len, &piece.constants)
        });
        Box::new(std::iter::once(batch))
    }
}
