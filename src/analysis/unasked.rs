//! The tests that a run does unasked before it prints its summary, if the network is small enough. They never change
//! the map.

use super::cross_validation::markov_order;
use super::held_out::data::Data;
use super::held_out::path_folds::PathFolds;
use super::validation::verdict::doubt;
use crate::error::Result;
use crate::map::Map;
use crate::message::{Message, message};
use crate::network::StateKey;
use crate::options::{Options, default, option};
use crate::run::{Observer, Run, advice};

/// The most links, in the input and in the network that is searched, with which the tests take about half a second.
pub const MAX_LINKS: usize = 25_000;

#[derive(Default)]
pub struct UnaskedTests {
    /// What speaks against the map.
    pub doubts: Vec<Message>,
    /// Which options do the tests that the network is too large for.
    pub skipped: Option<Message>,
}

impl UnaskedTests {
    /// `data` is `None` if the input was too large to keep. `has_default_order` says that the input has paths, and that
    /// the user has not given their Markov order.
    pub fn run(
        data: Option<&Data>,
        has_default_order: bool,
        run: &Run,
        map: &Map,
        observer: &dyn Observer,
    ) -> Result<Self> {
        let mut tests = Self::default();
        let network = run.unlumped();
        let is_bare_states = network.states.as_ref().is_some_and(|states| states.known_by == StateKey::GivenId);
        if run.options.no_infomap || is_bare_states {
            return Ok(tests);
        }
        // A map of one module, or of single nodes, claims nothing, and already comes with advice.
        let tests_chance = !run.options.validate && advice(&run.options, &run.flow, map).is_none();
        let is_small = |data: &&Data| data.input.size() <= MAX_LINKS && network.link_count() <= MAX_LINKS as u64;
        let Some(data) = data.filter(is_small) else {
            tests.skipped = how_to_ask(tests_chance, has_default_order);
            return Ok(tests);
        };
        if tests_chance {
            tests.doubts.extend(doubt(data, run, map, observer)?);
        }
        if has_default_order {
            tests.doubts.extend(doubt_of_memory(data, &run.options, observer)?);
        }
        Ok(tests)
    }
}

fn how_to_ask(about_chance: bool, about_order: bool) -> Option<Message> {
    let ways = [
        about_chance.then(|| message!("{} to test whether the map beats chance", option::validate)),
        about_order.then(|| message!("{} to test whether the paths have memory", option::markov_order.with("auto"))),
    ];
    let ways: Vec<Message> = ways.into_iter().flatten().collect();
    let reason = "testing a network of this size would take a while";
    (!ways.is_empty()).then(|| message!("{}; give {}", reason, Message::join(ways, ", and ")))
}

fn doubt_of_memory(data: &Data, options: &Options, observer: &dyn Observer) -> Result<Option<Message>> {
    // Too few paths, or weights that are not counts, cannot be divided into folds.
    let Ok(folds) = PathFolds::new(data, option::markov_order) else { return Ok(None) };
    let candidates = markov_order::candidates(&folds, default::markov_order, options, observer)?;
    Ok(candidates.first().filter(|first_order| first_order.is_chosen).map(|_| {
        message!(
            "remembering {} nodes predicts held-out paths no better than remembering one, so the overlap may be \
             noise; try {}",
            default::markov_order,
            option::markov_order.with(1)
        )
    }))
}
