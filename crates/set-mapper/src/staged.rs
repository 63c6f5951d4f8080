//! Circuits that are too large for one array an output, as cones that detectors join in stages.

use bbdd_core::Diagram;
use logic_core::Network;
use logic_opt::partition::{self, Fabric, Outline};
pub use logic_opt::partition::{Params, Partition};
use techlib::Staging;

use crate::{Array, best};

/// For each of `staging.unstaged_nodes`, what unstaged arrays may have in all: rows, nodes of the
/// outputs' separate BDDs, and columns. Then the items of one planar diagram.
const ROWS: usize = 50;
const UNSHARED_NODES: usize = 3;
const COLUMNS: usize = 3;
const ITEMS: usize = 8;

/// The [partitions](partition::partition) of `network` into cones of one array each.
pub fn synthesise(network: &Network, params: &Params) -> Vec<Partition<Array>> {
    partition::partition(network, &Arrays { size: Size::Width, seed: params.seed }, params)
}

/// A [partition](partition::partitions) into arrays of a small `size` for each of `variants`.
pub fn partitions(network: &Network, size: Size, variants: &[Params]) -> Vec<Partition<Array>> {
    let seed = variants.first().map_or(0, |params| params.seed);
    partition::partitions(network, &Arrays { size, seed }, variants)
}

/// What an array costs in a partition. The periphery is priced in the same unit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Size {
    /// Its [`Array::width`].
    Width,
    /// Its [`Array::footprint`].
    Footprint,
}

/// Whether unstaged arrays are worth trying. They share nothing, have a row for every input, and
/// may be far wider than their BDDs.
pub fn fits_unstaged(network: &Network, staging: &Staging, node_limit: usize) -> bool {
    let most = |factor: usize| staging.unstaged_nodes.saturating_mul(factor);
    let quick = best::Params::default().with_effort(0).with_node_limit(most(ITEMS).min(node_limit));
    network.inputs().len().saturating_mul(network.outputs().len()) <= most(ROWS)
        && partition::small_bdd(network, staging, node_limit)
            .is_some_and(|diagram| unshared_nodes(&diagram) <= most(UNSHARED_NODES))
        && best::synthesise(network, &quick)
            .is_ok_and(|arrays| arrays.iter().map(Array::width).sum::<usize>() <= most(COLUMNS))
}

/// Arrays, as a fabric for cones.
struct Arrays {
    size: Size,
    seed: u64,
}

impl Fabric for Arrays {
    type Piece = Array;

    /// Two columns for each function that crosses a level, and more for the copies that keep a wide
    /// diagram planar.
    fn estimate(&self, outline: &Outline) -> u32 {
        let width = 1 + 2 * outline.width + outline.width.pow(2) / 4 + outline.parities / 2;
        match self.size {
            Size::Width => width,
            Size::Footprint => (width * outline.height).div_ceil(2),
        }
    }

    fn build(&self, function: &Network, effort: u32) -> (Array, u32) {
        let params = best::Params::default().with_effort(effort).with_seed(self.seed);
        let found = best::synthesise(function, &params);
        let array = found.expect("the diagram of a cone is small").swap_remove(0);
        let size = match self.size {
            Size::Width => array.width(),
            Size::Footprint => array.footprint(),
        };
        (array, size as u32)
    }
}

/// The nodes of `diagram`, each once for every output that reaches it.
fn unshared_nodes(diagram: &Diagram) -> usize {
    let (mut visitors, mut count) = (vec![usize::MAX; diagram.nodes().len() + 1], 0);
    for (output, root) in diagram.roots().iter().enumerate() {
        let mut pending = vec![root.node()];
        while let Some(id) = pending.pop() {
            let is_new = std::mem::replace(&mut visitors[id.index()], output) != output;
            if let Some(node) = diagram.node(id).filter(|_| is_new) {
                pending.extend([node.differ.node(), node.equal.node()]);
                count += 1;
            }
        }
    }
    count
}
