//! Smooth timing, by which annealing trades cost against delay.
//!
//! The longest path is a poor guide, since most moves leave it as it is. Here each path weighs
//! `exp(delay / smoothing)`, and the delay is `smoothing` times the logarithm of the total weight:
//! the log-sum-exp of all paths. The total is linear in the weight of the paths to any one gate, so
//! a move is priced exactly from that gate's fanins alone.

use std::sync::Arc;

use logic_core::{NodeId, Rng, Signal};

use crate::mapping::load::{BRANCH_SHARE, Loads, SERIES_SHARE, UNITS_PER_PS};
use crate::mapping::{Gate, MOST_PINS, Netlist, Realisation};
use crate::signature::Table;

/// The random vectors by which activity is measured.
pub(super) type Sample = Table<4>;

/// What a part's delay costs, and the nets around it.
#[derive(Clone)]
pub(super) struct Weights {
    pub(super) loads: Option<Arc<Loads>>,
    pub(super) smoothing: f64,
    /// The cost of a unit of delay.
    pub(super) price: f64,
    /// The weight of the paths that do not touch the part.
    pub(super) elsewhere: f64,
    /// Both phases of each input, and each output, with what they drive outside the part. The
    /// weight of an input is that without any load.
    pub(super) inputs: Vec<[Net; 2]>,
    pub(super) outputs: Vec<Net>,
    pub(super) samples: Vec<Sample>,
}

/// One phase of a node. What it drives leaves out the node's inverter.
#[derive(Clone, Copy, Default)]
pub(super) struct Net {
    /// The weights of the paths that lead to it, and of those that lead on from it.
    pub(super) before: f64,
    pub(super) after: f64,
    pub(super) load_ff: f64,
    /// The resistance back to a rail.
    pub(super) kilohms: f64,
}

/// The result of timing a part.
#[derive(Clone, Default)]
pub(super) struct Timing {
    /// By signal.
    pub(super) nets: Vec<Net>,
    /// The weight of all paths.
    pub(super) total: f64,
}

impl Weights {
    /// For a whole netlist. Delay costs nothing yet.
    pub(super) fn of(netlist: &Netlist, loads: Option<Arc<Loads>>, smoothing: f64) -> Self {
        let (kilohms, load_ff, output_ff) = loads
            .as_ref()
            .map_or((0.0, 0.0, 0.0), |it| (it.source.kilohms, it.source.output_ff, it.output_ff));
        let (input, rng) = (Net { before: 1.0, after: 0.0, load_ff, kilohms }, &mut Rng::new(0));
        let sampled = if loads.is_some() { netlist.input_count } else { 0 };
        Self {
            loads,
            smoothing,
            price: 0.0,
            elsewhere: 1.0,
            inputs: vec![[input, Net::default()]; netlist.input_count],
            outputs: vec![
                Net { after: 1.0, load_ff: output_ff, ..Net::default() };
                netlist.outputs.len()
            ],
            samples: (0..sampled).map(|_| Table(std::array::from_fn(|_| rng.word()))).collect(),
        }
    }

    /// The smooth delay, if all paths weigh `total`.
    pub(super) fn delay(&self, total: f64) -> f64 {
        self.smoothing * total.ln()
    }

    /// The weight of a path of this delay.
    #[inline]
    fn weight(&self, delay: f64) -> f64 {
        (delay / self.smoothing).exp()
    }

    /// Times `gates`, each with the signal that it drives. There are `signals` in all.
    pub(super) fn time<'a>(
        &self,
        gates: impl DoubleEndedIterator<Item = (Signal, &'a Gate)> + Clone,
        (outputs, signals): (&[Signal], usize),
        inverter: &Gate,
        timing: &mut Timing,
    ) {
        let nets = &mut timing.nets;
        nets.clear();
        nets.extend([Net::default(); 2].iter().chain(self.inputs.as_flattened()));
        nets.resize(signals, Net::default());
        for (output, outside) in outputs.iter().zip(&self.outputs) {
            nets[output.index()].after += outside.after;
            nets[output.index()].load_ff += outside.load_ff;
        }
        for (own, gate) in gates.clone().rev().filter(|_| self.loads.is_some()) {
            let load_ff = self.load_ff(phases(nets, own));
            self.for_each_load(gate, load_ff, |signal, load| nets[signal.index()].load_ff += load);
        }
        let inputs = (1..=self.inputs.len()).map(|input| NodeId::new(input).signal());
        for own in inputs {
            nets[own.index()].before *= self.slowing(phases(nets, own));
            nets[(!own).index()] = self.inverted(phases(nets, own), inverter);
        }
        for (own, gate) in gates.clone() {
            let both =
                self.driven(gate, |signal| nets[signal.index()], phases(nets, own), inverter);
            [nets[own.index()], nets[(!own).index()]] = both;
        }
        let ends = nets.iter().map(|net| net.before * net.after);
        timing.total = self.elsewhere + ends.sum::<f64>();
        for (own, gate) in gates.rev() {
            let (factors, after) = self.onwards(nets, (own, gate));
            gate.for_each_need(|signal, pin, _| nets[signal.index()].after += after * factors[pin]);
        }
    }

    /// What the load of an input with these phases multiplies the weight of its paths by.
    pub(super) fn slowing(&self, phases: [Net; 2]) -> f64 {
        self.weight(UNITS_PER_PS * phases[0].kilohms * self.load_ff(phases))
    }

    /// The factor of each pin of a gate, and the weight of the paths that lead on from it.
    pub(super) fn onwards(
        &self,
        nets: &[Net],
        (own, gate): (Signal, &Gate),
    ) -> ([f64; MOST_PINS], f64) {
        let [net, other] = phases(nets, own);
        let (factors, _) = self.factors(gate, |it| nets[it.index()], self.load_ff([net, other]));
        (factors, net.after + other.after * (other.before / net.before))
    }

