//! Reads the arrays of NumPy.

use std::io::{Read, Seek, SeekFrom};
use std::sync::Arc;

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use crate::input::bytes::damaged;
use crate::input::sources::{BATCH_CELLS, Batch, Batches, Typed, Visitor};
use crate::input::values::Value;
use crate::input::{Parsed, Stored, stop};

/// How the numbers of an array are stored.
#[derive(Clone, Copy)]
pub struct NumberType {
    kind: TypeChar,
    pub size: usize,
    is_big_endian: bool,
}

impl NumberType {
    pub fn of(header: &NpyHeader) -> Parsed<Self> {
        use TypeChar::*;
        if let DType::Plain(plain) = header.dtype()
            && let (kind @ (Bool | Int | Uint), size @ 1) | (kind @ (Int | Uint | Float), size @ (2 | 4 | 8)) =
                (plain.type_char(), plain.size_field())
        {
            return Ok(Self { kind, size: size as usize, is_big_endian: plain.endianness() == Endianness::Big });
        }
        let remedy = "convert it with astype(float), or save it as CSV";
        stop(format!("the array holds {}, and not plain numbers; {remedy}", header.dtype().descr()))
    }

    /// The number at this index among the stored ones.
    pub fn get(self, bytes: &[u8], index: usize) -> Value<'static> {
        let bytes = bytes[index * self.size..][..self.size].iter();
        let append = |bits: u64, &byte| bits << 8 | u64::from(byte);
        let bits = if self.is_big_endian { bytes.fold(0, append) } else { bytes.rfold(0, append) };
        let unused = 64 - 8 * self.size;
        match (self.kind, self.size) {
            (TypeChar::Float, 2) => Value::Single(half::f16::from_bits(bits as u16).into()),
            (TypeChar::Float, 4) => Value::Single(f32::from_bits(bits as u32)),
            (TypeChar::Float, _) => Value::Float(f64::from_bits(bits)),
            (TypeChar::Int, _) => Value::Integer(((bits << unused) as i64 >> unused).into()),
            _ => Value::Integer(bits.into()),
        }
    }
}

/// An array of two dimensions, which is a table without a header.
pub struct Array {
    file: Stored,
    start: u64,
    numbers: NumberType,
    shape: [usize; 2],
    is_by_column: bool,
}

pub fn open(mut file: Stored) -> Parsed<Array> {
    let header = NpyHeader::from_reader(&mut file).map_err(damaged("NumPy"))?;
    let (numbers, shape, is_by_column) = (NumberType::of(&header)?, header.shape(), header.order() == Order::Fortran);
    let &[rows, columns] = shape else {
        return stop(format!("the array has the shape {shape:?}, but a matrix or a table has two dimensions"));
    };
    let (start, end) = (file.stream_position()?, file.size().unwrap_or(0));
    if end == start || rows.saturating_mul(columns).saturating_mul(numbers.size as u64) != end - start {
        return stop(damaged("NumPy")(format!("the file does not have the {rows} × {columns} values of its shape")));
    }
    Ok(Array { file, start, numbers, shape: [rows as usize, columns as usize], is_by_column })
}

impl Array {
    fn bytes_of(&self, first_row: usize, rows: usize) -> Parsed<Arc<Vec<u8>>> {
        let (mut file, row_bytes) = (self.file.try_clone()?, self.shape[1] * self.numbers.size);
        let mut bytes = vec![0; rows * row_bytes];
        file.seek(SeekFrom::Start(self.start + (first_row * row_bytes) as u64))?;
        Ok(file.read_exact(&mut bytes).map(|()| bytes.into())?)
    }
}

impl Typed for Array {
    fn headings(&self) -> Option<&[String]> {
        Some(&[])
    }

    fn batches<'a>(&'a self, _: Option<&'a [usize]>) -> Batches<'a> {
        let ([rows, columns], most) = (self.shape, BATCH_CELLS.div_ceil(self.shape[1]));
        // Every row of an array that is stored by column is spread over the whole file.
        let whole = self.is_by_column.then(|| self.bytes_of(0, rows));
        Box::new((0..rows).step_by(most).map(move |first| -> Parsed<Batch<'a>> {
            let len = most.min(rows - first);
            let bytes = whole.clone().unwrap_or_else(|| self.bytes_of(first, len))?;
            let (start, down, across) = if self.is_by_column { (first, 1, rows) } else { (0, columns, 1) };
            let value = move |row, column| self.numbers.get(&bytes, start + row * down + column * across);
            let cells = move |row| Vec::from_iter((0..columns).map(|column| value(row, column)));
            Ok(Box::new(move |visit: &mut Visitor| (0..len).try_for_each(|row| visit(first + row + 1, &cells(row)))))
        }))
    }
}
