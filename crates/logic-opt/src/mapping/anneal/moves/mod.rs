//! One move: resubstitute a random gate.
//!
//! The divisors are all signals outside the gate's transitive fanout. Its MFFC is dereferenced, but
//! its gates remain divisors, at the price of keeping them. Sets of divisors come from one of:
//!
//! - **Descent.** Divisors are added one at a time. Each is a *controlling* one, which at one of
//!   its values leaves a class all on or all off, or else a near fanin of the gate. At each depth a
//!   scan tries every divisor as the last.
//! - **Recut.** A random cut of the gate is taken, less one leaf, and a scan looks for any divisor
//!   to stand in for that leaf. This reaches wide gates, which a descent seldom completes.
//!
//! Each set gives an incompletely specified function, which becomes a wire, a gate or a supergate.
//! The cheapest candidate, with some noise, is taken if the temperature allows its cost.

mod price;

use logic_core::{NodeId, Rng, Signal};

use super::split::Split;
use super::state::State;
use crate::mapping::matches::{MatchCache, bind};
use crate::mapping::{MOST_PINS, Path, Role};

/// How many divisors a descent tries at each depth. More find more in a move, but allow fewer moves.
const BRANCHES: [usize; MOST_PINS] = [3, 1, 1, 1, 1, 0];
/// One move in so many is a recut, and the rest are descents.
const RECUT_ODDS: usize = 6;
/// The most gates that a recut opens to find its cut.
const RECUT_GATES: usize = 5;
/// One step of a descent in so many takes a near fanin although a controlling divisor is at hand.
/// An XOR has no controlling input, so only such steps find one.
const NEARBY_ODDS: usize = 4;
/// A signal is no divisor if its lateness alone would cost more than this many small gates.
const LATE_GATES: f32 = 6.0;
/// The work that a move counts for, beside one for each gate and for each divisor scanned.
const MOVE_WORK: u64 = 32;

pub(super) struct Mover<'a, 'b, const W: usize> {
    matches: &'a mut MatchCache<'b>,
    /// The cost of a small gate, which scales the noise and the price of negative slack.
    pub(super) unit: f32,
    /// The divisors that have been examined, which is the measure of effort.
    pub(super) work: u64,

    divisors: Vec<NodeId>,
    shortlist: Vec<NodeId>,
    nearby: Vec<NodeId>,
    controlling: [Vec<(u32, NodeId)>; MOST_PINS],
    splits: Vec<Split<W>>,
    leaves: Vec<NodeId>,
    target: Target,
    best: Option<Candidate>,
}

/// The gate of the present move.
#[derive(Clone, Copy)]
struct Target {
    node: NodeId,
    /// Which of its phases have fanouts.
    used: [bool; 2],
    negative_slack: u32,
    /// The most that a candidate may cost.
    limit: f32,
    /// The most that a faster gate could save in the price of delay.
    saving: f32,
}

#[derive(Clone, Copy)]
struct Candidate {
    rank: f32,
    leaves: [NodeId; MOST_PINS],
    leaf_count: usize,
    /// An entry of the match cache, or nothing for a wire to the one leaf.
    entry: Option<u32>,
    inverted: bool,
}

impl<'a, 'b, const W: usize> Mover<'a, 'b, W> {
    pub(super) fn new(matches: &'a mut MatchCache<'b>, unit: f32) -> Self {
        Self {
            matches,
            unit,
            work: 0,

            divisors: Vec::new(),
            shortlist: Vec::new(),
            nearby: Vec::new(),
            controlling: Default::default(),
            splits: vec![Split::default(); MOST_PINS + 1],
            leaves: Vec::new(),
            target: Target {
                node: NodeId::CONSTANT,
                used: [false; 2],
                negative_slack: 0,
                limit: 0.0,
                saving: 0.0,
            },
            best: None,
        }
    }

