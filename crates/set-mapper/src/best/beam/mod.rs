//! Beam search for an array of a given width, row by row from the detector.
//!
//! The narrowest arrays need their order, polarities, forks and spare rows to be right all at once,
//! which annealing seldom sees. Here the width is a hard limit, and each row is tried on the real
//! columns. Of the levels that have read equally many variables, those go on whose nets have the
//! least left to read. A width that is far too small fails within a few rows, and so costs little.
//!
//! On a [`Strip`] of a fabric with defects, the rows are fixed in their place, so every spare row is
//! searched too. No row needs an open edge, and no stuck-short edge joins what should be apart.

mod branch;
mod level;
mod moves;
mod strip;
mod trail;

use std::cmp::Reverse;
use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};

use self::branch::Branch;
use self::level::{Builder, Level};
use self::moves::Moves;
pub(super) use self::strip::{Clusters, Strip};
use self::trail::{Top, Trail};
use super::cofactors::Cofactors;
use super::config::RowConfig;
use crate::Array;

/// Sets of columns and of variables are masks of 64 bits.
pub(super) const MOST_WIDTH: usize = 60;
const MOST_VARIABLES: usize = 64;
/// The most steps of one search, which bound its memory.
const MOST_WORK: u64 = 1 << 26;
/// The groups that go on even if a row has spent its share of the steps.
const FEWEST_GROUPS: usize = 4;
/// The states that go on from one row of padding to the next.
const PADDED_STATES: usize = 48;

/// How much of a beam goes to the columns, and not to other moves.
#[derive(Clone, Copy)]
pub(super) struct Breadth {
    /// The states of a group that go on.
    states: usize,
    /// The rows that are built on one state for one move.
    placements: usize,
    /// The most spare rows in a run. A second one restores the parity of the columns.
    spare_rows: usize,
}

impl Breadth {
    /// Nearly all columns, in a narrow array.
    pub(super) const COLUMNS: Self = Self { states: 16, placements: 32, spare_rows: 2 };
    /// Few columns, and so several times the moves.
    pub(super) const MOVES: Self = Self { states: 4, placements: 6, spare_rows: 1 };
}

/// What is searched for.
pub(super) struct Goal {
    pub(super) width: usize,
    pub(super) height: usize,
    /// An order of the variables. Each row reads one of the first `window` that are left.
    pub(super) order: Vec<usize>,
    pub(super) window: usize,
    /// What a net counts for in the score of a move, beside the variables that it has to read.
    pub(super) net_score: u32,
    pub(super) breadth: Breadth,
}

/// Whether a beam can hold an array of this size.
pub(super) fn takes(width: usize, variables: usize) -> bool {
    width <= MOST_WIDTH && variables <= MOST_VARIABLES
}

/// An array within `goal`, if one is found in about `work` steps.
pub(super) fn search(from: &mut Cofactors, goal: &Goal, work: u64) -> Option<Array> {
    if !takes(goal.width, from.shape.variables) {
        return None;
    }
    let mut beam = Beam::new(from, goal, None);
    let roots = beam.roots();
    let last = beam.read_variables(roots, work)?;
    beam.array(&last, None)
}

/// The same on `strip`, with the column of its detector. At least `padding` spare rows come first.
pub(super) fn search_on(
    from: &mut Cofactors,
    goal: &Goal,
    work: u64,
    strip: &Strip,
    padding: usize,
) -> Option<(Array, u8)> {
    let (root, spares) = (from.shape.root, goal.height - from.shape.variables);
    let mut beam = Beam::new(from, goal, Some(strip));
    let detectors = (1..goal.width as u8).filter(|&column| strip.takes_detector(column));
    let roots = detectors.map(|column| State {
        top: Top { detector: column, ..Top::default() },
        level: beam.builder.root(root, column, false),
    });
    let roots = roots.collect();
    let padded = Some(beam.pad(roots, padding)).filter(|states| !states.is_empty())?;
    let last = beam.read_variables(padded, work)?;
    let last = beam.pad(last, spares);
    let detector = last.iter().min_by_key(|state| state.top.hexagons)?.top.detector;
    Some((beam.array(&last, Some(detector))?, detector))
}

