//! The figures of a netlist of cells that come from the cells' transistors.

use std::collections::HashMap;

use fet_sim::Bench;
use logic_core::{Network, Signal};
use serde_json::json;
use techlib::{CellModel, CellNetlist, CellStyle, Instance, Library, Net, TransistorNetlist};

use super::flat;
use crate::error::Error;
use crate::flow::{Assessment, Benched, fields, misfit};
use crate::job::Job;

/// Adds to `found` what the transistors of the cells say. `nets` has the flat net of each net.
pub(super) fn assess(
    netlist: &CellNetlist,
    (flat, nets): (&TransistorNetlist, &[Net]),
    style: &CellStyle,
    job: &Job,
    found: &mut Assessment,
) -> Result<(), Error> {
    found.details.insert("transistors".to_owned(), flat.transistors().len().into());
    let [low, high] = flat.threshold_counts();
    if low + high > 0 {
        found.details.extend(fields(json!({"low_threshold": low, "high_threshold": high})));
    }
    let (logic, values) = flat_logic(netlist, &style.library, job)?;
    let bench = Bench::new(flat, (&logic, &values), &job.target.devices, &style.electrical);
    let mut measurement = flat::measure(&bench, flat, job, found)?;
    // The nets inside cells have no number here.
    let own: HashMap<usize, usize> =
        nets.iter().enumerate().rev().map(|(own, flat)| (flat.index(), own)).collect();
    let path =
        measurement.critical_path.iter().filter_map(|(net, time)| Some((*own.get(net)?, *time)));
    measurement.critical_path = path.collect();
    if style.model == CellModel::Devices {
        found.estimate = Some(measurement.estimate(style.electrical.frequency_mhz));
    }
    found.bench =
        Some(Benched::new(measurement, job.circuit, 0.., netlist.outputs().iter().copied()));
    Ok(())
}

/// The logic of the flat netlist, and the value in it of each net that is always driven. Each cell
/// is extracted once, since an instance has the nets of its cell in the same order.
fn flat_logic(
    netlist: &CellNetlist,
    library: &Library,
    job: &Job,
) -> Result<(Network, Vec<Option<Signal>>), Error> {
    let (mut logic, mut cells) = (Network::with_inputs(netlist.input_count()), HashMap::new());
    let mut nets = logic.inputs().to_vec();
    let mut values =
        Vec::from_iter([Signal::FALSE, Signal::TRUE].iter().chain(&nets).copied().map(Some));
    for Instance { cell, fanins, nets: driven, .. } in netlist.instances() {
        if !cells.contains_key(cell) {
            let mut found =
                flat::extract(library.cells()[*cell].transistors().ok_or_else(misfit)?, &[], job)?;
            found
                .nets
                .iter()
                .for_each(|value| found.network.add_output(value.unwrap_or(Signal::FALSE)));
            cells.insert(*cell, found);
        }
        let own = logic
            .append(&cells[cell].network, &Vec::from_iter(fanins.iter().map(|&net| nets[net])));
        let (outputs, own) = own.split_at(driven.len());
        let inner = cells[cell].nets.iter().zip(own).skip(2 + fanins.len());
        values.extend(inner.map(|(value, &signal)| value.and(Some(signal))));
        nets.extend(outputs);
    }
    logic.set_outputs(netlist.outputs().iter().map(|&net| nets[net]).collect());
    Ok((logic, values))
}
