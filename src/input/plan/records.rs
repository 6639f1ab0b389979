//! [`RecordLayout`]: how the rows of a table of links or events are read.

use super::{Cast, Column, Table, Times, Weights};
use crate::input::formats::headed::headings;
use crate::input::values::{Kind, Notation, key, prefixed_id};
use crate::input::{Parsed, Reading, stop};
use crate::message::message;
use crate::options::{InputFormat, Role, option};
use crate::syntax::excerpt;

/// What the values of a column identify. Each kind of thing has its own names.
#[derive(Clone, Copy, PartialEq)]
pub enum Domain {
    Node,
    /// A node on the second side of a bipartite network.
    Feature,
    Layer,
    Path,
}

#[derive(Clone, Copy)]
pub struct Key {
    pub column: usize,
    pub domain: Domain,
    /// Whether the values are names, and not ids.
    pub is_named: bool,
}

pub struct RecordLayout {
    /// The nodes of a row, followed by any layers or by its path. There are at least two keys.
    pub keys: Vec<Key>,
    pub weights: Option<Weights>,
    pub times: Option<Times>,
    /// The column in which Gephi says whether a link is directed.
    pub direction: Option<usize>,
    /// Whether the ids are written as `n1` and `f1`.
    pub is_prefixed: bool,
}

impl RecordLayout {
    pub fn new(table: &Table, is_stated: bool, reading: &mut Reading) -> Parsed<Self> {
        let (cast, options) = (Cast::new(table, is_stated, reading)?, table.options);
        let says_direction = |column: &Column| column.values().any(|cell| key(&cell.text()).ends_with("directed"));
        let direction = cast.free().iter().find(|it| it.is_called(&["type"]) && says_direction(it)).map(|it| it.index);
        let Cast { nodes, layers, times, path, weights, .. } = cast;
        let length = [option::time_window, option::max_gap].into_iter().find(|&flag| options.is_set(flag));
        let is_bipartite = options.input_format == Some(InputFormat::Bipartite);
        if let Some(flag) = length.filter(|_| times.is_empty()) {
            let remedy = option::columns.with("time=COLUMN");
            return stop(message!("{} needs a column of times; name it with {}", flag, remedy));
        } else if options.time_window.is_some() && (!layers.is_empty() || nodes.len() > 2) {
            let problem = message!("{} divides links into layers, so they must not have any", option::time_window);
            return stop(message!("{}; {} leaves out a column of layers", problem, option::columns.with("layer=")));
        } else if is_bipartite && path.is_some() {
            return stop("a bipartite table cannot have paths");
        } else if options.split.is_some() && nodes.len() != 2 {
            return stop(message!("{} divides the sources and the targets of links, and not paths", option::split));
        }
        let ends = Vec::from_iter(nodes.iter().flat_map(|column| column.values()));
        let are_names = options.node_names || options.split.is_some();
        let is_prefixed = is_bipartite && ends.iter().all(|end| prefixed_id(&end.text()).is_some());
        // A few words among many ids are more likely to be errors than names.
        let words = ends.iter().filter(|end| !end.kind().is_number()).count();
        let has_names = are_names || !is_prefixed && 4 * words > ends.len() && (words > 1 || ends.len() == 1);
        let has_named_layers = layers.iter().any(|column| column.fraction_of(Kind::Whole) < 1.0);
        let key = |column: &Column, domain, is_named| Key { column: column.index, domain, is_named };
        let side = |place: usize| if is_bipartite && place == 1 { Domain::Feature } else { Domain::Node };
        let mut keys = Vec::from_iter(nodes.iter().zip(0..).map(|(column, place)| key(column, side(place), has_names)));
        keys.extend(layers.iter().map(|column| key(column, Domain::Layer, has_named_layers)));
        keys.extend(path.map(|column| key(column, Domain::Path, true)));
        let needs_times = !times.is_empty() && (length.is_some() || path.is_some());
        let times = needs_times.then(|| Times::new(table, &times)).transpose()?;
        let layout = Self { keys, weights, times, direction, is_prefixed };
        reading.description.push(layout.describe(table));
        Ok(layout)
    }

    pub fn count(&self, domain: Domain) -> usize {
        self.keys.iter().filter(|key| key.domain == domain).count()
    }

    pub fn time_columns(&self) -> &[usize] {
        self.times.as_ref().map_or(&[], |times| &times.columns)
    }

    /// Tells the `table` which cells its rows must have, and returns the notation of their weights.
    pub fn select_cells(&self, table: &mut Table, is_stated: bool) -> Notation {
        let (rows, given, weights) = (&mut table.rows, &table.options.columns, self.weights.as_ref());
        let is_open_ended = !table.has_header && (is_stated || given.has(Role::Source) || given.has(Role::Path));
        let (keys, weight) = (Vec::from_iter(self.keys.iter().map(|key| key.column)), weights.map(|it| it.column));
        rows.most_cells = rows.most_cells.filter(|_| !is_open_ended).map(|most| most.max(1 + weight.unwrap_or(0)));
        rows.fewest_cells = keys.iter().max().map_or(0, |last| last + 1);
        rows.used = [&keys, self.time_columns(), weight.as_slice(), self.direction.as_slice()].concat();
        // A plain list of numeric links can be the start of a Pajek file whose first heading comes later.
        if !table.has_header && given.is_empty() && matches!(self.keys[..], [Key { is_named: false, .. }, _]) {
            rows.end = Some(|lines| headings::has_any(lines, false).then_some(0));
        }
        weights.map_or(Notation::Point, |weights| weights.notation)
    }

    fn describe(&self, table: &Table) -> String {
        let roles: &[&str] = match (self.count(Domain::Path), self.count(Domain::Node), self.count(Domain::Layer)) {
            (1, ..) => &["node", "path"],
            (_, 3, _) => &["from", "through", "to"],
            (.., 2) => &["source", "target", "source-layer", "target-layer"],
            _ => &["source", "target", "layer"],
        };
        let keys = roles.iter().copied().zip(self.keys.iter().map(|key| key.column));
        let times = self.time_columns().iter().map(|&column| ("time", column));
        let weights = self.weights.iter().filter(|it| it.has_values).map(|weights| ("weight", weights.column));
        let spell = |(role, column): (&str, usize)| match &*table.columns[column].heading {
            "" => format!(" {role}={}", column + 1),
            heading => format!(" {role}={}", excerpt(heading, 40)),
        };
        let columns = String::from_iter(keys.chain(times).chain(weights).map(spell));
        let header = if table.has_header { "with" } else { "without" };
        let nodes = if self.keys[0].is_named { "name" } else { "id" };
        format!("{} {header} header, columns{columns}, nodes by {nodes}", table.rows.called("table"))
    }
}