struct Beam<'a, 'b> {
    from: &'a mut Cofactors<'b>,
    goal: &'a Goal,
    builder: Builder<'a>,
    trail: Trail,
}

/// The upper rows of an array, and the level below them.
#[derive(Clone)]
struct State {
    top: Top,
    level: Level,
}

/// States whose nets differ only in their columns.
type Group = Vec<State>;

/// The states that have read equally many variables. They are known by their hashes, and a collision
/// loses a state.
#[derive(Default)]
struct Layer {
    groups: Vec<Group>,
    numbers: FxHashMap<u64, usize>,
    /// The place of each level in its group.
    places: FxHashMap<u64, usize>,
}

impl<'a, 'b> Beam<'a, 'b> {
    fn new(from: &'a mut Cofactors<'b>, goal: &'a Goal, strip: Option<&'a Strip>) -> Self {
        from.trim();
        Self { from, goal, builder: Builder::new(goal.width, strip), trail: Trail::default() }
    }

    /// The states that `roots` lead to once every variable is read.
    fn read_variables(&mut self, roots: Group, work: u64) -> Option<Vec<State>> {
        let (end, mut groups) = (self.from.work + work.min(MOST_WORK), vec![roots]);
        for left in (1..=self.from.shape.variables as u64).rev() {
            groups = self.advance(&groups, end.saturating_sub(self.from.work) / left, left == 1)?;
        }
        Some(groups.concat())
    }

    /// The array of the fewest hexagons among the `last` states.
    fn array(&self, last: &[State], detector: Option<u8>) -> Option<Array> {
        let best = last.iter().min_by_key(|state| state.top.hexagons)?;
        let sources = best.level.nets.iter().map(|net| net.ends[0]);
        let (variables, height) = (self.from.shape.variables, self.goal.height);
        Some(self.trail.array(best.top, sources, detector, variables, height))
    }

    /// What `states` lead to with spare rows, once each has so many `spares` in all.
    fn pad(&mut self, mut states: Vec<State>, spares: usize) -> Vec<State> {
        let mut done = Vec::new();
        while !states.is_empty() {
            done.extend(states.extract_if(.., |state| state.top.spares >= spares));
            states.sort_by_key(|state| (state.level.nets.len(), state.top.hexagons));
            let mut layer = Layer::default();
            for state in states.iter().take(PADDED_STATES) {
                let shorts = spare_row(&state.level);
                self.extend(state, RowConfig::SPARE, &shorts, true, &mut layer);
            }
            states = layer.groups.concat();
        }
        done
    }

    /// The detector in each column, or the lowest row of padding if there are spare inputs.
    fn roots(&mut self) -> Group {
        let shape = self.from.shape;
        let is_padded = self.goal.height > shape.variables;
        let root = |column| State {
            top: if is_padded { self.trail.padding(column) } else { Top::default() },
            level: self.builder.root(shape.root, column, is_padded),
        };
        (1..self.goal.width as u8).map(root).collect()
    }

