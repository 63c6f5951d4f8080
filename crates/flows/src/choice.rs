//! The candidates of a run, and the choice among them.
//!
//! Trying harder never gives a worse result, because a run's candidates include those of every
//! simpler run: the cost objective without bounds, the quick pass, and the paper's method.

use rayon::prelude::*;
use tracing::Span;

use crate::error::Error;
use crate::figures::rounded;
use crate::flow::{Assessment, Flow, Synthesis};
use crate::job::Job;
use crate::options::{Method, Objective, Options};

/// The candidates of the job's own options, and then those of the simpler runs. Some of the runs
/// may exceed a budget, if one does not.
pub(crate) fn candidates(flow: &dyn Flow, job: &Job) -> Result<Vec<Synthesis>, Error> {
    if job.options.method == Method::Paper {
        return Ok(vec![flow.paper(job, &job.target.budget)?]);
    }
    let span = Span::current();
    let run = |options| span.in_scope(|| flow.synthesise(&Job { options: &options, ..*job }));
    let wants_paper = job.options.effort > 0 && !flow.includes_paper();
    let (results, paper): (Vec<_>, _) = rayon::join(
        || runs(job.options).into_par_iter().with_max_len(1).map(run).collect(),
        || wants_paper.then(|| flow.paper(job, &job.small_budget()).ok()).flatten(),
    );
    let (mut found, mut over_budget) = (Vec::new(), None);
    for result in results {
        match result {
            Ok(candidates) => found.extend(candidates),
            Err(error @ Error::Budget { .. }) => over_budget = over_budget.or(Some(error)),
            Err(error) => return Err(error),
        }
    }
    found.extend(paper.map(|paper| Synthesis::of(paper.implementation)));
    found.splice(..0, flow.combine(&found));
    if !job.options.minds_speed() {
        let cost = |found: &Synthesis| flow.count(&found.implementation).unwrap_or(f64::INFINITY);
        found = Vec::from_iter(found.into_iter().min_by(|a, b| cost(a).total_cmp(&cost(b))));
    }
    over_budget.filter(|_| found.is_empty()).map_or(Ok(found), Err)
}

/// `asked`, and each simpler form of it.
fn runs(asked: &Options) -> Vec<Options> {
    let mut runs = vec![asked.clone()];
    if asked.minds_speed() {
        runs.push(Options::default().with_effort(asked.effort).with_seed(asked.seed));
    }
    if asked.effort > 0 {
        runs.extend(runs.clone().into_iter().map(|run| run.with_effort(0)));
    }
    runs
}

/// The first of the best candidates that meet the bounds, or else the one that is nearest to them.
pub(crate) fn choose<T>(candidates: Vec<(T, Assessment)>, options: &Options) -> (T, Assessment) {
    let rank = |found: &Assessment| {
        let excess = broken_bound(found, options).map_or(0.0, |(_, bound, value)| value - bound);
        let delay = found.estimate.map_or(found.depth as f64, |estimate| estimate.delay_ps);
        let power = found.estimate.and_then(|estimate| estimate.power_uw);
        let energy = power.or(found.bench.as_ref().map(|bench| bench.measurement.energy_fj));
        let energy = energy.unwrap_or_default();
        match options.objective {
            Objective::Cost => [excess, found.cost, delay],
            Objective::Delay => [excess, rounded(delay), found.cost],
            Objective::Energy => [excess, rounded(energy), found.cost],
            Objective::Edp => [excess, rounded(energy * delay), found.cost],
            Objective::Area => [excess, found.cost, delay],
            Objective::Balanced => [excess, found.cost * delay, found.cost],
        }
    };
    candidates
        .into_iter()
        .reduce(|best, next| if rank(&next.1) < rank(&best.1) { next } else { best })
        .expect("every method offers a candidate")
}

/// The quantity, its bound and its value.
pub(crate) fn broken_bound(
    found: &Assessment,
    options: &Options,
) -> Option<(&'static str, f64, f64)> {
    let depth = options.max_depth.map(|bound| ("depth", bound as f64, found.depth as f64));
    let delay = options.max_delay_ps.zip(found.estimate);
    let delay = delay.map(|(bound, estimate)| ("delay in ps", bound, rounded(estimate.delay_ps)));
    depth.into_iter().chain(delay).find(|(_, bound, value)| value > bound)
}
