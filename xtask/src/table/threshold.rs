//! Threshold networks for ISCAS85 at a fan-in of 6, beside threABC's.
//!
//! Each experiment adds columns to a row of `reference/threshold.csv`.

use anyhow::Result;

use crate::judge;
use crate::lab::Lab;
use crate::markdown::{comparisons, figures, section};
use crate::reference::{self, Row};

/// A network of `method` that we and ABC both prove, as the columns `METHOD_*`.
pub fn judged(lab: &Lab, row: &mut Row, method: &str) -> Result<()> {
    let (source, options) = (row.text("source"), format!("--target threshold --method {method}"));
    let run = lab.run("map", source, &options, &["blif"])?.proved()?;
    judge::equivalent(&lab.file(source), &run.file("blif"))?;
    for key in ["cost", "depth", "wires", "weight_sum", "cpu_seconds"] {
        row.set(&format!("{method}_{key}"), run.figure(key)?);
    }
    Ok(())
}

pub(super) fn render(lab: &Lab) -> Result<String> {
    let rows = reference::measure(reference::rows("threshold")?, |row| {
        ["paper", "best"].iter().try_for_each(|method| judged(lab, row, method))
    })?;
    let sizes = [
        ("threABC gates", "threabc_gates"),
        ("`paper` gates", "paper_cost"),
        ("`best` gates", "best_cost"),
        ("threABC depth", "threabc_levels"),
        ("`paper` depth", "paper_depth"),
        ("`best` depth", "best_depth"),
    ];
    let pairs = [
        ("Gates, `paper` / threABC", "paper_cost", "threabc_gates"),
        ("Gates, `best` / threABC", "best_cost", "threabc_gates"),
        ("Depth, `paper` / threABC", "paper_depth", "threabc_levels"),
        ("Depth, `best` / threABC", "best_depth", "threabc_levels"),
    ];
    let wiring = [
        ("`paper` wires", "paper_wires"),
        ("`best` wires", "best_wires"),
        ("`paper` weights", "paper_weight_sum"),
        ("`best` weights", "best_weight_sum"),
        ("`paper` CPU seconds", "paper_cpu_seconds"),
        ("`best` CPU seconds", "best_cpu_seconds"),
    ];
    let sections = [
        section("Gates and depth", &[figures(&rows, &sizes), comparisons(&rows, &pairs)]),
        section(
            "Wires, the sum of weights, and processor time with the proof",
            &[figures(&rows, &wiring)],
        ),
    ];
    Ok(sections.join("\n"))
}
