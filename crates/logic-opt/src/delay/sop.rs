//! SOP balancing, after Mishchenko, Brayton, Jang and Kravets, "Delay Optimization Using SOP
//! Balancing".
//!
//! The network is covered with cuts, and each is rebuilt as a sum of products whose trees follow the
//! arrival times. Unlike the paper, a leaf that enters the function through an XOR alone stays out
//! of the sum, so trees of XORs are balanced too.

use logic_core::{Cover, Network, NodeId, Signal, truth};
use rustc_hash::FxHashMap;

use super::levelled::{Levelled, XOR_LEVELS};
use crate::area::Area;
use crate::cut::{Cut, CutSets, MOST_LEAVES};
use crate::isop::isop;
use crate::optimise::Op;

/// The cuts that a node keeps besides that of its fanins, as in the paper.
const CUTS: usize = 8;
/// A sum of more products is hardly ever the earliest.
const MOST_CUBES: usize = 12;

/// The shallowest cover by balanced sums, with the least area flow that each node's slack allows.
pub(super) fn balance_sops(network: &Network) -> Network {
    let mut forms = FxHashMap::default();
    let (cuts, arrivals) = enumerate(network, &mut forms);
    let nodes = (0..network.nodes().len()).map(NodeId::new);
    let depth = network.outputs().iter().map(|output| arrivals[output.node().index()]).max();
    let mut required = vec![None; arrivals.len()];
    network.outputs().iter().for_each(|output| required[output.node().index()] = depth);
    let mut chosen = Vec::new();
    for node in nodes.rev() {
        let Some(time) = required[node.index()] else { continue };
        let in_time = cuts.of(node)[1..].iter().filter(|(_, way)| way.arrival <= time);
        let Some((cut, way)) = in_time.min_by(|a, b| a.1.flow.total_cmp(&b.1.flow)) else {
            continue;
        };
        let latest = cut.leaves().iter().map(|leaf| arrivals[leaf.index()]).max().unwrap_or(0);
        for leaf in cut.leaves() {
            // Both fanins of a single gate may be as late as the later one.
            let arrival = if cut.leaves().len() == 2 { latest } else { arrivals[leaf.index()] };
            let time = arrival + time - way.arrival;
            required[leaf.index()] = Some(required[leaf.index()].map_or(time, |old| time.min(old)));
        }
        chosen.push((node, cut, way.form));
    }
    let (mut built, mut images) = Levelled::like(network);
    for (node, cut, form) in chosen.into_iter().rev() {
        let leaves = Vec::from_iter(cut.leaves().iter().map(|leaf| images[leaf.index()]));
        images[node.index()] = forms[&cut.table][form].build(&leaves, &mut built);
    }
    built.with_outputs(network, &images).cleaned()
}

/// The earliest form of a cut.
#[derive(Clone, Copy, Default)]
struct Way {
    form: usize,
    arrival: u32,
    flow: f32,
}

/// The priority cuts of each node, and its earliest arrival time.
fn enumerate(network: &Network, forms: &mut FxHashMap<u64, Vec<Form>>) -> (CutSets<Way>, Vec<u32>) {
    let (mut cuts, mut area) = (CutSets::new(MOST_LEAVES, false), Area::new(network));
    let mut arrivals = Vec::new();
    for node in (0..network.nodes().len()).map(NodeId::new) {
        let earliest = |cut: &Cut| {
            let times: [u32; MOST_LEAVES] =
                std::array::from_fn(|at| cut.leaves().get(at).map_or(0, |it| arrivals[it.index()]));
            let forms = forms.entry(cut.table).or_insert_with(|| Form::all(cut.table));
            let ranks =
                forms.iter().zip(0..).map(|(it, form)| (it.arrival(&times), it.gates, form));
            let (arrival, gates, form) = ranks.min()?;
            let flow: f32 = cut.leaves().iter().map(|leaf| area.flow(leaf.signal())).sum();
            Some(Way { form, arrival, flow: flow + gates as f32 })
        };
        cuts.enumerate(node, Op::of(network.node(node)), earliest, |cuts| {
            cuts[2..]
                .sort_by_key(|(cut, way)| (way.arrival, cut.leaves().len(), way.flow.to_bits()));
            cuts.truncate(CUTS + 2);
        });
        let ways = cuts.of(node)[1..].iter().map(|(_, way)| way);
        let best = ways.min_by_key(|way| (way.arrival, way.flow.to_bits())).copied();
        arrivals.push(best.unwrap_or_default().arrival);
        area.set_flow(node.signal(), best.unwrap_or_default().flow);
    }
    (cuts, arrivals)
}

/// A function as the XOR of some leaves and a sum of products.
struct Form {
    parity: Vec<usize>,
    cubes: Cover,
    is_inverted: bool,
    gates: usize,
}

impl Form {
    /// The forms of the function and of its complement, unless they have too many cubes.
    fn all(table: u64) -> Vec<Self> {
        let parity =
            Vec::from_iter((0..MOST_LEAVES).filter(|&at| truth::flip(table, at) == !table));
        let rest = parity.iter().fold(table, |rest, &at| truth::cofactor(rest, at, false));
        let form = |is_inverted| {
            let cubes = isop([if is_inverted { !rest } else { rest }], MOST_LEAVES, MOST_CUBES)?;
            let literals: usize = cubes.iter().map(|cube| cube.literals().len()).sum();
            let xors = (parity.len() + usize::from(literals > 0)).saturating_sub(1);
            let gates = literals.saturating_sub(1) + 3 * xors;
            Some(Self { parity: parity.clone(), cubes, is_inverted, gates })
        };
        [false, true].into_iter().filter_map(form).collect()
    }

    fn arrival(&self, times: &[u32]) -> u32 {
        let products = self.cubes.iter().filter_map(|cube| {
            tree_arrival(cube.literals().iter().map(|literal| times[literal.variable()]), 1)
        });
        let sum = tree_arrival(products, 1);
        tree_arrival(self.parity.iter().map(|&at| times[at]).chain(sum), XOR_LEVELS).unwrap_or(0)
    }

    fn build(&self, leaves: &[Signal], built: &mut Levelled) -> Signal {
        let negated_products = Vec::from_iter(self.cubes.iter().map(|cube| {
            let literals = cube.literals().iter().map(|it| leaves[it.variable()] ^ !it.value());
            !built.tree(Op::And, &Vec::from_iter(literals))
        }));
        let sum = built.tree(Op::And, &negated_products) ^ !self.is_inverted;
        let operands = Vec::from_iter(self.parity.iter().map(|&at| leaves[at]).chain([sum]));
        built.tree(Op::Xor, &operands)
    }
}

/// When [`Levelled::tree`] is done with operands at these `times`, if there are any.
fn tree_arrival(times: impl Iterator<Item = u32>, levels: u32) -> Option<u32> {
    let mut queue = [0; MOST_CUBES];
    let count = queue.iter_mut().zip(times).map(|(place, time)| *place = time).count();
    queue[..count].sort_unstable();
    for first in 1..count {
        queue[first] += levels;
        let later = queue[first + 1..count].partition_point(|&time| time < queue[first]);
        queue[first..=first + later].rotate_left(1);
    }
    queue[..count].last().copied()
}
