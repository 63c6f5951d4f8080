//! From a network to a small diagram: a race of static orders, sifting, and a local search.

mod construction;
mod static_order;

use logic_core::{Network, Rng};

pub(crate) use construction::{Construction, Plan};

use crate::reorder::{self, Schedule};
use crate::store::Store;
use crate::{Error, Params};

/// Steps after which a construction goes on without reordering, at effort 0 and 1.
const CONSTRUCTION_STEPS: u64 = 300_000_000;
/// Steps for improving a finished diagram, for each unit of effort.
const SEARCH_STEPS: u64 = 30_000_000;

/// A store whose pinned roots are the outputs of `network`.
pub(crate) fn search(network: &Network, params: &Params) -> Result<Store, Error> {
    let plan = Plan::new(network);
    let orders = match &params.order {
        Some(order) => vec![order.clone()],
        None if params.reorder => static_order::candidates(network),
        None => vec![(0..network.inputs().len()).collect()],
    };
    let mut attempts = orders
        .iter()
        .map(|order| Attempt::new(&plan, order, params))
        .collect::<Result<Vec<_>, _>>()?;
    if !params.reorder {
        return attempts.swap_remove(0).finish(Schedule::NEVER);
    }
    let steps = 10 * network.nodes().len() as u64 + 10000;
    for attempt in &mut attempts {
        // An order that fails here fails again, and is reported, if it is ever taken up.
        let _ = attempt.construction.advance(&mut attempt.store, steps);
        attempt.store.collect();
    }
    attempts.sort_by_key(|attempt| {
        (std::cmp::Reverse(attempt.construction.gates_done), attempt.store.len())
    });
    let effort = u64::from(params.effort);
    let mut best =
        attempts.remove(0).finish(Schedule::until(CONSTRUCTION_STEPS * effort.max(1)))?;
    best.reorder(|levels| reorder::quick_pass(levels, levels.steps + SEARCH_STEPS));
    if effort == 0 {
        return Ok(best);
    }
    let budget = SEARCH_STEPS * effort;
    best.reorder(|levels| reorder::converge(levels, levels.steps + budget));
    let mut left = budget;
    for mut attempt in attempts {
        attempt.store.schedule = Schedule::until(left);
        if attempt.construction.advance(&mut attempt.store, left) == Ok(true) {
            attempt.store.reorder(|levels| reorder::converge(levels, left));
            left = left.saturating_sub(attempt.store.steps);
            if attempt.store.len() < best.len() {
                best = attempt.store;
            }
        } else {
            break;
        }
    }
    let rounds = 20 * effort * network.inputs().len() as u64;
    best.reorder(|levels| {
        reorder::perturb(levels, &mut Rng::new(params.seed), rounds, levels.steps + budget)
    });
    Ok(best)
}

/// A construction under one start order.
struct Attempt<'a> {
    store: Store,
    construction: Construction<'a>,
}

impl<'a> Attempt<'a> {
    fn new(plan: &'a Plan<'a>, order: &[usize], params: &Params) -> Result<Self, Error> {
        let mut store = Store::new(params.kind, plan.network.inputs().len(), params.node_limit)?;
        store.set_order(order)?;
        let inputs = store.variables().map_err(|_| store.limit_error(None))?;
        let construction = Construction::start(plan, &mut store, &inputs);
        Ok(Self { store, construction })
    }

    fn finish(mut self, schedule: Schedule) -> Result<Store, Error> {
        self.store.schedule = schedule;
        self.construction.advance(&mut self.store, u64::MAX)?;
        Ok(self.store)
    }
}
