//! One level of an array of a fixed width, and all the ways to build the next row on it.
//!
//! Sets of positions are bit masks. Nodes lie in the columns from 1, so that edges can end in 0.

use std::hash::{Hash, Hasher};

use super::branch::{Branch, LEFT, RIGHT, Zone, may_merge};
use super::strip::{Cluster, Contact, Strip};
use crate::best::cofactors::Function;

/// All that the rows below need to know of the rows above.
#[derive(Clone, Default, PartialEq, Eq)]
pub(super) struct Level {
    /// The nonzero nets, from the left.
    pub(super) nets: Vec<Net>,
    /// The positions at which edges end, be they dead or part of a net.
    touched: u64,
    /// On a strip, the rows above it, and the clusters that they touch. Elsewhere no row is special.
    y: usize,
    taken: Vec<Cluster>,
}

impl Hash for Level {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.nets, self.touched).hash(state);
        if self.y > 0 {
            (self.y, &self.taken).hash(state);
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Net {
    pub(super) function: Function,
    pub(super) zone: Zone,
    /// Where the outermost edges arrive.
    pub(super) ends: [u8; 2],
    /// The outermost columns that can have a tap, with a bus in the row above if need be.
    pub(super) room: [u8; 2],
}

impl Level {
    /// What the nets carry, without their columns.
    pub(super) fn logic(&self) -> impl Iterator<Item = (Function, Zone)> {
        self.nets.iter().map(|net| (net.function, net.zone))
    }

    /// Whether every net can have a tap.
    pub(super) fn has_room(&self) -> bool {
        self.nets.iter().all(|net| net.room[LEFT] <= net.room[RIGHT])
    }

    /// How far the taps can move in all.
    pub(super) fn room(&self) -> u32 {
        self.nets.iter().map(|net| u32::from(net.room[RIGHT].saturating_sub(net.room[LEFT]))).sum()
    }
}

/// The nodes that one step adds.
#[derive(Clone, Copy, Default)]
pub(super) struct Nodes {
    pub(super) active: u64,
    pub(super) short: u64,
    /// The buses that lead to the taps, in the row above.
    pub(super) above: u64,
}

/// Lists the rows that can follow a level.
#[derive(Default)]
pub(super) struct Builder<'a> {
    strip: Option<&'a Strip<'a>>,
    /// The last column that can have a node.
    last: u8,
    /// The leftmost tap of each net so far.
    taps: Vec<u8>,
    below: Level,
    zones: Vec<Zone>,
    /// The steps taken so far.
    pub(super) work: u64,
}

impl<'a> Builder<'a> {
    pub(super) fn new(width: usize, strip: Option<&'a Strip>) -> Self {
        Self { strip, last: width as u8 - 1, ..Self::default() }
    }

    /// The level of the detector in `column`, or that below a short node there. It has no room for
    /// a bus, which more padding would short.
    pub(super) fn root(&self, function: Function, column: u8, is_padded: bool) -> Level {
        let ends = if is_padded { [column - 1, column + 1] } else { [column; 2] };
        let net = Net { function, zone: 0, ends, room: self.clamped(ends) };
        let (touched, mut taken) = (run(ends[LEFT], ends[RIGHT]), Vec::new());
        if let Some(strip) = self.strip {
            strip.take(&mut taken, &[Contact { positions: touched, joins: [0; 2] }], 0);
        }
        Level { nets: vec![net], touched, y: 0, taken }
    }

    /// The nodes below `level` whose left and whose right edge is open.
    fn open(&self, level: &Level) -> [u64; 2] {
        self.strip.map_or([0; 2], |strip| strip.open(level.y))
    }

    /// `columns` without those beyond the borders.
    fn clamped(&self, [left, right]: [u8; 2]) -> [u8; 2] {
        [if left == 0 { 2 } else { left }, if right > self.last { right - 2 } else { right }]
    }

