//! Carries out a run for the command: checks its output files beforehand, runs it, and writes the files afterwards.

use std::io::Write;
use std::path::PathBuf;
use std::sync::Mutex;

use super::report::manifest::manifest;
use super::report::stopwatch::Stopwatch;
use super::report::summary::Summary;
use super::settings::Settings;
use super::share::Share;
use crate::analysis::{AnalysisResults, QuietObserver, Study};
use crate::cancellation::Cancellation;
use crate::error::{Error, Result};
use crate::map::Map;
use crate::message::{Message, file, message};
use crate::output::{File, Report, RunInfo};
use crate::run::{Input, Observer, Run, RunResult, Stage};
use crate::search::{Reporter, TrialRecord};
use crate::tree::Tree;
use crate::warning::Warning;

/// A run whose map has been written.
pub struct Done {
    pub study: Study,
    pub found: RunResult,
    pub findings: AnalysisResults,
    pub info: RunInfo,
    /// The files of an earlier run that stay beside those of this one.
    outdated: Vec<PathBuf>,
    files: Vec<File>,
    stopwatch: Stopwatch,
    failure: Option<Error>,
}

pub fn run(settings: &Settings, input: Input, observer: &dyn Observer) -> Result<Done> {
    let (output, stopwatch) = (&settings.output, Stopwatch::start());
    let started = settings.run_starting_now();
    for warning in &settings.warnings {
        observer.warn(Warning::of_options(warning));
    }
    let timed = Watcher::timing(observer, &stopwatch);
    let study = Study::prepare(input, settings.options.clone(), !settings.silent, &timed)?;
    let run = &study.run;
    for warning in output.ignored_flags(&run.flow.network, run.adds_overlap(), &run.options) {
        observer.warn(Warning::of_options(warning));
    }
    let files = output.files(run);
    if output.folder.is_some() || output.share.is_some() {
        files.iter().try_for_each(|&file| run.check_file(file))?;
    }
    output.prepare(&files, &run.options)?;

    let writer = Writer { settings, run, files: &files, started, stopwatch: &stopwatch, failure: Mutex::default() };
    let (found, findings) = study.search(&Watcher { writer: Some(&writer), ..timed })?;
    let info = RunInfo { interruption: study.interruption(&found, &findings), ..writer.run_info(found.trials.len()) };
    let report = Report {
        validation: findings.validation.as_ref(),
        ..run.report(&found.map, findings.support.as_ref(), &info, output.write_options)
    };
    let (written, unwritten): (Vec<File>, Vec<File>) =
        files.iter().partition(|file| findings.support.is_some() || !file.format.needs_bootstrap());
    let mut outdated = output.outdated_files(&files, found.map.codelength);
    outdated.extend(output.targets(&unwritten, None).iter().filter_map(|(target, _)| target.existing_file()));
    // The share and the map are written independently, so that a failure to write one does not lose the other.
    if let Some(target) = &output.share {
        // An interrupted share cannot be merged, so it is worth less than any whole one.
        match target.existing_file().filter(|earlier| info.interruption.is_some() && Share::read(earlier).is_ok()) {
            Some(whole) => outdated.push(whole),
            None => writer.keep_failure(output.destination.write(&[(target.clone(), ())], |(), out| {
                Share::new(settings, run, &found, &findings, &info).with_files(&report, &written)?.write(out)
            })),
        }
    }
    output.destination.write(&output.targets(&written, None), |file, out| file.write(&report, out))?;
    let failure = writer.failure.into_inner().expect("no holder panicked");
    Ok(Done { study, found, findings, info, outdated, files: written, stopwatch, failure })
}

impl Done {
    pub fn note_on_outdated_files(&self) -> Option<Message> {
        let files = Message::join(self.outdated.iter().map(|path| file(path.display())), ", ");
        self.outdated
            .first()
            .map(|_| message!("these files belong to an earlier run, and were not replaced: {}", files))
    }

