//! The pipeline that every target goes through.

use std::time::Instant;

use logic_core::Circuit;
use rayon::prelude::*;
use techlib::Target;
use tracing::{Span, info_span};

use crate::choice::{Candidate, assessed, candidates};
use crate::conclude::conclude;
use crate::error::Error;
use crate::job::Job;
use crate::options::{Method, Objective, Options};
use crate::outcome::Outcome;
use crate::rank::{broken_bound, choose, pareto};
use crate::{memory, styles};

/// Synthesises `circuit` for `target`, proves the result from its devices, and measures it.
pub fn map(circuit: &Circuit, target: &Target, options: &Options) -> Result<Outcome, Error> {
    let (start, job) = (Instant::now(), Job { circuit, target, options });
    let (synthesis, mut found) = choose(search(&job)?, options, &target.devices);
    if options.method == Method::Paper && options.objective != Objective::Cost {
        found.warnings.push("the paper's method has no objective to choose".to_owned());
    }
    finish(&job, (synthesis, found), start)
}

/// The Pareto front of one search in area, delay and energy, by rising area. Each point is proved
/// and measured as the result of [`map`] is, and there is at least one.
///
/// The figures are those of [`Physical`](crate::Physical). A target without physics has its cost,
/// its delay or else its depth, and its power if it has any. The bounds of `options` hold for every
/// point, and its objective is not used.
///
/// ```
/// use flows::{Options, Target, logic_core};
///
/// let target = Target::built_in("nanowire").expect("a built-in");
/// let front = flows::front(&logic_core::generate::adder(3), &target, &Options::default())?;
/// assert!(front[front.len() - 1].summary.delay_ps < front[0].summary.delay_ps);
/// # Ok::<(), flows::Error>(())
/// ```
pub fn front(circuit: &Circuit, target: &Target, options: &Options) -> Result<Vec<Outcome>, Error> {
    let options = &Options { objective: Objective::Cost, front: true, ..options.clone() };
    let (start, job, span) = (Instant::now(), Job { circuit, target, options }, Span::current());
    let points = pareto(search(&job)?, options, &target.devices).into_par_iter().with_max_len(1);
    let outcomes: Vec<_> =
        points.map(|point| span.in_scope(|| finish(&job, point, start))).collect();
    outcomes.into_iter().collect()
}

/// The assessed candidates, unless the target cannot do what is asked.
fn search(&Job { circuit, target, options }: &Job) -> Result<Vec<Candidate>, Error> {
    let flow = styles::of(target)?;
    if options.method == Method::Given {
        return Err(Error::Usage("a given implementation goes to `check`".to_owned()));
    }
    if options.effort > Options::MAX_EFFORT {
        return Err(Error::Usage(format!("the effort is at most {}", Options::MAX_EFFORT)));
    }
    if options.max_delay_ps.is_some() && !flow.has_delay() {
        return Err(Error::Usage("this target has no delay model to bound".to_owned()));
    }
    if let Some(cause) = styles::lack_for(options.objective, target) {
        let (name, objective) = (&target.name, options.objective);
        return Err(Error::Usage(format!(
            "target `{name}` has no {objective} to minimise: {cause}"
        )));
    }
    let fitted = memory::fitted(target, circuit)?;
    let job = Job { circuit, target: &fitted, options };
    let run = |job: &Job| {
        let found = info_span!("synthesise")
            .in_scope(|| flow.adapt(candidates(flow, job)?, job))
            .map_err(|error| memory::blame(error, &target.budget, &fitted.budget))?;
        assessed(found, flow, job)
    };
    let mut found = run(&job)?;
    // A delay that the objective `delay` reaches is never refused as a bound.
    if options.max_delay_ps.is_some()
        && options.method == Method::Best
        && found
            .iter()
            .all(|(_, found)| found.failed_simulation || broken_bound(found, options).is_some())
    {
        let fastest =
            Options { objective: Objective::Delay, max_delay_ps: None, front: false, ..*options };
        found.extend(run(&Job { options: &fastest, ..job })?);
    }
    Ok(found)
}

/// Proves a candidate, and refuses it if it breaks a bound.
fn finish(job: &Job, (synthesis, found): Candidate, start: Instant) -> Result<Outcome, Error> {
    let broken = broken_bound(&found, job.options);
    let outcome = conclude(job, synthesis, found, start)?;
    match broken {
        Some((quantity, bound, found)) => {
            Err(Error::Bound { quantity, bound, found, nearest: Box::new(outcome.summary) })
        }
        None => Ok(outcome),
    }
}
