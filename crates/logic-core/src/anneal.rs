//! What every annealed search shares: the schedule, the step budget and the parallel restarts.
//!
//! The method is that of Kirkpatrick, Gelatt and Vecchi, "Optimization by Simulated Annealing",
//! with the Metropolis test inverted: a step draws how much worse a result it will accept
//! before it moves, so that it can abandon a hopeless move early.
//!
//! ```
//! use logic_core::anneal::{Schedule, best_of};
//!
//! let (cost, x) = best_of(4, 0, |_, rng| {
//!     let (cost, mut x) = (|x: i32| (x - 7).abs(), 100);
//!     Schedule::new(2000, 2.0, 0.0).run(rng, |tolerance, rng| {
//!         let next = x + if rng.coin() { 1 } else { -1 };
//!         if f64::from(cost(next) - cost(x)) <= tolerance {
//!             x = next;
//!         }
//!     });
//!     (cost(x), x)
//! });
//! assert_eq!((cost, x), (0, 7));
//! ```

use rayon::prelude::*;

use crate::Rng;

/// A number of steps, over which the temperature falls linearly.
#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    steps: u64,
    hot: f64,
    cold: f64,
}

impl Schedule {
    /// `steps` steps from the temperature `hot` to `cold`, both in the unit of the cost.
    pub fn new(steps: u64, hot: f64, cold: f64) -> Self {
        Self { steps, hot, cold }
    }

    /// The number of steps.
    pub fn steps(self) -> u64 {
        self.steps
    }

    /// Calls `step` once for each step, with the rise in cost that it may accept.
    pub fn run(self, rng: &mut Rng, mut step: impl FnMut(f64, &mut Rng)) {
        for index in 0..self.steps {
            step(self.tolerance(index, rng), rng);
        }
    }

    /// The rise in cost that the step at `index` may accept, for a search with a loop of its own.
    #[inline]
    pub fn tolerance(self, index: u64, rng: &mut Rng) -> f64 {
        crate::cancel::checkpoint();
        let progress = (index as f64 / self.steps as f64).min(1.0);
        -(self.hot + (self.cold - self.hot) * progress) * rng.unit().ln()
    }

    /// The part at `index` when the schedule is cut into `count` equal parts.
    pub fn part(self, index: u64, count: u64) -> Self {
        let at = |index: u64| self.hot + (self.cold - self.hot) * index as f64 / count as f64;
        Self { steps: self.steps.div_ceil(count), hot: at(index), cold: at(index + 1) }
    }
}

/// Runs `search` at least once and up to `restarts` times in parallel, and returns the first result
/// of least cost. Each run gets its number and its own generator, so threads change nothing.
pub fn best_of<C: PartialOrd + Send, T: Send>(
    restarts: usize,
    seed: u64,
    search: impl Fn(usize, &mut Rng) -> (C, T) + Sync,
) -> (C, T) {
    (0..restarts.max(1))
        .into_par_iter()
        .with_max_len(1)
        .map(|restart| search(restart, &mut Rng::stream(seed, restart as u64)))
        .reduce_with(|best, next| if next.0 < best.0 { next } else { best })
        .expect("there is at least one run")
}
