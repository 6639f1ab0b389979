//! Reads a table with a row of numbers for each item. The items are linked later, in `network::neighbours`.

use super::{RowTexts, check_labels, is_called_total, may_hold_sums};
use crate::input::plan::{GridLayout, Table};
use crate::input::sources::Source;
use crate::input::values::{Value, WeightRules, cell, declare_labels};
use crate::input::{Parsed, Reading, quoted};
use crate::message::message;
use crate::options::{Options, option};
use crate::raw::{RawNetwork, Vectors};

#[derive(Default)]
struct Items {
    /// Whether each row is kept, which it is not if a value is missing.
    are_kept: Vec<bool>,
    /// The coordinates and the texts of the kept rows.
    values: Vec<f64>,
    texts: RowTexts,
}

pub fn read(source: &mut Source, table: &Table, layout: &GridLayout, reading: &mut Reading) -> Parsed<RawNetwork> {
    let (&Options { skip_missing, decimal_mark, node_names, .. }, width) = (table.options, layout.width);
    let (mut all, rules) = (Items::default(), WeightRules { skip_missing, decimal_mark, ..WeightRules::COORDINATES });
    let parse = |Items { are_kept, values, texts }: &mut Items, row: &[Value]| {
        let start = values.len();
        for &column in &layout.values {
            let added = match cell(row, column) {
                Value::List(list) => list.iter().try_for_each(|&it| rules.check(it).map(|value| values.push(value))),
                cell => cell.number(layout.notation, rules).map(|value| values.push(value)),
            };
            let aside = || option::columns.with(format!("attribute={}", column + 1));
            added.map_err(|it| message!("column {}: {}; {} sets the column aside", column + 1, it, aside()))?;
        }
        let (len, is_kept) = (values.len() - start, !values[start..].iter().any(|value| value.is_nan()));
        are_kept.push(is_kept);
        values.truncate(start + if is_kept { len } else { 0 });
        match is_kept {
            true if len != width => Err(message!("the item has {} values, but the first one has {}", len, width)),
            true => texts.push(row, layout),
            false => Ok(()),
        }
    };
    source.read(&table.rows, &parse, &mut |mut part: Items| {
        all.are_kept.append(&mut part.are_kept);
        all.values.append(&mut part.values);
        all.texts.append(part.texts);
    })?;
    let (labels, mut raw) = (all.texts.labels(layout), RawNetwork::default());
    check_labels(&labels, "item")?;
    if let Some(label) = labels.last().filter(|label| is_called_total(label) && !node_names) {
        return may_hold_sums("row", &quoted(label));
    }
    let mut ids = declare_labels(&labels, node_names, &mut raw);
    ids.extend((1..).zip(&all.are_kept).filter(|(_, is_kept)| **is_kept && labels.is_empty()).map(|(row, _)| row));
    raw.nodes.ids.extend(&ids);
    raw.dropped_rows.extend((0..all.are_kept.len()).filter(|&row| !all.are_kept[row]));
    let (name, count, dropped) = (table.rows.called("vectors"), ids.len(), raw.dropped_rows.len());
    reading.description.insert(0, format!("{name}, {count} items with {width} values each"));
    reading.description.extend(layout.labels.map(|column| format!("named by column {}", column + 1)));
    reading.description.extend((dropped > 0).then(|| format!("{dropped} items dropped for a missing value")));
    raw.attributes = all.texts.attributes(&Vec::from_iter(ids.iter().copied().map(Some)), table, layout).into();
    Ok(RawNetwork { vectors: Some(Vectors { ids, dimensions: width, values: all.values }), ..raw })
}
