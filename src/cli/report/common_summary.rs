//! [`CommonSummary`]: the lines and the JSON fields that ordinary and distributed runs both report.

use std::io::{self, Write};

use serde_json::{Value, json};

use super::stopwatch::Stopwatch;
use crate::flow::Convergence;
use crate::map::Statistics;
use crate::options::FlowModel;
use crate::output::{File, SixDigits, Target, VERSION};
use crate::run::RunResult;
use crate::search::TrialRecord;

pub struct CommonSummary<'a> {
    pub found: &'a RunResult,
    pub statistics: &'a Statistics,
    pub has_states: bool,
    pub model: FlowModel,
    pub convergence: Option<Convergence>,
    pub verbosity: u8,
}

pub fn line(out: &mut dyn Write, label: &str, text: &str) -> io::Result<()> {
    writeln!(out, "{label:<12}{text}")
}

pub fn describe_network(statistics: &Statistics, has_states: bool, model: FlowModel) -> String {
    let &Statistics { physical_nodes, nodes_without_links: unlinked, states, links, .. } = statistics;
    let kind = if has_states { format!("physical nodes, {states} states") } else { "nodes".into() };
    let unlinked = if unlinked > 0 { format!("; nodes without links: {unlinked}") } else { String::new() };
    let stateless = Some(statistics.nodes_without_states).filter(|&count| count > 0);
    let stateless = stateless.map(|count| format!("; further places without a state, and so without flow: {count}"));
    format!("{physical_nodes} {kind}, {links} links, {} flow{unlinked}{}", model.name(), stateless.unwrap_or_default())
}

impl CommonSummary<'_> {
    pub fn print_network(&self, out: &mut dyn Write) -> io::Result<()> {
        line(out, "Network", &describe_network(self.statistics, self.has_states, self.model))
    }

    pub fn print_map(&self, out: &mut dyn Write) -> io::Result<()> {
        let map = &self.found.map;
        for trial in self.found.trials.iter().copied().filter(|_| self.verbosity > 0) {
            let TrialRecord { number, codelength, top_modules, levels, seconds, .. } = trial;
            let text =
                format!("{} bits, {levels} levels, {top_modules} top modules, {seconds:.3} s", SixDigits(codelength));
            line(out, &format!("Trial {}", number + 1), &text)?;
        }
        let trials = self.found.trials.len();
        let origin = if trials > 1 { format!(", from {trials} trials") } else { String::new() };
        line(out, "Map", &format!("{} levels, {} top modules{origin}", map.levels(), map.top_modules()))?;
        if let counts @ [_, _, ..] = &map.modules_by_level()[..] {
            let counts =
                Vec::from_iter(counts.iter().zip(1..).map(|(count, level)| format!("{count} on level {level}")));
            line(out, "Modules", &counts.join(", "))?;
        }
        let ([bits, one_level], savings) = (map.unpenalized(), 100.0 * map.savings());
        let penalty = Some((map.codelength - bits).round()).filter(|&penalty| penalty > 0.0);
        let penalty =
            penalty.map(|bits| format!(", plus a penalty of {bits} for missing the preferred number of modules"));
        let (bits, one_level, penalty) = (SixDigits(bits), SixDigits(one_level), penalty.unwrap_or_default());
        line(out, "Codelength", &format!("{bits} bits{penalty}; one level takes {one_level}, savings {savings:.2}%"))?;
        let Statistics { entropy_rate: h, mean_depth: d, module_perplexity: p, module_assignments: a, .. } =
            self.statistics;
        let text = format!("entropy rate H {h:.3}, depth D {d:.3}, modules P {p:.3}, modules per node A {a:.3}");
        line(out, "Statistics", &text)
    }

    pub fn print_end(&self, stopwatch: &Stopwatch, written: &[(Target, File)], out: &mut dyn Write) -> io::Result<()> {
        for (stage, seconds) in stopwatch.stage_seconds().into_iter().filter(|_| self.verbosity > 1) {
            line(out, "Time", &format!("{seconds:.3} s {}", stage.name()))?;
        }
        let paths = written.iter().filter_map(|(target, _)| {
            if let Target::Path(path) = target { Some(path.display().to_string()) } else { None }
        });
        let paths: Vec<String> = paths.collect();
        if paths.is_empty() { Ok(()) } else { line(out, "Wrote", &paths.join(", ")) }
    }

    pub fn json(&self) -> Value {
        let (map, last) = (&self.found.map, self.convergence);
        json!({
            "version": VERSION,
            "codelength": map.codelength,
            "top_modules": map.top_modules(),
            "levels": map.levels(),
            "trials": self.found.trials.len(),
            "best_trial": self.found.best_trial() + 1,
            "auto_stopped": self.found.converged,
            "flow": {
                "converged": last.is_none_or(|last| last.converged),
                "iterations": last.map_or(0, |last| last.iterations),
                "error": last.map_or(0.0, |last| last.error),
            },
            "trial_codelengths": self.found.trials.iter().map(|trial| trial.codelength).collect::<Vec<_>>(),
            "trial_top_modules": self.found.trials.iter().map(|trial| trial.top_modules).collect::<Vec<_>>(),
            "one_level_codelength": map.one_level_codelength,
            "statistics": self.statistics,
            "modules_by_level": map.modules_by_level(),
            "nodes_without_links": self.statistics.nodes_without_links,
            "nodes_without_states": self.statistics.nodes_without_states,
        })
    }
}
