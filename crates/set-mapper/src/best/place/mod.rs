//! Unfolds a configuration into a planar diagram, and finds the columns of its taps.
//!
//! An item is one cofactor on one level. Its *span* reaches over the edges that arrive and over its
//! tap, and a *bus* of short nodes in the row above ties the span together. With their mirror
//! images, the rules are:
//!
//! 1. Neighbouring spans are at least 2 apart. Equal items without taps may coincide.
//! 2. Children merge only if each parent's tap is at the end of its span that faces the other.
//! 3. A bus stays clear of the spans beside its parents.
//! 4. A bus passes a parent's side only if that parent's tap is at that end of its span.
//!
//! The first three are difference constraints, and the fourth is a choice between two of them.
//!
//! A *fanned* diagram is a tree that always obeys them. Each item has an outer side: that of the
//! edge that feeds it, or its parent's below a short node. Only the child on an item's outer side
//! has a bus, which leads outward. Suppose that an item has room on its outer side, and on the
//! other from the next level on. A long enough bus then gives both children the same, and the root
//! has it.

mod array;
mod buses;

use std::ops::Range;

use super::cofactors::{Cofactors, Function, Shape};
use super::columns::{Column, Columns};
use super::config::{Config, RowConfig};

/// The placement of one configuration after another, in buffers that are reused.
pub(super) struct Placer<'a> {
    pub(super) cofactors: Cofactors<'a>,
    columns: Columns,
    /// The number of rows of the finished array.
    pub(super) height: usize,
    item_limit: usize,
    items: Vec<Item>,
    /// The items of each level.
    levels: Vec<Range<usize>>,
    /// The children of the newest level before they merge.
    children: Vec<Item>,
    choices: Vec<buses::Choice>,
}

/// When a placement is given up.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub(super) width: i32,
    /// The value of [`Placer::work`] to stop at.
    pub(super) work: u64,
}

/// Why a configuration was not placed.
pub(super) enum Failure {
    /// The rules conflict at about this row of the configuration.
    Stuck(usize),
    /// It passed a bound.
    TooLarge,
}

#[derive(Clone, Copy)]
struct Item {
    function: Function,
    /// The column of the node that passes the current on. Without one, the same as `ends[LEFT]`.
    tap: Column,
    /// Where the outermost edges arrive.
    ends: [Column; 2],
    /// The items that those edges come from.
    parents: [u32; 2],
    outer: u8,
    short: bool,
}

const LEFT: usize = 0;
const RIGHT: usize = 1;

impl<'a> Placer<'a> {
    pub(super) fn new(shape: &'a Shape, height: usize, item_limit: usize) -> Self {
        let (columns, items, levels, children, choices) = Default::default();
        let cofactors = Cofactors::new(shape);
        Self { cofactors, columns, height, item_limit, items, levels, children, choices }
    }

    /// The steps taken so far.
    pub(super) fn work(&self) -> u64 {
        self.cofactors.work + self.columns.work
    }

    /// Places `config`, and returns its width.
    pub(super) fn place(&mut self, config: &Config, bounds: Bounds) -> Result<i32, Failure> {
        self.columns.clear();
        self.items.clear();
        self.levels.clear();
        let (function, tap) = (self.cofactors.shape.root, self.columns.add(config.odd.into()));
        let root = Item { function, tap, ends: [tap; 2], parents: [0; 2], outer: 0, short: false };
        self.items.push(root);
        self.levels.push(0..1);

        let padding = usize::from(config.rows.len() < self.height);
        let count = padding + config.rows.len();
        for (y, row) in self.rows(config).enumerate() {
            let (index, last) = (y.saturating_sub(padding), y + 1 == count);
            let fanned = index < config.fanned;
            let apart = if fanned { u8::MAX } else { row.apart };
            self.columns.commit();
            self.unfold(row, bounds)?;
            require(self.merge(apart, last), index)?;
            if last {
                break;
            }
            self.add_taps(i32::from(config.odd == (y % 2 == 1)), index, bounds)?;
            require(!fanned || self.fan_out(), index)?;
            if y < padding {
                // More padding directly above a bus would short it.
                let Item { tap, ends, .. } = self.items[1];
                require(self.columns.order(ends[LEFT], 0, tap), 0)?;
                require(self.columns.order(tap, 0, ends[RIGHT]), 0)?;
            }
        }
        self.route_buses(bounds)?;
        Ok(self.columns.rightmost() - self.columns.leftmost() + 2)
    }

    /// The root mean square of the columns up to each level's last tap, in the last placement. All
    /// taps lie as far left as they can, so this falls as soon as any tight place is eased.
    pub(super) fn reach(&self) -> f64 {
        let tapped = &self.levels[..self.levels.len() - 1];
        let reach = |level: &Range<usize>| {
            let mut items = self.items[level.clone()].iter();
            let last = items.rfind(|item| item.function != Function::ZERO);
            last.map_or(0.0, |item| f64::from(self.columns.value(item.tap) + 2))
        };
        (tapped.iter().map(|level| reach(level).powi(2)).sum::<f64>() / tapped.len() as f64).sqrt()
    }

