//! Transitions on a bench: input vectors in, and times and energies out.

use rayon::prelude::*;

use crate::bench::{Bench, Error, Response, Transition};
use crate::channel::LANES;
use crate::circuit::Circuit;
use crate::timing::Timing;
use crate::transient::Transient;

impl Bench<'_> {
    /// Simulates each transition from the operating point of its first vector.
    ///
    /// # Panics
    /// If a vector has not one value for each input.
    pub fn respond(&self, transitions: &[Transition]) -> Result<Vec<Response>, Error> {
        Simulator::new(self)?.respond(transitions)
    }
}

pub(crate) struct Simulator<'a> {
    pub(crate) bench: &'a Bench<'a>,
    pub(crate) timing: Timing,
    circuit: Circuit,
    is_logic: Vec<bool>,
    outputs: Vec<usize>,
}

impl<'a> Simulator<'a> {
    pub(crate) fn new(bench: &'a Bench<'a>) -> Result<Self, Error> {
        Ok(Self {
            bench,
            timing: Timing::new(bench)?,
            circuit: Circuit::new(bench)?,
            is_logic: bench.is_logic(),
            outputs: bench.output_nets(),
        })
    }

    pub(crate) fn respond(&self, transitions: &[Transition]) -> Result<Vec<Response>, Error> {
        let run = |batch: &[Transition]| {
            let [before, after] =
                [0, 1].map(|side| self.words(batch.iter().map(|pair| &pair[side][..])));
            Ok(self.apply(&mut self.start(&before), &after)?.into_iter().take(batch.len()))
        };
        let batches: Vec<Result<_, Error>> = transitions.par_chunks(LANES).map(run).collect();
        Ok(batches.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
    }

    /// A word for each input, with a bit for each of up to 64 vectors.
    fn words<'v>(&self, vectors: impl Iterator<Item = &'v [bool]>) -> Vec<u64> {
        let mut words = vec![0; self.circuit.drivers.len()];
        for (lane, vector) in vectors.enumerate() {
            assert_eq!(vector.len(), words.len(), "one value for each input");
            words
                .iter_mut()
                .zip(vector)
                .for_each(|(word, &value)| *word |= u64::from(value) << lane);
        }
        words
    }

    /// The operating point under the first vectors of `inputs`.
    pub(crate) fn start(&self, inputs: &[u64]) -> Transient<'_> {
        let mut volts = self.circuit.guess(self.bench, inputs);
        volts.extend(inputs.iter().map(|word| self.circuit.volts(!word)));
        Transient::at_rest(&self.circuit, &self.is_logic, volts)
    }

    /// The mean over the lanes of the static power of `state`, in nanowatts.
    pub(crate) fn leakage_nw(&self, state: &Transient) -> f64 {
        self.bench.power_nw(state.leakage().to_array().iter().sum()) / LANES as f64
    }

    /// Takes `state` to the first vectors of `inputs`, and gives a response for each lane.
    pub(crate) fn apply(
        &self,
        state: &mut Transient,
        inputs: &[u64],
    ) -> Result<Vec<Response>, Error> {
        let (circuit, electrical) = (&self.circuit, self.bench.electrical);
        let goals = Vec::from_iter(inputs.iter().map(|word| circuit.volts(!word)));
        let charges =
            state.run(&goals, electrical.ramp_ps / circuit.unit_ps, |_, _| ())?.to_array();
        let levels = self.bench.logic.simulate(inputs);
        let is_wrong = |(&net, level): (&usize, u64)| {
            let errors = (state.volts[net] - circuit.volts(level)).abs().to_array();
            !errors.iter().all(|&error| error < circuit.supply / 2.0)
        };
        if let Some(output) = self.outputs.iter().zip(levels).position(is_wrong) {
            return Err(Error::WrongLevel(output));
        }
        let response = |lane: usize| {
            let path = self.timing.path(&self.outputs, |net| {
                let time = f64::from(state.crossings[net].as_array_ref()[lane]);
                (time >= 0.0).then(|| (time * circuit.unit_ps - electrical.ramp_ps / 2.0).max(0.0))
            });
            let energy_fj = f64::from(charges[lane]) * circuit.unit_ff * electrical.supply_v;
            Response { delay_ps: path.last().map_or(0.0, |end| end.1), energy_fj, path }
        };
        Ok((0..LANES).map(response).collect())
    }
}
