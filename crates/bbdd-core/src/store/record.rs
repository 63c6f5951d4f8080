//! Edges and nodes as they lie in memory.

use std::ops::Not;

/// A position in the variable order; 0 is the top.
pub(crate) type Level = u16;

/// The constant that counts as a last variable, below every level.
pub(crate) const ONE: Level = Level::MAX;

/// A node index and, in bit 0, a complement. Node 0 is the constant true.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge(pub(crate) u32);

impl Edge {
    pub(crate) const TRUE: Self = Self(0);
    pub(crate) const FALSE: Self = Self(1);

    pub(crate) fn to(index: u32) -> Self {
        Self(index << 1)
    }

    pub(crate) fn index(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub(crate) fn is_constant(self) -> bool {
        self.0 < 2
    }

    pub(crate) fn is_complemented(self) -> bool {
        self.0 & 1 == 1
    }

    pub(crate) fn regular(self) -> Self {
        Self(self.0 & !1)
    }

    /// This edge, complemented if `other` is.
    pub(crate) fn signed_by(self, other: Self) -> Self {
        Self(self.0 ^ (other.0 & 1))
    }

    /// This edge after the nodes have moved to the indices in `new_index`.
    pub(crate) fn moved(self, new_index: &[u32]) -> Self {
        Self::to(new_index[self.index()]).signed_by(self)
    }
}

impl Not for Edge {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The function `if primary == secondary { equal } else { differ }`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Branch {
    pub(crate) primary: Level,
    pub(crate) secondary: Level,
    pub(crate) differ: Edge,
    pub(crate) equal: Edge,
}

impl Branch {
    pub(crate) fn new(primary: Level, secondary: Level, differ: Edge, equal: Edge) -> Self {
        Self { primary, secondary, differ, equal }
    }

    /// This function, complemented if `edge` is.
    pub(crate) fn signed_by(self, edge: Edge) -> Self {
        Self { differ: self.differ.signed_by(edge), equal: self.equal.signed_by(edge), ..self }
    }

    /// This function with its primary variable complemented.
    pub(crate) fn flipped(self) -> Self {
        Self { differ: self.equal, equal: self.differ, ..self }
    }

    pub(crate) fn children(self) -> [Edge; 2] {
        [self.differ, self.equal]
    }

    pub(crate) fn hash(self) -> u64 {
        mix(self.differ, self.equal, u32::from(self.primary) | u32::from(self.secondary) << 16)
    }
}

/// A stored node: 16 bytes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Record {
    /// Its `equal` edge is regular.
    pub(crate) branch: Branch,
    /// The next node of the hash chain or, during reordering, the number of references.
    pub(crate) link: u32,
}

impl Record {
    pub(crate) const TERMINAL: Self = Self {
        branch: Branch { primary: ONE, secondary: ONE, differ: Edge::TRUE, equal: Edge::TRUE },
        link: 0,
    };
}

/// A multiplicative hash, whose high bits are the good ones.
pub(crate) fn mix(a: Edge, b: Edge, tag: u32) -> u64 {
    (u64::from(a.0) << 32 | u64::from(b.0))
        .wrapping_add(u64::from(tag).wrapping_mul(0xc2b2_ae3d_27d4_eb4f))
        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
}
