//! The paper's BDD, which has no complement edges, and its ordering by pairwise swaps.

use bbdd_core::{Diagram, Kind, Manager};
use logic_core::{Network, NodeId, Signal};

use crate::{Error, Params};

/// The nodes that the swaps may visit, for each node of the limit.
const VISITS: usize = 100;

/// A view of a diagram in which a node and its complement are two nodes, each named by its edge.
pub(crate) struct Bdd(Diagram);

impl Bdd {
    /// Algorithm 1: from the order of the inputs, exchanges the variables at each two positions,
    /// and undoes the exchange if the diagram grows.
    pub(crate) fn ordered(network: &Network, params: &Params) -> Result<Self, Error> {
        let count = network.inputs().len();
        let manager = Manager::new(Kind::Bdd, count)?;
        manager.set_auto_reorder(false);
        manager.set_node_limit(params.node_limit);
        let roots = manager.build(network, &manager.variables()?)?;
        let mut best = Self(manager.diagram(&roots)?);
        let mut size = best.nodes().len();
        let (mut visited, budget) = (0usize, params.node_limit.saturating_mul(VISITS));
        // Each exchange visits at least the order, so a wide circuit is refused at once.
        if params.ordering_passes > 0
            && (count * count.saturating_sub(1) / 2).saturating_mul(count) > budget
        {
            return Err(Error::Ordering(budget));
        }
        for _ in 0..params.ordering_passes {
            let size_before = size;
            for (i, j) in (0..count).flat_map(|i| (i + 1..count).map(move |j| (i, j))) {
                let mut order = best.order().to_vec();
                order.swap(i, j);
                if manager.set_order(&order).is_ok() {
                    let tried = Self(manager.diagram(&roots)?);
                    let tried_size = tried.nodes().len();
                    visited += tried_size + count;
                    if tried_size <= size {
                        (best, size) = (tried, tried_size);
                    }
                } else {
                    visited += params.node_limit;
                }
                if visited > budget {
                    return Err(Error::Ordering(budget));
                }
            }
            if size == size_before {
                break;
            }
        }
        Ok(best)
    }

    pub(crate) fn order(&self) -> &[usize] {
        self.0.order()
    }

    pub(crate) fn roots(&self) -> &[Signal] {
        self.0.roots()
    }

    /// The length of a table with an entry for each [`Signal::index`].
    pub(crate) fn table_size(&self) -> usize {
        2 * (self.0.nodes().len() + 1)
    }

    /// The input that `node` tests, and its children where that is 0 and 1; nothing for a terminal.
    pub(crate) fn branch(&self, node: Signal) -> Option<(usize, [Signal; 2])> {
        let stored = self.0.node(node.node())?;
        Some((stored.primary, [stored.differ, stored.equal].map(|c| c ^ node.is_complemented())))
    }

    /// The nodes that the outputs reach, parents first.
    pub(crate) fn nodes(&self) -> Vec<Signal> {
        let mut reached = vec![false; self.table_size()];
        self.roots().iter().for_each(|root| reached[root.index()] = true);
        let stored = (1..=self.0.nodes().len()).rev().map(|id| NodeId::new(id).signal());
        let mut nodes = Vec::new();
        for node in stored.flat_map(|node| [node, !node]) {
            if let Some((_, children)) = self.branch(node).filter(|_| reached[node.index()]) {
                children.iter().for_each(|child| reached[child.index()] = true);
                nodes.push(node);
            }
        }
        nodes
    }
}
