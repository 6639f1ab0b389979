//! Tells from the first bytes of an existing file whether Infomap wrote it, so that no file of the user's is replaced.

use std::fs::File;
use std::io::Read;
use std::path::Path;

/// A signature is looked for in this many bytes, which leaves room for a long command line within it.
const SIGNATURE_BYTES: u64 = 64 << 10;

/// How the maps and the networks start that any release has written. A `*` stands for any text within a line.
const RESULTS: [&str; 16] = [
    "# v1.*\n# ",
    "# v2.*\n# ",
    "# '*' -> * nodes partitioned in ",
    "# modules: *\n# modulelinks: ",
    "# node-flow\n",
    "path,flow,name,*node_id\n",
    "path,name,nodes,flow,enter_flow,exit_flow",
    "node_id,name,flow,module",
    "node_id,name,layer,flow,module",
    "node_id,name,module,flow,in_core,support",
    "name,change,from,to",
    "node_id,name,*,consensus,stability\n",
    "state_id\tlump_id\t",
    "value,codelength,one_level_codelength,",
    "{\"version\":\"v*\",\"args\":",
    "<?xml*\n<graphml*\n  <key id=\"codelength\" for=\"graph\"",
];
/// The same for the summary, the timing, the manifest, a share of trials, and the pages.
const REPORTS: [&str; 5] = [
    "{\"version\":\"*\",\"codelength\":*\"best_trial\":",
    "{\"version\":\"*\",\"threads_requested\":",
    "{\"version\":\"*\",\"command\":",
    "{\"format\":\"infomap-trials\",",
    "<!doctype html>\n*\n<head>\n*\n*\n*\n*\n<title>Infomap</title>",
];

/// What an existing file holds.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Holding {
    Nothing,
    /// A map or a network that Infomap wrote.
    Result,
    Report,
    /// Anything else, which is taken to be the user's own.
    Other,
}

impl Holding {
    pub fn of(file: &Path) -> Self {
        let Some(start) = start_of(file) else { return Self::Other };
        let is_among = |signatures: &[&str]| signatures.iter().any(|signature| starts_like(&start, signature));
        // Newick has no place for a signature, but other programs name their leaves, and we number them.
        let is_newick = start.starts_with('(') && start.chars().all(|char| "(0123456789.e-:,);\n".contains(char));
        match () {
            () if start.trim().is_empty() => Self::Nothing,
            () if is_among(&RESULTS) || is_newick => Self::Result,
            () if is_among(&REPORTS) => Self::Report,
            () => Self::Other,
        }
    }
}

/// The codelength as the header of a map states it.
pub fn stated_codelength(file: &Path) -> Option<String> {
    Some(start_of(file)?.split_once("\n# codelength ")?.1.split_once(" bits")?.0.into())
}

/// Whether the name of a file ends in an extension that marks it as a map of Infomap.
pub fn has_own_extension(file: &Path) -> bool {
    file.extension().is_some_and(|extension| ["tree", "ftree", "stree"].iter().any(|own| extension == *own))
}

fn start_of(file: &Path) -> Option<String> {
    let mut start = Vec::new();
    File::open(file).and_then(|open| open.take(SIGNATURE_BYTES).read_to_end(&mut start)).ok()?;
    Some(String::from_utf8_lossy(&start).into())
}

fn starts_like(text: &str, signature: &str) -> bool {
    let mut pieces = signature.split('*');
    let rest = text.strip_prefix(pieces.next().unwrap_or_default());
    let past = |rest: &'_ str, piece: &str| rest.find(piece).filter(|&at| !rest[..at].contains('\n'));
    rest.and_then(|rest| pieces.try_fold(rest, |rest, piece| Some(&rest[past(rest, piece)? + piece.len()..]))).is_some()
}
