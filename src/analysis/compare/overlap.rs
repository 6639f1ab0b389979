//! Finds, for each module of one tree, the most similar module of another tree.

use crate::csr::Csr;
use crate::tree::{ROOT, Tree};

#[derive(Clone, Copy)]
pub struct Match {
    /// The most similar module, or the root if no module has a leaf in common.
    pub module: u32,
    pub jaccard: f64,
}

/// Lists the leaves below each module, in increasing order. The row of the root is empty.
pub fn members(tree: &Tree) -> Csr<u32> {
    let holders = |(&home, leaf)| tree.path_up(home).map(move |module| (module, leaf));
    Csr::group(tree.module_count(), || tree.home.iter().zip(0..).flat_map(holders))
}

/// For each set of leaves, finds the module on any level of `tree` with the highest Jaccard index. Ties go to the
/// module with the lowest number, so a parent wins over its child.
pub fn best_matches(sets: &Csr<u32>, tree: &Tree) -> Vec<Match> {
    let mut sizes = vec![0; tree.module_count()];
    for &home in &tree.home {
        sizes[home as usize] += 1;
    }
    tree.sum_upwards(&mut sizes, |a, b| a + b);
    let (mut shared, mut met) = (vec![0; tree.module_count()], Vec::new());
    let best = |set: &[u32]| {
        for module in set.iter().flat_map(|&leaf| tree.path_up(tree.home[leaf as usize])) {
            if shared[module as usize] == 0 {
                met.push(module);
            }
            shared[module as usize] += 1;
        }
        let mut best = Match { module: ROOT, jaccard: 0.0 };
        for module in met.drain(..) {
            let both: usize = std::mem::take(&mut shared[module as usize]);
            let jaccard = both as f64 / (set.len() + sizes[module as usize] - both) as f64;
            if jaccard > best.jaccard || jaccard == best.jaccard && module < best.module {
                best = Match { module, jaccard };
            }
        }
        best
    };
    sets.iter().map(best).collect()
}
