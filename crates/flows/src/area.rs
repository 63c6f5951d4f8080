//! The area of an implementation, from the areas of its target's devices.

use set_mapper::Array;
use techlib::{Model, PassNetwork, PassStyle, Style, Target, TransistorNetlist};

use crate::Implementation;

/// The area in square micrometres, if the target gives areas; or a warning that one is missing.
pub(crate) fn area_um2(
    implementation: &Implementation,
    target: &Target,
) -> Result<Option<f64>, String> {
    if !target.devices.has_areas() {
        return Ok(None);
    }
    let counts = census(implementation, &target.style)
        .ok_or("there is no `area_um2`, since a cell has no topology")?;
    counts.into_iter().filter(|&(_, count)| count > 0).try_fold(Some(0.0), |sum, (kind, count)| {
        let missing = || format!("there is no `area_um2`, since `devices.{kind}` has none");
        let each = target.devices.area_um2(kind).ok_or_else(missing)?;
        Ok(sum.map(|sum| sum + each * count as f64))
    })
}

/// The number of devices of each of [`Style::device_kinds`].
fn census(implementation: &Implementation, style: &Style) -> Option<Vec<(&'static str, usize)>> {
    Some(match (implementation, style) {
        (Implementation::Transistors(netlist), _) => transistors(netlist),
        (Implementation::Cells(netlist), Style::Cells(style)) => {
            transistors(&netlist.to_transistors(&style.library)?)
        }
        (Implementation::PassGates(network), Style::Pass(style)) => pass_gates(network, style)?,
        (Implementation::StagedPassGates(staged), Style::Pass(style)) => {
            pass_gates(&PassNetwork::of_stages(staged), style)?
        }
        (Implementation::Threshold(network), _) => vec![
            ("gate", network.nodes().len()),
            ("input", network.wires()),
            ("weight", network.weight_sum() as usize),
        ],
        (Implementation::Arrays(arrays), _) => vec![("hexagon", arrays.iter().map(fabric).sum())],
        (Implementation::StagedArrays(staged), _) => vec![("hexagon", staged.total(fabric))],
        _ => return None,
    })
}

fn pass_gates(network: &PassNetwork, style: &PassStyle) -> Option<Vec<(&'static str, usize)>> {
    let inverting = style.inverter_devices * style.inverted_inputs(network).len();
    Some(vec![("switch", style.devices(network)? - inverting), ("inverter", inverting)])
}

/// The hexagons that an array spans, used or not: one at every other column of each row.
fn fabric(array: &Array) -> usize {
    (array.width() * array.rows.len()).div_ceil(2)
}

fn transistors(netlist: &TransistorNetlist) -> Vec<(&'static str, usize)> {
    let count = |model| netlist.transistors().iter().filter(|device| device.model == model).count();
    Model::ALL.map(|model| (model.name(), count(model))).into()
}
