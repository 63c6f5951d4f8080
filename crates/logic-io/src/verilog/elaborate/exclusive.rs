//! A structural proof that no two conditions hold at once, so that a choice needs no priority.
//!
//! Each condition is read as a sum of cubes. The cubes are split by the signs of the nodes that they
//! all contain, until each stands alone. Distinct constant labels part at the first split.

use logic_core::{Network, Node, Signal};
use rustc_hash::FxHashMap;

/// The signals that are kept of a cube, which is enough for a label of 128 bits.
const MOST_SIGNALS: usize = 256;
/// The most cubes of one condition.
const MOST_CUBES: usize = 64;
/// The most splits of one cube. With the two limits above, it keeps the time linear.
const MOST_SPLITS: usize = 16;

/// A part of a condition.
struct Cube {
    condition: usize,
    /// Signals that are 1 where it holds, sorted.
    implied: Vec<Signal>,
}

/// Whether it is proved that at most one of `conditions` holds. The work is added to `steps`.
pub(super) fn are_exclusive(logic: &Network, conditions: &[Signal], steps: &mut usize) -> bool {
    let mut cubes = Vec::new();
    for (condition, &signal) in conditions.iter().enumerate() {
        for term in terms(logic, signal) {
            cubes.push(Cube { condition, implied: implied(logic, term) });
        }
    }
    let mut groups = vec![(Vec::from_iter(&cubes), 0)];
    while let Some((group, splits)) = groups.pop() {
        if group.iter().all(|cube| cube.condition == group[0].condition) {
            continue;
        }
        *steps += group.iter().map(|cube| cube.implied.len()).sum::<usize>();
        let parts = split(&group);
        if parts.len() == 1 || splits == MOST_SPLITS {
            return false;
        }
        groups.extend(parts.into_iter().map(|part| (part, splits + 1)));
    }
    true
}

/// Signals whose OR is `signal`.
fn terms(logic: &Network, signal: Signal) -> Vec<Signal> {
    let (mut terms, mut ahead) = (Vec::new(), vec![signal]);
    while let Some(term) = ahead.pop() {
        let has_room = terms.len() + ahead.len() + 1 < MOST_CUBES;
        match logic.node(term.node()) {
            Node::And(a, b) if term.is_complemented() && has_room => ahead.extend([!a, !b]),
            _ => terms.push(term),
        }
    }
    terms
}

/// `term`, and the nearest signals of which it is the AND.
fn implied(logic: &Network, term: Signal) -> Vec<Signal> {
    let (mut implied, mut next) = (vec![term], 0);
    while let Some(&signal) = implied.get(next).filter(|_| implied.len() < MOST_SIGNALS) {
        if let (Node::And(a, b), false) = (logic.node(signal.node()), signal.is_complemented()) {
            implied.extend([a, b]);
        }
        next += 1;
    }
    implied.sort_unstable();
    implied.dedup_by_key(|signal| signal.node());
    implied
}

/// Groups such that cubes of different groups contradict each other.
fn split<'c>(cubes: &[&'c Cube]) -> Vec<Vec<&'c Cube>> {
    let mut counts = FxHashMap::<_, usize>::default();
    for signal in cubes.iter().flat_map(|cube| &cube.implied) {
        *counts.entry(signal.node()).or_default() += 1;
    }
    let is_common = |signal: &&Signal| counts[&signal.node()] == cubes.len();
    let signs = |cube: &Cube| Vec::from_iter(cube.implied.iter().filter(is_common).copied());
    let mut signed = Vec::from_iter(cubes.iter().map(|&cube| (signs(cube), cube)));
    signed.sort_by(|a, b| a.0.cmp(&b.0));
    signed.chunk_by(|a, b| a.0 == b.0).map(|run| run.iter().map(|it| it.1).collect()).collect()
}
