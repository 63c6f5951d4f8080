//! Sifting: each block of neighbouring variables tries the other levels and stays at the best.
//!
//! The method is Rudell's ("Dynamic Variable Ordering for Ordered Binary Decision Diagrams").
//! Blocks of two matter for biconditional diagrams, whose pairs single moves would part.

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
        Self { threshold: 4000, step_limit }
    }

    pub(crate) fn run(&mut self, levels: &mut Levels) {
        let before = levels.size();
        quick_pass(levels, self.step_limit);
        tracing::debug!(before, after = levels.size(), "sifted");
        self.threshold = self.threshold.max((2. * levels.size() as f64) as usize);
    }
}

/// One pass with tight limits.
pub(crate) fn quick_pass(levels: &mut Levels, step_limit: u64) {
    let pass = Pass { block: 1, growth: 0.1, local: 1., thin: 0., bound: 0.5, step_limit };
    pass.run(levels);
    if levels.kind != Kind::Bdd {
        Pass { block: 2, ..pass }.run(levels);
    }
}

/// Sifts single variables and pairs until neither gains.
pub(crate) fn converge(levels: &mut Levels, step_limit: u64) {
    loop {
        let before = levels.size();
        for block in [1, 2] {
            Pass { block, growth: 0.2, local: 10., thin: 0., bound: 1., step_limit }.run(levels);
        }
        if levels.size() >= before {
            break;
        }
    }
}

#[derive(Clone, Copy)]
struct Pass {
    block: usize,
    growth: f64,
    local: f64,
    thin: f64,
    bound: f64,
    step_limit: u64,
}

impl Pass {
    fn run(self, levels: &mut Levels) {
        let mut vars: Vec<Var> = levels.order.clone();
        vars.sort_by_key(|&var| Reverse(levels.width(var)));
        for var in vars {
            if levels.steps >= self.step_limit {
                break;
            }
            if (levels.width(var) as f64)
                < self.thin * levels.size() as f64 / levels.order.len() as f64
            {
                continue;
            }
            levels.steps += levels.order.len() as u64 / 4;
            let level = levels.order.iter().take_while(|&&other| other != var).count();
            if level + self.block <= levels.order.len() {
                self.sift(levels, level);
            }
        }
    }

    /// Moves the block whose top is at `start` to its best level.
    fn sift(self, levels: &mut Levels, start: usize) {
        let last = levels.order.len() - self.block;
        let (mut level, mut best) = (start, (levels.size(), start));
        for end in if 2 * start < last { [0, last] } else { [last, 0] } {
            if end == start {
                continue;
            }
            let block: Vec<Var> = levels.order[level..level + self.block].to_vec();
            let touches =
                |levels: &Levels, var: Var| block.iter().any(|&own| levels.interact(own, var));
            let weight = |levels: &Levels, var: Var| {
                if touches(levels, var) { levels.width(var) + 1 } else { 0 }
            };
            let ahead = if end < level { 0..level } else { level + self.block..levels.order.len() };
            let mut remaining: usize =
                levels.order[ahead].iter().map(|&var| weight(levels, var)).sum();
            let mut peak = 0;
            while level != end && remaining > 0 {
                let own: usize = block.iter().map(|&var| levels.width(var)).sum();
                let beyond = (end < start) == (level <= start) || level == start;
                if beyond {
                    let excess = (levels.size() - best.0) as f64;
                    if peak == 0 {
                        peak = own + 1;
                    }
                    if excess > self.growth * best.0 as f64 + 4.
                        || excess > self.local * peak as f64 + 8.
                        || excess >= own as f64 + self.bound * remaining as f64
                        || levels.size() > levels.node_limit
                        || levels.steps >= self.step_limit
                    {
                        break;
                    }
                }
                let next = levels.order[if end < level { level - 1 } else { level + self.block }];
                let w = weight(levels, next);
                if peak > 0 {
                    peak = peak.max(w);
                }
                remaining = remaining.saturating_sub(w);
                level = self.step(levels, level, end);
                if levels.size() <= best.0 {
                    best = (levels.size(), level);
                }
            }
        }
        while level != best.1 {
            level = self.step(levels, level, best.1);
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
