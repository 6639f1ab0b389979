//! Reads a file of pathways, and lists the nodes that belong to more than one module.
//!
//! Run it with `cargo run --example overlapping_nodes -- examples/journeys.net`. Options can follow the file as
//! keywords, such as `markov_order=3`.

use std::process::ExitCode;

use infomap::{Error, ErrorKind, Network, Options, Spelling, cluster};

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let Some((file, keywords)) = arguments.split_first() else {
        eprintln!("usage: overlapping_nodes FILE [KEYWORD=VALUE]...");
        return ExitCode::FAILURE;
    };
    let Err(error) = list_overlapping_nodes(file, keywords) else { return ExitCode::SUCCESS };
    eprintln!("error: {error}");
    if error.kind() == ErrorKind::UnknownOption {
        eprintln!("The keywords are listed in docs/options.md.");
    }
    ExitCode::FAILURE
}

fn list_overlapping_nodes(file: &str, keywords: &[String]) -> Result<(), Error> {
    let mut options = Options::default();
    options.two_level = true;
    options.spelling = Spelling::Keyword;
    for keyword in keywords {
        match keyword.split_once('=') {
            Some((name, value)) => options.set(name, value)?,
            None => options.set(keyword, true)?,
        }
    }

    let mut network = Network::new();
    network.read(file, &options)?;
    let map = cluster(&network, &options)?;
    for warning in map.warnings() {
        eprintln!("warning: {warning}");
    }

    for (id, name) in network.names() {
        let total: f64 = map.modules_of(id).map(|(_, flow)| flow).sum();
        let describe =
            |(module, flow): (infomap::Module, f64)| format!("{} ({:.0}%)", module.path()[0], 100.0 * flow / total);
        let modules: Vec<String> = map.modules_of(id).map(describe).collect();
        if modules.len() > 1 {
            println!("{name} is in the modules {}", modules.join(", "));
        }
    }
    Ok(())
}
