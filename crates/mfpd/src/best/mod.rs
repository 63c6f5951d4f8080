//! Our own method: annealed resubstitution among BDD nodes, their cofactors and factored blocks.
//!
//! Label each net with the function that it should carry. The labels hold under conduction both
//! ways exactly when every closed gate joins nets of equal value, and every net labelled 1 has a
//! closed path to the root. Each choice open to the search keeps both facts.
//!
//! | Module | Job |
//! |---|---|
//! | `pool` | The functions that a net may carry, known by their fingerprints |
//! | `gates`, `index` | The candidate gates of each net, and their divisors |
//! | `block` | Factored series-parallel blocks |
//! | `space` | The search space, which holds all three |
//! | `initial`, `completions`, `renew` | Make the first space, and each later one |
//! | `driver`, `design` | What is chosen for one net, and for the whole network |
//! | `search`, `coverage` | The moves, and their test that gates cover an on-set |
//! | `subsidy`, `depth` | Annealing with some nets paid for, and under a bound on depth |
//! | `rounds` | The order of all these steps |

mod block;
mod completions;
mod coverage;
mod depth;
mod design;
mod driver;
mod gates;
mod index;
mod initial;
mod pool;
mod renew;
mod rounds;
mod search;
mod space;
mod subsidy;

use logic_core::{Circuit, Literal};
use techlib::{PassNetwork, PassStyle};
use tracing::info_span;

use self::block::Prices;
use self::rounds::Rounds;
use self::space::Space;
use crate::condition::Condition;
use crate::realise::{Realiser, Splitting};

/// Networks for `circuit` with few of the devices of `style`.
///
/// From effort 1, they agree with it only on its [care set](Circuit::care). The first is the
/// cheapest found. Any others are ever shallower, as [`Params::depth`] asks.
pub fn synthesise(
    circuit: &Circuit,
    style: &PassStyle,
    params: &Params,
) -> Result<Vec<PassNetwork>, bbdd_core::Error> {
    let splitting =
        if params.depth == Depth::Any { Splitting::WhereCheaper } else { Splitting::Sideways };
    let realiser = Realiser::new(style, None, splitting);
    let prices = prices(&realiser);
    let (space, design) = info_span!("offers").in_scope(|| Space::new(circuit, prices, params))?;
    let rounds = Rounds { style, realiser: &realiser, prices, params };
    Ok(info_span!("search").in_scope(|| rounds.run(space, design)))
}

/// The settings of [`synthesise`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Params {
    /// Which depths are of interest.
    pub depth: Depth,
    /// 0 is a greedy pass, and `n` searches for `n` times the work of 1, the default.
    pub effort: u32,
    /// The seed of the search.
    pub seed: u64,
    /// The most nodes of a decision diagram.
    pub node_limit: usize,
}

logic_core::setters! {
    Params: with_depth(depth: Depth), with_effort(effort: u32), with_seed(seed: u64),
    with_node_limit(node_limit: usize)
}

impl Default for Params {
    fn default() -> Self {
        let node_limit = logic_opt::Limits::default().nodes;
        Self { depth: Depth::Any, effort: 1, seed: 0, node_limit }
    }
}

/// The networks that are wanted beside the cheapest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Depth {
    /// None.
    Any,
    /// One of at most this depth, or else the shallowest found.
    AtMost(usize),
    /// A series, down to the shallowest found.
    Every,
}

fn prices(realiser: &Realiser) -> Prices {
    let (a, b) = (Literal::new(0, true), Literal::new(1, true));
    let devices = |condition| realiser.devices(condition, &[true, true]);
    let pair = |condition| realiser.is_one_deep(condition).then(|| devices(condition));
    Prices {
        literal: devices(Condition::Literal(a)),
        product: pair(Condition::Product(a, b)),
        equal: pair(Condition::Equal(a, b)),
    }
}
