//! Logic over nets that may be read before they are driven, and its linking into one network.
//!
//! Each bit of a net is an input of a draft network. Linking replaces it by its driver, so that
//! loops are judged bit by bit, and only what an output needs is built.

use logic_core::{Network, Node, NodeId, Signal};

use super::scope::{Variable, VariableId};
use crate::ParseErrorKind;
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;

/// The position of a net among the inputs of the draft.
pub(super) type NetId = usize;

/// The nets that stand for the digits `x` and `z` in a pattern.
pub(super) const X: Signal = NodeId::new(1).signal();
pub(super) const Z: Signal = NodeId::new(2).signal();

pub(super) struct Netlist {
    pub(super) logic: Network,
    nets: Vec<Net>,
}

#[derive(Clone, Copy)]
struct Net {
    variable: u32,
    offset: u32,
    driver: Driver,
    /// Where it is driven or, until then, first read.
    place: Place,
}

/// All but `Logic` are faults, though only if an output depends on them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Driver {
    Logic(Signal),
    Missing,
    Latch,
    /// Several blocks use the variable as their counter.
    Shared,
    HighImpedance,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Ahead,
    Open,
    Done,
}

impl Netlist {
    pub(super) fn new() -> Self {
        let net = |driver| Net { variable: 0, offset: 0, driver, place: Place::default() };
        let nets = vec![net(Driver::Logic(Signal::FALSE)), net(Driver::HighImpedance)];
        Self { logic: Network::with_inputs(nets.len()), nets }
    }

    /// Adds the undriven nets of a variable, and returns the first.
    pub(super) fn add(&mut self, variable: VariableId, width: usize) -> NetId {
        for offset in 0..width as u32 {
            self.logic.add_input();
            let (variable, place) = (variable as u32, Place::default());
            self.nets.push(Net { variable, offset, driver: Driver::Missing, place });
        }
        self.nets.len() - width
    }

    pub(super) fn read(&mut self, net: NetId, place: Place) -> Signal {
        self.blame_use(net, place);
        self.logic.input(net)
    }

    /// Notes a use of `net`. The first is blamed if it stays undriven.
    pub(super) fn blame_use(&mut self, net: NetId, place: Place) {
        if self.nets[net].place == Place::default() {
            self.nets[net].place = place;
        }
    }

    /// Blames `place` for an input that is left open, whatever reads it.
    pub(super) fn blame_instead(&mut self, net: NetId, place: Place) {
        self.nets[net].place = place;
    }

    /// Notes a `z` in a pattern, to be blamed if it leaks into logic.
    pub(super) fn read_z(&mut self, place: Place) -> Signal {
        self.read(1, place)
    }

    pub(super) fn drive(
        &mut self,
        id: NetId,
        driver: Driver,
        place: Place,
        variables: &[Variable],
    ) -> Result<(), Fault> {
        let net = &mut self.nets[id];
        if net.driver == Driver::Missing {
            (net.driver, net.place) = (driver, place);
            return Ok(());
        }
        (net.driver, net.place) = (Driver::Shared, net.place.max(place));
        if variables[net.variable as usize].is_counter {
            return Ok(());
        }
        self.check(id, variables)
    }

    pub(super) fn name(&self, net: NetId, variables: &[Variable]) -> String {
        let Net { variable, offset, .. } = self.nets[net];
        variables[variable as usize].bit_name(offset as usize)
    }

    /// The network from `inputs` to `outputs`.
    pub(super) fn link(
        &self,
        inputs: &[NetId],
        outputs: &[NetId],
        variables: &[Variable],
    ) -> Result<Network, Fault> {
        let mut network = Network::new();
        network.reserve(self.logic.gate_count());
        let mut images = vec![Signal::FALSE; self.logic.nodes().len()];
        let mut visits = vec![Visit::Ahead; images.len()];
        for &net in inputs {
            let index = self.logic.input(net).node().index();
            (images[index], visits[index]) = (network.add_input(), Visit::Done);
        }
        let roots = outputs.iter().map(|&net| self.logic.input(net));
        self.walk(roots.clone(), &mut visits, variables, |id| {
            images[id.index()] = match self.logic.node(id) {
                Node::Constant => Signal::FALSE,
                Node::And(a, b) => network.and(a.image(&images), b.image(&images)),
                Node::Xor(a, b) => network.xor(a.image(&images), b.image(&images)),
                Node::Input(net) => match self.nets[net as usize].driver {
                    Driver::Logic(signal) => signal.image(&images),
                    _ => return self.check(net as usize, variables),
                },
            };
            Ok(())
        })?;
        network.set_outputs(roots.map(|root| root.image(&images)).collect());
        // Logic that feeds no output is searched for loops, but not built.
        self.walk(self.logic.inputs().iter().copied(), &mut visits, variables, |_| Ok(()))?;
        Ok(network)
    }

    fn check(&self, net: NetId, variables: &[Variable]) -> Result<(), Fault> {
        let Net { variable, driver, place, .. } = self.nets[net];
        Err(match driver {
            Driver::Logic(_) => return Ok(()),
            Driver::Missing => place.fault(VerilogError::Undriven(self.name(net, variables))),
            Driver::Shared => place.fault(ParseErrorKind::SecondDriver(self.name(net, variables))),
            Driver::HighImpedance => place.fault(VerilogError::HighImpedance),
            Driver::Latch => {
                place.fault(VerilogError::Latch(variables[variable as usize].name.text.into()))
            }
        })
    }

    /// Calls `finish` on each node behind `roots` that is still ahead, fanins first.
    fn walk(
        &self,
        roots: impl Iterator<Item = Signal>,
        visits: &mut [Visit],
        variables: &[Variable],
        mut finish: impl FnMut(NodeId) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let mut path = Vec::new();
        for root in roots.map(Signal::node) {
            path.extend((visits[root.index()] == Visit::Ahead).then_some(root));
            while let Some(&id) = path.last() {
                visits[id.index()] = Visit::Open;
                match self.fanins(id).find(|fanin| visits[fanin.index()] != Visit::Done) {
                    Some(fanin) if visits[fanin.index()] == Visit::Ahead => path.push(fanin),
                    Some(fanin) => {
                        let cycle = path.into_iter().skip_while(|&open| open != fanin);
                        return Err(self.loop_fault(cycle, variables));
                    }
                    None => {
                        visits[id.index()] = Visit::Done;
                        path.pop();
                        finish(id)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn fanins(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        let fanins = match self.logic.node(id) {
            Node::Input(net) => match self.nets[net as usize].driver {
                Driver::Logic(signal) => Some([signal; 2]),
                _ => None,
            },
            gate => gate.fanins(),
        };
        fanins.into_iter().flatten().map(Signal::node)
    }

    /// Blames the first line that drives a net of `cycle`.
    fn loop_fault(&self, cycle: impl Iterator<Item = NodeId>, variables: &[Variable]) -> Fault {
        let nets = cycle.filter_map(|id| match self.logic.node(id) {
            Node::Input(net) => Some(net as usize),
            _ => None,
        });
        let (names, places): (_, Vec<Place>) =
            nets.map(|net| (self.name(net, variables), self.nets[net].place)).unzip();
        places.into_iter().min().unwrap_or_default().fault(ParseErrorKind::Loop(names))
    }
}