    /// Writes the JSON files that were asked for, and the summary unless the run is silent.
    pub fn sum_up(&mut self, settings: &Settings, observer: &dyn Observer, out: &mut dyn Write) -> Result<()> {
        let output = &settings.output;
        let summary = Summary::new(settings, &self.study.run, &self.found, &self.findings, &self.stopwatch);
        let mut files = Vec::from_iter(output.summary.clone().map(|target| (target, summary.json(&self.info))));
        files.extend(output.timing.clone().map(|target| (target, summary.timing_json())));
        let written = output.targets(&self.files, None);
        let record = || manifest(settings, &self.study.run, &self.info, &written);
        files.extend(output.manifest.clone().map(|target| (target, record())));
        output.destination.write(&files, |value, out| writeln!(out, "{value}"))?;
        if settings.prints_summary(&written) {
            // The results are already saved, so neither an interrupted test nor a closed or full standard output is an
            // error.
            let quiet = QuietObserver::cancelled_by(observer.cancellation());
            let tests = self.study.unasked_tests(&self.found.map, &Watcher::timing(&quiet, &self.stopwatch));
            let _ = summary.print(&tests.unwrap_or_default(), &written, out);
        }
        self.failure.take().map_or(Ok(()), Err)
    }
}

/// Writes the files of single trials.
struct Writer<'a> {
    settings: &'a Settings,
    run: &'a Run,
    files: &'a [File],
    started: RunInfo,
    stopwatch: &'a Stopwatch,
    /// The first failure to write a trial or a share. It is reported at the end, so that the final map is still
    /// written.
    failure: Mutex<Option<Error>>,
}

impl Writer<'_> {
    fn run_info(&self, trials_run: usize) -> RunInfo {
        RunInfo { seconds: self.stopwatch.seconds(), trials_run, ..self.started.clone() }
    }

    /// Writes the files of one trial, if the user asked for the map of every trial.
    fn write_trial(&self, map: &Map, info: &RunInfo, number: u64) {
        let output = &self.settings.output;
        let report = self.run.report(map, None, info, output.write_options);
        let targets = output.targets(self.files, Some(number));
        let prepared = output.destination.prepare(targets.iter().map(|(target, _)| target));
        self.keep_failure(
            prepared.and_then(|()| output.destination.write(&targets, |file, out| file.write(&report, out))),
        );
    }

    fn keep_failure(&self, written: Result<()>) {
        if let Err(error) = written {
            self.failure.lock().expect("no holder panicked").get_or_insert(error);
        }
    }
}

/// Forwards everything to the caller's observer, and also times the stages and writes the files of finished trials.
#[derive(Clone, Copy)]
pub struct Watcher<'a> {
    observer: &'a dyn Observer,
    stopwatch: &'a Stopwatch,
    writer: Option<&'a Writer<'a>>,
}

impl<'a> Watcher<'a> {
    pub fn timing(observer: &'a dyn Observer, stopwatch: &'a Stopwatch) -> Self {
        Self { observer, stopwatch, writer: None }
    }
}

impl Observer for Watcher<'_> {
    fn begin(&self, stage: Stage) {
        self.stopwatch.begin(stage);
        self.observer.begin(stage);
    }

    fn warn(&self, warning: Warning) {
        self.observer.warn(warning);
    }

    fn trial_finished(&self, record: &TrialRecord, tree: &Tree) {
        self.observer.trial_finished(record, tree);
        if let Some(writer) = self.writer
            && writer.settings.output.every_trial
        {
            writer.write_trial(&writer.run.completed(writer.run.map(tree)), &writer.run_info(1), record.number);
        }
    }

    fn repeat_finished(&self, finished: usize, count: usize) {
        self.observer.repeat_finished(finished, count);
    }

    fn cancellation(&self) -> &Cancellation {
        self.observer.cancellation()
    }

    fn wants_each_map(&self) -> bool {
        self.writer.is_some_and(|writer| writer.settings.output.every_trial)
    }

    fn memory(&self) -> Option<u64> {
        self.observer.memory()
    }

    fn reporter(&self) -> Option<Reporter> {
        self.observer.reporter()
    }
}