    /// Makes one move that raises the cost by at most `tolerance`. Returns whether it found one.
    pub(super) fn step(&mut self, state: &mut State<W>, tolerance: f32, rng: &mut Rng) -> bool {
        self.work += MOVE_WORK + state.order.len() as u64;
        let place = state.part.frozen + rng.below(state.order.len() - state.part.frozen);
        let Some(&node) = state.order.get(place) else { return false };
        let (care, table, slot) =
            (state.observe(place), state.tables[node.index()], state.slots[node.index()]);
        let (on, off) = (table & care, !table & care);
        // A constant gate goes when a move on its user finds no need for it.
        let Some(old) = slot.gate.filter(|_| !on.is_zero() && !off.is_zero()) else { return false };
        self.gather(state, node);
        self.splits[0].start(on, off);

        let used =
            [node.signal(), !node.signal()].map(|signal| state.references[signal.index()] > 0);
        let freed = state.count_gate::<false>(&old)
            + u32::from(used[usize::from(!slot.inverted)]) * state.part.inverter.cost;
        let (limit, saving) =
            (freed as f32 + tolerance, -state.delay_price(node, |_, _| Default::default()));
        self.target = Target { node, used, negative_slack: 0, limit, saving };
        if state.is_timed {
            self.target.negative_slack = self.negative_slack(state, arrivals(state, node.signal()));
        }
        self.best = None;
        if rng.below(RECUT_ODDS) == 0 {
            self.recut(state, rng);
        } else {
            self.descend(state, 0, rng);
        }
        let Some(best) = self.best else {
            state.count_gate::<true>(&old);
            return false;
        };
        state.cost = state.cost - freed + self.commit(state, &best);
        state.time();
        true
    }

    fn gather(&mut self, state: &State<W>, node: NodeId) {
        self.divisors.clear();
        self.divisors.extend((1..=state.part.starts.len()).map(NodeId::new));
        self.divisors.extend(state.order.iter().filter(|node| !state.in_fanout[node.index()]));
        if self.matches.has_multi_output_cells {
            let role = |node: &NodeId| state.slots[node.index()].gate.as_ref().map(|it| it.role);
            self.divisors.retain(|node| role(node) != Some(Role::Instance));
        }
        self.drop_late_divisors(state, node);
        self.shortlist.resize(self.divisors.len(), node);
        self.nearby.clear();
        for fanin in fanins(state, node) {
            self.nearby.extend([fanin; 2].into_iter().chain(fanins(state, fanin)));
        }
    }

    /// Drops the divisors that would be too late for `node` even through the fastest gate.
    fn drop_late_divisors(&mut self, state: &State<W>, node: NodeId) {
        let inverter = &state.part.inverter;
        if state.is_timed {
            let [high, low] = [node.signal(), !node.signal()].map(|it| it.index());
            let present = state.arrivals[high].max(state.arrivals[low]);
            let latest = state.required[high].min(state.required[low]).max(present);
            let is_in_time = |it: &Path| {
                it.delay + inverter.delay as i32 <= latest.delay && it.depth <= latest.depth
            };
            self.divisors.retain(|it| arrivals(state, it.signal()).iter().any(is_in_time));
        }
        if let Some(weights) = &state.part.weights {
            let most = LATE_GATES * self.unit;
            let is_in_time = weights.in_time(&state.weighed.timing, node, inverter, most);
            self.divisors.retain(|&divisor| is_in_time(divisor));
        }
    }

    /// `paid` is the cost of the dereferenced gates that the leaves so far need.
    fn descend(&mut self, state: &mut State<W>, paid: u32, rng: &mut Rng) {
        let depth = self.leaves.len();
        let is_last = depth + 2 > self.matches.most_inputs;
        self.scan(state, paid, is_last, rng);
        if is_last {
            return;
        }
        for _ in 0..BRANCHES[depth] {
            let controlling = &mut self.controlling[depth];
            let next = if controlling.is_empty() || rng.below(NEARBY_ODDS) == 0 {
                // Past two divisors, one that settles nothing seldom leads anywhere.
                if depth > 1 && self.splits[depth].mixed.len() > 1 {
                    continue;
                }
                self.nearby[rng.below(self.nearby.len())]
            } else {
                let [a, b] = [(); 2].map(|()| rng.below(controlling.len()));
                controlling.swap_remove(if controlling[a].0 >= controlling[b].0 { a } else { b }).1
            };
            if !self.leaves.contains(&next) {
                let paid = paid + self.push(state, next);
                if (paid as f32) < self.target.limit + self.target.saving
                    && !self.splits[depth + 1].mixed.is_empty()
                {
                    self.descend(state, paid, rng);
                }
                self.pop(state);
            }
        }
    }

