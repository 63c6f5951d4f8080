//! Work that runs beside the interpreter, and its warnings and failures as Python's own.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use logic_core::cancel::Cancel;
use pyo3::prelude::*;
use rim::{Failure, Warn};
use serde::de::DeserializeOwned;

/// How often the interpreter gets to see a Ctrl-C.
const PATIENCE: Duration = Duration::from_millis(50);
/// That of a process's main thread, which the readers' limits on nesting are set for.
const STACK_BYTES: usize = 8 << 20;

/// A failure, with the JSON that the command would print for it.
pub(crate) struct Fault(pub(crate) Failure, pub(crate) Option<String>);

impl From<Failure> for Fault {
    fn from(failure: Failure) -> Self {
        Self(failure, None)
    }
}

impl From<Fault> for PyErr {
    fn from(Fault(failure, json): Fault) -> Self {
        let fields = (failure.status() as u8, failure.render(false), failure.place(), json);
        Python::attach(|py| {
            let error = errors(py).and_then(|errors| errors.call_method1("of", fields));
            error.map_or_else(|error| error, Self::from_value)
        })
    }
}

fn errors(py: Python<'_>) -> PyResult<Bound<'_, PyModule>> {
    py.import("nanosyn._errors")
}

/// Options from their JSON.
pub(crate) fn parsed<T: DeserializeOwned>(json: &str) -> Result<T, Fault> {
    let mut text = serde_json::Deserializer::from_str(json);
    serde_path_to_error::deserialize(&mut text).map_err(|error| {
        let cause = error.inner().to_string();
        let cause = cause.rsplit_once(" at line ").map_or(&*cause, |parts| parts.0);
        Failure::usage(format!("`{}`: {cause}", error.path())).into()
    })
}

/// Runs `work` on threads of its own, all cores if `threads` is 0, without holding the interpreter. A
/// signal whose handler raises, as that of Ctrl-C does, cancels it.
pub(crate) fn run<T: Send + 'static>(
    py: Python<'_>,
    threads: usize,
    work: impl FnOnce(Warn) -> Result<T, Fault> + Send + 'static,
) -> PyResult<T> {
    let (cancel, (sender, receiver)) = (Cancel::default(), mpsc::channel());
    let watched = cancel.clone();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES);
    let pool = pool.start_handler(move |_| watched.watch()).build();
    let pool =
        pool.map_err(|it| Fault::from(Failure::usage(format!("cannot start threads: {it}"))))?;
    pool.spawn(move || {
        let warnings = Mutex::new(Vec::new());
        let warn = |text: &str| warnings.lock().iter_mut().for_each(|it| it.push(text.to_owned()));
        let result = catch_unwind(AssertUnwindSafe(|| work(&warn)));
        // After a Ctrl-C nobody is left to tell.
        _ = sender.send((result, warnings.into_inner().unwrap_or_else(PoisonError::into_inner)));
    });
    let receiver = Mutex::new(receiver);
    let wait = || receiver.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(PATIENCE);
    let stopped = || Fault::from(Failure::internal("nanosyn stopped unexpectedly"));
    let (result, warnings) = loop {
        match py.detach(wait) {
            Ok(done) => break done,
            Err(RecvTimeoutError::Timeout) => {
                py.check_signals().inspect_err(|_| cancel.request())?;
            }
            Err(RecvTimeoutError::Disconnected) => return Err(stopped().into()),
        }
    };
    errors(py)?.call_method1("warn", (warnings,))?;
    Ok(result.unwrap_or_else(|_| Err(stopped()))?)
}
