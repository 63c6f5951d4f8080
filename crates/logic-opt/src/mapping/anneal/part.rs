//! Parts of a netlist: extracting one with its timing constraints, and splicing it back.

use std::sync::Arc;

use logic_core::{Network, NodeId, Rng, Signal};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Counterexamples;
use super::smooth::Weights;
use crate::mapping::{Gate, Netlist, Path};

/// A netlist in its surroundings. Lists are by input or by output.
#[derive(Clone)]
pub(super) struct Part {
    pub(super) netlist: Netlist,
    pub(super) inverter: Gate,
    /// Whether an input's inverter is paid for outside.
    pub(super) free_inverters: Vec<bool>,
    /// The arrivals of both phases of each input.
    pub(super) starts: Vec<[Path; 2]>,
    /// The required times of the outputs.
    deadlines: Vec<Path>,
    /// The bound that holds for every signal.
    pub(super) ceiling: Path,
    /// The first gates, which feed inputs of the part by way of outside gates, and so must stay.
    pub(super) frozen: usize,
    pub(super) counterexamples: Counterexamples,
    /// Where each output matters, if the part is a whole circuit with don't cares.
    pub(super) care: Option<Arc<Network>>,
    /// The price of delay, if it has one.
    pub(super) weights: Option<Weights>,
}

/// Where a part's ports lie in the netlist that it came from.
pub(super) struct Boundary {
    pub(super) leaves: Vec<NodeId>,
    pub(super) gates: Vec<NodeId>,
    pub(super) outputs: Vec<Signal>,
}

/// The total negative slack of the outputs, then the cost: what annealing minimises.
pub(super) type Score = (u64, u64);

/// A gate, after the signal that it drives.
type Driver<'a> = (Signal, &'a Gate);

impl Part {
    pub(super) fn whole(netlist: Netlist, bound: Path, inverter: Gate) -> Self {
        Self {
            free_inverters: vec![false; netlist.input_count],
            starts: vec![[Path::ZERO, Path::ZERO.inverted(&inverter)]; netlist.input_count],
            deadlines: vec![bound; netlist.outputs.len()],
            ceiling: bound.everywhere(),
            frozen: 0,
            counterexamples: Vec::new(),
            care: None,
            weights: None,
            inverter,
            netlist,
        }
    }

    /// The logic of `netlist` where it matters.
    pub(super) fn cared(&self, netlist: &Netlist) -> Network {
        self.care.iter().fold(netlist.to_network(), |logic, care| logic.masked(care))
    }

    /// Whether any deadline can be missed.
    pub(super) fn is_timed(&self) -> bool {
        self.deadlines.iter().any(|deadline| deadline.is_bound())
    }

    pub(super) fn score(&self) -> Score {
        let negative_slack = self.negative_slack(&self.netlist.outputs, &self.arrivals());
        let weighed = self.weighed().zip(self.weights.as_ref()).map(|(it, by)| it.sum(by) as u64);
        (negative_slack, weighed.unwrap_or_else(|| self.netlist.cost(&self.inverter)))
    }

    /// By signal, its uses inside the part, and one more for an inverter that is used outside.
    pub(super) fn uses(&self) -> Vec<u32> {
        let mut uses = self.netlist.uses();
        for (input, &free) in self.free_inverters.iter().enumerate() {
            uses[(!self.netlist.input(input)).index()] += u32::from(free);
        }
        uses
    }

    /// The arrival time of each signal.
    pub(super) fn arrivals(&self) -> Vec<Path> {
        let mut arrivals = vec![Path::ZERO; 2 * self.netlist.node_count()];
        self.forward(self.netlist.gates().map(|(node, gate)| (node.signal(), gate)), &mut arrivals);
        arrivals
    }

    /// The time at which the outputs, and the gates that `counts` accepts, require each signal.
    pub(super) fn required(&self, counts: impl Fn(NodeId) -> bool) -> Vec<Path> {
        let mut required = vec![self.ceiling; 2 * self.netlist.node_count()];
        let gates = self.netlist.gates().filter(|&(node, _)| counts(node));
        let gates = gates.map(|(node, gate)| (node.signal(), gate));
        self.backward(gates, &self.netlist.outputs, &mut required);
        required
    }

