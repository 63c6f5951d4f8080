//! The paths to 1 of an output's BDD, under an order that is sifted for few paths.

use bbdd_core::{Diagram, Function};
use logic_core::{Cover, Cube, Literal, Network, Rng, Signal};

use super::Params;
use crate::Error;

/// The nodes and levels that the search for one output may visit.
const STEPS: usize = 1_000_000;

/// How often the sifting starts again from a random order.
const RESTARTS: usize = 2;

/// The paths of `output`, as terms over the inputs, and the steps that the search for them took.
/// They are counted before they are listed.
pub(super) fn fewest(
    network: &Network,
    output: usize,
    params: &Params,
) -> (Result<Cover, Error>, u64) {
    let (cone, support) = network.extract(&[network.outputs()[output]]);
    let found = logic_opt::sifted_bdds(&cone, params.node_limit)
        .and_then(|bdds| search(&bdds[0], Rng::new(params.seed)));
    let Ok((best, steps)) = found else { return (Err(Error::Nodes { output }), STEPS as u64) };
    let paths = if best.paths > params.most_terms as u128 {
        Err(Error::Terms { output })
    } else {
        Ok(list(&best.diagram).iter().map(|path| path.renamed(&support)).collect())
    };
    (paths, steps as u64)
}

/// The BDD under one order.
struct Trial {
    diagram: Diagram,
    paths: u128,
}

impl Trial {
    fn new(function: &Function) -> Result<Self, bbdd_core::Error> {
        let diagram = function.manager().diagram(std::slice::from_ref(function))?;
        // For each node, the paths to 1 of its function and of the complement.
        let mut counts = vec![[0u128, 1]];
        let of = |counts: &[[u128; 2]], edge: Signal| {
            counts[edge.node().index()][usize::from(edge.is_complemented())]
        };
        for node in diagram.nodes() {
            counts.push([false, true].map(|flip| {
                of(&counts, node.differ ^ flip).saturating_add(of(&counts, node.equal ^ flip))
            }));
        }
        Ok(Self { paths: of(&counts, diagram.roots()[0]), diagram })
    }

    fn cost(&self) -> (u128, usize) {
        (self.paths, self.diagram.nodes().len())
    }
}

/// The best order that sifting finds, and its steps.
fn search(function: &Function, mut rng: Rng) -> Result<(Trial, usize), bbdd_core::Error> {
    let mut sifter = Sifter { function, steps: STEPS };
    let mut best = sifter.converge(Trial::new(function)?);
    for _ in 0..RESTARTS {
        let mut order = best.diagram.order().to_vec();
        rng.shuffle(&mut order);
        if let Some(start) = sifter.attempt(&order) {
            best = std::cmp::min_by_key(best, sifter.converge(start), Trial::cost);
        }
    }
    Ok((best, STEPS - sifter.steps))
}

struct Sifter<'a> {
    function: &'a Function,
    steps: usize,
}

impl Sifter<'_> {
    /// Moves each variable to its best level, until that saves no more paths.
    fn converge(&mut self, mut best: Trial) -> Trial {
        while best.paths > 1 {
            let before = best.paths;
            for variable in best.diagram.order().to_vec() {
                let mut order = best.diagram.order().to_vec();
                order.retain(|&other| other != variable);
                for level in 0..=order.len() {
                    let moved = [&order[..level], &[variable], &order[level..]].concat();
                    let Some(trial) = self.attempt(&moved) else { return best };
                    best = std::cmp::min_by_key(best, trial, Trial::cost);
                }
            }
            if best.paths == before {
                break;
            }
        }
        best
    }

    /// Nothing once the steps are spent, or if `order` needs too many nodes.
    fn attempt(&mut self, order: &[usize]) -> Option<Trial> {
        let manager = self.function.manager();
        self.steps = self.steps.saturating_sub(manager.stored_nodes() + order.len());
        (self.steps > 0).then(|| manager.set_order(order).ok())??;
        Trial::new(self.function).ok()
    }
}

fn list(diagram: &Diagram) -> Cover {
    let (mut paths, mut path) = (Cover::new(), Vec::new());
    let mut pending = vec![(diagram.roots()[0], 0, None)];
    while let Some((edge, length, literal)) = pending.pop() {
        path.truncate(length);
        path.extend(literal);
        if let Some(node) = diagram.node(edge.node()) {
            pending.extend([(node.differ, false), (node.equal, true)].map(|(child, value)| {
                let literal = Literal::new(node.primary, value);
                (child ^ edge.is_complemented(), path.len(), Some(literal))
            }));
        } else if edge == Signal::TRUE {
            paths.extend(Cube::new(path.iter().copied()));
        }
    }
    paths
}
