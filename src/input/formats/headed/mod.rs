//! Reads files with `*Headings`: Pajek, and Infomap's multilayer, memory, state, bipartite and path formats.

pub mod headings;
pub mod matrix;
pub mod pajek;
pub mod rows;
pub mod selection;

use crate::input::decode::body::{Body, MARGIN_BYTES, Part};
use crate::input::decode::text::ParseError;
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::values::numbers::parse_id;
use crate::links::rows_of;
use crate::message::{Message, message};
use crate::raw::RawNetwork;
use crate::syntax::{DIRECTED_LAYERS, words};
use headings::{Kind, Section};
use matrix::Matrix;
use rows::{RowReader, read_paths};
use selection::Selection;

struct Reader<'o> {
    options: &'o ReadOptions,
    raw: RawNetwork,
    selection: Selection,
    rows: RowReader<'o>,
    count: Option<pajek::Count>,
    /// The matrix that is currently being read.
    matrix: Option<Matrix>,
    /// The error for the first link to an undeclared state, and the number of states at that time. A later block may
    /// still declare the state.
    early_link: Option<(ParseError, usize)>,
    has_unchecked_links: bool,
}

/// Adds the file's sections to `raw`.
pub fn read(
    body: &mut Body,
    raw: RawNetwork,
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<RawNetwork, ParseError> {
    let rows = RowReader::new(options);
    let mut reader = Reader {
        has_unchecked_links: raw.has_links(),
        options,
        raw,
        selection: Selection::default(),
        rows,
        count: None,
        matrix: None,
        early_link: None,
    };
    // The kind and name of the section in which the previous part ended.
    let mut open: Option<(Kind, String)> = None;
    body.read_parts(body.start(), |part| {
        let mut sections = headings::split(part.lines);
        // The layout of a section is judged from its first rows, so a section near the end of a block is left for the
        // next part.
        let is_short = |last: &mut Section| !part.is_last && last.body.len() < MARGIN_BYTES && !last.name.is_empty();
        let left = sections.pop_if(is_short).map_or(0, |last| last.heading.len() + last.body.len());
        let continued = open.take();
        if let Some((kind, name)) = &continued {
            sections[0] = Section { kind: *kind, name, is_continued: true, ..sections[0] };
        }
        open = sections.last().map(|last| (last.kind, last.name.to_owned()));
        reader.add(&sections, part, reading)?;
        Ok(left)
    })?;
    reader.finish(reading)
}

impl Reader<'_> {
    fn add(&mut self, sections: &[Section], part: Part, reading: &mut Reading) -> Result<(), ParseError> {
        let mut kept = Vec::new();
        for section in sections {
            if self.selection.keeps(section, reading)? {
                kept.push(section);
            }
        }
        self.selection.check_format(self.options, part.is_last)?;
        // Declarations are read first, wherever they are, so that links can be checked against them.
        for section in &kept {
            match section.kind {
                Kind::Vertices => {
                    self.count = pajek::Count::of(section, part.text)?.or(self.count.take());
                    pajek::read_vertices(section, &mut self.raw)?;
                }
                Kind::States => pajek::read_states(section, &mut self.raw)?,
                _ => {}
            }
        }
        for section in kept {
            if !section.is_continued {
                self.finish_matrix()?;
            }
            let rows_before = self.raw.row_count();
            self.add_rows(section, part)?;
            let name = section.name.to_ascii_lowercase();
            if self.raw.row_count() > rows_before && name.starts_with("*arcs") {
                self.raw.says_directed = Some(section.name.into());
            } else if self.raw.row_count() > rows_before && name.starts_with("*edges") {
                self.raw.says_undirected = Some(section.name.into());
            }
        }
        Ok(())
    }

    fn add_rows(&mut self, section: &Section, part: Part) -> Result<(), ParseError> {
        let Self { raw, rows, .. } = self;
        match section.kind {
            Kind::Preamble | Kind::Links | Kind::Lists => self.add_links(section, part)?,
            Kind::Matrix => {
                if !section.is_continued {
                    self.matrix = Some(Matrix::new(section, self.count.as_ref(), part.text)?);
                }
                self.matrix.as_mut().expect("the matrix has begun").add(section.body, part.text, self.options)?;
            }
            Kind::Bipartite => {
                let first =
                    raw.first_feature.filter(|_| section.is_continued).map_or_else(|| first_feature(section), Ok)?;
                raw.first_feature = Some(first);
                let crosses = |ids: [u64; 2]| match (ids[0] < first) != (ids[1] < first) {
                    true => Ok(()),
                    false => {
                        Err(message!("a bipartite link must join an id below {} and an id from {} up", first, first))
                    }
                };
                raw.links.extend(rows.read(section, "source target", crosses)?);
            }
            Kind::Intra => raw.intra.extend(rows_of(&rows.read(section, "layer node node", |_| Ok(()))?)),
            Kind::Inter => {
                let between = |[from, _, to]: [u64; 3]| {
                    if from == to { Err("an *Inter row must join two different layers".into()) } else { Ok(()) }
                };
                raw.inter.extend(rows_of(&rows.read(section, "layer node layer", between)?));
            }
            Kind::Multilayer => {
                raw.directed_by_default |= section.body.starts_with(DIRECTED_LAYERS);
                raw.multilayer.extend(rows_of(&rows.read(section, "layer node layer node", |_| Ok(()))?))
            }
            Kind::Trigrams => {
                raw.trigrams = true;
                for row in rows_of(&rows.read::<3>(section, "from through to", |_| Ok(()))?) {
                    raw.paths.push(row.ids, row.weight);
                }
            }
            Kind::Paths => read_paths(section.body, self.options, &mut raw.paths)?,
            _ => {}
        }
        Ok(())
    }

    fn add_links(&mut self, section: &Section, part: Part) -> Result<(), ParseError> {
        let mut read = |raw: Option<&RawNetwork>| {
            let check = |ids: [u64; 2]| raw.map_or(Ok(()), |raw| check_states(raw, ids));
            match section.kind {
                Kind::Lists => Ok(vec![pajek::read_lists(section.body, check)?]),
                _ => self.rows.read(section, "source target", check),
            }
        };
        let must_check = self.raw.has_states() && self.early_link.is_none();
        let links = match read(must_check.then_some(&self.raw)) {
            Err(fault) if must_check && !part.is_last => {
                self.early_link = Some((part.text.locate_error(fault), self.raw.state_nodes.len()));
                self.has_unchecked_links = true;
                read(None)?
            }
            links => links?,
        };
        self.has_unchecked_links |= !must_check;
        self.raw.links.extend(links);
        Ok(())
    }

    fn finish_matrix(&mut self) -> Result<(), ParseError> {
        if let Some(matrix) = self.matrix.take() {
            self.raw.links.push(matrix.finish()?);
            self.has_unchecked_links = true;
        }
        Ok(())
    }

    fn finish(mut self, reading: &mut Reading) -> Result<RawNetwork, ParseError> {
        self.finish_matrix()?;
        let mut raw = self.raw;
        if raw.has_states() && self.has_unchecked_links {
            let checked = rows_of(&raw.links).try_for_each(|row| check_states(&raw, row.ids));
            let early_link = self.early_link.filter(|&(_, states)| states == raw.state_nodes.len());
            checked.map_err(|problem| early_link.map_or(ParseError::whole(problem), |(fault, _)| fault))?;
        }
        self.selection.describe(self.options, reading);
        self.rows.describe(reading);
        if let Some(count) = self.count.filter(|_| raw.is_first_order()) {
            count.declare_unlisted(&mut raw, reading)?;
        }
        Ok(raw)
    }
}

fn first_feature(section: &Section) -> Result<u64, ParseError> {
    let first = words(section.arguments).next().ok_or("*Bipartite needs the id of the first feature node".into());
    first.and_then(parse_id).map_err(|problem| ParseError::at(section.heading, problem))
}

fn check_states(raw: &RawNetwork, ids: [u64; 2]) -> Result<(), Message> {
    match ids.iter().find(|id| !raw.states.ids.contains(*id)) {
        Some(id) => Err(format!("state {id} is not declared under *States").into()),
        None => Ok(()),
    }
}
