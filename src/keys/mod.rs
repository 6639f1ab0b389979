//! Finds which rows of a starting map, of metadata, of a node table or of a compared map stand for which nodes.
//!
//! A *key* is what the user knows a node or a layer by: a whole number or a name, with the side in two-mode data. The
//! numbers that Infomap makes up for named things change with the order of the input, so they are no keys. `list` has
//! the keys of one file or network, `index` looks them up, and `choice` decides between names and ids. `leaves` builds
//! on those to match states.

mod by_id;
mod choice;
mod index;
mod leaves;
mod list;

pub use by_id::ById;
pub use choice::are_close;
pub use index::Index;
pub use leaves::{Leaf, Leaves, Subjects};
pub use list::{Ids, Key, Keys, PREFIXED_FEATURE};
