//! The part that one process plays in a `--distributed` run. Only the leader process prints.

use std::io::{self, Write};
use std::process::ExitCode;

use serde_json::json;

use crate::cli::job::Watcher;
use crate::cli::report::common_summary::{CommonSummary, line};
use crate::cli::report::console::Console;
use crate::cli::report::stopwatch::Stopwatch;
use crate::cli::request::Request;
use crate::cli::settings::Settings;
use crate::cli::{exit, interrupt};
use crate::distributed::{Clustered, World, cluster, write};
use crate::error::Result;
use crate::message::Message;
use crate::network::Network;
use crate::output::{File, RunInfo, Target};
use crate::run::{IgnoredOptions, Observer, peak_memory};
use crate::warning::Warning;

pub fn run(request: Request) -> Result<ExitCode> {
    interrupt::listen();
    World::join(|world| match start_part(world, request) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) if world.is_leader() => exit::report(error.into()),
        Err(error) => exit::status_of(&error),
    })
}

/// Every failure here and below goes through `World::agree`. Otherwise the other processes would wait for ever.
fn start_part(world: &World, request: Request) -> Result<()> {
    let mut settings = world.agree(Settings::resolve_distributed(request))?;
    settings.silent |= !world.is_leader();
    world.agree(settings.threads.pool())?.install(|| run_part(world, &settings))
}

fn run_part(world: &World, settings: &Settings) -> Result<()> {
    let (output, stopwatch, started) = (&settings.output, Stopwatch::start(), settings.run_starting_now());
    let mut console = Console::new(settings);
    console.can_save = false;
    for warning in ignored_flags(settings) {
        console.warn(Warning::of_options(warning));
    }
    let files: Vec<File> = output.formats.iter().copied().map(File::physical).collect();
    world.agree(if world.is_leader() { output.prepare(&files, &settings.options) } else { Ok(()) })?;

    let clustered = cluster(world, &settings.networks, &settings.options, &Watcher::timing(&console, &stopwatch))?;
    console.end_progress();
    let (info, targets) = (RunInfo { seconds: stopwatch.seconds(), ..started }, output.targets(&files, None));
    write(world, &clustered, &info, output.write_options.clu_level, &output.destination, &targets)?;
    world.agree(sum_up(world, settings, &clustered, &stopwatch, &targets))
}

fn ignored_flags(settings: &Settings) -> Vec<Message> {
    let (options, plain) = (&settings.options, Network::default());
    let mut ignored = IgnoredOptions { warnings: settings.warnings.clone() };
    ignored.note_flow(options, options.for_flow().model_for(&plain), false);
    [ignored.warnings, settings.output.ignored_flags(&plain, false, options)].concat()
}

fn sum_up(
    world: &World,
    settings: &Settings,
    clustered: &Clustered,
    stopwatch: &Stopwatch,
    written: &[(Target, File)],
) -> Result<()> {
    let Clustered { found, statistics, model, convergence, largest_fraction, .. } = clustered;
    let (sent_bytes, peak_bytes) =
        (world.sum(world.sent_bytes()), world.each(peak_memory().unwrap_or(0)).into_iter().max());
    if !world.is_leader() {
        return Ok(());
    }
    let common = CommonSummary {
        found,
        statistics,
        has_states: false,
        model: *model,
        convergence: *convergence,
        verbosity: settings.verbosity,
    };
    let peak_bytes = peak_bytes.filter(|&bytes| bytes > 0);
    let mut summary = common.json();
    summary["distributed"] = json!({
        "processes": world.size,
        "largest_share": largest_fraction,
        "peak_bytes": peak_bytes,
        "sent_bytes": sent_bytes,
    });
    let files = Vec::from_iter(settings.output.summary.clone().map(|target| (target, summary)));
    settings.output.destination.write(&files, |value, out| writeln!(out, "{value}"))?;

    let print = |out: &mut dyn Write| {
        let parts = settings.networks.len();
        line(out, "Read as", &if parts > 1 { format!("link list, in {parts} parts") } else { "link list".into() })?;
        common.print_network(out)?;
        let memory = peak_bytes.map(|bytes| format!(" and {} MiB", bytes >> 20)).unwrap_or_default();
        let (processes, percent, sent) = (world.size, 100.0 * largest_fraction, sent_bytes / statistics.links);
        line(
            out,
            "Processes",
            &format!("{processes}, each with at most {percent:.1}% of the links{memory}; {sent} bytes sent per link"),
        )?;
        common.print_map(out)?;
        common.print_end(stopwatch, written, out)
    };
    if settings.prints_summary(written) {
        // The results are already saved, so a closed or full standard output is not an error.
        let _ = print(&mut io::stdout());
    }
    Ok(())
}
