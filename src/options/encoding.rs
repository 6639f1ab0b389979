//! [`Encoding`]: the value of the option `encoding`.

use serde::{Serialize, Serializer};

use super::value::OptionValue;

/// A text encoding. Give it with [`Options::set`](crate::Options::set), as in `options.set("encoding", "shift_jis")`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl Encoding {
    /// Finds an encoding by any name that browsers know, or by Python's spelling of that name.
    pub(super) fn parse(value: &OptionValue) -> Option<Self> {
        let name = value.as_str()?.to_lowercase();
        let alias = match name.as_str() {
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            "mac_roman" | "macroman" => "macintosh",
            "utf-8-sig" => "utf-8",
            other => other,
        };
        let spellings = [alias.to_owned(), alias.replace('_', "-"), alias.replace(['_', '-'], "")];
        spellings.iter().find_map(|name| encoding_rs::Encoding::for_label_no_replacement(name.as_bytes())).map(Self)
    }
}

impl Serialize for Encoding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.name().to_lowercase().serialize(serializer)
    }
}
