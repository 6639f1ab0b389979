//! Works out a table's [`Layout`] from its first lines: separator, title rows, header and columns.

use super::cells::{Fields, Separator};
use super::header::{
    LAYER_PAIRS, LAYERS, NEVER_WEIGHTS, WEIGHTS, commented_header, find_ends, find_header, key, looks_numeric,
};
use crate::input::numbers::DecimalMark;
use crate::input::text::{Fault, excerpt, is_comment, number};
use crate::input::{Format, ReadOptions};
use crate::network::Remarks;

const SAMPLE_ROWS: usize = 1000;
const SEPARATORS: [Separator; 5] =
    [Separator::Byte(b'\t'), Separator::Byte(b';'), Separator::Byte(b','), Separator::Byte(b'|'), Separator::Blanks];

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
        layout.decimal_mark = DecimalMark::detect(weights, separator == Separator::Byte(b';'), options.weights);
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
