//! The structures that a partition may start from. Each is made once.

use logic_core::Network;
use tracing::info_span;

use super::Params;
use super::pieces::Memo;
use crate::{OptimiseParams, Optimised, optimise, restructure};

/// A structure with the circuit's function.
#[derive(Clone, Copy)]
pub(super) enum Source {
    Given,
    /// Optimised, with an XOR at this cost.
    Optimised(u32),
    /// After the first step of restructuring for delay, which adds the least.
    Shallower,
    /// After the last.
    Shallowest,
}

pub(super) struct Sources<'a> {
    network: &'a Network,
    /// By effort, seed, the cost of an XOR, and whether depth is kept.
    optimised: Memo<(u32, u64, u32, bool), Optimised>,
    /// By effort and seed.
    restructured: Memo<(u32, u64), Vec<Network>>,
}

impl<'a> Sources<'a> {
    pub(super) fn new(network: &'a Network) -> Self {
        Self { network, optimised: Memo::new(), restructured: Memo::new() }
    }

    /// The structure, and the steps that lead to it.
    pub(super) fn get(&self, source: Source, params: &Params) -> Optimised {
        let &Params { effort, seed, shallow: keep_depth, .. } = params;
        let steps = match source {
            Source::Optimised(xor_cost) => {
                let params = OptimiseParams { effort, xor_cost, keep_depth, seed };
                let make = || info_span!("optimise").in_scope(|| optimise(self.network, &params));
                return self.optimised.get_or_make(&(effort, seed, xor_cost, keep_depth), make);
            }
            Source::Given => Vec::new(),
            Source::Shallower => self.restructured(params).into_iter().take(1).collect(),
            Source::Shallowest => self.restructured(params),
        };
        Optimised { network: steps.last().unwrap_or(self.network).with_xors(), steps }
    }

    pub(super) fn restructured(&self, &Params { effort, seed, .. }: &Params) -> Vec<Network> {
        let params = OptimiseParams::default().with_effort(effort).with_seed(seed);
        let make = || info_span!("restructure").in_scope(|| restructure(self.network, &params));
        self.restructured.get_or_make(&(effort, seed), make)
    }
}
