//! [`Summary`]: what a run found, as text for people and as JSON for scripts.

use std::cell::OnceCell;
use std::io::{self, Write};

use serde_json::{Value, json};

use super::common_summary::{CommonSummary, line};
use super::stopwatch::{Stopwatch, stage_key};
use crate::analysis::{AnalysisResults, Candidate, LevelScore, UnaskedTests};
use crate::cli::settings::Settings;
use crate::map::{ChangeKind, Changes, ModuleChanges, Overlap, Statistics};
use crate::message::{Message, Spelling, message};
use crate::options::option;
use crate::output::{File, RunInfo, SixDigits, Target, VERSION};
use crate::run::{BeforeLumping, Run, RunResult, advice, peak_memory};
use crate::search::TrialRecord;

pub struct Summary<'a> {
    settings: &'a Settings,
    run: &'a Run,
    found: &'a RunResult,
    findings: &'a AnalysisResults,
    stopwatch: &'a Stopwatch,
    /// The statistics take a pass over the links, so they are computed only if something is printed or written.
    statistics: OnceCell<Statistics>,
}

impl<'a> Summary<'a> {
    pub fn new(
        settings: &'a Settings,
        run: &'a Run,
        found: &'a RunResult,
        findings: &'a AnalysisResults,
        stopwatch: &'a Stopwatch,
    ) -> Self {
        Self { settings, run, found, findings, stopwatch, statistics: OnceCell::new() }
    }

    fn statistics(&self) -> &Statistics {
        self.statistics.get_or_init(|| Statistics::new(&self.run.flow, &self.found.map))
    }

    fn entropy_rise(&self, before: BeforeLumping) -> f64 {
        let rise = self.statistics().entropy_rate - before.original_entropy_rate;
        if rise.abs() < 1e-12 { 0.0 } else { rise }
    }

    fn cost_of_constraints(&self) -> Option<Message> {
        let (unconstrained, search) = (self.found.unconstrained_codelength?, self.run.options.for_search());
        let limits = [
            (option::min_module_size, search.min_module_size.and(self.run.options.min_module_size)),
            (option::max_module_size, self.run.options.max_module_size),
            (option::preferred_number_of_levels, search.max_levels),
        ];
        let limits = limits.into_iter().filter_map(|(id, value)| Some(id.with(value?)));
        let cost = self.found.map.codelength - unconstrained;
        Some(message!(
            "the cost of {} is {} bits, or {}% of the codelength {} without a limit",
            Message::join(limits, " and "),
            SixDigits(cost),
            format!("{:.2}", 100.0 * cost / unconstrained.max(f64::MIN_POSITIVE)),
            SixDigits(unconstrained)
        ))
    }

    fn overlap(&self) -> Option<Overlap> {
        let map = &self.found.map;
        map.has_added_overlap().then(|| map.overlap())
    }

