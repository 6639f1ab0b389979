//! The network, which consists of states, the physical nodes that they belong to, and weighted links between states.
//!
//! The readers fill a [`RawNetwork`], and [`assemble`] turns it into a [`Network`].

mod assemble;
mod attributes;
mod diagnostics;
mod editing;
mod identities;
mod layer_order;
mod layers;
mod link_chunk;
mod links;
mod lumping;
mod lumps;
mod matching;
mod memory;
mod model;
mod neighbours;
mod node_table;
mod numbering;
mod options;
mod packed;
mod paper_models;
mod preview;
mod raw;
mod relaxation;
mod state_ids;
mod variable_order;

#[cfg(feature = "mpi")]
pub use assemble::direction_warning;
pub use assemble::{assemble, settle};
pub use attributes::Attributes;
pub use diagnostics::Diagnostics;
pub use identities::{Identities, Names, StateIdentity, StateKey, States};
pub use layers::links_of_largest_sample;
pub use link_chunk::{LinkChunk, Row, rows_of};
pub use links::{Link, Links};
pub use lumps::Lumps;
pub use memory::history_hash;
pub use model::{Direction, Network};
pub use neighbours::{Vectors, link_neighbours};
pub use node_table::{NODE_HEADINGS, NodeColumn, NodeTable};
#[cfg(feature = "mpi")]
pub use numbering::Numbering;
pub use options::AssemblyOptions;
pub use packed::PackedLinks;
pub use raw::{Declarations, Path, Paths, RawNetwork};
pub use relaxation::Relaxation;
