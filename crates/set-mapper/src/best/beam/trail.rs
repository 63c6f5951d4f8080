//! The rows that the states of a beam have in common, and the array at the end of them.

use super::bits;
use super::level::Nodes;
use crate::best::config::RowConfig;
use crate::{Array, Row};

/// A tree of rows, each of which knows the one above it.
#[derive(Default)]
pub(super) struct Trail {
    rows: Vec<(Option<u32>, RowConfig, Nodes)>,
}

/// The upper rows of an array.
#[derive(Clone, Copy, Default)]
pub(super) struct Top {
    /// The lowest of them that is in the trail.
    pub(super) row: Option<u32>,
    pub(super) spares: usize,
    /// On a strip, the column of the detector.
    pub(super) detector: u8,
    /// Less one for each spare row, which padding would take instead.
    pub(super) hexagons: u32,
}

impl Top {
    /// The figures with one more row.
    pub(super) fn with(self, row: RowConfig, nodes: Nodes) -> Self {
        let added: u32 = [nodes.active, nodes.short, nodes.above].map(u64::count_ones).iter().sum();
        let spares = self.spares + usize::from(row.is_spare());
        Self { spares, hexagons: self.hexagons + added - u32::from(row.is_spare()), ..self }
    }

    pub(super) fn cost(self) -> (usize, u32) {
        (self.spares, self.hexagons)
    }
}

impl Trail {
    /// Records the row that `top` has just been [given](Top::with).
    pub(super) fn keep(&mut self, top: Top, row: RowConfig, nodes: Nodes) -> Top {
        self.rows.push((top.row, row, nodes));
        Top { row: Some(self.rows.len() as u32 - 1), ..top }
    }

    /// The lowest row of padding, with its short node in `column`.
    pub(super) fn padding(&mut self, column: u8) -> Top {
        let nodes = Nodes { short: 1 << column, ..Nodes::default() };
        self.keep(Top::default().with(RowConfig::SPARE, nodes), RowConfig::SPARE, nodes)
    }

    /// The array of `top`, padded to `height`. Spare inputs follow the `variables`.
    pub(super) fn array(
        &self,
        top: Top,
        sources: impl Iterator<Item = u8>,
        detector: Option<u8>,
        variables: usize,
        height: usize,
    ) -> Array {
        let (mut steps, mut buses) = (Vec::new(), 0);
        for number in std::iter::successors(top.row, |&row| self.rows[row as usize].0) {
            let (_, row, nodes) = self.rows[number as usize];
            steps.push((
                row,
                nodes.active,
                nodes.short | std::mem::replace(&mut buses, nodes.above),
            ));
        }
        // The padding zigzags between the columns of the first two taps, which costs no width.
        while steps.len() < height {
            let [.., (_, active, short), (.., below)] = steps[..] else { break };
            let beside = (if active == 0 { short } else { active }) & (below << 1 | below >> 1);
            steps.push((RowConfig::SPARE, 0, 1 << beside.trailing_zeros()));
        }

        // A first row with a bus has an active tap, since a short one would be padding.
        let first =
            steps.last().map_or(0, |&(_, active, short)| if active == 0 { short } else { active });
        let detector = detector.map_or(first.trailing_zeros() as i32, i32::from);
        let columns = |mask| bits(mask).map(|column| column as i32 - detector).collect();
        let mut spares = variables..;
        let rows = steps.iter().rev().map(|&(row, active, short)| Row {
            input: if row.is_spare() { spares.next().unwrap_or(0) } else { row.variable as usize },
            left: row.left,
            active: columns(active),
            short: columns(short),
        });
        Array { rows: rows.collect(), sources: sources.map(|x| i32::from(x) - detector).collect() }
    }
}
