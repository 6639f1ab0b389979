//! Handles Ctrl-C and SIGTERM. Before the search has begun, a signal ends the process at once. After that, the first
//! signal asks the run to stop and save its work, and the second one ends the process.
//!
//! A shell ends a loop on Ctrl-C only if the program died by that signal. So after a SIGINT from the terminal, the
//! process does that instead of exiting with a status.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::io::{self, Write};
use std::sync::LazyLock;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::time::Instant;

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::low_level;

use super::exit::INTERRUPTED;
use crate::cancellation::Cancellation;
use crate::output::remove_temporary_files;

/// A signal that is repeated within this time counts once, because `timeout` and other launchers send it both to the
/// process and to its group.
const ECHO_MILLISECONDS: u64 = 100;
const NEVER: u64 = u64::MAX;

static NOTHING_TO_LOSE: AtomicBool = AtomicBool::new(true);
static CAME_FROM_TERMINAL: AtomicBool = AtomicBool::new(false);
static REQUESTED: LazyLock<Cancellation> = LazyLock::new(Cancellation::default);

/// Installs the signal handlers. If that fails, the signals keep their usual effect.
pub fn listen() {
    for signal in [SIGINT, SIGTERM] {
        let (start, first, requested) = (Instant::now(), AtomicU64::new(NEVER), REQUESTED.clone());
        let handler = move |is_from_terminal: bool| {
            CAME_FROM_TERMINAL.fetch_or(is_from_terminal, SeqCst);
            let now = start.elapsed().as_millis() as u64;
            let is_second = match first.fetch_min(now, SeqCst) {
                NEVER => requested.request(),
                earlier => now > earlier + ECHO_MILLISECONDS,
            };
            if is_second || NOTHING_TO_LOSE.load(SeqCst) {
                remove_temporary_files();
                die_if_from_terminal();
                low_level::exit(INTERRUPTED.into());
            }
        };
        // SAFETY: the handler only reads the clock, uses atomics, removes files and ends the process. It allocates
        // nothing, and waits for no lock without a limit.
        unsafe { register(signal, handler) };
    }
    // Exceeding the file size limit normally kills the process. With a handler, the write fails as it would on a full
    // disk.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, std::sync::Arc::default());
}

/// Calls `handler` on each signal, and tells it whether the terminal sent the signal. A signal that the process was
/// started to ignore stays ignored, since that is how a shell shields its background jobs from Ctrl-C.
///
/// # Safety
///
/// The handler may only do what is allowed during a signal.
#[cfg(unix)]
unsafe fn register(signal: c_int, handler: impl Fn(bool) + Send + Sync + 'static) {
    // SAFETY: all zeros are a valid `sigaction`, and without a new action the call only fills it in.
    let is_ignored = unsafe {
        let mut inherited: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut inherited) == 0 && inherited.sa_sigaction == libc::SIG_IGN
    };
    #[cfg(target_os = "linux")]
    let is_from_terminal = |origin: &libc::siginfo_t| origin.si_code == libc::SI_KERNEL;
    // Elsewhere the terminal cannot be told from another sender. macOS, for example, names a process for both.
    #[cfg(not(target_os = "linux"))]
    let is_from_terminal = |_: &libc::siginfo_t| true;
    let action = move |origin: &libc::siginfo_t| handler(signal == SIGINT && is_from_terminal(origin));
    if !is_ignored {
        // SAFETY: the caller vouches for the handler.
        let _ = unsafe { signal_hook_registry::register_sigaction(signal, action) };
    }
}

/// # Safety
///
/// The handler may only do what is allowed during a signal.
#[cfg(not(unix))]
unsafe fn register(signal: c_int, handler: impl Fn(bool) + Send + Sync + 'static) {
    // SAFETY: the caller vouches for the handler.
    let _ = unsafe { signal_hook_registry::register(signal, move || handler(false)) };
}

fn die_if_from_terminal() {
    if CAME_FROM_TERMINAL.load(SeqCst) {
        let _ = low_level::emulate_default_handler(SIGINT);
    }
}

/// Is called when the command has done and said everything. It does not return if Ctrl-C was pressed.
pub fn conclude() {
    let _ = io::stdout().flush();
    die_if_from_terminal();
}

/// From now on, the first signal only requests the [`cancellation`], so that the run can save its work.
pub fn defer() {
    NOTHING_TO_LOSE.store(false, SeqCst);
}

pub fn cancellation() -> &'static Cancellation {
    &REQUESTED
}
