//! `.json`: the run, its leaves and its modules.

use std::io::{self, Write};

use indexmap::IndexMap;
use serde_json::json;
use serde_json::value::RawValue;

use crate::map::centrality;
use crate::output::attributes::{Attribute, ValueType};
use crate::output::listing::{Level, Listing};
use crate::output::module_links::ModuleLinks;
use crate::output::number::SixDigits;
use crate::output::{VERSION, joined};
use crate::syntax::number;

fn head(listing: &Listing) -> serde_json::Value {
    let (run, map, flow) = (listing.report.run, listing.map, listing.report.flow);
    let mut modules_per_level = vec![0; map.levels()];
    for &depth in &map.depth[1..] {
        modules_per_level[depth as usize - 1] += 1;
    }
    let mut head = json!({
        "version": format!("v{VERSION}"),
        "args": run.arguments,
        "startedAt": run.started,
        "completedIn": run.seconds,
        "codelength": map.codelength,
        "seed": run.seed,
        "trials": run.trials_run,
        "numTrials": run.trials_asked.map_or(run.trials_run, |trials| trials as usize),
        "numLevels": map.levels(),
        "numTopModules": map.top_modules(),
        "numModules": modules_per_level,
        "relativeCodelengthSavings": map.penalized_savings(),
        "directed": flow.is_directed(),
        "flowModel": flow.model.name(),
        "higherOrder": listing.network.states.is_some(),
    });
    if listing.network.states.is_some() {
        head["stateLevel"] = (listing.level == Level::State).into();
    }
    if map.has_added_overlap() {
        head["overlapping"] = true.into();
    }
    if let Some(interruption) = &run.interruption {
        head["interruption"] = interruption.as_str().into();
    }
    if let Some(first) = listing.network.first_feature {
        head["bipartiteStartId"] = first.into();
    }
    let layers = &listing.network.naming.layers.by_id;
    if !layers.is_empty() {
        head["layers"] = layers.iter().map(|(id, name)| json!({"id": id, "name": name})).collect();
    }
    head
}

/// The category of each leaf, by its index. A physical node has a category only if all its states have the same one.
fn categories<'a>(listing: &Listing<'a>) -> Vec<Option<&'a str>> {
    let Some(metadata) = listing.report.metadata else { return Vec::new() };
    let mut shared = vec![None; listing.network.state_count()];
    for (state, &category) in metadata.category.iter().enumerate() {
        let leaf = if listing.level == Level::State { state } else { listing.network.node_of(state) };
        shared[leaf] = Some(if shared[leaf].is_none_or(|other| other == category) { category } else { 0 });
    }
    shared.into_iter().map(|category| Some(&*metadata.labels[category?.checked_sub(1)? as usize])).collect()
}

fn attributes_of(id: u64, attributes: &[Attribute]) -> serde_json::Value {
    let entry = |attribute: &Attribute| {
        let text = attribute.of(id)?;
        let value = match attribute.value_type {
            ValueType::Integer => json!(text.parse::<i64>().ok()),
            ValueType::Number => json!(number(text)),
            ValueType::Text => json!(text),
        };
        Some((attribute.name.clone(), value))
    };
    serde_json::Value::Object(attributes.iter().filter_map(entry).collect())
}

/// The lists are written piece by piece, because building a JSON value first would take many times the memory of the
/// map.
pub fn write(listing: &Listing, out: &mut dyn Write) -> io::Result<()> {
    let (map, naming) = (listing.map, &listing.network.naming);
    write!(out, "{{")?;
    for (key, value) in head(listing).as_object().into_iter().flatten() {
        write!(out, "{}:{value},", json!(key))?;
    }
    write!(out, "\"nodes\":[")?;
    let lists_modules = listing.level == Level::State || listing.network.states.is_none();
    let numbers: Vec<Vec<u32>> = (1..map.levels()).map(|level| map.numbers_at(level)).collect();
    let (categories, attributes) = (categories(listing), Attribute::all(listing.network));
    let first = listing
        .leaves
        .entries()
        .find(|(_, leaf)| listing.is_shown(**leaf))
        .map(|(module, leaf)| (module as usize, leaf.index));
    listing.write_rows(',', out, |out, entry| {
        let leaf = entry.leaf;
        write!(
            out,
            "{}{{\"path\":[{}{}]",
            if first == Some((entry.module, leaf.index)) { "" } else { "," },
            entry.prefix,
            entry.rank
        )?;
        if lists_modules {
            write!(out, ",\"modules\":[{}]", joined(numbers.iter().map(|numbers| numbers[entry.module]), ","))?;
        }
        let centrality = centrality(leaf.flow, map.modules[entry.module].flow);
        write!(
            out,
            ",\"name\":{},\"flow\":{},\"mec\":{}",
            json!(listing.name(leaf)),
            SixDigits(leaf.flow),
            SixDigits(centrality)
        )?;
        if let Some(Some(category)) = categories.get(leaf.index as usize) {
            write!(out, ",\"metadata\":{}", json!({"0": category}))?;
        }
        if !attributes.is_empty() {
            write!(out, ",\"attributes\":{}", attributes_of(listing.node_id(leaf), &attributes))?;
        }
        listing.state_id(leaf).map_or(Ok(()), |id| write!(out, ",\"stateId\":{id}"))?;
        listing.layer_id(leaf).map_or(Ok(()), |id| write!(out, ",\"layerId\":{id}"))?;
        let layer = listing.layer_id(leaf).and_then(|id| naming.layers.get(id));
        layer.map_or(Ok(()), |name| write!(out, ",\"layer\":{}", json!(name)))?;
        let side = naming.sides.as_ref().map(|sides| sides.heading_of(listing.node_id(leaf)));
        side.map_or(Ok(()), |heading| write!(out, ",\"side\":{}", json!(heading)))?;
        write!(out, ",\"id\":{}}}", listing.node_id(leaf))
    })?;
    write!(out, "],\"modules\":[")?;
    let links = ModuleLinks::new(listing);
    for module in 0..map.modules.len() {
        let (code, children) =
            (map.modules[module], map.submodules.row(module).len() + listing.leaves.row(module).len());
        let (comma, path) = if module == 0 { ("", "0".into()) } else { (",", joined(map.path(module), ",")) };
        write!(
            out,
            "{comma}{{\"path\":[{path}],\"enterFlow\":{},\"exitFlow\":{}",
            SixDigits(code.enter),
            SixDigits(code.exit)
        )?;
        write!(
            out,
            ",\"numEdges\":{},\"numChildren\":{children},\"codelength\":{}}}",
            links.count(module),
            SixDigits(code.length)
        )?;
    }
    writeln!(out, "]}}")
}

/// Writes a JSON map that this program made earlier, with another number of trials. All other values keep their exact
/// text.
pub fn write_with_trial_count(map: &str, trials: usize, out: &mut dyn Write) -> io::Result<()> {
    let count = serde_json::value::to_raw_value(&trials)?;
    let mut fields: IndexMap<String, &RawValue> = serde_json::from_str(map)?;
    for key in ["trials", "numTrials"] {
        fields.insert(key.into(), &count);
    }
    serde_json::to_writer(&mut *out, &fields)?;
    writeln!(out)
}
