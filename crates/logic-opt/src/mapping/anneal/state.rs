//! A part while it is being changed: gates, reference counts, simulation values and times.
//!
//! A node's function keeps its meaning when its gate is replaced by one of the other phase, so
//! users are never rewired for that: the inverter simply moves to the other literal.

use std::mem::take;

use logic_core::{NodeId, Signal};

use super::isops::Isops;
use super::part::{Part, Score};
use super::weigh::Weighed;
use crate::mapping::{Gate, Netlist, Path};
use crate::signature::Table;

#[derive(Clone, Copy)]
pub(super) struct Slot {
    /// Nothing for an input or the constant.
    pub(super) gate: Option<Gate>,
    /// Whether the gate computes the complement of the node.
    pub(super) inverted: bool,
    isop: u32,
}

pub(super) struct State<'a, const W: usize> {
    pub(super) part: &'a Part,
    isops: &'a mut Isops,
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
    negative_slack: u64,
    pub(super) is_timed: bool,
    /// Kept only if the part's delay has a price.
    pub(super) weighed: Weighed,
    /// By node: whether it is the node of the present move, or depends on it.
    pub(super) in_fanout: Vec<bool>,
    /// By output, the vectors on which it matters. It is empty without don't cares.
    cares: Vec<Table<W>>,
    flipped: Vec<Table<W>>,
    spare: Vec<NodeId>,
}

impl<'a, const W: usize> State<'a, W> {
    pub(super) fn new(part: &'a Part, inputs: &[Table<W>], isops: &'a mut Isops) -> Self {
        let mut state = Self {
            part,
            isops,
            slots: Vec::new(),
            tables: [&[Table::ZERO], inputs].concat(),
            order: Vec::new(),
            outputs: Vec::new(),
            references: Vec::new(),
            cost: 0,
            arrivals: Vec::new(),
            required: Vec::new(),
            negative_slack: 0,
            is_timed: part.is_timed(),
            weighed: Weighed::default(),
            in_fanout: Vec::new(),
            cares: Vec::new(),
            flipped: Vec::new(),
            spare: Vec::new(),
        };
        state.simulate_cares();
        state.load(&part.netlist);
        state
    }

    /// Finds where each output matters, under the present values of the inputs.
    pub(super) fn simulate_cares(&mut self) {
        let Some(care) = &self.part.care else { return };
        let inputs = &self.tables[1..=care.inputs().len()];
        let words: [_; W] = std::array::from_fn(|word| {
            care.simulate(&Vec::from_iter(inputs.iter().map(|it| it.0[word])))
        });
        let table = |output| Table(words.each_ref().map(|words| words[output]));
        self.cares = (0..care.outputs().len()).map(table).collect();
    }

    /// Starts again from `netlist`, under the present values of the inputs.
    pub(super) fn load(&mut self, netlist: &Netlist) {
        self.slots.clear();
        self.references.clear();
        self.spare.clear();
        self.grow(1 + netlist.input_count);
        self.order.clear();
        netlist.gates.iter().for_each(|&gate| _ = self.allocate(gate));
        self.outputs.clone_from(&netlist.outputs);
        self.references[..2].fill(1);
        for (input, &free) in self.part.free_inverters.iter().enumerate() {
            self.references[(!netlist.input(input)).index()] = u32::from(free);
        }
        self.cost = netlist.outputs.iter().map(|&output| self.count::<true>(output)).sum();
        self.tidy();
        self.time();
    }

    pub(super) fn score(&self) -> Score {
        let weighed = self.part.weights.as_ref().map(|weights| self.weighed.sum(weights) as u64);
        (self.negative_slack, weighed.unwrap_or(self.cost.into()))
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
        if is_inverted && self.references[signal.index()] == 0 {
            self.part.inverter.cost
        } else {
            0
        }
    }

    /// Adds or removes one reference, and returns the cost of the MFFC that comes or goes with it.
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

    /// Marks the transitive fanout of the gate at `place` of the order, and returns the gate's care
    /// set: the vectors under which complementing it changes some output where that matters.
    pub(super) fn observe(&mut self, place: usize) -> Table<W> {
        let node = self.order[place];
        self.in_fanout.fill(false);
        self.in_fanout[node.index()] = true;
        let is_output =
            self.cares.is_empty() && self.outputs.iter().any(|output| output.node() == node);
        self.flipped[node.index()] = !self.tables[node.index()];
        for &later in &self.order[place + 1..] {
            let Slot { gate: Some(gate), inverted, isop } = &self.slots[later.index()] else {
                continue;
            };
            let fanins = gate.fanins();
            if fanins.iter().any(|fanin| self.in_fanout[fanin.node().index()]) {
                self.in_fanout[later.index()] = true;
                if !is_output {
                    let table_of = |index: usize| {
                        if self.in_fanout[index] {
                            &self.flipped[index]
                        } else {
                            &self.tables[index]
                        }
                    };
                    self.flipped[later.index()] =
                        self.isops.evaluate(*isop, fanins, table_of) ^ *inverted;
                }
            }
        }
        if is_output {
            return !Table::ZERO;
        }
        let outputs = self.outputs.iter().map(|output| output.node().index()).enumerate();
        outputs.filter(|&(_, index)| self.in_fanout[index]).fold(
            Table::ZERO,
            |care, (output, index)| {
                let changes = self.flipped[index] ^ self.tables[index];
                care | self.cares.get(output).map_or(changes, |&matters| changes & matters)
            },
        )
    }

