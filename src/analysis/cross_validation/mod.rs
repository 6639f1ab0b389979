//! Chooses the Markov order, the number of states and the Markov time, by how well each candidate predicts held-out
//! data.

pub mod choices;
pub mod counts;
pub mod markov_order;
pub mod markov_time;
pub mod max_states;
pub mod path_sample;
pub mod selection;
pub mod through_map;
