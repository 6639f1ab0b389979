//! Stands in for `interrupt.rs` in WebAssembly, which has no signals.

use std::sync::LazyLock;

use crate::cancellation::Cancellation;

pub fn listen() {}

pub fn conclude() {}

pub fn defer() {}

pub fn cancellation() -> &'static Cancellation {
    static NEVER_REQUESTED: LazyLock<Cancellation> = LazyLock::new(Cancellation::default);
    &NEVER_REQUESTED
}
