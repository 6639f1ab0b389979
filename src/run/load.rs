//! Reads everything that a run is given: its networks, its node table, its starting map and its metadata.

use std::path::PathBuf;
use std::sync::Arc;

use super::observer::{Observer, Stage};
use crate::cancellation::Cancellation;
use crate::diagnostics::Diagnostics;
use crate::error::{Error, Result};
use crate::fingerprint::fingerprint;
use crate::flow::FlowGraph;
use crate::input::{
    Assignments, Contents, Details, Opened, Subject, open_node_table, read_earlier_map, read_groups, read_network,
    read_node_table, read_written_map,
};
use crate::keys::{Ids, Key, Subjects};
use crate::message::message;
use crate::network::{AssemblyOptions, Network, assemble, link_neighbours};
use crate::options::{Groups, MatchNodes, Options, option};
use crate::raw::{NodeTable, RawNetwork};

pub enum Source {
    /// A file to read. The path `-` means standard input.
    File(PathBuf),
    Built(Box<Contents>),
}

#[derive(Default)]
pub struct Input {
    /// If there are several networks, they become the layers of one network.
    pub networks: Vec<Source>,
    /// The diagnostics from any earlier reading of the networks that are already built.
    pub diagnostics: Diagnostics,
    /// A node table from a program. The option `node_table` replaces it.
    pub node_table: Option<Arc<NodeTable>>,
    pub wants_fingerprints: bool,
    /// Keeps undirected links in the direction in which they were given, so that the network can be written out.
    pub keeps_link_order: bool,
}

/// The input after reading. Analyses clone it, so that they can do many runs without reading the files again.
#[derive(Clone, Default)]
pub struct LoadedInput {
    pub raw_networks: Vec<RawNetwork>,
    node_table: Option<Arc<NodeTable>>,
    pub start: Option<Assignments>,
    metadata: Option<Assignments>,
    fingerprints: Vec<u64>,
    keeps_link_order: bool,
    diagnostics: Diagnostics,
}

pub struct AssembledInput {
    pub network: Network,
    /// The number of files or built networks that the network was made from.
    pub sources: usize,
    /// The starting map and the metadata refer to states, so they can only be matched to the network after any lumping.
    pub start: Option<Assignments>,
    pub metadata: Option<Assignments>,
    pub fingerprints: Vec<u64>,
    pub diagnostics: Diagnostics,
}

impl LoadedInput {
    pub fn read(input: Input, options: &Options, observer: &dyn Observer) -> Result<Self> {
        Self::read_without_neighbours(input, options, observer)?.with_neighbours(options, observer.cancellation())
    }

    pub fn of_network(raw: RawNetwork) -> Self {
        Self { raw_networks: vec![raw], ..Self::default() }
    }

    /// Does the same as [`Self::read`], but leaves out the step [`Self::with_neighbours`].
    pub fn read_without_neighbours(input: Input, options: &Options, observer: &dyn Observer) -> Result<Self> {
        options.check()?;
        observer.begin(Stage::Reading);
        let mut metadata = assignments(options.meta_data.as_ref(), "the metadata", Subjects::GivenStates, options)?;
        let (mut raw_networks, mut fingerprints, mut diagnostics) = (Vec::new(), Vec::new(), input.diagnostics);
        let read = |source: Source| match source {
            Source::Built(contents) => {
                fingerprints.extend(input.wants_fingerprints.then(|| fingerprint(&contents.raw)));
                Ok(*contents)
            }
            Source::File(path) => {
                let mut opened = Opened::new(&path, options)?;
                let contents = read_network(&mut opened, options, observer.cancellation(), &mut diagnostics)?;
                fingerprints.extend(input.wants_fingerprints.then(|| opened.fingerprint()));
                Ok(contents)
            }
        };
        let (start, networks) =
            rayon::join(|| starting_map(options), || input.networks.into_iter().map(read).collect::<Result<Vec<_>>>());
        let mut start = start?;
        for contents in networks? {
            raw_networks.push(contents.raw);
            start = start.or(contents.start);
            metadata = metadata.or(contents.metadata);
        }
        if options.freeze && start.is_none() {
            let (freeze, update, start) = (option::freeze, option::update, option::cluster_data);
            return Err(Error::of_options(message!(
                "{} needs a map to keep; give one with {} or {}",
                freeze,
                update,
                start
            )));
        }
        let node_table = match open_node_table(raw_networks.first(), options)? {
            Some(opened) => Some(Arc::new(read_node_table(opened)?)),
            None => input.node_table,
        };
        let keeps_link_order = input.keeps_link_order;
        Ok(Self { raw_networks, node_table, start, metadata, fingerprints, keeps_link_order, diagnostics })
    }

    /// Links any vectors to their nearest neighbours, and keeps only the strongest links if the options say so.
    pub fn with_neighbours(mut self, options: &Options, cancellation: &Cancellation) -> Result<Self> {
        let has_vectors = self.raw_networks.iter().any(|raw| raw.vectors.is_some());
        let given = [(option::metric, options.metric.is_some()), (option::knn_search, options.knn_search.is_some())];
        for (unused, _) in given.into_iter().filter(|&(_, is_given)| is_given && !has_vectors) {
            let vectors = option::input_format.with("vectors");
            self.diagnostics.reports.push(message!("{} has no effect without {}", unused, vectors));
        }
        for raw in &mut self.raw_networks {
            link_neighbours(raw, options, cancellation, &mut self.diagnostics)?;
        }
        Ok(self)
    }

