//! Predicts the steps of held-out paths through the modules of a map.
//!
//! Where groups overlap, each history is often too rare for its own counts to predict anything. The module of its state
//! pools the counts of many histories, and so can show memory that the counts alone miss.

use super::counts::{Model, PooledCounts};
use crate::analysis::held_out::folds::{TrainedMap, score_maps};
use crate::analysis::held_out::gain::{Gain, Prediction};
use crate::analysis::held_out::path_folds::{PathFolds, PerFold};
use crate::analysis::held_out::steps::{Step, steps};
use crate::error::Result;
use crate::options::Options;
use crate::run::{Observer, Repeated};

/// For each of the `variants` of the options, the bits for all steps of each fold. They are those of the first order,
/// less what the modules gain on the folds that are clustered.
pub fn bits_through_maps(
    folds: &PathFolds,
    first_order: &Model,
    variants: &[Options],
    observer: &dyn Observer,
) -> Result<Vec<PerFold>> {
    // Only the bottom modules are used, so a hierarchy would be wasted.
    let variants: Vec<Options> =
        variants.iter().map(|options| Options { two_level: true, ..options.clone() }).collect();
    let scores = score_maps(folds, &variants, Repeated::Folds, observer, |map| predictions(folds, first_order, map))?;
    let gains = scores.iter().map(|by_fold| Gain::of(&by_fold.concat()).unwrap_or_default());
    Ok(gains.map(|gain| std::array::from_fn(|fold| first_order.bits[fold] - gain.bits * folds.steps[fold])).collect())
}

/// The better of two predictors' scores.
pub fn fewer_bits(first: PerFold, second: PerFold) -> PerFold {
    if second.iter().sum::<f64>() < first.iter().sum() { second } else { first }
}

fn predictions(folds: &PathFolds, first_order: &Model, map: &TrainedMap) -> Vec<Prediction> {
    let steps = steps(folds, map.fold, map.run.unlumped(), map.run.options.order());
    let pooled = PooledCounts::new(&steps, |state| map.module_of(state));
    let predict = |step: &Step| {
        let without_map = first_order.probability(step.position, map.fold);
        Prediction {
            weight: step.tested,
            ratio: pooled.probability(map.module_of(step.state), step.next, without_map) / without_map,
        }
    };
    let mut predictions: Vec<Prediction> = steps.iter().filter(|step| step.tested > 0.0).map(predict).collect();
    let without_state = folds.steps[map.fold] - predictions.iter().map(|one| one.weight).sum::<f64>();
    predictions.push(Prediction { weight: without_state, ratio: 1.0 });
    predictions
}
