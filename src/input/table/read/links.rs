//! Tables of links: link lists, CSV and TSV, with nodes as numbers or as names.

use super::bipartite;
use super::rows::Reader;
use crate::input::decode::body::Body;
use crate::input::decode::text::{Fault, excerpt};
use crate::input::formats::headed::headings;
use crate::input::formats::konect::Konect;
use crate::input::options::{Format, ReadOptions};
use crate::input::table::decide::ambiguities::Doubts;
use crate::input::table::decide::comments::Marks;
use crate::input::table::decide::layout::{Kind, Layout};
use crate::input::table::decide::sample::Sample;
use crate::network::{Draft, Remarks, rows_of};

pub fn read(
    body: &mut Body,
    sample: &Sample,
    options: &ReadOptions,
    doubts: &mut Doubts,
    remarks: &mut Remarks,
) -> Result<Draft, Fault> {
    let mut layout = Layout::new(sample, options, doubts)?;
    let konect = Konect::of(sample.body);
    let is_bipartite = options.format == Some(Format::Bipartite);
    let prefixed = is_bipartite && bipartite::prefixed_id(layout.rows[0].cell(0)).is_some();
    layout.named_nodes &= !prefixed;
    let mut reader = Reader::new(&layout, options, prefixed, Marks::new(sample, &layout, options));
    let mut draft = Draft { numbered_by_name: layout.named_nodes, ..Draft::default() };
    match (layout.ids.len(), layout.ids[0].1) {
        (2, _) => {
            // Only rows such as these may stand before a file's first heading.
            let is_bare = layout.header.is_none() && options.columns.is_empty() && !prefixed;
            body.ends_before = (is_bare && !layout.named_nodes).then_some(headings::has_known);
            draft.links = reader.read(body)?;
        }
        (3, Kind::Node) => {
            draft.trigrams = true;
            for row in rows_of(&reader.read::<3>(body)?) {
                draft.paths.push(row.ids, row.weight);
            }
        }
        (3, _) => draft.intra = rows_of(&reader.read(body)?).collect(),
        _ => draft.multilayer = rows_of(&reader.read(body)?).collect(),
    }
    remarks.reading.push(layout.describe());
    if let Some(window) = options.time_window {
        let windows = window.cut(&mut draft.intra, layout.has_dates).map_err(Fault::whole)?;
        remarks.reading.push(format!("{windows} time windows"));
        if windows == 1 {
            doubts.warn("all links are in one time window; with a unit, --time-window takes numbers for seconds");
        }
    }
    // Where headings follow, they say which nodes are features.
    let two_sided = (is_bipartite || konect == Some(Konect::Bipartite)) && body.is_whole();
    reader.finish(&mut draft, two_sided, doubts);
    if two_sided && draft.has_links() {
        let first_feature = bipartite::separate(&mut draft, prefixed, options.first_id, remarks)?;
        draft.first_feature = options.format.map(|_| first_feature);
    }
    if layout.header.is_none() && options.header.is_none() {
        doubt_first_row(&draft, sample, &layout, doubts);
    }
    let type_column = layout.header.iter().flatten().position(|name| name.eq_ignore_ascii_case("type"));
    let first_type = type_column.map(|place| layout.rows[0].cell(place).to_lowercase());
    match (konect, first_type.as_deref()) {
        (Some(Konect::Directed), _) | (_, Some("directed")) => draft.says_directed = Some("directed links".into()),
        (Some(Konect::Undirected), _) | (_, Some("undirected")) => {
            draft.says_undirected = Some("undirected links".into())
        }
        _ => {}
    }
    Ok(draft)
}

/// Only the whole network shows that its first row may be a header of unknown names, or of counts.
fn doubt_first_row(draft: &Draft, sample: &Sample, layout: &Layout, doubts: &mut Doubts) {
    let (first, later_rows) = (&layout.rows[0], draft.row_count().saturating_sub(1));
    let Some(link) = rows_of(&draft.links).next() else { return };
    let is_header = if layout.named_nodes {
        let has_only_words = layout.weight.is_none_or(|place| first.cell(place).is_empty());
        has_only_words && later_rows > 1 && draft.link_ends().skip(2).all(|id| id > 2)
    } else {
        let counts_rows = first.cells.last().is_some_and(|last| last.parse() == Ok(later_rows));
        let counts_nodes = || draft.link_ends().skip(2).all(|id| id <= link.ids[0]);
        later_rows > 5 && counts_rows && (first.cells.len() == 2 || link.ids[0] == link.ids[1]) && counts_nodes()
    };
    if is_header {
        let row = excerpt(sample.text(first), 60);
        doubts.warn(format!(
            "the first row, {row}, is read as a link, but could be a header; --header yes or --header no settles it"
        ));
    }
}
