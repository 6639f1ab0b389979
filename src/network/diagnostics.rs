//! [`Diagnostics`]: what the user is told about the input.

/// What the user should be told about the input, other than errors.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    /// A description of how the input was read, for the summary.
    pub reading: Vec<String>,
    pub warnings: Vec<String>,
}
