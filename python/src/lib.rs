//! `infomap_rs._native`: the parts of the Python module that must be fast, on the public Rust interface.
//!
//! `infomap_rs/_native.pyi` has the types of all that is exported here.

mod analysis;
mod arrow;
mod background;
mod errors;
mod flags;
mod map;
mod network;
mod rows;
mod table;
mod tally;
mod tree;
mod tree_node;
mod values;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::process::ExitCode;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        analysis::compare, analysis::save_page, flags::Flags, flags::WrittenMap, flags::check_option_name, map::Map,
        network::Network, table::Table, tree_node::TreeNode, tree_node::View, tree_node::walk,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the `infomap` command, and returns its exit status.
    #[pyfunction]
    fn run_command_line(py: Python, arguments: Vec<OsString>) -> u8 {
        let code = py.detach(|| infomap::run_command_line(arguments));
        // `ExitCode` has no method that returns its number.
        (0..=u8::MAX).find(|&status| ExitCode::from(status) == code).unwrap_or(1)
    }
}
