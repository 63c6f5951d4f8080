//! Writes a netlist of cells as structural Verilog, and the models of its cells.

use std::collections::{BTreeMap, BTreeSet};

use logic_core::Circuit;
use techlib::{CellNetlist, Library};

use super::identifier::{INLINE_CELLS, Identifier, LINKED_CELLS, LINKED_PORTS, RULES, TOP_RULES};
use super::interface::Interface;
use super::write::{assign, module};
use super::write_registers::{behaviour, model};
use crate::cell_names::CellNames;
use crate::instances::{NetNames, wiring};
use crate::names::{Registry, Rules};
use crate::registers::{Gate, Placed, Registers, Wiring, choose_cells};
use crate::warning::quote;
use crate::written::{Page, put};
use crate::{CellWarning, RegisterWarning, Warning, Writer, Written};

/// The netlist as Verilog-2001: a module for each cell that it uses, then the design.
///
/// # Panics
/// If `netlist` and `circuit` differ in their numbers of ports.
pub fn write_cell_verilog(netlist: &CellNetlist, library: &Library, circuit: &Circuit) -> Written {
    Writer::default().cell_verilog(netlist, library, circuit)
}

impl Writer {
    /// As [`write_cell_verilog`]. A register is the smallest of the library's cells that fits, or
    /// else an `always` block.
    pub fn cell_verilog(
        self,
        netlist: &CellNetlist,
        library: &Library,
        circuit: &Circuit,
    ) -> Written {
        let design = Design::new(self, circuit.name(), (netlist, library, circuit), &RULES);
        let cells = CellNames::of(library, &INLINE_CELLS, &[&design.interface.names.design]);
        let mut page = Page::default();
        models(&mut page, netlist, &design.registers, library, &cells);
        design.write(&mut page, &cells);
        page.finish(design.interface.warnings())
    }

    /// The design alone, for a timer or a placer that has the cells from a Liberty file, or for a
    /// simulator that has them from [`cell_models`](Self::cell_models).
    ///
    /// It has one instance on a line, and nothing else but declarations. The exceptions get a
    /// warning: an output that shares its net with another port, and a register that is no cell.
    ///
    /// # Panics
    /// If `netlist` and `circuit` differ in their numbers of ports.
    pub fn cell_instances(
        self,
        netlist: &CellNetlist,
        library: &Library,
        circuit: &Circuit,
    ) -> Written {
        let (cells, mut page) = (CellNames::of(library, &LINKED_CELLS, &[]), Page::default());
        let top = top_name(circuit, library, &cells);
        if top != circuit.name() {
            put!(page, "// The design {top} stands for {}.", quote(circuit.name()));
        }
        let mut design = Design::new(self, &top, (netlist, library, circuit), &LINKED_PORTS);
        // Such a netlist takes the place of its source, and ABC knows no flip-flop cells anyway.
        let unsigned = if self.keeps_registers {
            design.interface.hide_signs();
            None
        } else {
            design.interface.drop_signs()
        };
        let used = Vec::from_iter(used(netlist, &design.registers).map(|cell| &cells[cell]));
        used.iter().for_each(|names| names.explain(&mut page, &RULES));
        design.write(&mut page, &cells);
        let others = design.other_than_instances(circuit).into_iter().chain(unsigned);
        page.finish(design.interface.warnings().chain(CellNames::warning(used)).chain(others))
    }

    /// A module for each cell that [`cell_instances`](Self::cell_instances) uses, under its names.
    pub fn cell_models(
        self,
        netlist: &CellNetlist,
        library: &Library,
        circuit: &Circuit,
    ) -> Written {
        // Only registers add cells to those of the netlist.
        let registers = match self.kept(circuit) {
            0 => Registers::default(),
            _ => Design::new(self, circuit.name(), (netlist, library, circuit), &RULES).registers,
        };
        let (cells, mut page) = (CellNames::of(library, &LINKED_CELLS, &[]), Page::default());
        models(&mut page, netlist, &registers, library, &cells);
        page.finish(CellNames::warning(used(netlist, &registers).map(|cell| &cells[cell])))
    }
}

/// The library has fixed the names of the cells, so it is the design that gives way.
fn top_name(circuit: &Circuit, library: &Library, cells: &[CellNames]) -> String {
    let mut modules = Registry::new(&TOP_RULES);
    let registers = library.registers().iter().map(|cell| cell.name.as_str());
    modules.take_all(&Vec::from_iter(cells.iter().map(|it| it.cell.as_str()).chain(registers)));
    modules.take_all(&[circuit.name()]).remove(0)
}

fn used(netlist: &CellNetlist, registers: &Registers) -> impl Iterator<Item = usize> + use<> {
    let own = netlist.instances().iter().map(|instance| instance.cell);
    BTreeSet::from_iter(own.chain(registers.gates.iter().filter_map(Gate::cell).map(|it| it.0)))
        .into_iter()
}

