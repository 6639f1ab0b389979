//! [`indicator`] turns a condition into a factor, for the sums over links whose conditions cannot be predicted.

/// Returns a function that gives 1 if its condition holds, and otherwise 0. The values are hidden from the compiler,
/// which would otherwise replace a multiplication by them with a branch.
#[inline(always)]
pub fn indicator() -> impl Fn(bool) -> f64 {
    let values = std::hint::black_box(&[0.0, 1.0]);
    move |holds| values[usize::from(holds)]
}
