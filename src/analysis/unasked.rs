//! The tests that a run does unasked before it prints its summary, if the network is small enough. They never change
//! the map.

use super::held_out::data::Data;
use super::validation::verdict::{ABOUT_SIMILARITIES, are_similarities, doubt};
use crate::error::Result;
use crate::map::Map;
use crate::message::{Message, message};
use crate::options::option;
use crate::run::{Observer, Run, advice};

#[derive(Default)]
pub struct UnaskedTests {
    /// What speaks against the map.
    pub doubts: Vec<Message>,
    /// Why the map was not tested.
    pub skipped: Option<Message>,
}

impl UnaskedTests {
    /// `data` is `None` if the input was too large to keep.
    pub fn run(data: Option<&Data>, run: &Run, map: &Map, observer: &dyn Observer) -> Result<Self> {
        let mut tests = Self::default();
        if run.options.no_infomap || run.unlumped().has_given_states() {
            return Ok(tests);
        }
        // A map of one module, or of single nodes, claims nothing, and already comes with advice.
        if run.options.validate || advice(&run.options, &run.flow, map).is_some() {
            return Ok(tests);
        }
        match data {
            Some(data) if are_similarities(data) => tests.skipped = Some(ABOUT_SIMILARITIES.into()),
            Some(data) => tests.doubts.extend(doubt(data, run, map, observer)?),
            None => {
                tests.skipped = Some(message!(
                    "testing a network of this size would take a while; give {} to test whether the map beats chance",
                    option::validate
                ))
            }
        }
        Ok(tests)
    }
}
