//! Decides which nodes of several files are the same node, and gives them the same id.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostics::Diagnostics;
use crate::error::{Error, Result};
use crate::message::{file, message};
use crate::options::{MatchNodes, option};
use crate::raw::{Declarations, RawNetwork, Sides};

/// Renumbers the nodes of the raw networks so that they match, and moves all their declarations and attributes to the
/// first network.
pub fn share_ids(
    raw_networks: &mut [RawNetwork],
    wanted: Option<MatchNodes>,
    diagnostics: &mut Diagnostics,
) -> Result<()> {
    if let Some(raw) = raw_networks.iter().find(|raw| raw.has_states()) {
        return Err(Error::in_file(&raw.source, "a state network cannot be combined with another file"));
    }
    let has_made_up_ids = raw_networks.iter().any(|raw| raw.numbered_by_name);
    if has_made_up_ids && wanted != Some(MatchNodes::Id) {
        // One table of numbered sides may have needed other ids, although another could keep its own.
        let has_own_ids = |raw: &&mut RawNetwork| raw.sides.is_some() && raw.nodes.ids.is_empty();
        raw_networks.iter_mut().filter(has_own_ids).for_each(|raw| raw.name_by_numbers(|id| id));
    }
    let unnamed = raw_networks.iter().find(|raw| !names_identify_nodes(raw));
    let by_name = wanted.map_or(unnamed.is_none() || has_made_up_ids, |how| how == MatchNodes::Name);
    if let Some(raw) = unnamed.filter(|_| by_name) {
        let problem = message!(
            "its nodes lack distinct names, so they cannot be matched by name with those of the other files; \
             {} matches them by id",
            option::match_nodes.with("id")
        );
        return Err(Error::in_file(&raw.source, problem));
    }
    let shared = if by_name { match_by_name(raw_networks)? } else { match_by_id(raw_networks, diagnostics)? };
    raw_networks.iter_mut().filter(|_| by_name).for_each(|raw| raw.nodes = Declarations::default());
    let (first, later) = raw_networks.split_first_mut().expect("there are several networks");
    first.nodes = shared;
    for attributes in later.iter_mut().map(|raw| std::mem::take(&mut raw.attributes)) {
        Arc::make_mut(&mut first.attributes).absorb(&attributes, |id| id);
    }
    let how = if by_name { "name" } else { "id" };
    diagnostics.reading.push(format!("{} files as layers, nodes matched by {how}", raw_networks.len()));
    Ok(())
}

/// Fails unless the networks can be the layers of one.
pub fn check_layers(raw_networks: &[RawNetwork]) -> Result<()> {
    let first = &raw_networks[0];
    for raw in raw_networks {
        let problem = if raw.has_states() || raw.has_layers() || raw.paths.have_layers() {
            "a state network or a multilayer network cannot be one layer of several files"
        } else if raw.has_paths() != first.has_paths() {
            "paths and links cannot be layers of one network"
        } else if raw.sides.is_some() != first.sides.is_some() {
            "only some of the files have two kinds of node, so they cannot be layers of one network"
        } else {
            continue;
        };
        return Err(Error::in_file(&raw.source, problem));
    }
    Ok(())
}

/// The side and the name of each declared node, with its index.
fn keys(raw: &RawNetwork) -> impl Iterator<Item = (usize, (usize, &str))> {
    let side = |id: u64| raw.sides.as_ref().map_or(0, |sides| sides.of(id));
    raw.nodes.ids.iter().enumerate().map(move |(at, &id)| (at, (side(id), raw.nodes.names.get(at).unwrap_or_default())))
}

fn names_identify_nodes(raw: &RawNetwork) -> bool {
    let mut seen = FxHashSet::default();
    keys(raw).all(|(_, key)| !key.1.is_empty() && seen.insert(key))
        && raw.link_ends().chain(raw.higher_order_node_ids()).all(|id| raw.nodes.ids.contains(&id))
}

