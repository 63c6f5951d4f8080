//! Swapping a variable `x` with the next one, `y`, in place.
//!
//! In every form, only nodes with the primary variable `x` or `y` are made or freed. So a swap
//! needs no lasting unique table: it hashes those nodes into a small table of its own. The Shannon
//! swap is from Rudell, "Dynamic Variable Ordering for Ordered Binary Decision Diagrams".
//!
//! A biconditional swap also rewrites the nodes `(p, x)` above. Their functions are taken apart
//! into *halves*, each a function of one pivot and the variables below both. The pivot is `y`
//! before the swap and `x` after it, so a half carries over as it is where `x == y`, and flipped
//! where `x != y`.

use super::levels::{Levels, Var};
use crate::Kind;
use crate::store::{Branch, Edge, ONE, Record};

/// Buffers that are kept from swap to swap.
#[derive(Clone, Default)]
pub(super) struct Scratch {
    /// Node indices by open addressing; 0 is an empty slot.
    table: Vec<u32>,
    shift: u32,
    moving: Vec<u32>,
    pairs: Vec<(u32, Halves)>,
    parents: Vec<(u32, [Halves; 2])>,
}

/// The function for `x != y` and that for `x == y`, both with the primary variable `x`. A half
/// that does not depend on its pivot has two equal children.
type Halves = [Branch; 2];

impl Levels {
    /// Swaps the variables at `level` and `level + 1`.
    pub(crate) fn swap(&mut self, level: usize) {
        let (x, y) = (self.order[level], self.order[level + 1]);
        self.order.swap(level, level + 1);
        self.steps += 1;
        if self.interact(x, y) {
            self.steps += (4 + self.width(x) + self.width(y)) as u64;
            if self.kind == Kind::Bdd {
                self.swap_shannon(x, y);
            } else {
                self.swap_biconditional(x, y);
            }
        }
    }

    fn swap_shannon(&mut self, x: Var, y: Var) {
        let mut moving = std::mem::take(&mut self.scratch.moving);
        let (nodes, list) = (&self.nodes, &mut self.by_primary[usize::from(x)]);
        // Partitioned without a branch, which would be mispredicted half the time.
        moving.resize(list.len(), 0);
        let (mut moved, mut kept) = (0, 0);
        for position in 0..list.len() {
            let index = list[position];
            let [low, high] = nodes[index as usize]
                .branch
                .children()
                .map(|child| nodes[child.index()].branch.primary);
            let moves = usize::from((low == y) | (high == y));
            (moving[moved], list[kept]) = (index, index);
            (moved, kept) = (moved + moves, kept + 1 - moves);
        }
        list.truncate(kept);
        if moved > 0 {
            self.hash_nodes(&[x], 2 * moved);
            for &index in &moving[..moved] {
                let [low, high] = self.nodes[index as usize].branch.children().map(|child| {
                    let record = &mut self.nodes[child.index()];
                    record.link -= 1;
                    let top = record.branch.signed_by(child);
                    if top.primary == y { top.children() } else { [child; 2] }
                });
                let differ = self.reference(Branch::new(x, ONE, low[0], high[0]));
                let equal = self.reference(Branch::new(x, ONE, low[1], high[1]));
                self.nodes[index as usize].branch = Branch::new(y, ONE, differ, equal);
            }
            self.sweep(y);
            self.by_primary[usize::from(y)].extend_from_slice(&moving[..moved]);
        }
        self.scratch.moving = moving;
    }

    fn swap_biconditional(&mut self, x: Var, y: Var) {
        let weak = self.kind == Kind::WeakBbdd;
        let mut parents = std::mem::take(&mut self.scratch.parents);
        let mut pairs = std::mem::take(&mut self.scratch.pairs);
        // All that changes is taken apart before anything is rewritten.
        self.steps += self.by_secondary.nodes(x).len() as u64;
        for &index in self.by_secondary.nodes(x) {
            let children = self.nodes[index as usize].branch.children();
            let tops = children.map(|child| self.nodes[child.index()].branch);
            if weak || tops.iter().any(|top| top.primary == y || top.secondary == y) {
                parents.push((index, children.map(|child| self.halves(child, x, y))));
            }
        }
        for var in [x, y] {
            let mut list = std::mem::take(&mut self.by_primary[usize::from(var)]);
            list.retain(|&index| {
                let moves = weak || self.nodes[index as usize].branch.secondary == y;
                if moves {
                    pairs.push((index, self.halves(Edge::to(index), x, y)));
                }
                !moves
            });
            self.by_primary[usize::from(var)] = list;
        }
        if !(pairs.is_empty() && parents.is_empty()) {
            self.steps += (2 * pairs.len() + 4 * parents.len()) as u64;
            self.hash_nodes(&[x, y], 3 * pairs.len() + 6 * parents.len());
            // A weak node that sinks to the lower level may be the child of another, so it is
            // first.
            for &(index, [_, half]) in pairs.iter().filter(|(_, [differ, equal])| differ == equal) {
                self.rewrite_pair(index, half);
                half.children().into_iter().for_each(|child| self.nodes[child.index()].link += 1);
            }
            for (index, halves) in pairs.drain(..).filter(|(_, [differ, equal])| differ != equal) {
                let [differ, equal] = halves.map(|half| self.reference(half));
                self.rewrite_pair(index, Branch::new(y, x, differ, equal));
            }
            for (index, [differ, equal]) in parents.drain(..) {
                // Where x != y, p differs from y just when it equals x.
                let (differ, equal) =
                    (self.join([equal[0], differ[1]], y), self.join([differ[0], equal[1]], y));
                let primary = self.nodes[index as usize].branch.primary;
                self.rewrite(index, Branch::new(primary, y, differ, equal));
            }
            self.sweep(y);
            self.sweep(x);
        }
        (self.scratch.parents, self.scratch.pairs) = (parents, pairs);
    }

