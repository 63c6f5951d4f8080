//! Conjunction, exclusive or and if-then-else.
//!
//! These are the recursions of Brace, Rudell and Bryant, "Efficient Implementation of a BDD
//! Package". With `STRONG`, a step expands about the first two variables that any operand depends
//! on. Without it, the level fixes the secondary variable: ONE, or in the weak form the next one.

use super::{Branch, Edge, Full, Level, ONE, Store};
use crate::Kind;

/// Third operands for the cache; a real if-then-else never ends in a constant.
const AND: Edge = Edge::FALSE;
const XOR: Edge = Edge::TRUE;

impl Store {
    /// The variable at `level` as a function.
    pub(crate) fn literal(&mut self, level: Level) -> Result<Edge, Full> {
        if self.kind == Kind::WeakBbdd {
            return Ok(self.literals(level)?[0]);
        }
        self.intern(Branch::new(level, ONE, Edge::FALSE, Edge::TRUE))
    }

    /// Every variable as a function, by index.
    pub(crate) fn variables(&mut self) -> Result<Vec<Edge>, Full> {
        let literals = self.run([], |store, []| store.literals(0))?;
        Ok(self.level_of.iter().map(|&level| literals[usize::from(level)]).collect())
    }

    /// The variables from level `top` down. A weak literal is a chain through those below it.
    fn literals(&mut self, top: Level) -> Result<Vec<Edge>, Full> {
        let mut literals = Vec::new();
        let (mut secondary, mut below) = (ONE, Edge::TRUE);
        for level in (top..self.order.len() as Level).rev() {
            let literal = self.intern(Branch::new(level, secondary, !below, below))?;
            if self.kind == Kind::WeakBbdd {
                (secondary, below) = (level, literal);
            }
            literals.push(literal);
        }
        literals.reverse();
        Ok(literals)
    }

    pub(crate) fn and(&mut self, f: Edge, g: Edge) -> Result<Edge, Full> {
        if self.kind == Kind::Bbdd {
            self.conjoin::<true>(f, g)
        } else {
            self.conjoin::<false>(f, g)
        }
    }

    pub(crate) fn or(&mut self, f: Edge, g: Edge) -> Result<Edge, Full> {
        Ok(!self.and(!f, !g)?)
    }

    pub(crate) fn xor(&mut self, f: Edge, g: Edge) -> Result<Edge, Full> {
        if self.kind == Kind::Bbdd { self.add::<true>(f, g) } else { self.add::<false>(f, g) }
    }

    pub(crate) fn ite(&mut self, f: Edge, g: Edge, h: Edge) -> Result<Edge, Full> {
        if self.kind == Kind::Bbdd {
            self.select::<true>(f, g, h)
        } else {
            self.select::<false>(f, g, h)
        }
    }

    /// The edge for `branch`, whose children do not depend on its primary variable.
    pub(crate) fn make(&mut self, branch: Branch) -> Result<Edge, Full> {
        if self.kind == Kind::Bbdd {
            self.reduce::<true>(branch)
        } else {
            self.reduce::<false>(branch)
        }
    }

    #[inline(always)]
    fn conjoin<const STRONG: bool>(&mut self, f: Edge, g: Edge) -> Result<Edge, Full> {
        let (f, g) = (f.min(g), f.max(g));
        if f == Edge::TRUE || f == g {
            Ok(g)
        } else if f == Edge::FALSE || f == !g {
            Ok(Edge::FALSE)
        } else {
            self.conjoin_nodes::<STRONG>(f, g)
        }
    }

    fn conjoin_nodes<const STRONG: bool>(&mut self, f: Edge, g: Edge) -> Result<Edge, Full> {
        self.expand::<STRONG, 2>([f, g, AND], |store, [f, g]| store.conjoin::<STRONG>(f, g))
    }

