//! [`Share`]: the trials of one machine, in the file that `--trial-results` writes.
//!
//! A share carries the finished output files of its map, so merging needs neither the network nor a search: it takes
//! the files of the best share. After a bootstrap, a share also carries its replicates and an outline of its map, so
//! that the map can be assessed by the replicates of all shares.

use std::cmp::Ordering;
use std::io::{self, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::fingerprints::fingerprint_of_options;
use super::settings::Settings;
use crate::analysis::{AnalysisResults, Replicate};
use crate::error::{Error, Result};
use crate::fingerprint::hexadecimal_fingerprint;
use crate::input::{content_fingerprint, read_text};
use crate::map::CoreCriteria;
use crate::output::{File, MapOutline, Report, RunInfo, VERSION};
use crate::run::{Run, RunResult};
use crate::search::TrialRecord;

const FORMAT: &str = "infomap-trials";
/// The version of the format that is written. Version 1 had no replicates.
const FORMAT_VERSION: u32 = 2;

#[derive(Serialize, Deserialize)]
pub struct Share {
    format: String,
    format_version: u32,
    pub version: String,
    /// Fingerprints of the content of the networks, and of all options that affect the output files.
    pub network: String,
    pub options: String,
    /// The full paths of the files that the run read, and a fingerprint of each network. `merge` must not replace those
    /// files, and the fingerprints still identify a network on another machine. Shares from before 1.2.0 have neither.
    #[serde(default)]
    pub input_files: Vec<String>,
    #[serde(default)]
    network_files: Vec<String>,
    pub interrupted: bool,
    pub trials: Vec<TrialRecord>,
    pub codelength: f64,
    /// The search's own measure of that codelength. Shares from before 1.2.0 have it only for their trials.
    score: Option<f64>,
    pub name: String,
    pub files: Vec<ShareFile>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub replicates: Vec<Replicate>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub assessed: Option<Assessed>,
}

#[derive(Serialize, Deserialize)]
pub struct Assessed {
    pub outline: MapOutline,
    #[serde(flatten)]
    pub criteria: CoreCriteria,
}

#[derive(Serialize, Deserialize)]
pub struct ShareFile {
    pub suffix: String,
    pub content: String,
}

impl Share {
    pub fn new(settings: &Settings, run: &Run, found: &RunResult, findings: &AnalysisResults, info: &RunInfo) -> Self {
        let output = &settings.output;
        Self {
            format: FORMAT.into(),
            format_version: FORMAT_VERSION,
            version: VERSION.into(),
            network: hexadecimal_fingerprint(&run.fingerprints),
            options: fingerprint_of_options(run, &output.write_options, &output.files(run)),
            input_files: output.destination.inputs.iter().map(|path| path.to_string_lossy().into()).collect(),
            network_files: run.fingerprints.iter().map(|&one| hexadecimal_fingerprint(&vec![one])).collect(),
            interrupted: info.interruption.is_some(),
            trials: found.trials.clone(),
            codelength: 0.0,
            score: Some(found.score),
            name: settings.title.clone(),
            files: Vec::new(),
            replicates: findings.replicates.clone(),
            assessed: None,
        }
    }

    pub fn with_files(mut self, report: &Report, files: &[File]) -> io::Result<Self> {
        self.codelength = report.map.codelength;
        self.assessed =
            report.support.map(|support| Assessed { outline: MapOutline::new(report), criteria: support.criteria });
        for file in files {
            let mut content = Vec::new();
            if !file.format.needs_bootstrap() {
                file.write(report, &mut content)?;
            }
            self.files.push(ShareFile {
                suffix: file.suffix(),
                content: String::from_utf8(content).map_err(io::Error::other)?,
            });
        }
        Ok(self)
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        serde_json::to_writer(&mut *out, self)?;
        writeln!(out)
    }

    pub fn read(path: &Path) -> Result<Self> {
        let text = read_text(path)?;
        let refuse = |problem: &str| Error::in_file(&text.name, problem);
        let share: Self = serde_json::from_str(&text.body).map_err(|error| {
            refuse(&if error.is_eof() {
                "the share is cut off; run it again".into()
            } else {
                format!("not a share from --trial-results: {error}")
            })
        })?;
        let leaves_folder = |part: &str| part.contains(std::path::is_separator);
        if share.format != FORMAT
            || share.trials.is_empty()
            || share.assessed.as_ref().is_some_and(|assessed| !assessed.outline.is_valid())
            || share.files.iter().any(|file| leaves_folder(&file.suffix))
        {
            Err(refuse("not a share from --trial-results"))
        } else if share.format_version > FORMAT_VERSION {
            Err(refuse(&format!("the share is in a newer format, from infomap {}", share.version)))
        } else if share.interrupted {
            Err(refuse("the share was cut off by an interrupt; run it again"))
        } else {
            Ok(share)
        }
    }

    /// Whether a file has the content of a network that the trials ran on.
    pub fn came_from(&self, file: &Path) -> bool {
        let found = content_fingerprint(file).map(|text| hexadecimal_fingerprint(&vec![text]));
        found.is_some_and(|found| found == self.network || self.network_files.contains(&found))
    }

    /// Orders shares so that the one with the better map comes first.
    pub fn rank(&self, other: &Self) -> Ordering {
        let as_trial = |share: &Self| {
            let best = *share.trials.iter().min_by(|a, b| a.rank(b)).expect("a share has trials");
            TrialRecord { score: share.score.unwrap_or(best.score), ..best }
        };
        as_trial(self).rank(&as_trial(other))
    }
}
