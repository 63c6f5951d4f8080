//! Standard output for results, and standard error for everything else.

use std::io::{ErrorKind, IsTerminal, Write, stderr, stdout};

use rim::{Failure, Status};

use crate::progress;

/// Prints a result. A reader that has left, as `head` does, is no failure.
pub(crate) fn print(text: &str) -> Result<(), Failure> {
    match progress::hidden(|| stdout().write_all(text.as_bytes()).and_then(|()| stdout().flush())) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::usage(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints a line of diagnostics.
pub(crate) fn note(text: &str) {
    // With standard error gone there is nobody left to tell.
    let _ = progress::hidden(|| writeln!(stderr(), "{text}"));
}

pub(crate) fn warn(warning: &str) {
    note(&format!("warning: {warning}"));
}

/// Prints a diagnostic, and gives its exit status.
pub(crate) fn report(failure: &Failure) -> Status {
    note(&failure.render(stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none()));
    failure.status()
}

/// Labelled values, one to a line, in two columns.
pub(crate) fn listing(rows: &[(&str, String)]) -> String {
    let width = rows.iter().map(|(label, _)| label.len()).max().unwrap_or(0);
    rows.iter().map(|(label, value)| format!("{label:width$}  {value}\n")).collect()
}
