//! Chooses the Markov order, or the number of states, by how well each candidate predicts held-out paths.

pub mod markov_order;
pub mod max_states;
pub mod selection;
