//! The registers of a circuit on named nets, for a structural format that writes them back.
//!
//! The logic before their clocks, sets and clears is built gate by gate, without optimisation: it
//! is nearly always a wire or an inverter.

use logic_core::{Circuit, Clock, Network, Node, Register, Signal};
use rustc_hash::{FxHashMap, FxHashSet};
use techlib::{Library, RegisterCell, RegisterPin};

use crate::listing::{Definition, Operand};
use crate::mapped::smallest;
use crate::names::Names;

/// The truth table of an inverter.
const INVERTER: u64 = 0b01;
/// Those of AND, NAND, NOR and OR, and whether inverted inputs and an inverted output make an AND.
const AND_GATES: [(u64, bool, bool); 4] =
    [(0b1000, false, false), (0b0111, false, true), (0b0001, true, false), (0b1110, true, true)];

/// The registers of a module, and the gates that they need beside its logic.
#[derive(Default)]
pub(crate) struct Registers<'a> {
    pub(crate) all: Vec<Placed<'a>>,
    pub(crate) gates: Vec<Gate>,
    /// The nets that those add.
    pub(crate) wires: Vec<String>,
}

/// One register.
pub(crate) enum Placed<'a> {
    /// An instance, with the net on each pin that has one.
    Cell(&'a RegisterCell, Vec<(&'a str, String)>),
    Behaviour(Behaviour),
}

/// A register that the format describes by itself.
pub(crate) struct Behaviour {
    pub(crate) state: String,
    pub(crate) data: String,
    pub(crate) is_latch: bool,
    /// Nothing, for an implicit clock that the module has no input for.
    pub(crate) clock: Option<Control>,
    pub(crate) set: Option<Control>,
    pub(crate) clear: Option<Control>,
    pub(crate) initial: Option<bool>,
}

/// A net that acts when it rises or is high, unless it is inverted.
#[derive(Clone)]
pub(crate) struct Control {
    pub(crate) net: String,
    pub(crate) is_inverted: bool,
}

/// A cell of the library with the net on each pin, or else a plain gate with its output first.
pub(crate) enum Gate {
    Cell(usize, Vec<String>),
    Constant(String, bool),
    Not(String, String),
    And(String, [String; 2]),
}

impl Gate {
    /// The cell and the nets of an instance.
    pub(crate) fn cell(&self) -> Option<(usize, Vec<&String>)> {
        let Self::Cell(cell, nets) = self else { return None };
        Some((*cell, nets.iter().collect()))
    }

    /// The net and the function of a plain gate.
    pub(crate) fn definition(&self) -> Option<(&str, Definition<'_>)> {
        let operand = |net, is_complemented| Operand { net, is_complemented };
        Some(match self {
            Self::Cell(..) => return None,
            Self::Constant(net, value) => (net, Definition::Constant(*value)),
            Self::Not(net, a) => (net, Definition::Copy(operand(a, true))),
            Self::And(net, [a, b]) => {
                (net, Definition::And([operand(a, false), operand(b, false)]))
            }
        })
    }
}

/// For each register, the smallest cell that can be it, with the inverters that it needs.
pub(crate) fn choose_cells<'a>(
    circuit: &Circuit,
    library: &'a Library,
) -> Vec<Option<&'a RegisterCell>> {
    let inverter = smallest(library, 1, INVERTER).map_or(0.0, |it| library.cells()[it.0].area);
    let area = |cell: &RegisterCell, register: &Register| {
        let (is_latch, clock) = match register.clock {
            Clock::Level(signal) => (true, signal.is_complemented()),
            Clock::Edge(signal) => (false, signal.is_complemented()),
            _ => (false, false),
        };
        let mut inverters = u8::from(cell.clock.is_inverted != clock)
            + u8::from(cell.outputs.iter().all(|pin| pin.is_inverted));
        for (signal, pin) in [(register.set, &cell.set), (register.clear, &cell.clear)] {
            if signal != Signal::FALSE {
                inverters += u8::from(pin.as_ref()?.is_inverted != signal.is_complemented());
            }
        }
        let fits = cell.is_usable && cell.is_latch == is_latch && register.initial.is_none();
        fits.then_some(cell.area + f64::from(inverters) * inverter)
    };
    let choose = |register| {
        let fitting = library.registers().iter().filter_map(|it| Some((area(it, register)?, it)));
        fitting.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, cell)| cell)
    };
    circuit.registers().iter().map(choose).collect()
}

