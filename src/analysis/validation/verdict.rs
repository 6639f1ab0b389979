//! Chooses the tests that suit the data, combines them into a [`Validation`], and puts it into words.

use super::chance::{comparable_savings, savings_by_chance};
use super::levels::{levels_by_links, levels_by_paths};
use super::vectors::time_of_groups;
use crate::analysis::held_out::data::Data;
use crate::analysis::held_out::link_folds::LinkFolds;
use crate::analysis::held_out::observed::links_at_most;
use crate::error::Result;
use crate::map::{Map, Validation};
use crate::message::Message;
use crate::raw::{Basis, RawNetwork, Vectors};
use crate::run::{Observer, Run};

/// A network of up to this many links is compared with `REWIRINGS` random networks, which is enough to test its
/// savings. A larger one is compared with one, only to show what chance would save.
const SMALL_INPUT: usize = 1_000;
const REWIRINGS: usize = 20;
/// The savings beat chance if they exceed the mean of the random networks by this many standard deviations, plus this
/// fraction of the codelength. The fraction allows for random networks that all save nothing.
const MIN_DEVIATIONS: f64 = 3.5;
const MIN_EXTRA_SAVINGS: f64 = 0.01;
/// With fewer links than this, even clear modules often fail both tests.
const FEW_LINKS: usize = 100;

pub const ABOUT_SIMILARITIES: &str = "the map cannot be tested against chance, because similarities show modules even \
    among noise; give the measurements as vectors, or compare with the map of independent measurements";

fn vectors_of(data: &Data) -> Option<&Vectors> {
    if let [RawNetwork { basis: Basis::Vectors(vectors), .. }] = data.networks() { vectors.as_deref() } else { None }
}

/// Whether the links were derived from something that no test can draw at random.
pub fn are_similarities(data: &Data) -> bool {
    vectors_of(data).is_none() && data.networks().iter().any(|raw| !matches!(raw.basis, Basis::Observations))
}

pub fn validate(data: &Data, run: &Run, map: &Map, observer: &dyn Observer) -> Result<Validation> {
    let untested = |supported_levels, verdict: &str| Ok(Validation::of(map, supported_levels, verdict.into()));
    let Some(folds) = LinkFolds::new(data) else {
        return untested(
            None,
            "the map cannot be tested, because a network of states has no observations to hold out; give the paths \
             or layers that it was built from",
        );
    };
    if run.options.no_infomap {
        return untested(None, "a given map cannot be tested, because the test repeats the search that found it");
    } else if are_similarities(data) {
        return untested(None, ABOUT_SIMILARITIES);
    } else if map.levels() == 1 || map.levels() == 2 && map.top_modules() == 1 {
        return untested(Some(0), "the map has no modules that could be better than chance");
    } else if let Some(vectors) = vectors_of(data) {
        return of_vectors(vectors, data, run, map, observer);
    }
    let by_links = levels_by_links(&folds, &run.options, observer)?;
    let by_paths = levels_by_paths(data, &run.options, observer)?;
    with_chance(by_links.max(by_paths).min(map.levels() - 1), data, run, map, observer)
}

/// Returns the verdict if a map with modules does not beat chance. This is quicker than [`validate`], because a map
/// that predicts held-out data needs no random networks.
pub fn doubt(data: &Data, run: &Run, map: &Map, observer: &dyn Observer) -> Result<Option<Message>> {
    let Some(folds) = LinkFolds::new(data) else { return Ok(None) };
    let validation = if let Some(vectors) = vectors_of(data) {
        of_vectors(vectors, data, run, map, observer)?
    } else if levels_by_links(&folds, &run.options, observer)? > 0 || levels_by_paths(data, &run.options, observer)? > 0
    {
        return Ok(None);
    } else {
        with_chance(0, data, run, map, observer)?
    };
    Ok((validation.supported_levels == Some(0)).then_some(validation.verdict.into()))
}

fn of_vectors(vectors: &Vectors, data: &Data, run: &Run, map: &Map, observer: &dyn Observer) -> Result<Validation> {
    let time = time_of_groups(vectors, data, run, observer)?;
    let verdict = match time {
        None => {
            "the test cannot tell the map from chance, because random vectors without groups give modules that are \
            nearly as good"
                .into()
        }
        Some(time) => format!(
            "the map beats chance, because the vectors have groups that random vectors lack; those stand \
            out most at a Markov time of {time}"
        ),
    };
    Ok(Validation::of(map, Some(time.is_some().into()), verdict))
}

/// Completes the validation of a map whose top `predicting_levels` predict held-out data.
fn with_chance(
    predicting_levels: usize,
    data: &Data,
    run: &Run,
    map: &Map,
    observer: &dyn Observer,
) -> Result<Validation> {
    let is_small = links_at_most(data.networks(), SMALL_INPUT);
    let by_chance = savings_by_chance(data, run, if is_small { REWIRINGS } else { 1 }, observer)?;
    let savings = comparable_savings(data, run, map, observer)?;
    let supported = predicting_levels.max(usize::from(by_chance.len() == REWIRINGS && stands_out(savings, &by_chance)));
    let mut verdict = match (supported, map.levels() - 1) {
        (0, _) if links_at_most(data.networks(), FEW_LINKS - 1) => {
            "the network has too few links to tell the map from chance".into()
        }
        (0, _) => format!("{}, because its modules do not predict held-out data", failure(savings, &by_chance)),
        (1, 1) => "the map's one level of modules beats chance".into(),
        (_, levels) if supported == levels => format!("the map beats chance on each of its {levels} levels of modules"),
        (_, levels) => format!("the map beats chance on the top {supported} of its {levels} levels of modules"),
    };
    // The savings seldom decide the verdict, so they are quoted only if they illustrate it.
    let chance_savings = (!by_chance.is_empty()).then(|| mean(&by_chance));
    let agrees = run.flow.network.states.is_none() && (supported > 0) == saves_more(savings, &by_chance);
    if let Some(chance_savings) = chance_savings.filter(|_| agrees) {
        let (own, by_chance) = (100.0 * savings, 100.0 * chance_savings);
        verdict += &format!("; it saves {own:.1}%, and random networks with the same degrees save {by_chance:.1}%");
    }
    Ok(Validation { chance_savings, ..Validation::of(map, Some(supported), verdict) })
}

/// A failed test does not show that a map is noise, if the map saves more than chance does.
fn failure(savings: f64, by_chance: &[f64]) -> &'static str {
    if saves_more(savings, by_chance) {
        "the test cannot tell the map from chance"
    } else {
        "the map is no better than chance"
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len().max(1) as f64
}

fn saves_more(savings: f64, by_chance: &[f64]) -> bool {
    savings > mean(by_chance) + MIN_EXTRA_SAVINGS
}

fn stands_out(savings: f64, by_chance: &[f64]) -> bool {
    let mean = mean(by_chance);
    let squares: f64 = by_chance.iter().map(|other| (other - mean) * (other - mean)).sum();
    saves_more(savings - MIN_DEVIATIONS * (squares / (by_chance.len() - 1) as f64).sqrt(), by_chance)
}
