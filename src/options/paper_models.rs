//! [`PaperModels`]: the models that only the paper's Infomap had. Only its flags select them.

use serde::Serialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct PaperModels {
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
