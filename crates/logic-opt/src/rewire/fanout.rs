//! The transitive fanout (TFO) of the gate of a move, and the care set that follows from it.

use logic_core::NodeId;

use super::xag::Xag;
use crate::signature::Table;

/// How much of the TFO gives don't cares: so many levels, and at most so many gates.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    pub(super) levels: u8,
    pub(super) gates: usize,
}

impl Reach {
    pub(super) const WHOLE: Self = Self { levels: u8::MAX, gates: usize::MAX };
}

#[derive(Default)]
pub(super) struct Fanout {
    /// The gate, and then its TFO in order.
    pub(super) nodes: Vec<NodeId>,
    /// Those of them within reach, whose functions a move may change.
    pub(super) window: Vec<NodeId>,
    /// Those of the window that are read outside it, and so must keep their functions.
    pub(super) roots: Vec<NodeId>,
    /// By node, its level above the gate counted from 1, or 0 outside the TFO.
    pub(super) levels: Vec<u8>,
}

impl Fanout {
    /// Finds the fanout of `node`.
    pub(super) fn mark(&mut self, xag: &mut Xag, node: NodeId, reach: Reach) {
        let later = &xag.order[xag.places[node.index()] as usize..];
        self.levels.resize(xag.gates.len(), 0);
        self.nodes.drain(..).for_each(|old| self.levels[old.index()] = 0);
        self.nodes.push(node);
        let (gates, levels) = (&xag.gates[..], &mut self.levels[..]);
        levels[node.index()] = 1;
        for &later in later {
            let [a, b] = gates[later.index()].fanins;
            let level = levels[a.node().index()].max(levels[b.node().index()]);
            if level > 0 {
                levels[later.index()] = level.saturating_add(1);
                self.nodes.push(later);
            }
        }
        xag.work += (2 * later.len() + 8 * self.nodes.len()) as u64;

        self.window.clear();
        let near = self.nodes.iter().filter(|node| self.levels[node.index()] <= reach.levels);
        self.window.extend(near.take(reach.gates));
        let (gates, references) = (&xag.gates, &mut xag.references);
        let inner = || self.window[1..].iter().flat_map(|node| gates[node.index()].fanins);
        inner().for_each(|fanin| references[fanin.node().index()] -= 1);
        self.roots.clear();
        self.roots.extend(self.window.iter().filter(|node| references[node.index()] > 0));
        inner().for_each(|fanin| references[fanin.node().index()] += 1);
        if self.roots[0] == node {
            self.window.truncate(1);
            self.roots.truncate(1);
        }
    }

    /// The vectors under which complementing the gate changes a root. `flipped` is scratch space.
    pub(super) fn care<const W: usize>(
        &self,
        xag: &Xag,
        tables: &[Table<W>],
        flipped: &mut [Table<W>],
    ) -> Table<W> {
        flipped[self.window[0].index()] = !tables[self.window[0].index()];
        for node in &self.window[1..] {
            let sources = [tables, &*flipped];
            let table_of = |fanin: usize| &sources[usize::from(self.levels[fanin] > 0)][fanin];
            flipped[node.index()] = xag.gates[node.index()].evaluate(table_of);
        }
        let changes = self.roots.iter().map(|root| flipped[root.index()] ^ tables[root.index()]);
        changes.fold(Table::ZERO, |care, changes| care | changes)
    }
}
