//! [`Page`]: one self-contained HTML file, put together from the files in `assets/` and some data.

use std::io::{self, Write};

use serde::Serialize;

pub struct Page {
    body: &'static str,
    scripts: &'static [&'static str],
}

impl Page {
    pub const MAP: Self = Self {
        body: include_str!("assets/map.html"),
        scripts: &[
            include_str!("assets/layout.js"),
            include_str!("assets/labels.js"),
            include_str!("assets/arrangement.js"),
            include_str!("assets/alluvial.js"),
            include_str!("assets/bands.js"),
            include_str!("assets/colours.js"),
            include_str!("assets/overlap.js"),
            include_str!("assets/legend.js"),
            include_str!("assets/drawing.js"),
            include_str!("assets/map.js"),
        ],
    };
    pub const COMPARISON: Self = Self {
        body: include_str!("assets/figure.html"),
        scripts: &[
            include_str!("assets/arrangement.js"),
            include_str!("assets/alluvial.js"),
            include_str!("assets/comparison.js"),
        ],
    };
    pub const SCAN: Self =
        Self { body: include_str!("assets/figure.html"), scripts: &[include_str!("assets/scan.js")] };

    pub fn with(&self, data: &impl Serialize) -> io::Result<String> {
        let page = include_str!("assets/page.html")
            .replace("/* style */", include_str!("assets/page.css"))
            .replace("/* body */", self.body.trim_end())
            .replace("/* script */", &[include_str!("assets/common.js"), &self.scripts.concat()].concat());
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
