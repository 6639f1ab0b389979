//! The network, which consists of states, the physical nodes that they belong to, and weighted links between states.
//!
//! [`assemble`] builds a [`Network`] from the raw networks that the readers have filled.

mod assemble;
mod attributes;
mod editing;
mod identities;
mod layer_order;
mod layers;
mod leaves;
mod lumping;
mod lumps;
mod matching;
mod memory;
mod model;
mod naming;
mod neighbours;
mod node_table;
mod numbering;
mod options;
mod packed;
mod paper_models;
mod relaxation;
mod state_ids;
mod stateless;
mod variable_order;

pub use assemble::{assemble, settle};
pub use identities::{Identities, Reached, StateIdentity, StateKey, States};
pub use layers::links_of_largest_sample;
pub use lumps::Lumps;
pub use memory::{TRIGRAM_ORDER, history_hash};
pub use model::{Direction, Network};
pub use neighbours::link_neighbours;
#[cfg(feature = "mpi")]
pub use numbering::Numbering;
pub use options::AssemblyOptions;
pub use packed::PackedLinks;
pub use relaxation::Relaxation;
