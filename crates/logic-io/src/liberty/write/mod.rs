//! Writes a library as Liberty, in nanoseconds and picofarads as most libraries are.

mod cell;
mod formula;
mod groups;

use techlib::{Electrical, Library, LinearModel, WireLoad};

use self::groups::{Groups, MILLI, number};
use crate::cell_names::CellNames;
use crate::mapped::smallest;
use crate::names::Registry;
use crate::verilog::LINKED_CELLS;
use crate::written::{Page, put};
use crate::{CellWarning, Warning, Written};

/// Liberty asks for a temperature, which none of our figures depends on.
const NOMINAL_CELSIUS: f64 = 25.0;

/// What a Liberty file says beside its cells.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LibertyHeader {
    /// The name of the library.
    pub name: String,
    /// The supply, and the ramp and the load of the bench.
    pub electrical: Electrical,
    /// Whether the tables are from the bench's simulator. A comment then gives the constraints under
    /// which a timer sees the bench.
    pub is_simulated: bool,
    /// Comments for the top of the file, such as where the figures come from.
    pub notes: Vec<String>,
}

logic_core::setters! {
    LibertyHeader: with_name(name: String), with_electrical(electrical: Electrical),
    with_is_simulated(is_simulated: bool), with_notes(notes: Vec<String>)
}

/// The library as Liberty, with the names that
/// [`Writer::cell_instances`](crate::Writer::cell_instances) gives its cells and pins. A cell without
/// tables has its fixed delays for both edges, whatever the load.
pub fn write_liberty(library: &Library, header: &LibertyHeader) -> Written {
    let names = CellNames::of(library, &LINKED_CELLS, &[]);
    let mut cells = Groups::within_library();
    for (cell, names) in library.cells().iter().zip(&names) {
        let fixed = || cell.clone().with_linear_model(&LinearModel::of(cell)).tables;
        let tables = cell.tables.clone().or_else(fixed).unwrap_or_default();
        cell::write(&mut cells, cell, &tables, names);
    }

    let mut top = Groups::default();
    header.notes.iter().for_each(|note| top.comment(note));
    let [inverter, buffer] = [0b01, 0b10].map(|table| smallest(library, 1, table));
    if let Some((cell, _)) = inverter.filter(|_| header.is_simulated) {
        bench(&mut top, library, (cell, &names[cell]), &header.electrical);
    }
    let name = Registry::new(&LINKED_CELLS.cells).take_all(&[&header.name]).remove(0);
    top.group("library", &format!("\"{name}\""), |top| {
        conditions(top, header.electrical.supply_v, &library.wire_load);
        top.append(cells);
    });
    let lacks = [("inverter", inverter), ("buffer", buffer)].into_iter();
    let lacks = lacks
        .filter(|(_, found)| found.is_none())
        .map(|(kind, _)| Warning::Cells(CellWarning::Lacks(kind)));
    Page::from(top).finish(CellNames::warning(&names).into_iter().chain(lacks))
}

/// A timer counts only the part of a driver's delay that its load causes, so the rest is an input
/// delay.
fn bench(
    top: &mut Groups,
    library: &Library,
    (inverter, names): (usize, &CellNames),
    electrical: &Electrical,
) {
    let [lower, upper] = library.wire_load.thresholds;
    let transition_ps = electrical.ramp_ps * (upper - lower);
    let transition = number(transition_ps * MILLI);
    top.comment("These constraints give a timer the drivers and the loads of nanosyn's bench:");
    top.comment("  create_clock -name bench -period 0");
    top.comment(&format!(
        "  set_driving_cell -lib_cell {} -input_transition_rise {transition} \
         -input_transition_fall {transition} [all_inputs]",
        names.cell
    ));
    for arc in library.cells()[inverter].tables.iter().flat_map(|tables| &tables.arcs) {
        let edge = if arc.falls { "fall" } else { "rise" };
        let unloaded = number(arc.delay_ps.at(transition_ps, 0.0) * MILLI);
        top.comment(&format!("  set_input_delay -clock bench -{edge} {unloaded} [all_inputs]"));
    }
    top.comment("  set_output_delay -clock bench 0 [all_outputs]");
    top.comment(&format!("  set_load {} [all_outputs]", number(electrical.load_ff * MILLI)));
}

/// The units, the thresholds, the operating conditions and the wire load model.
fn conditions(top: &mut Groups, supply_v: f64, wires: &WireLoad) {
    top.attribute("delay_model", "table_lookup");
    let units = [
        ("time", "1ns"),
        ("voltage", "1V"),
        ("current", "1mA"),
        ("pulling_resistance", "1kohm"),
        ("leakage_power", "1nW"),
    ];
    units.iter().for_each(|(what, unit)| top.text(&format!("{what}_unit"), unit));
    put!(top, "capacitive_load_unit (1, pf);");
    let [lower, upper] = wires.thresholds;
    let shares = [("input", 0.5), ("output", 0.5), ("slew_lower", lower), ("slew_upper", upper)];
    for (what, share) in shares {
        top.figure(&format!("{what}_threshold_pct_rise"), 100.0 * share);
        top.figure(&format!("{what}_threshold_pct_fall"), 100.0 * share);
    }
    top.figure("slew_derate_from_library", wires.derate);
    let corner = [("process", 1.0), ("voltage", supply_v), ("temperature", NOMINAL_CELSIUS)];
    corner.iter().for_each(|&(what, value)| top.figure(&format!("nom_{what}"), value));
    top.group("operating_conditions", "nominal", |group| {
        corner.iter().for_each(|&(what, value)| group.figure(what, value));
        group.attribute("tree_type", "balanced_tree");
    });
    top.attribute("default_operating_conditions", "nominal");
    if !wires.lengths.is_empty() {
        top.group("wire_load", "wires", |group| {
            group.figure("capacitance", wires.length_ff * MILLI);
            group.figure("resistance", wires.length_kilohms);
            group.figure("slope", wires.slope);
            for &(fanout, length) in &wires.lengths {
                put!(group, "fanout_length ({}, {});", number(fanout), number(length));
            }
        });
        top.attribute("default_wire_load", "wires");
    }
}
