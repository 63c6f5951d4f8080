//! An array under construction: its positions, and the nets that they form.

use super::start::Start;
use crate::paper::table::Table;
use crate::{Array, Row};

pub(super) struct Layout<'a> {
    pub(super) levels: Vec<Level<'a>>,
    /// The least and the greatest column of a node.
    pub(super) used: [i32; 2],
    array: Array,
    joins: usize,
}

#[derive(Default)]
pub(super) struct Level<'a> {
    pub(super) nets: Vec<Net<'a>>,
    /// From the middle outwards, left and right in turn.
    positions: Vec<Position>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Position {
    #[default]
    Untouched,
    /// The unused edge of one active node ends here.
    Dead,
    /// Two unused edges end here, or a bus lies here.
    Blocked,
    /// Part of the level's net with this number.
    Net(usize),
}

pub(super) struct Net<'a> {
    /// The columns of its ends.
    pub(super) span: [i32; 2],
    pub(super) taps: Vec<Tap>,
    /// The taps above whose edges lead here, each with the number of its net.
    pub(super) feeds: Vec<(usize, Tap)>,
    /// The values of the rows below, if only one path leads on from here.
    pub(super) rest: Option<&'a [Option<bool>]>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Tap {
    pub(super) column: i32,
    pub(super) active: bool,
}

impl<'a> Layout<'a> {
    /// The detector alone.
    pub(super) fn new(table: &Table, polarities: &[bool]) -> Self {
        let row = |(&input, &left)| Row { input, left, ..Row::default() };
        let rows = table.inputs.iter().zip(polarities).map(row).collect();
        let mut levels: Vec<Level> = (0..=table.height()).map(|_| Level::default()).collect();
        levels[0].add_net(0, None);
        Self { levels, used: [0, 0], array: Array { rows, sources: Vec::new() }, joins: 0 }
    }

    /// The side, -1 or 1, to which an active node of `row` conducts under `value`.
    pub(super) fn side(&self, row: usize, value: bool) -> i32 {
        if self.array.rows[row].left == value { -1 } else { 1 }
    }

    /// Adds `term`, which leaves the array at `start` and then passes the columns of `path`.
    pub(super) fn add(&mut self, term: &'a [Option<bool>], start: &Start, path: &[i32]) {
        let mut net = self.leave(term, start);
        let (mut row, mut column) = (start.level(), start.column);
        for &next in path {
            let tap = Tap { column, active: term[row].is_some() };
            self.add_node(row, tap);
            self.levels[row].nets[net].taps.push(tap);
            let (below, other) = (&mut self.levels[row + 1], 2 * column - next);
            let child = match below.at(next) {
                Position::Net(joined) => joined,
                _ => below.add_net(next, Some(&term[row + 1..])),
            };
            below.nets[child].feeds.push((net, tap));
            match (tap.active, below.at(other)) {
                (false, _) => below.extend_net(child, other),
                (true, Position::Untouched) => below.set(other, Position::Dead),
                (true, _) => below.set(other, Position::Blocked),
            }
            (net, row, column) = (child, row + 1, next);
        }
        if self.levels[row].nets[net].feeds.len() > 1 {
            self.joins += 1;
        } else {
            self.array.sources.push(column);
        }
    }

    /// The array, and the number of terms that joined another.
    pub(super) fn finish(mut self) -> (Array, usize) {
        for row in &mut self.array.rows {
            row.active.sort_unstable();
            row.short.sort_unstable();
        }
        self.array.sources.sort_unstable();
        (self.array, self.joins)
    }

    /// Builds `start`, and returns the net that it lies on.
    fn leave(&mut self, term: &'a [Option<bool>], start: &Start) -> usize {
        let mut ancestor = start.origin.net;
        for level in self.levels[1..=start.origin.level].iter_mut().rev() {
            level.nets[ancestor].rest = None;
            ancestor = level.nets[ancestor].feeds[0].0;
        }
        let (level, mut net) = (start.level(), start.origin.net);
        if let Some(tap) = start.origin.tap {
            net = self.levels[level].add_net(start.anchor, Some(&term[level..]));
            self.levels[level].nets[net].feeds.push((start.origin.net, tap));
        }
        let side = (start.column - start.anchor).signum();
        for step in 1..=start.bus_length() as i32 {
            let end = start.anchor + 2 * side * step;
            self.add_node(level - 1, Tap { column: end - side, active: false });
            self.levels[level - 1].set(end - side, Position::Blocked);
            self.levels[level].extend_net(net, end);
        }
        net
    }

    fn add_node(&mut self, row: usize, Tap { column, active }: Tap) {
        let row = &mut self.array.rows[row];
        if active { &mut row.active } else { &mut row.short }.push(column);
        self.used = hull(self.used, column);
    }
}

impl<'a> Level<'a> {
    pub(super) fn at(&self, column: i32) -> Position {
        self.positions.get(slot(column)).copied().unwrap_or_default()
    }

    fn set(&mut self, column: i32, position: Position) {
        let slot = slot(column);
        self.positions.resize(self.positions.len().max(slot + 1), Position::Untouched);
        self.positions[slot] = position;
    }

    fn add_net(&mut self, column: i32, rest: Option<&'a [Option<bool>]>) -> usize {
        self.set(column, Position::Net(self.nets.len()));
        self.nets.push(Net { span: [column; 2], taps: Vec::new(), feeds: Vec::new(), rest });
        self.nets.len() - 1
    }

    fn extend_net(&mut self, net: usize, column: i32) {
        self.set(column, Position::Net(net));
        self.nets[net].span = hull(self.nets[net].span, column);
    }
}

fn hull([least, most]: [i32; 2], column: i32) -> [i32; 2] {
    [least.min(column), most.max(column)]
}

/// The columns of a level share their parity, so each gets a slot of its own.
fn slot(column: i32) -> usize {
    column.unsigned_abs() as usize - usize::from(column < 0)
}
