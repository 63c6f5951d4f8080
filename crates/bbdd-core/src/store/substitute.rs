//! Restriction and quantification.

use rustc_hash::FxHashMap;

use super::{Branch, Edge, Full, Level, Store};
use crate::Kind;

type Memo = FxHashMap<u32, Edge>;

impl Store {
    /// `f` with the variable at `level` fixed to `value`.
    pub(crate) fn restrict(&mut self, f: Edge, level: Level, value: bool) -> Result<Edge, Full> {
        self.restrict_with(f, level, value, &mut Memo::default())
    }

    /// `f` with the variables at `levels`, in ascending order, quantified existentially.
    pub(crate) fn exists(&mut self, f: Edge, levels: &[Level]) -> Result<Edge, Full> {
        if self.kind == Kind::Bdd {
            return self.exists_shannon(f, levels, &mut Memo::default());
        }
        // The children of a biconditional node are not cofactors of one variable.
        levels.iter().rev().try_fold(f, |f, &level| {
            let (low, high) = (self.restrict(f, level, false)?, self.restrict(f, level, true)?);
            self.or(low, high)
        })
    }

    fn restrict_with(
        &mut self,
        f: Edge,
        level: Level,
        value: bool,
        memo: &mut Memo,
    ) -> Result<Edge, Full> {
        let top = self.branch(f.regular());
        if top.primary > level {
            return Ok(f);
        }
        if let Some(result) = memo.get(&f.regular().0) {
            return Ok(result.signed_by(f));
        }
        let differ = self.restrict_with(top.differ, level, value, memo)?;
        let equal = self.restrict_with(top.equal, level, value, memo)?;
        let result = if top.primary == level || top.secondary == level {
            let other = if top.primary == level { top.secondary } else { top.primary };
            let other = if other == super::ONE { Edge::TRUE } else { self.literal(other)? };
            self.ite(if value { other } else { !other }, equal, differ)?
        } else {
            self.make(Branch { differ, equal, ..top })?
        };
        memo.insert(f.regular().0, result);
        Ok(result.signed_by(f))
    }

    fn exists_shannon(&mut self, f: Edge, levels: &[Level], memo: &mut Memo) -> Result<Edge, Full> {
        let top = self.branch(f);
        let levels = &levels[levels.partition_point(|&level| level < top.primary)..];
        let Some(&first) = levels.first() else { return Ok(f) };
        if let Some(&result) = memo.get(&f.0) {
            return Ok(result);
        }
        let equal = self.exists_shannon(top.equal, levels, memo)?;
        let result = if first == top.primary && equal == Edge::TRUE {
            equal
        } else {
            let differ = self.exists_shannon(top.differ, levels, memo)?;
            if first == top.primary {
                self.or(differ, equal)?
            } else {
                self.make(Branch { differ, equal, ..top })?
            }
        };
        memo.insert(f.0, result);
        Ok(result)
    }
}