    fn common(&self) -> CommonSummary<'_> {
        let flow = &self.run.flow;
        CommonSummary {
            found: self.found,
            statistics: self.statistics(),
            has_states: flow.network.states.is_some(),
            model: flow.model,
            convergence: flow.convergence,
            verbosity: self.settings.verbosity,
        }
    }

    pub fn print(&self, tests: &UnaskedTests, written: &[(Target, File)], out: &mut dyn Write) -> io::Result<()> {
        let (common, spelling) = (self.common(), self.run.options.spelling);
        let mut reading = self.run.reading.clone();
        reading.dedup();
        // A network that a program has built link by link was not read.
        if !reading.is_empty() {
            line(out, "Read as", &reading.join("; "))?;
        }
        for Candidate { option, value, bits, standard_error, is_chosen } in &self.findings.choices.candidates {
            let choice = if *is_chosen { ", chosen" } else { "" };
            let is_order = *option == option::markov_order.flag_name();
            let setting = if is_order { option::markov_order } else { option::max_states }.with(value);
            let text = message!(
                "{}: {} ± {} bits for the next node{}",
                setting,
                format!("{bits:.4}"),
                format!("{standard_error:.4}"),
                choice
            );
            line(out, "Tried", &text.spelt(spelling))?;
        }
        for Candidate { value, bits, standard_error, is_chosen, .. } in &self.findings.choices.time_candidates {
            let choice = if *is_chosen { ", chosen" } else { "" };
            let setting = option::markov_time.with(value);
            let text = message!(
                "{}: {} ± {} bits gained on a held-out link{}",
                setting,
                format!("{bits:.3}"),
                format!("{standard_error:.3}"),
                choice
            );
            line(out, "Tried", &text.spelt(spelling))?;
        }
        common.print_network(out)?;
        if let Some(before) = self.run.before_lumping {
            let (from, to, rise) =
                (before.original_states, common.statistics.states, SixDigits(self.entropy_rise(before)));
            line(out, "Lumped", &format!("{from} states into {to}; the entropy rate rose by {rise} bits"))?;
        }
        common.print_map(out)?;
        if let Some(changes) = &self.found.map.changes {
            print_changes(changes, if common.has_states { "states" } else { "nodes" }, out)?;
        }
        if let Some(text) = self.cost_of_constraints() {
            line(out, "Limits", &text.spelt(spelling))?;
        }
        if let Some(Overlap { shared_nodes, shared_at_top_level }) = self.overlap() {
            let text = format!(
                "nodes in several modules: {shared_nodes}, of which {shared_at_top_level} are in several top modules; \
                 the codelength is that of the partition without overlap"
            );
            line(out, "Overlap", &text)?;
        }
        if self.run.options.time_limit.is_some() && !self.found.trials.is_empty() && !self.found.cut_short {
            let count = self.found.trials.len();
            let trials = if spelling == Spelling::Flag { message!("-N {}", count) } else { option::trials.with(count) };
            line(out, "To repeat", &message!("give {} instead of {}", trials, option::time_limit).spelt(spelling))?;
        }
        for LevelScore { level, modules, ami } in &self.findings.scores {
            let name = self.run.options.known_groups.as_deref().unwrap_or_default();
            line(out, "Groups", &format!("AMI {ami:.3} with {name:?} on level {level}, which has {modules} modules"))?;
        }
        if let Some(validation) = &self.findings.validation {
            line(out, "Validation", &validation.verdict)?;
        }
        if let Some(support) = &self.findings.support {
            line(out, "Bootstrap", &support.describe())?;
        }
        if let Some(skipped) = &tests.skipped {
            line(out, "Not tested", &skipped.spelt(spelling))?;
        }
        let about_shape =
            advice(&self.run.options, &self.run.flow, &self.found.map).filter(|_| !self.found.trials.is_empty());
        for advice in about_shape.iter().chain(&tests.doubts) {
            line(out, "Advice", &advice.spelt(spelling))?;
        }
        common.print_end(self.stopwatch, written, out)
    }

    pub fn json(&self, info: &RunInfo) -> Value {
        let mut summary = self.common().json();
        if let Some(interruption) = &info.interruption {
            summary["interruption"] = interruption.as_str().into();
        }
        if let Some(before) = self.run.before_lumping {
            summary["lumping"] = json!(before);
            summary["lumping"]["entropy_rate_rise"] = self.entropy_rise(before).into();
        }
        if let Some(unconstrained) = self.found.unconstrained_codelength {
            let cost = self.found.map.codelength - unconstrained;
            summary["limits"] = json!({"cost": cost, "codelength_without_limits": unconstrained});
        }
        if let Some(changes) = &self.found.map.changes {
            summary["changes"] = KINDS.iter().map(|&kind| (kind.name(), changes.count(kind))).collect();
            summary["changes"]["modules"] = json!(changes.modules);
        }
        if let Some(overlap) = self.overlap() {
            summary["overlap"] = json!(overlap);
        }
        let choices = &self.findings.choices;
        if let Some(order) = choices.markov_order {
            summary["markov_order"] = order.into();
        }
        if !choices.candidates.is_empty() {
            summary["cross_validation"] = choices.candidates.iter().map(of_memory).collect();
        }
        summary["markov_time"] = self.run.options.for_flow().markov_time.into();
        if !choices.time_candidates.is_empty() {
            summary["markov_time_candidates"] = choices.time_candidates.iter().map(of_time).collect();
        }
        if !self.findings.scores.is_empty() {
            summary["known_groups"] = json!(self.findings.scores);
        }
        if let Some(validation) = &self.findings.validation {
            summary["validation"] = json!(validation);
        }
        if let Some(support) = &self.findings.support {
            summary["bootstrap"] = json!({
                "replicates": support.replicates,
                "confidence": support.criteria.confidence,
                "relative_noise": support.criteria.has_relative_noise,
                "core_flow": support.core_flow(),
                "standing_alone": support.standing_alone(),
            });
        }
        summary
    }

    pub fn timing_json(&self) -> Value {
        let flow = &self.run.flow;
        let stages = self.stopwatch.stage_seconds().into_iter().map(|(stage, seconds)| (stage_key(stage), seconds));
        let timing: serde_json::Map<_, _> = stages
            .chain([("total_s", self.stopwatch.seconds())])
            .map(|(key, seconds)| (key.into(), seconds.into()))
            .collect();
        let trial = |trial: TrialRecord| {
            json!({
                "trial": trial.number + 1,
                "seed": self.run.options.seed,
                "time_s": trial.seconds,
                "codelength": trial.codelength,
                "top_modules": trial.top_modules,
                "num_levels": trial.levels,
            })
        };
        let mut report = json!({
            "version": VERSION,
            "threads_requested": self.settings.threads.wanted,
            "threads_used": rayon::current_num_threads(),
            "thread_source": self.settings.threads.source,
            "network": {
                "nodes": flow.network.state_count(),
                "links": self.statistics().links,
                "directed": flow.is_directed(),
            },
            "timing": timing,
            "trials": self.found.trials.iter().copied().map(trial).collect::<Vec<_>>(),
        });
        if self.settings.output.reports_memory {
            let peak = peak_memory();
            let per = |count: f64| peak.map(|bytes| bytes as f64 / count);
            report["memory"] = json!({
                "rss_peak_mb": per(f64::from(1 << 20)),
                "bytes_per_node": per(flow.network.state_count() as f64),
                "bytes_per_link": per(self.statistics().links as f64),
            });
        }
        report
    }
}

