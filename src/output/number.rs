//! [`SixDigits`] formats numbers as `%g` does in C.

use std::fmt;

/// Formats a number with six significant digits, and without trailing zeros.
pub struct SixDigits(pub f64);

/// The first six digits of a positive number, and the power of ten of the first digit.
fn digits(value: f64) -> (u32, i32) {
    const POWERS: [f64; 23] = [
        1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19,
        1e20, 1e21, 1e22,
    ];
    // One multiplication by an exact power of ten gives the right digits except near a tie, and is several times faster
    // than exact formatting.
    if let Some(shift) = POWERS.iter().position(|power| value * power >= 1e5) {
        let scaled = value * POWERS[shift];
        if scaled < 999_999.0 && (scaled.fract() - 0.5).abs() > 1e-6 {
            return ((scaled + 0.5) as u32, 5 - shift as i32);
        }
    }
    let exact = format!("{value:.5e}").replace('.', "");
    let (digits, exponent) = exact.split_once('e').expect("the format has an exponent");
    (digits.parse().expect("six digits"), exponent.parse().expect("a whole exponent"))
}

impl fmt::Display for SixDigits {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if self.0 == 0.0 || !self.0.is_finite() {
            return self.0.abs().fmt(out);
        }
        let (digits, exponent) = digits(self.0.abs());
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(digits);
        let (whole, zeros, fraction) = match exponent {
            0..6 => (&digits[..=exponent as usize], "", &digits[exponent as usize + 1..]),
            -4..0 => ("0", &"000"[..(-exponent - 1) as usize], digits),
            _ => (&digits[..1], "", &digits[1..]),
        };
        let fraction = fraction.trim_end_matches('0');
        let (sign, point) = (if self.0 < 0.0 { "-" } else { "" }, if fraction.is_empty() { "" } else { "." });
        [sign, whole, point, zeros, fraction].into_iter().try_for_each(|part| out.write_str(part))?;
        if (-4..6).contains(&exponent) { Ok(()) } else { write!(out, "e{exponent:+03}") }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prints_like_c() {
        let cases = [
            (0.0, "0"),
            (-0.0, "0"),
            (1.0, "1"),
            (1.0 / 6.0, "0.166667"),
            (100.0, "100"),
            (-2.5, "-2.5"),
            (0.0001, "0.0001"),
            (0.00001234567, "1.23457e-05"),
            (999999.5, "1e+06"),
            (123456.0, "123456"),
            (1234567.0, "1.23457e+06"),
            (0.9999996, "1"),
            (0.00009999996, "0.0001"),
            (1e-300, "1e-300"),
            (100000.5, "100000"),
            (0.001953125, "0.00195312"),
        ];
        for (value, text) in cases {
            assert_eq!(SixDigits(value).to_string(), text);
        }
    }
}
