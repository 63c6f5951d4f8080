//! The nodes that are held from outside the store.

use rustc_hash::FxHashMap;

use super::record::Edge;

/// Every edge that keeps nodes alive. Nodes move, so holders name them through this table.
#[derive(Clone, Default)]
pub(crate) struct Roots {
    /// Intermediate results of the running algorithm, which finds them by position.
    pub(crate) pinned: Vec<Edge>,
    slots: Vec<Slot>,
    slot_of: FxHashMap<u32, usize>,
    free: Vec<usize>,
}

/// A lasting name for a function. A node has one slot, so equal functions have equal handles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Handle {
    slot: usize,
    pub(crate) complemented: bool,
}

#[derive(Clone, Copy, Default)]
struct Slot {
    node: Edge,
    holders: usize,
}

impl Roots {
    pub(crate) fn hold(&mut self, edge: Edge) -> Handle {
        let node = edge.regular();
        let slot = *self.slot_of.entry(node.0).or_insert_with(|| {
            self.free.pop().unwrap_or_else(|| {
                self.slots.push(Slot::default());
                self.slots.len() - 1
            })
        });
        self.slots[slot].node = node;
        self.slots[slot].holders += 1;
        Handle { slot, complemented: edge.is_complemented() }
    }

    pub(crate) fn share(&mut self, handle: Handle) {
        self.slots[handle.slot].holders += 1;
    }

    pub(crate) fn release(&mut self, handle: Handle) {
        let slot = &mut self.slots[handle.slot];
        slot.holders -= 1;
        if slot.holders == 0 {
            self.slot_of.remove(&std::mem::take(&mut slot.node).0);
            self.free.push(handle.slot);
        }
    }

    pub(crate) fn edge(&self, handle: Handle) -> Edge {
        let node = self.slots[handle.slot].node;
        if handle.complemented { !node } else { node }
    }

    pub(crate) fn len(&self) -> usize {
        self.pinned.len() + self.slots.len()
    }

    pub(crate) fn edges(&self) -> impl Iterator<Item = Edge> {
        let held = self.slots.iter().map(|slot| slot.node);
        self.pinned.iter().copied().chain(held).filter(|edge| !edge.is_constant())
    }

    /// Follows the nodes to the indices in `new_index`.
    pub(super) fn relocate(&mut self, new_index: &[u32]) {
        for edge in &mut self.pinned {
            *edge = edge.moved(new_index);
        }
        self.slot_of.clear();
        for (index, slot) in self.slots.iter_mut().enumerate().filter(|(_, slot)| slot.holders > 0)
        {
            slot.node = slot.node.moved(new_index);
            self.slot_of.insert(slot.node.0, index);
        }
    }
}