    /// A new node for `gate`, last in the order.
    pub(super) fn allocate(&mut self, gate: Gate) -> NodeId {
        let node = self.spare.pop().unwrap_or_else(|| {
            self.grow(self.slots.len() + 1);
            NodeId::new(self.slots.len() - 1)
        });
        self.in_fanout[node.index()] = false;
        self.slots[node.index()] =
            Slot { gate: Some(gate), inverted: false, isop: self.isops.find(&gate) };
        self.tables[node.index()] = self.evaluate(node, &self.tables);
        self.order.push(node);
        node
    }

    /// Gives the observed node, whose old gate holds no references, a new gate that does.
    pub(super) fn replace(&mut self, node: NodeId, gate: Gate, inverted: bool) {
        self.slots[node.index()] =
            Slot { gate: Some(gate), inverted, isop: self.isops.find(&gate) };
        self.settle(node, self.evaluate(node, &self.tables) != self.tables[node.index()]);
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
            let users = take(&mut self.references[old.index()]);
            if users > 0 {
                self.count::<true>(image(old));
                self.references[image(old).index()] += users - 1;
            }
        }
        let table = self.tables[signal.node().index()] ^ signal.is_complemented();
        self.settle(node, table != self.tables[node.index()]);
    }

    /// Puts the observed node and all that depends on it last, so that any other may feed it.
    fn settle(&mut self, node: NodeId, has_changed: bool) {
        let mut moved = take(&mut self.spare);
        let start = moved.len();
        moved.extend(self.order.extract_if(.., |node| self.in_fanout[node.index()]));
        for &later in moved[start..].iter().filter(|_| has_changed) {
            self.tables[later.index()] = self.evaluate(later, &self.tables);
        }
        debug_assert_eq!(moved[start], node);
        self.order.extend(moved.drain(start..));
        self.spare = moved;
        self.tidy();
    }

    /// Frees the gates that lost their last reference.
    fn tidy(&mut self) {
        let references = &self.references;
        self.spare.extend(self.order.extract_if(.., |node| {
            references[2 * node.index()] | references[2 * node.index() + 1] == 0
        }));
    }

    /// Each gate in use, after the signal that it drives.
    pub(super) fn drivers(&self) -> impl DoubleEndedIterator<Item = (Signal, &Gate)> + Clone {
        self.order.iter().filter_map(|node| {
            let slot = &self.slots[node.index()];
            Some((node.signal() ^ slot.inverted, slot.gate.as_ref()?))
        })
    }

    /// Updates the timing after a move.
    pub(super) fn time(&mut self) {
        if let Some(weights) = &self.part.weights {
            self.weigh(weights);
        }
        if !self.is_timed {
            return;
        }
        let (mut arrivals, mut required) = (take(&mut self.arrivals), take(&mut self.required));
        arrivals.resize(self.references.len(), Path::ZERO);
        self.part.forward(self.drivers(), &mut arrivals);
        required.clear();
        required.resize(self.references.len(), self.part.ceiling);
        self.part.backward(self.drivers(), &self.outputs, &mut required);
        self.negative_slack = self.part.negative_slack(&self.outputs, &arrivals);
        (self.arrivals, self.required) = (arrivals, required);
    }

    /// The value of `node`, given the `tables` of its fanins.
    pub(super) fn evaluate<const N: usize>(&self, node: NodeId, tables: &[Table<N>]) -> Table<N> {
        let Slot { gate: Some(gate), inverted, isop } = &self.slots[node.index()] else {
            return tables[node.index()];
        };
        self.isops.evaluate(*isop, gate.fanins(), |index| &tables[index]) ^ *inverted
    }

    fn grow(&mut self, count: usize) {
        self.slots.resize(count, Slot { gate: None, inverted: false, isop: 0 });
        self.references.resize(2 * count, 0);
        self.in_fanout.resize(count, false);
        let tables = self.tables.len().max(count);
        self.tables.resize(tables, Table::ZERO);
        self.flipped.resize(tables, Table::ZERO);
    }
}
