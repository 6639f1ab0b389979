//! Decides which nodes of several files are the same node, and gives them the same id.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostics::Diagnostics;
use crate::error::{Error, Result};
use crate::message::{file, message};
use crate::options::{MatchNodes, option};
use crate::raw::{Attributes, Declarations, Paths, RawNetwork};

/// Renumbers the nodes of the raw networks so that they match, and moves all their declarations and attributes to the
/// first network.
pub fn share_ids(
    raw_networks: &mut [RawNetwork],
    wanted: Option<MatchNodes>,
    diagnostics: &mut Diagnostics,
) -> Result<()> {
    let with_paths = raw_networks[0].has_paths();
    for raw in raw_networks.iter() {
        let problem = if raw.has_states() || raw.has_layers() || raw.paths.have_layers() || raw.first_feature.is_some()
        {
            "a state, multilayer or bipartite network cannot be one layer of several files"
        } else if raw.has_paths() != with_paths {
            "paths and links cannot be layers of one network"
        } else {
            continue;
        };
        return Err(Error::in_file(&raw.source, problem));
    }
    let unnamed = raw_networks.iter().find(|raw| !names_identify_nodes(raw));
    let by_name = wanted.map_or(unnamed.is_none() || raw_networks.iter().any(|raw| raw.numbered_by_name), |how| {
        how == MatchNodes::Name
    });
    if let Some(raw) = unnamed.filter(|_| by_name) {
        let problem = message!(
            "its nodes lack distinct names, so they cannot be matched by name with those of the other files; \
             {} matches them by id",
            option::match_nodes.with("id")
        );
        return Err(Error::in_file(&raw.source, problem));
    }
    let shared = if by_name { match_by_name(raw_networks) } else { match_by_id(raw_networks, diagnostics) };
    raw_networks[0].nodes = shared;
    let (first, later) = raw_networks.split_first_mut().expect("there are several networks");
    for attributes in later.iter_mut().map(|raw| std::mem::take(&mut raw.attributes)) {
        Arc::make_mut(&mut first.attributes).absorb(&attributes, |id| id);
    }
    let how = if by_name { "name" } else { "id" };
    diagnostics.reading.push(format!("{} files as layers, nodes matched by {how}", raw_networks.len()));
    Ok(())
}

fn names_identify_nodes(raw: &RawNetwork) -> bool {
    let nodes = &raw.nodes;
    let mut seen = FxHashSet::default();
    (0..nodes.ids.len()).all(|index| nodes.names.get(index).is_some_and(|name| seen.insert(name)))
        && raw.link_ends().chain(raw.higher_order_node_ids()).all(|id| nodes.ids.contains(&id))
}

fn match_by_id(raw_networks: &[RawNetwork], diagnostics: &mut Diagnostics) -> Declarations {
    let mut shared = Declarations::default();
    let mut first_conflict = None;
    for RawNetwork { nodes, source, .. } in raw_networks {
        for (index, &id) in nodes.ids.iter().enumerate() {
            if let Err(conflict) = shared.declare(id, nodes.names.get(index).unwrap_or_default(), nodes.weight(index)) {
                first_conflict.get_or_insert(message!(
                    "{}: {} from an earlier file, and that value is kept",
                    file(source),
                    conflict
                ));
            }
        }
    }
    diagnostics.warnings.extend(first_conflict);
    shared
}

/// Each name keeps the id that it first had. If another name already has that id, it gets the lowest free one.
fn match_by_name(raw_networks: &mut [RawNetwork]) -> Declarations {
    let mut shared = Declarations::default();
    let mut id_of: FxHashMap<String, u64> = FxHashMap::default();
    let mut lowest_free = 1;
    for raw in raw_networks {
        let nodes = std::mem::take(&mut raw.nodes);
        let mut shared_id = |(index, &own): (usize, &u64)| {
            let name = nodes.names.get(index).unwrap_or_default();
            *id_of.entry(name.to_owned()).or_insert_with(|| {
                while shared.ids.contains(&lowest_free) {
                    lowest_free += 1;
                }
                let id = if raw.numbered_by_name || shared.ids.contains(&own) { lowest_free } else { own };
                shared.declare(id, name, nodes.weight(index)).expect("the id is free");
                id
            })
        };
        let renumbered: FxHashMap<u64, u64> =
            nodes.ids.iter().enumerate().map(|node| (*node.1, shared_id(node))).collect();
        for chunk in &mut raw.links {
            chunk.renumber(|ids| ids.map(|id| renumbered[&id]));
        }
        let mut attributes = Attributes::default();
        attributes.absorb(&raw.attributes, |id| renumbered[&id]);
        raw.attributes = attributes.into();
        let mut paths = Paths::default();
        for path in raw.paths.iter() {
            paths.push_in_layer(path.layer, path.nodes.iter().map(|id| renumbered[id]), path.weight);
        }
        raw.paths = paths;
    }
    shared
}
