//! Placement of disjoint terms, one at a time, each on the path that adds the least width.
//!
//! Level `y` holds the positions of row `y`, and the last level the sources. A *net* is a run of
//! positions on one level that short nodes of the row above tie together, or a single position. A
//! *tap* is a node on a net. A *bus* is a run of short nodes that nothing feeds from above: it
//! widens a net, which the paper calls expansion. A position that only unused edges of active nodes
//! touch is *dead*; two such edges never conduct at once.
//!
//! A term follows the array from the detector while it can, leaves it at a start, and descends
//! through free positions, to a new source or into a net that ends just as the term does.

mod descent;
mod layout;
mod start;
mod zones;

use rustc_hash::FxHashSet;

use self::descent::Descents;
use self::layout::Layout;
use super::table::Table;
use crate::Array;

/// The array of the terms in their order, and how many of them join another, if they `may_join`.
/// The first row must not mix `-` with literals.
pub(super) fn place(table: &Table, polarities: &[bool], may_join: bool) -> (Array, usize) {
    let mut layout = Layout::new(table, polarities);
    for term in &table.terms {
        // This ends: row 1 has no bus, so nothing blocks one in row 0. From far enough along it the
        // descent is free, and a new tap on level 1 changes no zone.
        let mut slack = 2;
        while !try_place(&mut layout, term, slack, may_join) {
            slack *= 2;
        }
    }
    layout.finish()
}

/// Adds `term`, if it has a safe path within `slack` columns of those in use.
fn try_place<'a>(
    layout: &mut Layout<'a>,
    term: &'a [Option<bool>],
    slack: i32,
    may_join: bool,
) -> bool {
    let window = layout.used[0] - slack..=layout.used[1] + slack;
    let starts = start::all(layout, term, &window);
    let descents = Descents::new(layout, term, &starts, &window, may_join);
    let mut routes: Vec<_> = starts.iter().flat_map(|start| descents.routes(start)).collect();
    routes.sort_by_key(|route| route.cost.key());

    let mut tried = FxHashSet::default();
    let safe = routes.iter().find(|route| {
        let (origin, join) = (route.start.origin, route.join);
        tried.insert((origin, join)) && zones::allow(layout, origin, join)
    });
    safe.map(|route| layout.add(term, route.start, &descents.path(route))).is_some()
}