fn match_by_id(raw_networks: &mut [RawNetwork], diagnostics: &mut Diagnostics) -> Result<Declarations> {
    share_sides(raw_networks)?;
    let (mut shared, mut first_conflict) = (Declarations::default(), None);
    for raw in raw_networks {
        for (index, (_, name)) in keys(raw) {
            if let Err(conflict) = shared.declare(raw.nodes.ids[index], name, raw.nodes.weight(index)) {
                let kept = message!("{}: {} from an earlier file, and that value is kept", file(&raw.source), conflict);
                first_conflict.get_or_insert(kept);
            }
        }
    }
    diagnostics.warnings.extend(first_conflict);
    Ok(shared)
}

/// Gives all networks the same sides, under the headings of the first.
fn share_sides(raw_networks: &mut [RawNetwork]) -> Result<()> {
    if raw_networks.iter().all(|raw| raw.sides == raw_networks[0].sides) {
        return Ok(());
    }
    let mut are_second = FxHashMap::default();
    for (raw, sides) in raw_networks.iter().filter_map(|raw| Some((raw, raw.sides.as_ref()?))) {
        let mut ids = raw.nodes.ids.iter().copied().chain(raw.link_ends()).map(|id| (id, sides.of(id) == 1));
        if let Some((id, _)) = ids.find(|&(id, is_second)| *are_second.entry(id).or_insert(is_second) != is_second) {
            return Err(Error::in_file(&raw.source, format!("the id {id} is on the other side in an earlier file")));
        }
    }
    let headings = raw_networks[0].sides.as_ref().map(|sides| sides.headings.each_ref().map(String::as_str));
    let sides = headings.map(|headings| Sides::of_nodes(are_second, headings));
    raw_networks.iter_mut().for_each(|raw| raw.sides = sides.clone());
    Ok(())
}

/// Each name keeps the id that it first had. If another name already has that id, it gets the lowest free one. The
/// nodes of two sides are numbered anew, so that the second side follows the first.
fn match_by_name(raw_networks: &mut [RawNetwork]) -> Result<Declarations> {
    let (mut shared, mut id_of, mut lowest_free) = (Declarations::default(), FxHashMap::default(), 1);
    let mut second_start = None;
    for side in 0..2 {
        second_start = Some(shared.ids.len() as u64 + 1);
        for raw in raw_networks.iter() {
            for (index, key) in keys(raw).filter(|(_, key)| key.0 == side) {
                id_of.entry(key).or_insert_with(|| {
                    while shared.ids.contains(&lowest_free) {
                        lowest_free += 1;
                    }
                    let own = raw.nodes.ids[index];
                    let needs_another = raw.numbered_by_name || raw.sides.is_some() || shared.ids.contains(&own);
                    let id = if needs_another { lowest_free } else { own };
                    shared.declare(id, key.1, raw.nodes.weight(index)).expect("the id is free");
                    id
                });
            }
        }
    }
    check_order_of_sides(raw_networks)?;
    let new_ids = |raw| FxHashMap::from_iter(keys(raw).map(|(index, key)| (raw.nodes.ids[index], id_of[&key])));
    let new_ids: Vec<FxHashMap<u64, u64>> = raw_networks.iter().map(new_ids).collect();
    raw_networks.iter_mut().zip(new_ids).for_each(|(raw, new_ids)| raw.renumber_nodes(|id| new_ids[&id], second_start));
    Ok(shared)
}

/// Refuses a file whose names mostly stand on the other side in the first file, as those of a transposed matrix do.
fn check_order_of_sides(raw_networks: &[RawNetwork]) -> Result<()> {
    let first = FxHashSet::from_iter(
        raw_networks.iter().take(1).filter(|raw| raw.sides.is_some()).flat_map(keys).map(|it| it.1),
    );
    let known = |raw, turn: usize| keys(raw).filter(|(_, (side, name))| first.contains(&(side ^ turn, name))).count();
    let Some(turned) = raw_networks.iter().find(|raw| known(raw, 1) > 2 * known(raw, 0)) else { return Ok(()) };
    let problem =
        message!("its two sides stand in the other order than in {}; exchange them", file(&raw_networks[0].source));
    Err(Error::in_file(&turned.source, problem))
}
