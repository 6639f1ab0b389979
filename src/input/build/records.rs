//! [`Records`]: the rows of a table of links or events, with their ids, weights and times.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::{check_names, is_missing_key, or_as_name};
use crate::input::plan::{
    Domain, Key, Record, RecordLayout, Table, Times, Weights, is_header_or_data, name_the_spelling,
};
use crate::input::sources::{Builder, Separator, Source};
use crate::input::values::{
    Interner, NameList, Plain, Spelling, Ticks, Value, WEIGHT_KEYS, cell, dictionaries, plain_row, prefixed_id,
};
use crate::input::{Parsed, quoted, stop};
use crate::limits;
use crate::links::{LinkChunk, Row, rows_of};
use crate::message::{Message, message};
use crate::options::{Options, option};
use crate::raw::{LayerNames, RawNetwork};
use crate::syntax::{is_missing, is_zero_padded};

#[derive(Default)]
pub struct Records {
    /// The first two keys and the weight of each row, and any further keys of all rows in turn.
    pub chunks: Vec<LinkChunk<2>>,
    pub further: Vec<u64>,
    /// For each spelling that all rows allow, the time of each row.
    times: Vec<Option<Vec<Ticks>>>,
    /// Whether each row says that it is directed, if the table has a column for that.
    pub are_directed: Vec<bool>,
    /// The names in each [`Domain`]. In a part that is not yet merged, the named keys are still `unnumbered`.
    pub names: [Interner; 4],
    unnumbered: NameList,
    /// The nodes of the rows whose other end is an empty list.
    unlinked: Vec<(Domain, Box<str>)>,
    /// How often each id of a node is written with leading zeros, by the id and its number of digits.
    padded: FxHashMap<(u64, usize), usize>,
    dropped: usize,
}

struct Parser<'a> {
    layout: &'a RecordLayout,
    options: &'a Options,
    plain: Option<Plain>,
}

impl Builder<Records> for Parser<'_> {
    fn start(&self, rows: usize) -> Records {
        let times = self.layout.times.iter().flat_map(|times| &times.spellings).map(|_| Some(Vec::new()));
        Records { chunks: vec![LinkChunk::with_capacity(rows)], times: times.collect(), ..Records::default() }
    }

    fn add_plain_lines(&self, part: &mut Records, text: &[u8]) -> usize {
        let (Some(plain), rows, mut start) = (self.plain, &mut part.chunks[0], 0) else { return 0 };
        while let Some((row, len)) = text.get(start..).and_then(|rest| plain_row(rest, plain)) {
            rows.push(row);
            start += len;
        }
        start
    }

    fn add(&self, part: &mut Records, row: &[Value]) -> Result<(), Message> {
        let Some(mark) = self.options.split.as_deref() else { return self.add_row(part, row) };
        let ends = [0, 1].map(|place| self.layout.keys[place]);
        let cells = [cell(row, ends[0].column).name()?, cell(row, ends[1].column).name()?];
        let [sources, targets] = cells.each_ref().map(|cell| listed(cell, mark));
        if sources.len().saturating_mul(targets.len()) > limits::LINKS_OF_ROW {
            return Err(message!("the row lists more than {} pairs of nodes", limits::LINKS_OF_ROW));
        } else if sources.is_empty() || targets.is_empty() {
            // A paper without references is still a node.
            let (names, key) = if targets.is_empty() { (sources, ends[0]) } else { (targets, ends[1]) };
            part.unlinked.extend(names.into_iter().map(|name| (key.domain, name.into())));
            return Ok(());
        }
        let mut single = row.to_vec();
        for (source, target) in sources.iter().flat_map(|source| targets.iter().map(move |target| (source, target))) {
            (single[ends[0].column], single[ends[1].column]) = (Value::of_text(*source), Value::of_text(*target));
            self.add_row(part, &single)?;
        }
        Ok(())
    }
}

/// The distinct names in a cell that lists them with this `mark` between them. A cell such as `NA` lists none.
fn listed<'t>(cell: &'t str, mark: &str) -> IndexSet<&'t str> {
    cell.split(mark).map(str::trim).filter(|name| !name.is_empty() && !is_missing(cell)).collect()
}

