//! The places at which a term can leave the paths of earlier terms.

use std::ops::RangeInclusive;

use super::layout::{Layout, Position, Tap};

/// The position of a term's first node of its own.
pub(super) struct Start {
    pub(super) origin: Origin,
    /// The position that the current reaches today. A new bus leads from it to `column`.
    pub(super) anchor: i32,
    pub(super) column: i32,
}

/// The last net that a term shares with earlier ones.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Origin {
    pub(super) level: usize,
    pub(super) net: usize,
    /// The tap whose unused edge the term takes. Without one, it adds a tap.
    pub(super) tap: Option<Tap>,
}

impl Start {
    pub(super) fn level(&self) -> usize {
        self.origin.level + usize::from(self.origin.tap.is_some())
    }

    pub(super) fn bus_length(&self) -> u32 {
        self.anchor.abs_diff(self.column) / 2
    }
}

/// Every start of `term` whose bus ends within `window`.
pub(super) fn all(
    layout: &Layout,
    term: &[Option<bool>],
    window: &RangeInclusive<i32>,
) -> Vec<Start> {
    let mut starts = Vec::new();
    let mut walk = vec![(0, 0)];
    while let Some((level, number)) = walk.pop() {
        let net = &layout.levels[level].nets[number];
        let origin = Origin { level, net: number, tap: None };
        let mut tapped: Vec<i32> = net.taps.iter().map(|tap| tap.column).collect();
        tapped.sort_unstable();
        let free = (net.span[0]..=net.span[1]).step_by(2);
        let free = free.filter(|column| tapped.binary_search(column).is_err());
        starts.extend(free.map(|column| Start { origin, anchor: column, column }));
        starts.extend(buses(layout, origin, net.span[0], -1, window));
        starts.extend(buses(layout, origin, net.span[1], 1, window));

        for &tap in net.taps.iter().filter(|tap| tap.active == term[level].is_some()) {
            let side = term[level].map_or(1, |value| layout.side(level, value));
            let (below, column) = (&layout.levels[level + 1], tap.column + side);
            match below.at(column) {
                // Below a join, a new branch would extend the other terms as well.
                Position::Net(child) if below.nets[child].feeds.len() == 1 => {
                    walk.push((level + 1, child));
                }
                Position::Dead => {
                    let origin = Origin { tap: Some(tap), ..origin };
                    starts.push(Start { origin, anchor: column, column });
                    starts.extend(buses(layout, origin, column, side, window));
                }
                _ => {}
            }
        }
    }
    starts
}

/// The far ends of the buses that can lead from `anchor` to one `side`.
fn buses<'a>(
    layout: &'a Layout,
    origin: Origin,
    anchor: i32,
    side: i32,
    window: &'a RangeInclusive<i32>,
) -> impl Iterator<Item = Start> + 'a {
    let untouched = |level: usize, column| layout.levels[level].at(column) == Position::Untouched;
    let starts =
        (1..).map(move |nodes| Start { origin, anchor, column: anchor + 2 * side * nodes });
    starts.take_while(move |start| {
        // A bus in row 1 would block those in row 0, which are the way out that always exists.
        let level = start.level();
        !matches!(level, 0 | 2)
            && window.contains(&start.column)
            && untouched(level - 1, start.column - side)
            && untouched(level, start.column)
    })
}
