//! The exact logarithmic terms from which all reported entropies are computed.

/// Returns `x log₂ x`, or 0 if `x` is 0. The logarithm comes from `libm`, which gives the same result on every machine.
pub fn plogp(x: f64) -> f64 {
    if x > 0.0 && x != 1.0 { x * libm::log2(x) } else { 0.0 }
}

/// The cost in bits of a codebook whose codewords are used at these rates: their entropy, multiplied by their sum.
pub fn codebook_length(rates: impl IntoIterator<Item = f64>) -> f64 {
    let (total, terms) = rates.into_iter().fold((0.0, 0.0), |(total, terms), rate| (total + rate, terms + plogp(rate)));
    (plogp(total) - terms).max(0.0)
}
