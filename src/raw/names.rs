//! [`Names`]: many short texts in one buffer.

use serde::{Deserialize, Serialize};

/// An optional name for each index, all stored in one buffer.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Names {
    text: String,
    spans: Vec<(usize, usize)>,
}

impl Names {
    pub fn get(&self, index: usize) -> Option<&str> {
        let &(start, end) = self.spans.get(index)?;
        (start < end).then(|| &self.text[start..end])
    }

    pub fn set(&mut self, index: usize, name: &str) {
        if !name.is_empty() {
            self.spans.resize(self.spans.len().max(index + 1), (0, 0));
            self.spans[index] = (self.text.len(), self.text.len() + name.len());
            self.text.push_str(name);
        }
    }
}
