//! Text in rows and cells, which does not say what it is.
//!
//! Each question has candidate answers, which are judged on a sample of the first rows: the dialect in `dialects`,
//! titles and header in `header`, roles in `columns`, and comments in `marks`. A flag can settle each. Where two
//! answers are plausible, the judge leaves a doubt that names the flags for both.

mod cells;
mod columns;
mod dialects;
mod header;
mod layout;
mod links;
mod marks;
mod paths;
mod places;
mod rows;
mod sample;
mod sides;
mod vocabulary;

pub use cells::Separator;

use super::text::Fault;
use super::{Format, ReadOptions};
use crate::network::{Draft, Remarks};
use dialects::Rows;
use sample::Sample;

#[derive(Default)]
struct Doubts {
    /// Told whether or not the reading succeeds.
    warnings: Vec<String>,
    /// Other readings, to offer only if this one fails.
    hints: Vec<String>,
}

impl Doubts {
    fn warn(&mut self, warning: impl Into<String>) {
        self.warnings.push(warning.into());
    }

    fn hint(&mut self, hint: impl Into<String>) {
        self.hints.push(hint.into());
    }

    fn tell<T>(self, outcome: Result<T, Fault>, remarks: &mut Remarks) -> Result<T, Fault> {
        match outcome {
            Ok(_) => remarks.warnings.extend(self.warnings),
            Err(fault) => return Err(fault.with_notes(self.warnings.into_iter().chain(self.hints))),
        }
        outcome
    }
}

/// Whether a file is read as paths of names, unless it has headings.
pub fn are_paths(extension: &str, options: &ReadOptions) -> bool {
    options.format.map_or(extension == "ngram", |format| format == Format::Paths)
}

pub fn read(body: &str, extension: &str, options: &ReadOptions, remarks: &mut Remarks) -> Result<Draft, Fault> {
    let mut doubts = Doubts::default();
    let expected = if are_paths(extension, options) { Rows::Lists } else { Rows::Columns };
    let sample = dialects::choose(body, extension, expected, options, &mut doubts);
    let outcome = match expected {
        _ if sample.rows.is_empty() => Err(nothing_found(&sample, options)),
        Rows::Lists => paths::read(&sample, options, &mut doubts, remarks),
        Rows::Columns => links::read(&sample, options, &mut doubts, remarks),
    };
    doubts.tell(outcome, remarks)
}

/// Whether the lines that start with `*` are rows like the others, so that the star belongs to a name.
pub fn explain_stars(body: &str, extension: &str, options: &ReadOptions) -> bool {
    let sample = dialects::choose(body, extension, Rows::Columns, options, &mut Doubts::default());
    let usual = sample::usual_width(&sample.rows);
    sample.rows.iter().filter(|row| row.cell(0).starts_with('*')).all(|row| row.cells.len() == usual)
}

fn nothing_found(sample: &Sample, options: &ReadOptions) -> Fault {
    let has_tags = options.comment.is_none() && sample.marked.iter().any(|line| sample.dialect.is_tag(line.cell(0)));
    let way_out = if has_tags { "; if the lines that start like comments are data, give --comment none" } else { "" };
    Fault::whole(format!("no nodes or links found{way_out}"))
}