    /// The rows of `config`, below the lowest row of padding if there is any.
    fn rows<'p>(&self, config: &'p Config) -> impl Iterator<Item = RowConfig> + use<'p> {
        let padding = (config.rows.len() < self.height).then_some(RowConfig::SPARE);
        padding.into_iter().chain(config.rows.iter().copied())
    }

    fn newest(&self) -> Range<usize> {
        self.levels[self.levels.len() - 1].clone()
    }

    fn check(&self, bounds: Bounds) -> Result<(), Failure> {
        // The leftmost tap is in column 0 or 1.
        let fits = self.columns.rightmost() < bounds.width && self.work() <= bounds.work;
        if fits { Ok(()) } else { Err(Failure::TooLarge) }
    }

    /// Lists the children of the newest level.
    fn unfold(&mut self, row: RowConfig, bounds: Bounds) -> Result<(), Failure> {
        self.children.clear();
        for index in self.newest() {
            let parent = &mut self.items[index];
            if parent.function == Function::ZERO {
                continue;
            }
            let halves = self.cofactors.split(parent.function, row.variable);
            parent.short = halves[0] == halves[1];
            let [left, right] = [-1, 1].map(|offset| Column { offset, ..parent.tap });
            let child = |function, ends: [Column; 2], outer| {
                let parents = [index as u32; 2];
                Item { function, tap: ends[LEFT], ends, parents, outer, short: false }
            };
            if parent.short {
                self.children.push(child(parent.function, [left, right], parent.outer));
            } else {
                self.children.push(child(halves[usize::from(row.left)], [left; 2], LEFT as u8));
                self.children.push(child(halves[usize::from(!row.left)], [right; 2], RIGHT as u8));
            }
            if self.cofactors.is_overfull() {
                return Err(Failure::TooLarge);
            }
        }
        if self.items.len() + self.children.len() > self.item_limit {
            return Err(Failure::TooLarge);
        }
        self.check(bounds)
    }

    /// Makes the children a level, merged where `apart` and rule 2 allow, and parts their edges.
    fn merge(&mut self, mut apart: u8, last: bool) -> bool {
        let Self { items, children, columns, levels, .. } = self;
        for pair in children.windows(2).filter(|pair| pair[0].function != pair[1].function) {
            if !columns.order(pair[0].ends[RIGHT], 2, pair[1].ends[LEFT]) {
                return false;
            }
        }
        let start = items.len();
        for child in children.iter() {
            let (newest, q) = (items.len() - 1, child.parents[LEFT] as usize);
            let previous = items[newest];
            let equal = newest >= start && previous.function == child.function;
            if equal && child.function != Function::ZERO && !last {
                let p = previous.parents[RIGHT] as usize;
                let allowed = apart & 1 == 0 && p + 1 == q;
                apart = apart.rotate_right(1);
                let mark = columns.mark();
                if allowed
                    && columns.order(items[p].ends[RIGHT], 0, items[p].tap)
                    && columns.order(items[q].tap, 0, items[q].ends[LEFT])
                {
                    items[newest].ends[RIGHT] = child.ends[RIGHT];
                    items[newest].parents[RIGHT] = q as u32;
                    continue;
                }
                columns.undo(mark);
                if !columns.order(previous.ends[RIGHT], 2, child.ends[LEFT]) {
                    return false;
                }
            }
            items.push(*child);
        }
        levels.push(start..items.len());
        true
    }

    /// Gives each nonzero item of the newest level a tap, under rules 1 and 3.
    fn add_taps(&mut self, floor: i32, row: usize, bounds: Bounds) -> Result<(), Failure> {
        let (level, above) = (self.newest(), self.levels[self.levels.len() - 2].clone());
        for index in level.clone() {
            if self.items[index].function == Function::ZERO {
                continue;
            }
            let Self { items, columns, .. } = self;
            let tap = columns.add(floor);
            items[index].tap = tap;
            let [p, q] = items[index].parents.map(|parent| parent as usize);
            let ends = items[index].ends;
            let mut fits = true;
            if index > level.start {
                let left = &items[index - 1];
                fits = fits && columns.order(left.ends[RIGHT], 2, tap);
                fits = fits && (left.function == Function::ZERO || columns.order(left.tap, 2, tap));
            }
            if p > above.start && ends[LEFT].offset < 0 {
                fits = fits && columns.order(items[p - 1].ends[RIGHT], 1, tap);
            }
            if index + 1 < level.end {
                fits = fits && columns.order(tap, 2, items[index + 1].ends[LEFT]);
            }
            if q + 1 < above.end && ends[RIGHT].offset > 0 {
                fits = fits && columns.order(tap, 1, items[q + 1].ends[LEFT]);
            }
            require(fits, row)?;
            self.columns.commit();
            self.check(bounds)?;
        }
        Ok(())
    }

    /// Lets the buses of the newest level lead only outward, and only from an outer child.
    fn fan_out(&mut self) -> bool {
        let level = self.newest();
        let Self { items, columns, .. } = self;
        items[level].iter().filter(|item| item.function != Function::ZERO).all(|item| {
            let outer = usize::from(item.outer);
            let inner_child = item.outer != items[item.parents[LEFT] as usize].outer;
            columns.commit();
            (outer == RIGHT && !inner_child || columns.order(item.tap, 0, item.ends[LEFT]))
                && (outer == LEFT && !inner_child || columns.order(item.ends[RIGHT], 0, item.tap))
        })
    }
}

fn require(holds: bool, row: usize) -> Result<(), Failure> {
    if holds { Ok(()) } else { Err(Failure::Stuck(row)) }
}
