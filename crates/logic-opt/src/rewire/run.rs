//! One annealing run on one network.

use logic_core::anneal::Schedule;
use logic_core::{Network, NodeId, Rng, Signal};

use super::exhaustive::Exhaustive;
use super::fanout::{Fanout, Reach};
use super::justify::Answer;
use super::miter::Miter;
use super::sample::Sample;
use super::search::{Chain, Context, MOST_LINKS, Search};
use super::xag::{Gate, Xag};
use crate::optimise::{Op, XOR_AS_ANDS};
use crate::signature::Table;

/// The most inputs for which a move is checked by simulation, and the most words of all the tables.
pub(super) const EXHAUSTIVE_INPUTS: usize = 16;
const EXHAUSTIVE_WORDS: usize = 1 << 23;
/// Under SAT, the most levels and gates of the fanout that give don't cares. The levels are drawn for
/// each move, since few make an easy question.
const REACH: Reach = Reach { levels: 6, gates: 30 };
/// The conflicts that a check may take, and how many more for each gate that it saves, up to a bound.
const CONFLICTS: (usize, usize, usize) = (20, 200, 2000);
/// About the work of visiting every gate once, for each pair of gates. A run with less looks for
/// gains alone, but for one move in so many.
const SWEEP_WORK: u64 = 8;
const LEVEL_ODDS: usize = 5;
/// The counterexamples after which a gain is given up.
const ATTEMPTS: usize = 6;
/// The work that a move counts for, beside that of its steps.
const MOVE_WORK: u64 = 200;

/// What makes sure of a move that the sample allows.
enum Check {
    /// The sample has every vector.
    None,
    Exhaustive(Exhaustive),
    Sat(Miter),
}

pub(super) struct Run<const W: usize> {
    xag: Xag,
    sample: Sample<W>,
    check: Check,
    fanout: Fanout,
    search: Search<W>,
    flipped: Vec<Table<W>>,
    fresh: Vec<NodeId>,
    /// The cheapest network that the run has left for a dearer one, after its cost.
    best: Option<(u32, Network)>,
}

impl<const W: usize> Run<W> {
    /// `inputs` are the vectors to start with. If there are enough to be all, they must be.
    pub(super) fn new(
        network: &Network,
        inputs: &[Table<W>],
        xor_cost: u32,
        rng: &mut Rng,
    ) -> Self {
        let xag = Xag::new(network, xor_cost);
        let check = match inputs.len() {
            count if Table::<W>::holds_all(count) => Check::None,
            count @ ..=EXHAUSTIVE_INPUTS if xag.gates.len() << count <= 64 * EXHAUSTIVE_WORDS => {
                Check::Exhaustive(Exhaustive::new(&xag))
            }
            _ => Check::Sat(Miter::default()),
        };
        Self {
            sample: Sample::new(&xag, inputs, rng),
            check,
            fanout: Fanout::default(),
            search: Search::new(),
            flipped: vec![Table::ZERO; xag.gates.len()],
            fresh: Vec::new(),
            best: None,
            xag,
        }
    }

    /// The values of the inputs, with the counterexamples so far.
    pub(super) fn inputs(&self) -> &[Table<W>] {
        &self.sample.tables[1..=self.xag.input_count]
    }

    /// Visits the gates in random orders until the schedule's work is spent. Returns the last
    /// network, and a cheaper one if it met any.
    pub(super) fn anneal(
        &mut self,
        schedule: Schedule,
        rng: &mut Rng,
    ) -> (Network, Option<Network>) {
        let (mut queue, gates) = (Vec::new(), self.xag.order.len() as u64);
        let is_short = schedule.steps() < SWEEP_WORK * gates * gates;
        while self.xag.work < schedule.steps() && !self.xag.order.is_empty() {
            let Some(node) = queue.pop() else {
                queue.clone_from(&self.xag.order);
                rng.shuffle(&mut queue);
                continue;
            };
            if self.xag.references[node.index()] > 0 {
                let tolerance = schedule.tolerance(self.xag.work, rng) as i32;
                let is_strict = is_short && rng.below(LEVEL_ODDS) > 0;
                self.step(node, if is_strict { -1 } else { tolerance }, rng);
            }
        }
        let best = self.best.take().filter(|(cost, _)| *cost < self.xag.cost);
        (self.xag.to_network(), best.map(|(_, network)| network))
    }

