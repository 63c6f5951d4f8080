//! The method of Liu et al., "Synthesis for Width Minimization in the Single-Electron Transistor
//! Array": disjoint terms, placed on the fabric one at a time.
//!
//! Each output gets the fewer of its BDD's paths and its threshold network's terms. The rows are
//! ordered so that terms share their beginnings, and so that pairs which branch and then share
//! (BTS) can meet again low down. Those pairs then set the rows' polarities and the order of the
//! terms. [`DEPARTURES`] lists where this differs from the paper.
//!
//! ```
//! let circuit = logic_core::parse_expression("a ^ b")?;
//! let (arrays, stats) = set_mapper::paper::synthesise(circuit.network(), &Default::default())?;
//! assert_eq!((arrays[0].width(), stats.terms, stats.bts), (4, 2, 1));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bts;
mod grouping;
mod paths;
mod place;
mod reorder;
mod table;
mod terms;
#[cfg(test)]
mod tests;

use logic_core::{Cube, Network};
use rayon::prelude::*;
use techlib::SetMethod;
use tracing::info_span;

use self::table::Table;
use crate::{Array, Error};

/// Makes one array for each output of `network`, each with a row for every input.
pub fn synthesise(network: &Network, params: &Params) -> Result<(Vec<Array>, Stats), Error> {
    let outputs = info_span!("terms").in_scope(|| terms::of_outputs(network, params))?;
    let _span = info_span!("place").entered();
    let inputs = network.inputs().len();
    let (arrays, joins): (Vec<Array>, Vec<usize>) = outputs
        .par_iter()
        .with_max_len(1)
        .map(|output| map(&output.terms, inputs, &params.method))
        .unzip();
    let stats = Stats {
        terms: outputs.iter().map(|output| output.terms.len()).sum(),
        bts: joins.iter().sum(),
        threshold_outputs: outputs.iter().filter(|output| output.from_threshold).count(),
    };
    tracing::debug!(stats.terms, stats.bts, stats.threshold_outputs, "placed the terms");
    Ok((arrays, stats))
}

/// The settings of [`synthesise`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Params {
    /// The techniques to use.
    pub method: SetMethod,
    /// The most terms of one output.
    pub most_terms: usize,
    /// The most BDD nodes of one output.
    pub node_limit: usize,
    /// The most steps of all outputs together, for finding their terms and for placing them. There
    /// is no limit by default.
    pub step_limit: u64,
    /// The seed of the search for a BDD with few paths.
    pub seed: u64,
}

logic_core::setters! {
    Params: with_method(method: SetMethod), with_most_terms(most_terms: usize),
    with_node_limit(node_limit: usize), with_step_limit(step_limit: u64), with_seed(seed: u64)
}

impl Default for Params {
    fn default() -> Self {
        let method = SetMethod::default();
        Self { method, most_terms: 2000, node_limit: 200_000, step_limit: u64::MAX, seed: 0 }
    }
}

/// What [`synthesise`] did, summed over the outputs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The disjoint terms.
    pub terms: usize,
    /// The terms that end by joining the path of another: the BTS that the arrays hold.
    pub bts: usize,
    /// The outputs whose terms came from the threshold network.
    pub threshold_outputs: usize,
}

/// Where [`synthesise`] departs from the paper, a sentence each.
pub const DEPARTURES: &[&str] = &[
    "Each output's BDD has its own variable order, searched for the fewest paths.",
    "The threshold network comes from cut covering, with at most 6 inputs to a gate.",
    "Where as many terms agree on a literal in one row as on a `-` in another, the literal's row \
     comes first.",
    "The second phase of reordering is skipped where it would part more BTS pairs than it joins.",
    "The paper gives no placement algorithm: each term takes the path that adds the least width, \
     and may join any path that ends as it does.",
    "A term with no literal in the first row is split in two if another has one there.",
];

/// The array of the disjoint `terms`, and the number of them that join another.
fn map(terms: &[Cube], inputs: usize, method: &SetMethod) -> (Array, usize) {
    let (table, polarities) = arrange(Table::new(terms, inputs), method);
    place::place(&table, &polarities, method.branch_then_share)
}

/// Orders the rows and the terms, and gives each row the value at which it conducts to the left.
fn arrange(mut table: Table, method: &SetMethod) -> (Table, Vec<bool>) {
    if method.reorder_variables {
        table.reorder_rows(&reorder::by_shared_values(&table));
    }
    if method.branch_then_share {
        table.reorder_rows(&reorder::by_pairs(&table));
    }
    table.split_first_row();
    let pairs = if method.branch_then_share { bts::identify(&table) } else { Vec::new() };
    let polarities = if method.hybrid_polarities {
        bts::polarities(&table, &pairs)
    } else {
        vec![true; table.height()]
    };
    if method.order_terms {
        table.reorder_terms(&grouping::term_order(&table, &pairs));
    }
    (table, polarities)
}
