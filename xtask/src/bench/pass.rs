//! The speed of the paper's pass diagrams, from the file and without the proof, against ABC.

use anyhow::{Context, Result};

use super::timing::{RUNS, timed};
use crate::judge::{abc, pass_style};
use crate::lab::Lab;
use crate::markdown::{comparisons, figures, section};
use crate::reference;

/// On smaller PLAs than this, ABC's time is that of starting up.
const LEAST_ROWS: f64 = 900.0;

pub(super) fn render(lab: &Lab) -> Result<String> {
    let style = pass_style("pass-gate")?;
    let mut rows = reference::rows("mfpd")?;
    rows.retain(|row| row.number("paper_implicants") >= LEAST_ROWS);
    for row in &mut rows {
        let file = lab.file(row.text("source"));
        let synthesise = || {
            let circuit = logic_io::read(&std::fs::read(&file)?, &Default::default())?.circuit;
            let (inputs, outputs) = (circuit.inputs().len(), circuit.outputs().len());
            let pla = circuit.rows().context("the circuit is no PLA")?;
            Ok(std::hint::black_box(mfpd::paper::synthesise(inputs, outputs, pla, &style)))
        };
        for _ in 0..RUNS {
            row.keep_least("ms", timed(synthesise)?.1);
            row.keep_least(
                "abc",
                timed(|| abc(&format!("read \"{}\"; strash", file.display())))?.1,
            );
        }
    }
    let table = figures(&rows, &[("`paper` ms", "ms"), ("ABC `read; strash` ms", "abc")]);
    let title = "Reading and synthesis, without the proof";
    Ok(section(title, &[table, comparisons(&rows, &[("Time / ABC", "ms", "abc")])]))
}
