//! AND gates for 24 functions of the IWLS 2022 contest, beside the fewest that any of its teams found.

use std::fs;

use anyhow::{Result, ensure};

use crate::judge;
use crate::lab::{Lab, root};
use crate::markdown::{comparisons, ratios};
use crate::reference::{self, Row};

/// Records the gates of a netlist that we and ABC both prove, as `gates`, with its time and depth.
pub fn judged(lab: &Lab, row: &mut Row, effort: u32) -> Result<()> {
    let (table, library) =
        (lab.contest(row.text("circuit"))?, root().join("xtask/reference/and2.genlib"));
    let options = format!("--effort={effort}");
    let run = lab.map(&table.to_string_lossy(), &library, &options, &["blif"])?.proved()?;
    // ABC's own reader of these tables is not in every release, so it gets their minterms.
    let minterms = run.file("pla");
    fs::write(&minterms, pla(&fs::read_to_string(table)?))?;
    ensure!(judge::cells(&run, &library, &minterms)?, "ABC runs out of time");
    for (column, key) in [("gates", "cost"), ("seconds", "cpu_seconds"), ("levels", "delay_ps")] {
        row.set(column, run.figure(key)?);
    }
    Ok(())
}

pub(super) fn render(lab: &Lab, effort: u32) -> Result<String> {
    let rows = reference::measure(reference::rows("iwls2022")?, |row| judged(lab, row, effort))?;
    let columns = [
        ("Inputs", "inputs", None),
        ("Outputs", "outputs", None),
        ("Record", "contest_best", None),
        ("AND gates", "gates", Some("contest_best")),
        ("Levels", "levels", None),
        ("CPU seconds", "seconds", None),
    ];
    let what = format!("AND gates at `--effort {effort}` / the record");
    Ok([ratios(&rows, &columns), comparisons(&rows, &[(&what, "gates", "contest_best")])]
        .join("\n"))
}

/// A line of `tables` starts at the vector of all ones, and input 0 is the lowest bit of a vector.
fn pla(tables: &str) -> String {
    let tables = Vec::from_iter(tables.split_whitespace().map(str::as_bytes));
    let vectors = tables.first().map_or(1, |table| table.len());
    let row = |vector: usize| {
        let inputs =
            (0..vectors.ilog2()).map(|input| if vector >> input & 1 == 1 { '1' } else { '0' });
        let outputs = tables.iter().map(|table| char::from(table[vectors - 1 - vector]));
        String::from_iter(inputs.chain([' ']).chain(outputs).chain(['\n']))
    };
    let rows = String::from_iter((0..vectors).map(row));
    format!(".i {}\n.o {}\n{rows}.e\n", vectors.ilog2(), tables.len())
}
