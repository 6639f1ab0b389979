//! Handles Ctrl-C and SIGTERM. Before the search has begun, a signal ends the process at once. After that, the first
//! signal asks the run to stop and save its work, and the second one ends the process.

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::{Arc, LazyLock};
use std::time::Instant;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::low_level;

use super::exit::INTERRUPTED;
use crate::output::remove_temporary_files;

/// A signal that is repeated within this time counts once, because `timeout` and other launchers send it both to the
/// process and to its group.
const ECHO_MILLISECONDS: u64 = 100;
const NEVER: u64 = u64::MAX;

static NOTHING_TO_LOSE: AtomicBool = AtomicBool::new(true);
static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Installs the signal handlers. If that fails, the signals keep their usual effect.
pub fn listen() {
    for signal in [SIGINT, SIGTERM] {
        let (start, first, requested) = (Instant::now(), AtomicU64::new(NEVER), REQUESTED.clone());
        let handler = move || {
            let now = start.elapsed().as_millis() as u64;
            let is_second = match first.fetch_min(now, SeqCst) {
                NEVER => requested.swap(true, SeqCst),
                earlier => now > earlier + ECHO_MILLISECONDS,
            };
            if is_second || NOTHING_TO_LOSE.load(SeqCst) {
                remove_temporary_files();
                low_level::exit(INTERRUPTED.into());
            }
        };
        // SAFETY: the handler only reads the clock, uses atomics and calls `_exit`, all of which a signal handler may.
        let _ = unsafe { low_level::register(signal, handler) };
    }
    // Exceeding the file size limit normally kills the process. With a handler, the write fails as it would on a full
    // disk.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}

/// From now on, the first signal only sets the returned flag, so that the run can save its work.
pub fn defer() -> Arc<AtomicBool> {
    NOTHING_TO_LOSE.store(false, SeqCst);
    REQUESTED.clone()
}

pub fn was_requested() -> bool {
    REQUESTED.load(SeqCst)
}
