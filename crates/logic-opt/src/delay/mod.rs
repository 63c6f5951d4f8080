//! Restructuring for delay: networks of the same function with shorter paths.
//!
//! Delay is counted in levels, of which an AND takes one and an XOR two. No pass here weighs area
//! against delay. The mapper does that, when it gets all these networks as choices.

mod adders;
mod compressor;
mod levelled;
mod prefix;
mod sop;

use logic_core::Network;

pub use self::compressor::compress_sums;
pub(crate) use self::levelled::depth;
use self::prefix::prefix_trees;
use self::sop::balance_sops;
use crate::{OptimiseParams, optimise};

/// The most rounds. Prefix trees do most of the work in the first, so this is seldom reached.
const ROUNDS: u64 = 8;
/// How many times its gates a network may grow to. A prefix tree on 1,000 bits needs about five.
const GROWTH: usize = 12;

/// Ever shallower networks with the function of `network`, each made from the one before.
///
/// ```
/// let adder = logic_core::generate::adder(64);
/// let faster = logic_opt::restructure(adder.network(), &Default::default());
/// assert!(faster[faster.len() - 1].depth() < adder.network().depth() / 8);
/// ```
#[doc(alias("SOP balancing", "prefix tree", "Sklansky", "timing-driven"))]
pub fn restructure(network: &Network, params: &OptimiseParams) -> Vec<Network> {
    let quick = params.clone().with_effort(0).with_keep_depth(true);
    let (mut found, mut current, mut stalls) = (Vec::new(), network.cleaned(), 0);
    for round in 0..ROUNDS {
        let is_dual = params.seed.wrapping_add(round) % 2 == 1;
        let (before, trees) = (depth(&current), prefix_trees(&current, is_dual));
        if depth(&trees) < before {
            found.push(trees.clone());
            current = trees;
        }
        let next = balance_sops(&current);
        if next.gate_count() > GROWTH * network.gate_count() {
            break;
        }
        let (after, smaller) = (depth(&next), optimise(&next, &quick).network);
        current = if depth(&smaller) <= after { smaller } else { next };
        found.push(current.clone());
        stalls += usize::from(after >= before);
        if stalls > params.effort.min(1) as usize {
            break;
        }
    }
    found
}
