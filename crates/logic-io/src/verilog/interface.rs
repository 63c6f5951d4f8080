//! The ports of a module that is written, and how Verilog spells each input and output.

use logic_core::{Circuit, Direction, Port, Signal};
use rustc_hash::FxHashMap;
use techlib::RegisterCell;

use super::identifier::Identifier;
use crate::names::{Names, Role, Rules, Wanted};
use crate::registers::new_clock;
use crate::written::{Page, put};
use crate::{RegisterWarning, Warning};

/// The source's own ports if it declares any, and a scalar for each other input and output.
pub(super) struct Interface {
    /// The inputs and outputs are spelled: `a[3]` is a bit of a bus, and `\a[3] ` a scalar.
    pub(super) names: Names,
    /// The input that stands for an implicit clock.
    pub(super) clock: Option<String>,
    /// Every name that the ports and the registers take, unspelled.
    pub(super) taken: Vec<String>,
    ports: Vec<Port>,
    /// What declares the nets of the registers.
    declarations: Vec<String>,
    /// Whether the signs stand where OpenSTA does not look.
    hides_signs: bool,
}

impl Interface {
    /// `cells` has an entry for each register if they are kept, and is empty if they stay cut.
    pub(super) fn new(
        design: &str,
        circuit: &Circuit,
        rules: &Rules,
        cells: &[Option<&RegisterCell>],
    ) -> Self {
        let (inputs, outputs) = (circuit.inputs(), circuit.outputs());
        let (first_state, first_data) = (inputs.len() - cells.len(), outputs.len() - cells.len());
        let clock = new_clock(circuit, |_| !cells.is_empty());
        let mut ports = ports(circuit, cells.len());
        ports.extend(clock.iter().map(|name| Port::new(name, Direction::Input, Vec::new())));
        let (on_ports, registered) = states_on_ports(circuit, &ports, cells);
        let states = Vec::from_iter((0..cells.len()).filter(|&at| on_ports[at].is_none()));

        // ABC and OpenSTA take the scalar `\a[3] ` for a bit of the bus `a`.
        let buses = ports.iter().filter(|port| !port.ranges.is_empty());
        let bits = Vec::from_iter(buses.flat_map(|port| bits(port, &port.name)));
        let role = |port: &Port| match port.direction {
            Direction::Output => Role::Output,
            _ => Role::Input,
        };
        let inner = states.iter().map(|at| &inputs[first_state + at]).chain(&outputs[first_data..]);
        let wanted = ports.iter().map(|port| (&port.name, role(port)));
        let wanted = wanted.chain(inner.map(|name| (name, Role::Inner)));
        let wanted = wanted.map(|(name, role)| Wanted { name, role, signal: Signal::FALSE });
        let (mut names, taken) = Names::of(design, &Vec::from_iter(wanted), rules, &bits);

        let mut given = taken.iter();
        names.inputs.resize(inputs.len(), String::new());
        names.outputs.resize(outputs.len(), String::new());
        for (port, name) in ports.iter_mut().zip(&mut given) {
            port.name = Identifier(name).to_string();
            let is_output = port.direction == Direction::Output;
            let side = if is_output { &mut names.outputs } else { &mut names.inputs };
            port.bits.iter().zip(self::bits(port, &port.name)).for_each(|(&at, it)| side[at] = it);
        }
        let mut declarations = Vec::from_iter(registered.into_iter().map(|at| reg(&ports[at])));
        for (&at, name) in states.iter().zip(&mut given) {
            let kind = if cells[at].is_some() { "wire" } else { "reg" };
            declarations.push(format!("{kind} {}", Identifier(name)));
            names.inputs[first_state + at] = Identifier(name).to_string();
        }
        for (data, name) in names.outputs[first_data..].iter_mut().zip(given) {
            *data = Identifier(name).to_string();
            declarations.push(format!("wire {data}"));
        }
        for (state, output) in names.inputs[first_state..].iter_mut().zip(on_ports) {
            output.into_iter().for_each(|output| state.clone_from(&names.outputs[output]));
        }
        Self { names, clock, taken, ports, declarations, hides_signs: false }
    }

    /// A plain list of ports and then their directions, since ABC reads no other header.
    pub(super) fn header(&self, page: &mut Page) {
        self.names.explain(page);
        put!(page, "module {} (", Identifier(&self.names.design));
        for (number, port) in (1..).zip(&self.ports) {
            put!(page, "  {}{}", port.name, if number < self.ports.len() { "," } else { "" });
        }
        put!(page, ");");
        for port in &self.ports {
            let direction = match port.direction {
                Direction::Input => "input",
                Direction::Output => "output",
                _ => "inout",
            };
            put!(page, "  {direction} {};", typed(port));
        }
        // ABC knows no `signed`. Without blanks it takes all this for the name of an unused wire.
        for port in self.ports.iter().filter(|port| port.is_signed) {
            let range = range(port).map_or(" ".into(), |[left, right]| format!("[{left}:{right}]"));
            let sign = format!("wire signed{range}{};", port.name);
            match self.hides_signs {
                _ if self.declarations.contains(&reg(port)) => {}
                true => put!(page, "  `ifndef NANOSYN_UNSIGNED {sign} `endif"),
                false => put!(page, "  {sign}"),
            }
        }
        self.declarations.iter().for_each(|declaration| put!(page, "  {declaration};"));
    }

