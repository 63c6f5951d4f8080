//! The order within rows: barycentre sweeps and swaps of neighbours, from several starts.
//!
//! Lanes never cross each other, which lets each of them be straight.

use logic_core::Rng;

use super::{ABOVE, BELOW, Layers};

const SWEEPS: usize = 8;
/// Starts times items stays near this.
const EFFORT: usize = 4000;

/// The items of each row, from left to right.
pub(super) fn rows(layers: &Layers, row_count: usize) -> Vec<Vec<usize>> {
    let mut order =
        Order { layers, rows: vec![Vec::new(); row_count], place: vec![0; layers.items.len()] };
    for (index, item) in layers.items.iter().enumerate() {
        order.rows[item.block.row].push(index);
    }
    let mut rng = Rng::new(0);
    let mut best = (usize::MAX, Vec::new());
    for _ in 0..(EFFORT / layers.items.len().max(1)).clamp(1, 24) {
        (0..row_count).for_each(|row| order.renumber(row));
        for sweep in 0..SWEEPS {
            order.sweep(if sweep % 2 == 0 { ABOVE } else { BELOW });
            while order.swap_neighbours() {}
            let crossings = order.crossings();
            if crossings < best.0 {
                best = (crossings, order.rows.clone());
            }
        }
        order.rows.iter_mut().for_each(|row| rng.shuffle(row));
    }
    best.1
}

struct Order<'a> {
    layers: &'a Layers,
    rows: Vec<Vec<usize>>,
    /// Each item's index in its row.
    place: Vec<usize>,
}

impl Order<'_> {
    fn renumber(&mut self, row: usize) {
        for (place, &item) in self.rows[row].iter().enumerate() {
            self.place[item] = place;
        }
    }

    /// Sorts each row in turn by its neighbours on `side`.
    fn sweep(&mut self, side: usize) {
        let (layers, count) = (self.layers, self.rows.len());
        for step in 1..count {
            let row = if side == ABOVE { step } else { count - 1 - step };
            self.sort_some(row, |place, item| {
                let hops = &layers.items[item].hops[side];
                let sum: usize = hops.iter().map(|hop| place[hop.other]).sum();
                (sum * 1024).checked_div(hops.len())
            });
            self.sort_some(row, |place, item| Some(place[layers.along_lane(item, side)?]));
        }
    }

    /// Sorts the items that have a key among themselves, and leaves the others in place.
    fn sort_some(&mut self, row: usize, key: impl Fn(&[usize], usize) -> Option<usize>) {
        let mut keyed: Vec<_> = (self.rows[row].iter())
            .filter_map(|&item| Some((key(&self.place, item)?, self.place[item], item)))
            .collect();
        let slots: Vec<usize> = keyed.iter().map(|&(_, slot, _)| slot).collect();
        keyed.sort_unstable();
        for (slot, (_, _, item)) in slots.into_iter().zip(keyed) {
            self.rows[row][slot] = item;
        }
        self.renumber(row);
    }

    /// Makes every swap that saves a crossing, and says whether there was one.
    fn swap_neighbours(&mut self) -> bool {
        let mut improved = false;
        for row in 0..self.rows.len() {
            for slot in 1..self.rows[row].len() {
                let (a, b) = (self.rows[row][slot - 1], self.rows[row][slot]);
                let runs_on = |item, side| self.layers.along_lane(item, side).is_some();
                let locked =
                    [ABOVE, BELOW].iter().any(|&side| runs_on(a, side) && runs_on(b, side));
                let cost = |a, b| self.between(a, b, ABOVE) + self.between(a, b, BELOW);
                if !locked && cost(b, a) < cost(a, b) {
                    self.rows[row].swap(slot - 1, slot);
                    self.place.swap(a, b);
                    improved = true;
                }
            }
        }
        improved
    }

    /// How often the hops on `side` of two items cross, if `left` stands left of `right`.
    fn between(&self, left: usize, right: usize, side: usize) -> usize {
        let ends = |item: usize| {
            let hops = self.layers.items[item].hops[side].iter();
            hops.map(|hop| (self.place[hop.other], hop.other_offset))
        };
        ends(left).map(|first| ends(right).filter(|&second| second < first).count()).sum()
    }

    fn crossings(&self) -> usize {
        let mut total = 0;
        for row in &self.rows {
            for (slot, &left) in row.iter().enumerate() {
                let others = row[slot + 1..].iter();
                total += others.map(|&right| self.between(left, right, BELOW)).sum::<usize>();
            }
        }
        total
    }
}