    /// Tells `add` the load on each signal that `gate` needs, if it drives `load_ff` itself.
    pub(super) fn for_each_load(
        &self,
        gate: &Gate,
        load_ff: f64,
        mut add: impl FnMut(Signal, f64),
    ) {
        let Some(drive) = self.loads.as_ref().map(|loads| loads.drive(gate)) else { return };
        gate.for_each_need(|signal, pin, is_channel| {
            let behind = if is_channel { BRANCH_SHARE * (drive.output_ff + load_ff) } else { 0.0 };
            add(signal, drive.pins_ff[pin][usize::from(signal != gate.fanins()[pin])] + behind);
        });
    }

    /// The load on the gate of a node with these phases, its own first.
    pub(super) fn load_ff(&self, [own, other]: [Net; 2]) -> f64 {
        let loads = self.loads.as_ref().filter(|_| other.load_ff > 0.0);
        own.load_ff + loads.map_or(0.0, |loads| loads.drive(&loads.inverter).pins_ff[0][0])
    }

    /// By pin, what `gate` multiplies the weight of a path by; and its resistance back to a rail.
    #[inline]
    fn factors(
        &self,
        gate: &Gate,
        net: impl Fn(Signal) -> Net,
        load_ff: f64,
    ) -> ([f64; MOST_PINS], f64) {
        let (delay, kilohms) = self.loads.as_ref().map_or((gate.delay.into(), 0.0), |loads| {
            let (drive, mut before) = (loads.drive(gate), 0.0_f64);
            gate.for_each_need(|signal, _, is_channel| {
                before =
                    before.max(if is_channel { SERIES_SHARE * net(signal).kilohms } else { 0.0 });
            });
            (UNITS_PER_PS * drive.delay_ps(before, load_ff), before + drive.kilohms)
        });
        let mut factors = [self.weight(delay); MOST_PINS];
        for (factor, &lead) in
            factors.iter_mut().zip(&gate.pin_leads).filter(|&(_, &lead)| lead > 0)
        {
            *factor = self.weight(delay - f64::from(lead));
        }
        (factors, kilohms)
    }

    /// The phases of a node, if `gate` drives the first.
    #[inline]
    fn driven(
        &self,
        gate: &Gate,
        net: impl Fn(Signal) -> Net,
        [own, other]: [Net; 2],
        inverter: &Gate,
    ) -> [Net; 2] {
        let ((factors, kilohms), mut before) =
            (self.factors(gate, &net, self.load_ff([own, other])), 0.0);
        gate.for_each_need(|signal, pin, _| before += net(signal).before * factors[pin]);
        let own = Net { before, kilohms, ..own };
        [own, self.inverted([own, other], inverter)]
    }

    /// The second phase, from an inverter on the first.
    #[inline]
    fn inverted(&self, [own, other]: [Net; 2], inverter: &Gate) -> Net {
        let (factors, kilohms) = self.factors(inverter, |_| own, other.load_ff);
        Net { before: own.before * factors[0], kilohms, ..other }
    }

    /// The phases of a node, the plain one first, if it were built by `realisation`.
    #[inline]
    pub(super) fn rebuilt(
        &self,
        [plain, complement]: [Net; 2],
        Realisation { inner, outer, inverted }: &Realisation,
        net: impl Fn(Signal) -> Net,
        inverter: &Gate,
    ) -> [Net; 2] {
        let inner = inner.as_ref().map_or(Default::default(), |inner| {
            let mut phases = [Net::default(); 2];
            self.for_each_load(outer, plain.load_ff + complement.load_ff, |signal, load| {
                if signal.regular() == Realisation::INNER {
                    phases[usize::from(signal.is_complemented())].load_ff += load;
                }
            });
            self.driven(inner, &net, phases, inverter)
        });
        let net = |signal: Signal| match signal.regular() {
            Realisation::INNER => inner[usize::from(signal.is_complemented())],
            _ => net(signal),
        };
        if *inverted {
            let [complement, plain] = self.driven(outer, net, [complement, plain], inverter);
            [plain, complement]
        } else {
            self.driven(outer, net, [plain, complement], inverter)
        }
    }

    /// Whether the delay would cost at most `most` more if a signal fed `node` by the fastest gate.
    pub(super) fn in_time(
        &self,
        timing: &Timing,
        node: NodeId,
        inverter: &Gate,
        most: f32,
    ) -> impl Fn(NodeId) -> bool {
        let old = phases(&timing.nets, node.signal());
        let room = timing.total * (self.weight(f64::from(most) / self.price) - 1.0);
        let through = old[0].before * old[0].after + old[1].before * old[1].after;
        let latest = (room + through)
            / (old[0].after + old[1].after)
            / self.weight(f64::from(inverter.delay));
        move |divisor| phases(&timing.nets, divisor.signal()).iter().any(|net| net.before <= latest)
    }

    /// What the delay would cost more if the weights of the paths to `node` were those of `new`.
    #[inline]
    pub(super) fn rise(&self, timing: &Timing, node: NodeId, new: [Net; 2]) -> f32 {
        let old = phases(&timing.nets, node.signal());
        let change: f64 = (0..2).map(|at| (new[at].before - old[at].before) * old[at].after).sum();
        // If all paths pass through the node, rounding could leave a total of nothing.
        (self.price * self.delay((1.0 + change / timing.total).max(1e-9))) as f32
    }
}

/// The nets of `signal` and of its complement.
#[inline]
pub(super) fn phases(nets: &[Net], signal: Signal) -> [Net; 2] {
    [nets[signal.index()], nets[(!signal).index()]]
}
