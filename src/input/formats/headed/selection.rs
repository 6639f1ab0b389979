//! [`Selection`] decides which sections belong to the network, and which format they imply.

use super::{Kind, Section};
use crate::input::{Parsed, Reading, content_lines, stop};
use crate::message::{Message, message};
use crate::options::{InputFormat, Options, option};
use crate::syntax::{excerpt, number, words};

const PAJEK: (InputFormat, &str) = (InputFormat::Pajek, "Pajek");

/// In a Pajek project, only the first network is kept, and partitions and vectors are skipped.
#[derive(Default)]
pub struct Selection {
    networks: usize,
    has_content: bool,
    is_skipping: bool,
    skips_vertices: bool,
    is_past_first: bool,
    /// The format that the sections so far imply, and its name.
    format: Option<(InputFormat, &'static str)>,
}

impl Selection {
    pub fn keeps(&mut self, section: &Section, reading: &mut Reading) -> Parsed<bool> {
        let mut lines = content_lines(section.body.text);
        let is_new = !section.is_continued;
        let mut warn = |warning: Option<String>| reading.warnings.extend(warning.filter(|_| is_new).map(Message::from));
        self.skips_vertices &= section.is_continued;
        match section.kind {
            Kind::Network if is_new => {
                self.networks += 1;
                self.is_past_first |= self.has_content;
                self.is_skipping = false;
            }
            Kind::Network => {}
            _ if self.is_past_first => {}
            Kind::Skipped => self.is_skipping = true,
            // A partition or vector ends with its own list of vertices.
            Kind::Vertices if self.is_skipping && is_new => (self.is_skipping, self.skips_vertices) = (false, true),
            Kind::Vertices if self.skips_vertices => {}
            _ if self.is_skipping => {}
            Kind::Notes if section.name.eq_ignore_ascii_case("*contexts") => {}
            Kind::Notes => {
                let row = lines.find(|line| words(line).count() > 1 && words(line).all(|word| number(word).is_some()));
                warn(row.map(|row| format!("the rows under {} are skipped: {}", section.name, excerpt(row, 60))));
            }
            Kind::Unknown => {
                let problem = format!("unknown section {}", excerpt(section.name, 40));
                if lines.next().is_some() {
                    return Err(section.heading.fault(problem));
                }
                warn(Some(format!("the {problem} has no rows, and is skipped")));
            }
            Kind::Preamble if !lines.clone().any(|line| words(line).next().and_then(number).is_some()) => {
                let first = lines.next().map(|line| excerpt(line, 60));
                warn(first.map(|line| format!("the text before the first heading is skipped: {line}")));
            }
            _ => {
                self.has_content |= section.kind != Kind::Preamble;
                self.note_format(section)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn note_format(&mut self, section: &Section) -> Parsed<()> {
        let shown = match section.kind {
            Kind::States => (InputFormat::Sparse, "state network"),
            Kind::Intra | Kind::Inter | Kind::Multilayer => (InputFormat::Multilayer, "multilayer network"),
            Kind::Trigrams => (InputFormat::Memory, "3grams"),
            Kind::Paths => (InputFormat::Paths, "paths"),
            Kind::Bipartite => (InputFormat::Bipartite, "bipartite network"),
            _ => return Ok(()),
        };
        if *self.format.get_or_insert(shown) != shown {
            return Err(section.heading.fault(format!("{} does not go with the sections before it", section.name)));
        }
        Ok(())
    }

    /// Checks the sections against the format that the user named. Until the file `has_ended`, a later section may
    /// still turn plain Pajek into that format.
    pub fn check_format(&self, options: &Options, has_ended: bool) -> Parsed<()> {
        use InputFormat::*;
        let (format, name) = self.format.unwrap_or(PAJEK);
        let fits_pajek = |wanted| !has_ended || [LinkList, Bipartite, Matrix].contains(&wanted);
        if options.input_format.is_some_and(|wanted| wanted != format && !(format == Pajek && fits_pajek(wanted))) {
            return stop(message!("the file's headings say {}, which is not what {} says", name, option::input_format));
        }
        Ok(())
    }

    pub fn describe(&self, reading: &mut Reading) {
        let (format, name) = self.format.unwrap_or(PAJEK);
        if self.is_past_first {
            reading.warnings.push(message!("the project has {} networks; the first is used", self.networks.max(2)));
        }
        if format != InputFormat::Paths {
            reading.ignore(&[option::weighted_paths]);
        }
        reading.description.push(name.into());
    }
}
