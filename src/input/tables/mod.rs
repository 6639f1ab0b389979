//! Tables: link lists, CSV and TSV, with nodes as numbers or as names.

mod cells;
mod header;
mod layout;
pub mod paths;

use super::names::Interner;
use super::numbers::{DecimalMark, parse_id};
use super::numeric::{Plain, read_rows};
use super::text::{Fault, excerpt, is_comment, number};
use super::{Format, ReadOptions};
use crate::network::{Draft, Remarks, Row};
use cells::{Fields, Separator};
use layout::{Layout, Role};

pub fn read(body: &str, options: &ReadOptions, remarks: &mut Remarks) -> Result<Draft, Fault> {
    let mut layout = Layout::detect(body, options, remarks)?;
    // KONECT says in its first line what the links are.
    let konect = body.strip_prefix("% ").and_then(|rest| rest.split_whitespace().next());
    let two_sided = konect == Some("bip") || options.format == Some(Format::Bipartite);
    let prefixed = options.format == Some(Format::Bipartite)
        && layout
            .data
            .trim_start()
            .strip_prefix(['n', 'f'])
            .is_some_and(|rest| rest.starts_with(|char: char| char.is_ascii_digit()));
    layout.named_nodes &= !prefixed;
    let mut reader =
        Reader { layout: &layout, options, prefixed, nodes: Interner::default(), layers: Interner::default() };
    let mut draft = Draft { numbered_by_name: layout.named_nodes, ..Draft::default() };
    match layout.ids.len() {
        2 => draft.links = reader.read()?,
        3 if options.format == Some(Format::Memory) => {
            draft.trigrams = true;
            reader.read::<3>()?.iter().flatten().for_each(|row| draft.paths.push(row.ids, row.weight));
        }
        3 => draft.intra = reader.read()?.concat(),
        _ => draft.multilayer = reader.read()?.concat(),
    }
    reader.nodes.declare(&mut draft.nodes);
    remarks.reading.insert(0, describe(&layout));
    if layout.named_layers {
        let layers: Vec<String> = reader.layers.names().map(|(id, name)| format!("{id}={name}")).collect();
        remarks.reading.push(format!("layers {}", excerpt(&layers.join(" "), 2000)));
    }
    if two_sided && draft.has_links() {
        let first_feature = separate_sides(&mut draft, &layout, prefixed, remarks)?;
        draft.first_feature = options.format.map(|_| first_feature);
    }
    warn_of_unknown_header(&draft, &layout, remarks);
    let first_type = layout.header.iter().flatten().position(|name| name.eq_ignore_ascii_case("type"));
    let first_type =
        first_type.and_then(|column| Some(layout.separator.split(layout.data).ok()?.get(column)?.to_lowercase()));
    match (konect, first_type.as_deref()) {
        (Some("asym"), _) | (_, Some("directed")) => draft.says_directed = Some("directed links".into()),
        (Some("sym"), _) | (_, Some("undirected")) => draft.says_undirected = Some("undirected links".into()),
        _ => {}
    }
    Ok(draft)
}

fn describe(layout: &Layout) -> String {
    let name = |column: usize| {
        layout
            .header
            .as_ref()
            .and_then(|header| header.get(column))
            .map_or((column + 1).to_string(), |name| excerpt(name, 40))
    };
    let roles: &[&str] = match (layout.ids.len(), layout.ids[0].1) {
        (2, _) => &["source", "target"],
        (3, Role::Node) => &["from", "through", "to"],
        (3, Role::Layer) => &["layer", "source", "target"],
        _ => &["layer", "source", "layer", "target"],
    };
    let first_row = layout.separator.split(layout.data).unwrap_or_default();
    let weight = layout.weight.filter(|&column| layout.header.is_some() || column < first_row.len());
    let columns = roles.iter().zip(layout.ids.iter().map(|id| id.0)).chain(weight.map(|column| (&"weight", column)));
    let columns: Vec<String> = columns.map(|(role, column)| format!("{role}={}", name(column))).collect();
    format!(
        "{} table {} header, columns {}, nodes by {}{}",
        layout.separator.name(),
        if layout.header.is_some() { "with" } else { "without" },
        columns.join(" "),
        if layout.named_nodes { "name" } else { "id" },
        if layout.decimal_mark == DecimalMark::Comma { ", decimal commas" } else { "" },
    )
}

