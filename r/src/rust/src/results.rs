//! The figures and the rows of maps, scans and comparisons, which the R code puts into its objects.

use std::collections::{HashMap, HashSet};
use std::path::PathBuf;

use infomap::{Changes, Comparison, Error, Map, Module, Node, Scan, State};

use crate::values::{Value, columns, record};

pub fn of_run(map: &Map, summary: &[u8]) -> Value {
    let (statistics, top_modules) = (map.statistics(), Vec::from_iter(map.modules()));
    let (states, nodes) = leaves(map);
    let names: HashMap<u64, &str> = nodes.iter().filter_map(|row| Some((row.leaf.id, row.leaf.name?))).collect();
    let memberships = (map.is_overlapping() && !map.has_states()).then(|| {
        columns!(row in nodes =>
            path: row.path.as_str(),
            node_id: row.leaf.id,
            flow: row.leaf.flow,
            name: row.leaf.name,
            side: map.side_of(row.leaf.id),
        )
    });
    let with_states = HashSet::<u64>::from_iter(states.iter().map(|row| row.leaf.node));
    let stateless = Vec::from_iter(nodes.iter().filter(|row| !with_states.contains(&row.leaf.id)));
    let validation = map.validation().map(|found| {
        record! {
            verdict: found.verdict.as_str(),
            supported_levels: found.supported_levels,
            levels: found.levels,
            savings: found.savings,
            chance_savings: found.chance_savings,
        }
    });
    record! {
        codelength: map.codelength(),
        index_codelength: if top_modules.is_empty() { 0.0 } else { map.root().codelength() },
        one_level_codelength: map.one_level_codelength(),
        num_levels: depth(map.root()),
        num_nodes: statistics.states,
        num_physical_nodes: statistics.physical_nodes,
        num_links: statistics.links,
        nodes_without_links: statistics.nodes_without_links,
        nodes_without_states: statistics.nodes_without_states,
        modules_by_level: Value::from_iter(map.modules_by_level()),
        module_numbers: Value::from_iter((1..=map.modules_by_level().len()).flat_map(|it| map.module_numbers(Some(it))).map(u64::from)),
        changes: map.changes().map_or(Value::Null, changes),
        known_groups: columns!(score in map.known_groups() =>
            level: score.level,
            modules: score.modules,
            ami: score.ami,
        ),
        entropy_rate: statistics.entropy_rate,
        markov_time: map.markov_time(),
        markov_order: map.markov_order(),
        replicates: map.replicates(),
        validation: validation.unwrap_or(Value::Null),
        states: columns!(row in states =>
            path: row.path.as_str(),
            state_id: row.leaf.id,
            node_id: row.leaf.node,
            flow: row.leaf.flow,
            name: names.get(&row.leaf.node).copied(),
            layer_id: row.leaf.layer,
            layer: row.leaf.layer.and_then(|layer| map.layer_name(layer)),
            side: map.side_of(row.leaf.node),
            state_name: row.leaf.name.filter(|_| map.has_states()),
            in_core: row.leaf.is_in_core(),
            support: row.leaf.support(),
        ),
        stateless: columns!(row in stateless =>
            path: row.path.as_str(),
            node_id: row.leaf.id,
            flow: row.leaf.flow,
            name: row.leaf.name,
        ),
        memberships: memberships.unwrap_or(Value::Null),
        cores: columns!(module in top_modules =>
            flow: module.flow(),
            core_flow: module.core_flow(),
            stands_alone: module.stands_alone(),
        ),
        candidates: columns!(one in map.candidates() =>
            option: one.option.as_str(),
            value: one.value as usize,
            bits: one.bits,
            standard_error: one.standard_error,
            is_chosen: one.is_chosen,
        ),
        time_candidates: columns!(one in map.time_candidates() =>
            time: one.value,
            held_out_gain: one.bits,
            standard_error: one.standard_error,
            is_chosen: one.is_chosen,
        ),
        summary: Value::text_of(summary),
        bytes: Value::Bytes(map.to_bytes()),
    }
}

fn changes(changes: &Changes) -> Value {
    let text = |path: &[u32]| Vec::from_iter(path.iter().map(u32::to_string)).join(":");
    let rows = Vec::from_iter(changes.nodes.iter().map(|change| (change, text(&change.from), text(&change.to))));
    record! {
        nodes: columns!(row in rows =>
            name: row.0.name.as_str(),
            change: row.0.kind.name(),
            from: Some(row.1.as_str()).filter(|path| !path.is_empty()),
            to: Some(row.2.as_str()).filter(|path| !path.is_empty()),
            layer: row.0.layer.as_deref(),
            side: row.0.side.as_deref(),
            state_id: row.0.state,
        ),
        modules: columns!(level in changes.modules =>
            appeared: level.appeared,
            vanished: level.vanished,
            split: level.split,
            merged: level.merged,
        ),
    }
}

/// A state or a node, with its path in a `.tree` file, such as `1:2:5`.
struct Row<T> {
    path: String,
    leaf: T,
}

/// The states and the physical nodes in the order of a `.tree` file.
fn leaves(map: &Map) -> (Vec<Row<State<'_>>>, Vec<Row<Node<'_>>>) {
    let (mut states, mut nodes, mut pending) = (Vec::new(), Vec::new(), vec![map.root()]);
    while let Some(module) = pending.pop() {
        let prefix: String = module.path().iter().map(|rank| format!("{rank}:")).collect();
        let paths = || (1..).map(|rank: u32| format!("{prefix}{rank}"));
        states.extend(paths().zip(module.states()).map(|(path, leaf)| Row { path, leaf }));
        nodes.extend(paths().zip(module.nodes()).map(|(path, leaf)| Row { path, leaf }));
        pending.extend(Vec::from_iter(module.submodules()).into_iter().rev());
    }
    (states, nodes)
}

/// The number of levels below a module, where the nodes count as one.
fn depth(module: Module) -> usize {
    1 + module.submodules().map(depth).max().unwrap_or(0)
}

pub fn of_scan(scan: &Scan) -> Result<Value, Error> {
    let mut html = Vec::new();
    scan.write_html("Scan", &mut html)?;
    let rows = columns!(row in scan.rows() =>
        value: row.value,
        codelength: row.codelength,
        one_level_codelength: row.one_level_codelength,
        top_modules: row.top_modules,
        module_perplexity: row.module_perplexity,
        distance_to_previous: row.distance_to_previous,
        held_out_gain: row.held_out_gain,
    );
    let consensus = scan.consensus().map_or(Value::Null, |map| of_run(map, &[]));
    Ok(record! { rows: rows, page: page(&html, scan.input_files()), consensus: consensus })
}

pub fn of_comparison(comparison: &Comparison) -> Result<Value, Error> {
    let mut html = Vec::new();
    comparison.write_html(&mut html)?;
    let rows = columns!(pair in comparison.pairs() =>
        a: pair.a.as_str(),
        b: pair.b.as_str(),
        ami: pair.ami,
        nmi: pair.nmi,
        distance: pair.distance,
        unmatched: pair.unmatched,
    );
    let warnings = Value::from_iter(comparison.warnings().iter().map(ToString::to_string));
    Ok(record! { rows: rows, page: page(&html, comparison.input_files()), warnings: warnings })
}

/// An HTML page, and the files that were read to make it, which saving the page must not replace.
fn page(html: &[u8], inputs: &[PathBuf]) -> Value {
    record! {
        html: Value::text_of(html),
        inputs: Value::from_iter(inputs.iter().map(|path| path.display().to_string())),
    }
}
