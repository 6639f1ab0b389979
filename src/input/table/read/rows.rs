//! Turns the rows of a table into links. Rows of plain numbers are parsed in parallel, and all others in order.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::bipartite;
use crate::input::decode::body::{Body, MARGIN_BYTES, Part};
use crate::input::decode::text::ParseError;
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::table::cells::{Cells, Separator, filled};
use crate::input::table::decide::comments::CommentJudge;
use crate::input::table::decide::layout::{Kind, Layout};
use crate::input::values::dictionaries::{self, WEIGHT_KEYS};
use crate::input::values::names::Interner;
use crate::input::values::numbers::{has_lost_digits, is_missing_name, parse_id};
use crate::input::values::numeric_rows::{Plain, read_rows};
use crate::input::values::time::parse_time;
use crate::limits;
use crate::links::{LinkChunk, Row, rows_of};
use crate::message::{Message, message};
use crate::options::option;
use crate::raw::RawNetwork;
use crate::syntax::{excerpt, is_missing, is_zero_padded};

pub struct Reader<'a> {
    parser: Parser<'a>,
    comments: CommentJudge<'a>,
    nodes: Interner,
    layers: Interner,
    /// The names of the paths in an event log.
    pub paths: Interner,
    /// For each node id, its number of digits if it is written with leading zeros, and otherwise 0. This is filled only
    /// once such an id has been seen.
    digits: IndexMap<u64, usize, FxBuildHasher>,
    keeps_zeros: bool,
    has_rows: bool,
    /// Examples for warnings: the first line whose quote spans lines that look like rows, and the first two ids that
    /// differ only in leading zeros.
    swallowed: Option<String>,
    merged: Option<String>,
}

impl<'a> Reader<'a> {
    /// Ids are `prefixed` if they are written `n1` and `f1`.
    pub fn new(layout: &'a Layout<'a>, options: &'a ReadOptions, prefixed: bool, comments: CommentJudge<'a>) -> Self {
        Self {
            parser: Parser {
                layout,
                options,
                prefixed,
                met_wider_row: AtomicBool::new(false),
                met_name: AtomicBool::new(false),
            },
            comments,
            nodes: Interner::default(),
            layers: Interner::default(),
            paths: Interner::default(),
            digits: IndexMap::default(),
            keeps_zeros: false,
            has_rows: false,
            swallowed: None,
            merged: None,
        }
    }

    pub fn read<const IDS: usize>(
        &mut self,
        body: &mut Body,
        reading: &mut Reading,
    ) -> Result<Vec<LinkChunk<IDS>>, ParseError> {
        let layout = self.parser.layout;
        let is_numbered = layout.ids.iter().any(|id| id.0 == 0) && !layout.ids.iter().any(|id| layout.is_named(id.1));
        let mut chunks = Vec::new();
        let outcome = body.read_parts(layout.data, |part| {
            if is_numbered && !self.keeps_zeros && !part.lines.contains('"') {
                let met_zeros = AtomicBool::new(false);
                let rows = self.parser.read_in_parallel(part.lines, &met_zeros);
                if !met_zeros.into_inner() {
                    chunks.extend(rows?);
                    self.has_rows = true;
                    return Ok(0);
                }
            }
            if !self.keeps_zeros && !layout.named_nodes && has_zero_padding(part.lines) {
                self.start_keeping_zeros(&chunks);
            }
            let mut rows = LinkChunk::default();
            let left = self.read_in_order(part, &mut rows)?;
            chunks.push(rows);
            Ok(left)
        });
        if self.parser.met_name.load(Relaxed) {
            reading.offer("read the nodes as names", option::node_names.turned_on());
        }
        outcome.map(|()| chunks)
    }

    /// Starts tracking leading zeros. The ids in the rows that were read so far had none.
    fn start_keeping_zeros<const IDS: usize>(&mut self, chunks: &[LinkChunk<IDS>]) {
        self.keeps_zeros = true;
        for row in rows_of(chunks) {
            let nodes = row.ids.iter().zip(&self.parser.layout.ids).filter(|(_, column)| column.1 == Kind::Node);
            self.digits.extend(nodes.map(|(&id, _)| (id, 0)));
        }
    }

