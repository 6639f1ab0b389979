//! Reads whatever has been opened as a network, or as a table of nodes.

use super::build::node_table;
use super::sources::{Source, Typed};
use super::{Content, Contents, LAYOUT, MEANING, Opened, Parsed, Reading, SheetChoice, build, detect, full_path};
use crate::cancellation::Cancellation;
use crate::diagnostics::Diagnostics;
use crate::error::{Error, Result};
use crate::message::message;
use crate::options::{InputFormat, Options, option};
use crate::raw::{NodeTable, RawNetwork};

pub fn read_network(
    opened: &mut Opened,
    options: &Options,
    cancellation: &Cancellation,
    diagnostics: &mut Diagnostics,
) -> Result<Contents> {
    let mut reading = Reading { options, description: Vec::new(), inferences: Vec::new(), warnings: Vec::new() };
    let sheet = opened.sheet().map(String::from);
    let Opened { name, path, steps, content } = opened;
    if sheet.is_none() {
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
    (contents.raw.source, contents.raw.file, contents.raw.sheet) = (name.clone(), path.clone(), sheet);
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

/// Opens the node table that the options name, if there is one. It may be another sheet in the workbook of the
/// `network`. Of the options that describe a file, only `encoding` applies to it.
pub fn open_node_table(network: Option<&RawNetwork>, options: &Options) -> Result<Option<Opened>> {
    let (workbook, taken) = network.and_then(|raw| raw.file.as_ref().zip(raw.sheet.as_deref())).unzip();
    let wanted = options.node_sheet.as_deref();
    let path = options.node_table.as_ref().or(workbook.filter(|_| wanted.is_some()));
    let taken = taken.filter(|_| path.map(|path| full_path(path)) == workbook.map(|path| full_path(path)));
    let sheet = SheetChoice { wanted, taken, option: option::node_sheet };
    let opened = path.map(|path| Opened::with(path, options, sheet)).transpose()?;
    if wanted.is_some() && opened.as_ref().and_then(Opened::sheet).is_none() {
        return Err(Error::of_options(message!(
            "{} needs a workbook, as the network or as {}",
            option::node_sheet,
            option::node_table
        )));
    }
    Ok(opened)
}

pub fn read_node_table(mut opened: Opened) -> Result<NodeTable> {
    let name = opened.name.clone();
    opened.as_table(|source| node_table::read(source, &name))
}
