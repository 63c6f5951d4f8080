//! A circuit as stages of cones, for fabrics that build one small function at a time.
//!
//! Every cone pays a fixed price for the element that restores its output. A cover by cuts of six
//! inputs comes first. A cone is then collapsed into its fanouts wherever that lowers the total, as
//! in the elimination of Brayton, Rudell, Sangiovanni-Vincentelli and Wang, "MIS: A Multiple-Level
//! Logic Optimization System", with the fabric's prices in place of literals.

mod cover;
mod eliminate;
mod function;
mod outline;
mod pieces;
mod sources;

use bbdd_core::{Diagram, Kind};
pub use logic_core::Staged;
use logic_core::{Network, TruthTable};
pub use logic_proof::Origin;
use rayon::prelude::*;
pub use techlib::Staging;
use tracing::info_span;

use self::eliminate::Cones;
pub use self::outline::Outline;
use self::pieces::PieceCache;
use self::sources::{Source, Sources};
use crate::Optimised;
use crate::collapse::sifted;
use crate::mapping::MOST_PINS;

/// Partitions of `network`: the cheapest found, then one of few stages if [`Params::shallow`] asks.
pub fn partition<F: Fabric>(
    network: &Network,
    fabric: &F,
    params: &Params,
) -> Vec<Partition<F::Piece>> {
    let cheapest = params.clone().with_shallow(false);
    let shallow = params.shallow.then(|| params.clone());
    partitions(network, fabric, &Vec::from_iter([cheapest].into_iter().chain(shallow)))
}

/// One partition of `network` for each of `variants`, which share structures and pieces. That of a
/// [shallow](Params::shallow) variant has few stages.
pub fn partitions<F: Fabric>(
    network: &Network,
    fabric: &F,
    variants: &[Params],
) -> Vec<Partition<F::Piece>> {
    let (sources, pieces) = (Sources::new(network), PieceCache::new(fabric));
    let best = |params: &Params| {
        let is_thorough =
            network.gate_count() < THOROUGH_GATES.saturating_mul(params.effort as usize);
        let starts: &[Start] = match params.effort {
            _ if params.restructure => {
                // Both starts need it, and must not each make it.
                sources.restructured(params);
                &[(Source::Shallower, MOST_PINS), (Source::Shallowest, MOST_PINS)]
            }
            0 => &[(Source::Given, MOST_PINS)],
            _ if is_thorough => &THOROUGH_STARTS,
            _ => &[(Source::Optimised(2), MOST_PINS), (Source::Given, MOST_PINS)],
        };
        let run = |&(source, cut_size): &Start| {
            cones_of(sources.get(source, params), cut_size, is_thorough, &pieces, params)
        };
        let rank = |Partition { staged, .. }: &Partition<TruthTable>| {
            let cost = staged.total(|table| (pieces.quick(table).1 + params.periphery) as usize);
            (params.restructure.then(|| staged.stage_count()), cost)
        };
        let found: Vec<_> = starts.par_iter().with_max_len(1).map(run).collect();
        let Partition { staged, steps, origins } =
            found.into_iter().min_by_key(rank).expect("a start");
        let staged = info_span!("search").in_scope(|| pieces.build(&staged, params.effort));
        Partition { staged, steps, origins }
    };
    variants.iter().map(best).collect()
}

/// The BDD of `network`, if it is small enough for an unstaged result to be worth trying. This gives
/// up long before that attempt would.
pub fn small_bdd(network: &Network, staging: &Staging, node_limit: usize) -> Option<Diagram> {
    let _span = info_span!("probe").entered();
    let most = staging.unstaged_nodes;
    // Thousands of inputs are slow to sift, and each has a node at the least.
    if network.extract(network.outputs()).1.len() > most {
        return None;
    }
    let diagram = sifted(network, Kind::Bdd, most.saturating_mul(3).min(node_limit)).ok()?;
    (diagram.nodes().len() <= most).then_some(diagram)
}

