//! SAT sweeping (fraiging): rebuilds a network in topological order, and merges equivalent nodes.
//!
//! Simulation gives the candidate classes, and counterexamples refine them. A node is merged only
//! on a proof: by structural hashing, by a window, by SAT on the nearby gates, or by SAT on the
//! whole cones, in that order.

use logic_core::{Network, Node, NodeId, Signal};

use super::classes::Classes;
use super::samples::Samples;
use crate::sat::{Answer, Solver};
use crate::window::Window;

/// How hard a pass tries.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Effort {
    /// It uses no SAT.
    Windows,
    /// It also puts a node of the second half to SAT, against the first half and on nearby gates
    /// alone. That follows local changes through logic whose own nodes are hard to tell apart.
    Across,
    /// It puts any pair to SAT, with at most so many conflicts.
    Cones(u64),
}

/// A network with the outputs of `source` and fewer distinct nodes. It may hold unused gates.
/// `second_half` hints that the nodes from there on are a variant of those before, unless it is 0.
pub(super) fn sweep(
    source: &Network,
    second_half: usize,
    samples: &mut Samples,
    effort: Effort,
    budget: &mut u64,
) -> Network {
    let mut live = source.cone(source.outputs());
    live[0] = true;
    let mut merged = Network::with_inputs(source.inputs().len());
    merged.reserve(source.gate_count());
    let mut sweeper = Sweeper {
        source,
        classes: Classes::new(source, &live, samples.batches()),
        states: (0..merged.nodes().len()).map(|node| State::new(NodeId::new(node))).collect(),
        merged,
        images: Vec::with_capacity(live.len()),
        samples,
        effort,
        budget,
        surrounding: Solver::local(SURROUNDING_GATES),
        window: Window::default(),
        nearby: Solver::local(NEARBY_GATES),
        nearby_credit: if effort == Effort::Across { 8 * NEARBY_REWARD } else { NEARBY_REWARD },
        solver: Solver::new(),
        halfway: usize::MAX,
    };
    for (index, live) in live.into_iter().enumerate() {
        if index == second_half && index > 0 {
            sweeper.halfway = sweeper.merged.nodes().len();
        }
        let image = if live { sweeper.place(NodeId::new(index)) } else { Signal::FALSE };
        sweeper.images.push(image);
    }
    sweeper.samples.flush();
    sweeper
        .merged
        .set_outputs(source.outputs().iter().map(|output| output.image(&sweeper.images)).collect());
    sweeper.merged
}

/// The class representatives near the anchor that are tried by a window, besides the first.
const WINDOWS: usize = 3;
/// The representatives that are considered for SAT, and how many of them may stay undecided.
const CANDIDATES: usize = 64;
const FAILURES: usize = 2;
/// The gates that a local SAT query sees at first, and across the halves if that fails.
const NEARBY_GATES: usize = 100;
const SURROUNDING_GATES: usize = 1500;
const ACROSS_CONFLICTS: u64 = 300;
/// A proof from nearby gates pays for this many attempts.
const NEARBY_REWARD: u32 = 8;

struct Sweeper<'a> {
    source: &'a Network,
    merged: Network,
    /// Per node of the source, its signal in the merged network.
    images: Vec<Signal>,
    /// Per node of the merged network.
    states: Vec<State>,
    /// The first merged node that comes from the second half of the source.
    halfway: usize,
    classes: Classes,
    samples: &'a mut Samples,
    effort: Effort,
    budget: &'a mut u64,
    window: Window,
    nearby: Solver,
    surrounding: Solver,
    nearby_credit: u32,
    solver: Solver,
}

#[derive(Clone, Copy)]
struct State {
    /// The earlier signal that the node is proved to equal, or the node itself.
    replacement: Signal,
    /// The latest node of the first half in its fanin cone. An equivalent node tends to follow
    /// that.
    anchor: NodeId,
    /// Whether a proof failed at or below it, which makes more failures likely.
    is_hard: bool,
}

impl State {
    fn new(node: NodeId) -> Self {
        Self { replacement: node.signal(), anchor: node, is_hard: false }
    }
}

