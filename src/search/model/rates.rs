//! The flows that a graph consists of: the [`Rates`] of a node or module, and the [`Edge`] between two of them.

use crate::search::kernel::plogp::plogp;

/// The visit rate, the enter flow and the exit flow of a node or a module.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "mpi", derive(bytemuck::Pod, bytemuck::Zeroable))]
#[repr(C)]
pub struct Rates {
    pub flow: f64,
    pub enter: f64,
    pub exit: f64,
}

impl Rates {
    /// `crossing` is the flow over the border, summed over both directions, and `surplus` is the exit flow minus the
    /// enter flow.
    #[inline]
    pub fn from_border(flow: f64, crossing: f64, surplus: f64) -> Self {
        Self { flow, enter: (crossing - surplus) / 2.0, exit: (crossing + surplus) / 2.0 }
    }

    /// A module's term in the two-level map equation, without the parts that are the same for every partition.
    #[inline]
    pub fn term(self) -> f64 {
        plogp(self.exit + self.flow) - plogp(self.exit) - plogp(self.enter)
    }

    /// A module as a node of the next level up, where it is visited each time that the walker enters it.
    pub fn as_upper_level_node(self) -> Self {
        Self { flow: self.enter.max(0.0), ..self }
    }

    /// The rates after `other` has joined, where `between` is the flow between the two, summed over both directions.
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

/// An edge to a node. The weight is never zero, and is stored in single precision to halve the memory that a sweep
/// reads.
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