    #[inline(always)]
    fn add<const STRONG: bool>(&mut self, f: Edge, g: Edge) -> Result<Edge, Full> {
        let (low, high) = (f.min(g).regular(), f.max(g).regular());
        let sum = if low == high {
            Edge::FALSE
        } else if low == Edge::TRUE {
            !high
        } else {
            self.add_nodes::<STRONG>(low, high)?
        };
        Ok(sum.signed_by(f).signed_by(g))
    }

    fn add_nodes<const STRONG: bool>(&mut self, f: Edge, g: Edge) -> Result<Edge, Full> {
        self.expand::<STRONG, 2>([f, g, XOR], |store, [f, g]| store.add::<STRONG>(f, g))
    }

    fn select<const STRONG: bool>(&mut self, f: Edge, g: Edge, h: Edge) -> Result<Edge, Full> {
        let (f, g, h) = if f.is_complemented() { (!f, h, g) } else { (f, g, h) };
        let g = if g.regular() == f { Edge::TRUE.signed_by(g) } else { g };
        let h = if h.regular() == f { Edge::FALSE.signed_by(h) } else { h };
        if f == Edge::TRUE || g == h {
            Ok(g)
        } else if h.is_constant() {
            Ok(self.conjoin::<STRONG>(f, g.signed_by(!h))?.signed_by(!h))
        } else if g.is_constant() {
            Ok(self.conjoin::<STRONG>(!f, h.signed_by(!g))?.signed_by(!g))
        } else if g == !h {
            self.add::<STRONG>(f, h)
        } else {
            let key = [f, g.regular(), h.signed_by(g)];
            let recurse = |store: &mut Self, [f, g, h]: [Edge; 3]| store.select::<STRONG>(f, g, h);
            Ok(self.expand::<STRONG, 3>(key, recurse)?.signed_by(g))
        }
    }

    /// One step of a recursion on the first `N` edges of `key`.
    #[inline(always)]
    fn expand<const STRONG: bool, const N: usize>(
        &mut self,
        key: [Edge; 3],
        recurse: impl Fn(&mut Self, [Edge; N]) -> Result<Edge, Full>,
    ) -> Result<Edge, Full> {
        // Read before the cache, so that the loads overlap.
        let tops: [Branch; N] = std::array::from_fn(|i| self.branch(key[i]));
        if let Some(result) = self.cache.get(key) {
            return Ok(result);
        }
        self.steps += 1;
        if self.steps > self.deadline {
            return Err(Full);
        }
        let primary = tops.iter().fold(ONE, |first, top| first.min(top.primary));
        let secondary = tops.iter().fold(ONE, |first, top| {
            let other = if STRONG { top.primary } else { ONE };
            first.min(if top.primary == primary { top.secondary } else { other })
        });
        let (mut differ, mut equal) = ([Edge::TRUE; N], [Edge::TRUE; N]);
        for (i, top) in tops.into_iter().enumerate() {
            [differ[i], equal[i]] = if top.primary != primary {
                [key[i]; 2]
            } else if !STRONG || top.secondary == secondary {
                top.children()
            } else {
                // The operand skips the secondary variable, which now stands in for the primary.
                let renamed = Branch { primary: secondary, ..top };
                [self.intern(renamed.flipped())?, self.intern(renamed)?]
            };
        }
        // Starts to load the second call's nodes while the first one runs.
        std::hint::black_box(differ.map(|edge| self.nodes[edge.index()].link));
        let equal = recurse(self, equal)?;
        let differ = recurse(self, differ)?;
        let result = self.reduce::<STRONG>(Branch::new(primary, secondary, differ, equal))?;
        self.cache.insert(key, result);
        Ok(result)
    }

    #[inline(always)]
    fn reduce<const STRONG: bool>(&mut self, mut branch: Branch) -> Result<Edge, Full> {
        if branch.differ == branch.equal {
            return Ok(branch.equal);
        }
        if STRONG && branch.secondary != ONE {
            // Children that are mirror images in the secondary variable cancel it.
            let equal = self.branch(branch.equal);
            if equal.primary == branch.secondary && self.branch(branch.differ) == equal.flipped() {
                branch = Branch { primary: branch.primary, ..equal };
            }
        }
        self.intern(branch)
    }
}
