//! Logic over nets that may be read before they are driven, and its linking into one network.
//!
//! Each bit of a net is an input of a draft network. Linking replaces it by its driver, so that
//! loops are judged bit by bit, and only what an output needs is built.

use logic_core::{Network, Node, NodeId, Signal};

use super::scope::{Variable, VariableId};
use super::tautology::prove;
use super::unknown::{UnknownRail, Unknowns};
use crate::ParseErrorKind;
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;

/// The position of a net among the inputs of the draft.
pub(super) type NetId = usize;

/// The net that stands for the digit `z` in a pattern.
pub(super) const Z: Signal = NodeId::new(1).signal();
const Z_NET: NetId = 0;

pub(super) struct Netlist {
    pub(super) logic: Network,
    pub(super) unknowns: Unknowns,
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

/// Those from `Missing` on are faults, though only if an output depends on them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Driver {
    Logic(Signal),
    /// An `x`.
    Unknown,
    /// 1 where the signal is `x`, and else 0.
    IsUnknown(Signal),
    /// `x` where the signal is, and else 0.
    Taint(Signal),
    /// The state of a register.
    State,
    Missing,
    /// Nothing but an initial value, which is not constant.
    VaryingStart,
    Latch,
    /// Several blocks use the variable as their counter.
    Shared,
    HighImpedance,
}

/// The result of linking.
pub(super) struct Linked {
    pub(super) network: Network,
    /// The signal of each output.
    pub(super) roots: Vec<Signal>,
    /// Where each output is not `x`, if `x` is tracked. The network then has that logic too.
    pub(super) known: Option<Vec<Signal>>,
    /// Where each `x` arises that may reach an output.
    pub(super) origins: Vec<Place>,
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Ahead,
    Open,
    Done,
}

impl Netlist {
    pub(super) fn new(tracks_unknowns: bool) -> Self {
        let mut netlist =
            Self { logic: Network::new(), unknowns: Unknowns::default(), nets: Vec::new() };
        netlist.unknowns.are_tracked = tracks_unknowns;
        netlist.add_unnamed(Driver::HighImpedance, Place::default());
        netlist
    }

    /// Adds a net that belongs to no variable.
    pub(super) fn add_unnamed(&mut self, driver: Driver, place: Place) -> Signal {
        self.nets.push(Net { variable: 0, offset: 0, driver, place });
        self.logic.add_input()
    }

    /// The driver of node `id` and its place, if the node is a net.
    pub(super) fn driver(&self, id: NodeId) -> Option<(Driver, Place)> {
        let Node::Input(net) = self.logic.node(id) else { return None };
        let Net { driver, place, .. } = self.nets[net as usize];
        Some((driver, place))
    }

    pub(super) fn driver_of(&self, net: NetId) -> Driver {
        self.nets[net].driver
    }

    pub(super) fn variable_of(&self, net: NetId) -> VariableId {
        self.nets[net].variable as VariableId
    }

