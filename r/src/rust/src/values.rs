//! [`Value`]: a vector or a list that any thread can build, and that R's own thread then turns into an object of R.

use extendr_api::prelude::*;

/// Whole numbers from here up may be rounded in a double.
const EXACT_IN_DOUBLE: u64 = 1 << 53;

/// `None` in a vector is `NA`.
#[derive(Debug)]
pub enum Value {
    Null,
    Logicals(Vec<Option<bool>>),
    Wholes(Vec<Option<u64>>),
    Numbers(Vec<Option<f64>>),
    Texts(Vec<Option<String>>),
    Bytes(Vec<u8>),
    List(Vec<(&'static str, Value)>),
}

impl Value {
    pub fn text_of(bytes: &[u8]) -> Self {
        String::from_utf8_lossy(bytes).as_ref().into()
    }
}

/// Makes a named list, as in `record! { name: value }`.
macro_rules! record {
    ($($name:ident: $value:expr),* $(,)?) => {
        $crate::values::Value::List(vec![$((stringify!($name), $value.into())),*])
    };
}

/// Makes a list of columns with one element for each of the rows, as in `columns!(row in rows => name: row.name)`.
macro_rules! columns {
    ($row:ident in $rows:expr => $($name:ident: $cell:expr),* $(,)?) => {
        $crate::values::record! {
            $($name: $rows.iter().map(|$row| $cell).collect::<$crate::values::Value>()),*
        }
    };
}

pub(crate) use {columns, record};

/// Lets a value be made of one item or many, each of which may be missing.
macro_rules! vector_of {
    ($variant:ident, $item:ty, $convert:expr) => {
        impl<'a> FromIterator<Option<$item>> for Value {
            fn from_iter<I: IntoIterator<Item = Option<$item>>>(items: I) -> Self {
                Self::$variant(items.into_iter().map(|item| item.map($convert)).collect())
            }
        }

        impl<'a> FromIterator<$item> for Value {
            fn from_iter<I: IntoIterator<Item = $item>>(items: I) -> Self {
                items.into_iter().map(Some).collect()
            }
        }

        impl<'a> From<Option<$item>> for Value {
            fn from(item: Option<$item>) -> Self {
                [item].into_iter().collect()
            }
        }

        impl<'a> From<$item> for Value {
            fn from(item: $item) -> Self {
                Some(item).into()
            }
        }
    };
}

vector_of!(Logicals, bool, bool::from);
vector_of!(Wholes, u64, u64::from);
vector_of!(Wholes, usize, |count| count as u64);
vector_of!(Numbers, f64, f64::from);
vector_of!(Texts, String, String::from);
// A string of R ends at its first NUL.
vector_of!(Texts, &'a str, |text| text.replace('\0', "\u{FFFD}"));

impl From<Value> for Robj {
    fn from(value: Value) -> Self {
        match value {
            Value::Null => ().into(),
            Value::Logicals(values) => Logicals::from_values(values.into_iter().map(Rbool::from)).into(),
            Value::Wholes(values) => exactly(values),
            Value::Numbers(values) => Doubles::from_values(values.into_iter().map(Rfloat::from)).into(),
            Value::Texts(values) => {
                let mut texts = Strings::new(values.len());
                for (place, text) in values.into_iter().enumerate() {
                    texts.set_elt(place, text.map_or_else(Rstr::na, Rstr::from));
                }
                texts.into()
            }
            Value::Bytes(bytes) => Raw::from_bytes(&bytes).into(),
            Value::List(fields) => {
                List::from_pairs(Vec::from_iter(fields.into_iter().map(|(name, value)| (name, value.into())))).into()
            }
        }
    }
}

/// Returns integers, doubles or strings, whichever is the first type that holds all of the values.
fn exactly(values: Vec<Option<u64>>) -> Robj {
    let (largest, values) = (values.iter().flatten().max().copied().unwrap_or(0), values.into_iter());
    if i32::try_from(largest).is_ok() {
        Integers::from_values(values.map(|value| Rint::from(value.map(|value| value as i32)))).into()
    } else if largest < EXACT_IN_DOUBLE {
        values.map(|value| value.map(|value| value as f64)).collect::<Value>().into()
    } else {
        values.map(|value| value.map(|value| value.to_string())).collect::<Value>().into()
    }
}

/// The element of a list that has this name.
pub fn field<T: TryFrom<Robj, Error = Error>>(list: &List, name: &str) -> Result<T, Error> {
    list.iter().find(|(own, _)| *own == name).map_or_else(|| ().into(), |(_, value)| value).try_into()
}
