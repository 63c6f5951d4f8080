//! Circuits that are too large for one network, as cones that sense amplifiers join in stages.
//!
//! ```
//! use techlib::{Style, Target};
//!
//! let Style::Pass(style) = Target::built_in("graphene").expect("a built-in").style else { panic!() };
//! let multiplier = logic_core::generate::multiplier(6);
//! let params = mfpd::staged::Params::of(&style.staging).with_effort(0);
//! let found = mfpd::staged::synthesise(multiplier.network(), &style, &params);
//! assert!(found[0].staged.stage_count() > 1);
//! ```

use logic_core::{Circuit, Network};
use logic_opt::partition::{self, Fabric, Outline};
pub use logic_opt::partition::{Params, Partition};
use techlib::{Connective, GateBuild, PassNetwork, PassStyle};

use crate::best;

/// The mean height of the BDD nodes of an unstaged result that uses up its budget.
const MEAN_HEIGHT: usize = 64;

/// The [partitions](partition::partition) of `network` into cones of pass gates.
pub fn synthesise(
    network: &Network,
    style: &PassStyle,
    params: &Params,
) -> Vec<Partition<PassNetwork>> {
    partition::partition(network, &Gates { style, seed: params.seed }, params)
}

/// A [partition](partition::partitions) into cones of pass gates for each of `variants`.
pub fn partitions(
    network: &Network,
    style: &PassStyle,
    variants: &[Params],
) -> Vec<Partition<PassNetwork>> {
    let seed = variants.first().map_or(0, |params| params.seed);
    partition::partitions(network, &Gates { style, seed }, variants)
}

/// Whether one unstaged network is worth trying. That search takes time in the supports of the BDD
/// nodes, which are at least their heights.
pub fn fits_unstaged(network: &Network, style: &PassStyle, node_limit: usize) -> bool {
    partition::small_bdd(network, &style.staging, node_limit).is_some_and(|diagram| {
        let mut heights = vec![0];
        for node in diagram.nodes() {
            let [differ, equal] =
                [node.differ, node.equal].map(|edge| heights[edge.node().index()]);
            heights.push(1 + usize::max(differ, equal));
        }
        heights.iter().sum::<usize>() <= style.staging.unstaged_nodes.saturating_mul(MEAN_HEIGHT)
    })
}

/// The gates of a target, as a fabric for cones.
struct Gates<'a> {
    style: &'a PassStyle,
    seed: u64,
}

impl Fabric for Gates<'_> {
    type Piece = PassNetwork;

    /// A gate for each edge that is not constant. One XNOR serves the nodes of two levels of
    /// parity.
    fn estimate(&self, outline: &Outline) -> u32 {
        let devices = |gate: &GateBuild| gate.devices.min(1000) as u32;
        let literal = devices(&self.style.literal);
        let parity = [Connective::Xor, Connective::Xnor].map(|op| self.style.connectives.get(&op));
        let parity = parity.into_iter().flatten().map(devices).fold(2 * literal, u32::min);
        literal * (outline.simple + 2 * outline.branches) + outline.parities * parity
    }

    fn build(&self, function: &Network, effort: u32) -> (PassNetwork, u32) {
        let params = best::Params::default().with_effort(effort).with_seed(self.seed);
        let inputs = vec![String::new(); function.inputs().len()];
        let circuit = Circuit::new("", inputs, vec![String::new()], function.clone());
        let found = best::synthesise(&circuit, self.style, &params);
        let network = found.expect("the diagram of a cone is small").swap_remove(0);
        let devices = self.style.devices(&network).unwrap_or_default().min(1 << 24);
        (network, devices as u32)
    }
}
