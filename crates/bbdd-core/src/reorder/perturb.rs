//! Iterated local search: disturb a stretch of the order, sift, and keep what is no worse.

use logic_core::Rng;

use super::{Levels, converge};

/// Searches for `rounds` rounds, or until the step count reaches `step_limit`.
pub(crate) fn perturb(levels: &mut Levels, rng: &mut Rng, rounds: u64, step_limit: u64) {
    let count = levels.order.len();
    for _ in 0..rounds {
        if count < 3 || levels.steps >= step_limit {
            break;
        }
        let mut order = levels.order.clone();
        let length = 2 + rng.below(count.min(24) - 1);
        let start = rng.below(count - length + 1);
        let stretch = &mut order[start..start + length];
        match rng.below(3) {
            0 => stretch.reverse(),
            1 => stretch.rotate_left(1 + rng.below(length - 1)),
            _ => rng.shuffle(stretch),
        }
        let mut trial = levels.clone();
        trial.steps += (levels.size() + count) as u64;
        trial.node_limit = levels.node_limit.min(4 * levels.size() + 256);
        if trial.permute(&order).is_ok() {
            converge(&mut trial, step_limit);
        }
        levels.steps = trial.steps;
        if trial.size() <= levels.size() {
            trial.node_limit = levels.node_limit;
            *levels = trial;
        }
    }
}