/// Two names at the top that never come again may be a header of names that we do not know.
fn warn_of_unknown_header(draft: &Draft, layout: &Layout, remarks: &mut Remarks) {
    let isolated_first_link = draft.row_count() > 2 && draft.link_ends().skip(2).all(|id| id > 2);
    if layout.named_nodes
        && layout.header.is_none()
        && isolated_first_link
        && layout.separator.split(layout.data).is_ok_and(|row| row.len() == 2)
    {
        let [source, target] = [0, 1].map(|place| excerpt(draft.nodes.names.get(place).unwrap_or_default(), 40));
        remarks
            .warnings
            .push(format!("the first row is read as a link; if it is a header, give --columns {source},{target}"));
    }
}

/// Marks the `f` ids of the paper-era bipartite format until they can be renumbered.
const FEATURE: u64 = 1 << 63;

/// Both sides number their nodes from 1, so the second side's ids move past the first's.
fn separate_sides(draft: &mut Draft, layout: &Layout, prefixed: bool, remarks: &mut Remarks) -> Result<u64, Fault> {
    if layout.named_nodes {
        return Err(Fault::whole(
            "a bipartite table needs numbered nodes; without --input-format bipartite it is an ordinary network",
        ));
    }
    let is_feature = |side: usize, id: u64| if prefixed { id >= FEATURE } else { side == 1 };
    let sided = || draft.link_ends().enumerate().map(|(place, id)| (is_feature(place % 2, id), id));
    let last_ordinary = sided().filter(|end| !end.0).map(|end| end.1).max().unwrap_or(0);
    let lowest_feature = sided().filter(|end| end.0).map(|end| end.1 & !FEATURE).min().unwrap_or(1);
    if !prefixed && draft.link_ends().any(|id| id >= FEATURE / 2) || last_ordinary >= FEATURE / 2 {
        return Err(Fault::whole("the ids of a bipartite table must be below 2^62"));
    }
    let shift = (last_ordinary + 1).saturating_sub(lowest_feature);
    for row in draft.links.iter_mut().flatten() {
        if is_feature(0, row.ids[0]) == is_feature(1, row.ids[1]) {
            return Err(Fault::whole("a bipartite link joins an n node and an f node"));
        }
        row.ids = std::array::from_fn(|side| {
            if is_feature(side, row.ids[side]) { (row.ids[side] & !FEATURE) + shift } else { row.ids[side] }
        });
    }
    remarks.reading.push(format!("bipartite, the second side's ids raised by {shift}"));
    Ok(last_ordinary + 1)
}

struct Reader<'a> {
    layout: &'a Layout<'a>,
    options: &'a ReadOptions,
    /// Whether ids are written `n1` and `f1`.
    prefixed: bool,
    nodes: Interner,
    layers: Interner,
}

