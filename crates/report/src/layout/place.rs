//! Positions within ordered rows, by local search.
//!
//! A body is a block or a whole lane. A move shifts one body, which pushes those in its way, and
//! is kept if the links get cheaper. So the spacing holds at every step.

use std::collections::VecDeque;

use super::{BELOW, Layers, Spacing};

const ROUNDS: usize = 30;
/// How much more a link pulls on a body than the middle of the page does.
const LINK_WEIGHT: i64 = 12;
/// What a bend costs, in pixels of link.
const BEND: i64 = 48;

/// The position of each item, and the width of the whole.
pub(super) fn positions(
    layers: &Layers,
    rows: &[Vec<usize>],
    spacing: &Spacing,
) -> (Vec<i32>, i32) {
    let body = |item: usize| layers.items[item].lane.unwrap_or(item);
    let on_grid = |length: i32| (length + spacing.grid - 1) / spacing.grid * spacing.grid;
    let count = layers.items.len();
    let mut bodies = Bodies {
        x: vec![0; count],
        beside: [vec![Vec::new(); count], vec![Vec::new(); count]],
        links: vec![Vec::new(); count],
    };
    for pair in rows.iter().flat_map(|row| row.windows(2)) {
        let (left, right) = (&layers.items[pair[0]], &layers.items[pair[1]]);
        let gap = if left.lane.or(right.lane).is_some() { spacing.gap / 2 } else { spacing.gap };
        let distance = on_grid(left.block.right + gap + right.block.left);
        bodies.beside[1][body(pair[0])].push((body(pair[1]), distance));
        bodies.beside[0][body(pair[1])].push((body(pair[0]), distance));
    }
    for (index, item) in layers.items.iter().enumerate() {
        for hop in item.hops[BELOW].iter().filter(|hop| body(hop.other) != body(index)) {
            let offset = hop.other_offset - hop.own_offset;
            bodies.links[body(index)].push((body(hop.other), offset));
            bodies.links[body(hop.other)].push((body(index), -offset));
        }
    }
    let movable: Vec<usize> = (0..count).filter(|&item| body(item) == item).collect();
    bodies.pack(&movable, spacing.grid);
    bodies.balance(&movable, spacing.grid);
    bodies.straighten(&movable, spacing.grid);

    let x = |item| bodies.x[body(item)];
    let reach = |item: usize| layers.items[item].block;
    let start = (0..count).map(|item| x(item) - on_grid(reach(item).left)).min().unwrap_or(0);
    let end = (0..count).map(|item| x(item) + reach(item).right).max().unwrap_or(0);
    ((0..count).map(|item| x(item) - start).collect(), end - start)
}

struct Bodies {
    x: Vec<i32>,
    /// The neighbours to the left and to the right, each with its least distance.
    beside: [Vec<Vec<(usize, i32)>>; 2],
    /// The linked bodies, each with the offset from its position at which the link is vertical.
    links: Vec<Vec<(usize, i32)>>,
}

impl Bodies {
    /// Starts halfway between the leftmost and the rightmost packing.
    fn pack(&mut self, movable: &[usize], grid: i32) {
        let [leftwards, rightwards] = [0, 1].map(|side| {
            let mut depth = vec![0; self.x.len()];
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for &body in movable {
                    for &(other, distance) in &self.beside[side][body] {
                        changed |= depth[other] < depth[body] + distance;
                        depth[other] = depth[other].max(depth[body] + distance);
                    }
                }
            }
            depth
        });
        for &body in movable {
            self.x[body] = (rightwards[body] - leftwards[body]).div_euclid(2 * grid) * grid;
        }
    }

    /// Shortens the links as springs would.
    fn balance(&mut self, movable: &[usize], grid: i32) {
        let spring = |length: i64| LINK_WEIGHT * length * length;
        for step in [16 * grid, 4 * grid, grid] {
            for _ in 0..ROUNDS {
                let mut moved = false;
                for (&body, shift) in movable.iter().flat_map(|body| [(body, step), (body, -step)])
                {
                    moved |= self.try_move(body, shift, spring, |x| x * x);
                }
                if !moved {
                    break;
                }
            }
        }
    }

    /// Makes links vertical where that costs little.
    fn straighten(&mut self, movable: &[usize], grid: i32) {
        let wire = |length: i64| length.abs() + if length == 0 { 0 } else { BEND };
        for _ in 0..ROUNDS {
            let mut moved = false;
            for &body in movable {
                for link in 0..self.links[body].len() {
                    let (other, offset) = self.links[body][link];
                    let shift = (self.x[other] + offset - self.x[body]) / grid * grid;
                    moved |= self.try_move(body, shift, wire, |x| x.abs() / 3);
                }
            }
            if !moved {
                break;
            }
        }
    }

    /// Shifts `body` if that lowers the cost of the links' slants and of the positions.
    fn try_move(
        &mut self,
        body: usize,
        shift: i32,
        slant_cost: impl Fn(i64) -> i64,
        position_cost: impl Fn(i64) -> i64,
    ) -> bool {
        let (side, sign) = (usize::from(shift > 0), shift.signum());
        let mut undo = Vec::new();
        let mut change = 0;
        let mut pending = VecDeque::from([(body, self.x[body] + shift)]);
        while let Some((body, to)) = pending.pop_front() {
            let from = self.x[body];
            if (to - from) * sign <= 0 {
                continue;
            }
            let cost = |x: i32| {
                let slants = self.links[body].iter().map(|&(other, by)| self.x[other] + by - x);
                slants.map(|slant| slant_cost(slant.into())).sum::<i64>() + position_cost(x.into())
            };
            change += cost(to) - cost(from);
            undo.push((body, from));
            self.x[body] = to;
            let pushed = self.beside[side][body].iter();
            pending.extend(pushed.map(|&(other, distance)| (other, to + sign * distance)));
        }
        if change >= 0 {
            undo.into_iter().rev().for_each(|(body, x)| self.x[body] = x);
        }
        change < 0
    }
}
