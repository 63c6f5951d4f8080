//! The cheapest ways down from every start of a term, by dynamic programming over positions.

use std::ops::RangeInclusive;

use super::layout::{Layout, Position};
use super::start::Start;

/// For each level, the positions that the term can reach, by rising column.
pub(super) struct Descents {
    levels: Vec<Vec<Reached>>,
}

/// A start, and a way down from it.
pub(super) struct Route<'a> {
    pub(super) start: &'a Start,
    pub(super) cost: Cost,
    pub(super) join: Option<Join>,
}

/// The end of a descent in an earlier net.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Join {
    pub(super) level: usize,
    pub(super) net: usize,
    /// Whether the descent's last node is active.
    pub(super) active: bool,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Cost {
    /// The columns needed to the left and to the right of those in use.
    overhang: [i32; 2],
    nodes: u32,
    /// The sum of the nodes' distances from column 0.
    distance: u64,
}

struct Reached {
    column: i32,
    /// The best way on that ends in a new source, and the best that ends in a join.
    ways: [Option<Way>; 2],
}

#[derive(Clone, Copy, Default)]
struct Way {
    cost: Cost,
    next: i32,
    join: Option<Join>,
}

impl Cost {
    pub(super) fn key(self) -> (i32, u32, u64) {
        (self.overhang[0] + self.overhang[1], self.nodes, self.distance)
    }

    fn with_node(self, column: i32, used: [i32; 2]) -> Self {
        let [left, right] = self.overhang;
        Self {
            overhang: [left.max(used[0] - column), right.max(column - used[1])],
            nodes: self.nodes + 1,
            distance: self.distance + u64::from(column.unsigned_abs()),
        }
    }
}

impl Descents {
    /// The descents of `term` whose nodes lie within `window`.
    pub(super) fn new(
        layout: &Layout,
        term: &[Option<bool>],
        starts: &[Start],
        window: &RangeInclusive<i32>,
        may_join: bool,
    ) -> Self {
        let mut columns = vec![Vec::new(); term.len() + 1];
        starts.iter().for_each(|start| columns[start.level()].push(start.column));
        for row in 0..term.len() {
            columns[row].retain(|column| window.contains(column));
            let edges = columns[row].iter().flat_map(|&column| edges(layout, term, row, column));
            let free = edges.filter(|&next| layout.levels[row + 1].at(next) == Position::Untouched);
            let mut below: Vec<i32> = free.chain(columns[row + 1].iter().copied()).collect();
            below.sort_unstable();
            below.dedup();
            columns[row + 1] = below;
        }

        let source = |&column: &i32| Reached { column, ways: [Some(Way::default()), None] };
        let mut descents = Self { levels: columns.iter().map(|_| Vec::new()).collect() };
        descents.levels[term.len()] = columns[term.len()].iter().map(source).collect();
        for row in (0..term.len()).rev() {
            let reach = |&column: &i32| descents.reach(layout, term, row, column, may_join);
            descents.levels[row] = columns[row].iter().map(reach).collect();
        }
        descents
    }

    /// The best routes from `start`, without a join and with one.
    pub(super) fn routes<'a>(&self, start: &'a Start) -> impl Iterator<Item = Route<'a>> + use<'a> {
        self.ways(start.level(), start.column).into_iter().flatten().map(move |way| {
            let cost = Cost { nodes: way.cost.nodes + start.bus_length(), ..way.cost };
            Route { start, cost, join: way.join }
        })
    }

    /// The columns of `route` on the levels below its start.
    pub(super) fn path(&self, route: &Route) -> Vec<i32> {
        let end = route.join.map_or(self.levels.len() - 1, |join| join.level);
        let follow = |column: &mut i32, row: usize| {
            *column = self.ways(row, *column)[usize::from(route.join.is_some())]?.next;
            Some(*column)
        };
        (route.start.level()..end).scan(route.start.column, follow).collect()
    }

    fn ways(&self, level: usize, column: i32) -> [Option<Way>; 2] {
        let found = self.levels[level].binary_search_by_key(&column, |reached| reached.column);
        found.map_or([None; 2], |index| self.levels[level][index].ways)
    }

    /// The best ways on from a new node, given those of the level below.
    fn reach(
        &self,
        layout: &Layout,
        term: &[Option<bool>],
        row: usize,
        column: i32,
        may_join: bool,
    ) -> Reached {
        let (level, mut ways) = (row + 1, [None::<Way>; 2]);
        let (below, rest) = (&layout.levels[level], Some(&term[level..]));
        for next in edges(layout, term, row, column) {
            let onward = match below.at(next) {
                Position::Untouched => self.ways(level, next),
                Position::Net(net) if may_join && level > 1 && below.nets[net].rest == rest => {
                    let join = Some(Join { level, net, active: term[row].is_some() });
                    [None, Some(Way { join, ..Way::default() })]
                }
                _ => continue,
            };
            for (best, way) in ways.iter_mut().zip(onward) {
                let Some(Way { cost, join, .. }) = way else { continue };
                let cost = cost.with_node(column, layout.used);
                if best.is_none_or(|best| cost.key() < best.cost.key()) {
                    *best = Some(Way { cost, next, join });
                }
            }
        }
        Reached { column, ways }
    }
}

/// The columns to which a new node can pass the term on, with room for its other edge.
fn edges<'a>(
    layout: &'a Layout,
    term: &[Option<bool>],
    row: usize,
    column: i32,
) -> impl Iterator<Item = i32> + 'a {
    let value = term[row];
    let usable = move |side: &i32| match (value, layout.levels[row + 1].at(column - side)) {
        (None, Position::Untouched) => true,
        (Some(value), Position::Untouched | Position::Dead) => *side == layout.side(row, value),
        _ => false,
    };
    [-1, 1].into_iter().filter(usable).map(move |side| column + side)
}
