//! From bytes to a [`Draft`]: decodes a file a block at a time, detects its format, and hands it to that format's reader.

mod assignments;
mod decode;
mod detect;
mod formats;
mod matrix;
mod roles;
mod table;
mod values;

use encoding_rs::Encoding;

pub use assignments::{Assignments, StartOptions};
pub use decode::blocks::{Blocks, read_text};
pub use decode::encoding::encoding_named;
#[cfg(feature = "mpi")]
pub use formats::byte_range::{Inspected, Stretch, inspect};
pub use formats::maps::{Subject, read_map};
pub use roles::Roles;
pub use table::cells::Separator;
pub use values::numbers::WeightRules;
pub use values::time::Window;

use crate::error::Result;
use crate::network::{Draft, Remarks};

/// A format of network files. `docs/formats.md` shows each.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Format {
    /// `*Vertices`, and sections of links.
    Pajek,
    /// A table of links, between ids or names.
    LinkList,
    /// `*Intra`, `*Inter` or `*Multilayer`.
    Multilayer,
    /// `*3grams`.
    Memory,
    /// `*States`, with links that are directed by default.
    Sparse,
    /// `*Bipartite`.
    Bipartite,
    /// `*Paths`, or a path of names on each line.
    Paths,
    /// Infomap's JSON network.
    Json,
    /// Matrix Market, of coordinates or an array.
    MatrixMarket,
    /// A matrix with all its cells, with or without labels.
    Matrix,
    /// A node and its neighbours on each line.
    AdjacencyList,
    /// Cytoscape's `node relation node`.
    Sif,
    /// `# node`, and then its neighbours.
    Lgl,
    /// GraphML.
    Graphml,
    /// Gephi's GEXF.
    Gexf,
    /// The Graph Modelling Language.
    Gml,
}

#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    /// Absent where the content decides.
    pub format: Option<Format>,
    pub encoding: Option<&'static Encoding>,
    pub separator: Option<Separator>,
    pub header: Option<bool>,
    /// The characters that start comments, whatever follows them.
    pub comment: Option<String>,
    pub quotes: Option<bool>,
    pub columns: Roles,
    pub time_window: Option<Window>,
    /// Takes a table's nodes as names, even where they look like ids.
    pub node_names: bool,
    pub weighted_paths: bool,
    /// The id from which each side of a bipartite table counts, whichever ids it uses.
    pub first_id: Option<u64>,
    pub weights: WeightRules,
    /// Whether self-links will be dropped, so that they need no warning.
    pub drop_self_links: bool,
}

/// A network file's content.
#[derive(Clone, Debug, Default)]
pub struct Contents {
    pub draft: Draft,
    /// A JSON network can carry its own starting map and metadata.
    pub start: Option<Assignments>,
    pub metadata: Option<Assignments>,
}

pub fn read_network(blocks: &mut Blocks, options: &ReadOptions, remarks: &mut Remarks) -> Result<Contents> {
    let mut own = Remarks::default();
    let mut contents = detect::read(blocks, options, &mut own).map_err(|fault| fault.into_error(blocks.name()))?;
    contents.draft.source = blocks.name().into();
    contents.draft.directed_by_default |= options.format == Some(Format::Sparse) || contents.draft.has_paths();
    blocks.remark(&mut own);
    remarks.reading.push(own.reading.join(", "));
    remarks.warnings.extend(own.warnings.iter().map(|warning| format!("{}: {warning}", blocks.name())));
    Ok(contents)
}

/// A warning for each of the `flags` that is given.
fn idle_flags(flags: &[(&str, bool)]) -> impl Iterator<Item = String> {
    let given = flags.iter().filter(|(_, is_given)| *is_given);
    given.map(|(flag, _)| format!("{flag} has no effect on a file of this format"))
}
