//! [`scan`] clusters one network under a series of options, and measures how the map changes.

use std::io::{self, Write};

use indexmap::IndexSet;
use rayon::prelude::*;
use serde::Serialize;
use serde_json::json;

use super::compare::similarity::{distance, shared};
use super::consensus::{Consensus, KeptMap};
use super::cross_validation::choices::ModelChoices;
use super::cross_validation::markov_time::held_out_gains;
use super::held_out::data::Data;
use super::held_out::link_folds::LinkFolds;
use super::repeat::{QuietObserver, repeat};
use crate::cancellation::Cancellation;
use crate::error::{Error, ErrorKind, Result};
use crate::message::message;
use crate::options::{Options, TimeLength, option};
use crate::output::{Page, SixDigits};
use crate::run::{Footprint, Input, LoadedInput, Observer, Repeated, Run};
use crate::tree::{ROOT, Tree};
use crate::warning::Warning;

/// The map at one value of a scan.
#[derive(Clone, Copy, Debug, Serialize)]
#[non_exhaustive]
pub struct ScanRow {
    /// The value of the varied option.
    pub value: f64,
    /// The codelength of the map. Codelengths under different flows are not comparable, so the shortest one is not the
    /// best.
    pub codelength: f64,
    /// The codelength without modules.
    pub one_level_codelength: f64,
    /// The number of top modules.
    pub top_modules: usize,
    /// The effective number of top modules, which is 2 to the power of the entropy of their flows.
    pub module_perplexity: f64,
    /// The distance to the map of the previous row, as in [`Pair`](crate::Pair). It is `None` in the first row, and if
    /// the two maps have no state in common.
    pub distance_to_previous: Option<f64>,
    /// The mean number of bits that the top modules save in predicting a held-out link, as in
    /// [`Candidate`](crate::Candidate). It is `None` if there is no search, if no link can be held out, or if the
    /// values of the scan give different links.
    pub held_out_gain: Option<f64>,
    /// The plot needs this to tell a plateau from one giant module.
    largest_module_flow: f64,
}

#[derive(Clone, Debug)]
pub struct ScanTable {
    option: String,
    pub rows: Vec<ScanRow>,
    /// The rows in the order of their values, with the distances in that order.
    plotted: Vec<ScanRow>,
    values_asked: usize,
}

struct Scanned {
    row: ScanRow,
    map: KeptMap,
    warnings: Vec<Warning>,
}

/// Each row has the same result as a single run with the options of its point. There is a consensus if the options ask
/// for one.
pub fn scan(
    input: Input,
    option: &str,
    points: &[(f64, Options)],
    observer: &dyn Observer,
) -> Result<(ScanTable, Option<Consensus>)> {
    let read = LoadedInput::read_without_neighbours(input, for_reading(points)?, observer)?;
    // The point with the most neighbours needs the most memory. If all points have its links, they are made only once.
    let all = points.iter().map(|(_, options)| options);
    let densest = all.max_by_key(|options| (options.knn, options.density.map(f64::to_bits))).expect("there are points");
    let choice_of_links = |options: &Options| {
        let threshold = options.link_selection().and(options.weight_threshold);
        (options.knn, options.density, options.metric, options.knn_search, threshold)
    };
    let links_differ = points.iter().any(|(_, options)| choice_of_links(options) != choice_of_links(densest));
    let unlinked = links_differ.then(|| read.clone());
    let loaded_input = read.with_neighbours(densest, observer.cancellation())?;
    // Gains on different links say nothing about which map is better.
    let data_of = |options: &Options| {
        (choice_of_links(options), options.weight_threshold, options.node_limit, options.no_self_links)
    };
    let scores_gain = points.iter().all(|(_, options)| data_of(options) == data_of(densest));
    let work = |index: usize, quiet: &QuietObserver| {
        let (value, options) = &points[index];
        let own_input =
            unlinked.clone().map(|input| input.with_neighbours(options, quiet.cancellation())).transpose()?;
        cluster(own_input.as_ref().unwrap_or(&loaded_input), *value, options.clone(), scores_gain, quiet)
    };
    let footprint = || Footprint::of_variants(&loaded_input, points.iter().map(|(_, options)| options));
    let scanned = repeat(Repeated::Values, points.len(), footprint, observer, work)?;
    if scanned.is_empty() {
        return Err(Error::cancelled());
    }
    for warning in scanned.iter().flat_map(|one| &one.warnings).collect::<IndexSet<_>>() {
        observer.warn(warning.clone());
    }
    let mut order = Vec::from_iter(&scanned);
    let rows = with_distances(&order);
    let is_sorted = order.is_sorted_by(|a, b| a.row.value <= b.row.value);
    order.sort_by(|a, b| a.row.value.total_cmp(&b.row.value));
    let plotted = if is_sorted { rows.clone() } else { with_distances(&order) };
    // The maps of an interrupted scan still get their consensus.
    let input_at = |options: &Options| {
        unlinked.map_or(Ok(loaded_input), |it| it.with_neighbours(options, &Cancellation::default()))
    };
    let maps = Vec::from_iter(scanned.iter().map(|one| &one.map));
    let consensus = densest.consensus.then(|| Consensus::new(&maps, input_at)).transpose()?;
    Ok((ScanTable { option: option.into(), rows, plotted, values_asked: points.len() }, consensus))
}

