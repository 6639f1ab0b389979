//! [`Gain`]: the bits that a map saves in predicting held-out data.
//!
//! A prediction that knows nothing of the map is mixed with one that follows its modules. The mixture gets the
//! proportions that predict best, so a useless map gains nothing, but never loses.

/// The best mixture is found by halving an interval this many times.
const BISECTIONS: usize = 30;

/// A held-out link or step.
#[derive(Clone, Copy)]
pub struct Prediction {
    pub weight: f64,
    /// Its probability by the modules, divided by its probability without them.
    pub ratio: f64,
}

#[derive(Clone, Copy, Default)]
pub struct Gain {
    /// The mean number of bits saved for each held-out link or step.
    pub bits: f64,
    pub standard_error: f64,
}

impl Gain {
    /// Returns `None` if nothing was held out.
    pub fn of(predictions: &[Prediction]) -> Option<Self> {
        let total = Some(predictions.iter().map(|one| one.weight).sum::<f64>()).filter(|&total| total > 0.0)?;
        let trust = best_trust(predictions);
        let saved = || predictions.iter().map(|one| (one.weight / total, libm::log2(1.0 + trust * (one.ratio - 1.0))));
        let bits: f64 = saved().map(|(fraction, saved)| fraction * saved).sum();
        let variance: f64 = saved().map(|(fraction, saved)| (fraction * (saved - bits)).powi(2)).sum();
        Some(Self { bits, standard_error: variance.sqrt() })
    }
}

/// The fraction of the modules' prediction in the best mixture. The gain is concave in it, so its slope crosses 0 once.
fn best_trust(predictions: &[Prediction]) -> f64 {
    let slope = |trust: f64| {
        predictions.iter().map(|one| one.weight * (one.ratio - 1.0) / (1.0 + trust * (one.ratio - 1.0))).sum::<f64>()
    };
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..BISECTIONS {
        let middle = (low + high) / 2.0;
        if slope(middle) > 0.0 { low = middle } else { high = middle }
    }
    low
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The gain of two equal modules that hold this fraction of the held-out links.
    fn gain_of_halves(within: f64) -> f64 {
        Gain::of(&[Prediction { weight: within, ratio: 2.0 }, Prediction { weight: 1.0 - within, ratio: 0.0 }])
            .unwrap()
            .bits
    }

    #[test]
    fn two_halves_gain_one_bit_less_the_entropy_of_staying() {
        let entropy = -0.9 * 0.9f64.log2() - 0.1 * 0.1f64.log2();
        assert!((gain_of_halves(0.9) - (1.0 - entropy)).abs() < 1e-8);
        assert!((gain_of_halves(1.0) - 1.0).abs() < 1e-8);
    }

    #[test]
    fn modules_that_mislead_gain_nothing() {
        assert_eq!(gain_of_halves(0.3), 0.0);
    }
}
