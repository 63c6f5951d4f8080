//! Writes a netlist of cells as structural Verilog, and the models of its cells.

use std::collections::BTreeSet;

use logic_core::Circuit;
use techlib::{CellNetlist, Library};

use super::identifier::{INLINE_CELLS, Identifier, LINKED_CELLS, LINKED_PORTS, RULES, TOP_RULES};
use super::write::{header, module};
use crate::cell_names::CellNames;
use crate::instances::NetNames;
use crate::names::{Names, Registry};
use crate::warning::quote;
use crate::written::{Page, put};
use crate::{CellWarning, Warning, Written};

/// The netlist as Verilog-2001: a module for each cell that it uses, then the design.
///
/// # Panics
/// If `netlist` and `circuit` differ in their numbers of ports.
pub fn write_cell_verilog(netlist: &CellNetlist, library: &Library, circuit: &Circuit) -> Written {
    let names = NetNames::new(netlist, circuit, &RULES);
    let cells = CellNames::of(library, &INLINE_CELLS, &[&names.ports.design]);
    let mut page = Page::default();
    models(&mut page, netlist, library, &cells);
    design(&mut page, netlist, &names, &cells);
    page.finish(names.ports.warning())
}

/// The design alone, for a timer or a placer that has the cells from a Liberty file, or for a
/// simulator that has them from [`write_cell_models`].
///
/// It has one instance on a line, and nothing else but declarations. An output that shares its net
/// with another port is the exception: it needs an `assign`, which gets a warning.
///
/// # Panics
/// If `netlist` and `circuit` differ in their numbers of ports.
pub fn write_cell_instances(
    netlist: &CellNetlist,
    library: &Library,
    circuit: &Circuit,
) -> Written {
    let (cells, mut page) = (CellNames::of(library, &LINKED_CELLS, &[]), Page::default());
    // The library has fixed the names of the cells, so it is the design that gives way.
    let mut modules = Registry::new(&TOP_RULES);
    modules.take_all(&Vec::from_iter(cells.iter().map(|names| names.cell.as_str())));
    let top = modules.take_all(&[circuit.name()]).remove(0);
    if top != circuit.name() {
        put!(page, "// The design {top} stands for {}.", quote(circuit.name()));
    }
    let (inputs, outputs) = (circuit.inputs().into(), circuit.outputs().into());
    let circuit = Circuit::new(&top, inputs, outputs, circuit.network().clone());
    let names = NetNames::new(netlist, &circuit, &LINKED_PORTS);
    let used = Vec::from_iter(used(netlist).map(|cell| &cells[cell]));
    used.iter().for_each(|names| names.explain(&mut page, &RULES));
    design(&mut page, netlist, &names, &cells);
    let copies = Vec::from_iter(names.copies(netlist).map(|(output, _)| output.clone()));
    let assigned = (!copies.is_empty()).then_some(Warning::Cells(CellWarning::Assigned(copies)));
    page.finish([names.ports.warning(), CellNames::warning(used), assigned].into_iter().flatten())
}

/// A module for each cell that the netlist uses, under the names of [`write_cell_instances`].
pub fn write_cell_models(netlist: &CellNetlist, library: &Library) -> Written {
    let (cells, mut page) = (CellNames::of(library, &LINKED_CELLS, &[]), Page::default());
    models(&mut page, netlist, library, &cells);
    page.finish(CellNames::warning(used(netlist).map(|cell| &cells[cell])))
}

fn used(netlist: &CellNetlist) -> impl Iterator<Item = usize> {
    BTreeSet::from_iter(netlist.instances().iter().map(|instance| instance.cell)).into_iter()
}

fn models(page: &mut Page, netlist: &CellNetlist, library: &Library, cells: &[CellNames]) {
    for (cell, names) in used(netlist).map(|cell| (&library.cells()[cell], &cells[cell])) {
        let (inputs, outputs) = names.pins.split_at(cell.pins().len());
        let logic = cell.circuit().network().clone();
        let circuit = Circuit::new(&names.cell, inputs.into(), outputs.into(), logic);
        names.explain(page, &RULES);
        module(page, circuit.network(), &Names::new(&circuit, &RULES));
        put!(page, "");
    }
}

/// An output that nothing reads still has its wire, since ABC refuses a pin without one.
fn design(page: &mut Page, netlist: &CellNetlist, names: &NetNames, cells: &[CellNames]) {
    let NetNames { ports, nets } = names;
    ports.explain(page);
    header(page, ports);
    let outputs = BTreeSet::from_iter(netlist.outputs());
    for net in (netlist.input_count()..nets.len()).filter(|net| !outputs.contains(net)) {
        put!(page, "  wire {};", nets[net]);
    }
    let mut taken = Registry::new(&RULES);
    taken.take_all(&Vec::from_iter(ports.inputs.iter().chain(&ports.outputs).map(String::as_str)));
    for (number, instance) in netlist.instances().iter().enumerate() {
        let CellNames { cell, pins, .. } = &cells[instance.cell];
        let on_pins = instance.fanins.iter().copied().chain(instance.nets.clone());
        let connect = |(pin, net): (&String, usize)| {
            format!(".{}({})", Identifier(pin), Identifier(&nets[net]))
        };
        let pins = Vec::from_iter(pins.iter().zip(on_pins).map(connect)).join(", ");
        put!(page, "  {} {} ({pins});", Identifier(cell), taken.replace(&format!("g{number}")));
    }
    for (output, net) in names.copies(netlist) {
        put!(page, "  assign {} = {};", Identifier(output), Identifier(net));
    }
    put!(page, "endmodule");
}
