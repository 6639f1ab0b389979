//! What a reader or a program gives, still under its own ids and before any option is applied to it.
//!
//! The stage `input` fills these types, and the stage `network` builds its model from them.

mod attributes;
mod basis;
mod layer_names;
mod names;
mod network;
mod node_table;
mod preview;
mod renumbering;
mod sides;

pub use attributes::Attributes;
pub use basis::{Basis, Vectors};
pub use layer_names::{LayerIds, LayerNames};
pub use names::Names;
pub use network::{ChosenIds, Declarations, Path, Paths, RawNetwork};
pub use node_table::{NODE_HEADINGS, NodeColumn, NodeTable};
pub use sides::Sides;
