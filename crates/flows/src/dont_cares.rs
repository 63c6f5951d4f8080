//! The search on a circuit with don't cares.
//!
//! Every style searches several completions of the circuit. The styles that are mapped also keep the
//! care set, so that annealing can move from one completion to another.

use logic_core::{Circuit, Network};
use rayon::prelude::*;
use tracing::Span;

use crate::error::Error;
use crate::flow::{Flow, Synthesis, gathered};
use crate::job::Job;
use crate::options::Options;

/// The completions that get the whole search, beside the circuit as it is written.
const SEARCHED: usize = 2;

/// What `search` finds for the circuit as it is written, and for the completions that the quick
/// pass makes cheapest. So don't cares never make a result worse.
pub(crate) fn candidates(
    flow: &dyn Flow,
    job: &Job,
    care: &Network,
    search: impl Fn(&Job) -> Result<Vec<Synthesis>, Error> + Sync,
) -> Result<Vec<Synthesis>, Error> {
    let (written, span) = (job.circuit.network(), Span::current());
    let mut networks = vec![written.clone()];
    for network in logic_opt::completions(written, care, job.options.seed) {
        networks.extend((!networks.contains(&network)).then_some(network));
    }
    let circuits = networks
        .into_iter()
        .map(|network| job.circuit.with_network(network).with_care(care.clone()));
    let quick = Options::default().with_effort(0).with_seed(job.options.seed);
    let tried = |circuit: Circuit| {
        let job = Job { circuit: &circuit, options: &quick, ..*job };
        let found = span.in_scope(|| flow.synthesise(&job)).ok()?;
        let costs = found.iter().filter_map(|found| flow.count(&found.implementation).ok());
        Some((costs.fold(f64::INFINITY, f64::min), circuit, found))
    };
    let mut tried: Vec<_> = Vec::from_iter(circuits).into_par_iter().filter_map(tried).collect();
    tried.sort_by(|a, b| a.0.total_cmp(&b.0));

    let plain = job.circuit.clone().without_care();
    let circuits = [&plain].into_iter().chain(tried.iter().take(SEARCHED).map(|it| &it.1));
    let searched = Vec::from_iter(circuits).into_par_iter().with_max_len(1).map(|circuit| {
        let found = span.in_scope(|| search(&Job { circuit, ..*job }))?;
        Ok(Vec::from_iter(found.into_iter().map(|found| from(circuit, found))))
    });
    let mut results: Vec<_> = searched.collect();
    for (_, circuit, quick) in tried {
        results.push(Ok(quick.into_iter().map(|quick| from(&circuit, quick)).collect()));
    }
    gathered(results)
}

/// `found`, whose way from the job's circuit starts at this completion.
fn from(completion: &Circuit, mut found: Synthesis) -> Synthesis {
    found.steps.insert(0, completion.network().clone());
    found
}
