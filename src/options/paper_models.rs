//! [`PaperModels`]: the models that only the paper's Infomap had. Only its flags select them.

use serde::Serialize;
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct PaperModels {
    /// Creates a node for every id from this one up to the largest.
    #[serde(skip)]
    pub first_id: Option<u64>,
    /// Turns each link of a first-order network into a state.
    pub with_memory: bool,
    /// Does the same, and leaves out the steps that lead straight back.
    pub non_backtracking: bool,
    pub complete_dangling: bool,
    /// Keeps all states of a physical node in one module.
    pub hard_partitions: bool,
    /// Reads `*Multilayer` rows as directed under any flow model.
    pub directed_multilayer: bool,
    /// Weights the layers by their similarity in that program's way.
    pub relax_by_similarity: bool,
}

impl PaperModels {
    /// The entries that the record of a run has for these models.
    pub fn entries(self) -> [(String, Value); 2] {
        [("first_node_id".into(), json!(self.first_id)), ("models_of_2017".into(), json!(self))]
    }
}
