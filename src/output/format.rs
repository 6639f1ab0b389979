//! Which files each output format consists of, and which writer produces them.

use std::io::{self, Write};

use super::Report;
use super::formats::{changes, clu, csv, graphml, json, module_map, networks, newick, paper, tables, tree};
use super::html::map_page;
use super::listing::{Level, Listing};
use super::outline::MapOutline;
use crate::error::{Error, Result};
use crate::message::message;
use crate::network::{Network, StateKey};
use crate::options::{Format, option};
use crate::syntax::PARTITION_INFIX;

/// One file of a run.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct File {
    pub format: Format,
    pub level: Level,
}

impl Format {
    /// Whether the format describes the network rather than its map.
    pub(crate) fn is_export(self) -> bool {
        matches!(self, Self::Network | Self::States | Self::Flow | Self::Multilayer | Self::Lumps | Self::Rank)
    }

    pub(crate) fn needs_bootstrap(self) -> bool {
        matches!(self, Self::Stree | Self::Support)
    }

    /// Whether the format shows overlap that was added to a map. The others need each node to be in one place, for
    /// their links, their cores or their syntax, so they hold the partition.
    fn shows_added_overlap(self) -> bool {
        !matches!(self, Self::Ftree | Self::Newick | Self::Map)
    }

    /// The files that this format gives for a network. The main file comes first.
    pub(crate) fn files(self, network: &Network, adds_overlap: bool) -> Vec<File> {
        let (physical, of_states) = (File::physical(self), File { format: self, level: Level::State });
        if adds_overlap && matches!(self, Self::Tree | Self::Clu) {
            return vec![physical, File { format: self, level: Level::Partition }];
        }
        let Some(states) = &network.states else { return vec![physical] };
        match self {
            Self::Tree | Self::Ftree | Self::Clu | Self::Newick | Self::Json | Self::Csv | Self::Graphml => {
                vec![physical, of_states]
            }
            Self::Network if states.known_by == StateKey::Layer => vec![of_states, File::physical(Self::Multilayer)],
            Self::Network | Self::Flow => vec![of_states],
            _ => vec![physical],
        }
    }
}

impl File {
    /// The file that lists physical nodes. For a format that has only one file, this is that file.
    pub fn physical(format: Format) -> Self {
        Self { format, level: Level::Physical }
    }

    /// Every file that can hold a map of a run.
    pub fn all_of_maps() -> impl Iterator<Item = Self> {
        use Format::*;
        let on_levels = |format| [Level::Physical, Level::State, Level::Partition].map(|level| Self { format, level });
        let single = [
            Html,
            Modules,
            Nodes,
            Layers,
            Roles,
            Changes,
            ScanNodes,
            Stree,
            Support,
            ExpandedTree,
            ExpandedClu,
            Map,
            ExpandedMap,
        ];
        [Tree, Ftree, Clu, Newick, Json, Csv, Graphml].into_iter().flat_map(on_levels).chain(single.map(Self::physical))
    }

    /// Fails if the file cannot hold the network's names, or would list more links between layers than `max_expansion`.
    pub fn check(self, network: &Network, max_expansion: u64) -> Result<()> {
        let lists_links_of_states = match self.format {
            Format::Network | Format::States | Format::Flow | Format::Multilayer => true,
            Format::Ftree | Format::Graphml => self.level == Level::State,
            _ => false,
        };
        if self.format == Format::Layers && !network.has_layers() {
            let problem = "the format layers needs a network with layers, whose states are not lumped";
            return Err(Error::of_options(problem));
        }
        let links = network.link_count();
        if lists_links_of_states && network.relaxation.is_some() && links > max_expansion {
            return Err(Error::of_input(message!(
                "the file NAME{} would list up to {} links between states; choose another format, narrow the \
                 coupling of the layers with {}, or raise {}",
                self.suffix(),
                links,
                option::multilayer_relax_limit,
                option::max_expansion
            )));
        }
        if self.format == Format::Graphml { graphml::check_names(network).map_err(Error::of_input) } else { Ok(()) }
    }