    /// Calls `visit` for each way to give the nets of `level` their `branches`, while it asks for
    /// more.
    pub(super) fn each_row(
        &mut self,
        level: &Level,
        branches: &[Branch],
        visit: &mut impl FnMut(&Level, Nodes) -> bool,
    ) -> bool {
        let index = self.taps.len();
        let Some(net) = level.nets.get(index) else {
            return self.build(level, branches).is_none_or(|nodes| visit(&self.below, nodes));
        };
        self.work += 1;
        let [mut first, mut last] = net.room;
        last = last.saturating_sub(extent(branches[index]));
        if let Some(&tap) = self.taps.last() {
            let next = tap + extent(branches[index - 1]) + 2;
            // An open edge keeps two neighbours apart at no cost in columns.
            let open = self.open(level);
            let is_parted = (open[RIGHT] >> (next - 2) | open[LEFT] >> next) & 1 == 1;
            let may_touch = is_parted || can_share(&level.nets, branches, index);
            first = first.max(if may_touch { next } else { next + 2 });
            if is_tie(branches, index) {
                last = last.min(next);
            }
        }
        // Each net to the right needs two columns more.
        last = last.min(self.last.saturating_sub(2 * (level.nets.len() - 1 - index) as u8));
        (first..=last).step_by(2).all(|tap| {
            self.taps.push(tap);
            let wants_more = self.each_row(level, branches, visit);
            self.taps.pop();
            wants_more
        })
    }

    /// Makes the level below the chosen taps, unless a defect spoils it.
    fn build(&mut self, level: &Level, branches: &[Branch]) -> Option<Nodes> {
        let (mut nodes, mut used, open) = (Nodes::default(), level.touched, self.open(level));
        let broken = open[LEFT] | open[RIGHT];
        let mut taps = branches.iter().zip(&self.taps);
        if broken != 0 && !taps.all(|(&branch, &tap)| has_its_edges(branch, tap, open)) {
            return None;
        }
        for ((net, &branch), &tap) in level.nets.iter().zip(branches).zip(&self.taps) {
            let last = tap + extent(branch);
            let kind = if branch.is_short() { &mut nodes.short } else { &mut nodes.active };
            *kind |= run(tap, last);
            let span = run(tap.min(net.ends[LEFT]), last.max(net.ends[RIGHT]));
            nodes.above |= between(span) & !between(run(net.ends[LEFT], net.ends[RIGHT]));
            used |= span;
        }

        let below = &mut self.below.nets;
        below.clear();
        // The zones of `level` are numbered below this.
        let mut newest = level.nets.len() as Zone;
        for (index, (net, &tap)) in level.nets.iter().zip(&self.taps).enumerate() {
            let start = below.len();
            let mut add = |function, zone, ends| {
                if function != Function::ZERO {
                    below.push(Net { function, zone, ends, room: ends });
                }
            };
            match branches[index] {
                Branch::Short(part) | Branch::Tied { part, .. } => {
                    let [left, right] = open.map(|nodes| 2 * (nodes >> tap & 1) as u8);
                    add(part, net.zone, [tap - 1 + left, tap + 1 - right]);
                }
                Branch::Active([left, right]) => {
                    add(left, net.zone, [tap - 1; 2]);
                    add(right, net.zone, [tap + 1; 2]);
                }
                Branch::Fork(parts) => {
                    for (part, column) in parts.into_iter().zip([tap - 1, tap + 1, tap + 3]) {
                        newest += 1;
                        add(part, newest, [column; 2]);
                    }
                }
            }
            let Some(left) = index.checked_sub(1) else { continue };
            let before = self.taps[left] + extent(branches[left]);
            let bus = between(run(before + 1, tap - 1));
            if bus & (used | broken) == 0
                && (open[RIGHT] >> before | open[LEFT] >> tap) & 1 == 0
                && branches[index].sides()[LEFT] != Function::ZERO
                && can_share(&level.nets, branches, index)
            {
                let right = below.remove(start);
                let merged = &mut below[start - 1];
                merged.ends[RIGHT] = right.ends[RIGHT];
                if merged.zone != right.zone {
                    newest += 1;
                    merged.zone = newest;
                }
                nodes.short |= bus;
            }
        }
        let all = nodes.active | nodes.short;
        self.below.touched = (all & !open[RIGHT]) << 1 | (all & !open[LEFT]) >> 1;
        self.find_room(used | broken);
        self.renumber_zones();
        self.take_clusters(level, branches, nodes, used).then_some(nodes)
    }

