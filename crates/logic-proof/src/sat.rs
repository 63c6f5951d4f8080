//! Questions about a network, put to an incremental SAT solver. No other module knows the solver.

use std::collections::VecDeque;

use batsat::{Callbacks, ClauseKind, Lit, SolverInterface, SolverOpts, lbool};
use logic_core::{Network, Node, NodeId, Signal};

/// A solver over one growing network, whose gates become clauses (the Tseitin encoding) when a
/// question needs them.
pub(crate) struct Solver {
    solver: batsat::Solver<Countdown>,
    /// Per node, its variable if it has one.
    literals: Vec<Option<Lit>>,
    loaded: Vec<NodeId>,
    /// Nodes that have a variable and no clauses yet.
    undefined: VecDeque<NodeId>,
    inputs: Vec<(usize, Lit)>,
    clause: Vec<Lit>,
    questions: usize,
    /// If set, a question sees only this many of the nearest gates.
    horizon: Option<usize>,
}

/// Whether two signals are equal under every input vector.
pub(crate) enum Answer {
    Equal,
    /// They differ when these inputs have these values, whatever the others are.
    Differ(Vec<(usize, bool)>),
    Unknown,
}

/// A model assigns every loaded variable, so a solver full of old cones is replaced.
const RECYCLE_VARIABLES: usize = 1000;
const RECYCLE_QUESTIONS: usize = 100;

impl Solver {
    pub(crate) fn new() -> Self {
        let options = SolverOpts { min_learnts_lim: 2000, ..SolverOpts::default() };
        Self {
            solver: batsat::Solver::new(options, Countdown(0)),
            literals: Vec::new(),
            loaded: Vec::new(),
            undefined: VecDeque::new(),
            inputs: Vec::new(),
            clause: Vec::new(),
            questions: 0,
            horizon: None,
        }
    }

    /// A solver that sees only the `gates` gates nearest to each pair. It treats the signals beyond
    /// as free, so only its [`Answer::Equal`] holds for the network.
    pub(crate) fn local(gates: usize) -> Self {
        Self { horizon: Some(gates), ..Self::new() }
    }

    /// Compares two signals within `limit` conflicts, which are taken from `budget`.
    pub(crate) fn compare(
        &mut self,
        network: &Network,
        pair: [Signal; 2],
        limit: u64,
        budget: &mut u64,
    ) -> Answer {
        logic_core::cancel::checkpoint();
        let is_stale = self.loaded.len() > RECYCLE_VARIABLES && self.questions >= RECYCLE_QUESTIONS;
        if is_stale || self.horizon.is_some() {
            self.clear();
        }
        if *budget == 0 {
            return Answer::Unknown;
        }
        self.questions += 1;
        self.literals.resize(network.nodes().len(), None);
        let [a, b] = pair.map(|signal| self.literal(signal));
        for _ in 0..self.horizon.unwrap_or(usize::MAX) {
            let Some(node) = self.undefined.pop_front() else { break };
            self.define(network, node);
        }
        let granted = limit.min(*budget);
        self.solver.cb_mut().0 = granted;
        let answer = self.solve(a, b);
        *budget -= (granted - self.solver.cb().0).max(1);
        answer
    }

    fn solve(&mut self, a: Lit, b: Lit) -> Answer {
        for [high, low] in [[a, b], [b, a]] {
            let result = self.solver.solve_limited(&[high, !low]);
            if result == lbool::TRUE {
                let value = |&(input, lit)| (input, self.solver.value_lit(lit) == lbool::TRUE);
                return Answer::Differ(self.inputs.iter().map(value).collect());
            } else if result != lbool::FALSE {
                return Answer::Unknown;
            }
            self.add(&[!high, low]);
        }
        Answer::Equal
    }

    fn clear(&mut self) {
        self.solver.reset();
        self.loaded.drain(..).for_each(|node| self.literals[node.index()] = None);
        self.undefined.clear();
        self.inputs.clear();
        self.questions = 0;
    }

    fn literal(&mut self, signal: Signal) -> Lit {
        let node = signal.node();
        let literal = *self.literals[node.index()].get_or_insert_with(|| {
            self.loaded.push(node);
            self.undefined.push_back(node);
            Lit::new(self.solver.new_var_default(), true)
        });
        if signal.is_complemented() { !literal } else { literal }
    }

    fn define(&mut self, network: &Network, node: NodeId) {
        let out = self.literal(node.signal());
        match network.node(node) {
            Node::Constant => self.add(&[!out]),
            Node::Input(index) => self.inputs.push((index as usize, out)),
            Node::Xor(a, b) => {
                let [a, b] = [a, b].map(|signal| self.literal(signal));
                self.add_mux(out, [a, !b, b]);
            }
            Node::And(a, b) => {
                if let Some(mux) = as_mux(network, a, b) {
                    let [select, then, otherwise] = mux.map(|signal| self.literal(signal));
                    self.add_mux(out, [select, then, otherwise]);
                    self.add(&[!then, !otherwise, out]);
                    self.add(&[then, otherwise, !out]);
                } else {
                    let [a, b] = [a, b].map(|signal| self.literal(signal));
                    self.add(&[!out, a]);
                    self.add(&[!out, b]);
                    self.add(&[out, !a, !b]);
                }
            }
        }
    }

    fn add_mux(&mut self, out: Lit, [select, then, otherwise]: [Lit; 3]) {
        for (chosen, data) in [(select, then), (!select, otherwise)] {
            self.add(&[!chosen, !data, out]);
            self.add(&[!chosen, data, !out]);
        }
    }

    fn add(&mut self, clause: &[Lit]) {
        self.clause.clear();
        self.clause.extend_from_slice(clause);
        self.solver.add_clause_reuse(&mut self.clause);
    }
}

/// The select and the two data signals, if `a & b` is a multiplexer.
fn as_mux(network: &Network, a: Signal, b: Signal) -> Option<[Signal; 3]> {
    let (Node::And(p, q), Node::And(r, s)) = (network.node(a.node()), network.node(b.node()))
    else {
        return None;
    };
    let orders = [[p, q, r, s], [p, q, s, r], [q, p, r, s], [q, p, s, r]];
    let [select, then, _, otherwise] = orders.into_iter().find(|order| order[0] == !order[2])?;
    (a.is_complemented() && b.is_complemented()).then_some([select, !then, !otherwise])
}

/// Stops the solver after a number of conflicts.
struct Countdown(u64);

impl Callbacks for Countdown {
    fn on_new_clause(&mut self, _: &[Lit], kind: ClauseKind) {
        if matches!(kind, ClauseKind::Learnt) {
            logic_core::cancel::checkpoint();
            self.0 = self.0.saturating_sub(1);
        }
    }

    fn stop(&self) -> bool {
        self.0 == 0
    }
}

/// The vector that gives the listed inputs their values, and 0 to the others.
pub(crate) fn complete_vector(network: &Network, values: &[(usize, bool)]) -> Vec<bool> {
    let mut vector = vec![false; network.inputs().len()];
    values.iter().for_each(|&(input, value)| vector[input] = value);
    vector
}
