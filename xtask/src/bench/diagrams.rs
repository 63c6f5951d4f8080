//! The speed of `bbdd-core`: construction against CUDD, apply against OxiDD, and BBDDs against
//! BDDs.

#[cfg(feature = "peers")]
mod loads;
#[cfg(feature = "peers")]
mod measure;
#[cfg(feature = "peers")]
mod oxidd;

use anyhow::Result;

use crate::lab::Lab;

/// Runs the benchmarks, and returns their tables as Markdown.
#[cfg(feature = "peers")]
pub(super) fn render(lab: &Lab) -> Result<String> {
    measure::render(lab)
}

/// Runs the benchmarks in a second build, which has the peer, and returns their tables as Markdown.
#[cfg(not(feature = "peers"))]
pub(super) fn render(lab: &Lab) -> Result<String> {
    let mut cargo = std::process::Command::new(env!("CARGO"));
    cargo.args(["run", "--release", "--quiet", "--package", "xtask", "--features", "peers", "--"]);
    cargo.args(["bench", "diagrams", "--benchmarks"]).arg(lab.file(""));
    crate::lab::stdout_of(cargo.current_dir(crate::lab::root()))
}
