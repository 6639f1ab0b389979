//! [`OptionValue`]: a value that is given to an option by name.

use std::ffi::{OsStr, OsString};
use std::fmt;

/// A value for [`Options::set`](crate::Options::set). Make one from a boolean, a number or a string.
///
/// A string may hold anything that the option's flag accepts, such as `"auto"`, `"0.5"` or `"source,target"`.
#[derive(Clone, Debug)]
pub struct OptionValue(Content);

#[derive(Clone, Debug)]
enum Content {
    Bool(bool),
    /// Numbers are kept as text too, which holds both 64-bit integers and floats exactly.
    Text(OsString),
}

impl OptionValue {
    pub(crate) fn as_bool(&self) -> Option<bool> {
        if let Content::Bool(value) = self.0 { Some(value) } else { None }
    }

    pub(crate) fn as_os_str(&self) -> Option<&OsStr> {
        if let Content::Text(text) = &self.0 { Some(text) } else { None }
    }

    pub(crate) fn as_str(&self) -> Option<&str> {
        self.as_os_str()?.to_str()
    }
}

impl From<bool> for OptionValue {
    fn from(value: bool) -> Self {
        Self(Content::Bool(value))
    }
}

impl From<OsString> for OptionValue {
    fn from(text: OsString) -> Self {
        Self(Content::Text(text))
    }
}

macro_rules! from_text_of {
    ($($type:ty),*) => {$(
        impl From<$type> for OptionValue {
            fn from(value: $type) -> Self {
                OsString::from(value.to_string()).into()
            }
        }
    )*};
}

from_text_of!(&str, String, f64, i32, u64);

impl fmt::Display for OptionValue {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Content::Bool(value) => value.fmt(out),
            Content::Text(text) => text.display().fmt(out),
        }
    }
}
