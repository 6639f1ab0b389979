//! Decides whether two lists of keys are matched by name or by id. This is the one rule for that.

use super::index::{Found, Index};
use super::list::{Ids, Keys};
use crate::message::{Message, message};
use crate::options::{MatchNodes, option};

/// Files have six digits of each flow.
const ROUNDING: f64 = 2e-5;

/// Finds the key of `ours` that each of `theirs` stands for. Messages call the keys `things`.
///
/// Names are used if they find most keys. Ids are used if they are the user's own, or if the flows show that they are
/// the same in both lists. In any other case this fails, because made-up ids would scramble the keys.
pub fn matched(theirs: &Keys, ours: &Keys, wanted: Option<MatchNodes>, things: &str) -> Result<Found, Message> {
    let (index, lists) = (Index::new(ours), [theirs, ours]);
    let by_id = index.by_ids(theirs);
    let (by_name, unclear) = match wanted {
        Some(MatchNodes::Id) => return Ok(by_id),
        None if !theirs.are_named() && !ours.are_named() => Default::default(),
        _ => index.by_names(theirs),
    };
    let names = |by_name: Found| unclear.clone().map_or(Ok(by_name), Err);
    let [named, numbered] = [&by_name, &by_id].map(|found| found.iter().flatten().count());
    let is_made_up = |keys: &Keys| keys.origin == Ids::MadeUp;
    let could_be_made_up = lists.iter().all(|it| it.origin == Ids::Unknown) && lists.iter().any(|it| it.are_named());
    let are_ids_doubtful = lists.into_iter().any(is_made_up) || could_be_made_up;
    let do_names_fit = 2 * named > theirs.len().min(ours.len()) || are_ids_doubtful && (named > 0 || unclear.is_some());
    if wanted.is_some() || do_names_fit && lists.iter().all(|keys| keys.are_named()) {
        return names(by_name);
    }
    // The ids of a list without names may be the names of the other, as they are after a run with `node_names`.
    let [with_names, without] = if theirs.are_named() { lists } else { [ours, theirs] };
    let are_names_ids =
        do_names_fit && (with_names.origin != Ids::UsersOwn || named + usize::from(without.prefers_names) > numbered);
    if are_names_ids && flows_confirm(&by_name, lists) {
        names(by_name)
    } else if flows_confirm(&by_id, lists) {
        Ok(by_id)
    } else if are_names_ids && without.origin == Ids::UsersOwn {
        names(by_name)
    } else if !are_ids_doubtful && !are_renumbered(&by_id, lists) {
        Ok(by_id)
    } else {
        let problem = match lists.iter().filter(|keys| keys.are_named()).count() {
            2 => format!("the two have no {things} with the same name"),
            1 => format!("only one of the two has the names of the {things}, and their ids may differ"),
            _ => format!("the two have the same flows under other ids, so their {things} are numbered differently"),
        };
        Err(message!(
            "{}; give {} if the same ids do mean the same {}",
            problem,
            option::match_nodes.with("id"),
            things
        ))
    }
}

pub fn are_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDING * a.max(b) + 1e-12
}

fn do_flows_agree(found: &Found, [theirs, ours]: [&Keys; 2]) -> bool {
    let agrees = |(own, &flow): (&Option<usize>, &f64)| own.is_some_and(|own| are_close(flow, ours.flows[own]));
    theirs.flows.len() == theirs.len() && ours.flows.len() == ours.len() && found.iter().zip(&theirs.flows).all(agrees)
}

/// Equal flows prove nothing if every key has the same.
fn flows_confirm(found: &Found, lists @ [theirs, _]: [&Keys; 2]) -> bool {
    let differ = || theirs.len() == 1 || theirs.flows.iter().any(|&flow| !are_close(flow, theirs.flows[0]));
    found.len() == theirs.len() && do_flows_agree(found, lists) && differ()
}

/// Whether the lists have the same ids and the same flows, but not the same flow for each id.
fn are_renumbered(by_id: &Found, lists: [&Keys; 2]) -> bool {
    if lists.iter().any(|keys| keys.flows.len() != by_id.len()) || by_id.contains(&None) {
        return false;
    }
    let [mut a, mut b] = lists.map(|keys| keys.flows.clone());
    [&mut a, &mut b].into_iter().for_each(|flows| flows.sort_unstable_by(f64::total_cmp));
    a.iter().zip(&b).all(|(&a, &b)| are_close(a, b)) && !do_flows_agree(by_id, lists)
}
