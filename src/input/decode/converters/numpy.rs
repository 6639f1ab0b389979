//! Reads the numbers of a NumPy array, and converts an array of two dimensions into CSV.

use std::io::{self, Read, Write};

use npyz::{DType, Deserialize, NpyFile, Order, TypeChar};

use crate::input::decode::allowance::refusal;
use crate::input::decode::csv_writer::CsvWriter;

/// Whole numbers are kept apart from floats, so that long ids keep their digits.
#[derive(Clone, Copy)]
pub enum Number {
    Signed(i64),
    Unsigned(u64),
    Single(f32),
    Double(f64),
}

pub type Numbers<'a> = Box<dyn Iterator<Item = io::Result<Number>> + 'a>;

impl Number {
    pub fn write(self, csv: &mut CsvWriter) -> io::Result<()> {
        match self {
            Self::Signed(value) => csv.plain(value),
            Self::Unsigned(value) => csv.plain(value),
            Self::Single(value) => csv.float(value),
            Self::Double(value) => csv.float(value),
        }
    }
}

/// The numbers of an array, in the order in which they are stored.
pub fn numbers<'a>(array: NpyFile<Box<dyn Read + 'a>>) -> io::Result<Numbers<'a>> {
    fn read<'a, T: Deserialize + 'a>(
        array: NpyFile<Box<dyn Read + 'a>>,
        widen: fn(T) -> Number,
    ) -> io::Result<Numbers<'a>> {
        Ok(Box::new(array.data().map_err(io::Error::other)?.map(move |value| value.map(widen))))
    }
    let unreadable = refusal(format!(
        "the array holds {}, and not plain numbers; convert it with astype(float), or save it as CSV",
        array.dtype().descr()
    ));
    let DType::Plain(kind) = array.dtype() else { return Err(unreadable) };
    match (kind.type_char(), kind.size_field()) {
        (TypeChar::Bool, 1) => read(array, |value: bool| Number::Unsigned(value.into())),
        (TypeChar::Int, 1) => read(array, |value: i8| Number::Signed(value.into())),
        (TypeChar::Int, 2) => read(array, |value: i16| Number::Signed(value.into())),
        (TypeChar::Int, 4) => read(array, |value: i32| Number::Signed(value.into())),
        (TypeChar::Int, 8) => read(array, Number::Signed),
        (TypeChar::Uint, 1) => read(array, |value: u8| Number::Unsigned(value.into())),
        (TypeChar::Uint, 2) => read(array, |value: u16| Number::Unsigned(value.into())),
        (TypeChar::Uint, 4) => read(array, |value: u32| Number::Unsigned(value.into())),
        (TypeChar::Uint, 8) => read(array, Number::Unsigned),
        (TypeChar::Float, 4) => read(array, Number::Single),
        (TypeChar::Float, 8) => read(array, Number::Double),
        _ => Err(unreadable),
    }
}

pub fn write_csv(file: impl Read, out: &mut dyn Write) -> io::Result<()> {
    let array = NpyFile::new(Box::new(file) as Box<dyn Read>)?;
    let (shape, order) = (array.shape().to_vec(), array.order());
    let mut values = numbers(array)?;
    let [rows, columns] = shape[..] else {
        return Err(refusal(format!("the array has the shape {shape:?}, but a matrix or a table has two dimensions")));
    };
    let (rows, columns) = (rows as usize, columns as usize);
    if order == Order::Fortran {
        let by_column: Vec<Number> = values.collect::<io::Result<_>>()?;
        values =
            Box::new((0..by_column.len()).map(move |index| Ok(by_column[index % columns * rows + index / columns])));
    }
    let mut csv = CsvWriter::new(out);
    for (value, count) in values.zip(1usize..) {
        value?.write(&mut csv)?;
        if count.is_multiple_of(columns) {
            csv.end_row()?;
        }
    }
    Ok(())
}
