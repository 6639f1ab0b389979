//! Long work, done on threads of its own while the calling thread releases the GIL and watches for Ctrl-C.
//!
//! Each piece of work gets a new pool: rayon's global one would have no threads in a forked process.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::Duration;

use infomap::{Error, Event, Flags, Monitor};
use pyo3::prelude::*;

use crate::errors::{InfomapError, raised, raised_for_panic, warn};

const SIGNAL_CHECKS: Duration = Duration::from_millis(20);
/// A cancelled search ends within this time. Other work is left to end by itself, and its result is dropped.
const WINDING_UP: Duration = Duration::from_millis(200);

enum Message<T> {
    Warning(String),
    Done(thread::Result<Result<T, Error>>),
}

/// Whatever `work` tells the monitor to warn of becomes a Python warning.
pub fn in_background<T: Send + 'static>(
    py: Python,
    flags: &Flags,
    work: impl FnOnce(&Flags, &Monitor) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (sender, mut messages) = channel();
    let warnings = sender.clone();
    // Sending fails only once the caller has stopped waiting.
    let monitor = Monitor::new(move |event| {
        if let Event::Warning(warning) = event {
            let _ = warnings.send(Message::Warning(warning.into()));
        }
    });
    let (flags, remote) = (flags.clone(), monitor.clone());
    let worker = move || {
        let outcome = catch_unwind(AssertUnwindSafe(|| flags.on_threads(|| work(&flags, &monitor))));
        let _ = sender.send(Message::Done(outcome));
    };
    thread::Builder::new()
        .spawn(worker)
        .map_err(|error| InfomapError::new_err(format!("cannot start a thread: {error}")))?;
    loop {
        let heard = match receive(py, &mut messages, SIGNAL_CHECKS) {
            Some(Message::Done(outcome)) => return outcome.map_err(raised_for_panic)?.map_err(raised),
            Some(Message::Warning(warning)) => warn(py, &warning),
            None => py.check_signals(),
        };
        if let Err(interruption) = heard {
            remote.cancel();
            while let Some(Message::Warning(_)) = receive(py, &mut messages, WINDING_UP) {}
            return Err(interruption);
        }
    }
}

fn receive<T: Send>(py: Python, messages: &mut Receiver<T>, patience: Duration) -> Option<T> {
    py.detach(move || messages.recv_timeout(patience).ok())
}
