//! Delay, power and leakage of a network of pass gates.
//!
//! Equations 1 to 3 are those of Tenace, Calimera, Macii and Poncino, "Logic Synthesis for Silicon
//! and Beyond-Silicon Multi-Gate Pass-Logic Circuits". Equation 3 takes one path and a slow ramp.
//! Here a nodal solve gives each net its time constant, with parallel paths and shared gates, and
//! each net then follows a ramp of any length as a single pole.

mod evaluation;
mod nodal;
mod ramp;
mod staged;
mod vectors;

use std::f64::consts::LN_2;

use rayon::prelude::*;

use self::evaluation::Evaluator;
use self::vectors::Vectors;
use crate::electrical::time_constant_ps;
use crate::{Estimate, PassNetwork, PassStyle};

const MODEL: &str = "pass-rc";
/// The gates times vectors that the solves for leakage may take. Each spans the whole network.
const LEAKAGE_WORK: usize = 400_000;

/// The figures of a [`PassNetwork`] at one operating point.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PassEstimate {
    /// The delay of both phases (equation 1), and their power at the operating frequency, with two
    /// ramps in a cycle.
    pub total: Estimate,
    /// The time that the most loaded input takes to charge its pins, in picoseconds.
    pub configuration_delay_ps: f64,
    /// From half the clock to half the slowest output, in picoseconds: the worst of the sampled
    /// vectors.
    pub evaluation_delay_ps: f64,
    /// The power of switching the pins (equation 2), in microwatts.
    pub configuration_power_uw: f64,
    /// The mean energy that the gates dissipate for one ramp, in attojoules.
    pub evaluation_energy_aj: f64,
    /// That energy over the time of the ramp, in microwatts: the paper's `P_e`.
    pub evaluation_power_uw: f64,
    /// The same energy by equation 3 as printed, summed over the true outputs, in attojoules.
    pub paper_energy_aj: f64,
    /// The highest level that a false output reaches by the end of a ramp, in volts: the worst of
    /// the sampled vectors.
    pub leakage_v: f64,
}

impl PassNetwork {
    /// Delay, power and leakage at the operating point of `style`.
    ///
    /// A small network is solved under every input vector, and a large one under a seeded sample.
    /// A gate whose connective `style` lacks counts as one device.
    pub fn estimate(&self, style: &PassStyle) -> PassEstimate {
        let electrical = &style.electrical;
        let Vectors { uniform, guided } = Vectors::new(self);
        let count = uniform.len() + guided.len();
        // An odd stride keeps in step with no input of an exhaustive set, and no kind of walk.
        let stride = (count * self.gates().len() / LEAKAGE_WORK) | 1;

        let solve = |evaluator: &mut Evaluator, (index, vector): (usize, &Vec<bool>)| {
            let charging = evaluator.apply(vector);
            (charging, if index % stride == 0 { evaluator.leakage_v() } else { 0.0 })
        };
        let (mut slowest_ps, mut leakage_v) = (0.0_f64, 0.0_f64);
        let (mut evaluation_energy_aj, mut paper_energy_aj) = (0.0, 0.0);
        for (vectors, weight) in [(&uniform, 1.0 / uniform.len() as f64), (&guided, 0.0)] {
            let solved =
                vectors.par_iter().enumerate().map_init(|| Evaluator::new(self, style), solve);
            // Sums in a fixed order round the same way on any number of threads.
            for (charging, level_v) in solved.collect::<Vec<_>>() {
                slowest_ps = slowest_ps.max(charging.slowest_ps);
                evaluation_energy_aj += weight * charging.energy_aj;
                paper_energy_aj += weight * charging.paper_energy_aj;
                leakage_v = leakage_v.max(level_v);
            }
        }

        let pins_ff = self.input_loads_ff(style);
        let heaviest_ff = pins_ff.iter().copied().fold(0.0, f64::max);
        let switched_ff = pins_ff.iter().fold(0.0, |sum, load| sum + load * electrical.switching);
        let configuration_delay_ps = LN_2 * time_constant_ps(electrical.driver_ohm, heaviest_ff);
        let configuration_power_uw = electrical.switching_power_uw(switched_ff);
        let evaluation_delay_ps = ramp::delay(slowest_ps, electrical.ramp_ps);
        let clock_power_uw = 2.0 * evaluation_energy_aj * electrical.frequency_mhz * 1e-6;
        PassEstimate {
            total: Estimate {
                model: MODEL,
                delay_ps: configuration_delay_ps + evaluation_delay_ps,
                power_uw: Some(configuration_power_uw + clock_power_uw),
            },
            configuration_delay_ps,
            evaluation_delay_ps,
            configuration_power_uw,
            evaluation_energy_aj,
            evaluation_power_uw: evaluation_energy_aj / electrical.ramp_ps,
            paper_energy_aj,
            leakage_v,
        }
    }

    /// The pins that switch with each input: those of its gates, in either polarity, and those of
    /// its inverter.
    fn input_loads_ff(&self, style: &PassStyle) -> Vec<f64> {
        let mut pins = vec![0.0; self.input_count()];
        for gate in self.gates() {
            let [x, y] = gate.operands.map(|operand| Some(operand.literal()?.variable()));
            for input in x.into_iter().chain(y.filter(|_| x != y)) {
                pins[input] += style.build_of(gate).unwrap_or_default().pins as f64;
            }
        }
        for input in style.inverted_inputs(self) {
            pins[input] += style.inverter_devices as f64;
        }
        pins.into_iter().map(|pins| pins * style.electrical.pin_ff).collect()
    }
}
