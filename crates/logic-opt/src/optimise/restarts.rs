//! Other structures of a function, for the optimiser to start from.

use bbdd_core::{Diagram, Kind};
use logic_core::{Cube, Network, Rng, Row};

use super::counters::with_counters;
use super::{OptimiseParams, cost};
use crate::{Limits, collapse, factor, sifted_bdds};

/// Larger networks are not tried.
const MOST_GATES: usize = 20_000;
const MOST_NODES: usize = 20_000;
const MOST_CUBES: usize = 3000;
/// How many times the cost of the given network a restart may have.
const GROWTH: u64 = 4;

/// Other networks with the function of `network`, not yet optimised: from its sifted BDD and BBDD,
/// from counters of its symmetric inputs, and from its factored two-level form. Each is there only
/// if it is small and quick to find.
///
/// `rows`, if given, must be a two-level form of the same function.
pub fn restarts(
    network: &Network,
    rows: Option<&[Row]>,
    params: &OptimiseParams,
) -> Vec<(Origin, Network)> {
    let diagram =
        (network.gate_count() <= MOST_GATES).then(|| from_diagram(network, Kind::Bdd)).flatten();
    let biconditional = diagram.as_ref().and_then(|diagram| from_diagram(diagram, Kind::Bbdd));
    let counted = diagram.as_ref().and_then(|diagram| {
        with_counters(diagram, &sifted_bdds(diagram, MOST_NODES).ok()?, |tail| {
            from_diagram(tail, Kind::Bdd)
        })
    });
    let limits = Limits { nodes: MOST_NODES, cubes: MOST_CUBES };
    let collapsed = match (rows, &diagram) {
        (None, Some(diagram)) => collapse(diagram, &limits).ok(),
        _ => None,
    };
    let rows = rows.or(collapsed.as_deref()).filter(|rows| rows.len() <= MOST_CUBES);
    let factored = rows.map(|rows| from_rows(network, rows, params.seed));
    let most = GROWTH * cost(network, params.xor_cost) + 100;
    let found = [
        (Origin::Bdd, diagram),
        (Origin::Bbdd, biconditional),
        (Origin::Counters, counted),
        (Origin::TwoLevel, factored),
    ];
    let found = found.into_iter().filter_map(|(origin, network)| Some((origin, network?)));
    found.filter(|(_, network)| cost(network, params.xor_cost) <= most).collect()
}

/// Where the structure of a network came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Origin {
    /// The circuit as it was written.
    Circuit,
    /// Its BDD.
    Bdd,
    /// Its biconditional BDD.
    Bbdd,
    /// Counters of its symmetric inputs.
    Counters,
    /// Its factored two-level form.
    TwoLevel,
}

fn from_diagram(network: &Network, kind: Kind) -> Option<Network> {
    let mut params = bbdd_core::Params::default();
    (params.kind, params.effort, params.node_limit) = (kind, 0, MOST_NODES);
    Some(Diagram::build(network, &params).ok()?.to_network().cleaned())
}

fn from_rows(ports: &Network, rows: &[Row], seed: u64) -> Network {
    let mut covers: Vec<Vec<Cube>> = vec![Vec::new(); ports.outputs().len()];
    for row in rows {
        row.outputs.iter().for_each(|&output| covers[output].push(row.cube.clone()));
    }
    let (mut network, mut rng) = (Network::with_inputs(ports.inputs().len()), Rng::new(seed));
    let inputs = network.inputs().to_vec();
    for cover in covers {
        let output = factor(&cover, &mut rng).build(&mut network, &inputs);
        network.add_output(output);
    }
    network.cleaned()
}
