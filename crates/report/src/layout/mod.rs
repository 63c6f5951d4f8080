//! Layered layout, after Sugiyama, Tagawa and Toda, "Methods for Visual Understanding of
//! Hierarchical System Structures".
//!
//! The caller puts each block in a row and chooses the heights. This module finds the horizontal
//! positions: a link that skips rows gets a dummy in each, rows are [ordered](order) to avoid
//! crossings, and blocks are [placed](place) near their neighbours. Unlike in the paper, links may
//! share their dummies, and each run of dummies is one straight lane.

mod order;
mod place;

use std::collections::{BTreeMap, BTreeSet};

/// Blocks in rows, and the links between them.
#[derive(Default)]
pub(crate) struct Graph {
    pub(crate) blocks: Vec<Block>,
    pub(crate) links: Vec<Link>,
}

/// A box, by its reach to either side of its position.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Block {
    pub(crate) row: usize,
    pub(crate) left: i32,
    pub(crate) right: i32,
}

/// A connection from one block down to a block in a later row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) from: usize,
    pub(crate) to: usize,
    /// Where it leaves, relative to the position of `from`.
    pub(crate) start: i32,
    /// Where it arrives, relative to the position of `to`.
    pub(crate) offset: i32,
    /// Links with the same number share a lane. They must have one end in common.
    pub(crate) bundle: usize,
}

/// The spacing of a layout.
pub(crate) struct Spacing {
    /// The least room between two blocks. Lanes need half of it.
    pub(crate) gap: i32,
    /// Positions are multiples of this.
    pub(crate) grid: i32,
}

/// Horizontal positions, all within `0..=width`.
pub(crate) struct Layout {
    pub(crate) blocks: Vec<i32>,
    /// For each link that skips rows, where it passes them.
    pub(crate) lanes: Vec<Option<i32>>,
    pub(crate) width: i32,
}

impl Graph {
    /// Adds a block, and gives its index.
    pub(crate) fn add(&mut self, block: Block) -> usize {
        self.blocks.push(block);
        self.blocks.len() - 1
    }

    pub(crate) fn row_count(&self) -> usize {
        self.blocks.iter().map(|block| block.row + 1).max().unwrap_or(0)
    }

    pub(crate) fn lay_out(&self, spacing: &Spacing) -> Layout {
        let (layers, lanes) = Layers::new(self);
        let rows = order::rows(&layers, self.row_count());
        let (x, width) = place::positions(&layers, &rows, spacing);
        Layout {
            lanes: lanes.iter().map(|lane| lane.map(|dummy| x[dummy])).collect(),
            blocks: x[..self.blocks.len()].to_vec(),
            width,
        }
    }
}

/// The graph with its dummies, so that every hop joins adjacent rows. The blocks come first.
struct Layers {
    items: Vec<Item>,
}

struct Item {
    block: Block,
    /// The first dummy of the item's lane, if it is a dummy.
    lane: Option<usize>,
    /// The hops to the row above, and those to the row below.
    hops: [Vec<Hop>; 2],
}

const ABOVE: usize = 0;
const BELOW: usize = 1;

/// One end's view of a connection between adjacent rows.
#[derive(Clone, Copy)]
struct Hop {
    other: usize,
    own_offset: i32,
    other_offset: i32,
}

impl Layers {
    /// Also gives a dummy of each link that has any.
    fn new(graph: &Graph) -> (Self, Vec<Option<usize>>) {
        let item = |block, lane| Item { block, lane, hops: Default::default() };
        let mut items: Vec<Item> = graph.blocks.iter().map(|&block| item(block, None)).collect();
        let (mut dummies, mut lanes) = (BTreeMap::new(), BTreeMap::new());
        let mut hops = BTreeSet::new();
        let mut link_lanes = Vec::new();
        for link in &graph.links {
            let (mut upper, mut start) = (link.from, link.start);
            for row in graph.blocks[link.from].row + 1..graph.blocks[link.to].row {
                let dummy = *dummies.entry((link.bundle, row)).or_insert_with(|| {
                    let lane = *lanes.entry(link.bundle).or_insert(items.len());
                    items.push(item(Block { row, left: 0, right: 0 }, Some(lane)));
                    items.len() - 1
                });
                hops.insert((upper, dummy, 0, start));
                (upper, start) = (dummy, 0);
            }
            hops.insert((upper, link.to, link.offset, start));
            link_lanes.push(items[upper].lane);
        }
        for (upper, lower, offset, start) in hops {
            items[upper].hops[BELOW].push(Hop {
                other: lower,
                own_offset: start,
                other_offset: offset,
            });
            items[lower].hops[ABOVE].push(Hop {
                other: upper,
                own_offset: offset,
                other_offset: start,
            });
        }
        (Self { items }, link_lanes)
    }

    /// The next dummy on `side` in the lane of `item`.
    fn along_lane(&self, item: usize, side: usize) -> Option<usize> {
        let lane = self.items[item].lane?;
        let mut others = self.items[item].hops[side].iter().map(|hop| hop.other);
        others.find(|&other| self.items[other].lane == Some(lane))
    }
}

#[cfg(test)]
mod tests {
    use logic_core::Rng;

    use super::*;

    fn random_graph(rng: &mut Rng) -> Graph {
        let mut graph = Graph::default();
        for _ in 0..1 + rng.below(24) {
            let (left, right) = (rng.below(60) as i32, rng.below(60) as i32);
            graph.add(Block { row: rng.below(6), left, right });
        }
        let share_targets = rng.coin();
        for _ in 0..60 {
            let (from, to) = (rng.below(graph.blocks.len()), rng.below(graph.blocks.len()));
            if graph.blocks[from].row < graph.blocks[to].row {
                let bundle = if share_targets { to } else { from };
                graph.links.push(Link {
                    from,
                    to,
                    start: 0,
                    offset: -graph.blocks[to].left / 2,
                    bundle,
                });
            }
        }
        graph
    }

    #[test]
    fn blocks_and_lanes_never_overlap() {
        for seed in 0..100 {
            let graph = random_graph(&mut Rng::new(seed));
            let layout = graph.lay_out(&Spacing { gap: 16, grid: 8 });
            let mut spans = BTreeSet::new();
            for (index, (block, x)) in graph.blocks.iter().zip(&layout.blocks).enumerate() {
                spans.insert((block.row, x - block.left, x + block.right, Ok(index)));
            }
            for (link, lane) in graph.links.iter().zip(&layout.lanes) {
                for row in graph.blocks[link.from].row + 1..graph.blocks[link.to].row {
                    let x = lane.expect("a link that skips a row has a lane");
                    spans.insert((row, x, x, Err(link.bundle)));
                }
            }
            assert!(spans.iter().all(|span| 0 <= span.1 && span.2 <= layout.width), "seed {seed}");
            for (first, second) in spans.iter().zip(spans.iter().skip(1)) {
                assert!(first.0 != second.0 || first.2 + 8 <= second.1, "seed {seed}");
            }
        }
    }

    #[test]
    fn crossed_links_are_untangled_and_upright() {
        let mut graph = Graph::default();
        for row in [0, 0, 0, 1, 1, 1] {
            graph.add(Block { row, left: 8, right: 8 });
        }
        graph.links.extend((0..3).map(|from| Link {
            from,
            to: 5 - from,
            start: 0,
            offset: 0,
            bundle: from,
        }));
        let x = graph.lay_out(&Spacing { gap: 16, grid: 8 }).blocks;
        assert_eq!([x[0], x[1], x[2]], [x[5], x[4], x[3]]);
    }
}