impl Sweeper<'_> {
    /// The image of a node whose fanins have theirs.
    fn place(&mut self, node: NodeId) -> Signal {
        let image = |signal: Signal| signal.image(&self.images);
        let built = match self.source.node(node) {
            Node::And(a, b) => self.merged.and_or_xor(image(a), image(b)),
            Node::Xor(a, b) => self.merged.xor(image(a), image(b)),
            leaf => {
                self.classes.add_leader(node);
                let Node::Input(index) = leaf else { return Signal::FALSE };
                return self.merged.input(index as usize);
            }
        };
        let index = built.node().index();
        if index == self.states.len() {
            let mut state = State::new(built.node());
            let fanins = self.merged.node(built.node()).fanins().unwrap_or([Signal::FALSE; 2]);
            let [a, b] = fanins.map(|fanin| self.states[fanin.node().index()]);
            let anchor = a.anchor.max(b.anchor);
            state.anchor = if index < self.halfway { built.node() } else { anchor };
            state.is_hard = a.is_hard || b.is_hard;
            self.states.push(state);

            let phase = self.classes.normal(node).is_complemented();
            let normal = built ^ phase;
            let by_window = self.match_by_window(node, normal, anchor);
            let by_sat = || match self.effort {
                Effort::Windows => None,
                Effort::Across => self.match_across(node, normal, anchor),
                Effort::Cones(conflicts) => self.match_by_sat(node, normal, conflicts),
            };
            match by_window.or_else(by_sat) {
                Some(other) => self.states[index].replacement = other ^ normal.is_complemented(),
                None => self.classes.add_leader(node),
            }
        }
        self.states[index].replacement ^ built.is_complemented()
    }

    fn leader_image(&self, leader: NodeId) -> Signal {
        self.classes.normal(leader).image(&self.images)
    }

    fn match_by_window(&mut self, node: NodeId, signal: Signal, anchor: NodeId) -> Option<Signal> {
        let leaders = self.classes.leaders(node);
        let near =
            leaders.partition_point(|&leader| self.leader_image(leader).node() < anchor).max(1);
        for &leader in leaders.iter().take(1).chain(leaders.iter().skip(near).take(WINDOWS)) {
            let pair = [signal, self.leader_image(leader)];
            if self.window.proves_equal(&self.merged, pair) {
                return Some(pair[1]);
            }
        }
        None
    }

    fn match_across(&mut self, node: NodeId, signal: Signal, anchor: NodeId) -> Option<Signal> {
        if signal.node().index() < self.halfway {
            return None;
        }
        let leaders = self.classes.leaders(node);
        let near = leaders.partition_point(|&leader| self.leader_image(leader).node() < anchor);
        let around =
            leaders[near..].iter().take(WINDOWS).chain(leaders[..near].iter().rev().take(WINDOWS));
        let others = around.map(|&leader| self.leader_image(leader));
        let others = Vec::from_iter(others.filter(|other| other.node().index() < self.halfway));
        self.nearby_credit = self.nearby_credit.checked_sub(u32::from(!others.is_empty()))?;
        let found = [&mut self.nearby, &mut self.surrounding].into_iter().find_map(|solver| {
            others.iter().copied().find(|&other| {
                let answer =
                    solver.compare(&self.merged, [signal, other], ACROSS_CONFLICTS, self.budget);
                matches!(answer, Answer::Equal)
            })
        })?;
        self.nearby_credit += NEARBY_REWARD;
        Some(found)
    }

    fn match_by_sat(&mut self, node: NodeId, signal: Signal, conflicts: u64) -> Option<Signal> {
        let mut failed = Vec::new();
        while *self.budget > 0 && failed.len() < FAILURES {
            // Each counterexample rules out its candidate, so the search starts afresh.
            let mut leaders = self.classes.leaders(node).iter().take(CANDIDATES);
            let other = leaders.find_map(|&leader| {
                let other = self.classes.normal(leader).image(&self.images);
                (!failed.contains(&other) && !self.samples.separate(&self.merged, [signal, other]))
                    .then_some(other)
            })?;
            match self.compare([signal, other], conflicts) {
                Answer::Equal => return Some(other),
                Answer::Differ(values) => {
                    if let Some(batch) = self.samples.add(&values) {
                        self.classes.refine(self.source, batch);
                    }
                }
                Answer::Unknown => {
                    self.states[signal.node().index()].is_hard = true;
                    failed.push(other);
                }
            }
        }
        None
    }

    fn compare(&mut self, pair: [Signal; 2], conflicts: u64) -> Answer {
        let is_hard = self.states[pair[0].node().index()].is_hard;
        let limit = conflicts / if is_hard { 10 } else { 1 };
        if self.nearby_credit > 0 {
            self.nearby_credit -= 1;
            if let Answer::Equal = self.nearby.compare(&self.merged, pair, limit, self.budget) {
                self.nearby_credit += NEARBY_REWARD;
                return Answer::Equal;
            }
        }
        let answer = self.solver.compare(&self.merged, pair, limit, self.budget);
        if !matches!(answer, Answer::Differ(_)) {
            self.nearby_credit += 1;
        }
        answer
    }
}
