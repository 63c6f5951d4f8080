//! Whether some offers reach every vector on which their net is 1.
//!
//! Samples of those vectors guide the choice of offers. A choice that covers all samples is then
//! checked exactly on the diagram, and a vector that it misses becomes one more sample.

use logic_core::{Literal, Rng};

use super::offers::Offer;
use super::pool::{NetId, Pool, ROOT, ZERO};
use crate::condition::Condition;

/// What is known about the on-set of one net.
#[derive(Clone, Default)]
pub(super) struct OnSet {
    /// For each offer, the samples under which it is closed.
    pub(super) closed: Vec<u128>,
    /// The samples that exist.
    pub(super) samples: u128,
    drawn: u32,
    /// Sets of offers that are known to cover.
    covers: Vec<u64>,
}

const FIRST_SAMPLES: u32 = 32;

/// Scratch space for walking the diagrams.
#[derive(Clone)]
pub(super) struct Walker {
    values: Vec<Option<bool>>,
    visited: Vec<u64>,
    walk: u64,
    stack: Vec<(NetId, usize)>,
    path: Vec<Literal>,
}

impl OnSet {
    pub(super) fn draw_first_samples(
        &mut self,
        net: NetId,
        offers: &[Offer],
        pool: &Pool,
        walker: &mut Walker,
        rng: &mut Rng,
    ) {
        while self.drawn < FIRST_SAMPLES && walker.find_vector(net, &[], pool, rng) {
            self.record(net, offers, pool, walker, rng);
        }
    }

    /// Whether the offers in the set `chosen` cover the net.
    pub(super) fn is_covered(
        &mut self,
        chosen: u64,
        net: NetId,
        offers: &[Offer],
        pool: &Pool,
        walker: &mut Walker,
        rng: &mut Rng,
    ) -> bool {
        if self.covers.iter().any(|known| known & !chosen == 0) {
            return true;
        }
        let conditions = offers.iter().enumerate().filter(|(place, _)| chosen >> place & 1 == 1);
        let conditions: Vec<Condition> = conditions.map(|(_, offer)| offer.condition).collect();
        let missed = walker.find_vector(net, &conditions, pool, rng);
        if missed {
            self.record(net, offers, pool, walker, rng);
        } else {
            self.covers.push(chosen);
        }
        !missed
    }

    /// Takes the walker's vector as a sample, in place of the oldest if there is no room.
    fn record(
        &mut self,
        net: NetId,
        offers: &[Offer],
        pool: &Pool,
        walker: &mut Walker,
        rng: &mut Rng,
    ) {
        let bit = 1 << (self.drawn % u128::BITS);
        self.drawn += 1;
        self.samples |= bit;
        self.closed.resize(offers.len(), 0);
        let support = &pool.nets[net].support;
        for &variable in support {
            walker.values[variable].get_or_insert_with(|| rng.coin());
        }
        for (closed, offer) in self.closed.iter_mut().zip(offers) {
            let holds =
                offer.condition.holds(|variable| u64::from(walker.values[variable] == Some(true)));
            *closed = *closed & !bit | if holds & 1 == 1 { bit } else { 0 };
        }
        support.iter().for_each(|&variable| walker.values[variable] = None);
    }
}

impl Walker {
    pub(super) fn new(pool: &Pool, input_count: usize) -> Self {
        let (values, visited) = (vec![None; input_count], vec![0; pool.nets.len()]);
        Self { values, visited, walk: 0, stack: Vec::new(), path: Vec::new() }
    }

    /// Extends `values` so that the net is 1 and every one of `open` is false, if that can be done.
    fn find_vector(&mut self, net: NetId, open: &[Condition], pool: &Pool, rng: &mut Rng) -> bool {
        let Some((&first, rest)) = open.split_first() else {
            return self.find_path(net, pool, rng);
        };
        let ways = match first {
            Condition::Literal(a) => [Some([!a, !a]), None],
            Condition::Product(a, b) => [Some([!a, !a]), Some([a, !b])],
            Condition::Equal(a, b) => [Some([!a, b]), Some([a, !b])],
        };
        for literals in ways.into_iter().flatten() {
            let before = literals.map(|literal| self.values[literal.variable()]);
            if literals.iter().zip(before).all(|(literal, value)| value != Some(!literal.value())) {
                literals
                    .iter()
                    .for_each(|literal| self.values[literal.variable()] = Some(literal.value()));
                if self.find_vector(net, rest, pool, rng) {
                    return true;
                }
                literals
                    .iter()
                    .zip(before)
                    .for_each(|(literal, value)| self.values[literal.variable()] = value);
            }
        }
        false
    }

    /// A depth-first search for the 1 terminal, which takes a free variable either way at random.
    fn find_path(&mut self, start: NetId, pool: &Pool, rng: &mut Rng) -> bool {
        self.walk += 1;
        self.stack.clear();
        self.path.clear();
        let mut net = start;
        while net != ROOT {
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
        self.path
            .iter()
            .for_each(|literal| self.values[literal.variable()] = Some(literal.value()));
        true
    }
}
