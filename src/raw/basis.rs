//! [`Basis`]: what the links of a network were made from, which decides how its map can be tested against chance.

use std::sync::Arc;

use serde::Serialize;

#[derive(Clone, Debug, Default)]
pub enum Basis {
    /// Each link was observed by itself.
    #[default]
    Observations,
    /// The links are the similarities of things that the input does not have.
    Similarities,
    /// The links lead to the nearest neighbours of vectors. Those are kept only if they may be needed for a test.
    Vectors(Option<Arc<Vectors>>),
}

/// Items that are given by their coordinates.
#[derive(Clone, Debug, Serialize)]
pub struct Vectors {
    /// The node id of each item.
    pub ids: Vec<u64>,
    pub dimensions: usize,
    /// The coordinates, item by item.
    pub values: Vec<f64>,
}
