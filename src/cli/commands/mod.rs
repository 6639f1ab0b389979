//! What each command does once its arguments have been parsed. There is one file for each command.

pub mod cluster;
pub mod compare;
#[cfg(feature = "mpi")]
pub mod distributed;
pub mod inspect;
pub mod merge;
pub mod scan;
