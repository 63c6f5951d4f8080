//! A circuit-based SAT solver, for many small questions about a changing XAG.
//!
//! It learns clauses as any CDCL solver does, but decides only to justify a gate whose value its
//! fanins do not yet explain, the latest in topological order first. A gate is watched once it has a
//! value. So a question touches only the gates that its answer needs, and nothing is loaded first.

use std::collections::BinaryHeap;

use logic_core::{NodeId, Signal};

use super::sample::Assignment;
use super::xag::{Gate, Xag};
use crate::optimise::Op;

/// Whether some vector sets the signals that were asked for.
pub(super) enum Answer {
    Unsat,
    Sat(Assignment),
    /// The conflicts ran out.
    Unknown,
}

/// The work of one assignment, with its propagation.
const ASSIGNMENT_WORK: u64 = 40;

/// A clause that implies a literal: up to two other literals that are true, or a learnt one.
#[derive(Clone, Copy)]
enum Reason {
    Gate([Signal; 2]),
    Learnt(u32),
}

const NO_REASON: Reason = Reason::Gate([Signal::TRUE; 2]);

#[derive(Clone)]
struct Variable {
    level: u32,
    reason: Reason,
    is_seen: bool,
    is_watched: bool,
    /// The gates that read it and are watched, and the learnt clauses that have it.
    gates: Vec<NodeId>,
    clauses: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Solver {
    /// By signal.
    is_true: Vec<bool>,
    variables: Vec<Variable>,
    trail: Vec<Signal>,
    /// Where each decision level starts on the trail.
    levels: Vec<usize>,
    propagated: usize,
    clauses: Vec<Vec<Signal>>,
    watched: Vec<NodeId>,
    /// The justification frontier, by place in the topological order. Some may be justified by now.
    frontier: BinaryHeap<(u32, NodeId)>,
    /// True literals that cannot all hold.
    conflict: Vec<Signal>,
    assignments: u64,
}

impl Solver {
    /// Looks for a vector that sets all of `goals`, for at most so many `conflicts`. Gates that are
    /// not in the order of `xag` must have places above their fanins.
    pub(super) fn solve(&mut self, xag: &mut Xag, goals: &[Signal], conflicts: usize) -> Answer {
        let blank = Variable {
            level: 0,
            reason: NO_REASON,
            is_seen: false,
            is_watched: false,
            gates: Vec::new(),
            clauses: Vec::new(),
        };
        if self.variables.len() < xag.gates.len() {
            self.variables.resize(xag.gates.len(), blank);
            self.is_true.resize(2 * xag.gates.len(), false);
        }
        let is_possible = [Signal::TRUE].iter().chain(goals).all(|&it| self.imply(it, NO_REASON));
        let answer = if is_possible { self.search(xag, conflicts) } else { Answer::Unsat };
        self.clear(xag);
        xag.work += ASSIGNMENT_WORK * std::mem::take(&mut self.assignments);
        answer
    }

    fn search(&mut self, xag: &Xag, conflicts: usize) -> Answer {
        loop {
            if !self.propagate(xag) {
                if self.levels.is_empty() {
                    return Answer::Unsat;
                } else if self.clauses.len() == conflicts {
                    return Answer::Unknown;
                }
                self.learn(xag);
            } else if let Some(decision) = self.decision(xag) {
                self.levels.push(self.trail.len());
                self.imply(decision, NO_REASON);
            } else {
                let inputs = self.trail[1..].iter().filter(|it| !xag.is_gate(it.node()));
                return Answer::Sat(inputs.map(|it| (it.node(), !it.is_complemented())).collect());
            }
        }
    }

    /// A value for a fanin of the latest gate that is not justified.
    fn decision(&mut self, xag: &Xag) -> Option<Signal> {
        while let Some(&(_, node)) = self.frontier.peek() {
            let [a, b] = xag.gates[node.index()].fanins;
            // Propagation has left an open gate with no value on either fanin.
            if self.value(a).is_none() && self.value(b).is_none() {
                // The earlier fanin tends to have the smaller cone to justify.
                let is_later = xag.places[a.node().index()] > xag.places[b.node().index()];
                return Some(if is_later { !b } else { !a });
            }
            self.frontier.pop();
        }
        None
    }

    #[inline]
    fn value(&self, signal: Signal) -> Option<bool> {
        let (high, low) = (self.is_true[signal.index()], self.is_true[(!signal).index()]);
        (high || low).then_some(high)
    }

    /// Sets `literal`, or records the conflict and returns false.
    #[inline]
    fn imply(&mut self, literal: Signal, reason: Reason) -> bool {
        match self.value(literal) {
            Some(true) => {}
            Some(false) => {
                self.conflict.clear();
                self.conflict.push(!literal);
                self.add_causes(literal, reason);
                return false;
            }
            None => {
                self.is_true[literal.index()] = true;
                let variable = &mut self.variables[literal.node().index()];
                (variable.level, variable.reason) = (self.levels.len() as u32, reason);
                self.trail.push(literal);
            }
        }
        true
    }

    /// Adds to the conflict the true literals by which `reason` implies `literal`.
    fn add_causes(&mut self, literal: Signal, reason: Reason) {
        match reason {
            Reason::Gate(causes) => self.conflict.extend(causes),
            Reason::Learnt(clause) => {
                let others = self.clauses[clause as usize].iter().filter(|&&it| it != literal);
                self.conflict.extend(others.map(|&it| !it));
            }
        }
    }

