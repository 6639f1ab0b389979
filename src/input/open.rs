//! [`Opened`]: a file or a table in memory, of which it is known whether it holds text or typed cells.

use std::fs::File;
use std::io::{self, Cursor};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8};

#[cfg(feature = "binary-formats")]
use super::sources::binary::{self, Binary};
use super::sources::{SheetChoice, Source, Typed, fingerprint_of_cells};
use super::{Bytes, Entries, Parsed, Stored, Text, signatures, stop, without_panic};
use crate::cancellation::Cancellation;
use crate::error::{Error, Result};
use crate::fingerprint::fingerprint;
use crate::message::{file, message};
use crate::options::{self, HeldFiles, Options, option};

pub enum Content {
    Text(Box<Text>),
    Table(Arc<dyn Typed>),
    Sparse(Arc<Entries>),
}

pub struct Opened {
    /// For a file in an archive, this is the name of the archive followed by that of the file.
    pub name: String,
    /// This is `None` for a table in memory.
    pub path: Option<PathBuf>,
    /// The formats that were opened on the way to the content, such as gzip. The summary lists them.
    pub steps: Vec<String>,
    pub content: Content,
}

impl Opened {
    /// Opens a file, a folder of Parquet files, or standard input for `-`.
    pub fn new(path: &Path, options: &Options) -> Result<Self> {
        let has_nodes = options.node_table.as_ref().is_none_or(|table| full_path(table) == full_path(path));
        let (wanted, taken) = (options.sheet.as_deref(), options.node_sheet.as_deref().filter(|_| has_nodes));
        Self::with(path, options, SheetChoice { wanted, option: option::sheet, taken })
    }

    /// Opens a file that no option describes, such as a starting map.
    pub fn plain(path: &Path, held: &HeldFiles) -> Result<Self> {
        Self::new(path, &Options { held_files: held.clone(), ..Options::default() })
    }

    pub(super) fn with(path: &Path, options: &Options, sheet: SheetChoice) -> Result<Self> {
        let (name, held) = (path.display().to_string(), options.held_files.0.get(path));
        #[cfg(feature = "binary-formats")]
        if held.is_none() && path.is_dir() {
            let content = Content::Table(binary::open_folder(path).map_err(|fault| fault.into_error(&name))?);
            return Ok(Self { name, path: Some(path.into()), steps: vec!["Parquet".into()], content });
        }
        let (name, bytes) = match (&*name, held) {
            (name, Some(content)) => (name, Bytes::of_file(Stored::Memory(Cursor::new(content.clone())))),
            ("-", None) => ("stdin", Bytes::new(io::stdin())),
            (name, None) => {
                (name, Bytes::of_file(Stored::File(File::open(path).map_err(|error| unreadable(name, error))?)))
            }
        };
        Ok(Self { path: Some(path.into()), ..Self::of_bytes(name, bytes, options.encoding, sheet)? })
    }

    pub fn of_bytes(
        name: &str,
        bytes: Parsed<Bytes>,
        encoding: Option<options::Encoding>,
        sheet: SheetChoice,
    ) -> Result<Self> {
        let (mut name, mut steps, encoding) = (name.to_owned(), Vec::new(), encoding.map(|given| given.0));
        let content =
            without_panic(|| content_of(bytes?.unpacked(&mut steps)?, &mut name, &mut steps, encoding, sheet));
        Ok(Self { content: content.map_err(|fault| fault.into_error(&name))?, name, path: None, steps })
    }

    /// The name of the sheet, if a workbook was opened.
    pub fn sheet(&self) -> Option<&str> {
        if let Content::Table(table) = &self.content { table.sheet() } else { None }
    }

    /// Lets `read` take the content as a table.
    pub fn as_table<T>(&mut self, read: impl FnOnce(&mut Source) -> Parsed<T>) -> Result<T> {
        let outcome = match &mut self.content {
            Content::Text(text) => read(&mut Source::Text(text)),
            Content::Table(table) => read(&mut Source::Typed(&**table, &Cancellation::default())),
            Content::Sparse(_) => stop("a sparse matrix is not a table"),
        };
        outcome.map_err(|fault| fault.into_error(&self.name))
    }

    pub fn into_document(self) -> Result<Document> {
        let body = if let Content::Text(text) = self.content { text.into_string() } else { stop("this is not text") };
        Ok(Document { body: body.map_err(|fault| fault.into_error(&self.name))?, name: self.name })
    }

    /// A hash of the content. For a text, it covers only what has been read.
    pub fn fingerprint(&self) -> u64 {
        match &self.content {
            Content::Text(text) => text.hash.digest(),
            Content::Table(table) => fingerprint_of_cells(&**table),
            Content::Sparse(entries) => fingerprint(&**entries),
        }
    }
}

#[cfg_attr(not(feature = "binary-formats"), allow(unused_variables, clippy::ptr_arg))]
fn content_of(
    bytes: Bytes,
    name: &mut String,
    steps: &mut Vec<String>,
    given: Option<&'static Encoding>,
    sheet: SheetChoice,
) -> Parsed<Content> {
    let is_binary = signatures::is_binary(&bytes.start);
    #[cfg(feature = "binary-formats")]
    if is_binary && let Some(open) = binary::opener(&bytes.start, steps) {
        let (step, found) = open(bytes.into_file()?, sheet)?;
        steps.push(step);
        return match found {
            Binary::Table(table) => Ok(Content::Table(table)),
            Binary::Sparse(entries) => Ok(Content::Sparse(entries.into())),
            Binary::File(inner, file) => {
                *name += &format!("/{inner}");
                content_of(Bytes::of_file(file)?, name, steps, given, sheet)
            }
        };
    }
    if let Some(what) = signatures::kind(&bytes.start).filter(|_| is_binary) {
        return stop(format!("the file is {what}"));
    }
    let marked = Encoding::for_bom(&bytes.start).map(|(encoding, _)| encoding);
    let encoding = marked.or(given).or_else(|| declared_by_xml(&bytes.start));
    Ok(Content::Text(Box::new(Text::new(bytes.into_stream(), encoding))))
}

fn declared_by_xml(start: &[u8]) -> Option<&'static Encoding> {
    let declaration = start.strip_prefix(b"<?xml")?.split(|&byte| byte == b'>').next()?;
    let name = str::from_utf8(declaration).ok()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    // A declaration that could be read as ASCII cannot be in UTF-16, whatever it claims.
    Encoding::for_label(name.as_bytes()).filter(|encoding| encoding.output_encoding() != UTF_8)
}

/// The whole text of a file.
pub struct Document {
    pub name: String,
    pub body: String,
}

pub fn read_text(path: &Path) -> Result<Document> {
    Opened::new(path, &Options::default())?.into_document()
}

/// The [`Opened::fingerprint`] of a whole file, or `None` if it cannot be read.
pub fn content_fingerprint(path: &Path) -> Option<u64> {
    let mut opened = Opened::new(path, &Options::default()).ok()?;
    if let Content::Text(text) = &mut opened.content {
        let copied = io::copy(text, &mut io::sink());
        text.conclude(Ok(())).ok().and(copied.ok())?;
    }
    Some(opened.fingerprint())
}

/// The path of an input, in a form that still leads to the file from another working directory. For `-`, this is the
/// file that standard input is redirected from.
pub fn full_path(path: &Path) -> PathBuf {
    let path = if path == Path::new("-") { Path::new("/dev/stdin") } else { path };
    path.canonicalize().unwrap_or_else(|_| path.into())
}

pub fn unreadable(name: impl std::fmt::Display, error: io::Error) -> Error {
    Error::of_input(message!("cannot read {}: {}", file(name), error))
}
