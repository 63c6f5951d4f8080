//! Instances of the flip-flops and latches of Yosys's gate library, and of a Liberty library.

use logic_core::{Clock, Signal};
use techlib::{RegisterCell, RegisterPin};

use super::Elaborator;
use super::instance::bind;
use super::netlist::{Driver, NetId};
use super::register::Pins;
use super::select::Start;
use crate::ParseErrorKind::{Expected, OpenPin};
use crate::error::Fault;
use crate::flip_flop::FlipFlop;
use crate::netlist::rail_level;
use crate::verilog::lex::Place;
use crate::verilog::syntax::{Binding, DataType, Declaration, ExpressionId, Instance, Name};

impl<'a> Elaborator<'a> {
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
        let net = self.state_net(output, place)?;
        let (data, controls) = inputs.split_at(cell.data_pins().count());
        let logic = &mut self.netlist.logic;
        let (state, register) = (logic.input(net), cell.register(logic, controls));
        let plain = Pins::new(register.clock, cell.data(logic, data, state));
        self.add_register(net, Pins { set: register.set, clear: register.clear, ..plain }, place)
    }

    /// An instance of a library's cell. Its state is the net on its true output, if that has one.
    pub(super) fn register_cell(
        &mut self,
        instance: &Instance<'a>,
        cell: &RegisterCell,
    ) -> Result<(), Fault> {
        let (module, place) = (instance.module, instance.module.place);
        if instance.ports.iter().any(|port| port.name.is_none()) {
            return Err(place.fault(Expected("the pins of a flip-flop to be connected by name")));
        }
        let data = RegisterPin::new(&cell.data, false);
        let inputs = [Some(&data), Some(&cell.clock), cell.set.as_ref(), cell.clear.as_ref()];
        let names = inputs.into_iter().flatten().chain(&cell.outputs).map(|pin| pin.name.as_str());
        let is_power = |pin: &str| rail_level(pin).is_some() && names.clone().all(|it| it != pin);
        let ports = instance.ports.iter().filter(|port| !port.name.is_some_and(is_power));
        let ports = Vec::from_iter(ports.map(|port| Binding { ..*port }));
        let mut connections = bind(module, "port", names, &ports)?.into_iter();
        let mut signals = [Signal::FALSE; 4];
        for (signal, pin) in signals.iter_mut().zip(inputs) {
            let Some(pin) = pin else { continue };
            let open = || place.fault(OpenPin { cell: module.text.into(), pin: pin.name.clone() });
            *signal = self.assigned(connections.next().flatten().ok_or_else(open)?, 1)?[0]
                ^ pin.is_inverted;
        }
        let mut outputs = Vec::new();
        for (pin, id) in cell.outputs.iter().zip(connections) {
            let Some(id) = id else { continue };
            outputs.push((self.state_net(id, place)?, pin.is_inverted));
        }
        let net = match outputs.iter().position(|&(_, is_inverted)| !is_inverted) {
            Some(plain) => outputs.remove(plain).0,
            None if outputs.is_empty() => return Ok(()),
            None => self.inner_state(instance)?,
        };
        for (output, is_inverted) in outputs {
            let driver = Driver::Logic(self.netlist.logic.input(net) ^ is_inverted);
            self.netlist.drive(output, driver, place, &self.variables)?;
            self.registers.complements.extend(is_inverted.then_some((output, (net, place))));
        }
        let [data, clock, set, clear] = signals;
        let clock = if cell.is_latch { Clock::Level(clock) } else { Clock::Edge(clock) };
        let set = self.netlist.logic.and(set, !clear);
        self.add_register(net, Pins { set, clear, ..Pins::new(clock, data) }, place)
    }

    /// A net for a state that no pin shows. It has the name of the instance, and any copy a better one.
    fn inner_state(&mut self, instance: &Instance<'a>) -> Result<NetId, Fault> {
        let text = if instance.name.is_empty() { instance.module.text } else { instance.name };
        let (name, data_type) = (Name { text, ..instance.module }, DataType::default());
        let declaration = Declaration { name, direction: None, data_type, elements: None };
        let packed = self.packed(data_type)?;
        let variable = self.add_variable(&declaration, &packed)?;
        self.variables[variable].depth += 1;
        Ok(self.variables[variable].nets().start)
    }

    fn state_net(&mut self, output: ExpressionId, place: Place) -> Result<NetId, Fault> {
        let target = self.target(output)?;
        let net = match &target.parts[..] {
            [(variable, window)] if target.width == 1 => match window.start {
                Start::Fixed(offset) => self.variables[*variable].nets().nth(offset),
                Start::Moving { .. } | Start::Decoded(_) => None,
            },
            _ => None,
        };
        net.ok_or_else(|| place.fault(Expected("one net at the output of a flip-flop")))
    }
}
