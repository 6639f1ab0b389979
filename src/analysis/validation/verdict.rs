//! Combines the two tests into a [`Validation`], and puts it into words.

use super::chance::savings_by_chance;
use super::levels::{levels_by_links, levels_by_paths};
use crate::analysis::held_out::data::Data;
use crate::analysis::held_out::link_folds::LinkFolds;
use crate::error::Result;
use crate::map::{Map, Validation};
use crate::message::Message;
use crate::run::{Observer, Run};

/// An input of up to this many links is compared with `REWIRINGS` random networks, which is enough to test its savings.
/// A larger input is compared with one, only to show what chance would save.
const SMALL_INPUT: usize = 1_000;
const REWIRINGS: usize = 20;
/// The savings beat chance if they exceed the mean of the random networks by this many standard deviations, plus this
/// fraction of the codelength. The fraction allows for random networks that all save nothing.
const MIN_DEVIATIONS: f64 = 3.5;
const MIN_EXTRA_SAVINGS: f64 = 0.01;
/// With fewer links than this, even clear modules often fail both tests.
const FEW_LINKS: usize = 100;

pub fn validate(data: &Data, run: &Run, map: &Map, observer: &dyn Observer) -> Result<Validation> {
    let (levels, savings) = (map.levels() - 1, map.savings());
    let untested = |supported_levels, verdict: &str| {
        Ok(Validation { supported_levels, levels, savings, chance_savings: None, verdict: verdict.into() })
    };
    let Some(folds) = LinkFolds::new(data) else {
        return untested(
            None,
            "the map cannot be tested, because a network of states has no observations to hold out; give the paths \
             or layers that it was built from",
        );
    };
    if run.options.no_infomap {
        return untested(None, "a given map cannot be tested, because the test repeats the search that found it");
    }
    if levels == 0 {
        return untested(Some(0), "the map has no modules that could be better than chance");
    }
    let by_links = levels_by_links(&folds, &run.options, observer)?;
    let by_paths = levels_by_paths(data, &run.options, observer)?;
    with_chance(by_links.max(by_paths).min(levels), data, run, map, observer)
}

/// Completes the validation of a map whose top `predicting_levels` predict held-out data.
fn with_chance(
    predicting_levels: usize,
    data: &Data,
    run: &Run,
    map: &Map,
    observer: &dyn Observer,
) -> Result<Validation> {
    let (levels, savings, size) = (map.levels() - 1, map.savings(), data.input.size());
    let by_chance = savings_by_chance(data, run, if size <= SMALL_INPUT { REWIRINGS } else { 1 }, observer)?;
    // Rewiring also removes memory and what layers have in common, which would save bits without any modules.
    let saves_more =
        data.networks().len() == 1 && data.networks()[0].is_first_order() && stands_out(savings, &by_chance);
    let supported = predicting_levels.max(usize::from(saves_more));
    let chance_savings = (!by_chance.is_empty()).then(|| mean(&by_chance));
    let mut verdict = conclusion(supported, levels, size);
    if let Some(chance_savings) = chance_savings {
        let is_surprising = supported > 0 && savings < chance_savings;
        verdict += if is_surprising { "; it predicts held-out data, although " } else { "; " };
        verdict += &format!(
            "it saves {:.1}%, and random networks with the same degrees save {:.1}%",
            100.0 * savings,
            100.0 * chance_savings
        );
    }
    Ok(Validation { supported_levels: Some(supported), levels, savings, chance_savings, verdict })
}

/// Returns the verdict if a map with modules is no better than chance. This is quicker than [`validate`], because a map
/// that predicts held-out data needs no random networks.
pub fn doubt(data: &Data, run: &Run, map: &Map, observer: &dyn Observer) -> Result<Option<Message>> {
    let Some(folds) = LinkFolds::new(data) else { return Ok(None) };
    if levels_by_links(&folds, &run.options, observer)? > 0 || levels_by_paths(data, &run.options, observer)? > 0 {
        return Ok(None);
    }
    let validation = with_chance(0, data, run, map, observer)?;
    Ok((validation.supported_levels == Some(0)).then_some(validation.verdict.into()))
}

fn conclusion(supported: usize, levels: usize, size: usize) -> String {
    match (supported, levels) {
        (0, _) if size < FEW_LINKS => "the network has too few links to tell the map from chance".into(),
        (0, _) => "the map is no better than chance, because its modules do not predict held-out data".into(),
        (1, 1) => "the map's one level of modules beats chance".into(),
        _ if supported == levels => format!("the map beats chance on each of its {levels} levels of modules"),
        _ => format!("the map beats chance on the top {supported} of its {levels} levels of modules"),
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn stands_out(savings: f64, by_chance: &[f64]) -> bool {
    let mean = mean(by_chance);
    let squares: f64 = by_chance.iter().map(|other| (other - mean) * (other - mean)).sum();
    by_chance.len() == REWIRINGS
        && savings > mean + MIN_DEVIATIONS * (squares / (REWIRINGS - 1) as f64).sqrt() + MIN_EXTRA_SAVINGS
}
