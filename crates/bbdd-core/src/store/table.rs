//! The unique table and the collection of garbage.
//!
//! Nodes carry no reference counts. A collection marks from the roots and slides the survivors
//! down, which keeps the array in topological order. Hash chains run from new nodes to old, so a
//! lookup ends at the first node that is no newer than the children it looks for.

use super::{Branch, Edge, Full, MIN_BUCKETS, Record, Store};

impl Store {
    /// Frees the nodes that no root reaches.
    pub(crate) fn collect(&mut self) {
        self.cache.clear(self.nodes.len());
        self.compact();
        self.rebuild_tables();
    }

    /// The one edge for `branch`, which must be reduced.
    #[inline(always)]
    pub(super) fn intern(&mut self, branch: Branch) -> Result<Edge, Full> {
        let sign = branch.equal;
        let branch = branch.signed_by(sign);
        let hash = branch.hash();
        let newest_child = branch.differ.max(branch.equal).index() as u32;
        let mut index = self.buckets[(hash >> self.shift) as usize];
        while index > newest_child {
            let record = &self.nodes[index as usize];
            if record.branch == branch {
                return Ok(Edge::to(index).signed_by(sign));
            }
            index = record.link;
        }
        if self.nodes.len() >= self.capacity {
            self.grow()?;
        }
        let index = self.nodes.len() as u32;
        let link = std::mem::replace(&mut self.buckets[(hash >> self.shift) as usize], index);
        self.nodes.push(Record { branch, link });
        self.nodes_made += 1;
        Ok(Edge::to(index).signed_by(sign))
    }

    #[cold]
    fn grow(&mut self) -> Result<(), Full> {
        let len = self.nodes.len();
        if self.len() >= self.node_limit {
            return Err(Full);
        }
        if len >= self.buckets.len() {
            self.rehash(2 * self.buckets.len());
        }
        if len == self.nodes.capacity() {
            self.nodes.reserve_exact((len / 4).max(MIN_BUCKETS));
        }
        self.capacity = self.nodes.capacity().min(self.buckets.len()).min(self.node_limit + 1);
        Ok(())
    }

    fn rehash(&mut self, buckets: usize) {
        self.buckets.clear();
        self.buckets.reserve_exact(buckets);
        self.buckets.resize(buckets, 0);
        self.shift = 64 - buckets.ilog2();
        for (index, record) in self.nodes.iter_mut().enumerate().skip(1) {
            let head = &mut self.buckets[(record.branch.hash() >> self.shift) as usize];
            record.link = std::mem::replace(head, index as u32);
        }
        self.cache.grow_to((buckets / 4).min(1 << 14));
    }

    /// Drops the garbage and leaves the unique table stale.
    pub(super) fn compact(&mut self) {
        self.peak = self.peak();
        let mut new_index = vec![0u32; self.nodes.len()];
        for root in self.roots.edges() {
            new_index[root.index()] = 1;
        }
        for (index, record) in self.nodes.iter().enumerate().rev() {
            let mark = new_index[index];
            new_index[record.branch.differ.index()] |= mark;
            new_index[record.branch.equal.index()] |= mark;
        }
        new_index[0] = 0;
        let mut kept = 1;
        for index in 1..self.nodes.len() {
            if new_index[index] != 0 {
                let Branch { primary, secondary, differ, equal } = self.nodes[index].branch;
                self.nodes[kept].branch = Branch::new(
                    primary,
                    secondary,
                    differ.moved(&new_index),
                    equal.moved(&new_index),
                );
                new_index[index] = kept as u32;
                kept += 1;
            }
        }
        self.nodes.truncate(kept);
        self.roots.relocate(&new_index);
    }

    pub(super) fn rebuild_tables(&mut self) {
        let len = self.nodes.len();
        self.collect_at = 2 * len + self.roots.len();
        self.capacity = 0;
        self.rehash((len + 1).next_power_of_two().max(MIN_BUCKETS));
    }
}
