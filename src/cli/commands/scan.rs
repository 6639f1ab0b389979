//! `infomap scan`, which takes the flags of a run, and `--vary` to say which option takes which values.

use crate::analysis::{Consensus, scan};
use crate::cli::interrupt;
use crate::cli::output_settings::{OutputSettings, target_in};
use crate::cli::report::console::Console;
use crate::cli::report::stopwatch::Stopwatch;
use crate::cli::request::Request;
use crate::cli::settings::Settings;
use crate::error::{Error, Result};
use crate::message::message;
use crate::options::{Format, Options, option};
use crate::output::{File, RunInfo, Target};
use crate::run::Observer;
use crate::warning::Warning;

const MAX_VALUES: usize = 10_000;
const USAGE: &str = "expected --vary OPTION=VALUES, such as markov-time=0.5,1,2 or multilayer-relax-rate=0..1/21";

pub fn run(request: Request, vary: &str) -> Result<()> {
    let (name, values) = parse_vary(vary).ok_or_else(|| Error::of_options(USAGE))?;
    let mut points = Vec::new();
    for value in values {
        let mut varied = request.clone();
        varied.set(&name, &value.into())?;
        points.push((value, Settings::resolve(varied)?.options));
    }
    let values_differ = points.iter().any(|point| point.0 != points[0].0);
    let options_differ = points.iter().any(|point| point.1 != points[0].1);
    if values_differ && !options_differ {
        return Err(Error::of_options(format!("--{name} does not affect the map, so there is nothing to scan")));
    }
    let settings = Settings::resolve(request)?;
    settings.threads.install(|| run_in_terminal(&settings, &name, &points))
}

/// Parses `OPTION=A,B,C` or `OPTION=FIRST..LAST/COUNT`.
fn parse_vary(text: &str) -> Option<(String, Vec<f64>)> {
    let number = |text: &str| text.trim().parse().ok().filter(|number: &f64| number.is_finite());
    let (option, values) = text.split_once('=')?;
    let values = match values.split_once("..") {
        None => values.split(',').map(number).collect::<Option<_>>()?,
        Some((first, rest)) => {
            let (last, count) = rest.split_once('/')?;
            let (first, last) = (number(first)?, number(last)?);
            let count: usize = count.parse().ok().filter(|count| (2..=MAX_VALUES).contains(count))?;
            // Rounding to 12 digits turns a value such as 0.15000000000000002 into 0.15.
            let value =
                |step: usize| number(&format!("{:.11e}", first + (last - first) * step as f64 / (count - 1) as f64));
            (0..count).map(value).collect::<Option<_>>()?
        }
    };
    Some((option.trim_start_matches('-').replace('_', "-"), values))
}

#[derive(Clone, Copy)]
enum Written {
    Table,
    Plot,
}

fn run_in_terminal(settings: &Settings, option: &str, points: &[(f64, Options)]) -> Result<()> {
    interrupt::listen();
    let (console, output, has_consensus) = (Console::new(settings), &settings.output, settings.options.consensus);
    let (started, stopwatch) = (settings.run_starting_now(), Stopwatch::start());
    let files = match &output.folder {
        Some(Target::Path(folder)) => [("_scan.csv", Written::Table), ("_scan.html", Written::Plot)]
            .map(|(suffix, written)| (target_in(folder, &output.name, suffix), written))
            .into(),
        Some(Target::Stdout) if has_consensus => Vec::new(),
        Some(Target::Stdout) => vec![(Target::Stdout, Written::Table)],
        None => return Err(Error::of_options("a scan needs an output folder, or - for its table on stdout")),
    };
    warn_of_unused_options(settings, &console);
    output.destination.prepare(files.iter().map(|(target, _)| target))?;
    if has_consensus {
        let main_files = Vec::from_iter(output.formats.iter().copied().map(File::physical));
        output.destination.prepare(output.targets(&main_files, None).iter().map(|(target, _)| target))?;
    }
    let (table, consensus) = scan(settings.input(), option, points, &console)?;
    if let Some(interruption) = table.interruption() {
        console.announce(&format!("{interruption}; the finished ones are kept"));
    }
    console.end_progress();
    output.destination.write(&files, |written, out| match written {
        Written::Table => table.write_csv(out),
        Written::Plot => table.write_page(&settings.title, out),
    })?;
    let info = RunInfo { seconds: stopwatch.seconds(), interruption: table.interruption(), ..started };
    let written = consensus.as_ref().map_or(Ok(Vec::new()), |consensus| write_consensus(output, consensus, &info))?;
    if settings.prints_summary(&written) && !files.iter().any(|(target, _)| target.is_stdout()) {
        // The results are already saved, so a closed or full standard output is not an error.
        let _ = table.write_csv(&mut std::io::stdout());
    }
    Ok(())
}

fn warn_of_unused_options(settings: &Settings, console: &Console) {
    let (output, options) = (&settings.output, &settings.options);
    let wants_maps = output.formats.iter().any(|format| !matches!(format, Format::Tree | Format::Changes));
    if wants_maps && !options.consensus || output.every_trial || output.reports().next().is_some() {
        console.warn(Warning::of_options(message!(
            "a scan writes only its table, its plot and any map of {}; to get other files, run Infomap again at the \
             value that you choose",
            option::consensus
        )));
    }
    if options.overlapping && !options.consensus {
        console.warn(Warning::of_options(message!("{} has no effect on the figures of a scan", option::overlapping)));
    }
    for warning in &settings.warnings {
        console.warn(Warning::of_options(warning));
    }
}

/// Returns the files that were written.
fn write_consensus(output: &OutputSettings, consensus: &Consensus, info: &RunInfo) -> Result<Vec<(Target, File)>> {
    let (run, files) = (&consensus.run, output.files(&consensus.run));
    files.iter().try_for_each(|&file| run.check_file(file))?;
    let (report, targets) =
        (run.report(&consensus.map, None, info, output.write_options), output.targets(&files, None));
    output.destination.prepare(targets.iter().map(|(target, _)| target))?;
    output.destination.write(&targets, |file, out| file.write(&report, out)).map(|()| targets)
}
