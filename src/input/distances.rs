//! Recognizes a matrix of distances, whose large values would otherwise be taken for strong links.

/// A matrix is judged by this many nodes, which are spread over it. Fewer could look like distances by chance.
const JUDGED_NODES: std::ops::RangeInclusive<usize> = 5..=30;
/// Only identical items have no distance, so at least this fraction of all pairs has one.
const MIN_FILLED: f64 = 0.9;
/// A transitivity of this size, with either sign, is seldom due to chance.
const TELLING: f64 = 2.5;

/// Whether a matrix of `count` nodes is zero on its diagonal and almost nowhere else, and has the pattern of distances.
/// If its transitivity leaves that open, it holds distances if hardly any detour is shorter than the direct way.
pub fn holds_distances(count: usize, value: impl Fn(usize, usize) -> f64) -> bool {
    let size = count.min(*JUDGED_NODES.end());
    let nodes = Vec::from_iter((0..size).map(|at| at * (count / size)));
    let rows = Vec::from_iter(nodes.iter().map(|&from| Vec::from_iter(nodes.iter().map(|&to| value(from, to)))));
    let filled = Vec::from_iter(rows.iter().flatten().filter(|&&value| value > 0.0));
    let is_full = JUDGED_NODES.contains(&size) && filled.len() as f64 >= MIN_FILLED * (size * (size - 1)) as f64;
    if !is_full || (0..size).any(|at| rows[at][at] > 0.0) || filled.iter().all(|&value| value == filled[0]) {
        return false;
    }
    let triples = || (0..size.pow(3)).map(|at| [at / size / size, at / size % size, at % size]);
    let shortcuts = triples().filter(|&[from, via, to]| 1.01 * (rows[from][via] + rows[via][to]) < rows[from][to]);
    let limit = if 100 * shortcuts.count() <= size.pow(3) { TELLING } else { -TELLING };
    transitivity(&rows, triples()) < limit
}

/// Two nodes that are both close to a third are close to each other. So the product of three strengths around a
/// triangle tends to be positive, once the mean level of each node is taken off, and that of three distances negative.
/// This returns the sum of those products, in standard errors.
fn transitivity(rows: &[Vec<f64>], triples: impl Iterator<Item = [usize; 3]>) -> f64 {
    let (size, largest) = (rows.len(), rows.iter().flatten().copied().fold(0.0, f64::max));
    let both = |a: usize, b: usize| rows[a][b] / largest + rows[b][a] / largest;
    let levels = Vec::from_iter((0..size).map(|a| (0..size).map(|b| both(a, b)).sum::<f64>() / (size - 2) as f64));
    let overall = levels.iter().sum::<f64>() / (size - 1) as f64;
    let excess = |a, b| both(a, b) - levels[a] - levels[b] + overall;
    let triangles = triples.filter(|[a, b, c]| a < b && b < c);
    let products = Vec::from_iter(triangles.map(|[a, b, c]| excess(a, b) * excess(b, c) * excess(a, c)));
    products.iter().sum::<f64>() / products.iter().map(|it| it * it).sum::<f64>().sqrt().max(f64::MIN_POSITIVE)
}
