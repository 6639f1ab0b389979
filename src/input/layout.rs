//! Works out a table's [`Layout`] from its first lines: separator, title rows, header and columns.

use super::fields::{DecimalMark, Fields, Separator};
use super::text::{Fault, excerpt, is_comment, number};
use super::{Format, ReadOptions};
use crate::network::Remarks;

const SAMPLE_ROWS: usize = 1000;
/// A header is looked for this far down.
const TITLE_ROWS: usize = 20;
const SEPARATORS: [Separator; 5] =
    [Separator::Byte(b'\t'), Separator::Byte(b';'), Separator::Byte(b','), Separator::Byte(b'|'), Separator::Blanks];

/// Header names, in lower case and without punctuation, from the most telling to the least.
const ENDS: [(&str, &str); 19] = [
    ("source", "target"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("source", "destination"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("node1", "node2"),
    ("nodea", "nodeb"),
    ("vertex1", "vertex2"),
    ("id1", "id2"),
    ("ego", "alter"),
    ("citing", "cited"),
    ("var1", "var2"),
    ("start", "end"),
];
/// These could as well be the names of two nodes, so they need a named weight or numbered rows below.
const WEAK_ENDS: [(&str, &str); 4] = [("u", "v"), ("i", "j"), ("v1", "v2"), ("x1", "x2")];
const WEIGHTS: [&str; 10] =
    ["weight", "weights", "edgeweight", "w", "value", "count", "freq", "frequency", "strength", "flow"];
const LAYERS: [&str; 2] = ["layer", "layerid"];
const LAYER_PAIRS: [(&str, &str); 4] =
    [("sourcelayer", "targetlayer"), ("fromlayer", "tolayer"), ("layerfrom", "layerto"), ("layer1", "layer2")];
const NEVER_WEIGHTS: [&str; 13] =
    ["", "id", "edgeid", "key", "index", "unnamed0", "label", "type", "time", "timestamp", "date", "year", "timeset"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    Node,
    Layer,
}

#[derive(Debug)]
pub struct Layout<'a> {
    /// The text from the first row of data on.
    pub data: &'a str,
    pub separator: Separator,
    pub header: Option<Fields<'a>>,
    /// The columns of a row's ids, in the order of its section in a file with headings.
    pub ids: Vec<(usize, Role)>,
    pub weight: Option<usize>,
    /// Whether a row without a weight is cut off, rather than of weight 1.
    pub weight_required: bool,
    /// The number of cells that a row must have, where a header says so.
    pub width: Option<usize>,
    pub decimal_mark: DecimalMark,
    pub named_nodes: bool,
    pub named_layers: bool,
}

fn key(name: &str) -> String {
    name.chars().filter(|char| char.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

fn looks_numeric(cell: &str) -> bool {
    number(cell).is_some() || cell.contains(',') && number(&cell.replace('.', "").replace(',', ".")).is_some()
}

/// Up to [`SAMPLE_ROWS`] records that are not empty, each with the text that it starts.
fn sample(mut text: &str, separator: Separator) -> Vec<(&str, Fields<'_>)> {
    let mut rows = Vec::new();
    while !text.is_empty() && rows.len() < SAMPLE_ROWS {
        let (start, mut fields) = (text, Vec::new());
        let next_line = || text.split_once('\n').map_or("", |(_, rest)| rest);
        text = if is_comment(text.trim_start_matches([' ', '\t'])) {
            next_line()
        } else {
            separator.take_record(text, &mut fields).unwrap_or_else(|_| next_line())
        };
        if fields.iter().any(|field| !field.is_empty()) {
            rows.push((start, fields));
        }
    }
    rows
}

fn detect_separator(body: &str) -> Separator {
    let share = |separator: Separator, holds: fn(&Fields) -> bool| {
        let rows = sample(body, separator);
        rows.iter().filter(|(_, fields)| holds(fields)).count() as f64 / rows.len().max(1) as f64
    };
    let splits = |fields: &Fields| fields.iter().take_while(|field| !field.contains('{')).count() > 1;
    let has_ids = |fields: &Fields| fields.len() > 1 && fields[..2].iter().all(|field| number(field).is_some());
    // Numbered links are often aligned with any mix of tabs and spaces, unless a header names the cells.
    if share(Separator::Blanks, has_ids) >= 0.5 {
        let tabbed = sample(body, SEPARATORS[0]);
        let has_header = tabbed.first().is_some_and(|(_, fields)| {
            fields.len() > 1
                && !fields.iter().any(|field| looks_numeric(field))
                && tabbed.iter().all(|row| row.1.len() > 1)
        });
        return if has_header { SEPARATORS[0] } else { Separator::Blanks };
    }
    let sparse_lines = |separator| {
        sample(body, separator).iter().skip_while(|row| !splits(&row.1)).take(2).filter(|row| splits(&row.1)).count()
            == 2
    };
    let fits = |&separator: &Separator| {
        share(separator, splits) > 0.5 || share(separator, splits) >= 0.25 && sparse_lines(separator)
    };
    SEPARATORS.into_iter().find(fits).unwrap_or(Separator::Blanks)
}

/// The source and target columns, if `fields` name them.
fn find_ends(fields: &Fields, rows_are_numbered: bool) -> Option<(usize, usize)> {
    let keys: Vec<String> = fields.iter().map(|field| key(field)).collect();
    let find = |name: &str| {
        let spelled = |pattern: &str| keys.iter().position(|key| *key == pattern.replace('*', name));
        ["*", "*id", "*node", "*nodeid", "node*", "*name"].into_iter().find_map(spelled)
    };
    let weighted = keys
        .iter()
        .enumerate()
        .any(|(place, key)| WEIGHTS.contains(&key.as_str()) || place > 1 && ["v3", "x3"].contains(&key.as_str()));
    let weak = if weighted || rows_are_numbered { &WEAK_ENDS[..] } else { &[] };
    ENDS.iter().chain(weak).find_map(|(source, target)| find(source).zip(find(target)))
}

impl<'a> Layout<'a> {
    pub fn detect(body: &'a str, options: &ReadOptions, remarks: &mut Remarks) -> Result<Self, Fault> {
        let separator = detect_separator(body);
        let rows = sample(body, separator);
        let (header_at, start) = find_header(&rows, options, body.starts_with("%%MatrixMarket"));
        let header =
            header_at.map(|at| rows[at].1.clone()).or_else(|| commented_header(body, rows.first()?, separator));
        let Some(&(mut data, _)) = rows.get(start) else { return Err(Fault::whole("no links found")) };
        if let Some(at) = header_at {
            // Rows that start like comments may be data, which only the reader can tell.
            data = separator.take_record(rows[at].0, &mut Vec::new()).unwrap_or(data);
        }
        let titles = header_at.unwrap_or(start);
        remarks.reading.extend((titles > 0).then(|| format!("{titles} title rows skipped")));
        let rows: Vec<Fields> = rows.into_iter().skip(start).map(|(_, fields)| fields).collect();
        let mut layout = Self {
            data,
            separator,
            header,
            ids: Vec::new(),
            weight: None,
            weight_required: false,
            width: None,
            decimal_mark: DecimalMark::Point,
            named_nodes: false,
            named_layers: false,
        };
        if let Some(header) = &mut layout.header {
            // R's write.table gives the column of row names no heading.
            if rows.iter().all(|row| row.len() == header.len() + 1 && !row[header.len()].is_empty())
                && rows.iter().zip(1..).all(|(row, place)| data.starts_with('"') || row[0].parse() == Ok(place))
            {
                header.insert(0, "".into());
            }
            layout.width = Some(header.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1));
        }
        if options.columns.is_empty() {
            layout.choose_columns(&rows, options, remarks)?
        } else {
            layout.take_columns(&options.columns)?
        }

        let mostly_words = |role: Role| {
            let columns = || layout.ids.iter().filter(move |id| id.1 == role);
            let cells: Vec<_> = rows
                .iter()
                .flat_map(|row| columns().filter_map(|id| row.get(id.0)))
                .filter(|cell| !cell.is_empty())
                .collect();
            let words = cells.iter().filter(|cell| number(cell).is_none()).count();
            4 * words > cells.len() && (words > 1 || cells.len() == 1)
        };
        (layout.named_nodes, layout.named_layers) =
            (options.node_names || mostly_words(Role::Node), mostly_words(Role::Layer));
        let weights = rows.iter().filter_map(|row| row.get(layout.weight?));
        layout.decimal_mark = DecimalMark::detect(weights, separator == Separator::Byte(b';'), options);
        Ok(layout)
    }

    fn set_ids(&mut self, (source, target): (usize, usize), layers: &[usize]) {
        let (source, target) = ((source, Role::Node), (target, Role::Node));
        self.ids = match *layers {
            [layer] => vec![(layer, Role::Layer), source, target],
            [from, to] => vec![(from, Role::Layer), source, (to, Role::Layer), target],
            _ => vec![source, target],
        };
    }

    fn take_columns(&mut self, wanted: &[String]) -> Result<(), Fault> {
        let find = |name: &String| {
            let by_name =
                self.header.iter().flatten().position(|column| column.to_lowercase() == name.trim().to_lowercase());
            let by_number = || name.parse::<usize>().ok()?.checked_sub(1);
            let found = by_name
                .or_else(by_number)
                .ok_or_else(|| Fault::whole(format!("--columns names {name:?}, which is not in the header")));
            (!name.is_empty()).then_some(found).transpose()
        };
        let columns = wanted.iter().map(find).collect::<Result<Vec<_>, _>>()?;
        let column = |place: usize| columns.get(place).copied().flatten();
        let ends = column(0).zip(column(1)).ok_or(Fault::whole("--columns needs a source and a target"))?;
        self.set_ids(ends, column(3).as_slice());
        self.weight = column(2);
        self.weight_required = self.weight.is_some();
        Ok(())
    }

    fn choose_columns(&mut self, rows: &[Fields], options: &ReadOptions, remarks: &mut Remarks) -> Result<(), Fault> {
        let header = self.header.clone().unwrap_or_default();
        let keys: Vec<String> = header.iter().map(|name| key(name)).collect();
        let find = |name: &&str| keys.iter().position(|key| key == name);
        let weight = WEIGHTS.iter().find_map(find);
        let layer_pair = LAYER_PAIRS.iter().find_map(|(from, to)| Some(vec![find(from)?, find(to)?]));
        let layers = layer_pair.unwrap_or_else(|| LAYERS.iter().find_map(find).into_iter().collect());
        let named_ends = find_ends(&header, true);
        let index_columns = usize::from(keys.len() > 2 && ["", "unnamed0"].contains(&keys[0].as_str()));
        if header.is_empty()
            || options.format == Some(Format::Memory)
            || options.format == Some(Format::Multilayer) && layers.is_empty()
        {
            return self.choose_by_place(index_columns, rows, options, remarks);
        }
        let mut unclaimed =
            (index_columns..keys.len()).filter(|column| Some(*column) != weight && !layers.contains(column));
        let ends = named_ends.or_else(|| unclaimed.next().zip(unclaimed.next()));
        let ends = ends.ok_or(Fault::whole("the header has no source and target columns; --columns names them"))?;
        self.set_ids(ends, &layers);
        let could_be_weight = |column: &usize| {
            let numeric = rows
                .iter()
                .filter(|row| row.get(*column).is_some_and(|cell| looks_numeric(cell) || cell.starts_with('{')))
                .count();
            !NEVER_WEIGHTS.contains(&keys[*column].as_str())
                && self.ids.iter().all(|id| id.0 != *column)
                && 2 * numeric >= rows.len()
        };
        let others: Vec<usize> = (0..keys.len()).filter(could_be_weight).collect();
        let name = |column: usize| excerpt(&header[column], 40);
        let flag = |weight: &str| format!("--columns {},{}{weight}", name(ends.0), name(ends.1));
        if named_ends.is_none() && keys.len() > index_columns + layers.len() + 3 {
            return Err(Fault::whole(format!(
                "the header does not say which columns are the source and target; name them, as in {}",
                flag("")
            )));
        }
        self.weight = match (weight, &others[..]) {
            (None, &[only]) => {
                remarks.warnings.push(format!(
                    "the column {:?} is read as the weight; {} ignores it",
                    name(only),
                    flag("")
                ));
                Some(only)
            }
            (None, &[first, second, ..]) => {
                let problem = format!(
                    "{:?} and {:?} could both be the weight; choose one, as in {}",
                    name(first),
                    name(second),
                    flag(&format!(",{}", name(first)))
                );
                return Err(Fault::whole(problem));
            }
            _ => weight,
        };
        self.weight_required = self.weight.is_some() && self.separator != Separator::Blanks;
        Ok(())
    }

    fn choose_by_place(
        &mut self,
        first: usize,
        rows: &[Fields],
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<(), Fault> {
        let filled = |row: &Fields| row.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1);
        let width = rows.iter().map(filled).max().unwrap_or(0).saturating_sub(first);
        let roles: &[Role] = match options.format {
            Some(Format::Multilayer) if width >= 5 => &[Role::Layer, Role::Node, Role::Layer, Role::Node],
            Some(Format::Multilayer) => &[Role::Layer, Role::Node, Role::Node],
            Some(Format::Memory) => &[Role::Node; 3],
            _ => &[Role::Node; 2],
        };
        self.ids = (first..).zip(roles.iter().copied()).collect();
        self.weight = Some(first + roles.len());
        if width > 5 && rows.len() == width.min(SAMPLE_ROWS) && rows.iter().all(|row| row.len() == width) {
            return Err(Fault::at(
                self.data,
                "this looks like a matrix; put `*Vertices n` and `*Matrix` above it, or give --columns 1,2,3",
            ));
        }
        if width > roles.len() + 1 {
            let (ignored, layered) =
                (roles.len() + 2, if width == 4 { "layer node node weight" } else { "layer node layer node weight" });
            let hint = if roles.len() == 2 && width <= 5 {
                format!("; --input-format multilayer reads the rows as `{layered}`")
            } else {
                String::new()
            };
            remarks
                .warnings
                .push(format!("the rows have {width} columns, and those from column {ignored} on are ignored{hint}"));
        }
        Ok(())
    }
}

/// NumPy writes its header as a comment. Other comments are prose, so this one counts only where
/// going by place would misread the rows below it.
fn commented_header<'a>(body: &'a str, (data, first_row): &(&str, Fields), separator: Separator) -> Option<Fields<'a>> {
    let comment = body[..body.len() - data.len()].lines().last()?.strip_prefix('#')?;
    let names = separator.split(comment).ok().filter(|names| names.len() == first_row.len())?;
    let (source, target) = find_ends(&names, false)?;
    (source.max(target) > 1 || names.iter().any(|name| LAYERS.contains(&key(name).as_str()))).then_some(names)
}

