//! [`Study`]: a run, and the analyses that its options ask for around it.

use super::bootstrap::{Replicate, replicates};
use super::resample;
use super::support::assess;
use crate::error::{Error, Result};
use crate::map::{Map, Support};
use crate::run::{Found, Input, Material, Observer, Options, Resample, Run, Stage};

const CONFIDENCE: f64 = 0.95;

pub struct Study {
    pub run: Run,
    /// What the bootstrap resamples, and how.
    resampling: Option<(Material, Resample)>,
}

/// What is known of a map besides itself.
#[derive(Default)]
pub struct Findings {
    /// Absent if no replicate has finished.
    pub support: Option<Support>,
    pub replicates: Vec<Replicate>,
}

impl Study {
    /// Does all that can fail.
    pub fn prepare(input: Input, options: Options, observer: &dyn Observer) -> Result<Self> {
        let material = Material::read(input, &options, observer)?;
        let mut resampling = None;
        if options.bootstrap > 0 {
            if options.no_infomap && material.start.is_none() {
                return Err(Error::Options(
                    "--bootstrap with --no-infomap needs a map to assess; give one with -c".into(),
                ));
            }
            resampling = Some((material.clone(), resample::method(&material.drafts, &options)?));
        }
        Ok(Self { run: Run::prepare(material, options, observer)?, resampling })
    }

    pub fn search(&self, observer: &dyn Observer) -> Result<(Found, Findings)> {
        let found = self.run.search(observer)?;
        let findings = self.bootstrap(&found.map, observer)?;
        observer.begin(Stage::Results);
        Ok((found, findings))
    }

    fn bootstrap(&self, map: &Map, observer: &dyn Observer) -> Result<Findings> {
        let Some((material, method)) = &self.resampling else { return Ok(Findings::default()) };
        let replicates = replicates(&self.run, material, *method, observer)?;
        let confidence = self.run.options.confidence.unwrap_or(CONFIDENCE);
        let support =
            (!replicates.is_empty()).then(|| assess(&map.tree, &self.run.flow.state_flow, &replicates, confidence));
        Ok(Findings { support, replicates })
    }
}
