//! The proof that a staged circuit is a partition of a network, one cone at a time.
//!
//! Synthesis says which signal of the network each cone stands for. If that holds for the inputs of
//! a cone, one truth table shows that it holds for the cone. The time is linear, and needs no SAT.

use logic_core::{Network, NodeId, Signal, Staged, TruthTable};

/// The most inputs and spare nodes of a cone.
const MOST_LEAVES: usize = 16;

/// Where a cone is claimed to lie in a network.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin {
    /// The signal that the cone computes.
    pub root: Signal,
    /// Nodes that complete the cone's inputs to a cut, although the root does not depend on them.
    pub spare: Vec<NodeId>,
}

/// Whether `origins`, one for each cone, prove `staged` equal to `network`. They are checked, so a
/// wrong claim gives `false`, which says nothing about the circuits.
pub fn cones_match(network: &Network, staged: &Staged<Network>, origins: &[Origin]) -> bool {
    let is_known = |node: NodeId| node.index() < network.nodes().len();
    if staged.input_count() != network.inputs().len()
        || origins.len() != staged.cones().len()
        || !origins.iter().all(|origin| is_known(origin.root.node()))
    {
        return false;
    }
    let roots = origins.iter().map(|origin| origin.root);
    let signals: Vec<Signal> = network.inputs().iter().copied().chain(roots).collect();
    let table = |piece: &Network| {
        (piece.inputs().len() <= MOST_LEAVES).then(|| piece.truth_tables().into_iter().next())?
    };
    let tables: Vec<Option<TruthTable>> = staged.pieces().iter().map(table).collect();
    let cones_hold = staged.cones().iter().zip(origins).all(|(cone, origin)| {
        let inputs = cone.inputs.iter().map(|&net| signals[net]);
        let leaves: Vec<_> = inputs.chain(origin.spare.iter().map(|node| node.signal())).collect();
        let Some(built) = &tables[cone.piece] else { return false };
        built.num_vars() == cone.inputs.len()
            && leaves.len() <= MOST_LEAVES
            && network.table_over(origin.root, &leaves).is_some_and(|wanted| {
                (0..wanted.num_bits())
                    .all(|row| wanted.value(row) == built.value(row % built.num_bits()))
            })
    });
    cones_hold
        && staged.outputs().iter().map(|&net| signals[net]).eq(network.outputs().iter().copied())
}

#[cfg(test)]
mod tests {
    use logic_core::{Cone, parse_expression};

    use super::*;

    /// Whether `second`, of `a & b` and `c`, is proved to be `a & b | c`, given that of `a & b`.
    fn is_proved(second: &str, claim: fn(Signal) -> Signal) -> bool {
        let mut network = Network::with_inputs(3);
        let both = network.and(network.input(0), network.input(1));
        let root = network.or(both, network.input(2));
        network.add_output(root);

        let pieces =
            ["a & b", second].map(|text| parse_expression(text).unwrap().network().clone());
        let mut staged = Staged::new(3, pieces.into());
        let first = staged.add(Cone { piece: 0, inputs: vec![0, 1] });
        let last = staged.add(Cone { piece: 1, inputs: vec![first, 2] });
        staged.add_output(last);
        cones_match(
            &network,
            &staged,
            &[claim(both), root].map(|root| Origin { root, spare: Vec::new() }),
        )
    }

    #[test]
    fn a_wrong_piece_or_a_wrong_claim_proves_nothing() {
        assert!(is_proved("x | y", |both| both));
        assert!(!is_proved("x ^ y", |both| both));
        assert!(!is_proved("!x | y", |both| !both));
        assert!(!is_proved("x | y", |_| NodeId::new(99).signal()));
    }
}
