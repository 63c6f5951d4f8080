//! A part whose delay has a price: its cost and delay as a whole, and the surroundings of a window.

use logic_core::{NodeId, Signal};

use super::isops::Isops;
use super::part::{Boundary, Part};
use super::smooth::{Net, Sample, Timing, Weights, phases};
use super::state::State;
use crate::mapping::Gate;
use crate::mapping::load::{GLITCH_SWING, Loads};
use crate::signature::Table;

/// What smooth timing finds in a part.
#[derive(Clone, Default)]
pub(super) struct Weighed {
    pub(super) timing: Timing,
    /// By node, if there are loads: its values, and its transitions and its glitches in a cycle.
    samples: Vec<Sample>,
    activities: Vec<[f64; 2]>,
    pub(super) cost: f64,
    pub(super) delay: f64,
}

impl Weighed {
    /// The cost with the price of the delay.
    pub(super) fn sum(&self, weights: &Weights) -> f64 {
        self.cost + weights.price * self.delay
    }
}

impl<const W: usize> State<'_, W> {
    /// Brings `weighed` up to date.
    pub(super) fn weigh(&mut self, weights: &Weights) {
        let mut found = std::mem::take(&mut self.weighed);
        let (ends, inverter) = ((&self.outputs[..], self.references.len()), &self.part.inverter);
        weights.time(self.drivers(), ends, inverter, &mut found.timing);
        found.delay = weights.delay(found.timing.total);
        found.cost = match &weights.loads {
            Some(loads) => {
                self.measure_activity(weights, loads, &mut found);
                self.cost_under(weights, loads, &found.activities)
            }
            None => self.cost.into(),
        };
        self.weighed = found;
    }

    /// Simulates the samples, and adds to each node the glitches that its timing allows.
    fn measure_activity(&self, weights: &Weights, loads: &Loads, found: &mut Weighed) {
        let Weighed { timing: Timing { nets, .. }, samples, activities, .. } = found;
        samples.clear();
        samples.extend([Table::ZERO].iter().chain(&weights.samples));
        activities.clear();
        activities.extend(samples.iter().map(|sample| [sample.activity(), 0.0]));
        samples.resize(self.slots.len(), Table::ZERO);
        activities.resize(self.slots.len(), [0.0; 2]);
        for (own, gate) in self.drivers() {
            let node = own.node().index();
            samples[node] = self.evaluate(own.node(), samples);
            let arrivals = gate.fanins().iter().map(|fanin| nets[fanin.index()].before);
            let (first, last) =
                (arrivals.clone().fold(f64::MAX, f64::min), arrivals.fold(0.0, f64::max));
            let skew = (last / first).ln() / (nets[own.index()].before / last).ln().max(1e-9);
            let transitions =
                |pin: usize| activities[gate.fanins()[pin].node().index()].iter().sum();
            let activity = samples[node].activity();
            activities[node] = [activity, loads.glitches(gate, activity, skew, transitions)];
        }
    }

    /// The cost of the gates, the inverters and the loads on the ports.
    fn cost_under(&self, weights: &Weights, loads: &Loads, activities: &[[f64; 2]]) -> f64 {
        let swings = |signal: Signal| {
            let [activity, glitches] = activities[signal.node().index()];
            activity + GLITCH_SWING * glitches
        };
        let gates = self
            .drivers()
            .map(|(own, gate)| loads.cost(gate, swings(own), |pin| swings(gate.fanins()[pin])));
        let inputs = (1..=weights.inputs.len()).map(|input| NodeId::new(input).signal());
        let owns = inputs.clone().chain(self.drivers().map(|(own, _)| own));
        let inverted = owns.filter(|&own| self.references[(!own).index()] > 0).map(swings);
        let inverters = inverted.map(|swings| loads.cost(&loads.inverter, swings, |_| swings));
        let ports = inputs.zip(weights.inputs.iter().map(|[own, _]| own));
        let ports = ports.chain(self.outputs.iter().copied().zip(&weights.outputs));
        let outside = ports.map(|(port, net)| loads.cost_per_ff * swings(port) * net.load_ff);
        gates.chain(inverters).chain(outside).sum()
    }

    /// What the delay would cost more if `node` had the `new` phases, given the present nets.
    #[inline]
    pub(super) fn delay_price(
        &self,
        node: NodeId,
        new: impl FnOnce(&Weights, &[Net]) -> [Net; 2],
    ) -> f32 {
        let timing = &self.weighed.timing;
        let rise = |weights: &Weights| weights.rise(timing, node, new(weights, &timing.nets));
        self.part.weights.as_ref().map_or(0.0, rise)
    }

    /// `gate` with its later fanins on the faster of its symmetric pins, if delay has a price.
    pub(super) fn with_pins_ordered(&self, mut gate: Gate) -> Gate {
        if self.part.weights.is_some() && gate.dual == 0 && gate.channels == 0 {
            // A gate that the same move added has no time yet, and is likely the latest.
            let net = |fanin: Signal| self.weighed.timing.nets.get(fanin.index());
            let before =
                |fanin| net(fanin).map(|it| it.before).filter(|&it| it > 0.0).unwrap_or(f64::MAX);
            for (a, b) in gate.clone().symmetric_pins() {
                let (leads, fanins) = (gate.pin_leads, gate.fanins());
                if leads[a] != leads[b]
                    && (leads[a] > leads[b]) == (before(fanins[a]) < before(fanins[b]))
                {
                    gate.swap_fanins(a, b);
                }
            }
        }
        gate
    }
}

