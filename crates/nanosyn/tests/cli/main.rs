//! The binary, end to end.

#![allow(clippy::unwrap_used)]

mod check;
mod commands;
mod compare;
mod files;
mod formats;
mod front;
mod handoff;
mod imperfect;
mod kinds;
mod liberty;
#[cfg(unix)]
mod limits;
mod load_terms;
mod manifests;
mod multi_output;
mod physical;
mod physical_models;
mod pictures;
mod registers;
mod released;
mod search;
mod settings;
mod spice_verdicts;
mod verdicts;

use std::fs;
use std::path::{Path, PathBuf};

use assert_cmd::Command;
use serde_json::Value;
use tempfile::TempDir;

struct Ran {
    status: i32,
    out: String,
    error: String,
}

/// Runs a command line, split at blanks, in `folder`.
fn run_in(folder: &Path, line: &str) -> Ran {
    let mut command = Command::new(env!("CARGO_BIN_EXE_nanosyn"));
    let output = command.current_dir(folder).args(line.split(' ')).output().unwrap();
    let [out, error] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { status: output.status.code().unwrap(), out, error }
}

fn run(line: &str) -> Ran {
    run_in(&root(), line)
}

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn json(line: &str) -> Value {
    serde_json::from_str(&run(&format!("{line} --json")).out).unwrap()
}

fn folder_with(file: &str, text: &str) -> TempDir {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join(file), text).unwrap();
    folder
}
