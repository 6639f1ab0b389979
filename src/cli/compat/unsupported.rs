//! Options of other Infomap versions that this one does not implement. Each is either ignored with a warning, or
//! refused with advice on what to use instead.

use crate::error::{Error, Result};
use crate::message::{Message, OptionId, message};
use crate::options::option;

pub struct Unsupported {
    pub id: OptionId,
    pub letter: Option<char>,
    /// What to use instead, if the option is refused. Options that changed no flow and no codelength in the other
    /// program have no advice, and are ignored.
    advice: Option<Message>,
}

impl Unsupported {
    fn switch(name: &'static str) -> Self {
        Self { id: OptionId { name, is_switch: true }, letter: None, advice: None }
    }

    fn with_value(name: &'static str) -> Self {
        Self { id: OptionId { name, is_switch: false }, letter: None, advice: None }
    }

    fn short(self, letter: char) -> Self {
        Self { letter: Some(letter), ..self }
    }

    fn refused(self, advice: impl Into<Message>) -> Self {
        Self { advice: Some(advice.into()), ..self }
    }

    /// The warning for an ignored option, or the error for a refused one.
    pub fn warning(&self) -> Result<Message> {
        let name = message!("{}{}", self.letter.map(|letter| format!("-{letter} or ")).unwrap_or_default(), self.id);
        match &self.advice {
            None => Ok(message!("{} has no effect in this Infomap", name)),
            Some(advice) => Err(Error::of_options(message!("{} is not supported: {}", name, advice))),
        }
    }
}

pub fn all() -> Vec<Unsupported> {
    let (switch, with_value) = (Unsupported::switch, Unsupported::with_value);
    vec![
        switch("random_loop_limit").short('a'),
        switch("fast_coarse_tune").short('C'),
        switch("alternate_coarse_tune_level").short('A'),
        with_value("coarse_tune_level").short('S'),
        switch("low_memory").short('l'),
        switch("fast_first_iteration"),
        switch("reset_options_before_recursion"),
        switch("pre_cluster_multilayer"),
        switch("without_iostream"),
        switch("show_bipartite_nodes"),
        switch("multilayer_add_missing_nodes"),
        with_value("multilayer_js_relax_limit"),
        with_value("intra_regularization_strength"),
        with_value("inter_regularization_strength"),
        switch("multilayer_skip_absent_nodes"),
        with_value("num_random_moves"),
        with_value("max_degree_for_random_moves"),
        switch("negate_next").short('n').refused("leave out both this flag and the flag that it turns off"),
        with_value("self_link_teleportation_probability")
            .short('y')
            .refused(message!("a {} below 1 also gives smaller modules", option::markov_time)),
    ]
}

pub fn find(name: &str) -> Option<Unsupported> {
    all().into_iter().find(|option| option.id.name == name)
}
