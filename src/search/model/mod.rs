//! The data that the search works on: the graph, and partitions and hierarchies of it together with their costs.

pub mod codebook;
pub mod contributions;
pub mod edges;
pub mod graph;
pub mod groups;
pub mod hierarchy;
pub mod loads;
pub mod partition;
pub mod rates;
