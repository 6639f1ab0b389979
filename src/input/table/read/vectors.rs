//! Reads a table with a row of numbers for each item. The items are linked later, in `network::neighbours`.

use std::borrow::Cow;

use rayon::prelude::*;

use super::matrix_nodes::check_labels;
use crate::input::decode::body::Body;
use crate::input::decode::text::ParseError;
use crate::input::options::ReadOptions;
use crate::input::reading::Reading;
use crate::input::table::cells::{Punctuation, filled};
use crate::input::table::decide::matrix_labels::as_number;
use crate::input::table::decide::sample::Sample;
use crate::input::table::decide::vector_layout::VectorLayout;
use crate::input::values::names::declare_labels;
use crate::input::values::numbers::WeightRules;
use crate::message::{Message, message};
use crate::options::option;
use crate::raw::{Attributes, RawNetwork, Vectors};
use crate::syntax::{excerpt, is_missing, number};

struct Item {
    label: Option<String>,
    /// This is `None` if a coordinate is missing, and the item is to be left out.
    coordinates: Option<Vec<f64>>,
    attributes: Vec<String>,
}

pub fn read(
    body: &mut Body,
    sample: &Sample,
    options: &ReadOptions,
    reading: &mut Reading,
) -> Result<RawNetwork, ParseError> {
    let layout = VectorLayout::new(sample, options, reading)?;
    let punctuation = Punctuation { dictionaries: false, comments_from: [layout.width; 2], ..sample.punctuation };
    let (mut labels, mut descriptions, mut values, mut rows) = (Vec::new(), Vec::new(), Vec::new(), 0);
    body.read(&sample.body[layout.data_start..], |text| {
        let lines: Vec<&str> = text.lines().collect();
        let parse =
            |line: &&str| item(line, &punctuation, &layout, options).map_err(|problem| ParseError::at(line, problem));
        for item in lines.par_iter().map(parse).collect::<Vec<_>>() {
            let Some(Item { label, coordinates, attributes }) = item? else { continue };
            rows += 1;
            if let Some(coordinates) = coordinates {
                labels.push(label.unwrap_or_else(|| rows.to_string()));
                values.extend(coordinates);
                descriptions.push(attributes);
            }
        }
        Ok(())
    })?;
    let labels = Vec::from_iter(labels.iter().map(String::as_str));
    check_labels(&labels, "row", reading)?;
    if labels.len() < rows {
        reading.description.push(format!("{} items dropped for a missing value", rows - labels.len()));
    }
    let mut raw = RawNetwork::default();
    let ids = declare_labels(&labels, options.node_names, &mut raw);
    let mut attributes = Attributes::default();
    for (&id, description) in ids.iter().zip(&descriptions) {
        layout.attributes.iter().zip(description).for_each(|((_, heading), value)| attributes.set(id, heading, value));
    }
    reading.description.push(describe(&layout, &punctuation, ids.len()));
    let vectors = Vectors { ids, dimensions: layout.coordinates.len(), values };
    Ok(RawNetwork { attributes: attributes.into(), vectors: Some(vectors), ..raw })
}

/// Returns `None` for an empty line or a comment.
fn item(
    line: &str,
    punctuation: &Punctuation,
    layout: &VectorLayout,
    options: &ReadOptions,
) -> Result<Option<Item>, Message> {
    // A list of words may well have `#` or `%` among its items.
    let may_be_item = || {
        layout.labels == Some(0) && options.comment.is_none() && {
            let cells = punctuation.split_plainly(line);
            cells.len() == layout.width
                && layout.coordinates.iter().all(|&column| cells.get(column).and_then(|cell| number(cell)).is_some())
        }
    };
    if punctuation.starts_like_comment(line.trim_start()) && !may_be_item() {
        return Ok(None);
    }
    let cells = punctuation.split(line)?;
    if filled(&cells) == 0 {
        return Ok(None);
    }
    if cells.len() < layout.width || filled(&cells) > layout.width {
        return Err(format!("the row has {} cells, but the table has {} columns", cells.len(), layout.width).into());
    }
    let cell = |column: usize| cells.get(column).map_or("", Cow::as_ref);
    let rules = WeightRules { are_coordinates: true, threshold: Some(0.0), ..options.weights };
    let coordinate = |&column: &usize| {
        let text = as_number(cell(column));
        let plain = number(text).filter(|_| layout.decimal_mark.allows_points());
        match plain {
            Some(value) => Ok(Some(value)),
            None if is_missing(text) && rules.skip_missing => Ok(None),
            None if is_missing(text) => Err(message!(
                "the value in column {} is missing; {} drops such items",
                column + 1,
                option::skip_missing
            )),
            None => layout
                .decimal_mark
                .weight(text, rules)
                .map(Some)
                .map_err(|problem| message!("column {}: {}", column + 1, problem)),
        }
    };
    if layout.labels.is_some_and(|column| cell(column).is_empty()) {
        return Err("the item has no name".into());
    }
    Ok(Some(Item {
        label: layout.labels.map(|column| cell(column).into()),
        coordinates: layout.coordinates.iter().map(coordinate).collect::<Result<_, _>>()?,
        attributes: layout.attributes.iter().map(|&(column, _)| cell(column).into()).collect(),
    }))
}

fn describe(layout: &VectorLayout, punctuation: &Punctuation, items: usize) -> String {
    let mut text = format!(
        "{}-separated vectors, {items} items with {} values each",
        punctuation.separator.name(),
        layout.coordinates.len()
    );
    if let Some(column) = layout.labels {
        text += &format!(", named by column {}", column + 1);
    }
    if !layout.attributes.is_empty() {
        let headings = Vec::from_iter(layout.attributes.iter().map(|(_, heading)| heading.as_str()));
        text += &format!(", with the attributes {}", excerpt(&headings.join(" "), 80));
    }
    text
}
