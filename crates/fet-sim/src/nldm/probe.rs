//! One pin of a cell on an ideal ramp: the times of the outputs, and the charges.

use techlib::WireLoad;

use crate::bench::{Bench, Error};
use crate::channel::{LANES, Lanes};
use crate::circuit::{Circuit, RAILS};
use crate::transient::Transient;

/// A change of one pin.
#[derive(Clone, Copy)]
pub(super) struct Edge {
    pub(super) pin: usize,
    /// The row of the truth table that it starts from.
    pub(super) from: usize,
}

impl Edge {
    pub(super) fn to(self) -> usize {
        self.from ^ 1 << self.pin
    }

    pub(super) fn falls(self) -> bool {
        self.from >> self.pin & 1 == 1
    }
}

/// What an [`Edge`] does.
pub(super) struct Reading {
    /// By output, its delay and its transition time, if it switches.
    pub(super) times_ps: Vec<Option<[f64; 2]>>,
    /// The energy that the cell draws, less what charges its loads.
    pub(super) internal_fj: f64,
    /// The charge that the pin takes, over its swing.
    pub(super) pin_ff: f64,
}

/// A cell with a load on each output.
pub(super) struct Probe<'a> {
    bench: &'a Bench<'a>,
    circuit: Circuit,
    is_logic: Vec<bool>,
    load_ff: f64,
}

impl<'a> Probe<'a> {
    pub(super) fn new(bench: &'a Bench<'a>, load_ff: f64) -> Result<Self, Error> {
        let is_logic = bench.is_logic();
        Ok(Self { bench, circuit: Circuit::with_ideal_inputs(bench, load_ff)?, is_logic, load_ff })
    }

    /// The static power in each row of the truth table.
    pub(super) fn leakage_nw(&self) -> Vec<f64> {
        let rows = Vec::from_iter(0..1 << self.bench.netlist.input_count());
        let powers = rows.chunks(LANES).flat_map(|rows| {
            let currents = self.start(&self.words(rows.iter().copied())).leakage().to_array();
            currents.map(|current| self.bench.power_nw(current))
        });
        powers.take(rows.len()).collect()
    }

    /// Simulates each edge from the operating point before it.
    pub(super) fn read(&self, edges: &[Edge], transition_ps: f64) -> Result<Vec<Reading>, Error> {
        let batches = edges.chunks(LANES).map(|batch| self.read_lanes(batch, transition_ps));
        Ok(batches.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    }

    fn read_lanes(&self, edges: &[Edge], transition_ps: f64) -> Result<Vec<Reading>, Error> {
        let (Self { bench, circuit, .. }, [lower, upper]) = (self, WireLoad::default().thresholds);
        let (supply_v, ramp_ps) = (bench.electrical.supply_v, transition_ps / (upper - lower));
        let before = self.words(edges.iter().map(|edge| edge.from));
        let after = self.words(edges.iter().map(|edge| edge.to()));
        let mut state = self.start(&before);
        let at_rest = state.volts.clone();
        let outputs = bench.output_nets();
        let sample = |volts: &[Lanes]| Vec::from_iter(outputs.iter().map(|&net| volts[net]));
        let mut samples = vec![(0.0, sample(&at_rest))];
        let goals = Vec::from_iter(after.iter().map(|&word| circuit.volts(word)));
        let drawn = state.run(&goals, ramp_ps / circuit.unit_ps, |time, volts| {
            samples.push((time * circuit.unit_ps - ramp_ps / 2.0, sample(volts)));
        })?;
        samples[0].0 = -ramp_ps / 2.0;

        let [old, new] = [before, after].map(|inputs| bench.logic.simulate(&inputs));
        let reading = |(lane, edge): (usize, &Edge)| {
            let of = |lanes: Lanes| f64::from(lanes.as_array_ref()[lane]);
            let mut internal_fj = of(drawn) * circuit.unit_ff * supply_v;
            let mut times_ps = vec![None; outputs.len()];
            for output in (0..outputs.len()).filter(|&at| (old[at] ^ new[at]) >> lane & 1 == 1) {
                let rises = new[output] >> lane & 1 == 1;
                // The share of its way that the output has come.
                let wave = Vec::from_iter(samples.iter().map(|(time, volts)| {
                    let level = of(volts[output]) / supply_v;
                    (*time, if rises { level } else { 1.0 - level })
                }));
                let time = |share| last_crossing(&wave, share).ok_or(Error::WrongLevel(output));
                times_ps[output] = Some([time(0.5)?, time(upper)? - time(lower)?]);
                internal_fj -= if rises { self.load_ff * supply_v * supply_v } else { 0.0 };
            }
            let (pin, moved) = (RAILS + edge.pin, |net| of(state.volts[net]) - of(at_rest[net]));
            let coupled =
                circuit.couplings[pin].iter().map(|&(net, it)| f64::from(it) * moved(net));
            let passed = of(state.pin_charges[edge.pin]) - coupled.sum::<f64>();
            let capacitance = f64::from(circuit.capacitances[pin]) + passed / moved(pin);
            Ok(Reading { times_ps, internal_fj, pin_ff: capacitance * circuit.unit_ff })
        };
        edges.iter().enumerate().map(reading).collect()
    }

    /// A word for each pin, with a bit for each row.
    fn words(&self, rows: impl DoubleEndedIterator<Item = usize> + Clone) -> Vec<u64> {
        let word = |pin| rows.clone().rfold(0, |word, row| word << 1 | (row >> pin & 1) as u64);
        (0..self.bench.netlist.input_count()).map(word).collect()
    }

    fn start(&self, inputs: &[u64]) -> Transient<'_> {
        Transient::at_rest(&self.circuit, &self.is_logic, self.circuit.guess(self.bench, inputs))
    }
}

/// When a wave passes `level` for good, if it does.
fn last_crossing(wave: &[(f64, f64)], level: f64) -> Option<f64> {
    let below = wave.iter().rposition(|&(_, value)| value < level)?;
    let ((start, from), (end, to)) = (wave[below], *wave.get(below + 1)?);
    Some(start + (end - start) * (level - from) / (to - from))
}
