//! Simulated annealing of a configuration, in two stages.
//!
//! The first moves the order and the polarities, on the loads of the rows alone. The
//! second moves everything, on the placed diagram. The width changes in rare jumps, so the mean load
//! and the mean reach of the levels lead it there.

use logic_core::Rng;
use logic_core::anneal::Schedule;

use super::config::Config;
use super::estimator::{Estimator, Load};
use super::place::{Bounds, Placer};

/// The steps that a move costs before any level is unfolded.
const MOVE_WORK: u64 = 16;
/// The first and last temperature of the first stage, as shares of its cost.
const ROW_TEMPERATURES: [f64; 2] = [0.08, 0.005];
/// The temperatures of the second stage, in columns. The first grows with the peak load.
const PLACED_HEAT: f64 = 0.012;
const PLACED_COLD: f64 = 0.05;
/// What the mean load and the mean reach count for in the second stage, beside the width.
const LOAD_WEIGHT: f64 = 0.25;
const REACH_WEIGHT: f64 = 0.5;
/// What a placement can be hoped to gain. A move whose load costs more is not placed.
const HOPE: f64 = 0.3;

/// The first stage, from `start` and for about `work` steps.
pub(super) fn rows(placer: &mut Placer, start: &Config, work: u64, rng: &mut Rng) -> Config {
    let (mut config, mut next) = (Config { fanned: 0, ..start.clone() }, Config::default());
    config.rows.retain(|row| !row.is_spare());
    config.rows.iter_mut().for_each(|row| row.apart = 0);
    let cooling = Cooling::new(placer, work, ROW_TEMPERATURES);
    let mut estimator = Estimator::default();
    let Some(mut load) = estimator.load(&mut placer.cofactors, &config, u32::MAX) else {
        return config;
    };
    estimator.accept();
    let cost = |load: Load| f64::from(load.peak) + load.mean;

    while let Some(tolerance) = cooling.next(placer, rng) {
        next.copy_from(&config);
        next.reorder(rng);
        // Past a cost of about 46, the tolerance grows only an eighth as fast.
        let rise = tolerance * cost(load).min(40.0 + cost(load) / 8.0);
        // A move that raises the peak seldom takes a twentieth off the mean.
        let most = load.peak.saturating_add((rise + 0.05 * load.mean) as u32);
        let new = estimator.load(&mut placer.cofactors, &next, most);
        if let Some(new) = new.filter(|&new| cost(new) <= cost(load) + rise) {
            load = new;
            estimator.accept();
            std::mem::swap(&mut config, &mut next);
        }
    }
    config
}

/// The second stage, from `config`, which has just been placed in `width` columns. It returns the
/// narrowest configuration on its way, of those the one with the least load, and its width.
pub(super) fn placed(
    placer: &mut Placer,
    mut config: Config,
    mut width: i32,
    work: u64,
    rng: &mut Rng,
) -> (Config, i32) {
    let (mut reach, mut estimator) = (placer.reach(), Estimator::default());
    let (mut best, mut next) = (config.clone(), Config::default());
    let Some(mut load) = estimator.load(&mut placer.cofactors, &config, u32::MAX) else {
        return (best, width);
    };
    estimator.accept();
    let mut least = (width, load.mean);
    let hot = PLACED_HEAT * (20.0 + f64::from(load.peak));
    let cooling = Cooling::new(placer, work, [hot, PLACED_COLD]);

    while let Some(tolerance) = cooling.next(placer, rng) {
        next.copy_from(&config);
        next.mutate(placer.height, rng);
        let most = (f64::from(width) + tolerance) as u32;
        let Some(new_load) = estimator.load(&mut placer.cofactors, &next, most) else {
            continue;
        };
        let left = tolerance - LOAD_WEIGHT * (new_load.mean - load.mean);
        if left + HOPE < 0.0 || next == config {
            continue;
        }
        let bounds = Bounds { width: width + (left + HOPE) as i32, work: cooling.end };
        let Ok(new_width) = placer.place(&next, bounds) else { continue };
        if (new_width, new_load.mean) < least {
            least = (new_width, new_load.mean);
            best.copy_from(&next);
        }
        let new_reach = placer.reach();
        if f64::from(new_width - width) + REACH_WEIGHT * (new_reach - reach) <= left {
            (width, load, reach) = (new_width, new_load, new_reach);
            estimator.accept();
            std::mem::swap(&mut config, &mut next);
        }
    }
    (best, least.0)
}

/// A schedule that cools with the steps of a placer, so that wide diagrams take fewer moves.
struct Cooling {
    schedule: Schedule,
    start: u64,
    end: u64,
}

impl Cooling {
    fn new(placer: &Placer, work: u64, [hot, cold]: [f64; 2]) -> Self {
        let start = placer.work();
        Self { schedule: Schedule::new(work, hot, cold), start, end: start + work }
    }

    /// The tolerance of the next move, if there is one.
    fn next(&self, placer: &mut Placer, rng: &mut Rng) -> Option<f64> {
        placer.cofactors.work += MOVE_WORK;
        (placer.work() < self.end).then(|| self.schedule.tolerance(placer.work() - self.start, rng))
    }
}
