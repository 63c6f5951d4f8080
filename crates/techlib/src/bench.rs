//! The bench of the targets that are not netlists of transistors.
//!
//! The unit inverter on each input is linearised: a fixed delay, and then the input's ramp behind a
//! resistance. The defaults are fitted to an inverter of the built-in MOSFETs.

use logic_core::Rng;
use serde::{Deserialize, Serialize};

use crate::electrical::time_constant_ps;
use crate::pass_model::ramp;
use crate::target::range::{figure, positive_figure, probability};

/// The gates times words of 64 transitions behind the switching activities.
const ACTIVITY_WORK: usize = 100_000;
const ACTIVITY_WORDS: [usize; 2] = [2, 64];

/// The supply, the drivers and the loads: the `[electrical]` table of a threshold or SET target.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Bench {
    /// The supply voltage, in volts.
    #[serde(deserialize_with = "positive_figure")]
    pub supply_v: f64,
    /// The load on each output, in femtofarads.
    #[serde(deserialize_with = "positive_figure")]
    pub load_ff: f64,
    /// The probability that an input changes from one vector to the next.
    #[serde(deserialize_with = "probability")]
    pub switching: f64,
    /// The ramp at the gate of an input's driver, in picoseconds.
    #[serde(deserialize_with = "positive_figure")]
    pub input_ramp_ps: f64,
    /// The resistance of a driver, in ohms.
    #[serde(deserialize_with = "positive_figure")]
    pub driver_ohm: f64,
    /// The capacitance of its own output, in femtofarads.
    #[serde(deserialize_with = "figure")]
    pub driver_ff: f64,
    /// The part of its delay that no load changes, in picoseconds.
    #[serde(deserialize_with = "figure")]
    pub driver_ps: f64,
    /// Its static power, in nanowatts.
    #[serde(deserialize_with = "figure")]
    pub driver_nw: f64,
}

impl Default for Bench {
    fn default() -> Self {
        Self {
            supply_v: 0.8,
            load_ff: 1.0,
            switching: 0.5,
            input_ramp_ps: 20.0,
            driver_ohm: 12.5e3,
            driver_ff: 0.25,
            driver_ps: 3.0,
            driver_nw: 4.5,
        }
    }
}

impl Bench {
    /// From half the ramp to half the level of an input that carries `load_ff`.
    pub fn input_delay_ps(&self, load_ff: f64) -> f64 {
        let tau_ps = time_constant_ps(self.driver_ohm, self.driver_ff + load_ff);
        self.driver_ps + ramp::delay(tau_ps, self.input_ramp_ps)
    }

    /// The time that a driver's resistance takes to bring `load_ff` half way, after a step.
    pub fn step_delay_ps(&self, load_ff: f64) -> f64 {
        std::f64::consts::LN_2 * time_constant_ps(self.driver_ohm, load_ff)
    }

    /// The mean energy that the supply delivers for one change of a net of `load_ff`.
    pub fn transition_fj(&self, load_ff: f64) -> f64 {
        0.5 * load_ff * self.supply_v.powi(2)
    }

    /// How often each net changes in a random transition, without glitches. `simulate` gives a
    /// word for each net from one for each of the `inputs`, in the time of about `size` gates.
    pub fn activities(
        &self,
        inputs: usize,
        size: usize,
        simulate: impl Fn(&[u64]) -> Vec<u64>,
    ) -> Vec<f64> {
        let transitions = random_transitions(inputs, size, self.switching);
        let (words, mut activities) = (transitions.len(), Vec::new());
        for [before, after] in transitions {
            let (after, before) = (simulate(&after), simulate(&before));
            activities.resize(before.len(), 0.0);
            for (activity, (before, after)) in activities.iter_mut().zip(before.iter().zip(after)) {
                *activity += f64::from((before ^ after).count_ones()) / (64 * words) as f64;
            }
        }
        activities
    }
}

/// The words of each input before and after 64 random transitions, as often as a simulation of
/// `size` gates can afford. `switching` is the probability that an input changes.
pub(crate) fn random_transitions(
    inputs: usize,
    size: usize,
    switching: f64,
) -> impl ExactSizeIterator<Item = [Vec<u64>; 2]> {
    let words = (ACTIVITY_WORK / size.max(1)).clamp(ACTIVITY_WORDS[0], ACTIVITY_WORDS[1]);
    let mut rng = Rng::new(0);
    (0..words).map(move |_| {
        let before = Vec::from_iter((0..inputs).map(|_| rng.word()));
        let after = before.iter().map(|word| word ^ rng.biased_word(switching)).collect();
        [before, after]
    })
}