    fn halves(&self, f: Edge, x: Var, y: Var) -> Halves {
        let half = |f: Edge, pivot: Var| {
            let top = self.nodes[f.index()].branch.signed_by(f);
            if top.primary == pivot {
                Branch { primary: x, ..top }
            } else {
                Branch::new(x, ONE, f, f)
            }
        };
        let top = self.nodes[f.index()].branch.signed_by(f);
        if top.primary != x {
            let half = half(f, y);
            [half.flipped(), half]
        } else if top.secondary == y {
            [half(top.differ, y).flipped(), half(top.equal, y)]
        } else {
            [top, top]
        }
    }

    /// A new reference to the function with these halves, now that `y` is above `x`.
    fn join(&mut self, [differ, equal]: Halves, y: Var) -> Edge {
        if differ == equal {
            return self.reference(equal);
        }
        if self.kind == Kind::Bbdd && differ == equal.flipped() {
            return self.reference(Branch { primary: y, ..equal });
        }
        let branch = Branch::new(y, equal.primary, self.reference(differ), self.reference(equal));
        let edge = self.reference(branch);
        branch.children().into_iter().for_each(|child| self.nodes[child.index()].link -= 1);
        edge
    }

    /// Gives a node new contents, whose children are counted already.
    fn rewrite(&mut self, index: u32, branch: Branch) {
        let old = std::mem::replace(&mut self.nodes[index as usize].branch, branch);
        old.children().into_iter().for_each(|child| self.nodes[child.index()].link -= 1);
        self.by_secondary.remove(old.secondary, index);
        self.by_secondary.insert(branch.secondary, index);
    }

    /// Rewrites a node of the two swapped levels, and lists and hashes it again.
    fn rewrite_pair(&mut self, index: u32, branch: Branch) {
        self.rewrite(index, branch);
        self.by_primary[usize::from(branch.primary)].push(index);
        self.scratch.insert(branch, index);
    }

    /// Starts the table with the nodes of `vars` and room for `extra` more.
    fn hash_nodes(&mut self, vars: &[Var], extra: usize) {
        let count = extra + vars.iter().map(|&var| self.width(var)).sum::<usize>();
        // Sparse for short probes while that fits the fastest cache, and dense beyond.
        let slots = (4 * count).min(1 << 12).max(count + count / 2).next_power_of_two();
        self.scratch.table.clear();
        self.scratch.table.resize(slots, 0);
        self.scratch.shift = 64 - slots.ilog2();
        for &index in vars.iter().flat_map(|&var| &self.by_primary[usize::from(var)]) {
            self.scratch.insert(self.nodes[index as usize].branch, index);
        }
    }

    /// A new reference to `branch`, which is found, made or, with equal children, skipped.
    #[inline(always)]
    fn reference(&mut self, branch: Branch) -> Edge {
        let sign = branch.equal;
        if branch.differ == branch.equal {
            self.nodes[sign.index()].link += 1;
            return sign;
        }
        let branch = branch.signed_by(sign);
        let table = &mut self.scratch.table;
        let mut slot = (branch.hash() >> self.scratch.shift) as usize;
        while table[slot] != 0 {
            let record = &mut self.nodes[table[slot] as usize];
            if record.branch == branch {
                record.link += 1;
                return Edge::to(table[slot]).signed_by(sign);
            }
            slot = (slot + 1) & (table.len() - 1);
        }
        let record = Record { branch, link: 1 };
        let index = if let Some(index) = self.free.pop() {
            self.nodes[index as usize] = record;
            index
        } else {
            self.nodes.push(record);
            self.nodes.len() as u32 - 1
        };
        table[slot] = index;
        self.nodes[branch.differ.index()].link += 1;
        self.nodes[branch.equal.index()].link += 1;
        self.by_primary[usize::from(branch.primary)].push(index);
        self.by_secondary.insert(branch.secondary, index);
        Edge::to(index).signed_by(sign)
    }

    /// Frees the nodes of `var` that have lost their last reference.
    fn sweep(&mut self, var: Var) {
        let list = &mut self.by_primary[usize::from(var)];
        let first_dead = self.free.len();
        self.free.resize(first_dead + list.len(), 0);
        let (mut dead, mut kept) = (first_dead, 0);
        for position in 0..list.len() {
            let index = list[position];
            let alive = usize::from(self.nodes[index as usize].link != 0);
            (list[kept], self.free[dead]) = (index, index);
            (kept, dead) = (kept + alive, dead + 1 - alive);
        }
        list.truncate(kept);
        self.free.truncate(dead);
        for &index in &self.free[first_dead..] {
            let branch = self.nodes[index as usize].branch;
            self.nodes[branch.differ.index()].link -= 1;
            self.nodes[branch.equal.index()].link -= 1;
            self.by_secondary.remove(branch.secondary, index);
        }
    }
}

impl Scratch {
    fn insert(&mut self, branch: Branch, index: u32) {
        let mut slot = (branch.hash() >> self.shift) as usize;
        while self.table[slot] != 0 {
            slot = (slot + 1) & (self.table.len() - 1);
        }
        self.table[slot] = index;
    }
}
