//! [`Source`]: one network or layer, copied out of the list that `R/sources.R` has made for it.

use extendr_api::prelude::*;
use infomap::{Cell, Monitor, Network, Options, Table};

use crate::values::field;

pub enum Source {
    File(String),
    /// A table, and the names of the nodes from id 1 up if the table cannot hold them.
    Table(Table, Vec<String>),
    Graph(Box<Network>),
}

impl Source {
    pub fn of(source: &List) -> Result<Self, Error> {
        Ok(match field::<String>(source, "kind")?.as_str() {
            "file" => Self::File(field(source, "path")?),
            "table" => Self::Table(table_of_columns(source)?, Vec::new()),
            "paths" => Self::Table(table_of_paths(source)?, Vec::new()),
            "sparse" => Self::Table(sparse_matrix(source)?, field(source, "names")?),
            _ => Self::Graph(Box::new(graph(source)?)),
        })
    }

    pub fn read(self, options: &Options, monitor: &Monitor) -> Result<Network, infomap::Error> {
        let mut network = Network::new();
        match self {
            Self::File(path) => network.read_with(path, options, monitor)?,
            Self::Table(table, names) => {
                network.read_table(&table, options, monitor)?;
                (1..).zip(&names).for_each(|(id, name)| network.set_name(id, name));
            }
            Self::Graph(graph) => network = *graph,
        }
        Ok(network)
    }
}

/// The cells of a vector of R, without a copy.
enum Column<'a> {
    Numbers(&'a [f64]),
    /// Seconds since the start of 1970, and seconds that pass.
    Times(&'a [f64]),
    Durations(&'a [f64]),
    /// The package bit64 keeps the bits of its integers in doubles, and marks a missing one by the lowest integer.
    Integers(&'a [f64]),
    Booleans(&'a [Rbool]),
    Texts(&'a [Rstr]),
}

impl<'a> Column<'a> {
    fn of(vector: &'a Robj) -> Result<Self, Error> {
        Ok(match (vector.as_real_slice(), vector.as_logical_slice()) {
            (Some(seconds), _) if vector.inherits("POSIXct") => Self::Times(seconds),
            (Some(seconds), _) if vector.inherits("difftime") => Self::Durations(seconds),
            (Some(bits), _) if vector.inherits("integer64") => Self::Integers(bits),
            (Some(numbers), _) => Self::Numbers(numbers),
            (_, Some(values)) => Self::Booleans(values),
            _ => Self::Texts(Strings::try_from(vector)?.as_slice()),
        })
    }

    /// A row beyond the end of the vector is missing.
    fn cell(&self, row: usize) -> Cell<'a> {
        // A time of R is exact to about a microsecond.
        let nanoseconds = |time: &f64| time.is_finite().then(|| i128::from((time * 1e6).round() as i64) * 1000);
        let integer = |bits: &f64| Some(bits.to_bits() as i64).filter(|&value| value != i64::MIN);
        let cell = match *self {
            Self::Numbers(numbers) => numbers.get(row).copied().map(Cell::Float),
            Self::Times(seconds) => seconds.get(row).and_then(nanoseconds).map(Cell::Time),
            Self::Durations(seconds) => seconds.get(row).and_then(nanoseconds).map(Cell::Duration),
            Self::Integers(bits) => bits.get(row).and_then(integer).map(|value| Cell::Integer(value.into())),
            Self::Booleans(values) => values.get(row).filter(|it| !it.is_na()).map(|it| Cell::Boolean(it.is_true())),
            Self::Texts(texts) => texts.get(row).filter(|text| !text.is_na()).map(|text| Cell::Text(text.as_ref())),
        };
        cell.unwrap_or(Cell::Missing)
    }
}

pub fn table_of_columns(source: &List) -> Result<Table, Error> {
    let (header, vectors): (Vec<String>, List) = (field(source, "header")?, field(source, "columns")?);
    let header: Vec<&str> = header.iter().map(String::as_str).collect();
    let mut table = Table::new(&field::<String>(source, "name")?, (!header.is_empty()).then_some(&header));
    let vectors: Vec<Robj> = vectors.values().collect();
    let columns = vectors.iter().map(Column::of).collect::<Result<Vec<_>, _>>()?;
    for row in 0..vectors.iter().map(Robj::len).max().unwrap_or(0) {
        table.push_row(columns.iter().map(|column| column.cell(row)));
    }
    Ok(table)
}

fn table_of_paths(source: &List) -> Result<Table, Error> {
    let mut table = Table::new("the list of paths", None);
    for path in field::<List>(source, "paths")?.values() {
        let nodes = Column::of(&path)?;
        table.push_row((0..path.len()).map(|place| nodes.cell(place)));
    }
    Ok(table)
}

/// The links of a graph, or the entries of a matrix.
fn triples(source: &List) -> Result<Vec<(u64, u64, f64)>, Error> {
    let [from, to, weights] = ["from", "to", "weights"].map(|name| field::<Vec<f64>>(source, name));
    let ends = from?.into_iter().zip(to?);
    Ok(ends.zip(weights?).map(|((from, to), weight)| (from as u64, to as u64, weight)).collect())
}

fn sparse_matrix(source: &List) -> Result<Table, Error> {
    let shape = [field(source, "row_count")?, field(source, "column_count")?];
    Ok(Table::sparse_matrix("the input", shape, &triples(source)?))
}

fn graph(source: &List) -> Result<Network, Error> {
    let mut network = Network::new();
    for (id, name) in (1..).zip(field::<Vec<String>>(source, "names")?) {
        network.add_node(id, &name);
    }
    for (id, side) in (1..).zip(field::<Vec<String>>(source, "types")?) {
        network.set_attribute(id, "type", &side);
    }
    for (id, weight) in (1..).zip(field::<Vec<f64>>(source, "node_weights")?) {
        network.set_node_weight(id, weight);
    }
    for (from, to, weight) in triples(source)? {
        network.add_link(from, to, weight);
    }
    if field(source, "is_directed")? {
        network.set_directed();
    }
    Ok(network)
}
