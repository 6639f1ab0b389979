//! Reads tables of links, such as link lists, CSV and TSV. The nodes may be numbers or names.

use super::rows::Reader;
use super::{bipartite, events};
use crate::input::decode::body::Body;
use crate::input::decode::text::ParseError;
use crate::input::formats::headed::headings;
use crate::input::formats::konect::Konect;
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::table::decide::comments::CommentJudge;
use crate::input::table::decide::header;
use crate::input::table::decide::layout::{Kind, Layout};
use crate::input::table::decide::sample::Sample;
use crate::links::rows_of;
use crate::options::InputFormat;
use crate::raw::RawNetwork;

pub fn read(
    body: &mut Body,
    sample: &Sample,
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<RawNetwork, ParseError> {
    let mut layout = Layout::new(sample, options, reading)?;
    if layout.columns.path.is_some() {
        return events::read(body, sample, &layout, options, reading);
    }
    let konect = Konect::of(sample.body);
    let is_bipartite = options.format == Some(InputFormat::Bipartite);
    let prefixed = is_bipartite && bipartite::prefixed_id(layout.rows[0].cell(0)).is_some();
    layout.named_nodes &= !prefixed;
    let mut reader = Reader::new(&layout, options, prefixed, CommentJudge::new(sample, &layout, options));
    let mut raw = RawNetwork { numbered_by_name: layout.named_nodes, ..RawNetwork::default() };
    match (layout.ids.len(), layout.ids[0].1) {
        (2, _) => {
            // Only a plain list of numeric links can be the start of a Pajek file whose first heading comes later.
            let is_bare = layout.header.is_none() && options.columns.is_empty() && !prefixed;
            body.ends_before = (is_bare && !layout.named_nodes).then_some(headings::has_known);
            raw.links = reader.read(body, reading)?;
        }
        (3, Kind::Node) => {
            raw.trigrams = true;
            for row in rows_of(&reader.read::<3>(body, reading)?) {
                raw.paths.push(row.ids, row.weight);
            }
        }
        (3, _) => raw.intra = rows_of(&reader.read(body, reading)?).collect(),
        _ => raw.multilayer = rows_of(&reader.read(body, reading)?).collect(),
    }
    reading.description.push(layout.describe());
    if let Some(window) = options.time_window {
        window.cut(&mut raw.intra, layout.has_dates, reading).map_err(ParseError::whole)?;
    }
    // If headings follow, they decide which nodes are features.
    let two_sided = (is_bipartite || konect == Some(Konect::Bipartite)) && body.is_whole();
    reader.finish(&mut raw, two_sided, reading);
    if two_sided && raw.has_links() {
        let first_feature = bipartite::separate(&mut raw, prefixed, options.first_id, reading)?;
        raw.first_feature = options.format.map(|_| first_feature);
    }
    if layout.header.is_none() {
        header::question_first_row(&layout.rows[0], sample, &raw, options, reading);
    }

    let type_column = layout.header.iter().flatten().position(|name| name.eq_ignore_ascii_case("type"));
    let first_type = type_column.map(|index| layout.rows[0].cell(index).to_lowercase());
    match (konect, first_type.as_deref()) {
        (Some(Konect::Directed), _) | (_, Some("directed")) => raw.says_directed = Some("directed links".into()),
        (Some(Konect::Undirected), _) | (_, Some("undirected")) => {
            raw.says_undirected = Some("undirected links".into())
        }
        _ => {}
    }
    Ok(raw)
}