    /// The part of the file's name that follows the name of the run.
    pub fn suffix(self) -> String {
        let ending = match self.format {
            Format::Tree => ".tree",
            Format::Ftree => ".ftree",
            Format::Clu => ".clu",
            Format::Newick => ".nwk",
            Format::Json => ".json",
            Format::Csv => ".csv",
            Format::Html => ".html",
            Format::Graphml => ".graphml",
            Format::Network => ".net",
            Format::States => "_states.net",
            Format::Flow => "_flow.net",
            Format::ExpandedTree => "_expanded.tree",
            Format::ExpandedClu => "_expanded.clu",
            Format::Multilayer => "_multilayer.net",
            Format::Lumps => "_lumps.tsv",
            Format::Map => ".map",
            Format::ExpandedMap => "_expanded.map",
            Format::Rank => ".rank",
            Format::Stree => ".stree",
            Format::Support => "_support.csv",
            Format::Modules => "_modules.csv",
            Format::Nodes => "_nodes.csv",
            Format::Layers => "_layers.csv",
            Format::Roles => "_roles.csv",
            Format::Changes => "_changes.csv",
            Format::ScanNodes => "_scan_nodes.csv",
        };
        let infix = match self.level {
            Level::Physical => "",
            Level::State if self.format.is_export() => "_states_as_physical",
            Level::State => "_states",
            Level::Partition => PARTITION_INFIX,
        };
        format!("{infix}{ending}")
    }

    pub fn write(self, report: &Report, out: &mut dyn Write) -> io::Result<()> {
        let hides_overlap = report.map.has_added_overlap() && !self.format.shows_added_overlap();
        let mut listing = Listing::new(report, if hides_overlap { Level::Partition } else { self.level });
        // The links of an `.ftree` file refer to every row, so no row can be hidden.
        listing.hides_features &= self.format != Format::Ftree;
        if let Some(written) = paper::write_in_dialect(self.format, self.level, &listing, out) {
            return written;
        }
        let support = || report.support.ok_or_else(|| io::Error::other("no bootstrap replicate has finished"));
        match self.format {
            Format::Tree => tree::write_tree(&listing, out),
            Format::Ftree => tree::write_tree(&listing, out).and_then(|()| tree::write_links(&listing, out)),
            Format::Clu => clu::write(&listing, out),
            Format::Newick => newick::write(&listing, out),
            Format::Json => json::write(&listing, out),
            Format::Csv => csv::write(&listing, out),
            Format::Html => write_map_page(report, out),
            Format::Graphml => graphml::write(&listing, out),
            Format::Network => networks::write_pajek(report, out),
            Format::States => networks::write_states(report, out),
            Format::Flow => networks::write_flow(report, out),
            Format::ExpandedTree => paper::write_tree(&Listing::new(report, Level::State), out),
            Format::ExpandedClu => paper::write_clu(&Listing::new(report, Level::State), out),
            Format::Multilayer => networks::write_multilayer(report, out),
            Format::Lumps => report.lumping.map_or(Ok(()), |lumping| networks::write_lumps(lumping, out)),
            Format::Map => module_map::write(&listing, out),
            Format::ExpandedMap => module_map::write(&Listing::new(report, Level::State), out),
            Format::Rank => networks::write_ranks(report, out),
            Format::Stree => MapOutline::new(report).write_stree(support()?, out),
            Format::Support => MapOutline::new(report).write_support(support()?, out),
            Format::Modules => tables::write_modules(&Listing::new(report, Level::Physical), out),
            Format::Nodes => tables::write_nodes(&Listing::new(report, Level::Physical), out),
            Format::Changes => changes::write(report, out),
            Format::ScanNodes => tables::write_scan_nodes(&Listing::new(report, Level::State), out),
            Format::Roles => tables::write_roles(&Listing::new(report, Level::Physical), out),
            Format::Layers => tables::write_layers(&Listing::new(report, Level::State), out),
        }
    }
}

fn write_map_page(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let page = map_page::page(&Listing::new(report, Level::Physical))?;
    match report.support {
        Some(support) => MapOutline::new(report).write_page(&page, support, out),
        None => out.write_all(page.as_bytes()),
    }
}