    /// Reads rows one after another, which is needed because names are numbered as they appear, and quoted cells may
    /// span lines. Returns the number of bytes that are left for the next part.
    fn read_in_order<const IDS: usize>(&mut self, part: Part, rows: &mut LinkChunk<IDS>) -> Result<usize, ParseError> {
        let (parser, layout) = (&self.parser, self.parser.layout);
        let (mut cells, mut text) = (Vec::new(), part.lines);
        while text.len() > if part.is_last { 0 } else { MARGIN_BYTES } {
            let start = text;
            let (line, next_line) = text.split_once('\n').unwrap_or((text, ""));
            if layout.punctuation.starts_like_comment(line.trim_start()) && !self.comments.is_row(line, !self.has_rows)
            {
                text = next_line;
                continue;
            }
            text = match layout.punctuation.take_record(text, &mut cells) {
                Ok(rest) => rest,
                // The quote may close in the next part.
                Err(_) if !part.is_last && text.len() < limits::LINE_BYTES => break,
                Err(problem) => return Err(ParseError::at(start, problem)),
            };
            if text.len() < next_line.len() {
                let mut lines = start[..start.len() - text.len()].lines();
                if lines.all(|line| layout.has_width_of_rows(&layout.punctuation.split_plainly(line))) {
                    self.swallowed.get_or_insert_with(|| excerpt(line.trim(), 60));
                }
            }
            let row = parser.row(&cells, |kind, cell| match kind {
                Kind::Node if layout.named_nodes => Ok(self.nodes.id(cell)),
                Kind::Layer if layout.named_layers => Ok(self.layers.id(cell)),
                Kind::Path => Ok(self.paths.id(cell)),
                Kind::Node if self.keeps_zeros => {
                    let id = parser.id(kind, cell)?;
                    let digits = if is_zero_padded(cell) { cell.len() } else { 0 };
                    let known = *self.digits.entry(id).or_insert(digits);
                    if known != digits {
                        self.merged.get_or_insert(format!("{id:0known$} and {id:0digits$}"));
                    }
                    Ok(id)
                }
                _ => parser.id(kind, cell),
            });
            if let Some(row) = row.map_err(|problem| ParseError::at(start, problem))? {
                rows.push(row);
                self.has_rows = true;
            }
        }
        Ok(text.len())
    }

    /// Declares the names of the nodes, and records what was assumed on the way. If the ids `will_change`, their
    /// zero-padded forms are not used as names.
    pub fn finish(self, raw: &mut RawNetwork, will_change: bool, reading: &mut Reading) {
        self.nodes.declare(&mut raw.nodes);
        for (&id, &digits) in self.digits.iter().filter(|_| !will_change) {
            if digits > 0 {
                raw.nodes.declare(id, &format!("{id:0digits$}"), None).expect("each id comes once");
            }
        }
        raw.layer_names = self.layers.names().map(|(_, name)| name.into()).collect();
        self.comments.tally.record(self.parser.options, reading);
        if let Some(line) = self.swallowed.filter(|_| self.parser.options.quotes.is_none()) {
            reading.offer("read quotes as parts of names", option::quotes.set_to("no"));
            reading
                .assume(format!("a quoted cell in {line:?} continues on the next line"), option::quotes.set_to("yes"));
        }
        if let Some(both) = self.merged {
            reading.warnings.push(message!("{} are read as one node; {} keeps them apart", both, option::node_names));
        }
        if self.parser.met_wider_row.into_inner() {
            let Layout { width, confirmation, .. } = self.parser.layout;
            reading.assume(
                format!("the cells that some later rows have after column {width} can be ignored"),
                confirmation.clone(),
            );
        }
    }
}

/// Whether any number in a text may start with a needless zero.
fn has_zero_padding(text: &str) -> bool {
    text.split(|char: char| !char.is_ascii_digit() && char != '.').any(is_zero_padded)
}

struct Parser<'a> {
    layout: &'a Layout<'a>,
    options: &'a ReadOptions,
    prefixed: bool,
    met_wider_row: AtomicBool,
    /// Whether a cell that should be an id could be a name instead.
    met_name: AtomicBool,
}

