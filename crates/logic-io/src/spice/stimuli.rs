//! The vectors of a test bench, the answers that they should give, and their waveforms.

use logic_core::{Network, Rng, exhaustive_word};
use techlib::Electrical;

use super::CONTINUATION;
use crate::written::Page;

/// Up to this many inputs, every vector is applied.
const EXHAUSTIVE_INPUTS: usize = 6;
const SEEDED_VECTORS: usize = 48;

/// A word for each port, whose bit `k` is its value under vector `k`.
pub(super) struct Stimuli {
    pub(super) inputs: Vec<u64>,
    pub(super) outputs: Vec<u64>,
    pub(super) vectors: usize,
    /// Vector `k` starts to arrive at `k` times this, and is sampled as the next one starts.
    pub(super) hold_ps: f64,
    /// How much later than that the inputs change.
    lag_ps: f64,
    ramp_ps: f64,
    supply_v: f64,
}

impl Stimuli {
    /// Holds each vector for a clock period or, if the design may need it, for `settling_ps`.
    pub(super) fn new(network: &Network, electrical: &Electrical, settling_ps: f64) -> Self {
        let count = network.inputs().len();
        let mut rng = Rng::new(0);
        let (vectors, inputs): (_, Vec<u64>) = if count <= EXHAUSTIVE_INPUTS {
            (1 << count, (0..count).map(|input| exhaustive_word(input, 0)).collect())
        } else {
            (SEEDED_VECTORS, (0..count).map(|_| rng.word()).collect())
        };
        let ramp_ps = electrical.ramp_ps.ceil().max(1.0);
        let needed_ps = (2.0 * ramp_ps + settling_ps).max(1e6 / electrical.frequency_mhz);
        let hold_ps = (needed_ps / 1e3).ceil() * 1e3;
        let outputs = network.simulate(&inputs);
        Self {
            inputs,
            outputs,
            vectors,
            hold_ps,
            lag_ps: 0.0,
            ramp_ps,
            supply_v: electrical.supply_v,
        }
    }

    /// Keeps each vector for `lag_ps` after its sample.
    pub(super) fn delayed(self, lag_ps: f64) -> Self {
        Self { lag_ps, ..self }
    }

    /// Writes a source that drives `node` with the bits of `word`.
    pub(super) fn source(&self, page: &mut Page, node: &str, word: u64) {
        let volts = |vector: usize| if word >> vector & 1 == 1 { self.supply_v } else { 0.0 };
        let edges = (1..self.vectors).filter(|&k| volts(k) != volts(k - 1)).map(|k| {
            let start = k as f64 * self.hold_ps + self.lag_ps;
            format!("{start}p {} {}p {}", volts(k - 1), start + self.ramp_ps, volts(k))
        });
        let end = format!("{}p {})", self.vectors as f64 * self.hold_ps, volts(self.vectors - 1));
        let head = format!("V{node} {node} 0 pwl(0 {}", volts(0));
        page.wrapped(&head, edges.chain([end]), CONTINUATION);
    }
}
