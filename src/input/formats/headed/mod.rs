//! Reads files with `*Headings`: Pajek, and Infomap's multilayer, memory, state, bipartite and path formats.

pub mod headings;
mod matrix;
mod pajek;
mod rows;
mod selection;

use crate::input::values::parse_id;
use crate::input::{ParseError, Parsed, Reading, Text};
use crate::links::rows_of;
use crate::message::{Message, message};
use crate::raw::{RawNetwork, Sides};
use crate::syntax::{DIRECTED_LAYERS, words};
pub use headings::{Kind, Section};
pub use matrix::Matrix;
pub use pajek::Count;
pub use rows::{RowReader, read_paths};
pub use selection::Selection;

#[derive(Default)]
struct Reader {
    raw: RawNetwork,
    selection: Selection,
    rows: RowReader,
    count: Option<pajek::Count>,
    /// The matrix that is currently being read.
    matrix: Option<Matrix>,
    /// The error for the first link to an undeclared state, and the number of states at that time. A later block may
    /// still declare the state.
    early_link: Option<(ParseError, usize)>,
    has_unchecked_links: bool,
}

/// Adds the file's sections to `raw`.
pub fn read(text: &mut Text, raw: RawNetwork, reading: &mut Reading) -> Parsed<RawNetwork> {
    let mut reader = Reader { has_unchecked_links: raw.has_links(), raw, ..Reader::default() };
    reader.rows.rules = reading.options.weight_rules();
    // The kind and name of the section in which the previous part ended.
    let mut open: Option<(Kind, String)> = None;
    text.read_pieces(None, |lines, is_last| {
        let continued = open.take();
        let mut sections = headings::split(lines);
        if let Some((kind, name)) = &continued {
            sections[0] = Section { kind: *kind, name, is_continued: true, ..sections[0] };
        }
        open = sections.last().map(|last| (last.kind, last.name.to_owned()));
        reader.add(&sections, is_last, reading).map(|()| 0)
    })?;
    reader.finish(reading)
}

impl Reader {
    fn add(&mut self, sections: &[Section], is_last: bool, reading: &mut Reading) -> Parsed<()> {
        let mut kept = Vec::new();
        for section in sections {
            kept.extend(self.selection.keeps(section, reading)?.then_some(section));
        }
        self.selection.check_format(reading.options, false)?;
        // Declarations are read first, wherever they are, so that links can be checked against them.
        for section in &kept {
            match section.kind {
                Kind::Vertices => {
                    self.count = pajek::Count::of(section)?.or(self.count.take());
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
            self.add_rows(section, is_last)?;
            if self.raw.row_count() > rows_before && section.name.to_ascii_lowercase().starts_with("*arcs") {
                self.raw.says_directed = Some(section.name.into());
            }
        }
        Ok(())
    }

    fn add_rows(&mut self, section: &Section, is_last: bool) -> Parsed<()> {
        let Self { raw, rows, .. } = self;
        match section.kind {
            Kind::Preamble | Kind::Links | Kind::Lists => self.add_links(section, is_last)?,
            Kind::Matrix => {
                if !section.is_continued {
                    self.matrix = Some(Matrix::new(section, self.count.as_ref())?);
                }
                self.matrix.as_mut().expect("the matrix has begun").add(section.body, rows.rules)?;
            }
            Kind::Bipartite => {
                let known = raw.first_feature.filter(|_| section.is_continued);
                let first = *raw.first_feature.insert(known.map_or_else(|| first_feature(section), Ok)?);
                let problem = message!("a bipartite link must join an id below {} and an id from {} up", first, first);
                let crosses = |[a, b]: [u64; 2]| if (a < first) != (b < first) { Ok(()) } else { Err(problem.clone()) };
                raw.links.extend(rows.read(section, "source target", crosses)?);
            }
            Kind::Intra => raw.intra.extend(rows_of(&rows.read(section, "layer node node", |_| Ok(()))?)),
            Kind::Inter => {
                let problem = "an *Inter row must join two different layers";
                let between = |[from, _, to]: [u64; 3]| if from == to { Err(problem.into()) } else { Ok(()) };
                raw.inter.extend(rows_of(&rows.read(section, "layer node layer", between)?));
            }
            Kind::Multilayer => {
                raw.directed_by_default |= section.body.text.starts_with(DIRECTED_LAYERS);
                raw.multilayer.extend(rows_of(&rows.read(section, "layer node layer node", |_| Ok(()))?))
            }
            Kind::Trigrams => {
                raw.trigrams = true;
                let trigrams = rows.read::<3>(section, "from through to", |_| Ok(()))?;
                rows_of(&trigrams).for_each(|row| raw.paths.push(row.ids, row.weight));
            }
            Kind::Paths => read_paths(section.body, rows.rules, &mut raw.paths)?,
            _ => {}
        }
        Ok(())
    }

    fn add_links(&mut self, section: &Section, is_last: bool) -> Parsed<()> {
        let mut read = |raw: Option<&RawNetwork>| {
            let check = |ids: [u64; 2]| raw.map_or(Ok(()), |raw| check_states(raw, ids));
            match section.kind {
                Kind::Lists => Ok(vec![pajek::read_lists(section.body, check)?]),
                _ => self.rows.read(section, "source target", check),
            }
        };
        let must_check = self.raw.has_states() && self.early_link.is_none();
        let links = match read(must_check.then_some(&self.raw)) {
            Err(fault) if must_check && !is_last => {
                self.early_link = Some((fault, self.raw.state_nodes.len()));
                self.has_unchecked_links = true;
                read(None)?
            }
            links => links?,
        };
        self.has_unchecked_links |= !must_check;
        self.raw.links.extend(links);
        Ok(())
    }

    fn finish_matrix(&mut self) -> Parsed<()> {
        if let Some(matrix) = self.matrix.take() {
            self.raw.links.push(matrix.finish()?);
            self.has_unchecked_links = true;
        }
        Ok(())
    }

    fn finish(mut self, reading: &mut Reading) -> Parsed<RawNetwork> {
        self.selection.check_format(reading.options, true)?;
        self.finish_matrix()?;
        let mut raw = self.raw;
        if raw.has_states() && self.has_unchecked_links {
            let checked = rows_of(&raw.links).try_for_each(|row| check_states(&raw, row.ids));
            let early_link = self.early_link.filter(|&(_, states)| states == raw.state_nodes.len());
            checked.map_err(|problem| early_link.map_or(ParseError::from(problem), |(fault, _)| fault))?;
        }
        self.selection.describe(reading);
        reading.warnings.extend(self.rows.warnings());
        if let Some(count) = self.count.filter(|_| raw.is_first_order()) {
            count
                .first_mode
                .inspect(|&size| _ = raw.divide(Sides::divided_at(size.saturating_add(1), ["first", "second"])));
            count.declare_unlisted(&mut raw, reading)?;
        }
        Ok(raw)
    }
}

fn first_feature(section: &Section) -> Parsed<u64> {
    let first = words(section.arguments).next().ok_or("*Bipartite needs the id of the first feature node".into());
    first.and_then(parse_id).map_err(|problem| section.heading.fault(problem))
}

fn check_states(raw: &RawNetwork, ids: [u64; 2]) -> Result<(), Message> {
    let unknown = ids.iter().find(|id| !raw.states.ids.contains(*id));
    unknown.map_or(Ok(()), |id| Err(message!("state {} is not declared under *States", id)))
}
