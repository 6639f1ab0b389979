//! Runs the real binary in scratch folders, as a user would. `library` uses the crate instead.

mod ambiguities;
mod attributes;
#[cfg(feature = "binary-formats")]
mod binary_formats;
mod blocks;
mod bootstrap;
mod bytes;
mod compare;
mod consensus;
mod constraints;
mod degenerate;
mod dialect;
#[cfg(feature = "mpi")]
mod distributed;
mod events;
mod extremes;
mod flow;
mod frozen;
mod generate;
mod graphs;
mod held_files;
mod help;
mod inspect;
#[cfg(unix)]
mod interrupts;
mod keys;
mod layer_names;
mod layers;
mod levels;
mod library;
#[cfg(target_os = "linux")]
mod limits;
mod lists;
mod markov_time;
mod matrices;
mod merge;
mod messages;
mod neighbours;
mod node_tables;
mod objective;
mod old_scripts;
mod one_trial;
mod order;
mod outputs;
mod overlap;
mod overwriting;
mod pajek;
mod paper;
mod paper_models;
mod paths;
mod pinned;
mod refused;
mod regressions;
mod released;
mod reports;
mod right_or_stops;
mod roles;
mod round_trip;
#[cfg(target_os = "linux")]
mod safety;
mod scan;
mod scratch;
mod search;
mod starting_maps;
mod stateless;
mod tables;
mod times;
mod top_level;
#[cfg(unix)]
mod tutorial;
mod two_mode;
mod updates;
mod validation;