    /// Takes a random cut of the gate, and tries it as it is and with its last leaf exchanged.
    fn recut(&mut self, state: &mut State<W>, rng: &mut Rng) {
        let mut cut = std::mem::take(&mut self.nearby);
        cut.clear();
        cut.push(self.target.node);
        for _ in 0..1 + rng.below(RECUT_GATES) {
            let place = rng.below(cut.len());
            let new = fanins(state, cut[place]).filter(|fanin| !cut.contains(fanin)).count();
            if state.slots[cut[place].index()].gate.is_some()
                && cut.len() + new <= self.matches.most_inputs + 1
            {
                for fanin in fanins(state, cut.swap_remove(place)) {
                    cut.extend((!cut.contains(&fanin)).then_some(fanin));
                }
            }
        }
        rng.shuffle(&mut cut);
        let mut paid = 0;
        for &leaf in cut.iter().skip(1).take(self.matches.most_inputs - 1) {
            paid += self.push(state, leaf);
            if self.splits[self.leaves.len()].mixed.is_empty() {
                self.price(state, self.splits[self.leaves.len()].function, paid, rng);
                break;
            }
        }
        if !self.splits[self.leaves.len()].mixed.is_empty() {
            self.scan(state, paid, true, rng);
        }
        while !self.leaves.is_empty() {
            self.pop(state);
        }
        self.nearby = cut;
    }

    /// Prices each divisor that completes a function, and unless the leaf `is_last`, lists those
    /// that control a class.
    fn scan(&mut self, state: &mut State<W>, paid: u32, is_last: bool, rng: &mut Rng) {
        let depth = self.leaves.len();
        let class = self.splits[depth].mixed[rng.below(self.splits[depth].mixed.len())];
        self.controlling[depth].clear();
        self.work += self.divisors.len() as u64;
        let shortlist = class.sieve(&self.divisors, &state.tables, is_last, &mut self.shortlist);
        for place in 0..shortlist {
            let divisor = self.shortlist[place];
            let table = &state.tables[divisor.index()];
            let sides = class.sides(table);
            if !sides.controls() {
                continue;
            }
            match sides.resolves().then(|| self.splits[depth].completed(table)).flatten() {
                Some(function) => {
                    let paid = paid + hold::<W, true>(state, divisor);
                    self.leaves.push(divisor);
                    self.price(state, function, paid, rng);
                    self.pop(state);
                }
                None => self.controlling[depth].push((class.settled(table, sides), divisor)),
            }
        }
    }

    fn push(&mut self, state: &mut State<W>, leaf: NodeId) -> u32 {
        let (coarser, finer) = self.splits.split_at_mut(self.leaves.len() + 1);
        finer[0].refine(&coarser[self.leaves.len()], &state.tables[leaf.index()]);
        self.leaves.push(leaf);
        hold::<W, true>(state, leaf)
    }

    fn pop(&mut self, state: &mut State<W>) {
        if let Some(leaf) = self.leaves.pop() {
            hold::<W, false>(state, leaf);
        }
    }

    /// Applies a candidate, and returns what it costs.
    fn commit(&self, state: &mut State<W>, best: &Candidate) -> u32 {
        let (Target { node, used, .. }, leaves) = (self.target, &best.leaves[..best.leaf_count]);
        let Some(entry) = best.entry else {
            let signal = leaves[0].signal() ^ best.inverted;
            let phases = (0..2).filter(|&phase| used[phase]).map(|phase| signal ^ (phase == 1));
            let cost = phases.clone().map(|phase| state.count::<true>(phase)).sum();
            for phase in phases {
                state.count::<false>(phase);
            }
            state.substitute(node, signal);
            return cost;
        };
        let realisation = &self.matches.realisations[entry as usize];
        let gate = realisation
            .instantiate(|fanin| bind(fanin, leaves), |inner| state.allocate(inner).signal());
        let gate = state.with_pins_ordered(gate);
        let cost = state.count_gate::<true>(&gate)
            + u32::from(used[usize::from(!best.inverted)]) * state.part.inverter.cost;
        state.replace(node, gate, best.inverted);
        cost
    }
}

/// The arrival times of `signal` and of its complement.
fn arrivals<const W: usize>(state: &State<W>, signal: Signal) -> [Path; 2] {
    [signal, !signal].map(|phase| state.arrivals[phase.index()])
}

fn fanins<const W: usize>(state: &State<W>, node: NodeId) -> impl Iterator<Item = NodeId> {
    state.slots[node.index()].gate.iter().flat_map(|gate| gate.inputs()).map(|fanin| fanin.node())
}

/// References or dereferences a leaf's own gate, and returns the cost that comes or goes.
fn hold<const W: usize, const ADD: bool>(state: &mut State<W>, leaf: NodeId) -> u32 {
    state.count::<ADD>(leaf.signal() ^ state.slots[leaf.index()].inverted)
}
