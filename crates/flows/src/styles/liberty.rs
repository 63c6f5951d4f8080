//! What the tools of a Liberty flow get: a target's cells as a library, and netlists fit for them.

use std::borrow::Cow;
use std::collections::HashSet;
use std::sync::Arc;

use fet_sim::Bench;
use logic_core::Circuit;
use logic_io::{CellWarning, LibertyHeader, Warning, Written};
use rayon::prelude::*;
use techlib::{Cell, CellStyle, CellTables, DelayUnit, Library, Target};
use tracing::info_span;

use crate::documents::without_names;
use crate::error::Error;
use crate::json::VERSION;

/// The library with the simulator's tables if every cell has a topology, and else with its own
/// figures.
pub(super) fn export(style: &CellStyle, target: &Target) -> Result<Written, Error> {
    let is_simulated = style.library.has_topologies();
    let mut notes =
        vec![format!("The cells of the target `{}`, by nanosyn {VERSION}.", target.name)];
    let characterised =
        is_simulated.then(|| characterise(style, target, &mut notes)).transpose()?;
    if !is_simulated {
        notes.push(own_figures(style).to_owned());
    }
    if !target.assumed.is_empty() {
        notes.push(format!("The figures rest on assumed keys: {}.", target.assumed.join(", ")));
    }
    let passing = style.library.cells().iter().filter(|cell| feeds_a_channel(cell));
    let passing = Vec::from_iter(passing.map(|cell| cell.name.clone()));
    let warning =
        (!passing.is_empty()).then_some(Warning::Cells(CellWarning::ChannelPins(passing)));
    notes.extend(warning.iter().map(|warning| format!("{warning}.")));

    let header = LibertyHeader::default()
        .with_name(target.name.clone())
        .with_electrical(style.electrical.clone())
        .with_is_simulated(is_simulated)
        .with_notes(notes);
    let mut written =
        logic_io::write_liberty(characterised.as_ref().unwrap_or(&style.library), &header);
    written.warnings.extend(warning);
    Ok(written)
}

/// The circuit that is mapped. On a Liberty target no output is an input by name too, so each gets
/// a cell, and Verilog needs no `assign`. But a register that is an output drives it by itself.
pub(super) fn buffered<'a>(circuit: &'a Circuit, style: &CellStyle) -> Cow<'a, Circuit> {
    let inputs = &circuit.inputs()[..circuit.inputs().len() - circuit.registers().len()];
    let inputs = HashSet::<_>::from_iter(inputs);
    if !style.is_liberty() || !circuit.outputs().iter().any(|output| inputs.contains(output)) {
        return Cow::Borrowed(circuit);
    }
    let plain = without_names(circuit, |_| false, |output| inputs.contains(output));
    Cow::Owned(circuit.care().cloned().into_iter().fold(plain, Circuit::with_care))
}

fn own_figures(style: &CellStyle) -> &'static str {
    match (style.delay_unit, style.library.has_delays() || style.library.has_tables()) {
        (_, false) => "The target has neither delays nor topologies, so every delay here is 0.",
        (DelayUnit::Ps, _) => "The figures are the target's own; those that it lacks are 0.",
        _ => "The figures are the target's own, whose units are assumed to be ps and fF.",
    }
}

/// The cells with the simulator's tables, and with the areas of their devices if all have one.
fn characterise(
    style: &CellStyle,
    target: &Target,
    notes: &mut Vec<String>,
) -> Result<Library, Error> {
    let _span = info_span!("characterise").entered();
    let cells = style.library.cells();
    let areas: Option<Vec<f64>> = cells.iter().map(|cell| area_um2(cell, target)).collect();
    notes
        .push("The tables are from transient simulation, with one pin switching at a time.".into());
    let unit = areas.as_ref().map_or("the target's own", |_| "square micrometres");
    notes.push(format!("Areas are {unit}."));
    let tables: Vec<_> = cells.par_iter().map(|cell| simulate(cell, style, target)).collect();
    let mut library = Library::default();
    for (at, (cell, tables)) in cells.iter().zip(tables).enumerate() {
        let refuse = |cause| Error::Usage(format!("cannot characterise `{}`: {cause}", cell.name));
        let mut cell = cell.clone();
        cell.tables = Some(Arc::new(tables.map_err(refuse)?));
        cell.area = areas.as_ref().map_or(cell.area, |areas| areas[at]);
        library.add(cell).map_err(|error| refuse(error.to_string()))?;
    }
    Ok(library)
}

fn simulate(cell: &Cell, style: &CellStyle, target: &Target) -> Result<CellTables, String> {
    let netlist = cell.transistors().ok_or("it has no topology")?;
    let found = logic_proof::extract_transistors(netlist, &Default::default())
        .map_err(|fault| format!("a net {}", fault.kind))?;
    let bench =
        Bench::new(netlist, (&found.network, &found.nets), &target.devices, &style.electrical);
    bench.tables().map_err(|error| match error {
        fet_sim::Error::WrongLevel(output) => {
            let (name, _) = cell.outputs().nth(output).unwrap_or_default();
            format!("in simulation output `{name}` does not reach its level")
        }
        other => format!("in simulation {other}"),
    })
}

/// The area of a cell's devices, if it has a topology and each of them an area.
pub(super) fn area_um2(cell: &Cell, target: &Target) -> Option<f64> {
    let mut areas = cell.transistors()?.devices().map(|it| target.devices.area_um2(it.kind.name()));
    areas.try_fold(0.0, |sum, area| Some(sum + area?))
}

fn feeds_a_channel(cell: &Cell) -> bool {
    cell.transistors().is_some_and(|netlist| {
        let ends = netlist.devices().flat_map(|device| [device.source, device.drain]);
        ends.chain(netlist.outputs().iter().copied()).any(|net| netlist.input_index(net).is_some())
    })
}
