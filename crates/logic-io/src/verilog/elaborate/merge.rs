//! The logic that gives a bit the value of the first arm whose condition holds.
//!
//! A short choice is a chain of multiplexers. A long one has logarithmic depth, in the smaller of two
//! forms: a tree of multiplexers, or an AND-OR over one-hot selects. Conditions that exclude each
//! other are one-hot already, and the AND-OR is then no larger than the chain. Others are made so by
//! a parallel prefix.

use logic_core::{Network, Signal};

use super::exclusive::are_exclusive;
use super::procedure::{Bit, Held};

/// The most conditions of a chain. A tree would save few levels, and may take more gates.
const LONGEST_CHAIN: usize = 8;

/// What an arm leaves in a bit.
pub(super) struct Change {
    pub(super) bit: Bit,
    /// The position of the arm. The default comes after all conditions.
    pub(super) arm: usize,
    pub(super) held: Held,
}

/// How the arms of one `if` or `case` are merged. No condition is ever `x`.
pub(super) struct Merger {
    conditions: Vec<Signal>,
    /// For each arm and then for the default, whether it runs.
    taken: Vec<Signal>,
    /// The form for the bits that every arm changes. The others are sparse, and go by `taken`.
    form: Form,
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Chain,
    Tree,
    OneHot,
}

impl Merger {
    /// Prepares for `bits`, each given as its changes in the order of the arms.
    pub(super) fn new<'c>(
        logic: &mut Network,
        conditions: Vec<Signal>,
        bits: impl Iterator<Item = &'c [Change]>,
        steps: &mut usize,
    ) -> Self {
        let count = conditions.len();
        if count <= LONGEST_CHAIN {
            let (mut taken, mut is_open) = (Vec::new(), Signal::TRUE);
            for &condition in &conditions {
                taken.push(logic.and(is_open, condition));
                is_open = logic.and(is_open, !condition);
            }
            taken.push(is_open);
            return Self { conditions, taken, form: Form::Chain };
        }
        let mut taken = conditions.clone();
        let is_exclusive = are_exclusive(logic, &conditions, steps);
        if !is_exclusive {
            for (taken, is_open) in taken.iter_mut().zip(none_before(logic, &conditions)) {
                *taken = logic.and(is_open, *taken);
            }
        }
        taken.push(!logic.or_all(conditions.iter().copied()));

        // The tree needs an OR for each arm, and the prefix two more gates.
        let (total, sparse): (Vec<_>, Vec<_>) = bits.partition(|changes| changes.len() > count);
        let mut tree = total.iter().map(|changes| tree_gates(changes)).sum::<usize>();
        let mut one_hot = total.iter().map(|changes| one_hot_gates(changes)).sum::<usize>();
        if is_exclusive {
            tree += count;
        } else if sparse.is_empty() {
            one_hot += 2 * count;
        }
        Self { conditions, taken, form: if tree < one_hot { Form::Tree } else { Form::OneHot } }
    }

    /// The state of a bit that held `old`, after its `changes`.
    pub(super) fn merge(&self, logic: &mut Network, changes: &[Change], old: Held) -> Held {
        // A bit that every path changes is free of its old value.
        let (arms, default) = changes.split_at(self.conditions.len().min(changes.len()));
        let (arms, selects, last) = match default {
            [] => (arms, &self.taken, old),
            [last, ..] if self.form == Form::OneHot => (arms, &self.taken, last.held),
            [last, ..] => (arms, &self.conditions, last.held),
        };
        let arms = arms.iter().map(|change| (selects[change.arm], change.held));
        match self.form {
            Form::Chain => {
                arms.rfold(last, |rest, (select, held)| Held::choose(logic, select, held, rest))
            }
            Form::Tree if !default.is_empty() => tree(logic, arms.collect(), last),
            Form::Tree | Form::OneHot => one_hot(logic, &Vec::from_iter(arms), last),
        }
    }
}

/// For each of `conditions`, whether none before it holds, in two gates for each.
fn none_before(logic: &mut Network, conditions: &[Signal]) -> Vec<Signal> {
    if conditions.len() == 1 {
        return vec![Signal::TRUE];
    }
    let pairs = Vec::from_iter(conditions.chunks(2).map(|pair| logic.or_all(pair.iter().copied())));
    let before_pairs = none_before(logic, &pairs).into_iter().zip(conditions.chunks(2));
    let both = before_pairs.flat_map(|(none, pair)| [none, logic.and(none, !pair[0])]);
    both.take(conditions.len()).collect()
}

/// The first of `arms` whose select holds, or else `last`. Neighbours are merged in pairs.
fn tree(logic: &mut Network, mut arms: Vec<(Signal, Held)>, last: Held) -> Held {
    arms.push((Signal::TRUE, last));
    while arms.len() > 1 {
        let merged = arms.chunks(2).map(|pair| match *pair {
            [(first, then), (second, otherwise)] => {
                (logic.or(first, second), Held::choose(logic, first, then, otherwise))
            }
            _ => pair[0],
        });
        arms = merged.collect();
    }
    arms[0].1
}

/// The one of `arms` whose select holds, or else `last`.
fn one_hot(logic: &mut Network, arms: &[(Signal, Held)], last: Held) -> Held {
    let mut and_or = |part: fn(&Held) -> Signal, otherwise: Signal| {
        let (mut ones, mut overrides) = (Vec::new(), Vec::new());
        for (select, held) in arms.iter().filter(|(_, held)| part(held) != otherwise) {
            if part(held) != Signal::FALSE {
                ones.push(logic.and(*select, part(held)));
            }
            // A 1 needs no help to prevail over `otherwise`, and a 0 there needs no masking.
            if part(held) != Signal::TRUE && otherwise != Signal::FALSE {
                overrides.push(*select);
            }
        }
        let [one, is_overridden] = [ones, overrides].map(|terms| logic.or_all(terms));
        let rest = logic.and(!is_overridden, otherwise);
        logic.or(one, rest)
    };
    // Where nothing is assigned any value will do, and that of an arm saves its gates.
    let spare = arms.last().filter(|_| last.is_assigned == Signal::FALSE);
    Held {
        is_assigned: and_or(|held| held.is_assigned, last.is_assigned),
        value: and_or(|held| held.value, spare.map_or(last.value, |(_, held)| held.value)),
    }
}

/// About the gates of [`tree`]. Multiplexers of equal values vanish, and those of constants shrink.
fn tree_gates(changes: &[Change]) -> usize {
    let gates = |pair: &[Change]| match [pair[0].held.value, pair[1].held.value] {
        [a, b] if a == b => 0,
        [a, b] if a == !b => 2,
        _ => 3,
    };
    changes.windows(2).map(gates).sum()
}

/// About the gates of [`one_hot`].
fn one_hot_gates(changes: &[Change]) -> usize {
    let values = changes.iter().map(|change| change.held.value);
    let last = values.clone().next_back();
    let others = values.filter(|&value| Some(value) != last);
    others.map(|value| if value.as_constant().is_some() { 1 } else { 2 }).sum()
}
