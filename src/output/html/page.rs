//! [`Page`]: one self-contained HTML file, put together from the files in `assets/` and some data.

use std::io::{self, Write};

use serde::Serialize;

pub struct Page {
    body: &'static str,
    script: &'static str,
}

/// The scripts with these names, joined into one.
macro_rules! scripts {
    ($($name:literal)*) => { concat!($(include_str!(concat!("assets/", $name, ".js"))),*) };
}

const COMMON: &str = scripts!("common" "text" "saving");

impl Page {
    pub const MAP: Self = Self {
        body: include_str!("assets/map.html"),
        script: scripts!(
            "modules" "renaming" "finding" "layout" "labels" "bands" "colours" "overlap" "legend" "spots" "drawing"
            "arrangement" "alluvial" "tracing" "axis" "positions" "captions" "lists" "map"
        ),
    };
    pub const COMPARISON: Self = Self {
        body: include_str!("assets/figure.html"),
        script: scripts!("finding" "arrangement" "alluvial" "tracing" "comparison"),
    };
    pub const SCAN: Self = Self { body: include_str!("assets/figure.html"), script: scripts!("axis" "scan") };

    pub fn with(&self, data: &impl Serialize) -> io::Result<String> {
        let page = include_str!("assets/page.html")
            .replace("/* style */", include_str!("assets/page.css"))
            .replace("/* body */", self.body.trim_end())
            .replace("/* script */", &[COMMON, self.script].concat());
        Ok(page.replace("/* data */", &embedded(data)?))
    }
}

/// Writes the page of a map, with the content of its `cores` element replaced by new data.
pub fn write_with_cores(page: &str, cores: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    const START: &str = r#"<script id="cores" type="application/json">"#;
    let parts = page.split_once(START).and_then(|(before, rest)| Some((before, rest.split_once('<')?.1)));
    let (before, after) = parts.ok_or_else(|| io::Error::other("the page has no place for cores"))?;
    write!(out, "{before}{START}{}<{after}", embedded(cores)?)
}

/// Serializes data for a script element. Escaping every `<` ensures that no name can end that element.
fn embedded(data: &impl Serialize) -> io::Result<String> {
    Ok(serde_json::to_string(data)?.replace('<', "\\u003c"))
}
