//! The candidates of a run, and their assessment.
//!
//! Trying harder never gives a worse result, because a run's candidates include those of every
//! simpler run: the cost objective without bounds, the quick pass, and the paper's method.

use rayon::prelude::*;
use tracing::{Span, info_span};

use crate::dont_cares;
use crate::error::Error;
use crate::flow::{Assessment, Flow, Synthesis, gathered};
use crate::job::Job;
use crate::options::{Method, Objective, Options};

/// An implementation, with what its devices say.
pub(crate) type Candidate = (Synthesis, Assessment);

/// Assesses each distinct implementation, in parallel since that may take a simulation.
pub(crate) fn assessed(
    found: Vec<Synthesis>,
    flow: &dyn Flow,
    job: &Job,
) -> Result<Vec<Candidate>, Error> {
    let mut distinct: Vec<Synthesis> = Vec::new();
    for synthesis in found {
        if distinct.iter().all(|known| known.implementation != synthesis.implementation) {
            distinct.push(synthesis);
        }
    }
    let span = info_span!("extract");
    let assess = |synthesis: Synthesis| {
        let found = span.in_scope(|| flow.assess(&synthesis.implementation, job))?;
        Ok((synthesis, found))
    };
    // The first error in order, whichever thread meets one first.
    distinct.into_par_iter().with_max_len(1).map(assess).collect::<Vec<_>>().into_iter().collect()
}

/// The candidates of the job's own options, and then those of the simpler runs. Some of the runs
/// may exceed a budget, if one does not.
pub(crate) fn candidates(flow: &dyn Flow, job: &Job) -> Result<Vec<Synthesis>, Error> {
    if job.options.method == Method::Paper {
        return Ok(vec![flow.paper(job, &job.target.budget)?]);
    }
    let Some(care) = job.circuit.care() else { return of_one_function(flow, job) };
    let mut found = dont_cares::candidates(flow, job, care, |job| of_one_function(flow, job))?;
    found.splice(..0, flow.combine(&found));
    Ok(if job.options.wants_cost_alone() { Vec::from_iter(cheapest(flow, found)) } else { found })
}

fn of_one_function(flow: &dyn Flow, job: &Job) -> Result<Vec<Synthesis>, Error> {
    let span = Span::current();
    let run = |options| span.in_scope(|| flow.synthesise(&Job { options: &options, ..*job }));
    let wants_paper = job.options.effort > 0 && !flow.includes_paper();
    // Of the simpler runs, a front that must be simulated takes only the cheapest netlist.
    let is_dear = job.options.front && job.options.effort > 0 && flow.is_simulated();
    let mut runs = runs(job.options);
    // The simulator may find the most frugal netlists faster than their search took them to be.
    if job.options.objective == Objective::Edp && job.options.effort > 0 && flow.is_simulated() {
        runs.push(job.options.clone().with_objective(Objective::Energy));
    }
    runs.retain(|run| !is_dear || !run.front || run.effort > 0);
    let (results, paper): (Vec<_>, _) = rayon::join(
        || runs.into_par_iter().with_max_len(1).map(run).collect(),
        || wants_paper.then(|| flow.paper(job, &job.small_budget()).ok()).flatten(),
    );
    let own = results[0].as_ref().map_or(0, Vec::len);
    let paper = paper.map(|paper| Ok(vec![Synthesis::of(paper.implementation)]));
    let mut found = gathered(results.into_iter().chain(paper))?;
    found.splice(..0, flow.combine(&found));
    if job.options.wants_cost_alone() {
        found = Vec::from_iter(cheapest(flow, found));
    } else if is_dear {
        let simpler = found.split_off(own);
        found.extend(cheapest(flow, simpler));
    }
    Ok(found)
}

fn cheapest(flow: &dyn Flow, found: Vec<Synthesis>) -> Option<Synthesis> {
    let cost = |found: &Synthesis| flow.count(&found.implementation).unwrap_or(f64::INFINITY);
    found.into_iter().min_by(|a, b| cost(a).total_cmp(&cost(b)))
}

/// `asked`, and each simpler form of it.
fn runs(asked: &Options) -> Vec<Options> {
    let mut runs = vec![asked.clone()];
    if !asked.wants_cost_alone() {
        runs.push(Options::default().with_effort(asked.effort).with_seed(asked.seed));
    }
    if asked.effort > 0 {
        runs.extend(runs.clone().into_iter().map(|run| run.with_effort(0)));
    }
    runs
}
