//! Reads files with `*Headings`: Pajek, and Infomap's multilayer, memory, state, bipartite and path formats.

pub mod headings;
mod pajek;
mod rows;
mod selection;

use headings::{Heading, Kind, body, read_body};

use crate::input::values::{Notation, parse_id};
use crate::input::{Lines, ParseError, Parsed, Reading, Text};
use crate::links::rows_of;
use crate::message::{Message, message};
use crate::raw::RawNetwork;
use crate::syntax::{DIRECTED_LAYERS, words};

#[derive(Default)]
struct Reader {
    raw: RawNetwork,
    rows: rows::RowReader,
    count: Option<pajek::Count>,
    /// The error for the first link to an undeclared state. A later section may still declare that state.
    early_link: Option<ParseError>,
    has_unchecked_links: bool,
}

/// Adds the file's sections to `raw`.
pub fn read(text: &mut Text, raw: RawNetwork, reading: &mut Reading) -> Parsed<RawNetwork> {
    let mut reader = Reader { has_unchecked_links: raw.has_links(), raw, ..Reader::default() };
    let (mut selection, mut heading) = (selection::Selection::default(), Heading::default());
    reader.rows.rules = reading.options.weight_rules();
    loop {
        match selection.keeps(&heading, body(text.peek(1)?), reading)? {
            true => reader.read_section(&heading, text)?,
            false => read_body(text, |_| Ok(()))?,
        }
        let Some((next, _)) = Heading::first(text.peek(0)?) else { break };
        text.skip_to(next.line + 1);
        heading = next;
    }
    selection.finish(reading)?;
    let Reader { mut raw, rows, count, early_link, has_unchecked_links } = reader;
    if raw.has_states() && has_unchecked_links {
        let checked = rows_of(&raw.links).try_for_each(|row| check_states(&raw, row.ids));
        checked.map_err(|problem| early_link.unwrap_or(problem.into()))?;
    }
    reading.warnings.extend(rows.warnings());
    if let Some(count) = count.filter(|_| raw.is_first_order()) {
        count.apply(&mut raw, reading)?;
    }
    Ok(raw)
}

impl Reader {
    fn read_section(&mut self, heading: &Heading, text: &mut Text) -> Parsed<()> {
        let (raw, count) = (&mut self.raw, &mut self.count);
        if heading.name.to_ascii_lowercase().starts_with("*arcs") && body(text.rest()).content().next().is_some() {
            raw.says_directed = Some(heading.name.clone());
        }
        match heading.kind {
            Kind::Vertices => *count = pajek::Count::of(heading)?.or(count.take()),
            Kind::States => self.early_link = None,
            Kind::Multilayer => raw.directed_by_default |= text.rest().text.starts_with(DIRECTED_LAYERS),
            Kind::Bipartite => {
                let first = words(&heading.arguments).next();
                let first = first.ok_or_else(|| heading.fault("*Bipartite needs the id of the first feature node"))?;
                raw.first_feature = Some(parse_id(first).map_err(|problem| heading.fault(problem))?);
            }
            Kind::Matrix => {
                let count = count.as_ref().ok_or_else(|| heading.fault("*Matrix needs a count after *Vertices"))?;
                raw.links.push(count.read_matrix(heading, text, self.rows.rules)?);
                self.has_unchecked_links = true;
            }
            _ => {}
        }
        (self.rows.mark, self.rows.may_have_labels) = (Notation::Unsettled, heading.kind == Kind::Links);
        read_body(text, |lines| self.add_rows(heading.kind, lines))
    }

    fn add_rows(&mut self, kind: Kind, lines: Lines) -> Parsed<()> {
        let Self { raw, rows, .. } = self;
        match kind {
            Kind::Vertices => pajek::read_vertices(lines, raw)?,
            Kind::States => pajek::read_states(lines, raw)?,
            Kind::Preamble | Kind::Links | Kind::Lists => self.add_links(kind, lines)?,
            Kind::Bipartite => {
                let first = raw.first_feature.expect("the heading has given the first feature");
                let problem = message!("a bipartite link must join an id below {} and an id from {} up", first, first);
                let crosses = |[a, b]: [u64; 2]| if (a < first) != (b < first) { Ok(()) } else { Err(problem.clone()) };
                raw.links.extend(rows.read(lines, "source target", crosses)?);
            }
            Kind::Intra => raw.intra.extend(rows_of(&rows.read(lines, "layer node node", |_| Ok(()))?)),
            Kind::Inter => {
                let problem = "an *Inter row must join two different layers";
                let between = |[from, _, to]: [u64; 3]| if from == to { Err(problem.into()) } else { Ok(()) };
                raw.inter.extend(rows_of(&rows.read(lines, "layer node layer", between)?));
            }
            Kind::Multilayer => raw.multilayer.extend(rows_of(&rows.read(lines, "layer node layer node", |_| Ok(()))?)),
            Kind::Trigrams => {
                raw.trigrams = true;
                let trigrams = rows.read::<3>(lines, "from through to", |_| Ok(()))?;
                rows_of(&trigrams).for_each(|row| raw.paths.push(row.ids, row.weight));
            }
            Kind::Paths => rows::read_paths(lines, rows.rules, &mut raw.paths)?,
            _ => {}
        }
        Ok(())
    }

    /// If the links cannot be checked against the states yet, that is left to the end of the file.
    fn add_links(&mut self, kind: Kind, lines: Lines) -> Parsed<()> {
        let mut read = |check: &(dyn Fn([u64; 2]) -> Result<(), Message> + Sync)| match kind {
            Kind::Lists => Ok(vec![pajek::read_lists(lines, check)?]),
            _ => self.rows.read(lines, "source target", check),
        };
        if self.raw.has_states() && self.early_link.is_none() {
            match read(&|ids| check_states(&self.raw, ids)) {
                Ok(links) => {
                    self.raw.links.extend(links);
                    return Ok(());
                }
                Err(fault) => self.early_link = Some(fault),
            }
        }
        self.has_unchecked_links = true;
        self.raw.links.extend(read(&|_| Ok(()))?);
        Ok(())
    }
}

fn check_states(raw: &RawNetwork, ids: [u64; 2]) -> Result<(), Message> {
    let unknown = ids.iter().find(|id| !raw.states.ids.contains(*id));
    unknown.map_or(Ok(()), |id| Err(message!("state {} is not declared under *States", id)))
}
