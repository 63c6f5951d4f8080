//! What a row makes of one net, and which of the results may merge.
//!
//! A net with one tap drains into one net under any vector, so current that climbs from a merge
//! finds no other way down. A *fork* has two active taps side by side. Their common child is always
//! reached, and takes the part that both cofactors share; each outer child takes the rest of one.
//! The parts are disjoint, so there is still one path at most. A fork lets a term be finished early,
//! while the others wait in one net.
//!
//! Current must not climb to a fork and descend into another part. So, as in the paper's method,
//! each part opens a *zone*. Nets of different zones merge only through two active nodes, which
//! never conduct into a net at once, or if they carry 1, where the other parts are 0.
//!
//! A *tie* puts the climbing to use. Two neighbours have the same cofactor at one value, and the
//! other cofactor of the first is a part of it. The first then takes a short node to that part, and
//! the second forks into the same position. At that value the first reaches the rest of its cofactor
//! up through the fork. This joins the two nets, so it obeys the rule of a merge.

use crate::best::cofactors::{Cofactors, Function};
use crate::best::config::RowConfig;

pub(super) const LEFT: usize = 0;
pub(super) const RIGHT: usize = 1;

/// The taps of a net, with the functions on their edges from the left.
#[derive(Clone, Copy)]
pub(super) enum Branch {
    Short(Function),
    Active([Function; 2]),
    Fork([Function; 3]),
    /// The short node of a tie, and the side on which its fork lies.
    Tied {
        part: Function,
        fork: u8,
    },
}

impl Branch {
    /// What one tap in `row` makes of `function`.
    #[inline]
    pub(super) fn of(from: &mut Cofactors, function: Function, row: RowConfig) -> Self {
        let [left, right] = row.sides(from.split(function, row.variable));
        if left == right { Self::Short(left) } else { Self::Active([left, right]) }
    }

    /// The fork that can take the place of this tap, if its cofactors overlap.
    pub(super) fn forked(self, from: &mut Cofactors) -> Option<Self> {
        let Self::Active([left, right]) = self else { return None };
        // A constant would fork into nothing, or into a function and its complement.
        if left.is_constant() || right.is_constant() {
            return None;
        }
        from.parts(left, right).filter(|parts| parts[1] != Function::ZERO).map(Self::Fork)
    }

    pub(super) fn children(&self) -> &[Function] {
        match self {
            Self::Short(part) | Self::Tied { part, .. } => std::slice::from_ref(part),
            Self::Active(halves) => halves,
            Self::Fork(parts) => parts,
        }
    }

    /// The functions on the outermost edges.
    pub(super) fn sides(self) -> [Function; 2] {
        match self {
            Self::Short(part) | Self::Tied { part, .. } => [part; 2],
            Self::Active([left, right]) | Self::Fork([left, _, right]) => [left, right],
        }
    }

    pub(super) fn is_short(self) -> bool {
        matches!(self, Self::Short(_) | Self::Tied { .. })
    }

    pub(super) fn opens_zone(self) -> bool {
        matches!(self, Self::Fork(_) | Self::Tied { .. })
    }
}

/// Nets that current can enter by one edge alone.
pub(super) type Zone = u32;

/// Whether two neighbours that carry `function` may merge, if one `has_short` above it or neither.
pub(super) fn may_merge(function: Function, same_zone: bool, has_short: bool) -> bool {
    same_zone || !has_short || function == Function::ONE
}
