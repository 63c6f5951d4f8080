//! Writes a circuit, or a netlist of cells, as flat BLIF.

use logic_core::{Circuit, Register, Signal};
use rustc_hash::FxHashMap;
use techlib::{CellNetlist, Library};

use crate::genlib::gate_names;
use crate::instances::{NetNames, wiring};
use crate::listing::{Definition, Listing, Operand};
use crate::names::{Names, Rules};
use crate::registers::{Behaviour, Control, Gate, Placed, Registers, Wiring, new_clock};
use crate::written::{Page, put};
use crate::{RegisterWarning, Warning, Writer, Written};

/// The circuit as one BLIF model, with a `.names` table for each gate.
pub fn write_blif(circuit: &Circuit) -> Written {
    Writer::default().blif(circuit)
}

/// The netlist as one BLIF model, with a `.gate` line for each instance. Cells and pins have the
/// names that [`write_genlib`](crate::write_genlib) gives them.
///
/// # Panics
/// If `netlist` and `circuit` differ in their numbers of ports.
pub fn write_cell_blif(netlist: &CellNetlist, library: &Library, circuit: &Circuit) -> Written {
    Writer::default().cell_blif(netlist, library, circuit)
}

impl Writer {
    /// As [`write_blif`]. A register is a `.latch`, or one of Yosys's cells if it has an
    /// asynchronous control.
    pub fn blif(self, circuit: &Circuit) -> Written {
        let model = Model::new(self, circuit, circuit.network().nodes().len(), None);
        let mut page = Page::default();
        model.header(&mut page);
        for (net, definition) in Listing::new(circuit.network(), &model.names).definitions() {
            table(&mut page, net, definition);
        }
        model.finish(page)
    }

    /// As [`write_cell_blif`], with the registers of [`blif`](Self::blif): a `.gate` has no state.
    pub fn cell_blif(self, netlist: &CellNetlist, library: &Library, circuit: &Circuit) -> Written {
        let model = Model::new(self, &wiring(netlist, circuit), netlist.net_count(), Some(library));
        let (nets, gates) = (NetNames::new(netlist, &model.names), gate_names(library));
        let mut page = Page::default();
        gates.iter().for_each(|names| names.explain(&mut page, &RULES));
        model.header(&mut page);
        let controls = model.registers.gates.iter().filter_map(Gate::cell);
        for (cell, nets) in nets.instances(netlist).chain(controls) {
            let pins = gates[cell].pins.iter().zip(nets).map(|(pin, net)| format!("{pin}={net}"));
            page.wrapped(&format!(".gate {}", gates[cell].cell), pins, " \\\n");
        }
        for (output, net) in nets.copies(netlist, &model.names) {
            put!(page, ".names {net} {output}\n1 1");
        }
        model.finish(page)
    }
}

/// What stands around the logic.
struct Model<'a> {
    names: Names,
    /// A `.latch` needs no clock, but Yosys's cells do.
    clock: Option<String>,
    registers: Registers<'a>,
}

impl<'a> Model<'a> {
    /// The logic has at most `nets` inner nets.
    fn new(writer: Writer, circuit: &Circuit, nets: usize, library: Option<&'a Library>) -> Self {
        if writer.kept(circuit) == 0 {
            let names = Names::new(circuit, &RULES);
            return Self { names, clock: None, registers: Registers::default() };
        }
        let clock = new_clock(circuit, |it: &Register| [it.set, it.clear] != [Signal::FALSE; 2]);
        let names = Names::with_inputs(circuit, &input_names(circuit), &RULES, clock.as_slice());
        let registers =
            Wiring::new(&names, nets, library).registers(circuit, &[], clock.as_deref());
        Self { names, clock, registers }
    }

    fn header(&self, page: &mut Page) {
        let Self { names, clock, registers } = self;
        let ports = |all: &[String]| all[..all.len() - registers.all.len()].to_vec();
        let inputs = [&ports(&names.inputs), clock.as_slice()].concat();
        names.explain(page);
        put!(page, ".model {}", names.design);
        for (directive, ports) in [(".inputs", inputs), (".outputs", ports(&names.outputs))] {
            if !ports.is_empty() {
                page.wrapped(directive, ports, " \\\n");
            }
        }
    }

