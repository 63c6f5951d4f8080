//! Technology mapping by priority cuts.
//!
//! The method is that of Mishchenko, Cho, Chatterjee and Brayton, "Combinational and Sequential
//! Mapping with Priority Cuts": each node keeps its few best cuts, and the cover is improved by
//! area flow and then by exact area. Each phase of a node is a gate, or an inverter on the other
//! phase.
//!
//! | Module | Job |
//! |---|---|
//! | `choices` | Merges several networks into one with structural choices |
//! | `priority` | Matches and ranks the cuts of a node |
//! | `selection` | The match that each signal has so far |
//! | `choose` | The passes of area flow and exact area |
//! | `required` | The required times between passes |
//! | `groups`, `share` | Match cells with several outputs, and choose among them |

mod choices;
mod choose;
mod groups;
mod priority;
mod required;
mod selection;
mod share;

use logic_core::{Network, NodeId, Signal};

use self::choices::Choices;
use self::choose::Measure::{AreaFlow, ExactArea};
use self::choose::{Chooser, Measure};
use self::groups::Groups;
use self::selection::Progress;
use super::matches::{MatchCache, bind};
use super::{Netlist, Partial, Path, Role, Technology};
use crate::optimise::without_xors;

/// The references that one exact area may follow among choices. An unused one may be a long chain.
const CHOICE_REFERENCES: usize = 100;
const PASSES: [Measure; 5] = [AreaFlow, AreaFlow, ExactArea, ExactArea, ExactArea];

/// A netlist for `network` of low cost, within the bound if a cover can be.
///
/// # Panics
/// If `technology` cannot build an AND.
#[doc(alias("technology mapping", "priority cuts", "area flow", "exact area"))]
pub fn cover(network: &Network, technology: &dyn Technology, params: &CoverParams) -> Netlist {
    let mut matches = MatchCache::new(technology);
    let network = subject(network, &mut matches, params);
    let mut chooser = Chooser::new(&network, &[], Progress::new(&network, matches), params);
    PASSES.into_iter().for_each(|measure| chooser.pass(measure));
    netlist(&network, &chooser.progress())
}

/// Like [`cover`], with cells of several outputs. There is none if no such cell has a match.
pub(super) fn cover_sharing(
    network: &Network,
    technology: &dyn Technology,
    params: &CoverParams,
) -> Option<Netlist> {
    let (cells, mut matches) = (technology.multi_output_cells(), MatchCache::new(technology));
    let network = subject(cells.first().map(|_| network)?, &mut matches, params);
    let groups = Some(Groups::of(&network, cells)).filter(|groups| !groups.all.is_empty())?;
    let mut chooser = Chooser::new(&network, &[], Progress::new(&network, matches), params);
    PASSES[..3].iter().for_each(|&measure| chooser.pass(measure));
    chooser.share(groups, technology.tuning().unit);
    Some(netlist(&network, &chooser.progress()))
}

/// `network` in the gates that are to be covered.
fn subject(network: &Network, matches: &mut MatchCache, params: &CoverParams) -> Network {
    let has_xor = !matches.find(Partial::complete(2, 0b0110)).is_empty();
    if has_xor && !params.split_xors { network.cleaned() } else { without_xors(network) }
}

/// Choices with their cuts and their earliest arrival times, to be covered under any bound.
pub(super) struct Timed<'a> {
    choices: Choices,
    earliest: Progress<'a>,
}

impl<'a> Timed<'a> {
    /// The choices among `networks`, with each XOR also as ANDs, or only so if `technology` has none.
    /// The measures that `params` bounds are minimised.
    pub(super) fn of(
        networks: &[Network],
        technology: &'a dyn Technology,
        params: &CoverParams,
    ) -> Self {
        let has_xor = !technology.realisations(Partial::complete(2, 0b0110)).is_empty();
        let whole = networks.iter().filter(|_| has_xor).cloned();
        let choices = Choices::among(
            &Vec::from_iter(whole.chain(networks.iter().map(without_xors))),
            has_xor,
        );
        let mut start = Progress::new(&choices.network, MatchCache::new(technology));
        start.area.most_references = CHOICE_REFERENCES;
        let mut chooser = Chooser::new(&choices.network, &choices.others, start, params);
        chooser.pass(AreaFlow);
        Self { earliest: chooser.progress(), choices }
    }

    /// The longest paths of the fastest cover.
    pub(super) fn shortest(&self) -> Path {
        let outputs = self.choices.network.outputs().iter();
        outputs.map(|output| self.earliest.arrivals[output.index()]).fold(Path::ZERO, Path::max)
    }

    /// Like [`cover`], over all the choices at once. Given the cost of a small gate and a seed, the
    /// cover is annealed.
    pub(super) fn cover(&self, bound: Path, annealing: Option<(f32, u64)>) -> Netlist {
        logic_core::cancel::checkpoint();
        let (Choices { network, others }, params) =
            (&self.choices, CoverParams::default().with_bound(bound));
        let mut chooser = Chooser::new(network, others, self.earliest.clone(), &params);
        chooser.require();
        // Estimates of fanout start far too high among choices, and take longer to settle.
        [AreaFlow].into_iter().chain(PASSES).for_each(|measure| chooser.pass(measure));
        annealing.into_iter().for_each(|(unit, seed)| chooser.anneal(unit, seed));
        netlist(network, &chooser.progress())
    }
}

/// The settings of [`cover`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CoverParams {
    /// The longest paths wanted.
    pub bound: Path,
    /// The cuts that each node keeps.
    pub cuts: usize,
    /// Whether an XOR gate is covered as three ANDs, which other logic may share.
    pub split_xors: bool,
}

logic_core::setters! {
    CoverParams: with_bound(bound: Path), with_cuts(cuts: usize), with_split_xors(split_xors: bool)
}

impl Default for CoverParams {
    fn default() -> Self {
        Self { bound: Path::UNBOUNDED, cuts: 10, split_xors: false }
    }
}

fn netlist(network: &Network, Progress { mapping, area, .. }: &Progress) -> Netlist {
    let mut netlist = Netlist::new(network.inputs().len());
    // By signal. The network is clean, so its constant and inputs are numbered as the netlist's.
    let signals = (0..mapping.choices.len() / 2).map(|index| NodeId::new(index).signal());
    let signals = signals.flat_map(|signal| [signal, !signal]);
    let mut images: Vec<Signal> = signals.clone().collect();
    for signal in signals.take(2 * network.nodes().len()).filter(|&signal| area.is_used(signal)) {
        let image = |fanin: Signal| images[fanin.index()];
        let gate = if let Some((leaves, realisation)) = mapping.realisation(signal) {
            realisation.instantiate(|fanin| image(bind(fanin, leaves)), |inner| netlist.add(inner))
        } else if let Some(output) = mapping.part(signal) {
            // Each output gets a copy of its instance, and cleaning merges those.
            output.rewired(|fanin| match mapping.part(fanin) {
                Some(cell) if cell.role == Role::Instance => netlist.add(cell.rewired(image)),
                _ => image(fanin),
            })
        } else {
            continue;
        };
        images[signal.index()] = netlist.add(gate);
        if mapping.realisation(!signal).is_none() {
            images[(!signal).index()] = !images[signal.index()];
        }
    }
    network.outputs().iter().for_each(|output| netlist.add_output(images[output.index()]));
    netlist.cleaned()
}
