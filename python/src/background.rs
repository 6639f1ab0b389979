//! Runs long work on other threads, while the calling thread releases the GIL and watches for Ctrl-C.
//!
//! Each piece of work gets a new thread pool, because rayon's global pool would have no threads in a forked process.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use infomap::{Error, ErrorKind, Event, Flags, Monitor, Warning};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

use crate::errors::{InfomapError, raised, raised_for_panic, warn};

const SIGNAL_CHECKS: Duration = Duration::from_millis(20);
/// How long to wait for cancelled work. Work that takes longer to end, such as a read from a silent pipe, is left
/// to do so in the background.
const WINDING_UP: Duration = Duration::from_millis(200);

/// A panic, or what the work returned.
type Outcome<T> = thread::Result<Result<T, Error>>;

enum Message<T> {
    Warning(Warning),
    Done(Outcome<T>),
}

/// Runs `work` and waits for it. Its warnings become Python warnings.
pub fn in_background<T: Send + 'static>(
    py: Python,
    flags: &Flags,
    work: impl FnOnce(&Flags, &Monitor) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let mut worker = Worker::start(flags, work)?;
    let outcome = worker.wait(py, None).inspect_err(|_| worker.abandon(py))?;
    outcome.map_err(raised_for_panic)?.map_err(raised)
}

/// Does the same as [`in_background`], and reports the progress of replicates or scan values to a `Series` from
/// `infomap_rs/_series.py`. If Ctrl-C comes after some of them have finished, this returns those, and leaves the
/// `KeyboardInterrupt` with the series to be raised.
pub fn with_series<T: Send + 'static>(
    series: &Bound<PyAny>,
    flags: &Flags,
    work: impl FnOnce(&Flags, &Monitor) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let (py, mut worker) = (series.py(), Worker::start(flags, work)?);
    let interruption = match worker.wait(py, Some(series)) {
        Ok(outcome) => return outcome.map_err(raised_for_panic)?.map_err(raised),
        Err(interruption) => interruption,
    };
    let has_finished_runs = worker.progress().is_some_and(|(finished, _)| finished > 0);
    if !has_finished_runs || !interruption.is_instance_of::<PyKeyboardInterrupt>(py) {
        worker.abandon(py);
        return Err(interruption);
    }
    worker.monitor.cancel();
    // A second Ctrl-C ends this wait too.
    match worker.wait(py, None)?.map_err(raised_for_panic)? {
        Err(error) if error.kind() == ErrorKind::Cancelled => Err(interruption),
        outcome => {
            series.setattr("interruption", interruption)?;
            outcome.map_err(raised)
        }
    }
}

struct Worker<T> {
    monitor: Monitor,
    messages: Receiver<Message<T>>,
    /// How many runs of the latest series have finished, and how many there are in all.
    progress: Arc<Mutex<Option<(usize, usize)>>>,
}

impl<T: Send + 'static> Worker<T> {
    fn start(
        flags: &Flags,
        work: impl FnOnce(&Flags, &Monitor) -> Result<T, Error> + Send + 'static,
    ) -> PyResult<Self> {
        let ((sender, messages), progress) = (channel(), Arc::new(Mutex::new(None)));
        let (warnings, latest) = (sender.clone(), progress.clone());
        // Sending fails only once the caller has stopped waiting.
        let monitor = Monitor::new(move |event| match event {
            Event::Warning(warning) => _ = warnings.send(Message::Warning(warning.clone())),
            Event::Repeat { finished, count, .. } => {
                *latest.lock().expect("no holder panicked") = Some((finished, count))
            }
            _ => {}
        });
        let (flags, own_monitor) = (flags.clone(), monitor.clone());
        let run = move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| flags.on_threads(|| work(&flags, &own_monitor))));
            let _ = sender.send(Message::Done(outcome));
        };
        thread::Builder::new()
            .spawn(run)
            .map_err(|error| InfomapError::new_err(format!("cannot start a thread: {error}")))?;
        Ok(Self { monitor, messages, progress })
    }

    fn progress(&self) -> Option<(usize, usize)> {
        *self.progress.lock().expect("no holder panicked")
    }

    fn abandon(&mut self, py: Python) {
        self.monitor.cancel();
        while let Some(Message::Warning(_)) = receive(py, &mut self.messages, WINDING_UP) {}
    }

    /// Waits for the work to finish. This fails if Python raises an exception in the meantime.
    fn wait(&mut self, py: Python, series: Option<&Bound<PyAny>>) -> PyResult<Outcome<T>> {
        loop {
            match receive(py, &mut self.messages, SIGNAL_CHECKS) {
                Some(Message::Done(outcome)) => return Ok(outcome),
                Some(Message::Warning(warning)) => warn(py, &warning)?,
                None => py.check_signals()?,
            }
            if let Some((series, progress)) = series.zip(self.progress()) {
                series.call_method1("show", progress)?;
            }
        }
    }
}

fn receive<T: Send>(py: Python, messages: &mut Receiver<T>, patience: Duration) -> Option<T> {
    py.detach(move || messages.recv_timeout(patience).ok())
}
