//! The size of a small function's decision diagram, straight from its truth table.

use logic_core::TruthTable;
use logic_core::truth::{cofactor_at, depends_on};

/// The shape of a function's BDD, without complement edges, in an order chosen greedily.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "BDD profile")]
pub struct Outline {
    /// The nodes with a constant child: an AND or an OR with a literal.
    pub simple: u32,
    /// The other nodes whose children are each other's complements.
    pub parities: u32,
    /// The remaining nodes.
    pub branches: u32,
    /// The most functions, constants aside, that cross between two levels.
    pub width: u32,
    /// The levels, one for each variable.
    pub height: u32,
}

impl Outline {
    pub(super) fn of(table: &TruthTable) -> Self {
        Self::with_order(table).0
    }

    /// The outline, and its variables from the top. Each level takes the variable whose distinct
    /// cofactors have the least total support.
    pub(super) fn with_order(table: &TruthTable) -> (Self, Vec<usize>) {
        let (count, words) = (table.num_vars(), table.blocks().len());
        let mut level = table.blocks().to_vec();
        (count..6).for_each(|variable| level[0] |= level[0] << (1 << variable));
        let (mut next, mut best) = (Vec::new(), Vec::new());
        let mut order: Vec<usize> = (0..count).collect();
        let mut outline = Self { width: 1, height: count as u32, ..Self::default() };
        for depth in 0..count {
            let mut least = (usize::MAX, depth);
            for place in depth..count {
                split(&level, words, order[place], &mut next);
                let support =
                    |table| order[depth..].iter().filter(|&&v| depends_on(table, v)).count();
                let left = next.chunks(words).map(support).sum();
                if left < least.0 {
                    least = (left, place);
                    std::mem::swap(&mut next, &mut best);
                }
            }
            order[depth..=least.1].rotate_right(1);
            level.chunks(words).for_each(|table| outline.count(table, order[depth]));
            std::mem::swap(&mut level, &mut best);
            outline.width = outline.width.max((level.len() / words) as u32);
        }
        (outline, order)
    }

    fn count(&mut self, table: &[u64], variable: usize) {
        let [low, high] = [false, true].map(|value| cofactor(table, variable, value));
        if !depends_on(table, variable) {
        } else if is_constant(low.clone()) || is_constant(high.clone()) {
            self.simple += 1;
        } else if low.eq(high.map(|word| !word)) {
            self.parities += 1;
        } else {
            self.branches += 1;
        }
    }
}

/// Fills `next` with the distinct cofactors, constants aside, of the tables of `level`.
fn split(level: &[u64], words: usize, variable: usize, next: &mut Vec<u64>) {
    next.clear();
    for table in level.chunks(words) {
        for value in [false, true] {
            let start = next.len();
            next.extend(cofactor(table, variable, value));
            let (earlier, new) = next.split_at(start);
            let is_new = |old: &[u64]| old[0] != new[0] || old != new;
            if is_constant(new.iter().copied()) || !earlier.chunks(words).all(is_new) {
                next.truncate(start);
            }
        }
    }
}

fn cofactor(table: &[u64], variable: usize, value: bool) -> impl Iterator<Item = u64> + Clone {
    (0..table.len()).map(move |index| cofactor_at(table, index, variable, value))
}

fn is_constant(mut words: impl Iterator<Item = u64> + Clone) -> bool {
    words.clone().all(|word| word == 0) || words.all(|word| word == u64::MAX)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(expression: &str) -> [u32; 4] {
        let circuit = logic_core::parse_expression(expression).unwrap();
        let found = Outline::of(&circuit.network().truth_tables()[0]);
        [found.simple, found.parities, found.branches, found.width]
    }

    #[test]
    fn the_order_is_found_and_the_nodes_are_told_apart() {
        assert_eq!(outline("a & !b & c | d"), [4, 0, 0, 1]);
        assert_eq!(outline("a ^ b ^ c ^ d ^ e ^ f ^ g ^ h"), [2, 13, 0, 2]);
        assert_eq!(outline("a & !s & !t | b & s & !t | c & !s & t | d & s & t"), [4, 0, 3, 4]);
    }
}
