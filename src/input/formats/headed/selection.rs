//! [`Selection`] decides which sections belong to the network, and which format they imply.

use super::headings::{Kind, Section};
use crate::input::decode::text::{ParseError, content_lines};
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::message::{Message, message};
use crate::options::{InputFormat, option};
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
    pub fn keeps(&mut self, section: &Section, reading: &mut Reading) -> Result<bool, ParseError> {
        let mut lines = content_lines(section.body);
        let mut warn = |warning: Option<String>| {
            reading.warnings.extend(warning.filter(|_| !section.is_continued).map(Message::from))
        };
        self.skips_vertices &= section.is_continued;
        match section.kind {
            Kind::Network if !section.is_continued => {
                self.networks += 1;
                self.is_past_first |= self.has_content;
                self.is_skipping = false;
            }
            Kind::Network => {}
            _ if self.is_past_first => {}
            Kind::Skipped => self.is_skipping = true,
            // A partition or vector ends with its own list of vertices.
            Kind::Vertices if self.is_skipping && !section.is_continued => {
                (self.is_skipping, self.skips_vertices) = (false, true);
            }
            Kind::Vertices if self.skips_vertices && section.is_continued => {}
            _ if self.is_skipping => {}
            Kind::Notes if section.name.eq_ignore_ascii_case("*contexts") => {}
            Kind::Notes => {
                let row = lines.find(|line| words(line).count() > 1 && words(line).all(|word| number(word).is_some()));
                warn(row.map(|row| format!("the rows under {} are skipped: {}", section.name, excerpt(row, 60))));
            }
            Kind::Unknown => {
                let problem = format!("unknown section {}", excerpt(section.name, 40));
                if lines.next().is_some() {
                    return Err(ParseError::at(section.heading, problem));
                }
                warn(Some(format!("the {problem} has no rows, and is skipped")));
            }
            Kind::Preamble if !lines.clone().any(|line| words(line).next().and_then(number).is_some()) => {
                warn(
                    lines
                        .next()
                        .map(|line| format!("the text before the first heading is skipped: {}", excerpt(line, 60))),
                );
            }
            _ => {
                self.has_content |= section.kind != Kind::Preamble;
                self.note_format(section)?;
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn note_format(&mut self, section: &Section) -> Result<(), ParseError> {
        let shown = match section.kind {
            Kind::States => (InputFormat::Sparse, "state network"),
            Kind::Intra | Kind::Inter | Kind::Multilayer => (InputFormat::Multilayer, "multilayer network"),
            Kind::Trigrams => (InputFormat::Memory, "3grams"),
            Kind::Paths => (InputFormat::Paths, "paths"),
            Kind::Bipartite => (InputFormat::Bipartite, "bipartite network"),
            _ => return Ok(()),
        };
        if *self.format.get_or_insert(shown) != shown {
            return Err(ParseError::at(
                section.heading,
                format!("{} does not go with the sections before it", section.name),
            ));
        }
        Ok(())
    }

    /// Checks the sections against the format that the user named. Until the file `has_ended`, a later section may
    /// still turn plain Pajek into that format.
    pub fn check_format(&self, options: &ReadOptions, has_ended: bool) -> Result<(), ParseError> {
        let (format, name) = self.format.unwrap_or(PAJEK);
        let agrees = |wanted: InputFormat| match format {
            InputFormat::Pajek => {
                !has_ended
                    || matches!(
                        wanted,
                        InputFormat::Pajek | InputFormat::LinkList | InputFormat::Bipartite | InputFormat::Matrix
                    )
            }
            _ => wanted == format,
        };
        match options.format.is_none_or(agrees) {
            true => Ok(()),
            false => Err(ParseError::whole(message!(
                "the file's headings say {}, which is not what {} says",
                name,
                option::input_format
            ))),
        }
    }

    pub fn describe(&self, options: &ReadOptions, reading: &mut Reading) {
        let (format, name) = self.format.unwrap_or(PAJEK);
        if self.is_past_first {
            reading
                .warnings
                .push(format!("the project has {} networks; the first is used", self.networks.max(2)).into());
        }
        if options.weighted_paths && format != InputFormat::Paths {
            reading.warnings.push(message!("{} has no effect on a file of this format", option::weighted_paths));
        }
        reading.description.push(name.into());
    }
}
