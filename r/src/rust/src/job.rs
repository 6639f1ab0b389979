//! [`Job`]: work on other threads, which R asks about from time to time.
//!
//! R signals errors and Ctrl-C by jumping up the stack, which must not pass through Rust code. So a job never calls R,
//! and R does its own waiting. Each job gets a new thread pool, because a forked process inherits no threads.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::Duration;

use extendr_api::ExternalPtr;
use infomap::{Error, ErrorKind, Event, Flags, Monitor, Warning};

use crate::request::Settings;
use crate::values::{Value, record};

/// How long R goes without looking for Ctrl-C.
const PATIENCE: Duration = Duration::from_millis(50);

#[derive(Debug)]
pub struct Job {
    monitor: Monitor,
    messages: Receiver<Value>,
}

impl Job {
    pub fn start(
        settings: Settings,
        work: impl FnOnce(&Flags, &Monitor) -> Result<Value, Error> + Send + 'static,
    ) -> extendr_api::Result<ExternalPtr<Self>> {
        let (sender, messages) = channel();
        let warnings = sender.clone();
        // Sending fails only once R has stopped waiting.
        let monitor = Monitor::new(move |event| {
            if let Event::Warning(warning) = event {
                _ = warnings.send(warning_of(warning));
            }
        });
        let own_monitor = monitor.clone();
        let run = move || {
            let flags = settings.flags(None)?;
            flags.on_threads(|| work(&flags, &own_monitor))
        };
        let report = move || {
            _ = sender.send(match catch_unwind(AssertUnwindSafe(run)) {
                Ok(Ok(value)) => record! { is_done: true, value: value },
                Ok(Err(error)) => failure(&error),
                Err(_) => record! { error: "a bug in infomap stopped the work, as the message above describes" },
            });
        };
        thread::Builder::new().spawn(report).map_err(|error| format!("cannot start a thread: {error}"))?;
        Ok(ExternalPtr::new(Self { monitor, messages }))
    }

    /// Waits briefly for a warning, an error or the result, and returns `NULL` if none comes.
    pub fn next_message(&self) -> Value {
        self.messages.recv_timeout(PATIENCE).unwrap_or(Value::Null)
    }

    pub fn cancel(&self) {
        self.monitor.cancel();
    }
}

/// The fields of a condition, besides its message and its class.
fn about(file: Option<&str>, line: Option<usize>, options: Vec<&str>) -> Value {
    let (file, line) = (file.map_or(Value::Null, Value::from), line.map_or(Value::Null, Value::from));
    record! { file: file, line: line, options: Value::from_iter(options) }
}

fn warning_of(warning: &Warning) -> Value {
    record! { warning: warning.to_string().as_str(), about: about(warning.file(), warning.line(), warning.options()) }
}

fn failure(error: &Error) -> Value {
    let class = match error.kind() {
        ErrorKind::InvalidOptions | ErrorKind::UnknownOption => "infomap_argument_error".into(),
        ErrorKind::InvalidInput => "infomap_input_error".into(),
        ErrorKind::OutputExists | ErrorKind::OutputFailed => "infomap_output_error".into(),
        _ => Value::Null,
    };
    let about = about(error.file(), error.line(), error.options());
    record! { error: error.to_string().as_str(), class: class, about: about }
}
