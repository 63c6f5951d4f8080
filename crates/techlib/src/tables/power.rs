//! The energy and the leakage of a netlist of cells by their tables.
//!
//! Random transitions are simulated without delays, so there are no glitches. A net that changes
//! takes half its capacitance times the square of the supply. A cell adds its internal energy, at
//! the transition times and loads of the static timer and in the state that the transition leaves.
//! Pins that change together share the edge of an output equally.

use logic_core::TruthTable;

use super::{CellTables, InternalPower, Timing};
use crate::bench::random_transitions;
use crate::{CellNetlist, Electrical, Instance, Library, Measurement};

/// The most pins of a cell whose states are told apart. Wider ones have no `when`.
const MOST_STATE_PINS: usize = 12;
/// How many gates a word-parallel simulation passes while one pin's states are counted.
const GATES_PER_PIN: usize = 8;

/// The value of each net before and after 64 transitions.
type Words = [Vec<u64>; 2];

impl CellNetlist {
    /// The delay of `timing`, the mean energy of a random transition, and the mean leakage. The
    /// energy includes the charge of the inputs' nets, but nothing of their drivers.
    ///
    /// # Panics
    /// If an instance does not fit its cell, or `timing` is of another netlist.
    pub fn measure(
        &self,
        library: &Library,
        electrical: &Electrical,
        timing: &Timing,
    ) -> Measurement {
        let samples = self.samples(library, electrical.switching);
        let count = (64 * samples.len()) as f64;
        let switched_ff = (0..self.net_count()).map(|net| {
            let toggles: u32 = samples.iter().map(|words| changes(words, net).count_ones()).sum();
            f64::from(toggles) * timing.load_ff(net).iter().sum::<f64>() / 2.0
        });
        let mut energy_fj = 0.5 * switched_ff.sum::<f64>() * electrical.supply_v.powi(2);
        let mut leakage_nw = 0.0;
        for instance in self.instances() {
            let Some(tables) = &library.cells()[instance.cell].tables else { continue };
            let usage = Usage { instance, tables, timing, samples: &samples };
            energy_fj += usage.internal_fj();
            leakage_nw += usage.leakage_nw();
        }
        Measurement::new(timing.delay_ps(), energy_fj / count, leakage_nw / count)
            .with_critical_path(timing.critical_path())
    }

    fn samples(&self, library: &Library, switching: f64) -> Vec<Words> {
        let mut probed = self.clone();
        (0..self.net_count()).for_each(|net| probed.add_output(net));
        let network = probed.to_network(library);
        let pins: usize = self.instances().iter().map(|instance| instance.fanins.len()).sum();
        let nets = |inputs: Vec<u64>| network.simulate(&inputs).split_off(self.outputs().len());
        let transitions = random_transitions(self.input_count(), GATES_PER_PIN * pins, switching);
        transitions.map(|inputs| inputs.map(nets)).collect()
    }
}

fn changes([before, after]: &Words, net: usize) -> u64 {
    before[net] ^ after[net]
}

/// One instance in the simulation. Its figures are sums over all transitions.
struct Usage<'a> {
    instance: &'a Instance,
    tables: &'a CellTables,
    timing: &'a Timing,
    samples: &'a [Words],
}

