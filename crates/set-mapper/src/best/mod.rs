//! Arrays from planar decision diagrams.
//!
//! The rows are fixed first, and the cofactors of the output unfold below the detector, with equal
//! neighbours merged. Each net of the fabric carries one cofactor and has one tap, so under any
//! vector it drains into just one net below. The array is thus right by construction, and has one
//! path at a time. Difference constraints give the columns, and annealing chooses the order and
//! polarity of the rows, the rows of unused inputs and the merges. A beam search on the real columns
//! then narrows the result, and may give a net two taps.
//!
//! Zhao, Liu, Wang and Qian, "BDD-Based Synthesis of Reconfigurable Single-Electron Transistor
//! Arrays", also map a planar diagram; the placement and the search here are our own.
//!
//! ```
//! use logic_core::Network;
//! use set_mapper::best::{Params, synthesise};
//!
//! let mut network = Network::with_inputs(2);
//! let differ = network.xor(network.input(0), network.input(1));
//! network.add_output(differ);
//! assert_eq!(synthesise(&network, &Params::default())?[0].width(), 4);
//! # Ok::<(), set_mapper::Error>(())
//! ```

mod anneal;
mod beam;
mod budget;
mod cofactors;
mod columns;
mod config;
mod estimator;
mod place;
mod rounds;
mod route;
mod search;

use std::sync::atomic::{AtomicUsize, Ordering};

use logic_core::Network;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::{Array, Error};
use cofactors::Shape;
pub use route::Router;
use search::Search;

/// One array for each output of `network`, each with a row for every input.
///
/// # Errors
///
/// [`Error::Nodes`] names an output whose BDD or planar diagram passes [`Params::node_limit`].
pub fn synthesise(network: &Network, params: &Params) -> Result<Vec<Array>, Error> {
    let height = network.inputs().len();
    let cones = all_or_first_failure(network.outputs(), |&root| {
        Shape::of(network, root, params.node_limit)
    })
    .map_err(|output| Error::Nodes { output })?;

    // Outputs of one shape differ only in the names of their inputs, and share a search.
    let (mut places, mut firsts) = (FxHashMap::default(), Vec::new());
    for (output, (shape, _)) in cones.iter().enumerate() {
        places.entry(shape).or_insert_with(|| {
            firsts.push(output);
            firsts.len() - 1
        });
    }
    tracing::debug!(outputs = cones.len(), shapes = firsts.len(), "built the BDDs");

    let item_limit = params.node_limit;
    let search = |output: usize| Search { shape: &cones[output].0, height, item_limit };
    let mut found = all_or_first_failure(&firsts, |&output| search(output).quick())
        .map_err(|place| Error::Nodes { output: firsts[place] })?;
    if params.effort > 0 {
        let open = firsts.iter().map(|&output| search(output)).zip(&mut found);
        rounds::improve(open.collect(), params);
    }
    Ok(cones.iter().map(|(shape, support)| renamed(&found[places[shape]].array, support)).collect())
}

/// The settings of [`synthesise`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Params {
    /// 0 is a quick pass with no search. Effort N takes about N times the steps of 1, the
    /// default. All outputs share one budget of steps.
    pub effort: u32,
    /// The seed of the search.
    pub seed: u64,
    /// The most nodes of an output's BDD, and the most items of its planar diagram.
    pub node_limit: usize,
}

logic_core::setters! {
    Params: with_effort(effort: u32), with_seed(seed: u64), with_node_limit(node_limit: usize)
}

impl Default for Params {
    fn default() -> Self {
        Self { effort: 1, seed: 0, node_limit: 50_000 }
    }
}

/// The results of all jobs, run in parallel, or the index of the first that has none. Jobs after a
/// failure are skipped, and jobs before it never are, so threads do not change the answer.
fn all_or_first_failure<J: Sync, T: Send>(
    jobs: &[J],
    run: impl Fn(&J) -> Option<T> + Sync,
) -> Result<Vec<T>, usize> {
    let failed = AtomicUsize::new(usize::MAX);
    let attempt = |(index, job)| {
        let result = if index < failed.load(Ordering::Relaxed) { run(job) } else { None };
        if result.is_none() {
            failed.fetch_min(index, Ordering::Relaxed);
        }
        result.ok_or(index)
    };
    jobs.par_iter().enumerate().map(attempt).collect::<Vec<_>>().into_iter().collect()
}

/// `array` with `support` for its first inputs, and the remaining inputs for the others.
fn renamed(array: &Array, support: &[usize]) -> Array {
    let mut used = vec![false; array.rows.len()];
    support.iter().for_each(|&input| used[input] = true);
    let spare = (0..used.len()).filter(|&input| !used[input]);
    let inputs: Vec<usize> = support.iter().copied().chain(spare).collect();
    let mut array = array.clone();
    array.rows.iter_mut().for_each(|row| row.input = inputs[row.input]);
    array
}
