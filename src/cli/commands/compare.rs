//! `infomap compare`, which prints how similar some maps are, and can draw how they differ.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, ValueHint};
use rayon::prelude::*;

use crate::analysis::{Partition, compare};
use crate::error::Result;
use crate::options::MatchNodes;
use crate::output::{Destination, Target};

/// Measure how similar maps are, and draw how they differ
#[derive(Args, Debug)]

pub struct CompareArgs {
    /// The .tree, .ftree, .stree or .clu files to compare, or tables of nodes and their groups. Each pair gets a row of
    /// CSV with its adjusted and normalized mutual information and its distance
    #[arg(value_name = "MAP", num_args = 1.., required = true, value_hint = ValueHint::FilePath)]
    maps: Vec<PathBuf>,
    /// The depth of the modules to compare and draw. The value -1 selects the bottom modules
    #[arg(long, value_name = "N", default_value_t = 1, allow_negative_numbers = true)]
    #[arg(value_parser = clap::value_parser!(i32).range(-1..))]
    level: i32,
    /// Also write a page with an alluvial diagram to this file. With -, the page goes to standard output instead of the
    /// table
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Match the nodes by id or by name. By default they are matched by name if the maps have names, and ids that
    /// Infomap made up are used only if the flows show that they are the same
    #[arg(long, value_name = "KEY", value_parser = ["id", "name"])]
    match_nodes: Option<String>,
    /// Print no warnings
    #[arg(long)]
    silent: bool,
}

pub fn run(args: &CompareArgs) -> Result<()> {
    let page = args.html.as_deref().map(Target::new);
    // This is checked first, because a map that was taken for the page is also missing from the comparison.
    Destination::default().prepare_with_reports(&[], page.as_slice())?;
    let key = args.match_nodes.as_deref().and_then(MatchNodes::named);
    let maps: Vec<Result<Partition>> =
        args.maps.par_iter().map(|path| Ok(Partition::read(path)?.matched_by(key))).collect();
    let maps = maps.into_iter().collect::<Result<Vec<_>>>()?;
    let comparison = compare(&maps, usize::try_from(args.level).ok())?;
    for warning in comparison.warnings().iter().filter(|_| !args.silent) {
        let _ = writeln!(io::stderr(), "warning: {warning}");
    }
    let destination = Destination::guarding(comparison.input_files().to_vec());
    destination.prepare(&page)?;
    if !page.as_ref().is_some_and(Target::is_stdout) {
        destination.write(&[(Target::Stdout, comparison.csv())], |table, out| out.write_all(table.as_bytes()))?;
    }
    let Some(page) = page else { return Ok(()) };
    destination.write(&[(page, ())], |(), out| out.write_all(comparison.html()?.as_bytes()))
}
