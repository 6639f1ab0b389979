//! Reads a table that has a header and a row for each node, and recognizes one that is given as a network.

use rustc_hash::FxHashSet;

use crate::input::decode::text::ParseError;
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::table::cells::{Punctuation, filled};
use crate::input::table::decide::header::{add_heading_for_row_names, below_titles, names_columns};
use crate::input::table::decide::punctuations::{self, Expected};
use crate::input::table::decide::sample::{Sample, columns_of, usual_width};
use crate::input::values::names::key;
use crate::message::message;
use crate::options::option;
use crate::raw::{NODE_HEADINGS, NodeColumn, NodeTable};

pub fn read(text: &str, source: &str, extension: &str, options: &ReadOptions) -> Result<NodeTable, ParseError> {
    // The option `separator` describes the network, so no advice about it applies here. A wrong choice shows anyway,
    // since no node is then found.
    let sample = punctuations::choose(text, extension, Expected::Columns, options, &mut Reading::default());
    let titles = if usual_width(&sample.rows) > 1 { below_titles(&sample.rows) } else { 0 };
    let first = sample.rows.get(titles).ok_or_else(|| ParseError::whole("the node table is empty"))?;
    let mut header = first.cells.clone();
    add_heading_for_row_names(&mut header, &sample, titles + 1);
    let mut seen = FxHashSet::default();
    if let Some(heading) = header.iter().find(|&heading| !heading.is_empty() && !seen.insert(heading)) {
        return Err(ParseError::at(&text[first.start..], format!("two columns have the heading {heading:?}")));
    }
    let column =
        |heading: &str| NodeColumn { heading: heading.into(), plain_heading: key(heading), ..NodeColumn::default() };
    let mut table =
        NodeTable { source: source.into(), rows: 0, columns: header.iter().map(|heading| column(heading)).collect() };
    // Values such as the colour `#ff0000` must not start comments.
    let punctuation = Punctuation { comments_from: [usize::MAX; 2], dictionaries: false, ..sample.punctuation };
    let (mut rest, mut cells) = (&text[first.end..], Vec::new());
    while !rest.is_empty() {
        let (start, (line, next_line)) = (rest, rest.split_once('\n').unwrap_or((rest, "")));
        if punctuation.starts_like_comment(line)
            && !(punctuation.is_tag(line) && punctuation.split_plainly(line).len() >= header.len())
        {
            rest = next_line;
            continue;
        }
        rest = punctuation.take_record(rest, &mut cells).map_err(|problem| ParseError::at(start, problem))?;
        if filled(&cells) > header.len() {
            let problem = format!(
                "the row has {} cells, but the header has {}; quote cells that hold the separator",
                filled(&cells),
                header.len()
            );
            return Err(ParseError::at(start, problem));
        }
        if filled(&cells) > 0 {
            table.columns.iter_mut().zip(&cells).for_each(|(column, cell)| column.cells.set(table.rows, cell));
            table.rows += 1;
        }
    }
    Ok(table)
}

/// Leaves a hint if a file that is given as a network starts with a column such as `id`, in which no value repeats.
pub fn recognize(sample: &Sample, options: &ReadOptions, reading: &mut Reading) {
    let [header, rows @ ..] = &sample.rows[..] else { return };
    let headings = columns_of(Some(&header.cells), &[]);
    let first = headings.first_data_column();
    let lists_nodes = NODE_HEADINGS.contains(&key(headings.name(first)).as_str())
        && columns_of(None, rows).variety(first) == rows.len();
    if lists_nodes && !names_columns(&sample.rows, 0, options) {
        reading.hints.push(message!(
            "if the file has a row for each node, give it with {} beside the file of links",
            option::node_table
        ));
    }
}