/// Checks the points, and returns the options that keep the most rows. The network is read once, with those options.
fn for_reading(points: &[(f64, Options)]) -> Result<&Options> {
    let all = points.iter().map(|(_, options)| options);
    all.clone().try_for_each(Options::check)?;
    if let Some(test) = [option::bootstrap, option::validate, option::known_groups]
        .into_iter()
        .find(|&test| all.clone().any(|options| options.is_set(test)))
    {
        return Err(Error::of_options(message!(
            "a scan does not test its maps; choose a value from the scan, and then run {} at that value",
            test
        )));
    }
    let varies = |length: fn(&Options) -> &Option<TimeLength>| {
        all.clone().any(|options| length(options) != length(&points[0].1))
    };
    let lengths = [
        (option::time_window, varies(|options| &options.time_window)),
        (option::max_gap, varies(|options| &options.max_gap)),
    ];
    if let Some((flag, _)) = lengths.iter().find(|(_, varies)| *varies) {
        return Err(Error::of_options(message!("a scan reads the network once, so {} cannot vary", flag)));
    }
    let threshold = |options: &Options| options.weight_threshold.unwrap_or(0.0);
    all.min_by(|a, b| threshold(a).total_cmp(&threshold(b))).ok_or_else(|| Error::of_options("a scan needs values"))
}

fn cluster(
    loaded_input: &LoadedInput,
    value: f64,
    mut options: Options,
    scores_gain: bool,
    quiet: &QuietObserver,
) -> Result<Scanned> {
    let choices = ModelChoices::make(loaded_input, &mut options, quiet)?;
    let run = Run::prepare(loaded_input.clone(), options, quiet).map_err(|error| match error.kind() {
        ErrorKind::InvalidInput => Error::of_input(message!("at the value {}: {}", value, error.into_message())),
        _ => error,
    })?;
    let run = if run.options.consensus { run.presented()? } else { run };
    // Later warnings would only repeat that memory is short.
    let warnings = quiet.warnings();
    let map = run.map(&quiet.search(&run)?);
    let row = ScanRow {
        value,
        codelength: map.codelength,
        one_level_codelength: map.one_level_codelength,
        top_modules: if run.adds_overlap() { map.top_modules() } else { run.completed(map.clone()).top_modules() },
        module_perplexity: map.module_perplexity(),
        distance_to_previous: None,
        held_out_gain: None,
        largest_module_flow: map
            .submodules
            .row(ROOT as usize)
            .first()
            .map_or(1.0, |&top| map.modules[top as usize].flow),
    };
    let states = 0..run.unlumped().state_count();
    let home = states.clone().map(|state| map.tree.home[run.lump_of(state)]).collect();
    let tree = if map.tree.is_flat() {
        Tree::two_level(&vec![0; states.len()], 1)
    } else {
        Tree { home, parent: map.tree.parent }
    };
    let states = states.map(|state| run.unlumped().identity(state)).collect();
    // The memory that was planned for this value holds one network at a time.
    let options = run.options.clone();
    drop(run);
    let held_out_gain = if scores_gain { held_out_gain(loaded_input, &options, quiet)? } else { None };
    Ok(Scanned {
        row: ScanRow { held_out_gain, ..row },
        map: KeptMap { value, options, choices, tree, states },
        warnings,
    })
}

fn held_out_gain(loaded_input: &LoadedInput, options: &Options, quiet: &QuietObserver) -> Result<Option<f64>> {
    if options.no_infomap {
        return Ok(None);
    }
    let data = Data::new(loaded_input.clone(), options)?;
    let Some(folds) = LinkFolds::new(&data) else { return Ok(None) };
    Ok(held_out_gains(&folds, std::slice::from_ref(options), quiet)?[0].map(|gain| gain.bits))
}

fn with_distances(scanned: &[&Scanned]) -> Vec<ScanRow> {
    let distance = |index: usize| distance_between(&scanned[index.checked_sub(1)?].map, &scanned[index].map);
    let row = |index: usize| ScanRow { distance_to_previous: distance(index), ..scanned[index].row };
    (0..scanned.len()).into_par_iter().map(row).collect()
}

fn distance_between(a: &KeptMap, b: &KeptMap) -> Option<f64> {
    let both = shared(&a.tree, &b.over(&a.states));
    (!both[0].home.is_empty()).then(|| distance(&both))
}

impl ScanTable {
    /// How far the scan had come, if it was interrupted.
    pub fn interruption(&self) -> Option<String> {
        let (finished, asked) = (self.rows.len(), self.values_asked);
        (finished < asked).then(|| format!("interrupted after {finished} of {asked} values"))
    }

    pub fn write_page(&self, title: &str, out: &mut dyn Write) -> io::Result<()> {
        let title = self.interruption().map_or(title.into(), |interruption| format!("{title} ({interruption})"));
        out.write_all(
            Page::SCAN.with(&json!({"title": title, "option": self.option, "rows": self.plotted}))?.as_bytes(),
        )
    }

    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let has_gains = self.rows.iter().any(|row| row.held_out_gain.is_some());
        let last_heading = if has_gains { ",held_out_gain" } else { "" };
        writeln!(
            out,
            "value,codelength,one_level_codelength,top_modules,module_perplexity,distance_to_previous{last_heading}"
        )?;
        for row in &self.rows {
            let [bits, one_level, perplexity] =
                [row.codelength, row.one_level_codelength, row.module_perplexity].map(SixDigits);
            let [distance, gain] = [row.distance_to_previous, row.held_out_gain]
                .map(|figure| figure.map_or(String::new(), |figure| SixDigits(figure).to_string()));
            let last_cell = if has_gains { format!(",{gain}") } else { String::new() };
            writeln!(out, "{},{bits},{one_level},{},{perplexity},{distance}{last_cell}", row.value, row.top_modules)?;
        }
        Ok(())
    }
}
