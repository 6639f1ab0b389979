//! Reads everything that a run is given: its networks, its starting map and its metadata.

use std::path::Path;

use super::settings::Settings;
use crate::error::{Error, Result};
use crate::flow::Model;
use crate::input::{Assignments, Text, read_network};
use crate::map::{Metadata, Objective, Tree};
use crate::network::{Network, Remarks, assemble};

pub struct Loaded {
    pub network: Network,
    pub side_files: SideFiles,
    /// Of the networks' content, whatever their names, compression or encoding.
    pub fingerprints: Vec<u64>,
}

/// What speaks of the network's nodes, and so must wait until any lumping is done.
pub struct SideFiles {
    start: Option<Assignments>,
    metadata: Option<Assignments>,
}

pub fn load(settings: &Settings, remarks: &mut Remarks) -> Result<Loaded> {
    let read = |path: &Path| Assignments::read(&Text::open(path)?);
    let mut start = settings.args.input.cluster_data.as_deref().map(read).transpose()?;
    let mut metadata = settings.args.objective.meta_data.as_deref().map(read).transpose()?;
    let (mut drafts, mut fingerprints) = (Vec::new(), Vec::new());
    for path in &settings.networks {
        let text = Text::open(path)?;
        fingerprints.extend(settings.output.share.is_some().then(|| text.fingerprint()));
        let contents = read_network(&text, &settings.read, remarks)?;
        drafts.push(contents.draft);
        (start, metadata) = (start.or(contents.start), metadata.or(contents.metadata));
    }
    let network = assemble(drafts, &settings.assembly, remarks)?;
    if settings.flow.regularization.is_some() && network.has_layers() {
        return Err(Error::Options(
            "--regularized does not work on multilayer networks; couple their layers with --multilayer-relax-rate"
                .into(),
        ));
    }
    let side_files = SideFiles { start, metadata };
    remarks.warnings.extend(idle_options(settings, &network, &side_files));
    Ok(Loaded { network, side_files, fingerprints })
}

impl SideFiles {
    pub fn resolve(
        self,
        settings: &Settings,
        network: &Network,
        remarks: &mut Remarks,
    ) -> Result<(Option<Tree>, Objective)> {
        let args = &settings.args.objective;
        let start = self.start.map(|rows| rows.tree(network, settings.start, remarks)).transpose()?;
        let categories = self.metadata.map(|rows| rows.categories(network, remarks)).transpose()?;
        let objective = Objective {
            metadata: categories.map(|category| Metadata {
                category,
                rate: args.meta_data_rate.unwrap_or(1.0),
                unweighted: args.meta_data_unweighted,
            }),
            entropy_correction: args.entropy_corrected.then(|| args.entropy_correction_strength.unwrap_or(1.0)),
            preferred_modules: args.preferred_number_of_modules.filter(|&count| count > 0),
        };
        Ok((start, objective))
    }
}

/// Scripts pass such options harmlessly, so they get a warning and not an error.
fn idle_options(settings: &Settings, network: &Network, side_files: &SideFiles) -> Vec<String> {
    let super::args::Args { input, layers, flow, objective, output, .. } = &settings.args;
    let model = settings.flow.model_for(network);
    let (directed, bipartite, higher_order) =
        (model == Model::Directed, network.first_feature.is_some(), network.states.is_some());
    let relaxes = layers.multilayer_relax_rate.is_some() || layers.multilayer_relax_by_jsd;
    let limits_reach = layers
        .multilayer_relax_limit
        .or(layers.multilayer_relax_limit_up)
        .or(layers.multilayer_relax_limit_down)
        .is_some();
    let iterates = flow.max_flow_iterations.or(flow.min_flow_iterations).is_some() || flow.flow_tolerance.is_some();
    let teleports = directed && !flow.regularized;
    let two_step = flow.bipartite_teleportation && bipartite;
    let rules = [
        ("-f", flow.flow_model.is_some_and(|asked| asked != Model::Directed), !flow.directed, "with -d"),
        ("-p", flow.teleportation_probability.is_some(), teleports, "without -d, or with --regularized"),
        ("--to-nodes", flow.to_nodes, teleports, "without -d, or with --regularized"),
        (
            "-e",
            flow.recorded_teleportation,
            flow.regularized || directed && !two_step,
            "without -d, or with --bipartite-teleportation",
        ),
        ("limiting the flow iteration", iterates, directed, "without -d"),
        ("--regularized", flow.regularized, directed || model == Model::Undirected, "with this flow model"),
        (
            "--regularization-strength",
            flow.regularization_strength.is_some(),
            flow.regularized,
            "without --regularized",
        ),
        (
            "--variable-markov-damping",
            flow.variable_markov_damping.is_some(),
            flow.variable_markov_time,
            "without --variable-markov-time",
        ),
        (
            "--variable-markov-min-scale",
            flow.variable_markov_min_scale.is_some(),
            flow.variable_markov_time,
            "without --variable-markov-time",
        ),
        ("--bipartite-teleportation", flow.bipartite_teleportation, bipartite, "without *Bipartite"),
        ("--skip-adjust-bipartite-flow", flow.skip_adjust_bipartite_flow, bipartite, "without *Bipartite"),
        ("--hide-bipartite-nodes", output.hide_bipartite_nodes, bipartite, "without *Bipartite"),
        ("--meta-data-rate", objective.meta_data_rate.is_some(), side_files.metadata.is_some(), "without --meta-data"),
        (
            "--meta-data-unweighted",
            objective.meta_data_unweighted,
            side_files.metadata.is_some(),
            "without --meta-data",
        ),
        (
            "--entropy-correction-strength",
            objective.entropy_correction_strength.is_some(),
            objective.entropy_corrected,
            "without --entropy-corrected",
        ),
        (
            "--assign-to-neighbouring-module",
            input.assign_to_neighbouring_module,
            side_files.start.is_some(),
            "without -c",
        ),
        ("relaxing layers", relaxes || limits_reach, network.has_layers(), "without layers"),
        (
            "--matchable-multilayer-ids",
            layers.matchable_multilayer_ids.is_some(),
            network.has_layers(),
            "without layers",
        ),
        ("--match-nodes", layers.match_nodes.is_some(), settings.networks.len() > 1, "with one file"),
        ("lumping", layers.lump_states || layers.max_states.is_some(), higher_order, "on a first-order network"),
        ("--expanded", output.expanded, higher_order, "on a first-order network"),
        (
            "--state-level",
            output.state_level,
            higher_order && settings.output.is_piped(),
            "unless a higher-order map goes to stdout",
        ),
        (
            "--clu-level",
            output.clu_level.is_some(),
            settings.output.formats.contains(&crate::output::Format::Clu),
            "without --clu",
        ),
    ];
    let idle = rules.into_iter().filter(|&(_, given, applies, _)| given && !applies);
    idle.map(|(option, _, _, condition)| format!("{option} has no effect {condition}")).collect()
}
