//! Reads text that consists of rows and cells, and does not say what format it is in.
//!
//! `decide/` works out how to read the text from a sample of its first rows. It chooses the punctuation, then the shape
//! (links, a matrix or lists), and then the titles and the header, and it asks `input::columns` for the roles of the
//! columns. `read/` then reads all rows accordingly. An option can settle each of these questions. Where neither an
//! option nor the file does, the answer is recorded as an assumption of the [`Reading`].

pub mod cells;
pub mod decide;
pub mod read;

pub use cells::Separator;

use super::decode::body::Body;
use super::decode::text::ParseError;
use super::options::{ReadOptions, ignored_flags};
use super::plausibility::question_names;
use super::reading::Reading;
use crate::options::{InputFormat, option};
use crate::raw::RawNetwork;
use cells::Punctuation;
use decide::matrix_labels::MatrixLayout;
use decide::punctuations::{self, Expected};
use decide::sample::{self, Sample, nothing_found};
use decide::shapes::{self, Shape};
use read::matrix::MatrixReader;
use read::{links, lists, node_table, paths, vectors};

/// The format that the user or the file's extension names, if any.
fn named_format(extension: &str, options: &ReadOptions) -> Option<InputFormat> {
    let by_extension = match extension {
        "ngram" => Some(InputFormat::Paths),
        _ if !options.columns.is_empty() || options.time_window.is_some() => Some(InputFormat::LinkList),
        "adjlist" => Some(InputFormat::AdjacencyList),
        "sif" => Some(InputFormat::Sif),
        "lgl" => Some(InputFormat::Lgl),
        _ => None,
    };
    options.format.or(by_extension)
}

/// Whether the rows of a file without headings are read as lists of nodes.
pub fn are_lists(extension: &str, options: &ReadOptions) -> bool {
    matches!(
        named_format(extension, options),
        Some(InputFormat::Paths | InputFormat::AdjacencyList | InputFormat::Sif | InputFormat::Lgl)
    )
}

pub fn read(
    body: &mut Body,
    extension: &str,
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<RawNetwork, ParseError> {
    let format = named_format(extension, options);
    if are_lists(extension, options) || matches!(format, Some(InputFormat::Matrix | InputFormat::Vectors)) {
        let flags =
            [(option::time_window, options.time_window.is_some()), (option::columns, !options.columns.is_empty())];
        reading.warnings.extend(ignored_flags(&flags));
        if !matches!(format, Some(InputFormat::Paths | InputFormat::Vectors)) {
            reading.offer("read the file as a list of links", option::input_format.set_to("link-list"));
        }
    }
    let start = body.start();
    let sample = match format {
        Some(InputFormat::Lgl) => return lists::read_lgl(body, options, reading),
        Some(InputFormat::Sif) => Sample::new(start, punctuations::of_sif(start, options)),
        Some(InputFormat::Paths | InputFormat::AdjacencyList) => {
            punctuations::choose(start, extension, Expected::Lists, options, reading)
        }
        _ => punctuations::choose(start, extension, Expected::Columns, options, reading),
    };
    if sample.rows.is_empty() {
        return Err(nothing_found(&sample, reading));
    }
    if format == Some(InputFormat::Vectors) {
        return vectors::read(body, &sample, options, reading);
    }
    if format.is_none() {
        node_table::recognize(&sample, options, reading);
    }
    let shape = shape(&sample, format, body.is_whole(), options, reading)?;
    let sample = match shape {
        // The sample was split in the expectation of columns.
        Shape::AdjacencyList | Shape::Sif if format.is_none() => {
            let punctuation = punctuations::given(sample.punctuation.separator, Expected::Lists, options);
            Sample::new(start, Punctuation { quotes: sample.punctuation.quotes, ..punctuation })
        }
        _ => sample,
    };
    let (are_links, is_matrix) = (matches!(shape, Shape::Links), matches!(shape, Shape::Matrix(_)));
    let raw = match shape {
        Shape::Links => links::read(body, &sample, options, reading)?,
        Shape::Paths => paths::read(body, &sample, options, reading)?,
        Shape::AdjacencyList => lists::read(body, &sample, false, options, reading)?,
        Shape::Sif => lists::read(body, &sample, true, options, reading)?,
        Shape::Lgl => lists::read_lgl(body, options, reading)?,
        Shape::Matrix(matrix_layout) => {
            let mut reader = MatrixReader::new(&sample, &matrix_layout, options);
            body.read(&start[matrix_layout.data_start..], |lines| reader.add(lines))?;
            reader.finish(reading)?
        }
    };
    if let Some(format) = format {
        shapes::question_format(format, &sample.rows, &raw, reading);
    }
    // The labels of a matrix stand apart from its values, so they cannot be mistaken for anything else.
    if !is_matrix {
        question_names(&raw, are_links, options, reading);
    }
    Ok(raw)
}

fn shape<'a>(
    sample: &Sample<'a>,
    format: Option<InputFormat>,
    is_whole: bool,
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<Shape<'a>, ParseError> {
    let no_matrix = || {
        ParseError::whole(
            "no matrix found: expected rows that all have the same number of values, with or without labels",
        )
    };
    // Unless the rows are links, a `#word` late in a row is more likely to be a name than a comment. So the shape is
    // judged on uncut rows.
    let may_be_cut =
        |row: &sample::Line| sample.text(row).split_whitespace().skip(2).any(|word| sample.punctuation.is_tag(word));
    let is_cut = options.comment.is_none()
        && sample.punctuation.separator == Separator::Blanks
        && sample.rows.iter().chain(&sample.comment_like).any(may_be_cut);
    let uncut =
        is_cut.then(|| Sample::new(sample.body, Punctuation { comments_from: [2, usize::MAX], ..sample.punctuation }));
    let sample = uncut.as_ref().unwrap_or(sample);
    let shape = match format {
        None => shapes::judge(sample, is_whole, options, reading),
        Some(InputFormat::Matrix) => {
            Shape::Matrix(MatrixLayout::find(sample, is_whole, options).ok_or_else(no_matrix)?)
        }
        // A bipartite list of links has numbered nodes, so labels that are words can only belong to a matrix.
        Some(InputFormat::Bipartite) => {
            let labelled = MatrixLayout::find(sample, is_whole, options).filter(MatrixLayout::has_word_labels);
            labelled.map_or(Shape::Links, Shape::Matrix)
        }
        Some(InputFormat::Paths) => Shape::Paths,
        Some(InputFormat::AdjacencyList) => Shape::AdjacencyList,
        Some(InputFormat::Sif) => Shape::Sif,
        Some(_) => {
            shapes::question_links(sample, is_whole, options, reading);
            Shape::Links
        }
    };
    if let Shape::Matrix(matrix_layout) = &shape
        && options.comment.is_none()
        && matrix_layout.may_have_commented_labels(sample)
    {
        reading.offer("read that line as labels", option::comment.set_to("none"));
        reading.assume("the line above the matrix is a comment", option::comment.set_to("#%"));
    }
    Ok(shape)
}

/// Whether the lines that start with `*` are rows like the others, so that the star belongs to a name.
pub fn explain_stars(body: &str, extension: &str, options: &ReadOptions) -> bool {
    let sample = punctuations::choose(body, extension, Expected::Columns, options, &mut Reading::default());
    let usual = sample::usual_width(&sample.rows);
    sample.rows.iter().filter(|row| row.cell(0).starts_with('*')).all(|row| row.cells.len() == usual)
}
