//! Finds overlapping, nested modules in network flows by minimizing the map equation.
//!
//! This is an independent implementation of the method in Edler, Bohlin and Rosvall, "Mapping
//! Higher-Order Network Flows in Memory and Multilayer Networks with Infomap", Algorithms, 2017.
//!
//! Build a [`Network`], [`cluster`] it, and walk the [`Map`]:
//!
//! ```
//! use infomap::{Module, Network, Options, cluster};
//!
//! // Two triangles, and a link between them.
//! let mut network = Network::new();
//! for (source, target) in [(1, 2), (2, 3), (3, 1), (3, 4), (4, 5), (5, 6), (6, 4)] {
//!     network.add_link(source, target, 1.0);
//! }
//! let mut options = Options::default();
//! options.trials = 10;
//! let map = cluster(&network, &options)?;
//!
//! fn node_ids(module: Module) -> Vec<u64> {
//!     let own = module.nodes().map(|node| node.id);
//!     own.chain(module.submodules().flat_map(node_ids)).collect()
//! }
//! let modules: Vec<Vec<u64>> = map.modules().map(node_ids).collect();
//! assert_eq!(modules, [[3, 1, 2], [4, 5, 6]]);
//! assert!(map.codelength() < map.one_level_codelength());
//! # Ok::<(), infomap::Error>(())
//! ```
//!
//! A network can also be [read](Network::read) from a file, or built from layers or paths. [`Options`] has a field for
//! each option that affects the map, and [`Options::set`] sets an option by its name. [`cluster_with`] reports progress
//! and can be cancelled. You can assess a map with a [bootstrap](Options::bootstrap), [`compare`] two maps, and
//! [`scan`] the values of an option. A map can be written in every [`Format`]:
//!
//! ```
//! use infomap::{Format, Network, Options, WriteOptions, cluster};
//!
//! let mut options = Options::default();
//! options.directed = true;
//! let mut network = Network::new();
//! network.read("examples/fig3c.net", &options)?;
//! let mut tree = Vec::new();
//! cluster(&network, &options)?.write(Format::Tree, &WriteOptions::default(), &mut tree)?;
//! assert!(String::from_utf8_lossy(&tree).contains("# codelength 2.01141 bits"));
//! # Ok::<(), infomap::Error>(())
//! ```
//!
//! # Features
//!
//! The default feature `cli` adds the `infomap` command, and `Flags` for programs that accept the same arguments. Turn
//! it off with `default-features = false` if you need only the library. Splitting trials between machines, merging
//! their results and distributing a network over MPI are available only through the command.
//!
//! The default feature `binary-formats` adds the readers of Parquet, Excel, NumPy's and SciPy's files, and of zstd, xz,
//! bzip2 and zip.

#![warn(missing_docs)]
// The stages have some parts that only the command uses. The default build still reports any that nothing uses.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// Data moves through the stages in this order: `input`, `network`, `flow`, `search`, `map`, `output`. The module `run`
// calls them in turn, and `analysis` repeats runs. Both `cli` and `api` are built on those two. `docs/architecture.md`
// gives a tour, and `tests/layers.rs` has the order of all modules.
mod analysis;
mod api;
mod cancellation;
#[cfg(feature = "cli")]
mod cli;
mod codelength;
mod csr;
mod diagnostics;
#[cfg(feature = "mpi")]
mod distributed;
mod entropy;
mod error;
mod fingerprint;
mod flow;
mod input;
#[cfg(any(test, feature = "internals"))]
#[doc(hidden)]
pub mod internals;
mod keys;
mod limits;
mod links;
mod map;
mod message;
mod network;
mod options;
mod output;
mod prefetch;
mod raw;
mod run;
mod search;
mod syntax;
mod tree;
mod vectorized;
mod warning;

pub use analysis::{Candidate, Comparison, LevelScore, Pair, Partition, ScanRow, compare};
pub use api::{
    Cell, Event, Link, Map, Module, Monitor, Network, Node, Scan, State, Table, cluster, cluster_with, save_report,
    scan,
};
#[cfg(feature = "cli")]
pub use cli::{Flags, FlagsBuilder, run_command_line};
pub use error::{Error, ErrorKind};
pub use map::{Change, ChangeKind, Changes, ModuleChanges, NodeRole, Statistics, Validation};
pub use message::{Spelling, TableColumn};
pub use options::{
    DecimalMark, Encoding, FlowModel, Format, Groups, InputFormat, KnnSearch, MatchNodes, Metric, OptionValue, Options,
    Resample, Roles, TimeLength, WrittenMap,
};
pub use output::WriteOptions;
pub use warning::{Warning, WarningKind};
// The allocator of the binary needs this. It is not a stable interface.
#[doc(hidden)]
pub use output::remove_temporary_files;
