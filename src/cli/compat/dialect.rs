//! Finds out which version of Infomap a command line was written for. This must be known before the arguments are
//! parsed, because it changes the meaning of `-o`.

use std::ffi::OsString;

use crate::error::{Error, Result};
use crate::options::Dialect;

pub fn of_environment() -> Result<Dialect> {
    let Some(name) = std::env::var_os("INFOMAP_DIALECT").filter(|name| !name.is_empty()) else {
        return Ok(Dialect::Current);
    };
    Dialect::named(&name.to_string_lossy()).ok_or_else(|| {
        Error::of_options(format!("invalid value {name:?} in INFOMAP_DIALECT: expected 2017 or current"))
    })
}

/// The dialect that the last `--dialect` among the arguments names.
pub fn named_in(arguments: &[OsString]) -> Option<Dialect> {
    let line = arguments.join(" ".as_ref());
    let line = line.to_string_lossy();
    let words: Vec<&str> = line.split([' ', '=']).take_while(|&word| word != "--").collect();
    Dialect::named(words.windows(2).rfind(|pair| pair[0] == "--dialect")?[1])
}