/// A free name for the input of an implicit clock, if one of the registers that `need` it has that.
pub(crate) fn new_clock(circuit: &Circuit, need: impl Fn(&Register) -> bool) -> Option<String> {
    circuit.registers().iter().find(|it| it.clock == Clock::Implicit && need(it))?;
    let ports = circuit.ports().into_iter().flatten().map(|port| &port.name);
    let taken = FxHashSet::from_iter(circuit.inputs().iter().chain(circuit.outputs()).chain(ports));
    let numbered = (1..).map(|number| format!("clk_{number}"));
    std::iter::once("clk".to_owned()).chain(numbered).find(|name| !taken.contains(name))
}

/// Wires up the registers of a circuit.
pub(crate) struct Wiring<'a, 'n> {
    names: &'n Names,
    /// The number of the first inner net that the logic leaves free.
    first_net: usize,
    /// Gates are its cells, where it has such cells.
    library: Option<&'a Library>,
    /// The cells of [`smallest`], by their number of pins and their truth table.
    cells: FxHashMap<(usize, u64), Option<(usize, usize)>>,
    /// The net of each signal of the controls that has one.
    nets: FxHashMap<Signal, String>,
    done: Registers<'a>,
}

impl<'a, 'n> Wiring<'a, 'n> {
    pub(crate) fn new(names: &'n Names, first_net: usize, library: Option<&'a Library>) -> Self {
        let (cells, nets, done) = Default::default();
        Self { names, first_net, library, cells, nets, done }
    }

    /// Each register as its entry in `cells`, if it has one. `clock` is the implicit clock.
    pub(crate) fn registers(
        mut self,
        circuit: &Circuit,
        cells: &[Option<&'a RegisterCell>],
        clock: Option<&str>,
    ) -> Registers<'a> {
        let Some(mut controls) = circuit.controls().cloned() else { return self.done };
        let (registers, Names { inputs, outputs, .. }) = (circuit.registers(), self.names);
        self.nets.extend(controls.inputs().iter().copied().zip(inputs.iter().cloned()));
        let implicit = controls.add_input();
        self.nets.extend(clock.map(|name| (implicit, name.to_owned())));
        let clock_of = |register: &Register| match register.clock {
            Clock::Edge(signal) | Clock::Level(signal) => signal,
            _ => implicit,
        };
        let roots = registers.iter().flat_map(|it| [clock_of(it), it.set, it.clear]);
        self.build(&controls, &Vec::from_iter(roots));

        let states = &inputs[inputs.len() - registers.len()..];
        let data = &outputs[outputs.len() - registers.len()..];
        for (at, register) in registers.iter().enumerate() {
            let (state, data, tick) = (states[at].clone(), data[at].clone(), clock_of(register));
            let placed = if let Some(cell) = cells.get(at).copied().flatten() {
                self.instance(cell, [tick, register.set, register.clear], data, state)
            } else {
                let mut asynchronous = |it| (it != Signal::FALSE).then(|| self.control(it));
                Placed::Behaviour(Behaviour {
                    set: asynchronous(register.set),
                    clear: asynchronous(register.clear),
                    clock: (tick != implicit || clock.is_some()).then(|| self.control(tick)),
                    is_latch: matches!(register.clock, Clock::Level(_)),
                    initial: register.initial,
                    state,
                    data,
                })
            };
            self.done.all.push(placed);
        }
        self.done
    }

