//! Files with `*Headings`: Pajek, and Infomap's multilayer, memory, state, bipartite and path formats.

pub mod headings;
pub mod matrix;
pub mod pajek;
pub mod rows;
pub mod selection;

use crate::input::decode::body::{Body, MARGIN_BYTES, Part};
use crate::input::decode::text::Fault;
use crate::input::options::ReadOptions;
use crate::input::values::numbers::parse_id;
use crate::network::{Draft, Remarks, rows_of};
use crate::syntax::{DIRECTED_LAYERS, words};
use headings::{Kind, Section};
use matrix::Matrix;
use rows::{RowReader, read_paths};
use selection::Selection;

struct Reader<'o> {
    options: &'o ReadOptions,
    draft: Draft,
    selection: Selection,
    rows: RowReader<'o>,
    count: Option<pajek::Count>,
    /// The one being read.
    matrix: Option<Matrix>,
    /// The first link to a state that a later block may yet declare, and the number of states at that time.
    early_link: Option<(Fault, usize)>,
    has_unchecked_links: bool,
}

/// Adds the file's sections to `draft`.
pub fn read(body: &mut Body, draft: Draft, options: &ReadOptions, remarks: &mut Remarks) -> Result<Draft, Fault> {
    let rows = RowReader::new(options);
    let mut reader = Reader {
        has_unchecked_links: draft.has_links(),
        options,
        draft,
        selection: Selection::default(),
        rows,
        count: None,
        matrix: None,
        early_link: None,
    };
    // The kind and name of the section that the last part ended in.
    let mut open: Option<(Kind, String)> = None;
    body.read_parts(body.start(), |part| {
        let mut sections = headings::split(part.lines);
        // A section is judged by its first rows, so it waits for them.
        let is_short = |last: &mut Section| !part.is_last && last.body.len() < MARGIN_BYTES && !last.name.is_empty();
        let left = sections.pop_if(is_short).map_or(0, |last| last.heading.len() + last.body.len());
        let continued = open.take();
        if let Some((kind, name)) = &continued {
            sections[0] = Section { kind: *kind, name, is_continued: true, ..sections[0] };
        }
        open = sections.last().map(|last| (last.kind, last.name.to_owned()));
        reader.add(&sections, part, remarks)?;
        Ok(left)
    })?;
    reader.finish(remarks)
}

impl Reader<'_> {
    fn add(&mut self, sections: &[Section], part: Part, remarks: &mut Remarks) -> Result<(), Fault> {
        let mut kept = Vec::new();
        for section in sections {
            if self.selection.keeps(section, remarks)? {
                kept.push(section);
            }
        }
        self.selection.check_format(self.options, part.is_last)?;
        // Declarations come first wherever they stand, so that rows can be checked against them.
        for section in &kept {
            match section.kind {
                Kind::Vertices => {
                    self.count = pajek::Count::of(section, part.text)?.or(self.count.take());
                    pajek::read_vertices(section, &mut self.draft)?;
                }
                Kind::States => pajek::read_states(section, &mut self.draft)?,
                _ => {}
            }
        }
        for section in kept {
            if !section.is_continued {
                self.finish_matrix()?;
            }
            let rows_before = self.draft.row_count();
            self.add_rows(section, part)?;
            let name = section.name.to_ascii_lowercase();
            if self.draft.row_count() > rows_before && name.starts_with("*arcs") {
                self.draft.says_directed = Some(section.name.into());
            } else if self.draft.row_count() > rows_before && name.starts_with("*edges") {
                self.draft.says_undirected = Some(section.name.into());
            }
        }
        Ok(())
    }

    fn add_rows(&mut self, section: &Section, part: Part) -> Result<(), Fault> {
        let Self { draft, rows, .. } = self;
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
                    draft.first_feature.filter(|_| section.is_continued).map_or_else(|| first_feature(section), Ok)?;
                draft.first_feature = Some(first);
                let crosses = |ids: [u64; 2]| match (ids[0] < first) != (ids[1] < first) {
                    true => Ok(()),
                    false => Err(format!("a bipartite link joins an id below {first} and one from {first} up")),
                };
                draft.links.extend(rows.read(section, "source target", crosses)?);
            }
            Kind::Intra => draft.intra.extend(rows_of(&rows.read(section, "layer node node", |_| Ok(()))?)),
            Kind::Inter => {
                let between = |[from, _, to]: [u64; 3]| {
                    if from == to { Err("an *Inter row joins two different layers".into()) } else { Ok(()) }
                };
                draft.inter.extend(rows_of(&rows.read(section, "layer node layer", between)?));
            }
            Kind::Multilayer => {
                draft.directed_by_default |= section.body.starts_with(DIRECTED_LAYERS);
                draft.multilayer.extend(rows_of(&rows.read(section, "layer node layer node", |_| Ok(()))?))
            }
            Kind::Trigrams => {
                draft.trigrams = true;
                for row in rows_of(&rows.read::<3>(section, "from through to", |_| Ok(()))?) {
                    draft.paths.push(row.ids, row.weight);
                }
            }
            Kind::Paths => read_paths(section.body, self.options, &mut draft.paths)?,
            _ => {}
        }
        Ok(())
    }

    fn add_links(&mut self, section: &Section, part: Part) -> Result<(), Fault> {
        let mut read = |draft: Option<&Draft>| {
            let check = |ids: [u64; 2]| draft.map_or(Ok(()), |draft| check_states(draft, ids));
            match section.kind {
                Kind::Lists => Ok(vec![pajek::read_lists(section.body, check)?]),
                _ => self.rows.read(section, "source target", check),
            }
        };
        let must_check = self.draft.has_states() && self.early_link.is_none();
        let links = match read(must_check.then_some(&self.draft)) {
            Err(fault) if must_check && !part.is_last => {
                self.early_link = Some((part.text.locate_fault(fault), self.draft.state_nodes.len()));
                self.has_unchecked_links = true;
                read(None)?
            }
            links => links?,
        };
        self.has_unchecked_links |= !must_check;
        self.draft.links.extend(links);
        Ok(())
    }

    fn finish_matrix(&mut self) -> Result<(), Fault> {
        if let Some(matrix) = self.matrix.take() {
            self.draft.links.push(matrix.finish()?);
            self.has_unchecked_links = true;
        }
        Ok(())
    }

    fn finish(mut self, remarks: &mut Remarks) -> Result<Draft, Fault> {
        self.finish_matrix()?;
        let mut draft = self.draft;
        if draft.has_states() && self.has_unchecked_links {
            let checked = rows_of(&draft.links).try_for_each(|row| check_states(&draft, row.ids));
            let early_link = self.early_link.filter(|&(_, states)| states == draft.state_nodes.len());
            checked.map_err(|problem| early_link.map_or(Fault::whole(problem), |(fault, _)| fault))?;
        }
        self.selection.remark(self.options, remarks);
        self.rows.remark(remarks);
        if let Some(count) = self.count.filter(|_| draft.is_first_order()) {
            count.declare_unlisted(&mut draft, remarks)?;
        }
        Ok(draft)
    }
}

fn first_feature(section: &Section) -> Result<u64, Fault> {
    let first = words(section.arguments).next().ok_or("*Bipartite needs the id of the first feature node".into());
    first.and_then(parse_id).map_err(|problem| Fault::at(section.heading, problem))
}

fn check_states(draft: &Draft, ids: [u64; 2]) -> Result<(), String> {
    match ids.iter().find(|id| !draft.states.ids.contains(*id)) {
        Some(id) => Err(format!("state {id} is not declared under *States")),
        None => Ok(()),
    }
}
