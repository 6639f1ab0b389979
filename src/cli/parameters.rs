//! The list of options that `--print-json-parameters` prints, for programs that build their own interface.

use serde_json::{Value, json};

use super::help_text::{default_value, description};
use super::request::declarations;
use crate::options::{Declaration, Roles, Shape, option};

pub fn parameters() -> Value {
    json!({"parameters": Vec::from_iter(declarations().map(describe))})
}

/// Most keys are those of the C++ Infomap, where `required` says that an option takes a value.
fn describe(declaration: &Declaration) -> Value {
    let Declaration { id, section, syntax, relations, .. } = declaration;
    let takes_value = !matches!(syntax.shape, Shape::Switch | Shape::Count);
    let mut parameter = json!({
        "long": format!("--{}", id.flag_name()),
        "short": relations.letter.map(|letter| format!("-{letter}")).unwrap_or_default(),
        "description": description(declaration, |id| format!("--{}", id.flag_name())),
        "group": section,
        "required": takes_value,
        "advanced": !relations.is_common,
        "hidden": !declaration.is_in_help(),
        "auto": relations.may_be_auto,
        "needsSystem": relations.needs_system,
        "incremental": syntax.shape == Shape::Count,
        "default": if takes_value { json!(default_value(declaration).unwrap_or_default()) } else { json!(false) },
    });
    let (long_type, short_type) = match &syntax.shape {
        Shape::Switch | Shape::Count => return parameter,
        Shape::Integer => ("integer", "n"),
        Shape::Number => ("number", "f"),
        Shape::Text => ("string", "s"),
        Shape::Path => ("path", "p"),
        Shape::Choice(_) => ("option", "o"),
        Shape::Choices(_) => ("list", "l"),
    };
    parameter["longType"] = long_type.into();
    parameter["shortType"] = short_type.into();
    if let Shape::Choice(choices) | Shape::Choices(choices) = &syntax.shape {
        parameter["choices"] = choices.iter().map(|names| names[0]).collect();
    }
    if *id == option::columns {
        parameter["roles"] = Roles::all().collect();
    }
    parameter
}