impl Usage<'_> {
    fn leakage_nw(&self) -> f64 {
        let by_state = &self.tables.leakage_nw;
        let leakage = |words, bit| by_state.get(self.state(words, bit)).or(by_state.first());
        self.samples
            .iter()
            .flat_map(|words| (0..64).filter_map(move |bit| leakage(words, bit)))
            .sum()
    }

    fn internal_fj(&self) -> f64 {
        let outputs = (0..self.instance.nets.len()).map(|output| self.output_fj(output));
        let pins = (0..self.instance.fanins.len()).map(|pin| self.pin_fj(pin));
        outputs.chain(pins).sum()
    }

    /// What the edges of a pin take by themselves.
    fn pin_fj(&self, pin: usize) -> f64 {
        let energies = self.energies(pin, None);
        let energy = |(words, bit, edge)| Some(energies.as_ref()?[self.state(words, bit)][edge]);
        self.edges(self.instance.fanins[pin]).map_while(energy).sum()
    }

    fn output_fj(&self, output: usize) -> f64 {
        let pins = self.instance.fanins.iter().enumerate();
        let causes = pins.filter_map(|(pin, &net)| Some((net, self.energies(pin, Some(output))?)));
        let causes = Vec::from_iter(causes);
        let energy = |(words, bit, edge): (&Words, usize, usize)| {
            let state = self.state(words, bit);
            let changed = causes.iter().filter(|(net, _)| changes(words, *net) >> bit & 1 == 1);
            mean(changed.map(|(_, energies)| energies[state][edge]))
        };
        self.edges(self.instance.nets.start + output).map(energy).sum()
    }

    /// By state and edge, the energy that a pin causes at an output or takes itself, if it has any.
    ///
    /// The tables that hold in a state add up, as those of several rails do; those without a `when`
    /// hold where no other does. Where none holds, a pin takes nothing, and an output the mean.
    fn energies(&self, pin: usize, output: Option<usize>) -> Option<Vec<[f64; 2]>> {
        let all = self.tables.internal_power.iter();
        let own = all.filter(|power| (power.pin, power.output) == (pin, output));
        let own = Vec::from_iter(own.map(|power| (power.when.as_ref(), self.looked_up(power))));
        own.first()?;
        let sum = |holds: &dyn Fn(Option<&TruthTable>) -> bool| {
            let holding = own.iter().filter(|(when, _)| holds(*when)).map(|&(_, energy)| energy);
            holding.reduce(|sum, next| [sum[0] + next[0], sum[1] + next[1]])
        };
        let otherwise = sum(&|when| when.is_none());
        let in_state =
            |state| sum(&|when| when.is_some_and(|when| when.value(state))).or(otherwise);
        let known = Vec::from_iter((0..1 << self.state_nets().len()).map(in_state));
        let mean = [0, 1].map(|edge| mean(known.iter().flatten().map(|energy| energy[edge])));
        let elsewhere = if output.is_some() { mean } else { [0.0; 2] };
        Some(known.into_iter().map(|energy| energy.unwrap_or(elsewhere)).collect())
    }

    /// By edge, the energy of `power` at this instance's transition times and load.
    fn looked_up(&self, power: &InternalPower) -> [f64; 2] {
        let transitions_ps = self.timing.transition_ps(self.instance.fanins[power.pin]);
        let loads_ff = self.timing.load_ff(self.instance.nets.start + power.output.unwrap_or(0));
        [0, 1].map(|edge| {
            let arcs = self.tables.arcs.iter().filter(|arc| {
                (arc.pin, Some(arc.output), arc.falls) == (power.pin, power.output, edge == 1)
            });
            let mut causes = Vec::from_iter(arcs.flat_map(|arc| arc.causes()));
            causes.extend(causes.is_empty().then_some(edge));
            let transition_ps = mean(causes.into_iter().map(|cause| transitions_ps[cause]));
            power.energy_fj[edge].at(transition_ps, loads_ff[edge])
        })
    }

    /// Each transition in which `net` changes, as its words and its bit in them, and the edge.
    fn edges(&self, net: usize) -> impl Iterator<Item = (&Words, usize, usize)> {
        self.samples.iter().flat_map(move |words| {
            let bits = (0..64).filter(move |bit| changes(words, net) >> bit & 1 == 1);
            bits.map(move |bit| (words, bit, (words[0][net] >> bit & 1) as usize))
        })
    }

    /// The row of the cell's truth table after a transition.
    fn state(&self, [_, after]: &Words, bit: usize) -> usize {
        self.state_nets().iter().rfold(0, |row, &net| row << 1 | (after[net] >> bit & 1) as usize)
    }

    fn state_nets(&self) -> &[usize] {
        &self.instance.fanins[..self.instance.fanins.len().min(MOST_STATE_PINS)]
    }
}

/// The mean, or 0 of nothing.
fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / f64::max(count, 1.0)
}
