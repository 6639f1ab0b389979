//! [`Selection`] decides which sections belong to the network, and which format they imply.

use super::headings::{Heading, Kind};
use crate::input::{Lines, Parsed, Reading, content_lines, stop};
use crate::message::message;
use crate::options::InputFormat::{self, *};
use crate::options::option;
use crate::syntax::{excerpt, number, words};

/// In a Pajek project, only the first network is kept, and partitions and vectors are skipped.
#[derive(Default)]
pub struct Selection {
    networks: usize,
    has_content: bool,
    is_skipping: bool,
    is_past_first: bool,
    /// The format that the sections so far imply, and its name. This is `None` for plain Pajek.
    format: Option<(InputFormat, &'static str)>,
}

impl Selection {
    /// `body` is the start of the section.
    pub fn keeps(&mut self, heading: &Heading, body: Lines, reading: &mut Reading) -> Parsed<bool> {
        let (mut lines, name) = (content_lines(body.text), excerpt(&heading.name, 40));
        match heading.kind {
            Kind::Network => {
                (self.networks, self.is_skipping) = (self.networks + 1, false);
                self.is_past_first |= self.has_content;
            }
            _ if self.is_past_first => {}
            // A partition or a vector ends with its own list of vertices.
            kind if kind == Kind::Skipped || self.is_skipping => self.is_skipping = kind != Kind::Vertices,
            Kind::Notes if name.eq_ignore_ascii_case("*contexts") => {}
            Kind::Notes => {
                let row = lines.find(|line| words(line).count() > 1 && words(line).all(|word| number(word).is_some()));
                let warning = |row| message!("the rows under {} are skipped: {}", name, excerpt(row, 60));
                reading.warnings.extend(row.map(warning));
            }
            Kind::Unknown if lines.next().is_some() => return Err(heading.fault(format!("unknown section {name}"))),
            Kind::Unknown => {
                reading.warnings.push(message!("the unknown section {} has no rows, and is skipped", name))
            }
            Kind::Preamble if !lines.clone().any(|line| words(line).next().and_then(number).is_some()) => {
                let warning = |line| message!("the text before the first heading is skipped: {}", excerpt(line, 60));
                reading.warnings.extend(lines.next().map(warning));
            }
            _ => return self.note_format(heading, reading).map(|()| true),
        }
        Ok(false)
    }

    fn note_format(&mut self, heading: &Heading, reading: &Reading) -> Parsed<()> {
        self.has_content |= heading.kind != Kind::Preamble;
        let shown = match heading.kind {
            Kind::States => (Sparse, "state network"),
            Kind::Intra | Kind::Inter | Kind::Multilayer => (Multilayer, "multilayer network"),
            Kind::Trigrams => (Memory, "3grams"),
            Kind::Paths => (Paths, "paths"),
            Kind::Bipartite => (Bipartite, "bipartite network"),
            _ => return Ok(()),
        };
        if *self.format.get_or_insert(shown) != shown {
            return Err(heading.fault(format!("{} does not go with the sections before it", heading.name)));
        }
        check_format(&[shown.0], shown.1, reading)
    }

    pub fn finish(self, reading: &mut Reading) -> Parsed<()> {
        let (format, name) = self.format.unwrap_or((Pajek, "Pajek"));
        if self.is_past_first {
            reading.warnings.push(message!("the project has {} networks; the first is used", self.networks.max(2)));
        }
        if format != Paths {
            reading.ignore(&[option::weighted_paths]);
        }
        reading.description.push(name.into());
        if format == Pajek { check_format(&[Pajek, LinkList, Bipartite, Matrix], name, reading) } else { Ok(()) }
    }
}

/// Stops if the user has named a format other than those that `fit` the headings.
fn check_format(fit: &[InputFormat], name: &str, reading: &Reading) -> Parsed<()> {
    if reading.options.input_format.is_some_and(|wanted| !fit.contains(&wanted)) {
        return stop(message!("the file's headings say {}, which is not what {} says", name, option::input_format));
    }
    Ok(())
}
