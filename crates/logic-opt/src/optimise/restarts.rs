//! Other structures of a function, for the optimiser to start from.

use bbdd_core::Kind;
use logic_core::{Cover, Network, Rng, Row};
use rayon::prelude::*;

use super::counters::with_counters;
use super::{OptimiseParams, cost};
use crate::collapse::sifted;
use crate::factor::from_covers;
use crate::{Limits, collapse, sifted_bdds};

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
    let from_diagram =
        |network: &Network, kind| Some(sifted(network, kind, nodes).ok()?.to_network().cleaned());
    let diagram = from_diagram(network, Kind::Bdd);
    // The other forms come from the BDD, and are seldom small where that is far too large.
    let fair = diagram.as_ref().filter(|diagram| cost(diagram, params.xor_cost) <= 3 * most);
    let limits = Limits { nodes, cubes: MOST_CUBES };
    let factored = |rows: &[Row]| from_rows(network, rows, params.seed);
    let structure = |origin| match (origin, rows) {
        (Origin::Circuit, _) => None,
        (Origin::Bdd, _) => diagram.clone(),
        (Origin::Bbdd, _) => from_diagram(fair?, Kind::Bbdd),
        (Origin::Counters, _) => {
            let bdds = sifted_bdds(fair?, nodes).ok()?;
            with_counters(fair?, &bdds, |tail| from_diagram(tail, Kind::Bdd))
        }
        (Origin::TwoLevel, Some(rows)) => (rows.len() <= MOST_CUBES).then(|| factored(rows)),
        (Origin::TwoLevel, None) => Some(factored(&collapse(fair?, &limits).ok()?)),
    };
    let is_small = |found: &Network| cost(found, params.xor_cost) <= most;
    let origins = [Origin::Bdd, Origin::Bbdd, Origin::Counters, Origin::TwoLevel].into_par_iter();
    origins.filter_map(|origin| Some(then(origin, &structure(origin).filter(is_small)?))).collect()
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

fn from_rows(ports: &Network, rows: &[Row], seed: u64) -> Network {
    let mut covers: Vec<Cover> = vec![Vec::new(); ports.outputs().len()];
    for row in rows {
        row.outputs.iter().for_each(|&output| covers[output].push(row.cube.clone()));
    }
    from_covers(ports.inputs().len(), &covers, &mut Rng::new(seed)).cleaned()
}