    /// Propagates arrival times from the inputs through `gates`, each with the signal it drives.
    pub(super) fn forward<'a>(
        &self,
        gates: impl DoubleEndedIterator<Item = Driver<'a>>,
        arrivals: &mut [Path],
    ) {
        arrivals[2..][..2 * self.starts.len()].copy_from_slice(self.starts.as_flattened());
        for (own, gate) in gates {
            arrivals[own.index()] = Path::after(gate, |signal| arrivals[signal.index()]);
            arrivals[(!own).index()] = arrivals[own.index()].inverted(&self.inverter);
        }
    }

    /// Propagates required times from `outputs` back through `gates`.
    pub(super) fn backward<'a>(
        &self,
        gates: impl DoubleEndedIterator<Item = Driver<'a>>,
        outputs: &[Signal],
        required: &mut [Path],
    ) {
        for (output, &deadline) in outputs.iter().zip(&self.deadlines) {
            required[output.index()].tighten(deadline);
        }
        for (own, gate) in gates.rev() {
            let inverted = required[(!own).index()].before_inverter(&self.inverter);
            let time = required[own.index()].min(inverted);
            time.before(gate, |signal, time| required[signal.index()].tighten(time));
        }
    }

    /// The total negative slack of `outputs`.
    pub(super) fn negative_slack(&self, outputs: &[Signal], arrivals: &[Path]) -> u64 {
        let pairs = outputs.iter().zip(&self.deadlines);
        pairs.map(|(output, &time)| u64::from(arrivals[output.index()].lateness(time))).sum()
    }

    /// The gates `inside`, which must be in topological order, as a part. Its inputs arrive at
    /// `starts` and its outputs are required at `deadlines`; these and `uses` are by signal.
    pub(super) fn extract(
        &self,
        inside: &[NodeId],
        uses: &[u32],
        starts: &[Path],
        deadlines: &[Path],
    ) -> (Self, Boundary) {
        let gates: Vec<&Gate> = inside.iter().filter_map(|&node| self.netlist.gate(node)).collect();
        let mut inner_uses: FxHashMap<Signal, u32> = FxHashMap::default();
        for signal in gates.iter().flat_map(|gate| gate.needs()) {
            *inner_uses.entry(signal).or_default() += 1;
        }
        let is_used_outside =
            |signal: &Signal| uses[signal.index()] > *inner_uses.get(signal).unwrap_or(&0);

        let is_inside: FxHashSet<NodeId> = inside.iter().copied().collect();
        let mut leaves: Vec<NodeId> = inner_uses.keys().map(|signal| signal.node()).collect();
        leaves.retain(|node| !is_inside.contains(node));
        leaves.sort_unstable();
        leaves.dedup();
        let places: FxHashMap<&NodeId, usize> = leaves.iter().chain(inside).zip(1..).collect();
        let image = |signal: Signal| {
            NodeId::new(places[&signal.node()]).signal() ^ signal.is_complemented()
        };

        let phases = |node: &NodeId| [node.signal(), !node.signal()];
        let outputs: Vec<Signal> = inside.iter().flat_map(phases).filter(is_used_outside).collect();
        let part = Self {
            netlist: Netlist {
                input_count: leaves.len(),
                gates: gates.iter().map(|gate| gate.rewired(image)).collect(),
                outputs: outputs.iter().map(|&signal| image(signal)).collect(),
            },
            free_inverters: leaves.iter().map(|leaf| is_used_outside(&!leaf.signal())).collect(),
            starts: leaves.iter().map(|leaf| phases(leaf).map(|s| starts[s.index()])).collect(),
            deadlines: outputs.iter().map(|signal| deadlines[signal.index()]).collect(),
            frozen: 0,
            counterexamples: Vec::new(),
            care: None,
            weights: None,
            ..*self
        };
        (part, Boundary { leaves, gates: inside.to_vec(), outputs })
    }

    /// A time for each signal, halfway between its arrival and when it is required. Parts that all
    /// keep to these times cannot spend the same slack twice.
    pub(super) fn time_budgets(&self) -> Vec<Path> {
        let (mut times, required) = (self.arrivals(), self.required(|_| true));
        for (times, required) in times.chunks_mut(2).zip(required.chunks(2)) {
            times[0] =
                times[0].midway(required[0].min(required[1].before_inverter(&self.inverter)));
            times[1] = times[0].inverted(&self.inverter);
        }
        times
    }

    /// Replaces disjoint parts by netlists with the same ports, and sorts the gates anew.
    pub(super) fn splice(&mut self, replacements: &[(Netlist, Boundary)], rng: &mut Rng) {
        let mut aliases = FxHashMap::default();
        for (netlist, boundary) in replacements {
            let mut images: Vec<Signal> = [NodeId::CONSTANT]
                .iter()
                .chain(&boundary.leaves)
                .map(|leaf| leaf.signal())
                .collect();
            for gate in &netlist.gates {
                images.push(self.netlist.add(gate.rewired(|fanin| fanin.image(&images))));
            }
            for (old, new) in boundary.outputs.iter().zip(&netlist.outputs) {
                aliases.insert(old.node(), new.image(&images) ^ old.is_complemented());
            }
        }
        self.netlist = self.netlist.sorted(&aliases, Some(rng));
    }
}
