//! Questions about a function that make no nodes.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Branch, Edge, Level, ONE, Store};
use crate::Kind;

impl Store {
    /// The nodes below `roots`, children first, in an order that depends on the functions alone.
    pub(crate) fn reachable(&self, roots: &[Edge]) -> Vec<Edge> {
        let mut seen = FxHashSet::default();
        let mut found = Vec::new();
        let mut stack: Vec<_> = roots.iter().rev().map(|root| (root.regular(), false)).collect();
        while let Some((node, expanded)) = stack.pop() {
            if expanded {
                found.push(node);
            } else if !node.is_constant() && seen.insert(node.0) {
                stack.push((node, true));
                stack.extend(self.branch(node).children().map(|child| (child.regular(), false)));
            }
        }
        found
    }

    /// The variables that `f` depends on, top first.
    pub(crate) fn support(&self, f: Edge) -> Vec<usize> {
        let mut levels = vec![self.branch(f).primary];
        for node in self.reachable(&[f]) {
            let top = self.branch(node);
            let children = top.children().map(|child| self.branch(child));
            levels.extend(
                children.iter().map(|child| child.primary).filter(|&level| level != top.secondary),
            );
            // Only the weak form keeps nodes whose secondary variable cancels.
            let [differ, equal] = children;
            if !(self.kind == Kind::WeakBbdd
                && equal.primary == top.secondary
                && differ == equal.flipped())
            {
                levels.push(top.secondary);
            }
        }
        levels.sort_unstable();
        levels.dedup();
        levels.into_iter().filter_map(|level| self.variable_at(level)).collect()
    }

    /// The value of `f`, given one value for each variable.
    pub(crate) fn evaluate(&self, mut f: Edge, values: &[bool]) -> bool {
        while !f.is_constant() {
            let top = self.branch(f);
            let same = self.value_at(top.primary, values) == self.value_at(top.secondary, values);
            f = if same { top.equal } else { top.differ };
        }
        f == Edge::TRUE
    }

    /// Values for all variables that make `f` true.
    pub(crate) fn satisfy(&self, mut f: Edge) -> Option<Vec<bool>> {
        let mut path = Vec::new();
        while !f.is_constant() {
            let top = self.branch(f);
            let differ = top.differ != Edge::FALSE;
            f = if differ { top.differ } else { top.equal };
            path.push((top, differ));
        }
        // From the bottom up, since each choice fixes a primary variable by a later one.
        let mut values = vec![false; self.order.len()];
        for (top, differ) in path.into_iter().rev() {
            values[self.order[usize::from(top.primary)]] =
                self.value_at(top.secondary, &values) != differ;
        }
        (f == Edge::TRUE).then_some(values)
    }

    /// The share of all assignments that make `f` true.
    pub(crate) fn density(&self, f: Edge) -> f64 {
        self.fold(f, [1.0, 0.0], |_, [differ, equal]| (differ + equal) / 2.0)
    }

    /// The number of assignments that make `f` true, if it fits.
    pub(crate) fn model_count(&self, f: Edge) -> Option<u128> {
        // A node's count is over the levels from its own down; each skipped level doubles it.
        let scaled = |count: Option<u128>, edge: Edge, from: usize| match count? {
            0 => Some(0),
            count => {
                let skipped = usize::from(self.branch(edge).primary).min(self.order.len()) - from;
                count.checked_mul(1u128.checked_shl(skipped as u32)?)
            }
        };
        let count = self.fold(f, [Some(1), Some(0)], |top, [differ, equal]| {
            let from = usize::from(top.primary) + 1;
            scaled(differ, top.differ, from)?.checked_add(scaled(equal, top.equal, from)?)
        });
        scaled(count, f, 0)
    }

    /// Combines values upwards from those of true and false. Both phases of every node are
    /// computed, because subtracting from the total would overflow or lose precision.
    fn fold<T: Copy>(
        &self,
        f: Edge,
        constants: [T; 2],
        combine: impl Fn(Branch, [T; 2]) -> T,
    ) -> T {
        let mut values =
            FxHashMap::from_iter([(Edge::TRUE.0, constants[0]), (Edge::FALSE.0, constants[1])]);
        for edge in self.reachable(&[f]).into_iter().flat_map(|node| [node, !node]) {
            let top = self.branch(edge);
            values.insert(edge.0, combine(top, top.children().map(|child| values[&child.0])));
        }
        values[&f.0]
    }

    fn value_at(&self, level: Level, values: &[bool]) -> bool {
        level == ONE || values[self.order[usize::from(level)]]
    }
}
