//! Finds out which version of Infomap a command line was written for, and what that changes. The version must be known
//! before the arguments are parsed, because it changes the meaning of `-o`.

use std::ffi::OsString;

use crate::error::{Error, Result};
use crate::message::message;
use crate::options::{CommandOptions, Declaration, Dialect, Options, PaperModels, option};
use crate::output::WriteOptions;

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

/// The one-letter flag that an option has in a dialect.
pub fn letter_of(declaration: &Declaration, dialect: Dialect) -> Option<char> {
    match (dialect, declaration.id) {
        (Dialect::Paper, option::output) => None,
        (Dialect::Paper, option::to_nodes) => Some('o'),
        _ => declaration.relations.letter,
    }
}

/// Turns on the conventions and the models of the paper's Infomap that the command asks for.
pub fn apply(command: &CommandOptions, options: &mut Options, write_options: &mut WriteOptions) -> Result<()> {
    let is_paper = command.dialect == Some(Dialect::Paper);
    if is_paper && command.distributed {
        let (distributed, dialect) = (option::distributed, option::dialect.with(2017));
        return Err(Error::of_options(message!(
            "{} does not work with {} or INFOMAP_DIALECT=2017",
            distributed,
            dialect
        )));
    }
    options.no_self_links |= is_paper && !command.include_self_links;
    options.paper_models = PaperModels {
        first_id: is_paper.then_some(u64::from(!command.zero_based_numbering)),
        with_memory: is_paper && std::mem::take(&mut options.overlapping) || command.with_memory,
        non_backtracking: command.non_backtracking,
        complete_dangling: command.complete_dangling_memory_nodes,
        hard_partitions: command.hard_partitions,
        directed_multilayer: is_paper && !command.undirected_multilayer,
        relax_by_similarity: is_paper && command.multilayer_js_relax_rate.is_some_and(|rate| rate >= 0.0),
    };
    write_options.paper_dialect = is_paper;
    Ok(())
}