impl Parser<'_> {
    fn add_row(&self, part: &mut Records, row: &[Value]) -> Result<(), Message> {
        let RecordLayout { keys, weights, times, direction, .. } = self.layout;
        // Missing values are looked for first, so that the other end of a dropped link does not become a node.
        let time_columns = self.layout.time_columns().iter().map(|&column| (column, false));
        let mut needed = keys.iter().map(|key| (key.column, key.is_named)).chain(time_columns);
        if let Some((column, is_named)) = needed.find(|it| is_missing_key(cell(row, it.0), it.1, self.options)) {
            part.dropped += 1;
            let or_name = || if is_named { or_as_name(cell(row, column)) } else { Message::default() };
            let missing = self.options.weight_rules().missing(&format!("the value in column {}", column + 1));
            return missing.map(drop).map_err(|problem| problem.followed_by(or_name()));
        }
        let mut ids = [0; 2];
        for (place, key) in keys.iter().enumerate() {
            let id = self.id(key, cell(row, key.column), part)?;
            if place < 2 { ids[place] = id } else { part.further.push(id) }
        }
        let weight = weights.as_ref().map_or(Ok(1.0), |weights| self.weight(weights, row))?;
        part.chunks[0].push(Row { ids, weight });
        part.are_directed.extend(direction.map(|column| cell(row, column).text().eq_ignore_ascii_case("directed")));
        times.as_ref().map_or(Ok(()), |times| add_time(times, row, &mut part.times))
    }

    /// A name gets its id only when its part is merged.
    fn id(&self, key: &Key, cell: &Value, part: &mut Records) -> Result<u64, Message> {
        if key.is_named {
            part.unnumbered.push(&cell.name()?);
            return Ok(0);
        }
        let prefixed = self.layout.is_prefixed.then(|| prefixed_id(&cell.text())).flatten();
        match (prefixed.map_or_else(|| cell.id(), Ok), cell) {
            (Ok(id), Value::Text(text)) if key.domain == Domain::Node && is_zero_padded(text) => {
                *part.padded.entry((id, text.len())).or_default() += 1;
                Ok(id)
            }
            // An id that has lost digits is no name either, because that would merge nodes.
            (Err(problem), _) if key.domain != Domain::Layer && cell.name().is_ok() => {
                Err(message!("{}; to read the nodes as names, give {}", problem, option::node_names))
            }
            (id, _) => id,
        }
    }

    fn weight(&self, weights: &Weights, row: &[Value]) -> Result<f64, Message> {
        let rules = self.options.weight_rules();
        let is_weight = |key: &str| weights.key.as_ref().map_or(WEIGHT_KEYS.contains(&key), |chosen| chosen == key);
        match row.get(weights.column) {
            // As in NetworkX, a link without the attribute has the weight 1.
            Some(Value::Text(text)) if text.starts_with('{') && text.contains('}') => {
                dictionaries::entries(text).find(|entry| is_weight(entry.0)).map_or(Ok(1.0), |it| rules.parse(it.1))
            }
            None if !weights.is_required => Ok(1.0),
            Some(Value::Missing) if !weights.is_required && !weights.has_values => Ok(1.0),
            cell => cell.unwrap_or(&Value::Missing).number(weights.notation, rules),
        }
    }
}

fn add_time(times: &Times, row: &[Value], readings: &mut [Option<Vec<Ticks>>]) -> Result<(), Message> {
    let mut refuted = &times.spellings[0];
    for (spelling, reading) in times.spellings.iter().zip(&mut *readings) {
        match (reading.as_mut(), times.parse(spelling, row)) {
            (Some(all), Some(time)) => all.push(time),
            (Some(_), None) => (*reading, refuted) = (None, spelling),
            (None, _) => {}
        }
    }
    if readings.iter().any(Option::is_some) {
        return Ok(());
    }
    let shown = quoted(&times.text(row));
    Err(message!("the times are read as {}, but {} is not one; {}", refuted.describe(), shown, name_the_spelling()))
}

impl Records {
    /// Also returns a network that has the names of the nodes and the layers.
    pub fn read(source: &mut Source, table: &Table, layout: &RecordLayout) -> Parsed<(Self, RawNetwork)> {
        let parser = Parser { layout, options: table.options, plain: plain_layout(table, layout) };
        let mut all = Self { chunks: Vec::new(), ..parser.start(0) };
        source.read(&table.rows, &parser, &mut |part| all.append(part, &layout.keys))?;
        all.check_first_row(table, &layout.keys)?;
        all.unlinked.drain(..).for_each(|(domain, name)| _ = all.names[domain as usize].id(&name));
        let [nodes, features, layers, _] = &all.names;
        check_names(nodes, table.options).and(check_names(features, table.options))?;
        let layer_names = LayerNames::numbered(layers.names().map(|(_, name)| name));
        let (numbered_by_name, missing_cells) = (layout.keys[0].is_named, all.dropped);
        let mut raw = RawNetwork { numbered_by_name, missing_cells, layer_names, ..RawNetwork::default() };
        nodes.declare(0, &mut raw.nodes);
        all.name_padded_ids(&layout.keys, &mut raw).map(|()| (all, raw))
    }

