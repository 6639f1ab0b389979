//! What a reader or a program gives, still under its own ids and before any option is applied to it.
//!
//! The stage `input` fills these types, and the stage `network` builds its model from them.

mod attributes;
mod names;
mod network;
mod node_table;
mod preview;

pub use attributes::Attributes;
pub use names::Names;
pub use network::{ChosenIds, Declarations, Path, Paths, RawNetwork, Vectors};
pub use node_table::{NODE_HEADINGS, NodeColumn, NodeTable};
