//! `cmos` under the objectives of energy, measured in ngspice beside five earlier flows.
//!
//! The figures of those are in `reference/spice-flows.csv`.

use anyhow::Result;

use super::spice::Mosfets;
use super::{Measure, Part};
use crate::judge;
use crate::lab::Lab;
use crate::markdown::{comparisons, ratios, section};
use crate::reference::{self, Row};

/// The circuits of the earlier flows. `static_edp` is the energy × delay of balanced static cells,
/// `least_energy` the least of any flow, and `vectors` the random vectors that they were measured
/// under.
pub fn rows() -> Result<Vec<Row>> {
    let (peers, mut rows) = (reference::rows("spice-flows")?, reference::rows("spice")?);
    for row in &mut rows {
        let circuit = row.text("circuit").replace(':', "");
        for peer in peers.iter().filter(|peer| peer.text("circuit") == circuit) {
            row.set("vectors", peer.text("vectors"));
            row.keep_least("least_energy", peer.number("spice_energy_fj"));
            if peer.text("flow") == "static-balanced" {
                row.set(
                    "static_edp",
                    peer.number("spice_energy_fj") * peer.number("spice_delay_ps"),
                );
            }
        }
    }
    rows.retain(|row| !row.text("static_edp").is_empty());
    Ok(rows)
}

/// A netlist that we and the switch-level checker accept, with ngspice's figures, as the columns
/// `OBJECTIVE_*`.
pub fn judged(lab: &Lab, row: &mut Row, objective: &str) -> Result<()> {
    let (source, options) = (row.text("source"), format!("--target cmos --objective {objective}"));
    let (run, folder) =
        (lab.run("map", source, &options, &["sp"])?.proved()?, tempfile::tempdir()?);
    judge::transistors(&run, &lab.reference(source, folder.path())?)?;
    let [delay, energy, _] =
        Mosfets::under_vectors(row.text("vectors")).ngspice(&run.file("sp"), &run)?;
    let figures = [
        ("cost", run.figure("cost")?),
        ("delay", delay),
        ("energy", energy),
        ("edp", energy * delay),
        ("seconds", run.figure("cpu_seconds")?),
    ];
    figures.into_iter().for_each(|(key, value)| row.set(&format!("{objective}_{key}"), value));
    Ok(())
}

pub(super) fn render(lab: &Lab, part: &Part) -> Result<String> {
    part.variants(&[])?;
    let (rows, how_many) = part.rows(rows()?)?;
    let measures = part.measures(&[Measure::Edp, Measure::Energy])?;
    let (mut objectives, mut columns, mut pairs) = (Vec::new(), Vec::new(), Vec::new());
    if measures.contains(&Measure::Edp) {
        objectives.push("edp");
        columns.extend([
            ("`edp` transistors", "edp_cost", None),
            ("ps", "edp_delay", None),
            ("fJ", "edp_energy", None),
            ("fJ·ps", "edp_edp", Some("static_edp")),
            ("CPU seconds", "edp_seconds", None),
        ]);
        pairs.push(("Energy × delay, `edp` / balanced static cells", "edp_edp", "static_edp"));
    }
    if measures.contains(&Measure::Energy) {
        objectives.push("energy");
        columns.extend([
            ("`energy` transistors", "energy_cost", None),
            ("ps", "energy_delay", None),
            ("fJ", "energy_energy", Some("least_energy")),
            ("CPU seconds", "energy_seconds", None),
        ]);
        pairs.push(("Energy, `energy` / least of five flows", "energy_energy", "least_energy"));
    }
    let rows = reference::measure(rows, |row| {
        objectives.iter().try_for_each(|objective| judged(lab, row, objective))
    })?;
    let title = format!("On `cmos`, {how_many} circuits");
    Ok(section(&title, &[ratios(&rows, &columns), comparisons(&rows, &pairs)]))
}
