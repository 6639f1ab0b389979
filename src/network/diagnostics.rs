//! [`Diagnostics`]: what the user is told about the input.

/// What the user should hear about the input, short of an error.
#[derive(Clone, Debug, Default)]
pub struct Diagnostics {
    /// How the input was understood, for the summary.
    pub reading: Vec<String>,
    pub warnings: Vec<String>,
}
