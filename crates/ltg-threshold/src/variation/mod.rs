//! Gates whose weights and thresholds are each scaled by a normal factor, and their yield.
//!
//! On each row, the sum less the threshold is normal, so the chance of a wrong value is a tail of the
//! normal distribution. The sum of those over all rows bounds the chance that the gate fails, and is
//! close to it where failures are rare. Synthesis goes by that bound, and sampling gives the yield.

mod synthesis;
mod weights;

use std::f64::consts::{SQRT_2, TAU};

use logic_core::Rng;
use rustc_hash::FxHashMap;

pub use self::synthesis::synthesise_for_yield;
pub use self::weights::reweigh;
use crate::{ThresholdGate, ThresholdNetwork};

/// A row that is this many deviations from its threshold fails once in 10¹⁵, and counts as safe.
const SAFE_DEVIATIONS: f64 = 8.0;
/// The samples behind a yield: as many as so many steps allow, within these limits.
const SAMPLING_STEPS: usize = 300_000_000;
const SAMPLES: (usize, usize) = (1000, 100_000);
/// The steps that drawing one factor counts for.
const DRAW_STEPS: usize = 30;

impl ThresholdNetwork {
    /// A lower bound on the chance that every gate computes its function, if each weight and
    /// threshold has this relative standard deviation.
    pub fn yield_bound(&self, variation: f64) -> f64 {
        let mut known = FxHashMap::default();
        let gates = self.nodes().iter().map(|node| &node.gate);
        gates
            .map(|gate| 1.0 - *known.entry(gate).or_insert_with(|| gate.failure(variation)))
            .product()
    }

    /// The share of seeded samples in which every gate computes its function, and their number.
    pub fn sampled_yield(&self, variation: f64, seed: u64) -> (f64, usize) {
        let mut known = FxHashMap::default();
        let gates = || self.nodes().iter().map(|node| &node.gate);
        gates().for_each(|it| _ = known.entry(it).or_insert_with(|| it.close_rows(variation)));
        let risky =
            Vec::from_iter(gates().map(|it| (it, &known[it])).filter(|it| !it.1.is_empty()));
        let steps =
            risky.iter().map(|(gate, rows)| (gate.weights.len() + 1) * (DRAW_STEPS + rows.len()));
        let samples = (SAMPLING_STEPS / steps.sum::<usize>().max(1)).clamp(SAMPLES.0, SAMPLES.1);
        let samples = samples / SAMPLES.0 * SAMPLES.0;

        let (mut rng, mut weights) = (Rng::new(seed), Vec::new());
        let mut holds = |&(gate, rows): &(&ThresholdGate, &Vec<(u64, bool)>)| {
            let mut drawn = |value: i32| f64::from(value) * (1.0 + variation * normal(&mut rng));
            let threshold = drawn(gate.threshold);
            weights.clear();
            weights.extend(gate.weights.iter().map(|&weight| drawn(weight)));
            rows.iter()
                .all(|&(row, value)| (set_in(&weights, row).sum::<f64>() >= threshold) == value)
        };
        let good = (0..samples).filter(|_| risky.iter().all(&mut holds)).count();
        (good as f64 / samples as f64, samples)
    }
}

impl ThresholdGate {
    /// An upper bound on the chance that some row has the wrong value.
    fn failure(&self, variation: f64) -> f64 {
        let margins = (0..1 << self.weights.len()).map(|row| self.deviations(row, variation));
        let tails =
            margins.filter(|&it| it < SAFE_DEVIATIONS).map(|it| libm::erfc(it / SQRT_2) / 2.0);
        tails.sum::<f64>().min(1.0)
    }

    /// The rows that are not safe, with their values.
    fn close_rows(&self, variation: f64) -> Vec<(u64, bool)> {
        let is_close = |&row: &u64| self.deviations(row, variation) < SAFE_DEVIATIONS;
        (0..1 << self.weights.len()).filter(is_close).map(|row| (row, self.value(row))).collect()
    }

    /// How far the sum of `row` is from the threshold, in standard deviations of their difference.
    fn deviations(&self, row: u64, variation: f64) -> f64 {
        let terms = set_in(&self.weights, row).chain([self.threshold]);
        let deviation = variation * terms.map(|it| f64::from(it).powi(2)).sum::<f64>().sqrt();
        let margin = self.sum(row).abs_diff(self.threshold.into()) as f64;
        if deviation > 0.0 { margin / deviation } else { f64::INFINITY }
    }
}

/// The weights of the inputs that are 1 in `row`.
fn set_in<T: Copy>(weights: &[T], row: u64) -> impl Iterator<Item = T> {
    weights.iter().enumerate().filter(move |it| row >> it.0 & 1 == 1).map(|it| *it.1)
}

/// By the transform of Box and Muller.
fn normal(rng: &mut Rng) -> f64 {
    (-2.0 * rng.unit().ln()).sqrt() * (TAU * rng.unit()).cos()
}
