//! The search for a small mixed diagram: greedy flips by variable, then annealing.

use logic_core::anneal::Schedule;
use logic_core::{Network, Rng};

use super::Mixer;
use crate::{Diagram, Error, Kind, Params};

/// The nodes that a stage may read, for each unit of effort.
const STAGE_NODES: u64 = 8_000_000;
/// The most annealing moves for each node and unit of effort.
const MOVES: u64 = 300;

/// The smallest diagram found from the BDD and from the BBDD.
pub(crate) fn fewest_nodes(network: &Network, params: &Params) -> Result<Diagram, Error> {
    let bdd = Diagram::build(network, &Params { kind: Kind::Bdd, ..params.clone() })?;
    // A BBDD that dwarfs the BDD is not worth waiting for.
    let node_limit = params.node_limit.min(8 * bdd.nodes().len() + 20_000);
    let bbdd = Diagram::build(network, &Params { kind: Kind::Bbdd, node_limit, ..params.clone() });
    let from_bbdd = bbdd.ok().map(|bbdd| shrink(bbdd, params));
    let from_bdd = shrink(bdd, params);
    Ok(from_bbdd.filter(|other| size(other) < size(&from_bdd)).unwrap_or(from_bdd))
}

fn shrink(start: Diagram, params: &Params) -> Diagram {
    let Ok(mut mixer) = Mixer::new(&start, params.node_limit) else { return start };
    mixer.reorders = params.reorder;
    let effort = u64::from(params.effort);
    let readings = STAGE_NODES / (size(&start) + start.order().len() + 1) as u64;
    flip_variables(&mut mixer, readings * effort.max(1));

    let mut best = mixer.diagram().clone();
    let moves = readings.min(MOVES * size(&best) as u64) * effort;
    Schedule::new(moves, 0.4, 0.0).run(&mut Rng::new(params.seed), |tolerance, rng| {
        let most = size(mixer.diagram()) + tolerance as usize;
        mixer.try_move(rng, |diagram, _| size(diagram) <= most);
        if size(mixer.diagram()) < size(&best) {
            best = mixer.diagram().clone();
        }
    });
    best
}

/// Tries the other expansion for each variable in turn, until none gains or the tries run out.
fn flip_variables(mixer: &mut Mixer, tries: u64) {
    let order = mixer.diagram().order().to_vec();
    let mut failures = 0;
    for (&variable, _) in order.iter().cycle().zip(0..tries) {
        let before = size(mixer.diagram());
        let gained = mixer.try_variable(variable, |diagram, _| size(diagram) < before);
        failures = if gained { 0 } else { failures + 1 };
        if failures == order.len() {
            break;
        }
    }
}

fn size(diagram: &Diagram) -> usize {
    diagram.nodes().len()
}
