//! A fast `x log₂ x`, computed by a polynomial for four values at a time.
//!
//! It uses wide vector instructions if the processor has them. Every vector width runs the same additions,
//! multiplications and divisions, none of them fused, so the results are identical bit for bit. The error of the
//! logarithm is below 1e-9, and is a continuous function of `x`.

use std::f64::consts::FRAC_1_SQRT_2;

/// Zero, and the slightly negative rates that rounding can leave, are treated as this value.
const SMALLEST: f64 = 1e-200;
/// The coefficients of 2 artanh(s) / (s ln 2) as a polynomial in s², fitted to be exact where the exponent changes.
const COEFFICIENTS: [f64; 4] = [2.885390071655848, 0.9618011320852304, 0.5765542760556385, 0.4349361737197999];

/// Four values that are processed in one vector, usually the rates of one module.
pub type Quad = [f64; 4];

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
    let (z, [a, b, c, d]) = (s * s, COEFFICIENTS);
    x * exponent + (x * s) * ((a + b * z) + (z * z) * (c + d * z))
}

#[inline(always)]
pub fn plogp_quad([a, b, c, d]: Quad) -> Quad {
    [plogp(a), plogp(b), plogp(c), plogp(d)]
}

/// Approximates log₂(a / b) to within 0.09.
#[inline(always)]
pub fn rough_log_ratio(a: f64, b: f64) -> f64 {
    (a.to_bits() as i64).wrapping_sub(b.to_bits() as i64) as f64 / (1u64 << 52) as f64
}

/// Replaces each value by its [`plogp`].
#[inline(always)]
pub fn plogp_all(quads: &mut [Quad]) {
    for quad in quads {
        // This stops the compiler from vectorizing across several quads, which would only pay for long slices.
        let quad = std::hint::black_box(quad);
        *quad = plogp_quad(*quad);
    }
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::*;
    use crate::vectorized::vectorized;

    fn samples() -> Vec<f64> {
        let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
        let random = (0..10_003).map(|_| 10f64.powf(rng.random_range(-30.0..3.0)));
        random.chain([0.0, -1e-17, 1.0, 0.5, FRAC_1_SQRT_2]).collect()
    }

    #[test]
    fn vectors_give_the_scalar_result() {
        let values = samples();
        let mut results = values.clone();
        vectorized(
            #[inline(always)]
            || plogp_all(results.as_chunks_mut().0),
        );
        for (&value, result) in values.iter().zip(results) {
            assert_eq!(result.to_bits(), plogp(value).to_bits(), "at {value}");
        }
    }

    #[test]
    fn the_polynomial_is_close_to_the_logarithm() {
        for value in samples() {
            let error = (plogp(value) - crate::entropy::plogp(value)).abs();
            assert!(error <= 1e-9 * value.max(1e-100), "{error} at {value}");
        }
    }

    #[test]
    fn the_polynomial_has_no_jump_where_the_exponent_changes() {
        assert!((plogp(FRAC_1_SQRT_2.next_up()) - plogp(FRAC_1_SQRT_2.next_down())).abs() < 1e-15);
    }
}