/// The places among `rows` of the header, if any, and of the first data.
fn find_header(rows: &[(&str, Fields)], options: &ReadOptions, starts_with_sizes: bool) -> (Option<usize>, usize) {
    let filled = |fields: &Fields| fields.iter().filter(|field| !field.is_empty()).count();
    let has_numbers = |fields: &Fields| fields.iter().any(|field| looks_numeric(field));
    let wanted: Vec<String> = options
        .columns
        .iter()
        .filter(|name| !name.is_empty() && name.parse::<usize>().is_err())
        .map(|name| name.trim().to_lowercase())
        .collect();
    let is_numbered = |fields: &Fields| fields.len() > 1 && fields.iter().take(2).all(|field| looks_numeric(field));
    let names_columns = |(at, (_, fields)): (usize, &(&str, Fields))| {
        let numbered = rows.get(at + 1).is_some_and(|row| is_numbered(&row.1));
        let recurs =
            |column: usize| rows[at + 1..].iter().any(|row| row.1 != *fields && row.1.contains(&fields[column]));
        let named = find_ends(fields, numbered).is_some_and(|(source, target)| !(recurs(source) && recurs(target)));
        if wanted.is_empty() {
            named && !has_numbers(fields)
        } else {
            fields.iter().any(|field| wanted.contains(&field.to_lowercase()))
        }
    };
    let usual_width = rows.last().map_or(0, |row| filled(&row.1));
    let is_title = |fields: &Fields| !is_numbered(fields) && (filled(fields) != usual_width || !has_numbers(fields));
    let named = rows.iter().enumerate().take(TITLE_ROWS).position(names_columns);
    if let Some(at) = named.filter(|&at| !wanted.is_empty() || rows[..at].iter().all(|row| is_title(&row.1))) {
        return (Some(at), at + 1);
    }
    let first =
        rows.iter().take(TITLE_ROWS).position(|(_, fields)| filled(fields) > 1 || has_numbers(fields)).unwrap_or(0);
    // Any other header shows by words above columns of numbers, or by an empty cell above an index.
    let wordy = rows.iter().skip(first).take(TITLE_ROWS).take_while(|(_, fields)| !has_numbers(fields)).count();
    let below = rows.get(first + wordy..).unwrap_or_default();
    let numeric_column = |column: usize| {
        2 * below.iter().filter(|row| row.1.get(column).is_some_and(|cell| looks_numeric(cell))).count() > below.len()
    };
    let numbered = numeric_column(0) && numeric_column(1);
    let names_nodes =
        || rows[first].1.iter().take(2).any(|cell| !cell.is_empty() && below.iter().any(|row| row.1.contains(cell)));
    if wordy == 1 && (0..rows[first].1.len()).any(numeric_column) && !names_nodes() || wordy > 1 && numbered {
        let at = first + wordy - 1;
        let fits = below.iter().any(|row| row.1.len() == rows[at].1.len());
        return (fits.then_some(at), at + 1);
    }
    match rows.get(first) {
        Some((_, fields))
            if fields.len() > 2
                && fields[0].is_empty()
                && rows[first + 1..].iter().all(|row| looks_numeric(&row.1[0])) =>
        {
            (Some(first), first + 1)
        }
        _ => (None, first + usize::from(starts_with_sizes)),
    }
}
