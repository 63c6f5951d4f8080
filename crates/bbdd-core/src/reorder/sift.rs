//! Sifting: each block of neighbouring variables tries the other levels and stays at the best.
//!
//! The method is Rudell's ("Dynamic Variable Ordering for Ordered Binary Decision Diagrams"), with
//! two changes. Blocks of two are sifted too, because single moves separate the pairs that a
//! biconditional diagram compares. And a block turns back once the growth is large beside the
//! levels that it has passed, however small it is beside the whole diagram.

use std::cmp::Reverse;

use super::levels::{Levels, Var};
use crate::Kind;

/// When a store sifts without being asked.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Schedule {
    /// The number of living nodes that sets off the next pass.
    pub(crate) threshold: usize,
    /// The step count at which reordering ends for good.
    pub(crate) step_limit: u64,
}

impl Schedule {
    pub(crate) const NEVER: Self = Self { threshold: usize::MAX, step_limit: 0 };

    pub(crate) fn until(step_limit: u64) -> Self {
        /// A diagram of fewer nodes is cheap under any order, so it is not sifted.
        const FIRST_THRESHOLD: usize = 4000;
        Self { threshold: FIRST_THRESHOLD, step_limit }
    }

    /// The steps after which one operation is interrupted for a pass.
    pub(crate) fn patience(self) -> u64 {
        (self.threshold as u64).saturating_mul(8)
    }

    pub(crate) fn run(&mut self, levels: &mut Levels) {
        let before = levels.size();
        let blocks: &[usize] = if levels.kind == Kind::Bdd { &[1] } else { &[1, 2] };
        sift(levels, blocks, Tolerance::Tight, self.step_limit);
        tracing::debug!(before, after = levels.size(), "sifted");
        self.threshold = self.threshold.max(2 * levels.size());
    }
}

/// Sifts single variables and pairs once, within tight limits.
pub(crate) fn quick_pass(levels: &mut Levels, step_limit: u64) {
    sift(levels, &[1, 2], Tolerance::Tight, step_limit);
}

/// Sifts single variables and pairs until neither gains.
pub(crate) fn converge(levels: &mut Levels, step_limit: u64) {
    loop {
        let before = levels.size();
        sift(levels, &[1, 2], Tolerance::Loose, step_limit);
        if levels.size() >= before {
            break;
        }
    }
}

fn sift(levels: &mut Levels, blocks: &[usize], tolerance: Tolerance, step_limit: u64) {
    for &block in blocks {
        Pass { block, tolerance, step_limit }.run(levels);
    }
}

/// How far the diagram may grow while a block moves on in search of a later gain.
#[derive(Clone, Copy)]
enum Tolerance {
    Tight,
    Loose,
}

impl Tolerance {
    /// The nodes allowed above the `best` size, given the `widest` level met on the way.
    fn allowance(self, best: usize, widest: usize) -> usize {
        4 + match self {
            Self::Tight => (best / 10).min(widest + 4),
            Self::Loose => (best / 5).min(10 * widest),
        }
    }
}

/// One round over all variables, each at the top of a block of `block` levels.
#[derive(Clone, Copy)]
struct Pass {
    block: usize,
    tolerance: Tolerance,
    step_limit: u64,
}

/// A level for a block, and the size of the diagram with the block there.
struct Place {
    level: usize,
    size: usize,
}

impl Pass {
    fn run(self, levels: &mut Levels) {
        let mut vars = levels.order.clone();
        vars.sort_by_key(|&var| Reverse(levels.width(var)));
        for var in vars {
            logic_core::cancel::checkpoint();
            if levels.steps >= self.step_limit {
                break;
            }
            // Finding the block and its bounds takes a scan of the order.
            levels.steps += levels.order.len() as u64 / 4;
            let level = levels.order.iter().take_while(|&&other| other != var).count();
            if level + self.block <= levels.order.len() {
                self.place(levels, level);
            }
        }
    }

    /// Moves the block whose top is at `start` to its best level.
    fn place(self, levels: &mut Levels, start: usize) {
        let last = levels.order.len() - self.block;
        let (near, far) = if 2 * start < last { (0, last) } else { (last, 0) };
        let mut best = Place { level: start, size: levels.size() };
        let mut level = self.explore(levels, start, near, &mut best);
        if far != start {
            self.travel(levels, level, start);
            level = self.explore(levels, start, far, &mut best);
        }
        self.travel(levels, level, best.level);
    }

    /// Moves the block from `level` towards `end` while a gain is likely, and returns where it is.
    fn explore(self, levels: &mut Levels, mut level: usize, end: usize, best: &mut Place) -> usize {
        let block = [levels.order[level], levels.order[level + self.block - 1]];
        let block = &block[..self.block];
        // Only the levels that interact with the block can change as it passes them.
        let weight = |levels: &Levels, var: Var| {
            let interacts = block.iter().any(|&own| levels.interact(own, var));
            if interacts { levels.width(var) + 1 } else { 0 }
        };
        let own_width = |levels: &Levels| block.iter().map(|&var| levels.width(var)).sum::<usize>();
        let ahead = if end < level { 0..level } else { level + self.block..levels.order.len() };
        let mut remaining: usize = levels.order[ahead].iter().map(|&var| weight(levels, var)).sum();
        let mut widest = own_width(levels);
        while level != end && remaining > 0 && levels.steps < self.step_limit {
            let excess = levels.size() - best.size;
            if excess > self.tolerance.allowance(best.size, widest)
                || excess >= own_width(levels) + remaining
                || levels.size() > levels.node_limit
            {
                break;
            }
            let neighbour = if end < level { level - 1 } else { level + self.block };
            let passed = weight(levels, levels.order[neighbour]);
            widest = widest.max(passed);
            remaining = remaining.saturating_sub(passed);
            level = self.step(levels, level, end);
            if levels.size() <= best.size {
                *best = Place { level, size: levels.size() };
            }
        }
        level
    }

    fn travel(self, levels: &mut Levels, mut level: usize, goal: usize) {
        while level != goal {
            level = self.step(levels, level, goal);
        }
    }

    /// Moves the block at `level` one level towards `goal`, and returns where it is.
    fn step(self, levels: &mut Levels, level: usize, goal: usize) -> usize {
        if goal < level {
            (level - 1..level - 1 + self.block).for_each(|upper| levels.swap(upper));
            level - 1
        } else {
            (level..level + self.block).rev().for_each(|upper| levels.swap(upper));
            level + 1
        }
    }
}
