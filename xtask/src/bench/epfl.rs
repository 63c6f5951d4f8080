//! The whole process at effort 0, proof included, against ABC's mapping and its own proof.
//!
//! Times are processor times on one thread. Every doubt goes to ABC: a run of its that is stopped
//! or undecided counts for the time that it had used, and one of ours with no result for the
//! time-out.

use std::path::PathBuf;

use anyhow::{Result, ensure};

use super::timing::least_of_runs;
use crate::judge::abc_command;
use crate::lab::Lab;
use crate::markdown::{comparisons, figures, listed};
use crate::process::Status;
use crate::reference::Row;
use crate::selection::Selection;
use crate::table::finfet::FINFET;

pub(super) fn render(lab: &Lab, selection: &Selection) -> Result<String> {
    let (mut rows, how_many) =
        selection.circuits.among(circuits(lab)?, |row| row.text("source"))?;
    let (timeout, mut short) = (selection.timeout, Vec::new());
    for row in &mut rows {
        let circuit = row.text("circuit").to_owned();
        let shortfall = abc(lab, row, timeout)?;
        short.extend(shortfall.map(|why| format!("{circuit} by ABC ({why})")));
        for target in &selection.targets {
            let command = lab.map_command(row.text("source"), target, 0, 1);
            let (run, ms) = least_of_runs(&command, timeout)?;
            row.set(target, if run.status == Status::Done { ms / 1e3 } else { timeout.into() });
            short.extend(run.shortfall().map(|why| format!("{circuit} on `{target}` ({why})")));
        }
    }
    let targets = || selection.targets.iter().map(String::as_str);
    let columns: Vec<_> = std::iter::once("ABC").chain(targets()).map(|c| (c, c)).collect();
    let labels: Vec<_> = targets().map(|target| format!("`{target}` / ABC")).collect();
    let pairs: Vec<_> = labels.iter().zip(targets()).map(|(l, t)| (&**l, t, "ABC")).collect();
    Ok(format!(
        "Seconds on {how_many} circuits, with a time-out of {timeout} s:\n\n{}\n{}{}",
        figures(&rows, &columns),
        comparisons(&rows, &pairs),
        listed("Not proved", &short),
    ))
}

fn circuits(lab: &Lab) -> Result<Vec<Row>> {
    let row = |file: &PathBuf| {
        let source = lab.source_of(file);
        let name = source.strip_prefix("epfl/")?.strip_suffix(".aig")?.rsplit('/').next()?;
        let mut row = Row::named(name);
        row.set("source", source);
        Some(row)
    };
    Ok(lab.all_files()?.iter().filter_map(row).collect())
}

/// Records ABC's seconds, and returns why it proved nothing, if so.
fn abc(lab: &Lab, row: &mut Row, timeout: u32) -> Result<Option<String>> {
    let (genlib, file) = (FINFET.genlib(), lab.file(row.text("source")));
    let (genlib, file) = (genlib.display(), file.display());
    let script = format!(
        "read_library \"{genlib}\"; read \"{file}\"; strash; dch; map -a; cec -T {timeout} \"{file}\""
    );
    let (run, ms) = least_of_runs(&abc_command(&script)?, timeout)?;
    row.set("ABC", ms / 1e3);
    if run.status != Status::Done {
        return Ok(Some(run.status.to_string()));
    }
    let is_proved = run.stdout.contains("Networks are equivalent");
    ensure!(is_proved || run.stdout.to_lowercase().contains("undecided"), "{}", run.stdout);
    Ok((!is_proved).then(|| "undecided".to_owned()))
}
