//! Processor time and peak memory.

use std::process::Command;

use anyhow::Result;
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

use crate::lab::stdout_of;

/// A short time is the least of this many runs, taken in turn with the peer's.
pub(crate) const RUNS: usize = 3;

/// The result of `work`, and the milliseconds of processor time that it and its children took.
pub(crate) fn timed<T>(work: impl FnOnce() -> Result<T>) -> Result<(T, f64)> {
    let microseconds = || -> Result<i64> {
        let usages = [getrusage(UsageWho::RUSAGE_SELF)?, getrusage(UsageWho::RUSAGE_CHILDREN)?];
        let times = usages.iter().map(|usage| usage.user_time() + usage.system_time());
        Ok(times.map(|time| time.num_microseconds()).sum())
    };
    let start = microseconds()?;
    let result = work()?;
    Ok((result, (microseconds()? - start) as f64 / 1e3))
}

/// The milliseconds of processor time and the peak megabytes of a command, by GNU `time`.
pub(crate) fn footprint(command: &Command) -> Result<(f64, f64)> {
    let report = tempfile::NamedTempFile::new()?;
    let mut wrapped = Command::new("time");
    wrapped.args(["--format=%M", "--output"]).arg(report.path());
    wrapped.arg(command.get_program()).args(command.get_args());
    let (_, ms) = timed(|| stdout_of(&mut wrapped))?;
    Ok((ms, std::fs::read_to_string(report.path())?.trim().parse::<f64>()? / 1e3))
}
