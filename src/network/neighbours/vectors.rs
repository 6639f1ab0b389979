//! Links [`Vectors`] to their nearest neighbours.

use super::nearest::nearest_neighbours;
use super::strongest::{Quota, keeps_everything};
use super::tiles::Points;
use crate::cancellation::Cancellation;
use crate::diagnostics::Diagnostics;
use crate::links::Row;
use crate::message::{Message, message};
use crate::options::{KnnSearch, Metric, Options, option};
use crate::raw::{RawNetwork, Vectors};

/// By default the search is exact up to this many items, and for any number with this many values each.
const MAX_EXACT_ITEMS: usize = 50_000;
const MAX_EXACT_DIMENSIONS: usize = 3;
/// The median is taken over at most this many items, at even steps.
const ITEMS_FOR_MEDIAN: usize = 10_000;
/// Squares of this size can still be summed in single precision, which leaves the most room for small distances.
const LARGEST_COORDINATE: f64 = (1u64 << 48) as f64;

impl Vectors {
    /// Adds a link of weight 1 from each item to each of its `count` nearest neighbours. In an undirected network, two
    /// items that choose each other thus get the weight 2.
    pub(super) fn link(
        mut self,
        count: usize,
        options: &Options,
        cancellation: &Cancellation,
        raw: &mut RawNetwork,
        diagnostics: &mut Diagnostics,
    ) -> Result<(), Message> {
        let (items, metric) = (self.ids.len(), options.metric.unwrap_or(Metric::Euclidean));
        if items < 2 {
            return Err("neighbours can only be found among two or more items".into());
        }
        if count >= items - 1 {
            diagnostics.reports.push(keeps_everything(
                &raw.source,
                Quota::OfEachNode(count),
                &format!("there are only {items} items"),
            ));
        }
        let count = count.min(items - 1);
        if items as u64 * count as u64 > options.for_assembly().layers.max_expansion {
            return Err(message!(
                "the neighbours would make {} links; lower {} or raise {}",
                items * count,
                option::knn,
                option::max_expansion
            ));
        }
        if let Err(item) = self.normalize(metric) {
            let name = raw.node_label(self.ids[item]);
            let values = if metric == Metric::Cosine { "are all zero" } else { "are all equal" };
            return Err(message!(
                "the values of item {} {}, so its {} with other items is undefined; remove it, or give {}",
                name,
                values,
                metric.name(),
                option::metric.with("euclidean")
            ));
        }
        let is_small = items <= MAX_EXACT_ITEMS || self.dimensions <= MAX_EXACT_DIMENSIONS;
        let search = options.knn_search.unwrap_or(if is_small { KnnSearch::Exact } else { KnnSearch::Approximate });
        let coordinates = self.in_single_precision();
        let points = Points { coordinates: &coordinates, dimensions: self.dimensions };
        let (neighbours, recall) = nearest_neighbours(points, count, search, cancellation);
        if cancellation.is_requested() {
            return Ok(());
        }
        let row = |(index, &neighbour): (usize, &u32)| Row {
            ids: [self.ids[index / count], self.ids[neighbour as usize]],
            weight: 1.0,
        };
        raw.links.push(neighbours.iter().enumerate().map(row).collect());
        diagnostics.reading.push(format!("links to the {count} nearest neighbours, by {} distance", metric.name()));
        diagnostics.reading.extend(recall.map(|recall| {
            format!(
                "an approximate search, with a recall of {:.3} on a sample of {} items",
                recall.fraction, recall.sample
            )
        }));
        Ok(())
    }

    /// Changes the vectors so that the Euclidean distance ranks neighbours as the `metric` does. Fails with the index
    /// of an item for which the metric is undefined.
    fn normalize(&mut self, metric: Metric) -> Result<(), usize> {
        if metric == Metric::Euclidean {
            return Ok(());
        }
        for (item, vector) in self.values.chunks_mut(self.dimensions).enumerate() {
            let undefined_at = if metric == Metric::Correlation { vector[0] } else { 0.0 };
            if vector.iter().all(|&value| value == undefined_at) {
                return Err(item);
            }
            scale_to_unit_range(vector);
            if metric == Metric::Correlation {
                let mean = vector.iter().sum::<f64>() / vector.len() as f64;
                vector.iter_mut().for_each(|value| *value -= mean);
            }
            let length = vector.iter().map(|value| value * value).sum::<f64>().sqrt();
            vector.iter_mut().for_each(|value| *value /= length);
        }
        Ok(())
    }

    /// Moves the items so that the median of each coordinate is zero. Single precision then keeps seven digits of
    /// their spread, however large the coordinates are, and however far away some of the items lie.
    fn in_single_precision(&mut self) -> Vec<f32> {
        scale_to_unit_range(&mut self.values);
        let stride = self.ids.len().div_ceil(ITEMS_FOR_MEDIAN) * self.dimensions;
        let median = |axis: usize| {
            let mut values = Vec::from_iter(self.values[axis..].iter().step_by(stride).copied());
            let middle = values.len() / 2;
            *values.select_nth_unstable_by(middle, f64::total_cmp).1
        };
        let origin = Vec::from_iter((0..self.dimensions).map(median));
        self.values.iter_mut().zip(origin.iter().cycle()).for_each(|(value, origin)| *value -= origin);
        scale_to_unit_range(&mut self.values);
        std::mem::take(&mut self.values).iter().map(|&value| (value * LARGEST_COORDINATE) as f32).collect()
    }
}

/// Scales values to below 1, so that their squares cannot overflow. The factor is a power of two, which changes no
/// digit, so distances that were equal stay equal.
fn scale_to_unit_range(values: &mut [f64]) {
    let (_, exponent) = libm::frexp(values.iter().fold(0.0, |largest, value| value.abs().max(largest)));
    values.iter_mut().for_each(|value| *value = libm::ldexp(*value, -exponent));
}
