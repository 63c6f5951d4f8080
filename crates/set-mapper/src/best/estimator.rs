//! An estimate of the width, from the levels of a planar diagram without their columns.
//!
//! Two neighbouring taps can be 2 columns apart only if the children that face each other are
//! equal. Otherwise those need a position each, and the taps are at least 4 apart. The *load* of a
//! row is the width that its taps need by this rule alone.
//!
//! A move changes a few rows, and the levels below them soon become what they were. Only the levels
//! in between are unfolded again.

use std::ops::Range;

use super::cofactors::{Cofactors, Function};
use super::config::{Config, RowConfig};

/// The levels of the accepted configuration, and of the last one that was tried.
#[derive(Default)]
pub(super) struct Estimator {
    accepted: Vec<Step>,
    /// Its first `tried` steps would take the place of the accepted ones in `replaced`.
    trial: Vec<Step>,
    tried: usize,
    replaced: Range<usize>,
}

/// The loads of a configuration's rows.
#[derive(Clone, Copy)]
pub(super) struct Load {
    pub(super) peak: u32,
    /// The root mean square. Spare rows do not lower it.
    pub(super) mean: f64,
}

/// A row, and the level below it.
#[derive(Default)]
struct Step {
    row: RowConfig,
    load: u32,
    level: Vec<Function>,
}

impl Estimator {
    /// The loads of `config`, unless one of those that it changes is above `most`.
    pub(super) fn load(
        &mut self,
        from: &mut Cofactors,
        config: &Config,
        most: u32,
    ) -> Option<Load> {
        if from.trim() {
            self.accepted.clear();
        }
        let (rows, old) = (&config.rows, &self.accepted);
        let same = |(row, step): &(&RowConfig, &Step)| row.unfolds_as(step.row);
        let head = rows.iter().zip(old).take_while(same).count();
        let tail = rows[head..].iter().rev().zip(old[head..].iter().rev()).take_while(same).count();
        self.trial.resize_with(self.trial.len().max(rows.len()), Step::default);
        from.work += rows.len() as u64 / 4;

        let root = [from.shape.root];
        let level_above = |y: usize| y.checked_sub(1).map_or(&root[..], |y| &old[y].level);
        let (mut level, mut left) = (level_above(head), rows.len() - head);
        for (step, &row) in self.trial.iter_mut().zip(&rows[head..]) {
            if left <= tail && level == level_above(old.len() - left) {
                break;
            }
            step.unfold(from, level, row).filter(|&load| load <= most)?;
            (level, left) = (&step.level, left - 1);
        }
        (self.tried, self.replaced) = (rows.len() - head - left, head..old.len() - left);

        let steps = [&old[..head], &self.trial[..self.tried], &old[self.replaced.end..]];
        let (peak, squares) = steps.into_iter().flatten().fold((0, 0), |(peak, squares), step| {
            (step.load.max(peak), squares + u64::from(step.load).pow(2))
        });
        Some(Load { peak, mean: (squares as f64 / from.shape.variables as f64).sqrt() })
    }

    /// Accepts the configuration whose [`load`](Self::load) has just been found.
    pub(super) fn accept(&mut self) {
        let Range { start, end } = self.replaced;
        if self.tried != end - start {
            self.accepted.splice(start..end, (0..self.tried).map(|_| Step::default()));
        }
        self.accepted[start..start + self.tried].swap_with_slice(&mut self.trial[..self.tried]);
    }
}

/// The variables in `order`, each with the polarity that leaves the smaller level, or else with the
/// one that zigzags. Nothing if that makes more than `item_limit` items.
pub(super) fn greedy(
    from: &mut Cofactors,
    order: impl Iterator<Item = u32>,
    mut item_limit: usize,
) -> Option<Config> {
    from.trim();
    let (mut config, mut level) = (Config::default(), vec![from.shape.root]);
    let mut steps: [Step; 2] = Default::default();
    let is_zero = |&item: &Function| item == Function::ZERO;
    let size =
        |level: &[Function]| 2 * level.len() - level.iter().filter(|item| is_zero(item)).count();
    // The nets move away from a zero at the border.
    let shift = |level: &[Function]| {
        i32::from(level.first().is_some_and(is_zero)) - i32::from(level.last().is_some_and(is_zero))
    };
    let mut drift = 0;
    for variable in order {
        for (step, left) in steps.iter_mut().zip([true, false]) {
            step.unfold(from, &level, RowConfig { left, ..RowConfig::new(variable) })?;
        }
        // Off centre by half a column, so that a product keeps to two columns of nodes.
        let rank =
            |step: &&mut Step| (size(&step.level), (2 * (drift + shift(&step.level)) - 1).abs());
        let step = steps.iter_mut().min_by_key(rank)?;
        std::mem::swap(&mut level, &mut step.level);
        drift += shift(&level);
        item_limit = item_limit.checked_sub(level.len())?;
        config.rows.push(step.row);
    }
    Some(config)
}

impl Step {
    /// Becomes `row` under the level `above`, and returns its load.
    fn unfold(&mut self, from: &mut Cofactors, above: &[Function], row: RowConfig) -> Option<u32> {
        self.level.clear();
        let (mut load, mut previous) = (0, None);
        for &parent in above {
            if parent == Function::ZERO {
                previous = None;
                continue;
            }
            let [left, right] = row.sides(from.split(parent, row.variable));
            if previous != Some(left) {
                self.level.push(left);
                load += 2;
            }
            if right != left {
                self.level.push(right);
            }
            (load, previous) = (load + 2, Some(right));
            if from.is_overfull() {
                return None;
            }
        }
        // The leftmost tap needs no gap.
        (self.row, self.load) = (row, load - 2);
        Some(self.load)
    }
}