impl Parser<'_> {
    /// Parses rows in parallel. At an id with leading zeros it gives up, and sets `met_zeros`.
    fn read_in_parallel<const IDS: usize>(
        &self,
        lines: &str,
        met_zeros: &AtomicBool,
    ) -> Result<Vec<LinkChunk<IDS>>, ParseError> {
        let layout = self.layout;
        let in_place = layout.ids.iter().map(|id| id.0).eq(0..IDS)
            && layout.ids[0].1 != Kind::Time
            && layout.columns.weight == Some(IDS);
        let fills_row = layout.header.is_none() || layout.width == IDS + 1;
        let separator = if let Separator::Byte(byte) = layout.punctuation.separator { Some(byte) } else { None };
        let plain =
            Plain { separator, weight_required: layout.weight_required, points: layout.decimal_mark.allows_points() };
        let parse_slowly = |line: &str| {
            if layout.punctuation.starts_like_comment(line.trim_start()) {
                return Ok(None);
            }
            self.row(&layout.punctuation.split(line)?, |kind, cell| {
                if kind == Kind::Node && is_zero_padded(cell) {
                    met_zeros.store(true, Relaxed);
                    return Err(Message::default());
                }
                self.id(kind, cell)
            })
        };
        read_rows(lines, (in_place && fills_row).then_some(plain), parse_slowly, |_| Ok(()))
    }

    /// Parses an id. A time is stored in the id as the bits of a float, until all times are known and can be divided
    /// into windows.
    fn id(&self, kind: Kind, cell: &str) -> Result<u64, Message> {
        if kind == Kind::Time {
            return parse_time(cell, self.layout.has_dates).map(f64::to_bits);
        }
        match bipartite::prefixed_id(cell).filter(|_| self.prefixed) {
            Some(id) => Ok(id),
            None => parse_id(cell).map_err(Message::from).inspect_err(|_| {
                // Reading rounded ids as names would merge the nodes whose ids were rounded to the same number.
                self.met_name.fetch_or(!has_lost_digits(cell), Relaxed);
            }),
        }
    }

    fn row<const IDS: usize>(
        &self,
        cells: &Cells,
        mut id_of: impl FnMut(Kind, &str) -> Result<u64, Message>,
    ) -> Result<Option<Row<IDS>>, Message> {
        let (layout, rules) = (self.layout, self.options.weights);
        let (filled, width) = (filled(cells), layout.width);
        // Files joined with `cat` repeat their header.
        if filled == 0 || layout.header.as_ref().is_some_and(|header| header == cells && !self.is_link(header)) {
            return Ok(None);
        }
        if filled > width && !layout.punctuation.starts_like_comment(&cells[width]) {
            if layout.header.is_some() {
                return Err(format!(
                    "the row has {filled} cells, but the header has {width}; quote cells that hold the separator"
                )
                .into());
            }
            self.met_wider_row.store(self.options.columns.is_empty(), Relaxed);
        }
        // Missing values are looked for first, so that the other end of a dropped link does not become a node.
        for &(index, kind) in &layout.ids {
            let cell = cells.get(index).ok_or_else(|| format!("the row is cut off: column {} is empty", index + 1))?;
            if self.is_missing(kind, cell) {
                let weight = rules.missing(&format!("the value in column {}", index + 1))?;
                return Ok(Some(Row { ids: [0; IDS], weight }));
            }
        }
        let mut ids = [0; IDS];
        for (id, &(index, kind)) in ids.iter_mut().zip(&layout.ids) {
            *id = id_of(kind, &cells[index])?;
        }
        let weight = match layout.columns.weight.and_then(|index| cells.get(index)) {
            Some(cell) if !cell.is_empty() => self.weight(cell)?,
            Some(_) if layout.has_weights => rules.missing("the weight")?,
            _ if layout.weight_required => rules.missing("the weight")?,
            _ => 1.0,
        };
        Ok(Some(Row { ids, weight }))
    }

    /// A name such as `NA` may be a real one, so it counts as missing only if the user has said that there are missing
    /// values.
    fn is_missing(&self, kind: Kind, cell: &str) -> bool {
        if self.layout.is_named(kind) {
            cell.is_empty() || self.options.weights.skip_missing && !self.options.node_names && is_missing_name(cell)
        } else {
            !cell.starts_with(|char: char| char.is_ascii_digit()) && is_missing(cell)
        }
    }

    /// Whether a row that equals the header is a link. That can happen with a header such as `0,1,2`.
    fn is_link(&self, header: &Cells) -> bool {
        !self.layout.named_nodes && self.layout.has_values_of_rows(header)
    }

    fn weight(&self, cell: &str) -> Result<f64, Message> {
        let rules = self.options.weights;
        if cell.starts_with('{') {
            return self.weight_in_dictionary(cell);
        }
        let comment_start = cell.as_bytes().windows(2).position(|pair| pair == b" #");
        let weight = comment_start.map_or(cell, |start| cell[..start].trim_end());
        self.layout.decimal_mark.weight(weight, rules).map_err(|problem| {
            let is_word =
                weight.starts_with(char::is_alphabetic) && weight.parse::<f64>().is_err() && !is_missing(weight);
            let may_end_a_name = is_word && self.layout.named_nodes;
            if may_end_a_name { message!("{}; quote names that hold the separator", problem) } else { problem }
        })
    }

    /// As in NetworkX, a link without the attribute has the weight 1.
    fn weight_in_dictionary(&self, dictionary: &str) -> Result<f64, Message> {
        if !dictionary.contains('}') {
            return Err("the row is cut off: `{` is not closed".into());
        }
        let is_weight = |key: &str| {
            self.layout.columns.weight_key.as_ref().map_or(WEIGHT_KEYS.contains(&key), |chosen| chosen == key)
        };
        let entry = dictionaries::entries(dictionary).find(|(key, _)| is_weight(key));
        entry.map_or(Ok(1.0), |(_, weight)| self.options.weights.parse(weight))
    }
}
