//! Files with `*Headings`: Pajek, and Infomap's multilayer, memory, state, bipartite and path formats.

pub mod headings;
mod pajek;

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::numbers::{DecimalMark, is_missing, parse_id};
use super::numeric::{Plain, read_rows};
use super::text::{Fault, content_lines, excerpt, number, words};
use super::{Format, ReadOptions};
use crate::network::{Draft, Paths, Remarks, Row};
use crate::syntax::is_link_attribute;
use headings::{Kind, Section};

pub fn read(sections: &[Section], options: &ReadOptions, remarks: &mut Remarks) -> Result<Draft, Fault> {
    let sections = first_network(sections, remarks)?;
    check_format(&sections, options, remarks)?;
    let mut draft = Draft::default();
    let mut count = None;
    // Declarations come first wherever they stand, so that rows can be checked against them.
    for section in &sections {
        match section.kind {
            Kind::Vertices => count = pajek::read_vertices(section, &mut draft)?.or(count),
            Kind::States => pajek::read_states(section, &mut draft)?,
            _ => {}
        }
    }
    for section in &sections {
        read_rows_of(section, count, options, &mut draft, remarks)?;
    }
    let first_order = !(draft.has_states() || draft.has_layers() || draft.has_paths());
    if let Some(count) = count.filter(|_| first_order) {
        count.declare_unlisted(&mut draft, remarks)?;
    }
    Ok(draft)
}

/// The sections of a project's first network, without its partitions and vectors.
fn first_network<'a, 'b>(sections: &'b [Section<'a>], remarks: &mut Remarks) -> Result<Vec<&'b Section<'a>>, Fault> {
    let mut kept: Vec<&Section> = Vec::new();
    let mut skipping = false;
    for section in sections {
        match section.kind {
            Kind::Network if kept.iter().any(|section| section.kind != Kind::Preamble) => {
                let networks = sections.iter().skip(1).filter(|section| section.kind == Kind::Network).count().max(2);
                remarks.warnings.push(format!("the project has {networks} networks; the first is used"));
                break;
            }
            Kind::Network => skipping = false,
            Kind::Skipped => skipping = true,
            Kind::Vertices if skipping => skipping = false,
            _ if skipping => {}
            Kind::Notes if section.name.eq_ignore_ascii_case("*contexts") => {}
            Kind::Notes => {
                let row = content_lines(section.body)
                    .find(|line| words(line).count() > 1 && words(line).all(|word| number(word).is_some()));
                remarks.warnings.extend(
                    row.map(|row| format!("the rows under {} are skipped: {}", section.name, excerpt(row, 60))),
                );
            }
            Kind::Unknown => {
                let problem = format!("unknown section {}", excerpt(section.name, 40));
                if content_lines(section.body).next().is_some() {
                    return Err(Fault::at(section.heading, problem));
                }
                remarks.warnings.push(format!("the {problem} has no rows, and is skipped"));
            }
            Kind::Preamble
                if !content_lines(section.body).any(|line| words(line).next().and_then(number).is_some()) =>
            {
                let skipped = content_lines(section.body).next().map(|line| excerpt(line, 60));
                remarks
                    .warnings
                    .extend(skipped.map(|line| format!("the text before the first heading is skipped: {line}")));
            }
            _ => kept.push(section),
        }
    }
    Ok(kept)
}

fn check_format(sections: &[&Section], options: &ReadOptions, remarks: &mut Remarks) -> Result<(), Fault> {
    let format_of = |section: &&Section| match section.kind {
        Kind::States => Some((Format::Sparse, "state network")),
        Kind::Intra | Kind::Inter | Kind::Multilayer => Some((Format::Multilayer, "multilayer network")),
        Kind::Trigrams => Some((Format::Memory, "3grams")),
        Kind::Paths => Some((Format::Paths, "paths")),
        Kind::Bipartite => Some((Format::Bipartite, "bipartite network")),
        _ => None,
    };
    let mut kinds = sections.iter().filter_map(|section| Some((section, format_of(section)?)));
    let (format, name) = kinds.next().map_or((Format::Pajek, "Pajek"), |(_, kind)| kind);
    if let Some((other, _)) = kinds.find(|(_, kind)| kind.0 != format) {
        return Err(Fault::at(other.heading, format!("{} does not go with the sections before it", other.name)));
    }
    let agrees = |&wanted: &Format| {
        wanted == format
            || format == Format::Pajek && matches!(wanted, Format::LinkList | Format::Bipartite | Format::Matrix)
    };
    if !options.format.as_ref().is_none_or(agrees) {
        return Err(Fault::whole(format!("its headings say {name}, which is not what --input-format says")));
    }
    if options.weighted_paths && format != Format::Paths {
        remarks.warnings.push("--weighted-paths has no effect on a file of this format".into());
    }
    remarks.reading.push(name.into());
    Ok(())
}