impl Reader<'_> {
    fn read<const IDS: usize>(&mut self) -> Result<Vec<Vec<Row<IDS>>>, Fault> {
        let layout = self.layout;
        if layout.named_nodes || layout.named_layers || layout.data.contains('"') {
            return Ok(vec![self.read_in_order()?]);
        }
        let in_place = layout.ids.iter().map(|id| id.0).eq(0..IDS) && layout.weight.is_none_or(|column| column == IDS);
        let separator = if let Separator::Byte(byte) = layout.separator { Some(byte) } else { None };
        let plain =
            Plain { separator, weight_required: layout.weight_required, points: layout.decimal_mark.allows_points() };
        let fills_row = layout.weight.is_some() && layout.width.is_none_or(|width| width == IDS + 1);
        let careful = |line: &str| {
            if is_comment(line.trim_start()) {
                return Ok(None);
            }
            self.row(&layout.separator.split(line)?, |_, cell| self.id(cell))
        };
        read_rows(layout.data, (in_place && fills_row).then_some(plain), careful, |_| Ok(()))
    }

    /// Names are numbered as they come, and quoted cells may span lines, so this cannot be split up.
    fn read_in_order<const IDS: usize>(&mut self) -> Result<Vec<Row<IDS>>, Fault> {
        let layout = self.layout;
        let (mut nodes, mut layers) = (Interner::default(), Interner::default());
        let (mut rows, mut fields, mut text) = (Vec::new(), Vec::new(), layout.data);
        while !text.is_empty() {
            let start = text;
            let (line, next_line) = text.split_once('\n').unwrap_or((text, ""));
            if is_comment(line.trim_start()) && !self.is_row_of_hashtags(line) {
                text = next_line;
                continue;
            }
            text = layout.separator.take_record(text, &mut fields).map_err(|problem| Fault::at(start, problem))?;
            let row = self.row(&fields, |role, cell| match role {
                Role::Node if layout.named_nodes => Ok(nodes.id(cell)),
                Role::Layer if layout.named_layers => Ok(layers.id(cell)),
                _ => self.id(cell),
            });
            rows.extend(row.map_err(|problem| Fault::at(start, problem))?);
        }
        (self.nodes, self.layers) = (nodes, layers);
        Ok(rows)
    }

    /// Among rows of names with as many cells, `#tag,other,2` is a link and not a comment.
    fn is_row_of_hashtags(&self, line: &str) -> bool {
        let layout = self.layout;
        let unheaded =
            || Some(layout.separator.split(layout.data).ok()?.len()).filter(|_| layout.separator != Separator::Blanks);
        let fits = |fields: Fields| {
            Some(fields.len()) == layout.width.or_else(unheaded)
                && fields[0].chars().nth(1).is_some_and(|char| !char.is_whitespace())
        };
        layout.named_nodes && layout.separator.split(line).is_ok_and(fits)
    }

    fn id(&self, cell: &str) -> Result<u64, String> {
        if let Some(digits) = cell.strip_prefix(['n', 'f']).filter(|_| self.prefixed) {
            return Ok(parse_id(digits)?.min(FEATURE / 2) | if cell.starts_with('f') { FEATURE } else { 0 });
        }
        parse_id(cell).map_err(|problem| format!("{problem}; if the nodes are names, give --node-names"))
    }

    fn row<const IDS: usize>(
        &self,
        fields: &Fields,
        mut id_of: impl FnMut(Role, &str) -> Result<u64, String>,
    ) -> Result<Option<Row<IDS>>, String> {
        let layout = self.layout;
        let filled = fields.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1);
        // Files joined with `cat` repeat their header.
        if filled == 0 || layout.header.as_ref().is_some_and(|header| header == fields) {
            return Ok(None);
        }
        if let Some(width) = layout.width.filter(|&width| filled > width && !is_comment(&fields[width])) {
            return Err(format!(
                "the row has {filled} cells, but the header has {width}; quote cells that hold the separator"
            ));
        }
        let mut ids = [0; IDS];
        for (id, &(column, role)) in ids.iter_mut().zip(&layout.ids) {
            let cell = fields.get(column).filter(|cell| !cell.is_empty());
            *id = id_of(role, cell.ok_or_else(|| format!("the row is cut off: column {} is empty", column + 1))?)?;
        }
        let weight = match layout.weight.and_then(|column| fields.get(column)).filter(|cell| !cell.is_empty()) {
            Some(cell) => self.weight(cell)?,
            None if layout.weight_required => self.options.weights.missing("the weight")?,
            None => 1.0,
        };
        Ok(Some(Row { ids, weight }))
    }

    fn weight(&self, cell: &str) -> Result<f64, String> {
        if cell.starts_with('{') {
            return networkx_weight(cell)?.map_or(Ok(1.0), |weight| self.options.weights.parse(weight));
        }
        let weight = cell.split_once(" #").map_or(cell, |(weight, _)| weight.trim_end());
        self.layout.decimal_mark.weight(weight, self.options.weights).map_err(|problem| {
            let is_word =
                weight.starts_with(char::is_alphabetic) && number(weight).is_none() && self.layout.named_nodes;
            if is_word {
                format!("{problem}; quote names that hold the separator, or pick columns with --columns")
            } else {
                problem
            }
        })
    }
}

/// The value of `weight` in a Python dictionary, which NumPy 2 wraps as `np.float64(1.5)`.
fn networkx_weight(dictionary: &str) -> Result<Option<&str>, String> {
    if !dictionary.contains('}') {
        return Err("the row is cut off: `{` is not closed".into());
    }
    let after_key =
        ["'weight':", "\"weight\":", "'Weight':"].into_iter().find_map(|key| Some(dictionary.split_once(key)?.1));
    let value = after_key.and_then(|rest| rest.split([',', '}']).next());
    Ok(value.map(|value| value.rsplit('(').next().unwrap_or(value).trim_matches([' ', ')', '\'', '"'])))
}
