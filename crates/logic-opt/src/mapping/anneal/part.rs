//! Parts of a netlist: taking one out, with what its surroundings ask of it, and putting it back.

use logic_core::{NodeId, Signal};
use rustc_hash::FxHashMap;

use crate::mapping::{Gate, Netlist, Path};

/// A netlist in its surroundings. Lists are by input or by output.
#[derive(Clone)]
pub(super) struct Part {
    pub(super) netlist: Netlist,
    /// Whether an input's inverter is paid for outside.
    pub(super) free_inverters: Vec<bool>,
    /// The arrivals of both phases of each input.
    pub(super) starts: Vec<[Path; 2]>,
    pub(super) deadlines: Vec<Path>,
    /// The bound that holds for every signal.
    pub(super) ceiling: Path,
    /// The first gates, which feed inputs of the part by way of outside gates, and so must stay.
    pub(super) frozen: usize,
}

/// Where a part's ports lie in the netlist that it came from.
pub(super) struct Seam {
    leaves: Vec<NodeId>,
    outputs: Vec<Signal>,
}

/// What is known about every signal of a part, by [`Signal::index`].
pub(super) struct Survey {
    uses: Vec<u32>,
    arrivals: Vec<Path>,
}

impl Part {
    pub(super) fn whole(netlist: Netlist, bound: Path, inverter: &Gate) -> Self {
        Self {
            free_inverters: vec![false; netlist.input_count],
            starts: vec![[Path::ZERO, Path::ZERO.inverted(inverter)]; netlist.input_count],
            deadlines: vec![bound; netlist.outputs.len()],
            ceiling: bound.everywhere(),
            frozen: 0,
            netlist,
        }
    }

    /// Whether any deadline can be missed.
    pub(super) fn is_timed(&self) -> bool {
        self.deadlines.iter().any(|deadline| deadline.is_bound())
    }

    /// The total lateness of the outputs, then the cost: what a search minimises.
    pub(super) fn score(&self, inverter: &Gate) -> (u64, u64) {
        let arrivals = self.netlist.arrivals(&self.starts, inverter);
        let late = self
            .netlist
            .outputs
            .iter()
            .zip(&self.deadlines)
            .map(|(output, &deadline)| arrivals[output.index()].lateness(deadline));
        (late.map(u64::from).sum(), self.netlist.cost(inverter))
    }

    pub(super) fn survey(&self, inverter: &Gate) -> Survey {
        let mut uses = self.netlist.uses();
        for (input, &free) in self.free_inverters.iter().enumerate() {
            uses[(!self.netlist.input(input)).index()] += u32::from(free);
        }
        Survey { uses, arrivals: self.netlist.arrivals(&self.starts, inverter) }
    }

    /// When each signal is needed by the outputs and by the gates that `counts` accepts.
    pub(super) fn required(&self, inverter: &Gate, counts: impl Fn(NodeId) -> bool) -> Vec<Path> {
        let mut required = vec![self.ceiling; 2 * self.netlist.node_count()];
        let require = |required: &mut [Path], signal: Signal, time: Path| {
            required[signal.index()] = required[signal.index()].min(time);
        };
        self.netlist
            .outputs
            .iter()
            .zip(&self.deadlines)
            .for_each(|(&output, &time)| require(&mut required, output, time));
        for (node, gate) in self.netlist.gates().rev().filter(|&(node, _)| counts(node)) {
            let own = node.signal().index();
            let time = required[own].min(required[own + 1].before_inverter(inverter));
            time.before(gate, |signal, time| require(&mut required, signal, time));
        }
        required
    }

    /// The gates `inside`, in topological order with the `frozen` ones first, as a part. Its inputs
    /// start at `starts` and its outputs are due at `deadlines`, both by signal of this part.
    pub(super) fn extract(
        &self,
        inside: &[NodeId],
        frozen: usize,
        survey: &Survey,
        starts: Option<&[Path]>,
        deadlines: &[Path],
    ) -> (Self, Seam) {
        let gates: Vec<&Gate> = inside.iter().filter_map(|&node| self.netlist.gate(node)).collect();
        let mut inner_uses: FxHashMap<Signal, u32> = FxHashMap::default();
        gates
            .iter()
            .flat_map(|gate| gate.needs())
            .for_each(|signal| *inner_uses.entry(signal).or_default() += 1);
        let is_used_outside = |signal: Signal| {
            survey.uses[signal.index()] > inner_uses.get(&signal).copied().unwrap_or(0)
        };

        let mut places: FxHashMap<NodeId, usize> = inside.iter().copied().zip(0..).collect();
        let mut leaves: Vec<NodeId> = inner_uses
            .keys()
            .map(|signal| signal.node())
            .filter(|node| !places.contains_key(node))
            .collect();
        leaves.sort_unstable();
        leaves.dedup();
        places.values_mut().for_each(|place| *place += leaves.len());
        places.extend(leaves.iter().copied().zip(0..));
        let image = |signal: Signal| {
            NodeId::new(1 + places[&signal.node()]).signal() ^ signal.is_complemented()
        };

        let outputs: Vec<Signal> = inside
            .iter()
            .flat_map(|node| [node.signal(), !node.signal()])
            .filter(|&signal| is_used_outside(signal))
            .collect();
        let starts = starts.unwrap_or(&survey.arrivals);
        let part = Self {
            netlist: Netlist {
                input_count: leaves.len(),
                gates: gates.iter().map(|gate| gate.rewired(image)).collect(),
                outputs: outputs.iter().map(|&signal| image(signal)).collect(),
            },
            free_inverters: leaves.iter().map(|leaf| is_used_outside(!leaf.signal())).collect(),
            starts: leaves
                .iter()
                .map(|leaf| [leaf.signal(), !leaf.signal()].map(|signal| starts[signal.index()]))
                .collect(),
            deadlines: outputs.iter().map(|signal| deadlines[signal.index()]).collect(),
            ceiling: self.ceiling,
            frozen,
        };
        (part, Seam { leaves, outputs })
    }

    /// A time for each signal, halfway between its arrival and when it is required. Parts that all
    /// keep to these times cannot spend the same slack twice.
    pub(super) fn schedule(&self, survey: &Survey, inverter: &Gate) -> Vec<Path> {
        let required = self.required(inverter, |_| true);
        let times =
            required.chunks(2).zip(survey.arrivals.chunks(2)).flat_map(|(required, arrivals)| {
                let own =
                    arrivals[0].midway(required[0].min(required[1].before_inverter(inverter)));
                [own, own.inverted(inverter)]
            });
        times.collect()
    }

    /// Replaces disjoint parts by netlists with the same ports, and sorts the gates anew.
    pub(super) fn splice(&mut self, replacements: &[(Netlist, Seam)], rng: &mut logic_core::Rng) {
        let mut aliases = FxHashMap::default();
        for (netlist, seam) in replacements {
            let mut images: Vec<Signal> =
                [NodeId::CONSTANT].iter().chain(&seam.leaves).map(|leaf| leaf.signal()).collect();
            for gate in &netlist.gates {
                images.push(self.netlist.add(gate.rewired(|fanin| fanin.image(&images))));
            }
            let pairs = seam.outputs.iter().zip(&netlist.outputs);
            aliases.extend(
                pairs.map(|(old, new)| (old.node(), new.image(&images) ^ old.is_complemented())),
            );
        }
        self.netlist = self.netlist.sorted(&aliases, Some(rng));
    }
}
