//! Decides which nodes of several files are the same, and gives those one id.

use rustc_hash::{FxHashMap, FxHashSet};

use super::diagnostics::Remarks;
use super::raw::{Draft, Paths, Roster};
use crate::error::{Error, Result};

/// What makes nodes of different files or layers the same.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum MatchNodes {
    /// The same id.
    Id,
    /// The same name.
    Name,
}

/// Renumbers the drafts as needed, and moves all their declarations to the first.
pub fn share_ids(drafts: &mut [Draft], wanted: Option<MatchNodes>, remarks: &mut Remarks) -> Result<()> {
    let with_paths = drafts[0].has_paths();
    for draft in drafts.iter() {
        let problem = if draft.has_states() || draft.has_layers() || draft.first_feature.is_some() {
            "a state, multilayer or bipartite network cannot be one layer of several files"
        } else if draft.has_paths() != with_paths {
            "paths and links cannot be layers of one network"
        } else {
            continue;
        };
        return Err(Error::Input(format!("{}: {problem}", draft.source)));
    }
    let unnamed = drafts.iter().find(|draft| !names_identify_nodes(draft));
    let by_name = wanted
        .map_or(unnamed.is_none() || drafts.iter().any(|draft| draft.numbered_by_name), |how| how == MatchNodes::Name);
    if let Some(draft) = unnamed.filter(|_| by_name) {
        let problem = "its nodes lack distinct names to match the other files' by; --match-nodes id matches by number";
        return Err(Error::Input(format!("{}: {problem}", draft.source)));
    }
    let shared = if by_name { match_by_name(drafts) } else { match_by_id(drafts, remarks) };
    drafts[0].nodes = shared;
    let how = if by_name { "name" } else { "id" };
    remarks.reading.push(format!("{} files as layers, nodes matched by {how}", drafts.len()));
    Ok(())
}

fn names_identify_nodes(draft: &Draft) -> bool {
    let nodes = &draft.nodes;
    let mut seen = FxHashSet::default();
    (0..nodes.ids.len()).all(|place| nodes.names.get(place).is_some_and(|name| seen.insert(name)))
        && draft.link_ends().chain(draft.higher_order_node_ids()).all(|id| nodes.ids.contains(&id))
}

fn match_by_id(drafts: &[Draft], remarks: &mut Remarks) -> Roster {
    let mut shared = Roster::default();
    let mut first_conflict = None;
    for Draft { nodes, source, .. } in drafts {
        for (place, &id) in nodes.ids.iter().enumerate() {
            if let Err(conflict) = shared.declare(id, nodes.names.get(place).unwrap_or_default(), nodes.weight(place)) {
                first_conflict.get_or_insert(format!("{source}: {conflict} from an earlier file, which is kept"));
            }
        }
    }
    remarks.warnings.extend(first_conflict);
    shared
}

/// A name keeps its first id unless another name has that, and then gets the lowest free one.
fn match_by_name(drafts: &mut [Draft]) -> Roster {
    let mut shared = Roster::default();
    let mut id_of: FxHashMap<String, u64> = FxHashMap::default();
    let mut lowest_free = 1;
    for draft in drafts {
        let nodes = std::mem::take(&mut draft.nodes);
        let mut shared_id = |(place, &own): (usize, &u64)| {
            let name = nodes.names.get(place).unwrap_or_default();
            *id_of.entry(name.to_owned()).or_insert_with(|| {
                while shared.ids.contains(&lowest_free) {
                    lowest_free += 1;
                }
                let id = if draft.numbered_by_name || shared.ids.contains(&own) { lowest_free } else { own };
                shared.declare(id, name, nodes.weight(place)).expect("the id is free");
                id
            })
        };
        let renumbered: FxHashMap<u64, u64> =
            nodes.ids.iter().enumerate().map(|node| (*node.1, shared_id(node))).collect();
        for piece in &mut draft.links {
            piece.renumber(|ids| ids.map(|id| renumbered[&id]));
        }
        let mut paths = Paths::default();
        for (path, weight) in draft.paths.iter() {
            paths.push(path.iter().map(|id| renumbered[id]), weight);
        }
        draft.paths = paths;
    }
    shared
}
