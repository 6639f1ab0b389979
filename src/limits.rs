//! The sizes past which input is refused. `docs/formats.md` lists them for users.

/// Nodes are numbered in 32 bits. Links are not, so only memory limits them.
pub const NODES: usize = 1_000_000_000;
pub const LAYERS: usize = 1_000_000;
pub const LINE_BYTES: usize = 64 << 20;
pub const TREE_DEPTH: usize = 1_000;
/// Of the elements of XML, and the lists of GML.
pub const NESTING: usize = 1_000;
/// Vertices that only a `*Vertices n` heading declares cost memory but no bytes of input.
pub const UNLISTED_VERTICES: u64 = 10_000_000;
/// The default of `--max-expansion`: links that coupling layers may create.
pub const EXPANDED_LINKS: u64 = 200_000_000;
/// Real text compresses 3 to 30 times. Past this ratio and size, a gzip file must be piped in.
pub const GZIP_RATIO: u64 = 200;
pub const GZIP_FREE_BYTES: u64 = 256 << 20;
