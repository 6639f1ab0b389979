//! Reads everything that a run is given: its networks, its starting map and its metadata.

use std::path::{Path, PathBuf};

use super::Options;
use crate::error::{Error, Result};
use crate::input::{Assignments, Text, read_network};
use crate::network::{Draft, Network, Remarks, assemble};

pub enum Source {
    /// `-` is standard input.
    File(PathBuf),
    Built(Box<Draft>),
}

#[derive(Default)]
pub struct Input {
    /// Several are the layers of one network.
    pub networks: Vec<Source>,
    pub start: Option<PathBuf>,
    pub metadata: Option<PathBuf>,
    pub wants_fingerprints: bool,
}

pub struct Loaded {
    pub network: Network,
    /// How many sources it was made of.
    pub sources: usize,
    /// These speak of the network's states, and so must wait until any lumping is done.
    pub start: Option<Assignments>,
    pub metadata: Option<Assignments>,
    pub fingerprints: Vec<u64>,
}

pub fn load(input: Input, options: &Options, remarks: &mut Remarks) -> Result<Loaded> {
    let read = |path: &Path| Assignments::read(&Text::open(path)?);
    let mut start = input.start.as_deref().map(read).transpose()?;
    let mut metadata = input.metadata.as_deref().map(read).transpose()?;
    let (mut drafts, mut fingerprints) = (Vec::new(), Vec::new());
    for source in input.networks {
        match source {
            Source::Built(draft) => drafts.push(*draft),
            Source::File(path) => {
                let text = Text::open(&path)?;
                if input.wants_fingerprints {
                    fingerprints.push(text.fingerprint());
                }
                let contents = read_network(&text, &options.for_reading(), remarks)?;
                drafts.push(contents.draft);
                start = start.or(contents.start);
                metadata = metadata.or(contents.metadata);
            }
        }
    }
    let sources = drafts.len();
    let network = assemble(drafts, &options.for_assembly(), remarks)?;
    if options.regularized && network.has_layers() {
        return Err(Error::Options(
            "--regularized does not work on multilayer networks; couple their layers with --multilayer-relax-rate"
                .into(),
        ));
    }
    Ok(Loaded { network, sources, start, metadata, fingerprints })
}