    /// Returns false at a conflict.
    fn propagate(&mut self, xag: &Xag) -> bool {
        while let Some(node) = self.trail.get(self.propagated).map(|literal| literal.node()) {
            self.propagated += 1;
            self.assignments += 1;
            if xag.is_gate(node) {
                if !std::mem::replace(&mut self.variables[node.index()].is_watched, true) {
                    self.watched.push(node);
                    for fanin in xag.gates[node.index()].fanins {
                        self.variables[fanin.node().index()].gates.push(node);
                    }
                }
                if !self.examine(node, xag.gates[node.index()]) {
                    return false;
                }
                self.enqueue(xag, node);
            }
            for place in 0..self.variables[node.index()].gates.len() {
                let reader = self.variables[node.index()].gates[place];
                if !self.examine(reader, xag.gates[reader.index()]) {
                    return false;
                }
            }
            for place in 0..self.variables[node.index()].clauses.len() {
                if !self.examine_clause(self.variables[node.index()].clauses[place]) {
                    return false;
                }
            }
        }
        true
    }

    fn enqueue(&mut self, xag: &Xag, node: NodeId) {
        if xag.gates[node.index()].fanins.iter().all(|&fanin| self.value(fanin).is_none()) {
            self.frontier.push((xag.places[node.index()], node));
        }
    }

    /// Draws the consequences of one gate, and returns false at a conflict.
    #[inline]
    fn examine(&mut self, node: NodeId, Gate { op, fanins: [a, b], inverted }: Gate) -> bool {
        let output = node.signal() ^ inverted;
        let mut values = [output, a, b].map(|signal| self.value(signal));
        let mut imply = |literal, causes| self.imply(literal, Reason::Gate(causes));
        if op == Op::Xor {
            let mut pins = [output, a, b];
            let open = values.iter().position(Option::is_none).unwrap_or(0);
            pins.swap(0, open);
            values.swap(0, open);
            let [_, Some(x), Some(y)] = values else { return true };
            return imply(pins[0] ^ (x == y), [pins[1] ^ !x, pins[2] ^ !y]);
        }
        match values {
            [_, Some(false), _] => imply(!output, [!a, Signal::TRUE]),
            [_, _, Some(false)] => imply(!output, [!b, Signal::TRUE]),
            [_, Some(true), Some(true)] => imply(output, [a, b]),
            [Some(true), ..] => {
                imply(a, [output, Signal::TRUE]) && imply(b, [output, Signal::TRUE])
            }
            [Some(false), Some(true), _] => imply(!b, [!output, a]),
            [Some(false), _, Some(true)] => imply(!a, [!output, b]),
            _ => true,
        }
    }

    fn examine_clause(&mut self, clause: u32) -> bool {
        let literals = &self.clauses[clause as usize];
        let mut possible = literals.iter().filter(|&&it| !self.is_true[(!it).index()]);
        match (possible.next(), possible.next()) {
            (Some(_), Some(_)) => true,
            (last, _) => self.imply(*last.unwrap_or(&literals[0]), Reason::Learnt(clause)),
        }
    }

    /// Learns the clause of the first unique implication point, and jumps back to where it is unit.
    fn learn(&mut self, xag: &Xag) {
        let (level, mut clause, mut open) = (self.levels.len() as u32, vec![Signal::FALSE], 0);
        for place in (0..self.trail.len()).rev() {
            for cause in self.conflict.drain(..) {
                let variable = &mut self.variables[cause.node().index()];
                if variable.level > 0 && !std::mem::replace(&mut variable.is_seen, true) {
                    open += usize::from(variable.level == level);
                    clause.extend((variable.level < level).then_some(!cause));
                }
            }
            let literal = self.trail[place];
            if std::mem::take(&mut self.variables[literal.node().index()].is_seen) {
                open -= 1;
                if open == 0 {
                    clause[0] = !literal;
                    break;
                }
                self.add_causes(literal, self.variables[literal.node().index()].reason);
            }
        }
        let (number, mut target) = (self.clauses.len() as u32, 0);
        for (place, literal) in clause.iter().enumerate() {
            let variable = &mut self.variables[literal.node().index()];
            variable.is_seen = false;
            variable.clauses.push(number);
            target = if place > 0 { target.max(variable.level as usize) } else { 0 };
        }
        self.undo(self.levels[target]);
        self.levels.truncate(target);
        for place in 0..self.trail.len() {
            if xag.is_gate(self.trail[place].node()) {
                self.enqueue(xag, self.trail[place].node());
            }
        }
        self.assignments += (clause.len() + self.trail.len() / 8) as u64;
        let asserted = clause[0];
        self.clauses.push(clause);
        self.imply(asserted, Reason::Learnt(number));
    }

    /// Shortens the trail to `length`.
    fn undo(&mut self, length: usize) {
        self.trail.drain(length..).for_each(|literal| self.is_true[literal.index()] = false);
        self.propagated = length;
        self.frontier.clear();
    }

    fn clear(&mut self, xag: &Xag) {
        self.undo(0);
        self.levels.clear();
        for node in self.watched.drain(..) {
            self.variables[node.index()].is_watched = false;
            for fanin in xag.gates[node.index()].fanins {
                self.variables[fanin.node().index()].gates.clear();
            }
        }
        for literal in self.clauses.drain(..).flatten() {
            self.variables[literal.node().index()].clauses.clear();
        }
    }
}
