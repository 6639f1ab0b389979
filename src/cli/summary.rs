//! [`Summary`]: what a run found, as text for people and as JSON for scripts.

use std::cell::OnceCell;
use std::io::{self, Write};

use serde_json::{Value, json};

use super::settings::Settings;
use super::stopwatch::{Stopwatch, stage_key, stage_name};
use crate::analysis::{Candidate, Findings};
use crate::map::Statistics;
use crate::output::{File, General, Target, VERSION};
use crate::run::{BeforeLumping, Found, Run, advice};
use crate::search::TrialRecord;

pub struct Summary<'a> {
    settings: &'a Settings,
    run: &'a Run,
    found: &'a Found,
    findings: &'a Findings,
    stopwatch: &'a Stopwatch,
    /// A silent run never asks for them.
    statistics: OnceCell<Statistics>,
}

impl<'a> Summary<'a> {
    pub fn new(
        settings: &'a Settings,
        run: &'a Run,
        found: &'a Found,
        findings: &'a Findings,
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

    pub fn print(&self, written: &[(Target, File)], out: &mut dyn Write) -> io::Result<()> {
        let (map, flow, statistics) = (&self.found.map, &self.run.flow, self.statistics());
        let mut line = |label: &str, text: String| writeln!(out, "{label:<12}{text}");
        let mut reading = self.run.reading.clone();
        reading.dedup();
        line("Read as", reading.join("; "))?;
        for Candidate { option, value, bits, standard_error, is_chosen } in &self.findings.choices.candidates {
            let choice = if *is_chosen { ", chosen" } else { "" };
            line(
                "Tried",
                format!("--{option} {value}: {bits:.4} ± {standard_error:.4} bits for the next node{choice}"),
            )?;
        }
        let states = if flow.network.states.is_some() {
            format!("physical nodes, {} states", statistics.states)
        } else {
            "nodes".into()
        };
        line(
            "Network",
            format!("{} {states}, {} links, {} flow", statistics.physical_nodes, statistics.links, flow.model.name()),
        )?;
        if let Some(before) = self.run.before_lumping {
            let rise = General(self.entropy_rise(before));
            line(
                "Lumped",
                format!(
                    "{} states into {}; the entropy rate rose by {rise} bits",
                    before.original_states, statistics.states
                ),
            )?;
        }
        let verbosity = self.settings.verbosity;
        for trial in self.found.final_trials().filter(|_| verbosity > 0) {
            let TrialRecord { number, codelength, top_modules, levels, seconds, .. } = trial;
            line(
                &format!("Trial {}", number + 1),
                format!("{} bits, {levels} levels, {top_modules} top modules, {seconds:.3} s", General(codelength)),
            )?;
        }
        let trials = self.found.trials.len();
        let best_of = if trials > 1 { format!(", the best of {trials} trials") } else { String::new() };
        line("Map", format!("{} levels, {} top modules{best_of}", map.levels(), map.top_modules()))?;
        let (one_level, savings) = (General(map.one_level_codelength), 100.0 * map.savings());
        line(
            "Codelength",
            format!("{} bits; one level takes {one_level}, savings {savings:.2}%", General(map.codelength)),
        )?;
        let Statistics { entropy_rate: h, mean_depth: d, module_perplexity: p, module_assignments: a, .. } = statistics;
        line(
            "Statistics",
            format!("entropy rate H {h:.3}, depth D {d:.3}, modules P {p:.3}, modules per node A {a:.3}"),
        )?;
        if let Some(support) = &self.findings.support {
            line("Bootstrap", support.describe())?;
        }
        if trials > 0
            && let Some(advice) = advice(&self.run.options, flow, map)
        {
            line("Advice", advice)?;
        }
        for (stage, seconds) in self.stopwatch.stage_seconds().into_iter().filter(|_| verbosity > 1) {
            line("Time", format!("{seconds:.3} s {}", stage_name(stage)))?;
        }
        let paths = written.iter().filter_map(|(target, _)| {
            if let Target::Path(path) = target { Some(path.display().to_string()) } else { None }
        });
        let paths: Vec<String> = paths.collect();
        if paths.is_empty() { Ok(()) } else { line("Wrote", paths.join(", ")) }
    }

    pub fn json(&self) -> Value {
        let (map, last) = (&self.found.map, self.run.flow.convergence);
        let mut summary = json!({
            "version": VERSION,
            "codelength": map.codelength,
            "top_modules": map.top_modules(),
            "levels": map.levels(),
            "trials": self.found.trials.len(),
            "best_trial": self.found.best + 1,
            "auto_stopped": self.found.converged,
            "flow": {
                "converged": last.is_none_or(|last| last.converged),
                "iterations": last.map_or(0, |last| last.iterations),
                "error": last.map_or(0.0, |last| last.error),
            },
            "trial_codelengths": self.found.final_trials().map(|trial| trial.codelength).collect::<Vec<_>>(),
            "trial_top_modules": self.found.final_trials().map(|trial| trial.top_modules).collect::<Vec<_>>(),
            "one_level_codelength": map.one_level_codelength,
            "statistics": self.statistics(),
        });
        if let Some(before) = self.run.before_lumping {
            summary["lumping"] = json!(before);
            summary["lumping"]["entropy_rate_rise"] = self.entropy_rise(before).into();
        }
        let choices = &self.findings.choices;
        if let Some(order) = choices.markov_order {
            summary["markov_order"] = order.into();
        }
        if !choices.candidates.is_empty() {
            summary["cross_validation"] = json!(choices.candidates);
        }
        if let Some(support) = &self.findings.support {
            summary["bootstrap"] = json!({
                "replicates": support.replicates,
                "confidence": support.confidence,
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
        json!({
            "version": VERSION,
            "threads_requested": self.settings.threads.wanted,
            "threads_used": rayon::current_num_threads(),
            "thread_source": self.settings.threads.source,
            "network": { "nodes": flow.network.state_count(), "links": self.statistics().links, "directed": flow.is_directed() },
            "timing": timing,
            "trials": self.found.final_trials().map(trial).collect::<Vec<_>>(),
        })
    }
}