const KINDS: [ChangeKind; 3] = [ChangeKind::Added, ChangeKind::Removed, ChangeKind::Moved];

fn print_changes(changes: &Changes, leaves: &str, out: &mut dyn Write) -> io::Result<()> {
    let counts = KINDS.map(|kind| format!("{} {}", changes.count(kind), kind.name()));
    line(out, "Changes", &format!("{leaves}: {}", counts.join(", ")))?;
    for (ModuleChanges { appeared, vanished, split, merged }, level) in changes.modules.iter().zip(1..) {
        let which = if changes.modules.len() > 1 { format!("modules on level {level}") } else { "modules".into() };
        let counts =
            format!("{appeared} appeared, {vanished} vanished, {split} split off, {merged} merged into others");
        line(out, "Changes", &format!("{which}: {counts}"))?;
    }
    Ok(())
}

fn of_memory(Candidate { option, value, bits, standard_error, is_chosen }: &Candidate) -> Value {
    let value = *value as u64;
    json!({"option": option, "value": value, "bits": bits, "standard_error": standard_error, "is_chosen": is_chosen})
}

fn of_time(Candidate { value, bits, standard_error, is_chosen, .. }: &Candidate) -> Value {
    json!({"time": value, "held_out_gain": bits, "standard_error": standard_error, "is_chosen": is_chosen})
}
