//! `x log₂ x` by a polynomial, for many values at once, in the widest vectors that the CPU has.
//!
//! Every width runs the same additions, multiplications and divisions, none of them fused, so the
//! results are the same bit for bit. The logarithm's error is below 1e-13.

use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

/// Values are processed in groups of this many.
pub const LANES: usize = 8;

/// Zero, and the slightly negative rates that rounding leaves, count as this.
const SMALLEST: f64 = 1e-200;

#[inline(always)]
pub fn plogp(x: f64) -> f64 {
    const MANTISSA: u64 = (1 << 52) - 1;
    const TWO_TO_52: f64 = (1u64 << 52) as f64;
    let x = if x > SMALLEST { x } else { SMALLEST };
    // Splits x into 2^exponent times a factor between 1/√2 and √2.
    let bits = x.to_bits() + (1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let exponent = f64::from_bits((bits >> 52) | TWO_TO_52.to_bits()) - (TWO_TO_52 + 1023.0);
    let factor = f64::from_bits((bits & MANTISSA) + FRAC_1_SQRT_2.to_bits());
    // ln(factor) = 2 artanh(s)
    let s = (factor - 1.0) / (factor + 1.0);
    let z = s * s;
    let z2 = z * z;
    let pair = |odd: f64| 2.0 * LOG2_E / odd + 2.0 * LOG2_E / (odd + 2.0) * z;
    let series = (pair(1.0) + z2 * pair(5.0)) + (z2 * z2) * (pair(9.0) + z2 * pair(13.0));
    x * (exponent + s * series)
}

#[inline(always)]
fn each_group(groups: &mut [[f64; LANES]]) {
    for group in groups {
        // Keeps the compiler from vectorizing across groups, which only long slices would repay.
        for value in std::hint::black_box(group) {
            *value = plogp(*value);
        }
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn with_avx2(groups: &mut [[f64; LANES]]) {
    each_group(groups);
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx512f")]
fn with_avx512(groups: &mut [[f64; LANES]]) {
    each_group(groups);
}

/// An implementation that this CPU can run.
#[derive(Clone, Copy)]
pub struct Width(unsafe fn(&mut [[f64; LANES]]));

impl Width {
    /// From the narrowest to the widest.
    fn supported() -> Vec<Self> {
        #[allow(unused_mut)]
        let mut widths = vec![Self(each_group)];
        #[cfg(target_arch = "x86_64")]
        {
            widths.extend(is_x86_feature_detected!("avx2").then_some(Self(with_avx2)));
            widths.extend(is_x86_feature_detected!("avx512f").then_some(Self(with_avx512)));
        }
        widths
    }

    #[inline(always)]
    pub fn plogp_groups(self, groups: &mut [[f64; LANES]]) {
        // SAFETY: only `supported` makes a `Width`, after detecting the function's CPU features.
        unsafe { self.0(groups) }
    }

    /// Replaces each value by its [`plogp`], and pads `values` to whole groups.
    #[inline]
    pub fn plogp_all(self, values: &mut Vec<f64>) {
        let padded = values.len().next_multiple_of(LANES);
        values.extend_from_slice(&[0.0; LANES]);
        values.truncate(padded);
        self.plogp_groups(values.as_chunks_mut().0);
    }
}

impl Default for Width {
    fn default() -> Self {
        Self::supported().pop().expect("the portable width is always there")
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;

    fn samples() -> Vec<f64> {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let random = (0..10_001).map(|_| 10f64.powf(rng.random_range(-30.0..3.0)));
        random.chain([0.0, -1e-17, 1.0, 0.5, FRAC_1_SQRT_2]).collect()
    }

    #[test]
    fn every_width_equals_the_scalar_result() {
        let values = samples();
        for width in Width::supported() {
            let mut results = values.clone();
            width.plogp_all(&mut results);
            for (&value, result) in values.iter().zip(results) {
                assert_eq!(result.to_bits(), plogp(value).to_bits(), "at {value}");
            }
        }
    }

    #[test]
    fn the_polynomial_is_close_to_the_logarithm() {
        for value in samples() {
            let error = (plogp(value) - crate::entropy::plogp(value)).abs();
            assert!(error <= 1e-13 * value.max(1e-100), "{error} at {value}");
        }
    }
}