/// A technology that builds any function of a few inputs as one piece.
pub trait Fabric: Sync {
    /// The devices of one function.
    type Piece: Clone + Send + Sync;

    /// A guess at the cost of a function or its complement. It is asked for every cut.
    fn estimate(&self, outline: &Outline) -> u32;

    /// A piece for the one output of `function`, and its cost.
    fn build(&self, function: &Network, effort: u32) -> (Self::Piece, u32);
}

/// The settings of [`partition`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Params {
    /// What each cone costs beside its piece.
    pub periphery: u32,
    /// The most inputs of a cone, from 2 to 12.
    pub max_inputs: usize,
    /// Whether a partition of few stages is wanted too.
    pub shallow: bool,
    /// Whether to start from forms of the network that are [restructured](crate::restructure) for
    /// delay, and to take the one that gives the fewest stages.
    pub restructure: bool,
    /// At 0, one structure is partitioned by estimates. Above it, several are, by the costs of real
    /// pieces, and the pieces that count most are built again at effort 1.
    pub effort: u32,
    /// The seed of the optimiser.
    pub seed: u64,
}

logic_core::setters! {
    Params: with_periphery(periphery: u32), with_max_inputs(max_inputs: usize),
    with_shallow(shallow: bool), with_restructure(restructure: bool), with_effort(effort: u32),
    with_seed(seed: u64)
}

impl Params {
    /// The settings that a target's `[staging]` table asks for.
    pub fn of(staging: &Staging) -> Self {
        Self::default().with_periphery(staging.periphery_cost).with_max_inputs(staging.cone_inputs)
    }
}

impl Default for Params {
    fn default() -> Self {
        Self {
            periphery: 8,
            max_inputs: 10,
            shallow: false,
            restructure: false,
            effort: 1,
            seed: 0,
        }
    }
}

/// A result of [`partition`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Partition<T> {
    /// The cones.
    pub staged: Staged<T>,
    /// Networks on the way from the circuit to the cones, for a proof.
    pub steps: Vec<Network>,
    /// Where each cone lies in the last of those, for [`logic_proof::cones_match`].
    pub origins: Vec<Origin>,
}

const MOST_INPUTS: usize = 12;
/// For each unit of effort, a network of more gates has fewer starts, and merges by estimates.
const THOROUGH_GATES: usize = 10_000;

/// A structure, and the most leaves of a cut. Small cuts leave more to elimination, whose prices
/// are better.
type Start = (Source, usize);
const THOROUGH_STARTS: [Start; 4] = [
    (Source::Optimised(1), MOST_PINS),
    (Source::Optimised(3), MOST_PINS),
    (Source::Optimised(2), 4),
    (Source::Given, MOST_PINS),
];

/// Covers and eliminates. If it `is_thorough`, elimination prices real pieces.
fn cones_of<F: Fabric>(
    Optimised { network, mut steps }: Optimised,
    cut_size: usize,
    is_thorough: bool,
    pieces: &PieceCache<F>,
    &Params { periphery, max_inputs, shallow, .. }: &Params,
) -> Partition<TruthTable> {
    let max_inputs = max_inputs.clamp(2, MOST_INPUTS);
    let estimate = |table: &TruthTable, _| pieces.fabric.estimate(&Outline::of(table));
    let price = |table: &TruthTable, is_fixed| pieces.price(table, is_fixed);
    let cuts = info_span!("cover").in_scope(|| {
        let cone_cost = |table: &TruthTable| estimate(table, false) + periphery;
        cover::choose(&network, cut_size.min(max_inputs), shallow, cone_cost)
    });
    let mut cones = Cones::new(&network, cuts);
    info_span!("merge").in_scope(|| {
        cones.merge(max_inputs, periphery, if is_thorough { &price } else { &estimate });
    });
    let _span = info_span!("pieces").entered();
    let (staged, origins) = cones.finish(&price);
    staged.pieces().par_iter().for_each(|table| _ = pieces.quick(table));
    steps.push(network);
    Partition { staged, steps, origins }
}
