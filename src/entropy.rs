//! The term that every entropy in the program is a sum of.

/// `x log₂ x`, and 0 at 0. The logarithm is `libm`'s, which gives the same bits on every machine.
pub fn plogp(x: f64) -> f64 {
    if x > 0.0 && x != 1.0 { x * libm::log2(x) } else { 0.0 }
}

/// The entropy of `rates` in bits, times their sum: the cost of a codebook used at these rates.
pub fn codebook_length(rates: impl IntoIterator<Item = f64>) -> f64 {
    let (total, terms) = rates.into_iter().fold((0.0, 0.0), |(total, terms), rate| (total + rate, terms + plogp(rate)));
    (plogp(total) - terms).max(0.0)
}