fn models(
    page: &mut Page,
    netlist: &CellNetlist,
    registers: &Registers,
    library: &Library,
    cells: &[CellNames],
) {
    for (cell, names) in used(netlist, registers).map(|at| (&library.cells()[at], &cells[at])) {
        let (inputs, outputs) = names.pins.split_at(cell.pins().len());
        let logic = cell.circuit().network().clone();
        names.explain(page, &RULES);
        module(page, &Circuit::new(&names.cell, inputs.into(), outputs.into(), logic), 0);
        put!(page, "");
    }
    let instances = registers.all.iter().filter_map(|register| match register {
        Placed::Cell(cell, _) => Some((&cell.name, *cell)),
        Placed::Behaviour(_) => None,
    });
    BTreeMap::from_iter(instances).into_values().for_each(|cell| model(page, cell));
}

/// The top module.
struct Design<'a> {
    netlist: &'a CellNetlist,
    interface: Interface,
    nets: NetNames,
    registers: Registers<'a>,
}

impl<'a> Design<'a> {
    fn new(
        writer: Writer,
        name: &str,
        (netlist, library, circuit): (&'a CellNetlist, &'a Library, &Circuit),
        rules: &Rules,
    ) -> Self {
        let cells =
            if writer.keeps_registers { choose_cells(circuit, library) } else { Vec::new() };
        let interface = Interface::new(name, &wiring(netlist, circuit), rules, &cells);
        let nets = NetNames::new(netlist, &interface.names);
        let wiring = Wiring::new(&interface.names, netlist.net_count(), Some(library));
        let clock = interface.clock.as_deref();
        let registers = (!cells.is_empty()).then(|| wiring.registers(circuit, &cells, clock));
        Self { netlist, interface, nets, registers: registers.unwrap_or_default() }
    }

    /// An output that nothing reads still has its wire, since ABC refuses a pin without one.
    fn write(&self, page: &mut Page, cells: &[CellNames]) {
        let Self { netlist, interface, nets, registers } = self;
        interface.header(page);
        nets.inner(netlist).chain(&registers.wires).for_each(|net| put!(page, "  wire {net};"));
        let (mut taken, mut number) = (Registry::new(&RULES), 0);
        taken.take_all(&Vec::from_iter(interface.taken.iter().map(String::as_str)));
        let mut instance = |page: &mut Page, cell: &str, pins: Vec<(&str, &String)>| {
            let pins = pins.iter().map(|(pin, net)| format!(".{}({net})", Identifier(pin)));
            let (name, pins) = (taken.replace(&format!("g{number}")), Vec::from_iter(pins));
            put!(page, "  {} {name} ({});", Identifier(cell), pins.join(", "));
            number += 1;
        };
        for (cell, nets) in
            nets.instances(netlist).chain(registers.gates.iter().filter_map(Gate::cell))
        {
            let CellNames { cell, pins, .. } = &cells[cell];
            instance(page, cell, pins.iter().map(String::as_str).zip(nets).collect());
        }
        for register in &registers.all {
            match register {
                Placed::Cell(cell, pins) => {
                    instance(page, &cell.name, pins.iter().map(|(pin, net)| (*pin, net)).collect());
                }
                Placed::Behaviour(register) => behaviour(page, register),
            }
        }
        registers.gates.iter().filter_map(Gate::definition).for_each(|gate| assign(page, gate));
        for (output, net) in nets.copies(netlist, &interface.names) {
            put!(page, "  assign {output} = {net};");
        }
        put!(page, "endmodule");
    }

    /// A warning for each kind of statement that is no instance.
    fn other_than_instances(&self, circuit: &Circuit) -> Vec<Warning> {
        let copies = self.nets.copies(self.netlist, &self.interface.names);
        let copies =
            Vec::from_iter(copies.map(|(it, _)| it.trim_start_matches('\\').trim().into()));
        let states = &circuit.inputs()[circuit.inputs().len() - circuit.registers().len()..];
        let behavioural = |has_initial: bool, warning: fn(Vec<String>) -> RegisterWarning| {
            let found = self.registers.all.iter().zip(states).filter(|(register, _)| {
                matches!(register, Placed::Behaviour(it) if it.initial.is_some() == has_initial)
            });
            let names = Vec::from_iter(found.map(|(_, name)| name.clone()));
            (!names.is_empty()).then(|| warning(names))
        };
        let has_assign = self.registers.gates.iter().any(|gate| gate.definition().is_some());
        let of_registers = [
            behavioural(false, RegisterWarning::NoCell),
            behavioural(true, RegisterWarning::Initialised),
            has_assign.then_some(RegisterWarning::NoGate),
        ];
        let assigned =
            (!copies.is_empty()).then_some(Warning::Cells(CellWarning::Assigned(copies)));
        assigned
            .into_iter()
            .chain(of_registers.into_iter().flatten().map(Warning::Registers))
            .collect()
    }
}
