//! A part while it is being changed: gates, reference counts, simulation values and times.
//!
//! A node's function keeps its meaning when its gate is replaced by one of the other phase, so
//! users are never rewired for that: the inverter simply moves to the other literal.

use logic_core::{NodeId, Signal};

use super::part::Part;
use super::table::{Forms, Table};
use crate::mapping::{Gate, Netlist, Path};

#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// Nothing for an input or the constant.
    pub(super) gate: Option<Gate>,
    /// Whether the gate computes the complement of the node.
    pub(super) inverted: bool,
    form: usize,
}

pub(super) struct State<'a, const W: usize> {
    pub(super) part: &'a Part,
    pub(super) inverter: Gate,
    forms: &'a mut Forms,
    pub(super) slots: Vec<Slot>,
    pub(super) tables: Vec<Table<W>>,
    /// The gates in use, fanins first. The frozen ones lead.
    pub(super) order: Vec<NodeId>,
    pub(super) outputs: Vec<Signal>,
    /// By signal.
    pub(super) references: Vec<u32>,
    pub(super) cost: u32,
    /// By signal, and kept only if the part is timed.
    pub(super) arrivals: Vec<Path>,
    pub(super) required: Vec<Path>,
    pub(super) lateness: u64,
    pub(super) is_timed: bool,
    /// By node: whether it is the node of the present move, or depends on it.
    pub(super) in_fanout: Vec<bool>,
    flipped: Vec<Table<W>>,
    spare: Vec<NodeId>,
}

impl<'a, const W: usize> State<'a, W> {
    pub(super) fn new(
        part: &'a Part,
        inputs: &[Table<W>],
        inverter: Gate,
        forms: &'a mut Forms,
    ) -> Self {
        let mut state = Self {
            part,
            inverter,
            forms,
            slots: Vec::new(),
            tables: [&[Table::ZERO], inputs].concat(),
            order: Vec::new(),
            outputs: Vec::new(),
            references: Vec::new(),
            cost: 0,
            arrivals: Vec::new(),
            required: Vec::new(),
            lateness: 0,
            is_timed: part.is_timed(),
            in_fanout: Vec::new(),
            flipped: Vec::new(),
            spare: Vec::new(),
        };
        state.load(&part.netlist);
        state
    }

    /// Starts again from `netlist`, under the present values of the inputs.
    pub(super) fn load(&mut self, netlist: &Netlist) {
        self.slots.clear();
        self.references.clear();
        self.spare.clear();
        self.grow(1 + netlist.input_count);
        self.order = netlist.gates.iter().map(|&gate| self.allocate(gate)).collect();
        self.outputs.clone_from(&netlist.outputs);
        self.references[..2].fill(1);
        for (input, &free) in self.part.free_inverters.iter().enumerate() {
            self.references[(!netlist.input(input)).index()] = u32::from(free);
        }
        self.cost = netlist.outputs.iter().map(|&output| self.count::<true>(output)).sum();
        self.tidy();
    }

    pub(super) fn to_netlist(&self) -> Netlist {
        let mut netlist = Netlist::new(self.part.netlist.input_count);
        let mut images: Vec<Signal> =
            (0..self.slots.len()).map(|index| NodeId::new(index).signal()).collect();
        for &node in &self.order {
            if let Slot { gate: Some(gate), inverted, .. } = self.slots[node.index()] {
                images[node.index()] =
                    netlist.add(gate.rewired(|fanin| fanin.image(&images))) ^ inverted;
            }
        }
        netlist.outputs = self.outputs.iter().map(|output| output.image(&images)).collect();
        netlist
    }

    #[inline]
    pub(super) fn is_live(&self, node: NodeId) -> bool {
        let own = node.signal().index();
        self.references[own] | self.references[own + 1] != 0
    }

    /// What a user of `signal` adds for its inverter.
    #[inline]
    pub(super) fn inverter_price(&self, signal: Signal) -> u32 {
        let is_inverted = signal.is_complemented() != self.slots[signal.node().index()].inverted;
        if is_inverted && self.references[signal.index()] == 0 { self.inverter.cost } else { 0 }
    }

    /// Adds or removes one reference, and returns the cost that comes or goes.
    pub(super) fn count<const ADD: bool>(&mut self, signal: Signal) -> u32 {
        if !ADD {
            self.references[signal.index()] -= 1;
        }
        let (mut cost, is_dead) = (self.inverter_price(signal), !self.is_live(signal.node()));
        if ADD {
            self.references[signal.index()] += 1;
        }
        if is_dead && let Some(gate) = self.slots[signal.node().index()].gate {
            cost += self.count_gate::<ADD>(&gate);
        }
        cost
    }

    pub(super) fn count_gate<const ADD: bool>(&mut self, gate: &Gate) -> u32 {
        let mut cost = gate.cost;
        for (pin, &fanin) in gate.fanins().iter().enumerate() {
            cost += self.count::<ADD>(fanin);
            if gate.dual >> pin & 1 == 1 {
                cost += self.count::<ADD>(!fanin);
            }
        }
        cost
    }

