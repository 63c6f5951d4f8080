//! From a network to threshold gates.
//!
//! Both methods work on gates of at most six inputs, and then merge cones into wider gates where
//! the limit on fan-in allows more.

use logic_core::{Circuit, Network};
use logic_opt::mapping::{self, CoverParams, Search};

use crate::technology::Thresholds;
use crate::{Margins, Prices, ThresholdGate, ThresholdNetwork, weigh};

/// The plain cover of `network` by its cuts that are threshold functions.
///
/// # Panics
/// If the limits of `params` do not allow an AND of two inputs.
pub fn cover(network: &Network, params: &Params) -> ThresholdNetwork {
    let technology = Thresholds::new(params, false);
    weigh::network(&mapping::cover(network, &technology, &CoverParams::default()), params)
}

/// Our own method: restructuring, covering, and annealed resubstitution, in which a gate may use
/// its neighbours' outputs. Each result comes with the networks on the way to it, for its proof.
///
/// # Panics
/// If the limits of `params` do not allow an AND of two inputs.
pub fn synthesise(
    circuit: &Circuit,
    params: &Params,
    search: &Search,
) -> Vec<(ThresholdNetwork, Vec<Network>)> {
    let found = mapping::synthesise(circuit, &Thresholds::new(params, true), search);
    found.into_iter().map(|found| (weigh::network(&found.netlist, params), found.steps)).collect()
}

/// The limits on a gate, and its price.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Params {
    /// The most inputs; 6 by default.
    pub max_fanin: usize,
    /// The largest magnitude of a weight, if there is a limit.
    pub max_weight: Option<u16>,
    /// How far sums stay from the threshold.
    pub margins: Margins,
    /// What is minimised. Without prices it is the gates, and then the wires.
    pub prices: Option<Prices>,
    /// What a search for speed shortens. Without delays it is the depth.
    pub delays: Option<Prices>,
}

logic_core::setters! {
    Params: with_max_fanin(max_fanin: usize), with_max_weight(max_weight: Option<u16>),
    with_margins(margins: Margins), with_prices(prices: Option<Prices>),
    with_delays(delays: Option<Prices>)
}

impl Default for Params {
    fn default() -> Self {
        Self {
            max_fanin: 6,
            max_weight: None,
            margins: Margins::default(),
            prices: None,
            delays: None,
        }
    }
}

impl Params {
    /// The limit that `gate` breaks, if it breaks one, as the end of a sentence about it.
    pub fn broken_rule(&self, gate: &ThresholdGate) -> Option<&'static str> {
        let forbidden = 1 - i64::from(self.margins.off)..i64::from(self.margins.on);
        let is_close = |vector| forbidden.contains(&(gate.sum(vector) - i64::from(gate.threshold)));
        if gate.weights.len() > self.max_fanin {
            Some("has too many inputs")
        } else if !gate.weights.iter().all(|&weight| self.allows(weight)) {
            Some("has too large a weight")
        } else {
            (0..1 << gate.weights.len()).any(is_close).then_some("has a sum within the margins")
        }
    }

    /// The least distance between a sum that gives 1 and one that gives 0.
    pub(crate) fn gap(&self) -> i32 {
        i32::from(self.margins.on) + i32::from(self.margins.off)
    }

    pub(crate) fn allows(&self, weight: i32) -> bool {
        self.max_weight.is_none_or(|most| weight.unsigned_abs() <= u32::from(most))
    }
}
