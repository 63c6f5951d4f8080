//! One process under limits on time and memory, with what it used.
//!
//! It needs GNU `time`, `timeout` and `prlimit`.

use std::fmt;
use std::process::Command;
use std::time::Instant;

use anyhow::{Context, Result};
use serde_json::Value;

/// The address space of a process, which is never less than its resident memory.
const MEMORY_BYTES: u64 = 4_000_000_000;

/// How a process ended, and what it used.
pub struct Finished {
    /// Why it ended.
    pub status: Status,
    /// Its standard output.
    pub stdout: String,
    /// The first line of its standard error that is no warning.
    pub complaint: String,
    /// Seconds on the clock.
    pub seconds: f64,
    /// The processor time of all its threads.
    pub cpu_seconds: f64,
    /// Its greatest resident memory.
    pub peak_mb: f64,
}

/// Why a process ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// Exit status 0.
    Done,
    /// Exit status 2: bad input.
    Refused,
    /// Exit status 3: a budget was reached.
    Budget,
    /// The time-out.
    Timeout,
    /// The limit on memory.
    Memory,
    /// Anything else.
    Crash,
}

/// Runs `command` for at most `timeout` seconds, within 4 GB.
pub fn limited(command: &Command, timeout: u32) -> Result<Finished> {
    const TIMED_OUT: i32 = 124;
    let report = tempfile::NamedTempFile::new()?;
    let mut wrapped = Command::new("time");
    wrapped.args(["--quiet", "--format=%M %U %S", "--output"]).arg(report.path());
    wrapped.args(["timeout", "--foreground", &timeout.to_string()]);
    wrapped.args(["prlimit", "--core=0", &format!("--as={MEMORY_BYTES}")]);
    wrapped.arg(command.get_program()).args(command.get_args());
    let start = Instant::now();
    let output = wrapped.output().context("cannot run GNU `time`")?;
    let seconds = start.elapsed().as_secs_f64();
    let stderr = String::from_utf8_lossy(&output.stderr);
    let complaint = stderr.lines().find(|line| !line.is_empty() && !line.starts_with("warning:"));
    let status = match output.status.code() {
        Some(0) => Status::Done,
        Some(2) => Status::Refused,
        Some(3) => Status::Budget,
        Some(TIMED_OUT) => Status::Timeout,
        Some(126 | 127) => anyhow::bail!("cannot run {wrapped:?}: {stderr}"),
        _ if stderr.contains("memory allocation of") => Status::Memory,
        _ => Status::Crash,
    };
    let report = std::fs::read_to_string(report.path())?;
    let figures = report.split_whitespace().map(str::parse).collect::<Result<Vec<f64>, _>>()?;
    let [kibibytes, user, system] = figures[..] else { anyhow::bail!("`time` says {report}") };
    Ok(Finished {
        status,
        stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
        complaint: complaint.unwrap_or_default().to_owned(),
        seconds,
        cpu_seconds: user + system,
        peak_mb: kibibytes * 1024.0 / 1e6,
    })
}

impl Finished {
    /// The object that `nanosyn map --json` printed, or `null`.
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).unwrap_or_default()
    }

    /// Why `nanosyn map --json` gave no proved result, if it gave none.
    pub fn shortfall(&self) -> Option<String> {
        match self.status {
            Status::Done => (self.json()["proof"] != "proved").then(|| "undecided".to_owned()),
            status => Some(status.to_string()),
        }
    }
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}
