//! Support for scripts that were written for other versions of Infomap.

pub mod aliases;
pub mod dialect;
pub mod unsupported;
pub mod words;