fn read_rows_of(
    section: &Section,
    count: Option<pajek::Count>,
    options: &ReadOptions,
    draft: &mut Draft,
    remarks: &mut Remarks,
) -> Result<(), Fault> {
    let rows_before = draft.row_count();
    let mut rows = RowReader { section, options, remarks };
    let known = |ids: [u64; 2]| match ids.iter().find(|id| draft.has_states() && !draft.states.ids.contains(*id)) {
        Some(id) => Err(format!("state {id} is not declared under *States")),
        None => Ok(()),
    };
    match section.kind {
        Kind::Preamble | Kind::Links => draft.links.extend(rows.read("source target", known)?),
        Kind::Lists => draft.links.push(pajek::read_lists(section.body, known)?),
        Kind::Matrix => draft.links.push(pajek::read_matrix(section, count, options, known)?),
        Kind::Bipartite => {
            let first = words(section.arguments)
                .next()
                .ok_or("*Bipartite needs the id of the first feature node".into())
                .and_then(parse_id);
            let first = first.map_err(|problem| Fault::at(section.heading, problem))?;
            draft.first_feature = Some(first);
            let crosses = |ids: [u64; 2]| (ids[0] < first) != (ids[1] < first);
            let problem = || format!("a bipartite link joins an id below {first} and one from {first} up");
            draft.links.extend(rows.read("source target", |ids| if crosses(ids) { Ok(()) } else { Err(problem()) })?);
        }
        Kind::Intra => draft.intra.extend(rows.read("layer node node", |_| Ok(()))?.concat()),
        Kind::Inter => {
            let between = |[from, _, to]: [u64; 3]| {
                if from == to { Err("an *Inter row joins two different layers".into()) } else { Ok(()) }
            };
            draft.inter.extend(rows.read("layer node layer", between)?.concat());
        }
        Kind::Multilayer => draft.multilayer.extend(rows.read("layer node layer node", |_| Ok(()))?.concat()),
        Kind::Trigrams => {
            draft.trigrams = true;
            rows.read::<3>("from through to", |_| Ok(()))?
                .iter()
                .flatten()
                .for_each(|row| draft.paths.push(row.ids, row.weight));
        }
        Kind::Paths => read_paths(section.body, options, &mut draft.paths)?,
        _ => {}
    }
    if draft.row_count() > rows_before {
        let name = section.name.to_ascii_lowercase();
        if name.starts_with("*arcs") {
            draft.says_directed = Some(section.name.into());
        } else if name.starts_with("*edges") {
            draft.says_undirected = Some(section.name.into());
        }
    }
    Ok(())
}

struct RowReader<'a> {
    section: &'a Section<'a>,
    options: &'a ReadOptions,
    remarks: &'a mut Remarks,
}

impl RowReader<'_> {
    fn read<const IDS: usize>(
        &mut self,
        columns: &str,
        check: impl Fn([u64; IDS]) -> Result<(), String> + Sync,
    ) -> Result<Vec<Vec<Row<IDS>>>, Fault> {
        let (body, options) = (self.section.body, self.options);
        let sample = || content_lines(body).take(1000).map(words);
        let mark = DecimalMark::detect(sample().filter_map(|mut words| words.nth(IDS)), false, options.weights);
        if sample().any(|mut words| words.nth(IDS + 1).and_then(number).is_some()) {
            self.remarks.warnings.push(format!("rows have more numbers than `{columns} weight`; the rest are ignored"));
        }
        let may_have_labels = self.section.kind == Kind::Links;
        let bare_labels = AtomicUsize::new(0);
        let careful = |line: &str| {
            let mut words = words(line).peekable();
            // Pajek may put a relation's number before a link.
            words.next_if(|word| word.strip_suffix(':').is_some_and(|relation| relation.parse::<u32>().is_ok()));
            if words.peek().is_none() {
                return Ok(None);
            }
            let mut ids = [0; IDS];
            for id in &mut ids {
                *id =
                    parse_id(words.next().ok_or_else(|| format!("the row is cut off: expected {columns} [weight]"))?)?;
            }
            let weight = match words.next().map(|word| (word, word.trim_matches('"'))) {
                None => 1.0,
                Some((word, _)) if is_link_attribute(word) => 1.0,
                Some((word, text)) if may_have_labels && is_label(word, text) => {
                    bare_labels.fetch_add(usize::from(word == text), Relaxed);
                    1.0
                }
                Some((_, text)) => mark.weight(text, options.weights)?,
            };
            Ok(Some(Row { ids, weight }))
        };
        let rows =
            read_rows(body, Some(Plain { points: mark.allows_points(), ..Plain::BLANK_SEPARATED }), careful, check)?;
        if let count @ 1.. = bare_labels.into_inner() {
            self.remarks
                .warnings
                .push(format!("links with a word where the weight would be get the weight 1: {count}"));
        }
        Ok(rows)
    }
}

/// Whether a `word` after a link's ids, which is `text` without its quotes, is a label and no try at a weight.
fn is_label(word: &str, text: &str) -> bool {
    let opens_phrase = word.starts_with('"') && !word[1..].ends_with('"');
    let is_value = is_missing(text) || fast_float2::parse::<f64, _>(&text.replace(',', ".")).is_ok();
    opens_phrase || word == "\"\"" || !is_value && word.starts_with(|char: char| char == '"' || char.is_alphabetic())
}

/// Rows of node ids and a weight.
fn read_paths(body: &str, options: &ReadOptions, paths: &mut Paths) -> Result<(), Fault> {
    let mut ids = Vec::new();
    for line in content_lines(body) {
        let mut read = || {
            let mut words = words(line);
            let mut last = words.next().unwrap_or_default();
            for word in words {
                ids.push(parse_id(std::mem::replace(&mut last, word))?);
            }
            if ids.is_empty() {
                return Err("the row is cut off: expected node ids and then a weight".to_owned());
            }
            paths.push(ids.drain(..), options.weights.parse(last)?);
            Ok(())
        };
        read().map_err(|problem| Fault::at(line, problem))?;
    }
    Ok(())
}
