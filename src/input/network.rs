//! Reads whatever has been opened as a network, or as a table of nodes.

use std::path::Path;

use super::build::node_table;
use super::sources::{Source, Typed};
use super::{Content, Contents, LAYOUT, MEANING, Opened, Parsed, Reading, build, detect};
use crate::cancellation::Cancellation;
use crate::diagnostics::Diagnostics;
use crate::error::Result;
use crate::options::{InputFormat, Options, option};
use crate::raw::{NodeTable, RawNetwork};

pub fn read_network(
    Opened { name, steps, content }: &mut Opened,
    options: &Options,
    cancellation: &Cancellation,
    diagnostics: &mut Diagnostics,
) -> Result<Contents> {
    let mut reading = Reading { options, description: Vec::new(), inferences: Vec::new(), warnings: Vec::new() };
    if !steps.iter().any(|step| step.starts_with("sheet")) {
        reading.ignore(&[option::sheet]);
    }
    let outcome = match content {
        Content::Text(text) => {
            text.cancellation = cancellation.clone();
            detect::read(text, name, &mut reading).inspect(|_| steps.push(text.encoding().into()))
        }
        Content::Table(table) => read_typed(&**table, cancellation, &mut reading).map(Contents::from),
        Content::Sparse(entries) => {
            reading.ignore(&[&LAYOUT[..], &MEANING].concat());
            entries.read(&mut reading).map(Contents::from)
        }
    };
    cancellation.check()?;
    let mut contents = outcome.map_err(|fault| fault.into_error(name))?;
    contents.raw.source = name.clone();
    contents.raw.directed_by_default |= options.input_format == Some(InputFormat::Sparse) || contents.raw.has_paths();
    diagnostics.reading.push([&reading.description[..], steps].concat().join(", "));
    diagnostics.inferences.extend(reading.inferences.into_iter().map(|inference| inference.about(&name)));
    diagnostics.warnings.extend(reading.warnings.into_iter().map(|warning| warning.about(&name)));
    Ok(contents)
}

fn read_typed(table: &dyn Typed, cancellation: &Cancellation, reading: &mut Reading) -> Parsed<RawNetwork> {
    use InputFormat::*;
    let tabular = [LinkList, Multilayer, Memory, Bipartite, Paths, Matrix, AdjacencyList, Sif, Vectors];
    if reading.options.input_format.is_some_and(|format| !tabular.contains(&format)) {
        return detect::contradiction();
    }
    reading.ignore(&[option::separator, option::quotes, option::comment]);
    if table.headings().is_some_and(|headings| reading.options.header == Some(headings.is_empty())) {
        reading.ignore(&[option::header]);
    }
    build::read(&mut Source::Typed(table, cancellation), reading.options.input_format, reading)
}

/// Opens a node table. Only the option `encoding` applies to it.
pub fn open_node_table(path: &Path, options: &Options) -> Result<Opened> {
    Opened::new(path, &Options { encoding: options.encoding, ..Options::default() })
}

pub fn read_node_table(mut opened: Opened) -> Result<NodeTable> {
    let name = opened.name.clone();
    opened.as_table(|source| node_table::read(source, &name))
}
