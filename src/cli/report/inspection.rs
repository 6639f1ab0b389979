//! Describes how networks are read, without searching and without writing any file.

use super::common_summary::describe_network;
use crate::analysis::{QuietObserver, settle_order};
use crate::cli::settings::Settings;
use crate::error::Result;
use crate::map::Statistics;
use crate::raw::RawNetwork;
use crate::run::{LoadedInput, Run};
use crate::tree::Tree;
use crate::warning::Warning;

/// The number of links that are shown from each file.
const SHOWN_LINKS: usize = 5;

/// Returns the lines of the report, each with its label.
pub fn inspect(settings: &Settings) -> Result<Vec<(&'static str, String)>> {
    let (observer, spelling) = (QuietObserver::default(), settings.options.spelling);
    let input = LoadedInput::read(settings.input(), &settings.options, &observer)?;
    let rows = |raw: &RawNetwork| {
        (raw.source.clone(), raw.row_count(), Vec::from_iter(raw.described_rows().take(SHOWN_LINKS)))
    };
    let files: Vec<_> = input.raw_networks.iter().map(rows).collect();
    let inferences = Vec::from_iter(input.inferences().iter().map(|inference| inference.spelt(spelling)));
    let mut options = settings.options.clone();
    settle_order(&input, &mut options, &observer)?;
    let run = Run::prepare(input, options, &observer)?;
    let mut lines = Vec::new();
    for ((name, count, links), reading) in files.into_iter().zip(&run.reading) {
        lines.extend([("File", name), ("Read as", reading.clone()), ("Rows", format!("{count}, starting with"))]);
        lines.extend(links.into_iter().map(|link| ("", link)));
    }
    lines.extend(run.reading.iter().skip(settings.networks.len()).map(|step| ("Then", step.clone())));
    let statistics = Statistics::new(&run.flow, &run.map(&Tree::flat(run.flow.network.state_count())));
    let has_states = run.flow.network.states.is_some();
    lines.push(("Network", describe_network(&statistics, has_states, run.flow.model)));
    let warnings = Vec::from_iter(settings.warnings.iter().map(Warning::of_options).chain(observer.warnings()));
    let inferences = if inferences.is_empty() { vec!["nothing".into()] } else { inferences };
    lines.extend(inferences.into_iter().map(|inference| ("Inferred", inference)));
    for warning in warnings.into_iter().map(|warning| warning.spelt(spelling).to_string()) {
        lines.extend(
            warning
                .lines()
                .enumerate()
                .map(|(index, text)| (if index == 0 { "Warning" } else { "" }, text.trim().into())),
        );
    }
    Ok(lines)
}