    /// Marks what depends on the gate at `place` of the order, and returns the vectors under which
    /// some output would notice its value change.
    pub(super) fn observe(&mut self, place: usize) -> Table<W> {
        let node = self.order[place];
        self.in_fanout.fill(false);
        self.in_fanout[node.index()] = true;
        let is_output = self.outputs.iter().any(|output| output.node() == node);
        self.flipped[node.index()] = !self.tables[node.index()];
        for &later in &self.order[place + 1..] {
            let Slot { gate: Some(gate), inverted, form } = &self.slots[later.index()] else {
                continue;
            };
            let fanins = gate.fanins();
            if fanins.iter().any(|fanin| self.in_fanout[fanin.node().index()]) {
                self.in_fanout[later.index()] = true;
                if !is_output {
                    let pin = |pin: usize| {
                        let index = fanins[pin].node().index();
                        (
                            if self.in_fanout[index] {
                                &self.flipped[index]
                            } else {
                                &self.tables[index]
                            },
                            fanins[pin].is_complemented(),
                        )
                    };
                    self.flipped[later.index()] = self.forms.evaluate(*form, *inverted, pin);
                }
            }
        }
        if is_output {
            return !Table::ZERO;
        }
        let changed = self
            .outputs
            .iter()
            .map(|output| output.node().index())
            .filter(|&index| self.in_fanout[index]);
        changed.fold(Table::ZERO, |care, index| care | (self.flipped[index] ^ self.tables[index]))
    }

    /// A node for `gate`, which is not yet in the order.
    pub(super) fn allocate(&mut self, gate: Gate) -> NodeId {
        let node = self.spare.pop().unwrap_or_else(|| {
            self.grow(self.slots.len() + 1);
            NodeId::new(self.slots.len() - 1)
        });
        self.in_fanout[node.index()] = false;
        self.slots[node.index()] =
            Slot { gate: Some(gate), inverted: false, form: self.forms.find(&gate) };
        self.tables[node.index()] = self.evaluate(node);
        node
    }

    /// Gives the observed node, whose old gate holds no references, a new gate that does.
    pub(super) fn replace(
        &mut self,
        node: NodeId,
        inner: Option<NodeId>,
        gate: Gate,
        inverted: bool,
    ) {
        self.slots[node.index()] =
            Slot { gate: Some(gate), inverted, form: self.forms.find(&gate) };
        let table = self.evaluate(node);
        self.order.extend(inner);
        self.settle(node, table != self.tables[node.index()]);
    }

    /// Moves the users of the observed node, whose gate holds no references, to `signal`.
    pub(super) fn substitute(&mut self, node: NodeId, signal: Signal) {
        let image =
            |old: Signal| if old.node() == node { signal ^ old.is_complemented() } else { old };
        for &user in self.order.iter().filter(|user| self.in_fanout[user.index()]) {
            self.slots[user.index()].gate =
                self.slots[user.index()].gate.map(|gate| gate.rewired(image));
        }
        self.outputs.iter_mut().for_each(|output| *output = image(*output));
        for old in [node.signal(), !node.signal()] {
            let users = std::mem::take(&mut self.references[old.index()]);
            if users > 0 {
                self.count::<true>(image(old));
                self.references[image(old).index()] += users - 1;
            }
        }
        self.settle(
            node,
            self.tables[signal.node().index()] ^ signal.is_complemented()
                != self.tables[node.index()],
        );
    }

    /// Puts the observed node and all that depends on it last, so that any other may feed it.
    fn settle(&mut self, node: NodeId, has_changed: bool) {
        let mut moved = std::mem::take(&mut self.spare);
        let start = moved.len();
        moved.extend(self.order.extract_if(.., |node| self.in_fanout[node.index()]));
        for &later in moved[start..].iter().filter(|_| has_changed) {
            self.tables[later.index()] = self.evaluate(later);
        }
        debug_assert_eq!(moved[start], node);
        self.order.extend(moved.drain(start..));
        self.spare = moved;
        self.tidy();
    }

    fn tidy(&mut self) {
        let references = &self.references;
        self.spare.extend(self.order.extract_if(.., |node| {
            references[2 * node.index()] | references[2 * node.index() + 1] == 0
        }));
        if self.is_timed {
            self.time();
        }
    }

    fn time(&mut self) {
        let inverter = &self.inverter;
        self.arrivals.resize(self.references.len(), Path::ZERO);
        self.arrivals[2..][..2 * self.part.starts.len()]
            .copy_from_slice(self.part.starts.as_flattened());
        let gates = self.order.iter().filter_map(|node| {
            let slot = &self.slots[node.index()];
            Some((node.signal() ^ slot.inverted, slot.gate.as_ref()?))
        });
        for (own, gate) in gates.clone() {
            let arrival = Path::after(gate, |signal| self.arrivals[signal.index()]);
            (self.arrivals[own.index()], self.arrivals[(!own).index()]) =
                (arrival, arrival.inverted(inverter));
        }
        self.required.clear();
        self.required.resize(self.references.len(), self.part.ceiling);
        self.lateness = 0;
        for (output, &deadline) in self.outputs.iter().zip(&self.part.deadlines) {
            self.required[output.index()] = self.required[output.index()].min(deadline);
            self.lateness += u64::from(self.arrivals[output.index()].lateness(deadline));
        }
        for (own, gate) in gates.rev() {
            let time = self.required[own.index()]
                .min(self.required[(!own).index()].before_inverter(inverter));
            time.before(gate, |signal, time| {
                self.required[signal.index()] = self.required[signal.index()].min(time);
            });
        }
    }

    fn evaluate(&self, node: NodeId) -> Table<W> {
        let Slot { gate: Some(gate), inverted, form } = &self.slots[node.index()] else {
            return self.tables[node.index()];
        };
        let pin = |pin: usize| {
            (&self.tables[gate.fanins()[pin].node().index()], gate.fanins()[pin].is_complemented())
        };
        self.forms.evaluate(*form, *inverted, pin)
    }

    fn grow(&mut self, count: usize) {
        self.slots.resize(count, Slot { gate: None, inverted: false, form: 0 });
        self.references.resize(2 * count, 0);
        self.in_fanout.resize(count, false);
        let tables = self.tables.len().max(count);
        self.tables.resize(tables, Table::ZERO);
        self.flipped.resize(tables, Table::ZERO);
    }
}
