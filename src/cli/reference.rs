//! Generates `docs/options.md` from the declarations, and checks that the page is up to date.

use super::help_text::{default_value, description};
use super::request::declarations;
use crate::options::{Declaration, Shape};

const INTRODUCTION: &str = "# Options

This page lists every option of a run. In Python, and for `Options::set` in Rust, an option's keyword is its long flag in
snake case, so `--markov-time 2` becomes `markov_time=2`. `infomap scan --vary` takes the same names.
`infomap merge -h` and `infomap compare -h` list the few options of those commands.
`--help` leaves out the tuning knobs and the older spellings, which are for [scripts of the C++ Infomap](compatibility.md).

The page is generated from the declarations in `src/options/`, by `UPDATE_DOCS=1 cargo test --lib reference`.
";

fn row(declaration: &Declaration) -> String {
    let Declaration { id, syntax, relations, .. } = declaration;
    let letter = relations.letter.map(|letter| format!("`-{letter}`, ")).unwrap_or_default();
    let flag = format!("--{} {}", id.flag_name(), syntax.placeholder);
    let values = if matches!(syntax.shape, Shape::Switch | Shape::Count) { "" } else { &syntax.expected };
    let default = default_value(declaration).unwrap_or_default();
    let text = description(declaration, |id| format!("`--{}`", id.flag_name()));
    format!("| {letter}`{}` | {text} | {values} | {default} |\n", flag.trim_end())
}

fn page() -> String {
    let sections: indexmap::IndexSet<&str> = declarations().map(|declaration| declaration.section).collect();
    let mut page = INTRODUCTION.to_owned();
    for section in sections {
        page += &format!("\n## {section}\n\n| Flag | Meaning | Values | Default |\n|---|---|---|---|\n");
        page.extend(declarations().filter(|declaration| declaration.section == section).map(row));
    }
    page
}

#[test]
fn the_reference_page_matches_the_declarations() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/options.md");
    if std::env::var_os("UPDATE_DOCS").is_some() {
        std::fs::write(path, page()).unwrap();
    }
    assert!(std::fs::read_to_string(path).unwrap() == page(), "run UPDATE_DOCS=1 cargo test --lib reference");
}

#[test]
fn the_page_on_compatibility_lists_each_option_that_the_help_leaves_out() {
    let page = std::fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/compatibility.md")).unwrap();
    for declaration in declarations().filter(|declaration| !declaration.is_in_help()) {
        assert!(page.contains(&format!("`--{}`", declaration.id.flag_name())), "{}", declaration.id.name);
    }
}
