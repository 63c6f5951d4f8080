//! The fabric of one output with its defects, and an array in its place there.

use logic_core::Rng;
use rustc_hash::{FxHashMap, FxHashSet};
use techlib::{Defects, Edge, Side, Stuck};

use crate::{Array, Row};

/// The columns and the broken edges that the array of one output has to work with.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fabric {
    /// It has the columns `|x| ≤ width / 2`, or any if this is 0.
    pub width: usize,
    /// Its broken edges.
    pub defects: Defects,
}

/// An [`Array`] on a [`Fabric`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Placement {
    /// The nodes, with their columns counted from the detector.
    pub array: Array,
    /// The column of the fabric that the detector is on.
    pub detector: i32,
    /// The fabric.
    pub fabric: Fabric,
}

/// When an edge that is not open conducts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conducts {
    /// While the input of its row has this value.
    At(bool),
    /// Under every vector.
    Always,
}

impl Fabric {
    /// A fabric with these `defects`.
    pub fn new(width: usize, defects: Defects) -> Self {
        Self { width, defects }
    }

    /// A fabric of so many `rows`, in which each edge is open or short with these chances. Under one
    /// `seed`, it has the defects of every narrower fabric and of every lower chance.
    pub fn random(width: usize, rows: usize, [open, short]: [f64; 2], seed: u64) -> Self {
        let reach = Self::new(width, Defects::new()).reach();
        let nodes = (0..rows).flat_map(|y| (-reach..=reach).map(move |x| (x, y)));
        let edges = nodes.filter(|&(x, y)| is_position(x, y));
        let edges = edges.flat_map(|(x, y)| Side::BOTH.map(|side| Edge { x, y, side }));
        let broken = |edge: Edge| {
            let number = (edge.y as u64) << 32 | u64::from((2 * edge.x + edge.side as i32) as u32);
            match Rng::stream(seed, number).unit() {
                draw if draw <= open => Some((edge, Stuck::Open)),
                draw if draw > 1.0 - short => Some((edge, Stuck::Short)),
                _ => None,
            }
        };
        Self::new(
            width,
            edges.filter(|it| it.ends()[1].0.abs() <= reach).filter_map(broken).collect(),
        )
    }

    /// The last column to either side.
    pub fn reach(&self) -> i32 {
        if self.width == 0 { i32::MAX } else { i32::try_from(self.width / 2).unwrap_or(i32::MAX) }
    }

    /// The edges that are stuck short, and have both ends in the fabric.
    pub(crate) fn shorts(&self) -> impl Iterator<Item = Edge> {
        let is_inside = |edge: &Edge| edge.ends().iter().all(|end| end.0.abs() <= self.reach());
        self.defects.iter().filter(|it| *it.1 == Stuck::Short).map(|it| *it.0).filter(is_inside)
    }

    /// The edges of `array` that can conduct with its detector in this column, as the defects leave
    /// them. Their columns are the fabric's. Those under its nodes come first, row by row, and then the
    /// stuck ones that are joined to those.
    pub(crate) fn edges(&self, array: &Array, detector: i32) -> Vec<(Edge, Conducts)> {
        let mut edges = Vec::new();
        for (edge, conducts) in array.edges() {
            let edge = Edge { x: edge.x + detector, ..edge };
            match self.defects.get(&edge) {
                None => edges.push((edge, conducts)),
                Some(Stuck::Short) => edges.push((edge, Conducts::Always)),
                Some(Stuck::Open) => {}
            }
        }
        let mut stuck_at = FxHashMap::<_, Vec<Edge>>::default();
        for edge in self.shorts() {
            edge.ends().into_iter().for_each(|end| stuck_at.entry(end).or_default().push(edge));
        }
        if stuck_at.is_empty() {
            return edges;
        }
        let mut listed: FxHashSet<Edge> = edges.iter().map(|it| it.0).collect();
        let mut pending = Vec::from_iter(edges.iter().flat_map(|it| it.0.ends()));
        pending.extend(array.sources.iter().map(|x| (x + detector, array.rows.len())));
        pending.push((detector, 0));
        while let Some(position) = pending.pop() {
            for edge in stuck_at.remove(&position).into_iter().flatten() {
                edges.extend(listed.insert(edge).then_some((edge, Conducts::Always)));
                pending.extend(edge.ends());
            }
        }
        edges
    }
}

impl Placement {
    /// `array` with its detector on a column of `fabric`.
    pub fn new(array: Array, detector: i32, fabric: Fabric) -> Self {
        Self { array, detector, fabric }
    }

    /// The edges that can conduct, as the defects leave them, with the columns of the fabric. Stuck
    /// edges that nothing of the array is joined to are left out.
    pub fn edges(&self) -> Vec<(Edge, Conducts)> {
        self.fabric.edges(&self.array, self.detector)
    }
}

impl From<Array> for Placement {
    /// On a fabric without borders or defects.
    fn from(array: Array) -> Self {
        Self::new(array, 0, Fabric::default())
    }
}

impl Array {
    /// The edges of the nodes, row by row: those of the short nodes, and then those of the active.
    pub(crate) fn edges(&self) -> impl Iterator<Item = (Edge, Conducts)> {
        self.rows.iter().enumerate().flat_map(|(y, row)| {
            let short = row.short.iter().map(|&x| (x, [Conducts::Always; 2]));
            let active = row.active.iter().map(|&x| (x, [row.left, !row.left].map(Conducts::At)));
            short.chain(active).flat_map(move |(x, conducts)| {
                Side::BOTH.map(|side| Edge { x, y, side }).into_iter().zip(conducts)
            })
        })
    }

    /// The first and the last column that the detector, an edge or a source reaches.
    pub fn span(&self) -> (i32, i32) {
        let nodes = self.rows.iter().flat_map(|row| row.active.iter().chain(&row.short));
        let ends = nodes.flat_map(|x| [x.saturating_sub(1), x.saturating_add(1)]);
        ends.chain(self.sources.iter().copied()).fold((0, 0), |(a, b), x| (a.min(x), b.max(x)))
    }

    /// The mirror image, which has the same function.
    pub(crate) fn mirrored(&self) -> Self {
        let flipped = |columns: &[i32]| columns.iter().rev().map(|x| -x).collect();
        let rows = self.rows.iter().map(|row| Row {
            input: row.input,
            left: !row.left,
            active: flipped(&row.active),
            short: flipped(&row.short),
        });
        Self { rows: rows.collect(), sources: flipped(&self.sources) }
    }
}

/// Whether `x + y` is even.
pub(crate) fn is_position(x: i32, y: usize) -> bool {
    (x % 2 == 0) == y.is_multiple_of(2)
}
