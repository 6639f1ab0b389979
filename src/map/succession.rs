//! Finds which module of one map continues which module of another. Updates, the consensus of a scan and the alluvial
//! diagram all match modules by this rule.

use rustc_hash::FxHashMap;

/// For each of `count` new modules, the old module that it continues, if there is one. `shared` has the old and the new
/// module of each node that both maps have, and how much that node counts.
///
/// The pairs of modules are taken in order of how much they share. A pair is matched if neither module is matched yet,
/// and if it is the largest pair of at least one of them.
pub fn predecessors(shared: impl Iterator<Item = ([u32; 2], f64)>, count: usize) -> Vec<Option<u32>> {
    let mut sums: FxHashMap<[u32; 2], f64> = FxHashMap::default();
    shared.for_each(|(pair, weight)| *sums.entry(pair).or_default() += weight);
    let mut pairs = Vec::from_iter(sums);
    pairs.sort_unstable_by(|a, b| b.1.total_cmp(&a.1).then(a.0.cmp(&b.0)));
    // Each old module that has been met, and whether it is matched.
    let mut is_continued = FxHashMap::default();
    let (mut found, mut is_met) = (vec![None; count], vec![false; count]);
    for ([old, new], _) in pairs {
        let is_largest = !is_continued.contains_key(&old) | !std::mem::replace(&mut is_met[new as usize], true);
        let is_taken = is_continued.entry(old).or_insert(false);
        if is_largest && !*is_taken && found[new as usize].is_none() {
            (*is_taken, found[new as usize]) = (true, Some(old));
        }
    }
    found
}

#[test]
fn the_largest_part_continues_a_module_and_a_stray_node_does_not() {
    let matched = |shared: &[([u32; 2], f64)]| predecessors(shared.iter().copied(), 2);
    assert_eq!(matched(&[([7, 0], 2.0), ([7, 1], 3.0)]), [None, Some(7)]);
    assert_eq!(matched(&[([7, 0], 2.0), ([8, 0], 3.0)]), [Some(8), None]);
    assert_eq!(matched(&[([7, 0], 50.0), ([7, 1], 30.0), ([8, 0], 9.0), ([8, 1], 1.0)]), [Some(7), None]);
    assert_eq!(matched(&[([7, 0], 50.0), ([8, 0], 9.0), ([8, 1], 1.0)]), [Some(7), Some(8)]);
}