    /// Whether the edges that are stuck short do the new `nodes` no harm. `used` is of `level`.
    fn take_clusters(
        &mut self,
        level: &Level,
        branches: &[Branch],
        nodes: Nodes,
        used: u64,
    ) -> bool {
        let Some(strip) = self.strip else { return true };
        // Beside those of short nodes, an edge may conduct always if it alone ends in a dead position.
        let all = nodes.active | nodes.short;
        let mut joins = [nodes.short; 2];
        for (&branch, &tap) in branches.iter().zip(&self.taps) {
            let is_dead = branch.sides().map(|function| u64::from(function == Function::ZERO));
            joins[LEFT] |= is_dead[LEFT] << tap & !(all << 2);
            joins[RIGHT] |= is_dead[RIGHT] << (tap + extent(branch)) & !(all >> 2);
        }
        let contacts = [
            Contact { positions: nodes.above, joins: [nodes.above; 2] },
            Contact { positions: (used | nodes.short) & !level.touched, joins },
            Contact { positions: self.below.touched, joins: [0; 2] },
        ];
        self.below.y = level.y + 1;
        self.below.taken.clone_from(&level.taken);
        strip.take(&mut self.below.taken, &contacts, self.below.y)
    }

    /// A bus needs untouched positions on both of its levels. Those `used` lie in the upper, and include
    /// the nodes with an open edge.
    fn find_room(&mut self, used: u64) {
        let touched = self.below.touched;
        let is_free = |from: u8, to: u8| (used >> from.midpoint(to) | touched >> to) & 1 == 0;
        for index in 0..self.below.nets.len() {
            let [mut left, mut right] = self.below.nets[index].ends;
            while left > 2 && is_free(left, left - 2) {
                left -= 2;
            }
            while right + 2 <= self.last && is_free(right, right + 2) {
                right += 2;
            }
            self.below.nets[index].room = self.clamped([left, right]);
        }
    }

    /// Numbers the zones from the left, so that equal levels are seen to be equal.
    fn renumber_zones(&mut self) {
        self.zones.clear();
        for net in &mut self.below.nets {
            let zone = if net.function == Function::ONE { Zone::MAX } else { net.zone };
            let known = self.zones.iter().position(|&other| other == zone);
            net.zone = known.unwrap_or(self.zones.len()) as Zone;
            self.zones.extend(known.is_none().then_some(zone));
        }
    }
}

/// Whether no edge that `branch` needs at `tap` is `open`. A short node needs just one of its two.
fn has_its_edges(branch: Branch, tap: u8, open: [u64; 2]) -> bool {
    let [left, right] = open.map(|nodes| nodes >> tap & 1 == 0);
    let [is_left_dead, is_right_dead] = branch.sides().map(|function| function == Function::ZERO);
    match branch {
        Branch::Short(_) => left || right,
        Branch::Tied { .. } => left && right,
        Branch::Active(_) => (left || is_left_dead) && (right || is_right_dead),
        Branch::Fork(_) => {
            let [inner, last] = open.map(|nodes| nodes >> (tap + 2) & 1 == 0);
            (left || is_left_dead) && right && inner && (last || is_right_dead)
        }
    }
}

/// Whether the left edge of the net at `index` may end in one position with the edge that faces it.
pub(super) fn can_share(nets: &[Net], branches: &[Branch], index: usize) -> bool {
    let pair = [branches[index - 1], branches[index]];
    let function = pair[LEFT].sides()[RIGHT];
    if function != pair[RIGHT].sides()[LEFT] {
        return false;
    }
    let same_zone =
        nets[index - 1].zone == nets[index].zone && !pair.iter().any(|it| it.opens_zone());
    is_tie(branches, index) || may_merge(function, same_zone, pair.iter().any(|it| it.is_short()))
}

/// Whether the net at `index` and the one before it are tied.
fn is_tie(branches: &[Branch], index: usize) -> bool {
    let faces = |index: usize, side| matches!(branches[index], Branch::Tied { fork, .. } if usize::from(fork) == side);
    faces(index - 1, RIGHT) || faces(index, LEFT)
}

/// The columns from a net's first tap to its last.
pub(super) fn extent(branch: Branch) -> u8 {
    if matches!(branch, Branch::Fork(_)) { 2 } else { 0 }
}

/// Every other column from `first` to `last`.
pub(super) fn run(first: u8, last: u8) -> u64 {
    0x5555_5555_5555_5555 << first & ((2 << last) - 1)
}

/// The short nodes that tie a run together.
fn between(run: u64) -> u64 {
    run << 1 & run >> 1
}
