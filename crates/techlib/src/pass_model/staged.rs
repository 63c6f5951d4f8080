//! Pass gates in stages, each with a power clock of its own.
//!
//! A stage's clock starts to rise once its controls have settled, and its sense amplifiers decide
//! at the top of the ramp. So the stages' delays add, with a ramp and an amplifier between each
//! two.

use std::collections::BTreeSet;
use std::f64::consts::LN_2;

use logic_core::{Literal, Rng, Staged};

use super::evaluation::Evaluator;
use super::vectors::Vectors;
use super::{MODEL, PassEstimate, ramp};
use crate::electrical::time_constant_ps;
use crate::{Estimate, Operand, PassGate, PassNetwork, PassStyle};

/// The vectors of each kind that a piece of more than six inputs is solved under.
const PIECE_VECTORS: usize = 32;
/// The words of seeded vectors that show how often each cone is true.
const WORDS: usize = 4;

impl PassNetwork {
    /// All cones side by side: an input for each net of `staged`, and an output for each cone. Its
    /// devices are those of `staged`, with one inverter for all readers of a complement.
    pub fn of_stages(staged: &Staged<Self>) -> Self {
        let mut whole = Self::new(staged.net_count());
        for cone in staged.cones() {
            let piece = &staged.pieces()[cone.piece];
            let mut nets = vec![Self::ROOT];
            nets.resize_with(piece.net_count(), || whole.add_net());
            let rename = |pin: Literal| {
                Operand::Input(Literal::new(cone.inputs[pin.variable()], pin.value()))
            };
            for &PassGate { from, to, op, operands } in piece.gates() {
                let operands = operands.map(|operand| operand.literal().map_or(operand, rename));
                whole.add(PassGate { from: nets[from], to: nets[to], op, operands });
            }
            whole.add_output(nets[piece.outputs()[0]]);
        }
        whole
    }

    /// Like [`estimate`](Self::estimate), for cones of one output each. The two delays are sums
    /// over the stages, and the total adds the ramps and the sense amplifiers between them.
    pub fn estimate_stages(staged: &Staged<Self>, style: &PassStyle) -> PassEstimate {
        let electrical = &style.electrical;
        let pieces: Vec<Figures> =
            staged.pieces().iter().map(|piece| Figures::of(piece, style)).collect();
        let pins_ff = Self::of_stages(staged).input_loads_ff(style);
        let chances = chances(staged);

        // Of each stage, the heaviest control and the slowest output.
        let mut worst = vec![(0.0_f64, 0.0_f64); staged.stage_count()];
        let (mut energy_aj, mut paper_energy_aj) = (0.0, 0.0);
        for ((cone, stage), chance) in staged.cones().iter().zip(staged.stages()).zip(&chances) {
            let (piece, (heaviest_ff, slowest_ps)) = (&pieces[cone.piece], &mut worst[stage - 1]);
            *heaviest_ff = cone.inputs.iter().map(|&net| pins_ff[net]).fold(*heaviest_ff, f64::max);
            *slowest_ps = slowest_ps.max(piece.slowest_ps);
            energy_aj += (1.0 - chance) * piece.energy_aj[0] + chance * piece.energy_aj[1];
            paper_energy_aj += chance * piece.paper_energy_aj;
        }
        let configure = |load_ff| LN_2 * time_constant_ps(electrical.driver_ohm, load_ff);
        let configuration_delay_ps = worst.iter().fold(0.0, |sum, stage| sum + configure(stage.0));
        let evaluation_delay_ps =
            worst.iter().fold(0.0, |sum, stage| sum + ramp::delay(stage.1, electrical.ramp_ps));
        let between_ps =
            worst.len().saturating_sub(1) as f64 * (electrical.ramp_ps + style.sense_ps);

        // A net that is true with the chance p changes 4p(1 - p) times as often as an input.
        let activities = chances.iter().map(|chance| 4.0 * chance * (1.0 - chance));
        let activities = std::iter::repeat_n(1.0, staged.input_count()).chain(activities);
        let switched_ff =
            pins_ff.iter().zip(activities).fold(0.0, |sum, (ff, share)| sum + ff * share);
        let configuration_power_uw =
            electrical.switching_power_uw(switched_ff * electrical.switching);
        let read = staged.cones().iter().flat_map(|cone| &cone.inputs);
        let amplifiers: BTreeSet<_> = read.filter(|&&net| net >= staged.input_count()).collect();
        let cycle_aj = 2.0 * energy_aj + amplifiers.len() as f64 * style.sense_aj;
        PassEstimate {
            total: Estimate {
                model: MODEL,
                delay_ps: configuration_delay_ps + evaluation_delay_ps + between_ps,
                power_uw: Some(configuration_power_uw + cycle_aj * electrical.frequency_mhz * 1e-6),
            },
            configuration_delay_ps,
            evaluation_delay_ps,
            configuration_power_uw,
            evaluation_energy_aj: energy_aj,
            evaluation_power_uw: energy_aj / electrical.ramp_ps,
            paper_energy_aj,
            leakage_v: pieces.iter().map(|piece| piece.leakage_v).fold(0.0, f64::max),
        }
    }