impl Part {
    /// The part's smooth timing, if its delay has a price.
    pub(super) fn weighed(&self) -> Option<Weighed> {
        self.weights.as_ref()?;
        let inputs = vec![Table::<1>::ZERO; self.netlist.input_count];
        Some(State::new(self, &inputs, &mut Isops::default()).weighed)
    }

    /// Gives `inner`, which was extracted from this part, the paths and loads around it.
    pub(super) fn surround(&self, inner: &mut Self, boundary: &Boundary, around: &Weighed) {
        let Some(weights) = &self.weights else { return };
        let (nets, leaves) = (&around.timing.nets, &boundary.leaves);
        let outside = |signal: Signal, inside: Net| {
            let all = nets[signal.index()];
            let (after, load_ff) = (all.after - inside.after, all.load_ff - inside.load_ff);
            // What is left of a difference of equal figures is only rounding.
            let rest = |rest: f64, all: f64| if rest > 1e-9 * all { rest } else { 0.0 };
            Net { after: rest(after, all.after), load_ff: rest(load_ff, all.load_ff), ..all }
        };
        let mut inside = vec![Net::default(); nets.len()];
        for (node, gate) in
            boundary.gates.iter().filter_map(|&it| Some((it, self.netlist.gate(it)?)))
        {
            let load_ff = weights.load_ff(phases(nets, node.signal()));
            weights.for_each_load(gate, load_ff, |signal, load| {
                inside[signal.index()].load_ff += load;
            });
            let (factors, after) = weights.onwards(nets, (node.signal(), gate));
            gate.for_each_need(|signal, pin, _| {
                inside[signal.index()].after += after * factors[pin];
            });
        }
        let outside = |signal: Signal| outside(signal, inside[signal.index()]);
        let input = |leaf: &NodeId| {
            let unloaded =
                nets[leaf.signal().index()].before / weights.slowing(phases(nets, leaf.signal()));
            [Net { before: unloaded, ..outside(leaf.signal()) }, outside(!leaf.signal())]
        };
        inner.weights = Some(Weights {
            loads: weights.loads.clone(),
            elsewhere: f64::MIN_POSITIVE,
            inputs: leaves.iter().map(input).collect(),
            outputs: boundary.outputs.iter().map(|&output| outside(output)).collect(),
            samples: leaves
                .iter()
                .filter_map(|leaf| around.samples.get(leaf.index()))
                .copied()
                .collect(),
            ..*weights
        });
        // A path that leaves the part and comes back is counted twice, and the price allows for that.
        let touching = inner.weighed().map_or(0.0, |found| found.timing.total);
        if let Some(own) = &mut inner.weights {
            own.elsewhere += (around.timing.total - touching).max(0.0);
            own.price *= (touching / around.timing.total).max(1.0);
        }
    }
}
