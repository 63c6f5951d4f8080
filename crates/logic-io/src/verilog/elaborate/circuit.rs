//! From the unfolded design to a circuit, with its ports, its registers and its care set.

use logic_core::{Network, Port, Signal};

use super::Elaborator;
use super::register::Draft;
use super::scope::VariableId;
use super::select::Range;
use crate::Reading;
use crate::error::Fault;
use crate::limits::PORTS;
use crate::ports::Ports;
use crate::verilog::lex::Place;
use crate::verilog::syntax::{Direction, Name};

impl Elaborator<'_> {
    /// The circuit of `module`, and where each `x` arises that may reach an output and is read as 0.
    pub(super) fn circuit(
        mut self,
        module: Name,
        ports: Vec<VariableId>,
    ) -> Result<(Reading, Vec<Place>), Fault> {
        let declared = self.declared_ports(&ports);
        let [mut inputs, mut outputs] = self.port_nets(ports)?;
        let drafts = self.live_registers(&outputs);
        PORTS.check(inputs.len().max(outputs.len()) + drafts.len(), &module.place.span())?;
        let name = |&net: &usize| self.netlist.name(net, &self.variables);
        let names = Ports {
            inputs: inputs.iter().map(name).collect(),
            outputs: outputs.iter().map(name).collect(),
            latches: self.register_names(&drafts, &[&inputs[..], &outputs].concat()),
        };
        inputs.extend(drafts.iter().map(|draft| draft.state));
        outputs.extend(drafts.iter().map(|draft| draft.data));
        let count = outputs.len();
        outputs.extend(drafts.iter().flat_map(Draft::controls));

        let linked = self.netlist.link(&inputs, &outputs, &self.variables)?;
        let (mut network, roots) = (linked.network, linked.roots);
        let controls = (!drafts.is_empty()).then(|| cone(&mut network, &roots[count..]));
        let care = linked.known.as_ref().filter(|_| self.uses_dont_cares);
        let care = care.map(|known| cone(&mut network, &known[..count]));
        if controls.is_some() || linked.known.is_some() {
            network = cone(&mut network, &roots[..count]);
        }
        let controls = controls.unwrap_or_else(Network::new);
        let pins = drafts.iter().zip(controls.outputs().chunks(Draft::CONTROLS));
        let registers = pins.map(|(draft, pins)| self.register(draft, pins));
        let registers = registers.collect::<Result<_, _>>()?;
        let mut reading = names.around(module.text, network, (registers, controls));
        reading.circuit = reading.circuit.with_ports(declared);
        let Some(care) = care else { return Ok((reading, linked.origins)) };
        reading.circuit = reading.circuit.with_care(care);
        Ok((reading, Vec::new()))
    }

    fn declared_ports(&self, ports: &[VariableId]) -> Vec<Port> {
        let (mut inputs, mut outputs) = (0, 0);
        let port = |&id: &VariableId| {
            let variable = &self.variables[id];
            let (direction, next) = match variable.direction {
                _ if self.is_unused(id) => (logic_core::Direction::Unused, None),
                Some(Direction::Output) => (logic_core::Direction::Output, Some(&mut outputs)),
                _ => (logic_core::Direction::Input, Some(&mut inputs)),
            };
            let bits =
                next.map_or(0..0, |next| std::mem::replace(next, *next + variable.width())..*next);
            let bounds = |range: Range| [range.index(range.width() - 1), range.index(0)];
            Port::new(variable.name.text, direction, bits.collect())
                .with_ranges(variable.ranges().into_iter().map(bounds).collect())
                .with_is_signed(variable.is_signed)
        };
        ports.iter().map(port).collect()
    }
}

/// The logic behind `roots`, with every input of `network`.
fn cone(network: &mut Network, roots: &[Signal]) -> Network {
    network.set_outputs(roots.to_vec());
    network.cleaned()
}
