//! Finds the attribute of the nodes that an option names.

use super::model::Network;
use crate::error::{Error, Result};
use crate::message::{OptionId, message};
use crate::options::option;
use crate::syntax::excerpt;

impl Network {
    /// The index of the attribute with this name, which may be in another case.
    pub fn attribute_called(&self, name: &str, given_to: OptionId) -> Result<usize> {
        let names = || self.attributes.names();
        let without_case = || names().position(|other| other.eq_ignore_ascii_case(name));
        names().position(|other| other == name).or_else(without_case).ok_or_else(|| {
            let remedy = match &*excerpt(&Vec::from_iter(names()).join(", "), 200) {
                "" => message!("they have none, and {} gives them some", option::node_table),
                names => message!("they have these: {}", names),
            };
            Error::of_options(message!("{} is no attribute of the nodes; {}", given_to.with(name), remedy))
        })
    }
}