    fn append(&mut self, mut part: Self, keys: &[Key]) {
        if keys.iter().any(|key| key.is_named) {
            let (mut names, mut further) = (part.unnumbered.iter(), part.further.iter_mut());
            let mut number = |key: &Key| self.names[key.domain as usize].id(names.next().expect("each key has a name"));
            part.chunks[0].renumber(|mut ids| {
                let all = keys.iter().zip(ids.iter_mut().chain(further.by_ref().map(|id| &mut *id)));
                all.filter(|(key, _)| key.is_named).for_each(|(key, id)| *id = number(key));
                ids
            });
        }
        for (all, new) in self.times.iter_mut().zip(part.times) {
            all.take_if(|_| new.is_none());
            all.iter_mut().zip(new).for_each(|(all, new)| all.extend(new));
        }
        part.padded.into_iter().for_each(|(id, count)| *self.padded.entry(id).or_default() += count);
        self.chunks.append(&mut part.chunks);
        self.unlinked.append(&mut part.unlinked);
        self.further.append(&mut part.further);
        self.are_directed.append(&mut part.are_directed);
        self.dropped += part.dropped;
    }

    /// Refuses a first row that turns out to be unlike all others, as a header with unknown names or a line of counts
    /// is.
    fn check_first_row(&self, table: &Table, keys: &[Key]) -> Parsed<()> {
        let is_in_doubt = !table.has_header && !table.is_declared && table.options.header.is_none();
        let (record, mut others) = (&table.records[0], rows_of(&self.chunks).map(|row| row.ids));
        let Some([source, target]) = others.next().filter(|_| is_in_doubt) else { return Ok(()) };
        let later = self.chunks.iter().map(LinkChunk::len).sum::<usize>() - 1;
        let is_unlike = if keys[0].is_named {
            let has_codes = |row: &Record| row.texts().iter().all(|text| text.contains(|it: char| it.is_ascii_digit()));
            let are_codes = has_codes(record) && table.records[1..].iter().any(has_codes);
            let are_alike = keys[0].domain == keys[1].domain;
            let recurs = |[a, b]: [u64; 2]| a == source || b == target || are_alike && (a == target || b == source);
            record.could_be_headings() && !are_codes && later > 1 && !others.any(recurs)
        } else {
            let counts_rows = record.cells.last().is_some_and(|last| last.id() == Ok(later as u64));
            let counts_nodes = record.cells.len() == 2 || source == target;
            later > 5 && counts_rows && counts_nodes && others.flatten().all(|id| id <= source)
        };
        if is_unlike { stop(is_header_or_data(record)) } else { Ok(()) }
    }

    /// Takes the time of each row, if the rows have times, and returns how those were spelt.
    pub fn take_times<'t>(&mut self, layout: &'t RecordLayout) -> Parsed<(Vec<Ticks>, &'t Spelling)> {
        let Some(Times { spellings, .. }) = &layout.times else { return Ok((Vec::new(), &Spelling::Number)) };
        let mut readings = self.times.drain(..).zip(spellings).filter_map(|(all, spelling)| Some((all?, spelling)));
        let first = readings.next().ok_or("some dates have the day first, and others the month")?;
        let doubt = message!("the dates can be read with the day first or the month first; {}", name_the_spelling());
        if readings.all(|other| other.0 == first.0) { Ok(first) } else { stop(doubt) }
    }

    /// Lets each id keep its leading zeros in its name.
    fn name_padded_ids(&self, keys: &[Key], raw: &mut RawNetwork) -> Parsed<()> {
        if self.padded.is_empty() {
            return Ok(());
        }
        let mut counts = FxHashMap::from_iter(self.padded.keys().map(|&(id, _)| (id, 0)));
        let firsts = rows_of(&self.chunks).flat_map(|row| row.ids.into_iter().zip(keys));
        let all = firsts.chain(self.further.iter().copied().zip(keys[2..].iter().cycle()));
        let nodes = all.filter(|(_, key)| key.domain == Domain::Node);
        nodes.for_each(|(id, _)| _ = counts.entry(id).and_modify(|count| *count += 1));
        for ((id, digits), count) in std::collections::BTreeMap::from_iter(self.padded.clone()) {
            if counts[&id] != count {
                let problem = format!("the id {id:0digits$} is also written with another number of zeros");
                return stop(message!("{}; write it in one way, or keep both with {}", problem, option::node_names));
            }
            raw.nodes.declare(id, &format!("{id:0digits$}"), None)?;
        }
        Ok(())
    }
}

/// The layout for the fast parser, if each row is only two ids and perhaps a weight.
fn plain_layout(table: &Table, layout: &RecordLayout) -> Option<Plain> {
    let weights = layout.weights.as_ref();
    let has_two_ids = matches!(layout.keys[..], [Key { is_named: false, .. }, Key { is_named: false, .. }]);
    (has_two_ids && table.rows.used == [0, 1, 2][..2 + usize::from(weights.is_some())]).then_some(Plain {
        separator: if let Separator::Byte(byte) = table.rows.separator()? { Some(byte) } else { None },
        has_weight: weights.map_or(Some(false), |weights| weights.is_required.then_some(true)),
        points: weights.is_none_or(|weights| weights.notation.allows_points()),
    })
}
