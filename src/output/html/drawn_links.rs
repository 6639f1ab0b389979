//! Chooses the links that the page draws between the children of a module.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use serde::Serialize;
use xxhash_rust::xxh3::xxh3_64;

use crate::output::module_links::ChildLink;

/// More links than this hide each other in a picture. It allows at least three for each child that is drawn.
const MAX_LINKS: usize = 150;
/// Two opposite links are drawn as one band, which gets an arrow if one of them is this many times as strong.
const ONE_WAY_RATIO: f64 = 3.0;

/// The places of two children among those that are drawn, the flow between them in both directions, and whether it
/// mostly goes from the first to the second.
#[derive(Serialize)]
pub struct Band(u32, u32, f32, bool);

/// Returns the bands to draw, the strongest first, and the number of bands that there were to choose from. The ends of
/// the `links` are places among `children` children, counted from 0.
pub fn choose(links: impl Iterator<Item = ChildLink>, children: usize, is_directed: bool) -> (Vec<Band>, usize) {
    let mut pairs: IndexMap<[u32; 2], [f64; 2], FxBuildHasher> = IndexMap::default();
    for ChildLink { from, to, flow } in links.filter(|link| link.from != link.to) {
        pairs.entry([from.min(to), from.max(to)]).or_default()[usize::from(from > to)] += flow;
    }
    let band = |([low, high], [up, down]): ([u32; 2], [f64; 2])| {
        let (from, to) = if up >= down { (low, high) } else { (high, low) };
        Band(from, to, (up + down) as f32, is_directed && up.max(down) > ONE_WAY_RATIO * up.min(down))
    };
    let mut bands: Vec<Band> = pairs.into_iter().map(band).collect();
    // Equal links are put in an arbitrary order. In the order of their ends, the first children would look like hubs.
    let scrambled = |band: &Band| xxh3_64([band.0, band.1].map(u32::to_le_bytes).as_flattened());
    bands.sort_by(|a, b| b.2.total_cmp(&a.2).then_with(|| scrambled(a).cmp(&scrambled(b))));
    // Every child gets its strongest link before any gets its second strongest, and so on.
    let (total, mut stronger) = (bands.len(), vec![0; children]);
    let mut turns: Vec<(usize, usize)> = Vec::new();
    for (index, &Band(from, to, ..)) in bands.iter().enumerate() {
        turns.push((stronger[from as usize].min(stronger[to as usize]), index));
        [from, to].into_iter().for_each(|child| stronger[child as usize] += 1);
    }
    let last_turn = (total > MAX_LINKS).then(|| *turns.clone().select_nth_unstable(MAX_LINKS - 1).1);
    let kept = bands.into_iter().zip(turns).filter(|&(_, turn)| last_turn.is_none_or(|last| turn <= last));
    (kept.map(|(band, _)| band).collect(), total)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn degrees_in_a_clique(flow: fn(u32, u32) -> f64) -> [usize; 48] {
        let links = (0..48).flat_map(|to| (0..to).map(move |from| ChildLink { from, to, flow: flow(from, to) }));
        let (bands, total) = choose(links, 48, false);
        assert_eq!((bands.len(), total), (MAX_LINKS, 48 * 47 / 2));
        std::array::from_fn(|child| bands.iter().filter(|band| [band.0, band.1].contains(&(child as u32))).count())
    }

    #[test]
    fn equal_links_give_neither_hubs_nor_isolated_children() {
        let degrees = degrees_in_a_clique(|_, _| 1.0);
        assert!(degrees.iter().all(|degree| (4..=12).contains(degree)), "{degrees:?}");
    }

    #[test]
    fn a_weak_child_keeps_its_strongest_links() {
        assert!(
            degrees_in_a_clique(|from, to| 1.0 / f64::from((1 + from) * (1 + to))).iter().all(|&degree| degree >= 3)
        );
    }
}
