//! Every option of the program, each declared once with its type, default, range and help text.
//!
//! `run_options.rs` declares the options that affect a map, which are the fields of the public [`Options`].
//! `command_options.rs` declares those that only affect what is printed and written. The command's flags and help, the
//! keywords of Python, the values of `--vary` and the table in `docs/options.md` are all derived from these two files.
//!
//! To add an option, declare it in one of those files and read it in the stage that uses it.

mod by_name;
mod choices;
mod command_options;
mod declaration;
mod encoding;
mod held_files;
mod kinds;
mod paper_models;
mod roles;
mod run_options;
mod time_length;
mod value;

pub use by_name::{Declared, unknown_option};
pub use choices::{
    DecimalMark, Dialect, FlowModel, Format, Groups, InputFormat, KnnSearch, MatchNodes, Metric, Resample, WrittenMap,
};
pub use command_options::CommandOptions;
pub use declaration::Declaration;
pub use encoding::Encoding;
pub use held_files::HeldFiles;
pub use kinds::{Shape, parse_threads};
pub use paper_models::PaperModels;
pub use roles::{EVENT_LOG_EXAMPLE, Role, Roles};
pub use run_options::{Options, unless_zero};
pub use time_length::{TimeLength, Window};
pub use value::OptionValue;

/// The identity of each option, under the name of its field. Messages use these instead of spelling a flag.
pub mod option {
    pub use super::command_options::ids::*;
    pub use super::run_options::ids::*;
}

/// The default of each option that has a fixed one, under the name of its field.
pub mod default {
    pub use super::command_options::defaults::*;
    pub use super::run_options::defaults::*;
}
