//! Node ids, and edges that carry a complement.

use std::fmt;
use std::ops::{BitXor, Not};

/// The index of a node in a graph. Node 0 is the constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    /// The node behind [`Signal::FALSE`] and [`Signal::TRUE`].
    pub const CONSTANT: Self = Self(0);

    /// The id of the node at `index`.
    ///
    /// # Panics
    /// If `index` is 2³¹ or more.
    #[inline]
    pub const fn new(index: usize) -> Self {
        assert!(index < 1 << 31, "a graph holds fewer than 2^31 nodes");
        Self(index as u32)
    }

    /// The position of the node, for indexing side tables.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// The node's own, uncomplemented output.
    #[inline]
    pub const fn signal(self) -> Signal {
        Signal(self.0 << 1)
    }
}

/// A node, possibly complemented. `!s` complements it, and `s ^ flag` does so if `flag` is set.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Signal(u32);

impl Signal {
    /// The constant 0.
    pub const FALSE: Self = Self(0);
    /// The constant 1.
    pub const TRUE: Self = Self(1);

    /// The constant with this value.
    #[inline]
    pub const fn constant(value: bool) -> Self {
        Self(value as u32)
    }

    /// The node that drives the signal.
    #[inline]
    pub const fn node(self) -> NodeId {
        NodeId(self.0 >> 1)
    }

    /// Whether the signal is the complement of its node.
    #[inline]
    pub const fn is_complemented(self) -> bool {
        self.0 & 1 == 1
    }

    /// The signal without its complement.
    #[inline]
    pub const fn regular(self) -> Self {
        Self(self.0 & !1)
    }

    /// The value of the signal, if it is a constant.
    #[inline]
    pub const fn as_constant(self) -> Option<bool> {
        if self.0 < 2 { Some(self.0 == 1) } else { None }
    }

    /// Twice the node's index, plus one if complemented: for tables with an entry per phase.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    /// What the signal becomes when each node is replaced by its entry in `images`.
    #[inline]
    pub fn image(self, images: &[Signal]) -> Signal {
        images[self.node().index()] ^ self.is_complemented()
    }

    /// The signal's bits, given those of every node.
    #[inline]
    pub fn word(self, node_words: &[u64]) -> u64 {
        node_words[self.node().index()] ^ u64::from(self.is_complemented()).wrapping_neg()
    }
}

impl Not for Signal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

impl BitXor<bool> for Signal {
    type Output = Self;

    #[inline]
    fn bitxor(self, complement: bool) -> Self {
        Self(self.0 ^ u32::from(complement))
    }
}

impl fmt::Debug for Signal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_constant() {
            Some(value) => write!(f, "{}", u8::from(value)),
            None if self.is_complemented() => write!(f, "!n{}", self.node().0),
            None => write!(f, "n{}", self.node().0),
        }
    }
}
