//! [`Job`]: work on other threads, which R asks about from time to time.
//!
//! R signals errors and Ctrl-C by jumping up the stack, which must not pass through Rust code. So a job never calls R,
//! and R does its own waiting. Each job gets a new thread pool, because a forked process inherits no threads.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::Duration;

use extendr_api::ExternalPtr;
use infomap::{Error, Event, Flags, Monitor};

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
                _ = warnings.send(record! { warning: warning });
            }
        });
        let own_monitor = monitor.clone();
        let run = move || {
            let flags = settings.builder()?.build()?;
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

fn failure(error: &Error) -> Value {
    let (class, message) = match error {
        Error::Options(_) | Error::UnknownOption(_) => (Some("infomap_argument_error"), error.to_string()),
        Error::Input(_) => (Some("infomap_input_error"), error.to_string()),
        Error::Output(_, cause) => (Some("infomap_output_error"), format!("{error}: {cause}")),
        _ => (None, error.to_string()),
    };
    record! { error: message.as_str(), class: class.map_or(Value::Null, Value::from) }
}
