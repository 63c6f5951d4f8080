//! The runs of the search for all outputs, in parallel and within one budget.
//!
//! The width of the quick pass says little, so a short run first shows how hard each output is. The
//! budget is then shared again. An output drops out once it meets its lower bound.

use std::cmp::Reverse;

use logic_core::Rng;
use logic_core::anneal::best_of;
use rayon::prelude::*;
use tracing::{Span, info, info_span};

use super::Params;
use super::budget::{self, Work};
use super::search::{Found, Search};

/// The most steps of one run of every output, for each unit of effort.
const STEPS: u64 = 160_000_000;
/// The runs of each output in each round, at effort 1.
const RUNS: [u64; 3] = [1, 4, 3];
/// Arrays up to this width take fewer, since their beams are close to exhaustive.
const NARROW: usize = 11;
const NARROW_RUNS: [u64; 3] = [1, 2, 0];

/// Narrows what has been found for each search.
pub(super) fn improve(mut open: Vec<(Search, &mut Found)>, params: &Params) {
    // Effort goes to more runs and to longer ones alike.
    let effort = u64::from(params.effort);
    let more = effort.isqrt();
    let count = open.len();
    // The pieces of a staged result come one at a time, inside a step of their own.
    let span = (count > 1).then(|| info_span!("narrow", total = count * RUNS.len()));
    let report = |done: usize| span.iter().for_each(|span| info!(parent: span, done = done));
    let _entered = span.as_ref().map(Span::enter);

    for round in 0..RUNS.len() {
        open.retain(|(search, found)| found.array.width() > search.least_width());
        report(count - open.len());
        let wanted = |(search, found): &(Search, &mut Found)| {
            let wanted = Work::wanted(search.shape.variables, found.array.width());
            if round == 0 { wanted.scouting() } else { wanted }
        };
        // The longest runs start first, so that no core is left alone with one at the end.
        open.sort_by_cached_key(|job| Reverse(wanted(job).anneal));
        let mut shares = Vec::from_iter(open.iter().map(wanted));
        budget::share(&mut shares, STEPS);

        let seed = Rng::stream(params.seed, round as u64).word();
        let before: u64 = RUNS[..round].iter().sum();
        open.par_iter_mut().zip(shares).with_max_len(1).for_each(|((search, found), share)| {
            let runs = if found.array.width() > NARROW { RUNS } else { NARROW_RUNS }[round] * more;
            if runs > 0 {
                let (work, start) = (share.scaled(effort, more), &**found);
                (_, **found) = best_of(runs as usize, seed, |number, rng| {
                    let new = search.run(start, work, before as usize + number, rng);
                    (new.size(), new)
                });
            }
            report(1);
        });
    }
}