    fn finish(self, mut page: Page) -> Written {
        for (net, definition) in self.registers.gates.iter().filter_map(Gate::definition) {
            table(&mut page, net, definition);
        }
        let mut dropped = Vec::new();
        for register in &self.registers.all {
            let Placed::Behaviour(register) = register else { continue };
            if register.set.is_none() && register.clear.is_none() {
                latch(&mut page, register);
            } else {
                yosys_cell(&mut page, register);
                dropped.extend(register.initial.map(|_| register.state.clone()));
            }
        }
        put!(page, ".end");
        let dropped = (!dropped.is_empty()).then_some(RegisterWarning::InitialDropped(dropped));
        let others = self.clock.map(RegisterWarning::NewClock).into_iter().chain(dropped);
        page.finish(self.names.warning().into_iter().chain(others.map(Warning::Registers)))
    }
}

/// The names of the inputs. A state that has the name of an output but not its net gets another.
fn input_names(circuit: &Circuit) -> Vec<String> {
    let (logic, kept) = (circuit.network(), circuit.registers().len());
    let outputs = circuit.outputs().iter().zip(logic.outputs());
    let outputs = FxHashMap::from_iter(outputs.take(circuit.outputs().len() - kept));
    let mut inputs = circuit.inputs().to_vec();
    for (name, state) in inputs.iter_mut().zip(logic.inputs()).rev().take(kept) {
        if outputs.get(name).is_some_and(|&output| output != state) {
            name.push('_');
        }
    }
    inputs
}

fn latch(page: &mut Page, register: &Behaviour) {
    const UNKNOWN: u8 = 3;
    let clock = register.clock.as_ref().map(|Control { net, is_inverted }| {
        let kinds = if register.is_latch { ["ah", "al"] } else { ["re", "fe"] };
        format!(" {} {net}", kinds[usize::from(*is_inverted)])
    });
    let (clock, initial) = (clock.unwrap_or_default(), register.initial.map_or(UNKNOWN, u8::from));
    put!(page, ".latch {} {}{clock} {initial}", register.data, register.state);
}

/// Such as `$_DFF_PN0_`, whose letters are the polarities of its pins.
fn yosys_cell(page: &mut Page, register: &Behaviour) {
    let Behaviour { state, data, is_latch, clock, set, clear, .. } = register;
    let (kind, clock_pin) = if *is_latch { ("DLATCH", "E") } else { ("DFF", "C") };
    let (both, set_pin, value) = match (set, clear) {
        (Some(_), Some(_)) => ("SR", "S", ""),
        (Some(_), None) => ("", "R", "1"),
        (None, _) => ("", "S", "0"),
    };
    let (mut polarities, mut pins) = (String::new(), String::new());
    for (pin, control) in [(clock_pin, clock), (set_pin, set), ("R", clear)] {
        let Some(Control { net, is_inverted }) = control else { continue };
        polarities.push(if *is_inverted { 'N' } else { 'P' });
        pins.extend([" ", pin, "=", net]);
    }
    put!(page, ".subckt $_{kind}{both}_{polarities}{value}_{pins} D={data} Q={state}");
}

const RULES: Rules = Rules { holds, ignores_case: false, shares_inputs: true, comment: "#" };

fn holds(name: &str) -> bool {
    let ends_name = |c: char| c == '#' || c.is_whitespace() || c.is_control();
    !name.is_empty() && !name.contains(ends_name) && !name.ends_with('\\')
}

fn table(page: &mut Page, net: &str, definition: Definition) {
    let bit = |operand: Operand| u8::from(!operand.is_complemented);
    match definition {
        Definition::Constant(false) => put!(page, ".names {net}"),
        Definition::Constant(true) => put!(page, ".names {net}\n1"),
        Definition::Copy(a) => put!(page, ".names {} {net}\n{} 1", a.net, bit(a)),
        Definition::And([a, b]) => {
            put!(page, ".names {} {} {net}\n{}{} 1", a.net, b.net, bit(a), bit(b));
        }
        Definition::Or([a, b]) => {
            put!(page, ".names {} {} {net}\n{}- 1\n-{} 1", a.net, b.net, bit(a), bit(b));
        }
        Definition::Xor([a, b], false) => put!(page, ".names {a} {b} {net}\n01 1\n10 1"),
        Definition::Xor([a, b], true) => put!(page, ".names {a} {b} {net}\n00 1\n11 1"),
    }
}
