//! Standard output for results, and standard error for everything else.

use std::fmt::Display;
use std::io::{ErrorKind, Write, stderr, stdout};

use logic_core::Circuit;

use crate::failure::Failure;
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

pub(crate) fn warn(warning: impl Display) {
    note(&format!("warning: {warning}"));
}

/// Labelled values, one to a line, in two columns.
pub(crate) fn listing(rows: &[(&str, String)]) -> String {
    let width = rows.iter().map(|(label, _)| label.len()).max().unwrap_or(0);
    rows.iter().map(|(label, value)| format!("{label:width$}  {value}\n")).collect()
}

/// An input vector, as `a=1 b=0`.
pub(crate) fn vector(circuit: &Circuit, values: &[bool]) -> String {
    let pairs = circuit.inputs().iter().zip(values);
    pairs.map(|(name, &value)| format!("{name}={}", u8::from(value))).collect::<Vec<_>>().join(" ")
}

/// `1 input` or `2 inputs`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
