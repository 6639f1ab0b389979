//! Clusters one network that is spread over many processes, using MPI. It starts at [`cluster`], and
//! `docs/algorithm.md` describes the method.
//!
//! `world`, `halo` and `adjacency` distribute data and exchange it. `reading`, `flow`, `trial`, `listing` and `writing`
//! are the stages. The scoring of moves, the thresholds, and the solver for any graph that fits in one process all come
//! from `search`.

mod adjacency;
mod branches;
mod codelength;
mod flow;
mod graph;
mod halo;
mod indicator;
mod listing;
mod modules;
mod reading;
mod rounds;
mod tree;
mod trial;
mod two_level;
mod world;
mod writing;

use std::path::PathBuf;
use std::time::Instant;

pub use world::World;
pub use writing::write;

use crate::error::Result;
use crate::flow::Convergence;
use crate::map::Statistics;
use crate::options::{FlowModel, Options};
use crate::run::{Observer, RunResult, Stage};
use crate::search::{Seed, TrialRecord};
use flow::Flow;
use graph::DistributedGraph;
use reading::NumberedLinks;
use trial::{Scored, run_trial};

/// A map with all its modules, and with this process's part of its leaves.
pub struct Clustered {
    pub found: RunResult,
    /// The ids of those leaves.
    pub ids: Vec<u64>,
    pub statistics: Statistics,
    pub model: FlowModel,
    pub convergence: Option<Convergence>,
    /// The largest fraction of all links that any one process holds.
    pub largest_fraction: f64,
}

/// Every process must call this with the same arguments. The files are parts of one link list.
pub fn cluster(world: &World, paths: &[PathBuf], options: &Options, observer: &dyn Observer) -> Result<Clustered> {
    observer.begin(Stage::Reading);
    let (links, mut flow_options) = (NumberedLinks::read(world, paths)?, options.for_flow());
    let model =
        *flow_options.model.get_or_insert(if links.is_directed { FlowModel::Directed } else { FlowModel::Undirected });
    observer.begin(Stage::Flow);
    let Flow { ids, graph, facts } = Flow::new(world, links, &flow_options);
    if let Some(warning) = facts.convergence.map_or(Ok(None), |it| it.check(options.strict))? {
        observer.warn(warning);
    }

    observer.begin(Stage::Search { trials: options.trial_limit() });
    let one_module = Scored::one_module(&graph);
    let one_level = one_module.code.length;
    let (Scored { spread, code }, records) = best_trial(&graph, one_module, options);

    observer.begin(Stage::Results);
    let (nodes, held) = (graph.node_count(), world.each(graph.edges.rows.count()));
    let flows: Vec<f64> = graph.nodes.iter().map(|node| node.flow).collect();
    drop(graph);
    let (map, ids) = listing::list(world, &spread, &code, one_level, &ids, &flows);
    let statistics = Statistics {
        physical_nodes: nodes,
        nodes_without_states: 0,
        nodes_without_links: 0,
        states: nodes,
        links: facts.links,
        entropy_rate: facts.entropy_rate,
        mean_depth: world.sum(map.mean_depth()),
        module_perplexity: map.module_perplexity(),
        module_assignments: 1.0,
    };
    let largest_fraction = held.iter().copied().max().unwrap_or(0) as f64 / held.iter().sum::<usize>().max(1) as f64;
    let found = RunResult {
        map,
        score: code.length,
        trials: records,
        converged: false,
        cut_short: false,
        unconstrained_codelength: None,
    };
    Ok(Clustered { found, ids, statistics, model, convergence: facts.convergence, largest_fraction })
}

/// Runs the trials one after another. Returns the map of the best trial, and the records of all trials.
fn best_trial(graph: &DistributedGraph, one_module: Scored, options: &Options) -> (Scored, Vec<TrialRecord>) {
    let (mut records, mut best) = (Vec::new(), None::<(TrialRecord, Option<Scored>)>);
    for number in 0..u64::from(options.trial_limit()) {
        let started = Instant::now();
        let found = run_trial(graph, &one_module, options.two_level, Seed(options.seed).child(number as usize));
        let Scored { spread, code } = found.as_ref().unwrap_or(&one_module);
        let record = TrialRecord::new(number, &spread.hierarchy.tree, code.length, code.length, started);
        records.push(record);
        if best.as_ref().is_none_or(|(best, _)| record.rank(best).is_lt()) {
            best = Some((record, found));
        }
    }
    let (_, found) = best.expect("there is a trial");
    (found.unwrap_or(one_module), records)
}
