//! Whether some candidate gates cover the on-set of their net.
//!
//! Samples of the on-set guide the choice of gates. A choice that covers all samples is then
//! checked exactly on the BDD, and a counterexample becomes one more sample.

use logic_core::{Literal, Rng};

use super::pool::{NetId, ROOT, ZERO};
use super::space::Space;
use crate::condition::Condition;

/// What is known about the on-set of one net.
#[derive(Clone, Default)]
pub(super) struct OnSet {
    /// For each candidate, the samples under which it is closed.
    pub(super) closed: Vec<u64>,
    /// The samples that exist.
    pub(super) samples: u64,
    drawn: u32,
    /// Sets of candidates that are known to cover.
    covers: Vec<u64>,
}

/// The random samples of a net. The rest of its 64 places are left for counterexamples.
const FIRST_SAMPLES: u32 = 24;

/// The samples of every net, and scratch space for walking the diagrams.
#[derive(Clone)]
pub(super) struct Sampler<'a> {
    space: &'a Space,
    on_sets: Vec<OnSet>,
    values: Vec<Option<bool>>,
    visited: Vec<u64>,
    walk: u64,
    /// The nodes and gates that were looked at.
    pub(super) work: u64,
    stack: Vec<(NetId, usize)>,
    path: Vec<Literal>,
}

impl<'a> Sampler<'a> {
    pub(super) fn new(space: &'a Space) -> Self {
        let on_sets = vec![OnSet::default(); space.pool.nets.len()];
        let (values, visited) = (vec![None; space.pool.input_count()], vec![0; on_sets.len()]);
        Self {
            space,
            on_sets,
            values,
            visited,
            walk: 0,
            work: 0,
            stack: Vec::new(),
            path: Vec::new(),
        }
    }

    /// Draws the first samples of `net`, unless it has them.
    pub(super) fn prepare(&mut self, net: NetId, rng: &mut Rng) {
        while self.on_sets[net].drawn < FIRST_SAMPLES && self.find_path(net, rng) {
            self.record(net, rng);
        }
    }

    pub(super) fn on_set(&self, net: NetId) -> &OnSet {
        &self.on_sets[net]
    }

    /// Whether the candidate gates in the set `chosen` cover the net.
    pub(super) fn is_covered(&mut self, net: NetId, chosen: u64, rng: &mut Rng) -> bool {
        if self.on_sets[net].covers.iter().any(|known| known & !chosen == 0) {
            return true;
        }
        let gates = self.space.gates[net].iter().zip(0..).filter(|(_, k)| chosen >> k & 1 == 1);
        let conditions: Vec<Condition> = gates.map(|(gate, _)| gate.condition).collect();
        let missed = self.find_vector(net, &conditions, rng);
        if missed {
            self.record(net, rng);
        } else {
            self.on_sets[net].covers.push(chosen);
        }
        !missed
    }

    /// Takes the vector in `values` as a sample, in place of the oldest if there is no room.
    fn record(&mut self, net: NetId, rng: &mut Rng) {
        self.work += (self.space.pool.nets[net].support.len() + self.space.gates[net].len()) as u64;
        let Self { space, on_sets, values, .. } = self;
        let (on_set, support) = (&mut on_sets[net], &space.pool.nets[net].support);
        let bit = 1 << (on_set.drawn % u64::BITS);
        on_set.drawn += 1;
        on_set.samples |= bit;
        on_set.closed.resize(space.gates[net].len(), 0);
        for &variable in support {
            values[variable].get_or_insert_with(|| rng.coin());
        }
        for (closed, gate) in on_set.closed.iter_mut().zip(&space.gates[net]) {
            let holds = gate.condition.holds(|variable| u64::from(values[variable] == Some(true)));
            *closed = *closed & !bit | if holds & 1 == 1 { bit } else { 0 };
        }
        support.iter().for_each(|&variable| values[variable] = None);
    }

    /// Extends `values` so that the net is 1 and every one of `open` is false, if that can be done.
    fn find_vector(&mut self, net: NetId, open: &[Condition], rng: &mut Rng) -> bool {
        let Some((&first, rest)) = open.split_first() else {
            return self.find_path(net, rng);
        };
        let ways = match first {
            Condition::Literal(a) => [Some([!a, !a]), None],
            Condition::Product(a, b) => [Some([!a, !a]), Some([a, !b])],
            Condition::Equal(a, b) => [Some([!a, b]), Some([a, !b])],
        };
        for literals in ways.into_iter().flatten() {
            let before = literals.map(|literal| self.values[literal.variable()]);
            if literals.iter().zip(before).all(|(literal, value)| value != Some(!literal.value())) {
                assign(&mut self.values, &literals);
                if self.find_vector(net, rest, rng) {
                    return true;
                }
                for (literal, value) in literals.iter().zip(before) {
                    self.values[literal.variable()] = value;
                }
            }
        }
        false
    }

    /// A depth-first search for the 1 terminal, which takes a free variable either way at random.
    fn find_path(&mut self, start: NetId, rng: &mut Rng) -> bool {
        let pool = &self.space.pool;
        self.walk += 1;
        self.stack.clear();
        self.path.clear();
        let mut net = start;
        while net != ROOT {
            self.work += 1;
            if net != ZERO && std::mem::replace(&mut self.visited[net], self.walk) != self.walk {
                let variable = pool.nets[net].variable;
                let value = self.values[variable].unwrap_or_else(|| {
                    self.stack.push((net, self.path.len()));
                    rng.coin()
                });
                self.path.push(Literal::new(variable, value));
                net = pool.nets[net].children[usize::from(value)];
            } else if let Some((fork, place)) = self.stack.pop() {
                self.path.truncate(place + 1);
                self.path[place] = !self.path[place];
                net = pool.nets[fork].children[usize::from(self.path[place].value())];
            } else {
                return false;
            }
        }
        assign(&mut self.values, &self.path);
        true
    }
}

fn assign(values: &mut [Option<bool>], literals: &[Literal]) {
    literals.iter().for_each(|literal| values[literal.variable()] = Some(literal.value()));
}