    /// `controls` are the clock, the set and the clear.
    fn instance(
        &mut self,
        cell: &'a RegisterCell,
        controls: [Signal; 3],
        data: String,
        state: String,
    ) -> Placed<'a> {
        let mut pins = vec![(cell.data.as_str(), data)];
        let on_cell = [Some(&cell.clock), cell.set.as_ref(), cell.clear.as_ref()];
        for (pin, signal) in on_cell.into_iter().zip(controls) {
            pins.extend(pin.map(|pin| (pin.name.as_str(), self.net(signal ^ pin.is_inverted))));
        }
        match cell.outputs.iter().min_by_key(|pin| pin.is_inverted) {
            Some(RegisterPin { name, is_inverted: true, .. }) => {
                let complement = self.wire();
                self.invert(&complement, &state);
                pins.push((name, complement));
            }
            pin => pins.extend(pin.map(|pin| (pin.name.as_str(), state))),
        }
        Placed::Cell(cell, pins)
    }

    /// Gives each gate that `roots` need a net, in one phase or the other.
    fn build(&mut self, controls: &Network, roots: &[Signal]) {
        // An XOR is three ANDs, whose signals this copy gives.
        let (mut ands, needed) = (controls.clone(), controls.cone(roots));
        let nodes = controls.nodes().iter().zip(needed).filter(|(_, is_needed)| *is_needed);
        for (&node, _) in nodes {
            match node {
                Node::And(a, b) => self.and(ands.and(a, b), a, b),
                Node::Xor(a, b) => {
                    let [both, neither] = [ands.and(a, b), ands.and(!a, !b)];
                    self.and(both, a, b);
                    self.and(neither, !a, !b);
                    self.and(ands.xor(a, b), !both, !neither);
                }
                Node::Constant | Node::Input(_) => {}
            }
        }
    }

    fn and(&mut self, product: Signal, a: Signal, b: Signal) {
        if self.nets.contains_key(&product) || self.nets.contains_key(&!product) {
            return;
        }
        let gate = AND_GATES.into_iter().find(|gate| self.cell(2, gate.0).is_some());
        let (table, inverts_inputs, inverts_output) = gate.unwrap_or(AND_GATES[0]);
        let fanins = [a, b].map(|signal| self.net(signal ^ inverts_inputs));
        let net = self.wire();
        self.add(table, &fanins, &net, Gate::And(net.clone(), fanins.clone()));
        self.nets.insert(product ^ inverts_output, net);
    }

    /// The net of `signal` or of its complement, whichever needs no inverter.
    fn control(&mut self, signal: Signal) -> Control {
        let plain = signal ^ signal.is_complemented();
        let found = [plain, !plain].into_iter().find(|it| self.nets.contains_key(it));
        let carried = found.unwrap_or(signal);
        Control { net: self.net(carried), is_inverted: carried != signal }
    }

    fn net(&mut self, signal: Signal) -> String {
        if let Some(net) = self.nets.get(&signal) {
            return net.clone();
        }
        let net = self.wire();
        match signal.as_constant() {
            Some(value) => self.add(value.into(), &[], &net, Gate::Constant(net.clone(), value)),
            None => self.invert(&self.nets[&!signal].clone(), &net),
        }
        self.nets.insert(signal, net.clone());
        net
    }

    fn invert(&mut self, from: &String, net: &str) {
        self.add(INVERTER, std::slice::from_ref(from), net, Gate::Not(net.into(), from.clone()));
    }

    /// Drives `net` by the smallest cell with this truth table, or else by the `plain` gate.
    fn add(&mut self, table: u64, fanins: &[String], net: &str, plain: Gate) {
        let gate =
            self.cell(fanins.len(), table).zip(self.library).map(|((cell, used), library)| {
                let outputs = 0..library.cells()[cell].output_count();
                let nets = outputs.map(|at| if at == used { net.to_owned() } else { self.wire() });
                Gate::Cell(cell, fanins.iter().cloned().chain(nets).collect())
            });
        self.done.gates.push(gate.unwrap_or(plain));
    }

    fn cell(&mut self, pins: usize, table: u64) -> Option<(usize, usize)> {
        let library = self.library?;
        *self.cells.entry((pins, table)).or_insert_with(|| smallest(library, pins, table))
    }

    fn wire(&mut self) -> String {
        let net = self.names.inner(self.first_net + self.done.wires.len());
        self.done.wires.push(net.clone());
        net
    }
}