    /// Whether `root` is proved to be 1, whatever the nets and the `free` signals are, short of `x`.
    pub(super) fn is_tautology(&self, root: Signal, free: &[Signal], steps: &mut usize) -> bool {
        let is_zero = |id| {
            matches!(
                self.driver(id),
                Some((Driver::Unknown | Driver::IsUnknown(_) | Driver::Taint(_), _))
            )
        };
        prove(&self.logic, root, free, is_zero, steps)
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

    /// Whether anything has read or driven `net` so far.
    pub(super) fn is_used(&self, net: NetId) -> bool {
        self.nets[net].place != Place::default()
    }

    /// Blames `place` for an input that is left open, whatever reads it.
    pub(super) fn blame_instead(&mut self, net: NetId, place: Place) {
        self.nets[net].place = place;
    }

    /// Notes a `z` in a pattern, to be blamed if it leaks into logic.
    pub(super) fn read_z(&mut self, place: Place) -> Signal {
        self.read(Z_NET, place)
    }

    /// Whether a `z` has leaked into the logic of `signal`.
    pub(super) fn has_z(&self, signal: Signal) -> bool {
        self.logic.extract(&[signal]).1.contains(&Z_NET)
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

    /// Gives a net that has a driver another.
    pub(super) fn reconnect(&mut self, net: NetId, driver: Driver) {
        self.nets[net].driver = driver;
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
    ) -> Result<Linked, Fault> {
        let mut network = Network::new();
        network.reserve(self.logic.gate_count());
        let mut images = vec![Signal::FALSE; self.logic.nodes().len()];
        let mut visits = vec![Visit::Ahead; images.len()];
        for &net in inputs {
            let index = self.logic.input(net).node().index();
            (images[index], visits[index]) = (network.add_input(), Visit::Done);
        }
        let mut rail = self.unknowns.are_tracked.then(|| UnknownRail::new(images.len()));
        let roots = outputs.iter().map(|&net| self.logic.input(net));
        self.walk(roots.clone(), &mut visits, variables, |id| {
            images[id.index()] = match self.logic.node(id) {
                Node::Constant => Signal::FALSE,
                Node::And(a, b) => network.and(a.image(&images), b.image(&images)),
                Node::Xor(a, b) => network.xor(a.image(&images), b.image(&images)),
                Node::Input(net) => match self.nets[net as usize].driver {
                    Driver::Logic(signal) => signal.image(&images),
                    Driver::IsUnknown(signal) => {
                        rail.as_mut().map_or(Signal::FALSE, |rail| rail.of(signal, &network))
                    }
                    _ => self.check(net as usize, variables).map(|()| Signal::FALSE)?,
                },
            };
            if let Some(rail) = &mut rail {
                rail.link(id, self, &images, &mut network);
            }
            Ok(())
        })?;
        network.set_outputs(roots.clone().map(|root| root.image(&images)).collect());
        // Logic that feeds no output is searched for loops, but not built.
        self.walk(self.logic.inputs().iter().copied(), &mut visits, variables, |_| Ok(()))?;
        let known = (rail.as_mut())
            .map(|rail| roots.clone().map(|root| !rail.of(root, &network)).collect());
        let origins = rail.map_or(Vec::new(), |rail| rail.origins(self, roots));
        Ok(Linked { roots: network.outputs().to_vec(), network, known, origins })
    }

    fn check(&self, net: NetId, variables: &[Variable]) -> Result<(), Fault> {
        let Net { variable, driver, place, .. } = self.nets[net];
        Err(match driver {
            Driver::Logic(_) | Driver::Unknown | Driver::IsUnknown(_) | Driver::Taint(_) => {
                return Ok(());
            }
            Driver::State => return Ok(()),
            Driver::VaryingStart => place.fault(VerilogError::NotConstant("an initial value")),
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

    pub(super) fn fanins(&self, id: NodeId) -> impl Iterator<Item = NodeId> + use<> {
        let fanins = match self.logic.node(id) {
            Node::Input(net) => match self.nets[net as usize].driver {
                Driver::Logic(signal) | Driver::IsUnknown(signal) | Driver::Taint(signal) => {
                    Some([signal; 2])
                }
                _ => None,
            },
            gate => gate.fanins(),
        };
        fanins.into_iter().flatten().map(Signal::node)
    }

    /// Blames the first line that drives a net of `cycle`.
    fn loop_fault(&self, cycle: impl Iterator<Item = NodeId>, variables: &[Variable]) -> Fault {
        let nets = cycle.filter_map(|id| match (self.logic.node(id), self.driver(id)) {
            (Node::Input(net), Some((Driver::Logic(_), _))) => Some(net as usize),
            _ => None,
        });
        let (names, places): (_, Vec<Place>) =
            nets.map(|net| (self.name(net, variables), self.nets[net].place)).unzip();
        places.into_iter().min().unwrap_or_default().fault(ParseErrorKind::Loop(names))
    }
}
