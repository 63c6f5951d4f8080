//! What `--dont-cares use` saves: on a seven-segment decoder for every style, and on the benchmark
//! PLAs that have don't cares.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};
use logic_core::exhaustive_word;

use crate::lab::Lab;
use crate::markdown::{comparisons, ratios, section};
use crate::reference::{self, Row};

const DECODER: &str = "fixtures/designs/seg7.pla";
/// A target of each style, and both families of transistors.
const TARGETS: [&str; 6] = ["finfet", "ambipolar", "cmos", "pass-gate", "threshold", "set"];
const PLAS: [&str; 6] = ["bw", "ex1010", "inc", "misex3c", "pdc", "spla"];

pub(super) fn render(lab: &Lab) -> Result<String> {
    let targets = reference::measure(TARGETS.map(Row::named).into(), |row| {
        let target = row.text("circuit").to_owned();
        record(lab, row, DECODER, &target)
    })?;
    let plas = reference::measure(PLAS.map(Row::named).into(), |row| {
        let source = format!("hdl-benchmarks/lgsynth91/pla/{}.pla", row.text("circuit"));
        record(lab, row, &source, "finfet")
    })?;
    let table = |title, rows: &[Row], what| {
        let columns = [("Cost, `zero`", "zero", None), ("Cost, `use`", "use", Some("zero"))];
        section(title, &[ratios(rows, &columns), comparisons(rows, &[(what, "use", "zero")])])
    };
    Ok([
        table("A seven-segment decoder", &targets, "Cost of the decoder, `use` / `zero`"),
        table("LGSynth91 on `finfet`", &plas, "Transistors of the PLAs, `use` / `zero`"),
    ]
    .join("\n"))
}

fn record(lab: &Lab, row: &mut Row, source: &str, target: &str) -> Result<()> {
    for mode in ["zero", "use"] {
        let options = format!("--dont-cares {mode}");
        let run = lab.map(source, Path::new(target), &options, &["v"])?.proved()?;
        holds(&fs::read_to_string(lab.file(source))?, &run.file("v"))?;
        row.set(mode, run.figure("cost")?);
    }
    Ok(())
}

/// Simulates `netlist` under every vector, beside the text of a PLA of type `fd`.
fn holds(pla: &str, netlist: &Path) -> Result<()> {
    let ours = logic_io::read(&fs::read(netlist)?, &Default::default())?.circuit;
    let (inputs, outputs) = (ours.inputs().len(), ours.outputs().len());
    let cubes = pla.lines().filter(|line| line.starts_with(['0', '1', '-'])).flat_map(str::bytes);
    let cubes = Vec::from_iter(cubes.filter(|byte| b"01-~".contains(byte)));
    for block in 0..1 << inputs.saturating_sub(6) {
        let words = Vec::from_iter((0..inputs).map(|input| exhaustive_word(input, block)));
        let (mut on, mut free) = (vec![0; outputs], vec![0; outputs]);
        for (cube, values) in cubes.chunks(inputs + outputs).map(|row| row.split_at(inputs)) {
            let literals = cube.iter().zip(&words).filter(|&(&value, _)| value != b'-');
            let term = literals.fold(u64::MAX, |all, (&value, &word)| {
                all & if value == b'1' { word } else { !word }
            });
            for (output, value) in values.iter().enumerate() {
                on[output] |= if *value == b'1' { term } else { 0 };
                free[output] |= if *value == b'-' { term } else { 0 };
            }
        }
        for (output, found) in ours.network().simulate(&words).into_iter().enumerate() {
            ensure!((found ^ on[output]) & !free[output] == 0, "output {output} is wrong");
        }
    }
    Ok(())
}
