//! [`Request`]: the input and the options of a run, as JavaScript gives them.

use std::collections::BTreeMap;

use infomap::{Cell, Error, Flags, FlagsBuilder, Spelling, Table};
use serde::Deserialize;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Request {
    /// The name of the network's file, unless the links are given.
    pub network: Option<String>,
    links: Option<Links>,
    settings: Vec<(String, Setting)>,
    spelling: Spelling,
    pub wants_rows: bool,
}

#[derive(Deserialize)]
struct Links {
    header: Vec<String>,
    rows: Vec<Vec<Option<GivenCell>>>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Setting {
    Switch(bool),
    Text(String),
}

#[derive(Deserialize)]
#[serde(untagged)]
enum GivenCell {
    Integer(i64),
    Float(f64),
    Text(String),
    Boolean(bool),
}

impl GivenCell {
    fn cell(&self) -> Cell<'_> {
        match *self {
            Self::Integer(value) => Cell::Integer(value.into()),
            Self::Float(value) => Cell::Float(value),
            Self::Text(ref text) => Cell::Text(text),
            Self::Boolean(value) => Cell::Boolean(value),
        }
    }
}

impl Request {
    pub fn parse(json: &str) -> Self {
        serde_json::from_str(json).expect("the package has checked the types of the request")
    }

    pub fn flags(&self, files: BTreeMap<String, Vec<u8>>) -> Result<Flags, Error> {
        let set = |builder: FlagsBuilder, (name, setting): &(String, Setting)| match setting {
            Setting::Switch(is_on) => builder.set(name, *is_on),
            Setting::Text(text) => builder.set(name, text.as_str()),
        };
        let builder = self.settings.iter().try_fold(Flags::builder(self.spelling), set)?;
        let mut flags = builder.build_for(self.network.iter().map(Into::into))?;
        files.into_iter().for_each(|(name, content)| flags.options_mut().hold_file(name, content));
        Ok(flags)
    }

    pub fn table(&self) -> Option<Table> {
        let Links { header, rows } = self.links.as_ref()?;
        let mut table = Table::new("the links", Some(&Vec::from_iter(header.iter().map(String::as_str))));
        for row in rows {
            table.push_row(row.iter().map(|given| given.as_ref().map_or(Cell::Missing, GivenCell::cell)));
        }
        Some(table)
    }
}