    /// OpenSTA refuses `signed`, but skips a line that starts with a directive. ABC refuses that.
    pub(super) fn hide_signs(&mut self) {
        self.hides_signs = true;
    }

    /// Makes the ports unsigned, which alone suits both OpenSTA and ABC.
    pub(super) fn drop_signs(&mut self) -> Option<Warning> {
        let mut names = Vec::new();
        for port in self.ports.iter_mut().filter(|port| port.is_signed) {
            // A `reg` stays signed: no timer reads a file that has one.
            if !self.declarations.contains(&reg(port)) {
                port.is_signed = false;
                names.push(port.name.clone());
            }
        }
        (!names.is_empty()).then_some(Warning::SignsDropped(names))
    }

    pub(super) fn warnings(self) -> impl Iterator<Item = Warning> {
        let arrays = self.ports.into_iter().filter(|port| port.ranges.len() > 1);
        let arrays = Vec::from_iter(arrays.map(|port| port.name));
        let clock = self.clock.map(|name| Warning::Registers(RegisterWarning::NewClock(name)));
        let flattened = (!arrays.is_empty()).then_some(Warning::PortsFlattened(arrays));
        [self.names.warning(), flattened, clock].into_iter().flatten()
    }
}

/// The declared ports, and then a scalar for each input and output but those of `kept` registers.
fn ports(circuit: &Circuit, kept: usize) -> Vec<Port> {
    let mut ports = circuit.ports().unwrap_or_default().to_vec();
    for (direction, names) in
        [(Direction::Input, circuit.inputs()), (Direction::Output, circuit.outputs())]
    {
        let declared = ports.iter().filter(|port| port.direction == direction);
        let others = declared.map(|port| port.bits.len()).sum()..names.len() - kept;
        ports.extend(others.map(|at| Port::new(&names[at], direction, vec![at])));
    }
    ports
}

/// For each register, the output that is its state by name and can be its net; and the ports that
/// are a `reg` for that. A cell can drive any bit, but a `reg` is a whole port.
fn states_on_ports(
    circuit: &Circuit,
    ports: &[Port],
    cells: &[Option<&RegisterCell>],
) -> (Vec<Option<usize>>, Vec<usize>) {
    let (logic, first) = (circuit.network(), circuit.inputs().len() - cells.len());
    let state = |at: usize| ((&circuit.inputs()[first + at], logic.input(first + at)), at);
    let mut states = FxHashMap::from_iter((0..cells.len()).map(state));
    let (mut outputs, mut registered) = (vec![None; cells.len()], Vec::new());
    for (place, port) in ports.iter().enumerate().filter(|it| it.1.direction == Direction::Output) {
        let register = |&bit: &usize| {
            Some((states.remove(&(&circuit.outputs()[bit], logic.outputs()[bit]))?, bit))
        };
        let found = Vec::from_iter(port.bits.iter().filter_map(register));
        let is_reg = found.iter().filter(|it| cells[it.0].is_none()).count() == port.bits.len();
        registered.extend(is_reg.then_some(place));
        for (at, bit) in found.into_iter().filter(|it| is_reg || cells[it.0].is_some()) {
            outputs[at] = Some(bit);
        }
    }
    (outputs, registered)
}

/// The range of a bus. An array becomes one vector, since Verilog-2001 has no other port.
fn range(port: &Port) -> Option<[i64; 2]> {
    match port.ranges[..] {
        [] => None,
        [range] => Some(range),
        _ => Some([port.bits.len() as i64 - 1, 0]),
    }
}

/// The bits of a port that is called `name`, the rightmost first.
fn bits(port: &Port, name: &str) -> Vec<String> {
    let Some([left, right]) = range(port) else { return vec![name.to_owned()] };
    let index = |bit| right + bit * (left - right).signum();
    (0..port.bits.len() as i64).map(|bit| format!("{name}[{}]", index(bit))).collect()
}

fn reg(port: &Port) -> String {
    format!("reg {}{}", if port.is_signed { "signed " } else { "" }, typed(port))
}

/// Such as `[7:0] a`.
fn typed(port: &Port) -> String {
    let range = range(port).map(|[left, right]| format!("[{left}:{right}] ")).unwrap_or_default();
    range + &port.name
}
