//! Other structures of a function, for the optimiser to start from.

use bbdd_core::{Diagram, Kind};
use logic_core::{Cube, Network, Rng, Row};
use rayon::join;

use super::counters::with_counters;
use super::{OptimiseParams, cost};
use crate::{Limits, collapse, factor, sifted_bdds};

/// Larger networks are not tried.
const MOST_GATES: usize = 20_000;
const MOST_NODES: usize = 20_000;
/// The nodes that building a diagram may take for each gate, if that is fewer.
const NODES_A_GATE: usize = 10;
const MOST_CUBES: usize = 3000;
/// How many times the cost of the given network a restart may have.
const GROWTH: u64 = 4;

/// What `then` makes of other networks with the function of `network`: from its sifted BDD and
/// BBDD, from counters of its symmetric inputs, and from its factored two-level form. Each is there
/// only if it is small and quick to find, and goes to `then` while the others are still sought.
///
/// `rows`, if given, must be a two-level form of the same function.
pub fn restarts<T: Send>(
    network: &Network,
    rows: Option<&[Row]>,
    params: &OptimiseParams,
    then: impl Fn(Origin, &Network) -> T + Sync,
) -> Vec<T> {
    let most = GROWTH * cost(network, params.xor_cost) + 100;
    let nodes = (NODES_A_GATE * network.gate_count()).clamp(MOST_NODES / 8, MOST_NODES);
    let diagram = (network.gate_count() <= MOST_GATES)
        .then(|| from_diagram(network, Kind::Bdd, nodes))
        .flatten();
    // The other forms come from the BDD, and are seldom small where that is far too large.
    let fair = diagram.as_ref().filter(|diagram| cost(diagram, params.xor_cost) <= 3 * most);
    let biconditional = || from_diagram(fair?, Kind::Bbdd, nodes);
    let counted = || {
        with_counters(fair?, &sifted_bdds(fair?, nodes).ok()?, |tail| {
            from_diagram(tail, Kind::Bdd, nodes)
        })
    };
    let factored = || match rows {
        Some(rows) => (rows.len() <= MOST_CUBES).then(|| from_rows(network, rows, params.seed)),
        None => Some(from_rows(
            network,
            &collapse(fair?, &Limits { nodes, cubes: MOST_CUBES }).ok()?,
            params.seed,
        )),
    };
    let offer = |origin, found: Option<&Network>| {
        Some(then(origin, found.filter(|found| cost(found, params.xor_cost) <= most)?))
    };
    let ((bbdd, counters), (bdd, two_level)) = join(
        || {
            join(
                || offer(Origin::Bbdd, biconditional().as_ref()),
                || offer(Origin::Counters, counted().as_ref()),
            )
        },
        || {
            join(
                || offer(Origin::Bdd, diagram.as_ref()),
                || offer(Origin::TwoLevel, factored().as_ref()),
            )
        },
    );
    [bdd, bbdd, counters, two_level].into_iter().flatten().collect()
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

fn from_diagram(network: &Network, kind: Kind, node_limit: usize) -> Option<Network> {
    let mut params = bbdd_core::Params::default();
    (params.kind, params.effort, params.node_limit) = (kind, 0, node_limit);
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
