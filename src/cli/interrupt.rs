//! Ctrl-C and SIGTERM: before the search they end the process at once, and from then on they ask it to wind up.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, LazyLock};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use super::INTERRUPTED;

static NOTHING_TO_LOSE: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| Arc::new(AtomicBool::new(true)));
static REQUESTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Where handlers cannot be installed, the signals keep their usual effect.
pub fn listen() {
    for signal in [SIGINT, SIGTERM] {
        let _ = flag::register_conditional_shutdown(signal, INTERRUPTED.into(), NOTHING_TO_LOSE.clone());
        let _ = flag::register(signal, REQUESTED.clone());
    }
    // With a handler, passing the file size limit fails a write like a full disk does, and does not kill.
    #[cfg(unix)]
    let _ = flag::register(signal_hook::consts::SIGXFSZ, Arc::default());
}

/// From now on, a signal only sets the returned flag.
pub fn defer() -> Arc<AtomicBool> {
    NOTHING_TO_LOSE.store(false, SeqCst);
    REQUESTED.clone()
}

pub fn was_requested() -> bool {
    REQUESTED.load(SeqCst)
}