    /// Reads one more variable, by the best moves that `work` steps allow.
    fn advance(&mut self, groups: &[Group], work: u64, is_last: bool) -> Option<Vec<Group>> {
        logic_core::cancel::checkpoint();
        let (end, mut moves) = (self.from.work + work, Moves::new(self.goal));
        for (number, group) in groups.iter().enumerate() {
            let nets = &group[0].level.nets;
            let unread = nets.iter().fold(0, |all, net| all | self.from.support(net.function));
            let next = self.goal.order.iter().map(|variable| unread & 1 << variable);
            let window = next.filter(|&bit| bit != 0).take(self.goal.window).sum();
            moves.list(self.from, number, nets, window);
            // Half of the steps are kept for the columns.
            if self.from.is_overfull() || number >= FEWEST_GROUPS && self.from.work + work / 2 > end
            {
                break;
            }
        }
        moves.moves.sort_by_key(|it| it.score);

        let mut layer = Layer::default();
        for chosen in &moves.moves {
            let known = layer.groups.len();
            if self.from.work > end && known >= FEWEST_GROUPS {
                break;
            }
            for state in &groups[chosen.group] {
                self.extend(state, chosen.row, moves.branches(chosen), is_last, &mut layer);
            }
            if !is_last {
                (known..layer.groups.len())
                    .for_each(|group| self.add_spare_rows(group, &mut layer));
            }
        }
        layer.groups.iter_mut().for_each(|group| keep_roomiest(group, self.goal.breadth.states));
        (!layer.groups.is_empty()).then_some(layer.groups)
    }

    /// Lets the nets of a group move sideways.
    fn add_spare_rows(&mut self, group: usize, layer: &mut Layer) {
        let (spares, mut done) = (self.goal.height - self.from.shape.variables, 0);
        let shorts = spare_row(&layer.groups[group][0].level);
        for _ in 0..self.goal.breadth.spare_rows {
            let mut states = layer.groups[group][done..].to_vec();
            done += states.len();
            states.retain(|state| state.top.spares < spares);
            keep_roomiest(&mut states, self.goal.breadth.states);
            for state in &states {
                self.extend(state, RowConfig::SPARE, &shorts, false, layer);
            }
        }
    }

    /// Adds to `layer` the states that one more row makes of `state`.
    fn extend(
        &mut self,
        state: &State,
        row: RowConfig,
        branches: &[Branch],
        is_last: bool,
        layer: &mut Layer,
    ) {
        let mut count = 0;
        self.builder.each_row(&state.level, branches, &mut |level, nodes| {
            self.from.work += 12 + 4 * level.nets.len() as u64;
            if is_last || level.has_room() {
                layer.offer(level, state.top.with(row, nodes), |top| {
                    self.trail.keep(top, row, nodes)
                });
            }
            count += 1;
            count < self.goal.breadth.placements
        });
        self.from.work += std::mem::take(&mut self.builder.work);
    }
}

impl Layer {
    /// Takes a level that is new, or that `top` reaches with fewer spare rows or hexagons.
    fn offer(&mut self, level: &Level, top: Top, keep: impl FnOnce(Top) -> Top) {
        let logic = level.logic().fold(0, |hash, net| FxBuildHasher.hash_one((hash, net)));
        let number = *self.numbers.entry(logic).or_insert(self.groups.len());
        self.groups.resize_with(self.groups.len().max(number + 1), Vec::new);
        let group = &mut self.groups[number];
        if group.first().is_some_and(|first| first.level.logic().ne(level.logic())) {
            return;
        }
        let hash = FxBuildHasher.hash_one((number, level));
        let place = *self.places.entry(hash).or_insert(group.len());
        match group.get_mut(place) {
            None => group.push(State { top: keep(top), level: level.clone() }),
            Some(known) if top.cost() < known.top.cost() && known.level == *level => {
                known.top = keep(top);
            }
            Some(_) => {}
        }
    }
}

/// The branches of a spare row below `level`: a short node for each net.
fn spare_row(level: &Level) -> Vec<Branch> {
    level.nets.iter().map(|net| Branch::Short(net.function)).collect()
}

/// Cuts a group down to the states whose taps have the most choice. The hash spreads equal ones
/// over the width.
fn keep_roomiest(group: &mut Group, most: usize) {
    if group.len() > most {
        group
            .sort_by_cached_key(|it| (Reverse(it.level.room()), FxBuildHasher.hash_one(&it.level)));
        group.truncate(most);
    }
}

/// The numbers of the ones in `mask`, rising.
fn bits(mut mask: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros());
        mask &= mask.wrapping_sub(1);
        bit
    })
}
