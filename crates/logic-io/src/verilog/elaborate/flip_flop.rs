//! Instances of the flip-flops and latches of Yosys's gate library.

use logic_core::Signal;

use super::Elaborator;
use super::instance::bind;
use super::register::Pins;
use super::select::Start;
use crate::ParseErrorKind::{Expected, OpenPin};
use crate::error::Fault;
use crate::flip_flop::FlipFlop;
use crate::verilog::syntax::Instance;

impl Elaborator<'_> {
    pub(super) fn flip_flop(&mut self, instance: &Instance, cell: FlipFlop) -> Result<(), Fault> {
        let (module, place) = (instance.module, instance.module.place);
        if instance.ports.iter().any(|port| port.name.is_none()) {
            return Err(place.fault(Expected("the pins of a flip-flop to be connected by name")));
        }
        bind(module, "parameter", std::iter::empty(), &instance.parameters)?;
        let names = cell.data_pins().chain(cell.control_pins()).chain(['Q']);
        let names = Vec::from_iter(names.map(String::from));
        let mut connections =
            bind(module, "port", names.iter().map(String::as_str), &instance.ports)?;
        let Some(output) = connections.pop().flatten() else { return Ok(()) };
        let mut inputs: Vec<Signal> = Vec::new();
        for (pin, connection) in names.into_iter().zip(connections) {
            let open = || place.fault(OpenPin { cell: module.text.into(), pin });
            inputs.extend(self.assigned(connection.ok_or_else(open)?, 1)?);
        }
        let target = self.target(output)?;
        let net = match &target.parts[..] {
            [(variable, window)] if target.width == 1 => match window.start {
                Start::Fixed(offset) => self.variables[*variable].nets().nth(offset),
                Start::Moving { .. } | Start::Decoded(_) => None,
            },
            _ => None,
        };
        let net =
            net.ok_or_else(|| place.fault(Expected("one net at the output of a flip-flop")))?;
        let (data, controls) = inputs.split_at(cell.data_pins().count());
        let logic = &mut self.netlist.logic;
        let (state, register) = (logic.input(net), cell.register(logic, controls));
        let plain = Pins::new(register.clock, cell.data(logic, data, state));
        self.add_register(net, Pins { set: register.set, clear: register.clear, ..plain }, place)
    }
}