    /// The vectors under which the first output is true, given 64 as one word for each input.
    fn simulate(&self, inputs: &[u64]) -> u64 {
        let mut reached = vec![0; self.net_count()];
        reached[Self::ROOT] = u64::MAX;
        let mut spreads = true;
        while std::mem::take(&mut spreads) {
            for gate in self.gates() {
                let crossing = (reached[gate.from] ^ reached[gate.to]) & gate.closed(inputs);
                reached[gate.from] |= crossing;
                reached[gate.to] |= crossing;
                spreads |= crossing != 0;
            }
        }
        reached[self.outputs()[0]]
    }
}

/// What one piece adds, wherever it stands.
#[derive(Default)]
struct Figures {
    slowest_ps: f64,
    /// The mean of a ramp that leaves the output false, and of one that makes it true.
    energy_aj: [f64; 2],
    paper_energy_aj: f64,
    leakage_v: f64,
}

impl Figures {
    fn of(piece: &PassNetwork, style: &PassStyle) -> Self {
        let Vectors { uniform, guided } = Vectors::at_most(piece, PIECE_VECTORS);
        let mut evaluator = Evaluator::new(piece, style);
        let (mut figures, mut counts) = (Self::default(), [0.0_f64; 2]);
        for vector in uniform.iter().chain(&guided) {
            let charging = evaluator.apply(vector);
            let value = usize::from(evaluator.is_joined(piece.outputs()[0]));
            counts[value] += 1.0;
            figures.energy_aj[value] += charging.energy_aj;
            figures.paper_energy_aj += charging.paper_energy_aj;
            figures.slowest_ps = figures.slowest_ps.max(charging.slowest_ps);
            figures.leakage_v = figures.leakage_v.max(evaluator.leakage_v());
        }
        figures.energy_aj = [0, 1].map(|value| figures.energy_aj[value] / counts[value].max(1.0));
        figures.paper_energy_aj /= counts[1].max(1.0);
        figures
    }
}

/// How often each cone is true under uniform inputs.
fn chances(staged: &Staged<PassNetwork>) -> Vec<f64> {
    let (mut rng, mut chances) = (Rng::new(0), vec![0.0; staged.cones().len()]);
    for _ in 0..WORDS {
        let mut words: Vec<u64> = (0..staged.input_count()).map(|_| rng.word()).collect();
        for (cone, chance) in staged.cones().iter().zip(&mut chances) {
            let inputs: Vec<u64> = cone.inputs.iter().map(|&net| words[net]).collect();
            let word = staged.pieces()[cone.piece].simulate(&inputs);
            *chance += f64::from(word.count_ones()) / (64 * WORDS) as f64;
            words.push(word);
        }
    }
    chances
}
