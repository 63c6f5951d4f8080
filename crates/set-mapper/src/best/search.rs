//! The search for the narrowest array of one function.
//!
//! A *run* anneals a configuration, which finds a good order of the rows. Beam searches then take
//! off one column after another, first near that order and then in any.

use logic_core::Rng;

use super::beam::{self, Breadth, Goal};
use super::budget::{BEAMS, Work};
use super::cofactors::{Cofactors, Function, Shape};
use super::config::Config;
use super::place::{Bounds, Failure, Placer};
use super::{anneal, estimator};
use crate::{Array, Row};

/// The problem of one output.
#[derive(Clone, Copy)]
pub(super) struct Search<'a> {
    pub(super) shape: &'a Shape,
    pub(super) height: usize,
    pub(super) item_limit: usize,
}

/// An array over the variables of a shape, and the annealed configuration that led to it.
#[derive(Clone)]
pub(super) struct Found {
    config: Config,
    pub(super) array: Array,
}

impl Found {
    /// Less is better.
    pub(super) fn size(&self) -> (usize, usize) {
        size(&self.array)
    }
}

/// The steps that a first placement may take for each item that it may have.
const WORK_PER_ITEM: u64 = 400;
/// Past this width, the columns are harder to find than the order, and get more of the annealing.
const WIDE: usize = 48;
/// The variables among which a row chooses, in a beam that keeps near an order.
const WINDOW: usize = 3;
/// The score of a net and the breadth of the beams, for one run after another. No one setting suits
/// all functions.
pub(super) const SETTINGS: [(u32, Breadth); 4] =
    [(4, Breadth::COLUMNS), (8, Breadth::MOVES), (8, Breadth::COLUMNS), (3, Breadth::MOVES)];

impl<'a> Search<'a> {
    /// The better of the BDD's order and its reverse, or nothing if both are too large.
    pub(super) fn quick(&self) -> Option<Found> {
        if self.shape.root == Function::ZERO {
            let rows = (0..self.height).map(|input| Row { input, ..Row::default() }).collect();
            let array = Array { rows, sources: Vec::new() };
            return Some(Found { config: Config::default(), array });
        }
        let (mut placer, count) = (self.placer(), self.shape.variables as u32);
        let work = WORK_PER_ITEM.saturating_mul(self.item_limit as u64);
        // A product's zigzag starts at the left border, and a row of padding comes before it.
        let odd = self.shape.is_cube() && self.shape.variables < self.height;
        let mut best: Option<Found> = None;
        for reversed in [false, true] {
            let order = (0..count).map(|index| if reversed { count - 1 - index } else { index });
            let width = best.as_ref().map_or(usize::MAX, |best| best.array.width());
            let item_limit = self.item_limit.min(width.saturating_mul(self.shape.variables));
            if width > self.least_width()
                && let Some(config) = estimator::greedy(&mut placer.cofactors, order, item_limit)
                && let mut config = (Config { odd, ..config })
                && settle(&mut placer, &mut config, work).is_some_and(|new| (new as usize) < width)
            {
                best = Some(Found { array: placer.array(&config), config });
            }
        }
        best
    }

    /// A lower bound, for two rows or more. Three columns hold one node in each row, which is a
    /// product of literals.
    pub(super) fn least_width(&self) -> usize {
        if self.shape.is_cube() { 3 } else { 4 }
    }

    /// One run from `start`, which it returns if it finds nothing smaller.
    pub(super) fn run(&self, start: &Found, work: Work, number: usize, rng: &mut Rng) -> Found {
        let mut placer = self.placer();
        let annealed = anneal(&mut placer, start, work.anneal, rng);
        // Its order may be worth a look even if its array is not.
        let order = self.order(&annealed.as_ref().unwrap_or(start).array);
        let mut found =
            annealed.filter(|new| new.size() < start.size()).unwrap_or_else(|| start.clone());
        let (net_score, breadth) = SETTINGS[number % SETTINGS.len()];
        let goal =
            Goal { width: 0, height: self.height, order, window: WINDOW, net_score, breadth };
        self.narrow(&mut placer.cofactors, &mut found.array, goal, work.beam);
        found
    }

    /// What annealing alone makes of `start`, be it smaller or not.
    pub(super) fn anneal(&self, start: &Found, work: Work, rng: &mut Rng) -> Option<Found> {
        anneal(&mut self.placer(), start, work.anneal, rng)
    }

    /// Takes columns off `array` while a beam of `work` steps can, and then hexagons.
    fn narrow(&self, from: &mut Cofactors, array: &mut Array, mut goal: Goal, work: u64) {
        let end = from.work + BEAMS * work;
        for window in [goal.window, usize::MAX] {
            while array.width() > self.least_width() && from.work < end {
                (goal.width, goal.window) = (array.width() - 1, window);
                let Some(narrower) = beam::search(from, &goal, work.min(end - from.work)) else {
                    break;
                };
                (goal.order, *array) = (self.order(&narrower), narrower);
            }
        }
        let goal = Goal { width: array.width(), order: self.order(array), window: 2, ..goal };
        if let Some(new) = beam::search(from, &goal, work / 4).filter(|new| size(new) < size(array))
        {
            *array = new;
        }
    }

    /// The variables of `array`, from the top.
    fn order(&self, array: &Array) -> Vec<usize> {
        let inputs = array.rows.iter().map(|row| row.input);
        inputs.filter(|&input| input < self.shape.variables).collect()
    }

    fn placer(&self) -> Placer<'a> {
        Placer::new(self.shape, self.height, self.item_limit)
    }
}

/// Both stages of annealing, unless `work` is too little to place the diagram.
fn anneal(placer: &mut Placer, start: &Found, work: u64, rng: &mut Rng) -> Option<Found> {
    let on_rows = if start.array.width() > WIDE { work / 3 } else { work / 4 * 3 };
    let mut config = anneal::rows(placer, &start.config, on_rows, rng);
    let work = work - on_rows;
    let width = settle(placer, &mut config, work).or_else(|| {
        config.copy_from(&start.config);
        settle(placer, &mut config, work)
    })?;
    let (config, width) = anneal::placed(placer, config, width, work, rng);
    // The bound steers the buses, so a second try without it may place what the first cannot.
    placer.cofactors.trim();
    let mut bounds = [width, i32::MAX].map(|width| Bounds { width, work: u64::MAX }).into_iter();
    bounds.find_map(|bounds| placer.place(&config, bounds).ok())?;
    Some(Found { array: placer.array(&config), config })
}

/// Relaxes `config` until it places, and returns its width. Only its size, or the end of `work`, can
/// prevent that.
fn settle(placer: &mut Placer, config: &mut Config, work: u64) -> Option<i32> {
    placer.cofactors.trim();
    let bounds = Bounds { width: i32::MAX, work: placer.work().saturating_add(work) };
    loop {
        match placer.place(config, bounds) {
            Ok(width) => return Some(width),
            Err(Failure::Stuck(row)) if config.fanned < config.rows.len() => config.relax(row),
            Err(_) => return None,
        }
    }
}

fn size(array: &Array) -> (usize, usize) {
    (array.width(), array.hexagons())
}
