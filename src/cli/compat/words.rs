//! Splits a script's arguments into words. The C++ programs join their arguments and split them again at blanks, so
//! existing scripts may pass `"-N 20"`, `"--clu -2"` or `""` as a single argument.

use std::ffi::OsString;

use clap::{Arg, Command, ValueHint};

/// Splits the arguments that start with a dash, and drops empty ones. Paths and the values of options stay whole.
pub fn split(arguments: &[OsString], command: &Command) -> Vec<OsString> {
    let mut words = Vec::new();
    let (mut awaits_value, mut only_paths) = (false, false);
    for argument in arguments {
        let is_whole = std::mem::take(&mut awaits_value) || only_paths;
        let Some(options) = argument.to_str().filter(|text| !is_whole && holds_options(text, command)) else {
            words.push(argument.clone());
            continue;
        };
        for word in options.split_ascii_whitespace() {
            only_paths |= word == "--";
            awaits_value = !awaits_value && option_with_value(word, command).is_some_and(|(_, value)| value.is_none());
            words.push(word.into());
        }
    }
    words
}

/// Whether an argument should be split. A value that is attached to its option may contain blanks, as in
/// `--out-name=run 1`, and is then kept whole.
fn holds_options(argument: &str, command: &Command) -> bool {
    let Some(first) = argument.split_ascii_whitespace().next() else { return true };
    match option_with_value(first, command) {
        Some((option, Some(_))) => !first.starts_with("--") && option.get_value_hint() != ValueHint::AnyPath,
        _ => first.starts_with('-'),
    }
}

/// Finds the option in `word` that takes a value. Also returns the value, if it is part of the same word.
fn option_with_value<'c, 'w>(word: &'w str, command: &'c Command) -> Option<(&'c Arg, Option<&'w str>)> {
    let mut options = command.get_arguments().filter(|option| option.get_action().takes_values());
    if let Some(long) = word.strip_prefix("--") {
        let (name, value) = long.split_once('=').map_or((long, None), |(name, value)| (name, Some(value)));
        let is_named = |option: &&Arg| {
            option.get_long() == Some(name) || option.get_all_aliases().is_some_and(|names| names.contains(&name))
        };
        return Some((options.find(is_named)?, value));
    }
    let options: Vec<&Arg> = options.collect();
    let letters = word.strip_prefix('-')?;
    letters.char_indices().find_map(|(at, letter)| {
        let option = options.iter().find(|option| {
            option.get_short() == Some(letter)
                || option.get_all_short_aliases().is_some_and(|all| all.contains(&letter))
        })?;
        Some((*option, Some(&letters[at + letter.len_utf8()..]).filter(|value| !value.is_empty())))
    })
}
