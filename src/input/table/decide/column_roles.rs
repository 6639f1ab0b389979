//! [`Columns`]: which column of a table has which role.

#[derive(Debug, Default)]
pub struct Columns {
    /// Source and target, or the three nodes of a 3gram.
    pub nodes: Vec<usize>,
    /// None, that of the link, or those of its source and target.
    pub layers: Vec<usize>,
    pub time: Option<usize>,
    pub weight: Option<usize>,
    /// Whether the user has said which column is the weight, or that none is.
    pub weight_is_given: bool,
}

impl Columns {
    pub fn uses(&self, index: usize) -> bool {
        self.nodes.contains(&index) || self.layers.contains(&index) || [self.weight, self.time].contains(&Some(index))
    }
}
