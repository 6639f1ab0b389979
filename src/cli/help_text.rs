//! The sentences that describe an option, made from its declaration. The help and `docs/options.md` both show them.

use super::request::declarations;
use crate::message::OptionId;
use crate::options::Declaration;

/// The first paragraph of the option's documentation. `spell` writes each other option that it mentions in backticks.
pub fn description(declaration: &Declaration, spell: impl Fn(OptionId) -> String) -> String {
    let lines = declaration.documentation.iter().map(|line| line.trim()).take_while(|line| !line.is_empty());
    let paragraph = lines.collect::<Vec<_>>().join(" ");
    let spell_if_known = |quoted: &str| match declarations().find(|other| other.id.name == quoted) {
        Some(other) => spell(other.id),
        None => format!("`{quoted}`"),
    };
    // Every second part is between backticks.
    let parts = paragraph.split('`').enumerate();
    parts.map(|(index, part)| if index % 2 == 1 { spell_if_known(part) } else { part.into() }).collect()
}

/// The default as a user would type it, rather than as Rust source.
pub fn default_value(declaration: &Declaration) -> Option<String> {
    let source = declaration.default?;
    Some(source.strip_suffix(".0").unwrap_or(source).replace('_', ""))
}

/// The short help has only the first sentence of the description.
pub fn short_help(declaration: &Declaration) -> String {
    let text = description(declaration, |id| format!("--{}", id.flag_name()));
    let sentence = text.split_once(". ").map_or(text.trim_end_matches('.'), |(first, _)| first);
    format!("{sentence}{}", default_value(declaration).map(|value| format!(" [default: {value}]")).unwrap_or_default())
}

pub fn long_help(declaration: &Declaration) -> String {
    let mut text = description(declaration, |id| format!("--{}", id.flag_name()));
    text.extend(default_value(declaration).map(|value| format!(" [default: {value}]")));
    text
}
