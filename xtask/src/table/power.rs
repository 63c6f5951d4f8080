//! `finfet` under the objectives of energy, beside ABC's smallest netlists and our own.

use anyhow::Result;

use super::finfet::FINFET;
use super::{Measure, Part};
use crate::lab::Lab;
use crate::markdown::{comparisons, ratios, section};
use crate::reference;

/// The flow of this table, and its options.
pub const ENERGY: (&str, &str) = ("energy", "--objective energy");

pub(super) fn render(lab: &Lab, part: &Part) -> Result<String> {
    part.variants(&[])?;
    let (rows, how_many) = part.rows(reference::rows("finfet")?)?;
    let measures = part.measures(&[Measure::Energy, Measure::Edp, Measure::Cost])?;
    let (mut flows, mut columns, mut pairs) = (Vec::new(), Vec::new(), Vec::new());
    if measures.contains(&Measure::Energy) {
        flows.push(ENERGY);
        columns.extend([
            ("`energy` µW", "energy_power_uw", Some("abc_best_power_uw")),
            ("Transistors", "energy_cost", Some("abc_best_cost")),
            ("ps", "energy_delay_ps", Some("abc_best_delay_ps")),
            ("CPU seconds", "energy_cpu_seconds", None),
        ]);
        pairs.extend([
            ("Power, `energy` / ABC best", "energy_power_uw", "abc_best_power_uw"),
            ("Transistors, `energy` / ABC best", "energy_cost", "abc_best_cost"),
            ("Delay, `energy` / ABC best", "energy_delay_ps", "abc_best_delay_ps"),
        ]);
    }
    if measures.contains(&Measure::Edp) {
        flows.push(("edp", "--objective edp"));
        columns.push(("`edp` aJ", "edp_pdp_aj", Some("abc_least_pdp_aj")));
        pairs.extend([
            ("Product, `edp` / ABC's least", "edp_pdp_aj", "abc_least_pdp_aj"),
            ("Transistors, `edp` / ABC best", "edp_cost", "abc_best_cost"),
        ]);
    }
    if measures.contains(&Measure::Cost) {
        flows.push(("cost", ""));
        columns.push(("`cost` µW", "cost_power_uw", Some("abc_best_power_uw")));
        pairs.push(("Power, `cost` / ABC best", "cost_power_uw", "abc_best_power_uw"));
    }
    if measures.contains(&Measure::Energy) && measures.contains(&Measure::Cost) {
        pairs.extend([
            ("Transistors, `energy` / `cost`", "energy_cost", "cost_cost"),
            ("Delay, `energy` / `cost`", "energy_delay_ps", "cost_delay_ps"),
        ]);
    }
    let rows = FINFET.measure_rows(lab, rows, &flows)?;
    let title = format!("On `finfet`, {how_many} circuits");
    Ok(section(&title, &[ratios(&rows, &columns), comparisons(&rows, &pairs)]))
}
