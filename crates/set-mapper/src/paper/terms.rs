//! The choice between the BDD's terms and the threshold network's.

use logic_core::{Cover, Network};
use ltg_threshold::ThresholdNetwork;
use rayon::prelude::*;

use super::{Params, paths};
use crate::Error;

/// The outputs that are worked on at once. A failure stops all later batches.
const BATCH: usize = 8;

/// How many times the BDD's terms a list inside the threshold network may hold. Conflicts further
/// up can still shrink it.
const HEADROOM: usize = 16;

/// The disjoint terms of one output.
pub(super) struct Output {
    pub(super) terms: Cover,
    pub(super) from_threshold: bool,
    /// The steps that it took to find them.
    steps: u64,
}

/// The terms of every output, or the error of the first that has none within the limits.
pub(super) fn of_outputs(network: &Network, params: &Params) -> Result<Vec<Output>, Error> {
    let gates = params.method.threshold_terms.then(|| {
        ltg_threshold::cover(network, &ltg_threshold::Params::default())
            .with_symmetric_inputs_swapped()
    });
    let numbers: Vec<usize> = (0..network.outputs().len()).collect();
    let fewer = |&output: &usize| fewer(network, gates.as_ref(), output, params);
    let batches = numbers.chunks(BATCH);
    let found = batches.flat_map(|batch| batch.par_iter().map(fewer).collect::<Vec<_>>());
    let mut left = params.step_limit;
    let charged = |(output, found): (usize, Result<Output, Error>)| {
        let found = found?;
        // Each term is routed past all those before it, in every row.
        let placing =
            (found.terms.len() as u64).pow(2).saturating_mul(network.inputs().len() as u64);
        left =
            left.checked_sub(found.steps.saturating_add(placing)).ok_or(Error::Steps { output })?;
        Ok(found)
    };
    found.enumerate().map(charged).collect()
}

fn fewer(
    network: &Network,
    gates: Option<&ThresholdNetwork>,
    output: usize,
    params: &Params,
) -> Result<Output, Error> {
    let (paths, steps) = paths::fewest(network, output, params);
    let to_beat = paths.as_ref().map_or(usize::MAX, Vec::len);
    let cap = to_beat.saturating_mul(HEADROOM).min(params.most_terms);
    match gates.and_then(|gates| gates.terms(output, cap)) {
        Some(terms) if terms.len() < to_beat => Ok(Output { terms, from_threshold: true, steps }),
        _ => paths.map(|terms| Output { terms, from_threshold: false, steps }),
    }
}
