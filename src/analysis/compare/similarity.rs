//! Measures of similarity between two trees over the same leaves. Leaves that either tree has directly in its root are
//! left out.

use rayon::prelude::*;

use super::overlap::{best_matches, members};
use crate::entropy::plogp;
use crate::tree::{ROOT, Tree};

/// An expected value leaves out the terms whose probability is below this fraction of the likeliest term's.
const NEGLIGIBLE: f64 = 1e-17;

/// Restricts both trees to the leaves that are in a module in both.
pub fn shared(a: &Tree, b: &Tree) -> [Tree; 2] {
    let both = a.home.iter().zip(&b.home).filter(|&(&a, &b)| a != ROOT && b != ROOT);
    let (in_a, in_b) = both.map(|(&a, &b)| (a, b)).unzip();
    [(a, in_a), (b, in_b)].map(|(tree, home)| Tree { home, parent: tree.parent.clone() }.pruned())
}

/// The distance of Calatayud and others, "Exploring the solution landscape", 2019. Each module on any level is matched
/// with its best Jaccard index in the other tree. The distance is one minus the mean of these indices, weighted by
/// module size and averaged over both directions.
pub fn distance([a, b]: &[Tree; 2]) -> f64 {
    let similarity = |from: &Tree, to: &Tree| {
        let members = members(from);
        let weighted =
            members.iter().zip(best_matches(&members, to)).map(|(set, best)| set.len() as f64 * best.jaccard);
        weighted.sum::<f64>() / members.items().len() as f64
    };
    let (there, back) = rayon::join(|| similarity(a, b), || similarity(b, a));
    1.0 - (there + back) / 2.0
}

/// Returns the adjusted and the normalized mutual information of two labellings. Both are normalized by the arithmetic
/// mean of the two entropies.
pub fn mutual_information(a: &[u32], b: &[u32]) -> (f64, f64) {
    let count = a.len() as f64;
    let pairs = sizes(a.iter().zip(b).map(|(&a, &b)| u64::from(a) << 32 | u64::from(b)));
    let [a, b] = [a, b].map(|labels| sizes(labels.iter().map(|&label| label.into())));
    // Equal labellings are handled first, because the formulas give 0 / 0 if all labels are equal or all are different.
    if a == pairs && b == pairs {
        return (1.0, 1.0);
    }
    let entropy = |sizes: &[(usize, usize)]| {
        -sizes.iter().map(|&(size, times)| times as f64 * plogp(size as f64 / count)).sum::<f64>()
    };
    let (mean, found) = ((entropy(&a) + entropy(&b)) / 2.0, (entropy(&a) + entropy(&b) - entropy(&pairs)).max(0.0));
    let with_all = |&(size, times): &(usize, usize)| {
        let terms = b.iter().map(|&(other, others)| others as f64 * expected_term(size as f64, other as f64, count));
        times as f64 * terms.sum::<f64>()
    };
    let expected: f64 = a.par_iter().map(with_all).collect::<Vec<f64>>().iter().sum();
    let tidy = |value: f64| if value.abs() < 1e-12 { 0.0 } else { value };
    (tidy(found - expected) / (mean - expected), tidy(found) / mean)
}

/// Lists each size that a group of equal labels has, together with the number of groups of that size.
fn sizes(labels: impl Iterator<Item = u64>) -> Vec<(usize, usize)> {
    let mut labels: Vec<u64> = labels.collect();
    labels.par_sort_unstable();
    let mut sizes: Vec<usize> = labels.chunk_by(u64::eq).map(<[u64]>::len).collect();
    sizes.sort_unstable();
    sizes.chunk_by(usize::eq).map(|equal| (equal[0], equal.len())).collect()
}

/// The expected contribution of two random groups of sizes `a` and `b` to the mutual information. Their overlap has a
/// hypergeometric distribution. Its probabilities are computed outwards from the likeliest overlap, each from its
/// neighbour.
fn expected_term(a: f64, b: f64, count: f64) -> f64 {
    let term = |overlap: f64| if overlap > 0.0 { overlap / count * libm::log2(count * overlap / (a * b)) } else { 0.0 };
    let likeliest = ((a + 1.0) * (b + 1.0) / (count + 2.0)).floor();
    let (mut sum, mut total) = (term(likeliest), 1.0);
    for step in [1.0, -1.0] {
        let (mut overlap, mut odds) = (likeliest, 1.0);
        while odds > NEGLIGIBLE {
            let neither = count - a - b + overlap;
            odds *= if step > 0.0 {
                (a - overlap) * (b - overlap) / ((overlap + 1.0) * (neither + 1.0))
            } else {
                overlap * neither / ((a - overlap + 1.0) * (b - overlap + 1.0))
            };
            overlap += step;
            sum += odds * term(overlap);
            total += odds;
        }
    }
    sum / total
}

#[cfg(test)]
mod tests {
    use super::*;

    /// From scikit-learn's `adjusted_mutual_info_score` and `normalized_mutual_info_score`.
    #[test]
    fn mutual_information_is_that_of_scikit_learn() {
        type Labelling = fn(u32) -> u32;
        let cases: [(u32, Labelling, Labelling, f64, f64); 7] = [
            (9, |i| i / 3, |i| i / 2, 0.4380042608, 0.7049874637),
            (1000, |i| i % 7, |i| i * i % 11, -0.0082220365, 7.3914e-06),
            (5000, u32::isqrt, |i| i / 90, 0.8473626367, 0.8626824394),
            (200000, |i| i / 150000, |i| i / 70000, 0.5151516168, 0.5151545405),
            (50, |_| 0, |i| i % 3, 0.0, 0.0),
            (50, |i| i, |i| i / 2, 0.0, 0.9027966604),
            (50, |i| i, |i| 49 - i, 1.0, 1.0),
        ];
        for (count, a, b, ami, nmi) in cases {
            let found = mutual_information(&Vec::from_iter((0..count).map(a)), &Vec::from_iter((0..count).map(b)));
            assert!((found.0 - ami).abs() < 1e-8 && (found.1 - nmi).abs() < 1e-8, "{found:?} against {ami} and {nmi}");
        }
    }

    #[test]
    fn the_distance_counts_modules_on_all_levels() {
        let flat = Tree::two_level(&[0, 0, 1, 1], 2);
        let nested = Tree { home: vec![2, 2, 3, 3], parent: vec![0, 0, 1, 1] };
        assert_eq!(distance(&[flat, nested]), 1.0 - (1.0 + 6.0 / 8.0) / 2.0);
    }
}
