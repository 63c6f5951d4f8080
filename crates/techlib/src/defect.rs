//! Broken edges of a fabric of single-electron transistors.

use std::collections::BTreeMap;

/// The broken edges of one output's fabric.
pub type Defects = BTreeMap<Edge, Stuck>;

/// An edge of the fabric, named by the node above it. Edges sort row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    /// The row of the node.
    pub y: usize,
    /// Its column.
    pub x: i32,
    /// Which of its two edges.
    pub side: Side,
}

/// The direction in which an edge leaves its node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    /// To `(x - 1, y + 1)`.
    Left,
    /// To `(x + 1, y + 1)`.
    Right,
}

/// What a broken edge does, whatever its node is set to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stuck {
    /// It never conducts.
    Open,
    /// It always conducts.
    Short,
}

impl Side {
    /// Left, then right.
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    /// The columns that an edge on this side moves by.
    pub fn step(self) -> i32 {
        if self == Self::Left { -1 } else { 1 }
    }
}

impl Edge {
    /// The column and the row of the node, and of the position below.
    pub fn ends(self) -> [(i32, usize); 2] {
        [(self.x, self.y), (self.x + self.side.step(), self.y + 1)]
    }
}
