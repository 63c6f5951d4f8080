//! The timing arcs of a cell, grouped by the edges that they join.

use std::iter::repeat;

use techlib::{Cell, TimingArc};

/// The arcs from one edge of a pin to one edge of an output. They count as one path.
pub(super) struct ArcGroup<'a> {
    /// The edge at the pin.
    pub(super) edge: usize,
    /// Whether they come from another output instead. Such groups are last.
    pub(super) is_coupled: bool,
    pub(super) arcs: Vec<&'a TimingArc>,
}

impl<'a> ArcGroup<'a> {
    pub(super) fn all_of(cell: &'a Cell) -> Vec<Self> {
        let mut groups: Vec<Self> = Vec::new();
        let ends = |arc: &TimingArc| (arc.pin, arc.output, arc.falls);
        let kinds = cell.tables.iter().flat_map(|it| [(&it.arcs, false), (&it.output_arcs, true)]);
        for (arc, is_coupled) in kinds.flat_map(|(arcs, kind)| arcs.iter().zip(repeat(kind))) {
            for edge in arc.causes() {
                let key = (edge, is_coupled, ends(arc));
                match groups.iter_mut().find(|it| (it.edge, it.is_coupled, ends(it.arcs[0])) == key)
                {
                    Some(group) => group.arcs.push(arc),
                    None => groups.push(Self { edge, is_coupled, arcs: vec![arc] }),
                }
            }
        }
        groups
    }
}
