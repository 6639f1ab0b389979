//! From a map to bytes: a file per format, each writing a [`Report`] to any `Write`.

mod clu;
mod csv;
mod expanded;
mod files;
mod html;
mod json;
mod listing;
mod module_links;
mod networks;
mod newick;
mod number;
mod tree;

use std::io::{self, Write};

pub use files::{Destination, Staged, Target};
pub use listing::Level;
pub use number::General;

use crate::flow::FlowGraph;
use crate::map::Map;
use crate::network::{Lumps, Network, StateKey};
use listing::Listing;

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// What the headers say about the run.
#[derive(Clone, Debug, Default)]
pub struct RunInfo {
    pub program: String,
    pub arguments: String,
    pub title: String,
    pub started: String,
    pub seconds: f64,
    pub seed: u64,
    pub trials_run: usize,
    pub trials_asked: u64,
}

/// The network before lumping, and what became of its states.
pub struct Lumping {
    pub original: Network,
    pub lumps: Lumps,
}

pub struct Report<'a> {
    pub flow: &'a FlowGraph,
    pub map: &'a Map,
    pub run: &'a RunInfo,
    pub lumping: Option<&'a Lumping>,
    /// The depth of the modules in a `.clu` file. Absent for the bottom modules.
    pub clu_level: Option<usize>,
    pub hide_features: bool,
}

/// A format as the user asks for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Format {
    Tree,
    Ftree,
    Clu,
    Newick,
    Json,
    Csv,
    Html,
    Network,
    States,
    Flow,
}

/// One file of a run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum File {
    Listed(Format, Level),
    ExpandedTree,
    ExpandedClu,
    /// The links between layers, as `*Multilayer` rows.
    Multilayer,
    Lumps,
}

impl Format {
    /// Whether the format describes the network rather than its map.
    pub fn is_export(self) -> bool {
        self >= Self::Network
    }

    /// The format's main file comes first.
    pub fn files(self, network: &Network) -> Vec<File> {
        let mut files = vec![File::Listed(self, Level::Physical)];
        if let Some(states) = &network.states {
            match self {
                Self::Html | Self::States => {}
                Self::Network | Self::Flow => files[0] = File::Listed(self, Level::State),
                _ => files.push(File::Listed(self, Level::State)),
            }
            files.extend((self == Self::Network && states.known_by == StateKey::Layer).then_some(File::Multilayer));
        }
        files
    }
}

impl File {
    pub fn depends_on_map(self) -> bool {
        matches!(self, Self::ExpandedTree | Self::ExpandedClu)
            || matches!(self, Self::Listed(format, _) if !format.is_export())
    }

    /// What follows the run's name in the file's name.
    pub fn suffix(self) -> String {
        let (format, level) = match self {
            Self::Listed(format, level) => (format, level),
            Self::ExpandedTree => return "_expanded.tree".into(),
            Self::ExpandedClu => return "_expanded.clu".into(),
            Self::Multilayer => return "_multilayer.net".into(),
            Self::Lumps => return "_lumps.tsv".into(),
        };
        let ending = match format {
            Format::Tree => ".tree",
            Format::Ftree => ".ftree",
            Format::Clu => ".clu",
            Format::Newick => ".nwk",
            Format::Json => ".json",
            Format::Csv => ".csv",
            Format::Html => ".html",
            Format::Network => ".net",
            Format::States => "_states.net",
            Format::Flow => "_flow.net",
        };
        let states = if format.is_export() { "_states_as_physical" } else { "_states" };
        format!("{}{ending}", if level == Level::State { states } else { "" })
    }

    pub fn write(self, report: &Report, out: &mut dyn Write) -> io::Result<()> {
        let listing = |level| Listing::new(report, level);
        match self {
            Self::Listed(Format::Tree, level) => tree::write_tree(&listing(level), out),
            Self::Listed(Format::Ftree, level) => tree::write_ftree(&listing(level), out),
            Self::Listed(Format::Clu, level) => clu::write(&listing(level), out),
            Self::Listed(Format::Newick, level) => newick::write(&listing(level), out),
            Self::Listed(Format::Json, level) => json::write(&listing(level), out),
            Self::Listed(Format::Csv, level) => csv::write(&listing(level), out),
            Self::Listed(Format::Html, level) => html::write(&listing(level), out),
            Self::Listed(Format::Network, _) => networks::write_pajek(report, out),
            Self::Listed(Format::States, _) => networks::write_states(report, out),
            Self::Listed(Format::Flow, _) => networks::write_flow(report, out),
            Self::ExpandedTree => expanded::write_tree(&listing(Level::State), out),
            Self::ExpandedClu => expanded::write_clu(&listing(Level::State), out),
            Self::Multilayer => networks::write_multilayer(report, out),
            Self::Lumps => report.lumping.map_or(Ok(()), |lumping| networks::write_lumps(lumping, out)),
        }
    }
}
