//! The size limits beyond which input is refused. `docs/formats.md` lists them for users.

use crate::message::Message;

/// Nodes are numbered with 32 bits. Links are counted with 64 bits, so only memory limits their number.
pub const NODES: usize = 1_000_000_000;
/// The smallest weight of a link, and the largest total weight. Beyond these, flows would leave the range of a float.
pub const MIN_WEIGHT: f64 = 1e-300;
const TOTAL_WEIGHT: f64 = 1e300;
pub const LAYERS: usize = 1_000_000;
pub const LINE_BYTES: usize = 64 << 20;
/// The most cells of a sheet that may repeat the value of a merged cell, and the most columns that Excel allows.
#[cfg(feature = "binary-formats")]
pub const MERGED_CELLS: usize = 10_000_000;
#[cfg(feature = "binary-formats")]
pub const SHEET_COLUMNS: u32 = 1 << 14;
pub const TREE_DEPTH: usize = 1_000;
/// The deepest nesting of XML elements or GML lists.
pub const NESTING: usize = 1_000;
/// The most vertices that a `*Vertices n` heading may declare without listing them. A tiny file could otherwise use up
/// all memory.
pub const UNLISTED_VERTICES: u64 = 10_000_000;
/// Real text compresses by a factor of 3 to 30. A file that exceeds both this ratio and this size when unpacked is
/// refused, and its text must be piped in instead.
pub const UNPACKING_RATIO: u64 = 200;
pub const FREELY_UNPACKED_BYTES: u64 = 256 << 20;

/// The most links with which a run tests its map against chance unasked. The test then takes about half a second.
pub const UNASKED_TEST_LINKS: usize = 25_000;

/// The most links that one row of a table may give, if its cells list several nodes.
pub const LINKS_OF_ROW: usize = 1_000_000;

pub fn check_node_count(count: usize) -> Result<(), Message> {
    if count > NODES { Err(format!("{count} nodes are more than the limit of {NODES}").into()) } else { Ok(()) }
}

pub fn check_total_weight(total: f64) -> Result<(), Message> {
    if total > TOTAL_WEIGHT {
        return Err(format!("the link weights add up to more than {TOTAL_WEIGHT:e}; scale them down").into());
    }
    Ok(())
}
