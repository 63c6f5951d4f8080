//! The entry to the search, with its settings and its results.

use logic_core::{Circuit, Network};

use super::search::Mapper;
use super::trade::Trade;
use super::{Netlist, Path, Technology};
use crate::Origin;

/// The work on the cheapest netlist where it is only a start for faster ones.
const START_WORK: f64 = 0.3;
/// A front takes less, since each of its points must then be proved and measured.
const FRONT_START_WORK: f64 = 0.12;

/// Netlists for `circuit`: the cheapest found within the bound, then any that [`Search::trade`]
/// asks for. They and their steps agree with it on its [care set](Circuit::care).
#[doc(alias("technology mapping", "resubstitution", "simulated annealing", "ODC"))]
pub fn synthesise(circuit: &Circuit, technology: &dyn Technology, search: &Search) -> Vec<Found> {
    let mapper = Mapper::new(circuit, technology, search);
    if mapper.is_for_cost() {
        return vec![mapper.with_rewired().cheapest(search.bound, 1.0)];
    }
    let work =
        if search.trade && search.focus == Focus::Front { FRONT_START_WORK } else { START_WORK };
    let cheapest = mapper.cheapest(search.bound.everywhere(), work);
    if !search.trade && mapper.score(&cheapest, search.bound).0 == 0 {
        let both = [mapper.cheapest(search.bound, 1.0), cheapest].into_iter();
        return Vec::from_iter(both.min_by_key(|found| mapper.score(found, search.bound)));
    }
    Trade::new(&mapper, circuit.network(), cheapest).run()
}

/// The settings of [`synthesise`].
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(alias = "MapParams")]
pub struct Search {
    /// 0 is a quick pass, which anneals only briefly, and only if an XOR is missing or cheaper than
    /// an AND. `n` anneals for `n` times the work of 1, the default.
    pub effort: u32,
    /// The seed of the search.
    pub seed: u64,
    /// The longest paths wanted.
    pub bound: Path,
    /// Whether faster netlists are wanted too, or shallower ones if gates have no delay.
    pub trade: bool,
    /// Which of the faster netlists gets most of the work.
    pub focus: Focus,
}

/// The part of the trade-off between cost and delay that matters most.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Focus {
    /// The least cost, where that depends on [`Loads`](super::Loads).
    Cost,
    /// The least product of the two.
    #[default]
    Product,
    /// The least delay.
    Delay,
    /// All of the Pareto front alike.
    Front,
}

logic_core::setters! {
    Search: with_effort(effort: u32), with_seed(seed: u64), with_bound(bound: Path),
    with_trade(trade: bool), with_focus(focus: Focus)
}

impl Search {
    /// Whether the bound limits the delay or the depth.
    pub fn is_bounded(&self) -> bool {
        self.bound != self.bound.everywhere()
    }
}

impl Default for Search {
    fn default() -> Self {
        Self { effort: 1, seed: 0, bound: Path::UNBOUNDED, trade: false, focus: Focus::default() }
    }
}

/// A result of [`synthesise`].
#[derive(Clone, Debug)]
#[non_exhaustive]
#[doc(alias = "Mapped")]
pub struct Found {
    /// The gates.
    pub netlist: Netlist,
    /// The structure that they started from.
    pub origin: Origin,
    /// Networks on the way from the circuit to the gates, for a proof.
    pub steps: Vec<Network>,
}
