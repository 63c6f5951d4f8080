//! The defects in the columns of one beam, as masks.
//!
//! Edges that are stuck short join positions into *clusters*. A cluster is harmless while the array
//! touches it in one place: at one position, or at several that the array means to join by those very
//! edges. So a level only has to remember which clusters are taken.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;
use techlib::Stuck;

use super::bits;
use crate::Fabric;
use crate::fabric::is_position;

/// The cluster of each position at the end of a stuck-short edge.
pub(in crate::best) struct Clusters(FxHashMap<(i32, usize), Cluster>);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Cluster {
    number: usize,
    /// The lowest level that it reaches.
    last: usize,
}

impl Clusters {
    pub(in crate::best) fn of(fabric: &Fabric) -> Self {
        let mut positions = Vec::from_iter(fabric.shorts().flat_map(|edge| edge.ends()));
        positions.sort_unstable_by_key(|&(x, y)| (y, x));
        let numbers: FxHashMap<_, usize> = positions.iter().copied().zip(0..).collect();
        let mut sets = UnionFind::new(positions.len());
        for [upper, lower] in fabric.shorts().map(|edge| edge.ends()) {
            sets.union(numbers[&upper], numbers[&lower]);
        }
        let mut lasts = vec![0; positions.len()];
        positions.iter().for_each(|position| lasts[sets.find(numbers[position])] = position.1);
        let cluster = |number| Cluster { number, last: lasts[number] };
        Self(positions.iter().map(|&it| (it, cluster(sets.find(numbers[&it])))).collect())
    }
}

/// Up to 64 columns of a fabric.
pub(in crate::best) struct Strip<'a> {
    /// The column of the fabric that bit 0 stands for.
    first: i32,
    clusters: &'a Clusters,
    /// For each row, the nodes whose left and whose right edge is open.
    open: Vec<[u64; 2]>,
    /// The same for short edges.
    short: Vec<[u64; 2]>,
    /// For each level, the positions that are in a cluster.
    clustered: Vec<u64>,
}

/// What a step of the beam does on one level.
#[derive(Clone, Copy, Default)]
pub(super) struct Contact {
    /// The positions that it is the first to touch.
    pub(super) positions: u64,
    /// The nodes whose left and whose right edge may as well conduct always.
    pub(super) joins: [u64; 2],
}

impl<'a> Strip<'a> {
    pub(in crate::best) fn new(
        fabric: &Fabric,
        clusters: &'a Clusters,
        first: i32,
        rows: usize,
    ) -> Self {
        let bit = |x: i32| u32::try_from(x - first).ok().and_then(|it| 1u64.checked_shl(it));
        let (mut open, mut short) = (vec![[0; 2]; rows + 1], vec![[0; 2]; rows + 1]);
        for (edge, &stuck) in fabric.defects.iter().take_while(|it| it.0.y < rows) {
            let masks = if stuck == Stuck::Open { &mut open } else { &mut short };
            masks[edge.y][edge.side as usize] |= bit(edge.x).unwrap_or(0);
        }
        let mut clustered = vec![0; rows + 1];
        for &(x, y) in clusters.0.keys().filter(|it| it.1 <= rows) {
            clustered[y] |= bit(x).unwrap_or(0);
        }
        Self { first, clusters, open, short, clustered }
    }

    pub(super) fn takes_detector(&self, column: u8) -> bool {
        is_position(self.first + i32::from(column), 0)
    }

    pub(super) fn open(&self, y: usize) -> [u64; 2] {
        self.open[y]
    }

    /// Adds to the clusters that are `taken` those of `contacts`, which are on the levels up to `y`.
    /// Fails if one is then touched in two places.
    pub(super) fn take(&self, taken: &mut Vec<Cluster>, contacts: &[Contact], y: usize) -> bool {
        let cluster = |y, column: u32| self.clusters.0[&(self.first + column as i32, y)];
        let levels = || (0..=y).rev().zip(contacts.iter().rev());
        for (y, contact) in levels() {
            taken.extend(bits(contact.positions & self.clustered[y]).map(|it| cluster(y, it)));
        }
        for (y, contact) in levels() {
            for column in (0..2).flat_map(|side| bits(contact.joins[side] & self.short[y][side])) {
                let Some(place) = taken.iter().position(|&it| it == cluster(y, column)) else {
                    return false;
                };
                taken.swap_remove(place);
            }
        }
        taken.sort_unstable();
        let is_harmless = taken.windows(2).all(|pair| pair[0] != pair[1]);
        // The next step may still lay a bus in the level above this one.
        taken.retain(|cluster| cluster.last + 1 >= y);
        is_harmless
    }
}
