//! What the command does around a run: checks its files beforehand, shows progress, and writes the results.

use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;

use super::console::Console;
use super::settings::Settings;
use super::share::Share;
use super::summary::Summary;
use super::{Ending, interrupt};
use crate::error::{Error, Result};
use crate::map::{Map, Tree};
use crate::output::{Destination, File, Report, RunInfo, Target};
use crate::run::{Observer, Run, Stage};
use crate::search::TrialRecord;

pub fn run(settings: &Settings) -> Result<Ending> {
    interrupt::listen();
    let (console, output) = (Console::new(settings.silent), &settings.output);
    let run = Run::prepare(settings.input(), settings.options.clone(), &console)?;
    for warning in output.idle_flags(&run.flow.network) {
        console.warn(&warning);
    }
    let files = output.files(&run.flow.network, run.lumping.is_some());
    output.prepare(&files, run.options.for_search().trials)?;

    let interrupted = interrupt::defer();
    let job = Job { settings, console: &console, run: &run, files, trial_failure: Mutex::default() };
    let Some(outcome) = run.search(&job, Some(interrupted.clone())) else {
        console.announce("interrupted before any trial finished; nothing is written");
        return Ok(Ending::Interrupted);
    };
    let cut_short = interrupted.load(Relaxed);
    let mut trial_failure = job.trial_failure.lock().expect("no holder panicked").take();

    console.begin_stage("writing");
    let map = run.map(&outcome.tree);
    let info = job.run_info(outcome.trials.len());
    let report = job.report(&map, &info);
    if output.uses_stdout {
        console.end_progress();
    }
    output.destination.commit(output.stage(&report, &job.files, None)?)?;
    if let Some(target) = &output.share {
        let share = Share::new(settings, &run, &outcome, cut_short).with_files(&report, &job.files);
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
            info.trials_run, info.trials_asked
        ));
    }
    console.end_progress();
    let summary = Summary::new(settings, &run, &report, &outcome);
    job.write_json(output.summary.as_ref(), || summary.json())?;
    job.write_json(output.timing.as_ref(), || summary.timing_json(&console))?;
    if !settings.silent && !output.uses_stdout {
        // The results are safe, so a closed or full stdout changes nothing.
        let _ = summary.print(&console, &output.targets(&job.files, None), &mut std::io::stdout());
    }
    trial_failure.map_or(Ok(if interrupted.load(Relaxed) { Ending::Interrupted } else { Ending::Finished }), Err)
}

/// What searching and writing have in common.
struct Job<'a> {
    settings: &'a Settings,
    console: &'a Console,
    run: &'a Run,
    files: Vec<File>,
    /// The first failure to write a single trial, which must not cost the final map.
    trial_failure: Mutex<Option<Error>>,
}

impl Observer for Job<'_> {
    fn begin(&self, stage: Stage) {
        self.console.begin(stage);
    }

    fn warn(&self, warning: &str) {
        self.console.warn(warning);
    }

    fn trial_finished(&self, record: &TrialRecord, tree: &Tree) {
        self.console.count_trial(record, self.settings.run.trials_asked);
        if let Err(error) = self.write_trial(record.number, tree) {
            self.trial_failure.lock().expect("no holder panicked").get_or_insert(error);
        }
    }
}

impl<'a> Job<'a> {
    fn write_trial(&self, number: u64, tree: &Tree) -> Result<()> {
        let output = &self.settings.output;
        if !output.every_trial {
            return Ok(());
        }
        let (map, run) = (self.run.map(tree), self.run_info(1));
        output.destination.commit(output.stage(&self.report(&map, &run), &self.files, Some(number))?)
    }

    fn run_info(&self, trials_run: usize) -> RunInfo {
        RunInfo { seconds: self.console.seconds(), trials_run, ..self.settings.run.clone() }
    }

    fn report(&self, map: &'a Map, run: &'a RunInfo) -> Report<'a> {
        let output = &self.settings.output;
        Report {
            flow: &self.run.flow,
            map,
            run,
            lumping: self.run.lumping.as_ref(),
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
