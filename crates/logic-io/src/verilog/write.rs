//! Writes a circuit as one module of continuous assignments.

use logic_core::Circuit;

use super::identifier::RULES;
use super::interface::Interface;
use super::write_registers::behaviour;
use crate::listing::{Definition, Listing, Operand};
use crate::registers::{Gate, Placed, Wiring};
use crate::written::{Page, put};
use crate::{Warning, Writer, Written};

/// The circuit as one Verilog-2001 module, with an `assign` for each gate.
///
/// It has the [ports](Circuit::ports) that the source declares. Every other port is a scalar, and
/// keywords and names such as `a[3]` are then kept as escaped identifiers.
pub fn write_verilog(circuit: &Circuit) -> Written {
    Writer::default().verilog(circuit)
}

impl Writer {
    /// As [`write_verilog`]. A register is an `always` block.
    pub fn verilog(self, circuit: &Circuit) -> Written {
        let mut page = Page::default();
        let warnings = module(&mut page, circuit, self.kept(circuit));
        page.finish(warnings)
    }
}

/// The module with its `kept` registers, which are all or none.
pub(super) fn module(page: &mut Page, circuit: &Circuit, kept: usize) -> Vec<Warning> {
    let interface = Interface::new(circuit.name(), circuit, &RULES, &vec![None; kept]);
    let listing = Listing::new(circuit.network(), &interface.names);
    let wiring = Wiring::new(&interface.names, listing.inner_nets().count(), None);
    let registers = (kept > 0).then(|| wiring.registers(circuit, &[], interface.clock.as_deref()));
    let registers = registers.unwrap_or_default();
    interface.header(page);
    let wires = listing.inner_nets().chain(registers.wires.iter().map(String::as_str));
    wires.for_each(|net| put!(page, "  wire {net};"));
    let controls = registers.gates.iter().filter_map(Gate::definition);
    listing.definitions().chain(controls).for_each(|gate| assign(page, gate));
    for register in &registers.all {
        if let Placed::Behaviour(register) = register {
            behaviour(page, register);
        }
    }
    put!(page, "endmodule");
    interface.warnings().collect()
}

pub(super) fn assign(page: &mut Page, (net, definition): (&str, Definition)) {
    let not = |is_complemented| if is_complemented { "~" } else { "" };
    let term = |a: Operand| format!("{}{}", not(a.is_complemented), a.net);
    let expression = match definition {
        Definition::Constant(value) => format!("1'b{}", u8::from(value)),
        Definition::Copy(a) => term(a),
        Definition::And([a, b]) => format!("{} & {}", term(a), term(b)),
        Definition::Or([a, b]) => format!("{} | {}", term(a), term(b)),
        // ABC has no `~^`.
        Definition::Xor([a, b], flip) => format!("{}{a} ^ {b}", not(flip)),
    };
    put!(page, "  assign {net} = {expression};");
}
