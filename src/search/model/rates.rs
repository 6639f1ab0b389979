//! The flows that a graph is made of: [`Rates`] at a node or module, and an [`Edge`] between two.

use crate::search::kernel::plogp::plogp;

/// Flows of a node or a module.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "mpi", derive(bytemuck::Pod, bytemuck::Zeroable))]
#[repr(C)]
pub struct Rates {
    pub flow: f64,
    pub enter: f64,
    pub exit: f64,
}

impl Rates {
    /// From the flow `crossing` the border, both ways summed, and the `surplus` of what leaves over what enters.
    #[inline]
    pub fn from_border(flow: f64, crossing: f64, surplus: f64) -> Self {
        Self { flow, enter: (crossing - surplus) / 2.0, exit: (crossing + surplus) / 2.0 }
    }

    /// A module's part of the two-level map equation, less the terms that no partition changes.
    #[inline]
    pub fn term(self) -> f64 {
        plogp(self.exit + self.flow) - plogp(self.exit) - plogp(self.enter)
    }

    /// A module as a node of the next level up, where it is visited each time that the walker enters it.
    pub fn as_upper_level_node(self) -> Self {
        Self { flow: self.enter.max(0.0), ..self }
    }

    /// Joined by `other`, with the flow `between` them.
    #[inline(always)]
    pub fn with(self, other: Self, between: f64) -> Self {
        Self {
            flow: self.flow + other.flow,
            enter: self.enter + (other.enter - between),
            exit: self.exit + (other.exit - between),
        }
    }

    #[inline(always)]
    pub fn without(self, other: Self, between: f64) -> Self {
        Self {
            flow: self.flow - other.flow,
            enter: self.enter - (other.enter - between),
            exit: self.exit - (other.exit - between),
        }
    }
}

/// Single precision halves the memory that a sweep reads. The weight is never zero.
#[derive(Clone, Copy, Debug, Default)]
pub struct Edge {
    pub node: u32,
    pub weight: f32,
}

impl Edge {
    pub fn new(node: u32, weight: f64) -> Self {
        Self { node, weight: (weight as f32).max(f32::MIN_POSITIVE) }
    }
}