    #[cfg(feature = "cli")]
    pub fn inferences(&self) -> &[crate::message::Message] {
        &self.diagnostics.inferences
    }

    /// The total [`RawNetwork::size`] of the networks.
    pub fn size(&self) -> usize {
        self.raw_networks.iter().map(RawNetwork::size).sum()
    }

    /// Matches any metadata with the network once, so that it also fits the networks of [`Self::with_networks`], which
    /// may lack the names and have other flows.
    pub fn with_metadata_by_id(mut self, options: &Options) -> Result<Self> {
        if let Some(metadata) = self.metadata.take() {
            let flow = FlowGraph::new(self.clone().assemble(options)?.network.into(), &options.for_flow())?;
            self.metadata = Some(metadata.with_ids_of(&flow)?);
        }
        Ok(self)
    }

    /// This input with other networks, and without the starting map, which would bias their search towards it. The
    /// node table is left out too, because the maps of such networks are never shown.
    pub fn with_networks(&self, raw_networks: Vec<RawNetwork>) -> Self {
        Self {
            raw_networks,
            node_table: None,
            start: None,
            metadata: self.metadata.clone(),
            fingerprints: Vec::new(),
            keeps_link_order: false,
            diagnostics: Diagnostics::default(),
        }
    }

    pub(super) fn assemble(self, options: &Options) -> Result<AssembledInput> {
        let Self { raw_networks, node_table, start, metadata, fingerprints, keeps_link_order, mut diagnostics } = self;
        let assembly = AssemblyOptions { keep_link_order: keeps_link_order, ..options.for_assembly() };
        let sources = raw_networks.len();
        let has_given_links = raw_networks.iter().any(|raw| !raw.multilayer.is_empty());
        let network = assemble(raw_networks, node_table.as_deref(), &assembly, &mut diagnostics)?;
        if options.regularized && network.has_layers() {
            return Err(Error::of_options(message!(
                "{} does not work on multilayer networks; couple their layers with {}",
                option::regularized,
                option::multilayer_relax_rate
            )));
        }
        if options.relaxes_to_self() && (has_given_links || network.has_layers() && options.lumps()) {
            return Err(Error::of_options(message!(
                "{} does not work with lumped states, or with *Multilayer rows, which give the links between layers \
                 themselves; it needs *Intra rows or one file for each layer",
                option::multilayer_relax_to_self
            )));
        }
        Ok(AssembledInput { network, sources, start, metadata, fingerprints, diagnostics })
    }
}

fn starting_map(options: &Options) -> Result<Option<Assignments>> {
    if let Some(Groups::File(path)) = &options.update {
        return Ok(Some(read_earlier_map(path, &options.held_files)?.matched_by(options.match_nodes)));
    }
    let groups = options.update.as_ref().or(options.cluster_data.as_ref());
    assignments(groups, "the starting map", Subjects::States, options)
}

/// Reads a starting map or metadata. For groups that a program has listed, `name` is what messages call them, and
/// `listed` says what their ids refer to.
fn assignments<'a>(
    groups: Option<&'a Groups>,
    name: &str,
    listed: Subjects,
    options: &Options,
) -> Result<Option<Assignments>> {
    let of_pairs = |subjects, wanted, pairs: &mut dyn Iterator<Item = (Subject, String)>| {
        let mut rows = Assignments::new(name, subjects);
        pairs.for_each(|(subject, group)| rows.push(subject, [group], Details::default()));
        let nodes = &mut rows.leaves.nodes;
        (nodes.origin, nodes.prefers_names) = (if nodes.are_named() { Ids::MadeUp } else { Ids::UsersOwn }, true);
        rows.leaves.wanted = wanted;
        rows.finished()
    };
    Ok(match groups {
        None => None,
        Some(Groups::File(path)) => {
            Some(read_groups(Opened::plain(path, &options.held_files)?)?.matched_by(options.match_nodes))
        }
        Some(Groups::Map(map)) => Some(read_written_map(map, name)?.matched_by(options.match_nodes)),
        Some(Groups::Listed(pairs)) => of_pairs(
            listed,
            Some(MatchNodes::Id),
            &mut pairs.iter().map(|&(id, group)| (Subject::with_id(id), group.to_string())),
        ),
        Some(Groups::Named(pairs)) => {
            let subject = |name: &'a str| Subject {
                node: Key { id: name.parse().ok(), name, ..Key::default() },
                ..Subject::default()
            };
            of_pairs(
                Subjects::Nodes,
                options.match_nodes,
                &mut pairs.iter().map(|(name, group)| (subject(name), group.clone())),
            )
        }
        Some(Groups::InOrder(groups)) => {
            let mut pairs =
                (0..).zip(groups).filter_map(|(place, group)| Some((Subject::with_id(place), group.clone()?)));
            of_pairs(Subjects::Places, Some(MatchNodes::Id), &mut pairs)
        }
    })
}
