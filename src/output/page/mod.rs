//! [`Page`]: one self-contained HTML file, made of this folder's parts and of data.

use std::io::{self, Write};

use serde::Serialize;

pub struct Page {
    body: &'static str,
    scripts: &'static [&'static str],
}

impl Page {
    pub const MAP: Self =
        Self { body: include_str!("map.html"), scripts: &[include_str!("layout.js"), include_str!("map.js")] };

    pub fn write(&self, data: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
        let page = include_str!("page.html")
            .replace("/* style */", include_str!("page.css"))
            .replace("/* body */", self.body.trim_end())
            .replace("/* script */", &[include_str!("common.js"), &self.scripts.concat()].concat());
        out.write_all(page.replace("/* data */", &embedded(data)?).as_bytes())
    }
}

/// With no `<` left, no name can end the script element that holds the data.
fn embedded(data: &impl Serialize) -> io::Result<String> {
    Ok(serde_json::to_string(data)?.replace('<', "\\u003c"))
}
