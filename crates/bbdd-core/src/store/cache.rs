//! The computed table: one entry a slot, overwritten on collision.

use super::record::{Edge, mix};

/// Remembers results by their three operands. No key starts with a constant.
#[derive(Clone)]
pub(super) struct Cache {
    entries: Vec<[u32; 4]>,
    shift: u32,
    /// Results that the running operation may still store before the table doubles.
    room: usize,
}

const MIN_ENTRIES: usize = 1 << 6;
const MAX_ENTRIES: usize = 1 << 22;

impl Cache {
    pub(super) fn new() -> Self {
        Self::with_entries(MIN_ENTRIES)
    }

    fn with_entries(count: usize) -> Self {
        Self { entries: vec![[0; 4]; count], shift: 64 - count.ilog2(), room: count / 2 }
    }

    #[inline]
    pub(super) fn get(&self, key: [Edge; 3]) -> Option<Edge> {
        let [f, g, h, result] = self.entries[self.slot(key)];
        ([Edge(f), Edge(g), Edge(h)] == key).then_some(Edge(result))
    }

    #[inline]
    pub(super) fn insert(&mut self, key: [Edge; 3], result: Edge) {
        let slot = self.slot(key);
        self.entries[slot] = [key[0].0, key[1].0, key[2].0, result.0];
        self.room -= 1;
        if self.room == 0 {
            self.grow_to(2 * self.entries.len());
        }
    }

    /// Most hits come from the operation that stored the entry, so the table is sized to the
    /// largest single operation, and stays in the processor's caches while those are small.
    pub(super) fn start_operation(&mut self) {
        self.room = self.entries.len() / 2;
    }

    #[cold]
    pub(super) fn grow_to(&mut self, count: usize) {
        let count = count.min(MAX_ENTRIES);
        if count > self.entries.len() {
            let old = std::mem::replace(self, Self::with_entries(count));
            for entry in old.entries.into_iter().filter(|entry| entry[0] != 0) {
                let slot = self.slot([Edge(entry[0]), Edge(entry[1]), Edge(entry[2])]);
                self.entries[slot] = entry;
            }
        }
        self.start_operation();
    }

    /// Forgets everything, at a cost in proportion to the `nodes` that the store held.
    pub(super) fn clear(&mut self, nodes: usize) {
        let count = nodes.next_power_of_two().clamp(MIN_ENTRIES, self.entries.len());
        self.entries.truncate(count);
        self.entries.fill([0; 4]);
        self.shift = 64 - count.ilog2();
    }

    fn slot(&self, [f, g, h]: [Edge; 3]) -> usize {
        (mix(f, g, h.0) >> self.shift) as usize
    }
}