    /// Replaces the gate of `node` if a chain is found that raises the cost by at most `tolerance`.
    fn step(&mut self, node: NodeId, mut tolerance: i32, rng: &mut Rng) {
        let reach = match self.check {
            Check::Sat(_) => {
                let most = 1 + rng.below(REACH.levels.into());
                Reach { levels: 1 + rng.below(most) as u8, ..REACH }
            }
            Check::None | Check::Exhaustive(_) => Reach::WHOLE,
        };
        self.fanout.mark(&mut self.xag, node, reach);
        for _ in 0..ATTEMPTS {
            let Self { xag, sample, fanout, .. } = self;
            xag.work += MOVE_WORK + ((W + 8) * fanout.window.len() + fanout.nodes.len()) as u64;
            let care = fanout.care(xag, &sample.tables, &mut self.flipped);
            let context = &mut Context { xag, sample, rng };
            let Some(rise) = self.search.run(context, &fanout.nodes, care, tolerance) else {
                return;
            };
            let Some(signal) = self.build(rng) else { return };
            match self.verify(signal, rise, rng) {
                Answer::Unsat => return self.commit(signal, rise),
                Answer::Unknown => return,
                Answer::Sat(example) => self.sample.plant(&mut self.xag, &example),
            }
            // Only a gain is worth further counterexamples.
            if rise >= 0 {
                return;
            }
            tolerance = tolerance.min(0);
        }
    }

    /// Puts the gates of the best chain on spare ids, if there are enough, and returns its output.
    fn build(&mut self, rng: &mut Rng) -> Option<Signal> {
        let Self { xag, fresh, search: Search { best: Chain { links, end, .. }, .. }, .. } = self;
        let (mut rest, splits_xors) =
            (end.filter(|_| xag.spare.len() >= 4 * MOST_LINKS)?, xag.xor_cost >= XOR_AS_ANDS);
        fresh.clear();
        let mut add = |op, fanins| {
            let node = xag.spare[xag.spare.len() - 1 - fresh.len()];
            xag.gates[node.index()] = Gate::new(op, fanins);
            fresh.push(node);
            node.signal()
        };
        for link in links.iter().rev() {
            let [first, second] = link.product;
            let operand = !if second == Signal::TRUE { first } else { add(Op::And, link.product) };
            rest = if link.op == Op::Xor && splits_xors {
                let flip = rng.coin();
                let both = add(Op::And, [operand, rest ^ flip]);
                let neither = add(Op::And, [!operand, !rest ^ flip]);
                add(Op::And, [!both, !neither]) ^ flip
            } else {
                add(link.op, [operand, rest ^ link.inverted]) ^ link.inverted
            };
        }
        Some(rest)
    }

    /// Looks for a vector under which the move changes a root. `Unsat` proves the move.
    fn verify(&mut self, signal: Signal, rise: i32, rng: &mut Rng) -> Answer {
        let (xag, fanout, replacement) = (&mut self.xag, &self.fanout, (&self.fresh[..], signal));
        match &mut self.check {
            Check::None => Answer::Unsat,
            Check::Exhaustive(tables) => tables
                .counterexample(xag, fanout, replacement, rng)
                .map_or(Answer::Unsat, Answer::Sat),
            Check::Sat(miter) => {
                let (tables, scratch) = (&self.sample.tables, &mut self.flipped);
                for node in &self.fresh {
                    let is_fresh = |fanin: usize| self.fresh.contains(&NodeId::new(fanin));
                    let table_of =
                        |fanin| if is_fresh(fanin) { &scratch[fanin] } else { &tables[fanin] };
                    scratch[node.index()] = xag.gates[node.index()].evaluate(table_of);
                }
                let new =
                    if self.fresh.is_empty() { tables } else { &*scratch }[signal.node().index()];
                let differs = tables[fanout.nodes[0].index()] != new ^ signal.is_complemented();
                let gain = rise.min(0).unsigned_abs() as usize;
                let conflicts = (CONFLICTS.0 + CONFLICTS.1 * gain).min(CONFLICTS.2);
                miter.check(xag, fanout, replacement, differs, conflicts)
            }
        }
    }

    /// Makes a move that is proved, and brings the sample up to date.
    fn commit(&mut self, signal: Signal, rise: i32) {
        let Self { xag, sample, fanout, fresh, .. } = self;
        if rise > 0 && self.best.as_ref().is_none_or(|(cost, _)| xag.cost < *cost) {
            xag.work += 40 * xag.order.len() as u64;
            self.best = Some((xag.cost, xag.to_network()));
        }
        let old = sample.tables[fanout.nodes[0].index()];
        xag.replace(&fanout.nodes, fresh, signal);
        let new = if let Some((_, inner)) = fresh.split_last() {
            xag.work += sample.simulate(xag, inner) + sample.simulate(xag, &fanout.window[..1]);
            sample.tables[fanout.nodes[0].index()]
        } else {
            sample.tables[signal.node().index()] ^ signal.is_complemented()
        };
        if new != old {
            xag.work += sample.simulate(xag, &fanout.window[1..]);
        }
    }
}
