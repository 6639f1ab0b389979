//! Writes maps and networks.
//!
//! The writers in `formats/` and `html/` each turn a [`Report`] into bytes for any `Write`, and `format` chooses
//! between them. `sink/` then gets those bytes safely into files and pipes.

mod attributes;
mod format;
mod formats;
mod html;
mod listing;
mod module_links;
mod number;
mod outline;
mod presentation;
mod sink;

pub use format::File;
pub use formats::csv::plain_cell;
pub use formats::json::write_with_trial_count;
#[cfg(feature = "mpi")]
pub use formats::map_part::MapPart;
pub use html::alluvial::{Column, Diagram, Member};
pub use html::page::Page;
pub use listing::Level;
pub use number::SixDigits;
pub use outline::MapOutline;
pub use presentation::Presentation;
pub use sink::destination::Destination;
pub use sink::ownership::{Holding, stated_codelength};
pub use sink::target::Target;
pub use sink::temporary::remove_temporary_files;

use serde::{Deserialize, Serialize};

use crate::codelength::Metadata;
use crate::flow::FlowGraph;
use crate::map::{Map, Support, Validation};
use crate::network::{Lumps, Network};

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// What the headers say about the run.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct RunInfo {
    pub program: String,
    pub arguments: String,
    pub title: String,
    pub started: String,
    pub seconds: f64,
    pub seed: u64,
    pub trials_run: usize,
    pub trials_asked: Option<u32>,
    /// How far the run had come if it was interrupted, as in "interrupted after 3 of 10 trials".
    pub interruption: Option<String>,
}

impl RunInfo {
    /// What follows the time of the run in a header. It is empty unless the run was interrupted.
    fn remark(&self) -> String {
        self.interruption.as_ref().map_or(String::new(), |text| format!(" ({text})"))
    }

    pub fn starting_now(seed: u64, trials_asked: Option<u32>) -> Self {
        let started = jiff::ZonedDateTime::now().strftime("%Y-%m-%d %H:%M:%S").to_string();
        Self { program: "infomap".into(), started, seed, trials_asked, ..Self::default() }
    }
}

/// The network before lumping, and the lump that each of its states went into.
#[derive(Serialize, Deserialize)]
pub struct Lumping {
    pub original: Network,
    pub lumps: Lumps,
}

pub struct Report<'a> {
    pub flow: &'a FlowGraph,
    pub map: &'a Map,
    pub support: Option<&'a Support>,
    pub validation: Option<&'a Validation>,
    pub run: &'a RunInfo,
    pub lumping: Option<&'a Lumping>,
    pub metadata: Option<&'a Metadata>,
    pub presentation: Presentation,
    pub options: WriteOptions,
}

/// Options for what the files of a map list. Start from [`WriteOptions::default`], and set the fields that you need.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct WriteOptions {
    /// Lists states rather than physical nodes, if the network has states. If the option `overlapping` was set,
    /// this lists the partition without overlap.
    pub state_level: bool,
    /// The depth of the modules in a `.clu` file and in the table of roles, or `None` for the bottom modules. The default is 1.
    pub clu_level: Option<usize>,
    /// Leaves out the feature nodes of a bipartite network, except from `.ftree` and Newick files.
    pub hide_bipartite_nodes: bool,
    /// Lays files out as the paper's Infomap did.
    pub(crate) paper_dialect: bool,
}

impl Default for WriteOptions {
    fn default() -> Self {
        Self { state_level: false, clu_level: Some(1), hide_bipartite_nodes: false, paper_dialect: false }
    }
}

fn joined(numbers: impl IntoIterator<Item = u32>, separator: &str) -> String {
    numbers.into_iter().map(|number| number.to_string()).collect::<Vec<_>>().join(separator)
}

/// The name of the column or the attribute that gives a node's module at this level.
fn level_heading(level: usize) -> String {
    if level == 1 { "module".into() } else { format!("module_{level}") }
}
