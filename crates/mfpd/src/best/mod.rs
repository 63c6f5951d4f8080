//! Our own method: annealed resubstitution among the nodes of several BDDs and factored blocks.
//!
//! Label each net with the function that it should carry. The labels hold under conduction both
//! ways exactly when every closed gate joins nets of equal value, and every net labelled 1 has a
//! closed path to the root. Each choice open to the search keeps both facts.

mod block;
mod completions;
mod coverage;
mod depth;
mod driver;
mod gates;
mod pool;
mod search;
mod space;

use logic_core::anneal::{Schedule, best_of};
use logic_core::{Circuit, Literal, Rng};
use techlib::{PassNetwork, PassStyle};
use tracing::info_span;

use self::block::Prices;
use self::depth::Shallowest;
use self::driver::{Costs, assemble};
use self::search::Resubstitution;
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
    let space = info_span!("offers").in_scope(|| Space::new(circuit, prices, params))?;
    let _span = info_span!("search").entered();
    let all_inverted = vec![true; space.input_count];
    let costs = Costs::new(&space, |condition| realiser.devices(condition, &all_inverted));
    let start = Resubstitution::new(&space, costs, prices.literal);
    let steps = (STEPS_PER_NET * space.ranked.len() as u64).min(MOST_STEPS);
    let steps = steps * u64::from(params.effort);
    let run = Run { realiser: &realiser, unit: f64::from(prices.literal), steps };
    let restarts = if params.effort == 0 { 1 } else { 2 };
    let (_, (search, cheapest)) = best_of(restarts, params.seed, |_, rng| {
        let mut search = start.clone();
        let network = run.cheapest(&mut search, rng);
        (style.devices(&network), (search, network))
    });
    let mut networks = vec![cheapest];
    run.shallower(search, params, &mut networks);
    Ok(networks)
}

/// The settings of [`synthesise`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Params {
    /// Which depths are of interest.
    pub depth: Depth,
    /// 0 is a greedy pass, and `n` anneals for `n` times the steps of 1, the default.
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

/// Temperatures, in units of the cheapest gate. A move that adds one gate is accepted with
/// probability e^(-1/T): about 14% when hot, 0.7% when warm, and practically never when cold.
const HOT: f64 = 0.5;
const WARM: f64 = 0.2;
const COLD: f64 = 0.05;
/// Moves for each unit of effort: so many for each net, up to a total that bounds the time.
const STEPS_PER_NET: u64 = 400;
const MOST_STEPS: u64 = 1_000_000;
/// How often the slack is redistributed in one run under a bound on depth.
const ROUNDS: u64 = 16;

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

struct Run<'a> {
    realiser: &'a Realiser,
    /// The devices of the cheapest gate, which set the temperature.
    unit: f64,
    steps: u64,
}

impl Run<'_> {
    fn cheapest(&self, search: &mut Resubstitution, rng: &mut Rng) -> PassNetwork {
        search.sweep(rng);
        search.anneal(Schedule::new(self.steps * 3 / 4, HOT * self.unit, WARM * self.unit), rng);
        // From here on, a gate that needs one more inverter is priced as what would replace it.
        let inverted = self.realiser.inverted_inputs(&assemble(
            search.space,
            &search.drivers,
            &search.outputs,
        ));
        search.set_costs(Costs::new(search.space, |condition| {
            self.realiser.devices(condition, &inverted).min(1000)
        }));
        search.anneal(Schedule::new(self.steps / 4, WARM * self.unit, COLD * self.unit), rng);
        search.sweep(rng);
        self.realiser.realise(&assemble(search.space, &search.drivers, &search.outputs))
    }

    /// Lowers the depth step by step, and wins back gates after each.
    fn shallower(
        &self,
        mut search: Resubstitution,
        params: &Params,
        networks: &mut Vec<PassNetwork>,
    ) {
        let wanted = match params.depth {
            Depth::Any => return,
            Depth::AtMost(depth) => u32::try_from(depth).unwrap_or(u32::MAX),
            Depth::Every => 0,
        };
        let shallowest = Shallowest::new(search.space);
        let floor = shallowest.depth(&search.outputs).max(wanted);
        let mut rng = Rng::new(params.seed);
        while search.depth() > floor {
            let bound = (search.depth() * 7 / 8).max(floor);
            search.tighten(bound, &shallowest);
            let steps = if bound == wanted { self.steps } else { self.steps / 4 };
            let schedule = Schedule::new(steps, 1.5 * WARM * self.unit, COLD * self.unit);
            for round in 0..ROUNDS {
                search.draw_levels(bound, &mut rng);
                if round == 0 {
                    search.sweep(&mut rng);
                }
                search.anneal(schedule.part(round, ROUNDS), &mut rng);
            }
            networks.push(self.realiser.realise(&assemble(
                search.space,
                &search.drivers,
                &search.outputs,
            )));
        }
    }
}
