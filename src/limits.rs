//! The sizes past which input is refused. `docs/formats.md` lists them for users.

/// Nodes are numbered in 32 bits. Links are not, so only memory limits them.
pub const NODES: usize = 1_000_000_000;
/// Of one link, and of all together. Beyond these, flows leave the range of a float.
pub const MIN_WEIGHT: f64 = 1e-300;
const TOTAL_WEIGHT: f64 = 1e300;
pub const LAYERS: usize = 1_000_000;
pub const LINE_BYTES: usize = 64 << 20;
pub const TREE_DEPTH: usize = 1_000;
/// Of the elements of XML, and the lists of GML.
pub const NESTING: usize = 1_000;
/// Vertices that only a `*Vertices n` heading declares cost memory but no bytes of input.
pub const UNLISTED_VERTICES: u64 = 10_000_000;
/// Real text compresses 3 to 30 times. Past this ratio and size, a gzip file must be piped in.
pub const GZIP_RATIO: u64 = 200;
pub const GZIP_FREE_BYTES: u64 = 256 << 20;

pub fn check_node_count(count: usize) -> Result<(), String> {
    if count > NODES { Err(format!("{count} nodes are more than the limit of {NODES}")) } else { Ok(()) }
}

pub fn check_total_weight(total: f64) -> Result<(), String> {
    if total > TOTAL_WEIGHT {
        return Err(format!("the link weights add up to more than {TOTAL_WEIGHT:e}; scale them down"));
    }
    Ok(())
}
