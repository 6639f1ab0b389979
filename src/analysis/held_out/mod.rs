//! Judges maps by data that they were not made from.
//!
//! [`Data`](data::Data) is the input, ready to be divided. It is divided into folds either by its links or by its
//! paths. [`score_maps`](folds::score_maps) then clusters the input without one fold at a time, and hands each map to a
//! function that scores it on that fold.

pub mod data;
pub mod folds;
pub mod gain;
pub mod link_folds;
pub mod observed;
pub mod path_folds;
pub mod steps;
