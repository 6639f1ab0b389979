//! A run from start to finish: read, flow, search, write.

use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;

use super::console::Console;
use super::load::{Loaded, load};
use super::settings::Settings;
use super::share::Share;
use super::summary::Summary;
use super::{Ending, interrupt, lump};
use crate::error::{Error, Result};
use crate::flow::FlowGraph;
use crate::map::{Map, Objective, Tree};
use crate::network::Remarks;
use crate::output::{Destination, File, Lumping, Report, RunInfo, Target};
use crate::search::{Outcome, SearchOptions, search};

pub fn run(settings: &Settings) -> Result<Ending> {
    interrupt::listen();
    let console = Console::new(settings.args.output.silent);
    let mut remarks = Remarks::default();
    console.begin("reading");
    let Loaded { network, side_files, fingerprints } = load(settings, &mut remarks)?;
    remarks.warnings.drain(..).for_each(|warning| console.warn(&warning));

    console.begin("computing flow");
    let lump::Lumped { network, lumping, before: before_lumping } = lump::lump(network, settings)?;
    let (start, objective) = side_files.resolve(settings, &network, &mut remarks)?;
    remarks.warnings.drain(..).for_each(|warning| console.warn(&warning));
    let flow = FlowGraph::new(network.clone(), &settings.flow)?;
    if let Some(last) = flow.convergence.filter(|last| !last.converged) {
        console.warn(&format!(
            "the flow did not converge: after {} iterations it still changed by {:.1e}",
            last.iterations, last.error
        ));
    }
    let files = settings.output.files(&network, lumping.is_some());
    settings.output.prepare(&files, settings.search.trials.clone())?;

    let interrupted = interrupt::defer();
    let options = SearchOptions { start, interrupt: Some(interrupted.clone()), ..settings.search.clone() };
    let job = Job { settings, console: &console, flow: &flow, objective: &objective, lumping: lumping.as_ref(), files };
    let Some((outcome, mut trial_failure)) = job.search(&options) else {
        console.announce("interrupted before any trial finished; nothing is written");
        return Ok(Ending::Interrupted);
    };
    let cut_short = interrupted.load(Relaxed);

    console.begin("writing");
    let map = Map::new(&flow, &objective, &outcome.tree);
    let run = job.run_info(outcome.trials.len());
    let report = job.report(&map, &run);
    let output = &settings.output;
    if output.uses_stdout {
        console.end_progress();
    }
    output.destination.commit(output.stage(&report, &job.files, None)?)?;
    if let Some(target) = &output.share {
        let share = Share::new(settings, &fingerprints, &options, &objective, &outcome, cut_short)
            .with_files(&report, &job.files);
        output.destination.commit(vec![output.destination.stage(target, |out| share?.write(out))?])?;
    }
    if output.every_trial {
        // The best trial has been repaired since its files were written.
        let replacing = Destination { no_overwrite: false, ..output.destination.clone() };
        trial_failure = trial_failure
            .or(output.stage(&report, &job.files, Some(outcome.best)).and_then(|files| replacing.commit(files)).err());
    }
    if cut_short {
        console.announce(&format!(
            "interrupted after {} of {} trials; the best so far is kept",
            run.trials_run, run.trials_asked
        ));
    }
    console.end_progress();
    let summary = Summary::new(settings, &report, &outcome, &remarks.reading, before_lumping);
    job.write_json(output.summary.as_ref(), || summary.json())?;
    job.write_json(output.timing.as_ref(), || summary.timing_json(&console))?;
    if !settings.args.output.silent && !output.uses_stdout {
        // The results are safe, so a closed or full stdout changes nothing.
        let _ = summary.print(&console, &output.targets(&job.files, None), &mut std::io::stdout());
    }
    trial_failure.map_or(Ok(if interrupted.load(Relaxed) { Ending::Interrupted } else { Ending::Finished }), Err)
}

/// What searching and writing have in common.
struct Job<'a> {
    settings: &'a Settings,
    console: &'a Console,
    flow: &'a FlowGraph,
    objective: &'a Objective,
    lumping: Option<&'a Lumping>,
    files: Vec<File>,
}

impl<'a> Job<'a> {
    /// Also returns any failure to write a single trial, which must not cost the final map.
    fn search(&self, options: &SearchOptions) -> Option<(Outcome, Option<Error>)> {
        let asked = self.settings.run.trials_asked;
        self.console.begin_search(asked);
        if self.settings.args.search.no_infomap {
            let tree = options.start.clone().unwrap_or_else(|| Tree::flat(self.flow.network.state_count()));
            return Some((Outcome { tree, trials: Vec::new(), best: 0, converged: false }, None));
        }
        let failure = Mutex::new(None);
        let outcome = search(self.flow, self.objective, options, |record, tree| {
            self.console.trial_finished(record, asked);
            if let Err(error) = self.write_trial(record.number, tree) {
                failure.lock().expect("no holder panicked").get_or_insert(error);
            }
        });
        Some((outcome?, failure.into_inner().expect("no holder panicked")))
    }

    fn write_trial(&self, number: u64, tree: &Tree) -> Result<()> {
        let output = &self.settings.output;
        if !output.every_trial {
            return Ok(());
        }
        let (map, run) = (Map::new(self.flow, self.objective, tree), self.run_info(1));
        output.destination.commit(output.stage(&self.report(&map, &run), &self.files, Some(number))?)
    }

    fn run_info(&self, trials_run: usize) -> RunInfo {
        RunInfo { seconds: self.console.seconds(), trials_run, ..self.settings.run.clone() }
    }

    fn report(&self, map: &'a Map, run: &'a RunInfo) -> Report<'a> {
        let output = &self.settings.output;
        Report {
            flow: self.flow,
            map,
            run,
            lumping: self.lumping,
            clu_level: output.clu_level,
            hide_features: output.hide_features,
        }
    }

    fn write_json(&self, target: Option<&Target>, value: impl FnOnce() -> serde_json::Value) -> Result<()> {
        let destination = &self.settings.output.destination;
        target.map_or(Ok(()), |target| {
            destination.commit(vec![destination.stage(target, |out| writeln!(out, "{}", value()))?])
        })
    }
}
