//! [`Columns`]: which column of a table has which role.

#[derive(Debug, Default)]
pub struct Columns {
    /// The columns of the source and the target, or of the three nodes of a 3gram.
    pub nodes: Vec<usize>,
    /// This is empty, or holds the column of the link's layer, or those of the source's layer and the target's layer.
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
