//! Annealed resubstitution on a mapped netlist.
//!
//! A move rebuilds one gate from other signals, using every vector on which no output would notice
//! a change. A small circuit is searched whole. A large one is cut into stretches of its
//! topological order, which run in parallel, and each stretch is searched in random windows.

mod moves;
mod part;
mod search;
mod split;
mod state;
mod table;
mod window;

use std::sync::{Mutex, PoisonError};

use logic_core::anneal::{Schedule, best_of};
use logic_core::{NodeId, Rng};
use rayon::prelude::*;

use self::part::Part;
use self::search::{EXACT_INPUTS, Searcher};
use super::{Gate, Netlist, Path, Technology, Tuning};

pub(super) struct Annealer<'a> {
    technology: &'a dyn Technology,
    inverter: Gate,
    /// Searchers between uses. What they remember saves time, and changes no result.
    idle: Mutex<Vec<Searcher<'a>>>,
}

pub(super) struct Task<'a> {
    pub(super) start: &'a Netlist,
    /// The longest paths wanted.
    pub(super) bound: Path,
    /// The work to do, in divisors examined.
    pub(super) work: u64,
    pub(super) seed: u64,
}

pub(super) struct Annealed {
    pub(super) netlist: Netlist,
    /// Netlists on the way. Each is close to the next, which helps a proof.
    pub(super) steps: Vec<Netlist>,
}

/// Input vectors that refuted a move, from which the next search of the same circuit starts.
pub(super) type Examples = Vec<Vec<bool>>;

/// The most gates of a circuit that is searched whole.
const WHOLE_GATES: usize = 400;
const STRETCH_GATES: usize = 1000;
const ROUNDS: u64 = 6;
const WINDOW_GATES: usize = 60;
/// The least and the most work for each gate of a window.
const PATIENCE: (u64, u64) = (2000, 40_000);

// First temperatures, as shares of the technology's. Heat finds a new structure where there is a
// far better one, but a good structure that it spoils seldom comes back.
const HOT: f64 = 1.0;
const MILD: f64 = 0.6;
const COOL: f64 = 0.15;

impl<'a> Annealer<'a> {
    pub(super) fn new(technology: &'a dyn Technology) -> Self {
        Self { technology, inverter: technology.inverter(), idle: Mutex::default() }
    }

    /// For each task, a netlist with the function of its start that is less late, or else costs no
    /// more.
    pub(super) fn run(&self, tasks: &[Task], examples: &mut Examples) -> Vec<Annealed> {
        // Each search of a whole circuit hands its examples to the next, so these go in turn.
        let begun: Vec<_> = tasks.iter().map(|task| self.begin(task, examples)).collect();
        let finish = |(mut part, work, mut rng): (Part, u64, Rng)| {
            let mut steps = Vec::new();
            for _ in (0..ROUNDS).filter(|_| work > 0) {
                steps.push(part.netlist.clone());
                self.round(&mut part, work / ROUNDS, &mut rng);
                tracing::info!(done = work / ROUNDS);
            }
            Annealed { netlist: part.netlist.cleaned(), steps }
        };
        let span = tracing::Span::current();
        begun.into_par_iter().with_max_len(1).map(|begun| span.in_scope(|| finish(begun))).collect()
    }

    /// Searches a small circuit whole. Also returns the work that is left for windows.
    fn begin(&self, task: &Task, examples: &mut Examples) -> (Part, u64, Rng) {
        let mut part = Part::whole(task.start.cleaned(), task.bound, &self.inverter);
        let (gates, inputs) = (part.netlist.gates.len(), part.netlist.input_count);
        let mut rng = Rng::stream(task.seed, task.work);
        let whole_work = match gates {
            0 => return (part, 0, rng),
            _ if gates > WHOLE_GATES || inputs > 2 * WHOLE_GATES => 0,
            _ if inputs <= EXACT_INPUTS => task.work,
            _ => task.work / 4 * if gates <= WHOLE_GATES / 3 { 3 } else { 1 },
        };
        if whole_work > 0 {
            self.whole(&mut part, whole_work / 4 * 3, [HOT, MILD], examples, &mut rng);
            self.whole(&mut part, whole_work / 4, [MILD, COOL], examples, &mut rng);
        }
        (part, task.work - whole_work, rng)
    }

    fn schedule(&self, work: u64, heat: f64) -> Schedule {
        let Tuning { unit, temperatures: (hot, cold), .. } = self.technology.tuning();
        let first = heat * f64::from(hot * unit);
        Schedule::new(work, first, f64::from(cold * unit).min(first))
    }

    fn with_searcher<T>(&self, search: impl FnOnce(&mut Searcher) -> T) -> T {
        let idle = || self.idle.lock().unwrap_or_else(PoisonError::into_inner);
        let spare = idle().pop();
        let mut searcher = spare.unwrap_or_else(|| Searcher::new(self.technology));
        let result = search(&mut searcher);
        idle().push(searcher);
        result
    }

    fn whole(
        &self,
        part: &mut Part,
        work: u64,
        heats: [f64; 2],
        examples: &mut Examples,
        rng: &mut Rng,
    ) {
        (part.netlist, *examples) =
            self.better_of_two(part, rng.word(), |restart, searcher, rng| {
                let mut examples = examples.clone();
                (
                    searcher.run(part, self.schedule(work / 2, heats[restart]), &mut examples, rng),
                    examples,
                )
            });
        tracing::info!(done = work);
    }

    fn better_of_two<T: Send>(
        &self,
        part: &Part,
        seed: u64,
        search: impl Fn(usize, &mut Searcher, &mut Rng) -> (Netlist, T) + Sync,
    ) -> (Netlist, T) {
        let scored = |restart, rng: &mut Rng| {
            let (netlist, rest) = self.with_searcher(|searcher| search(restart, searcher, rng));
            let found = Part { netlist, ..part.clone() };
            (found.score(&self.inverter), (found.netlist, rest))
        };
        best_of(2, seed, scored).1
    }

    fn round(&self, part: &mut Part, work: u64, rng: &mut Rng) {
        let (seed, gates) = (rng.word(), part.netlist.gates.len());
        if gates < 2 * WINDOW_GATES {
            (part.netlist, ()) = self.better_of_two(part, seed, |_, searcher, rng| {
                (self.windows(part.clone(), work / 2, searcher, rng), ())
            });
            return;
        }
        let survey = part.survey(&self.inverter);
        let times = part.schedule(&survey, &self.inverter);
        let nodes: Vec<NodeId> = part.netlist.gates().map(|(node, _)| node).collect();
        let count = gates.div_ceil(STRETCH_GATES).next_multiple_of(2);
        let stretches = nodes.par_chunks(gates.div_ceil(count)).enumerate().with_max_len(1);
        let searched = stretches.map(|(index, inside)| {
            let (stretch, seam) = part.extract(inside, 0, &survey, Some(&times), &times);
            let (share, rng) =
                (work / gates as u64 * inside.len() as u64, &mut Rng::stream(seed, index as u64));
            (self.with_searcher(|searcher| self.windows(stretch, share, searcher, rng)), seam)
        });
        let mut next = part.clone();
        next.splice(&searched.collect::<Vec<_>>(), rng);
        if next.score(&self.inverter) <= part.score(&self.inverter) {
            *part = next;
        }
    }

    fn windows(
        &self,
        mut part: Part,
        mut work: u64,
        searcher: &mut Searcher,
        rng: &mut Rng,
    ) -> Netlist {
        // With little work to spend, short searches in many windows gain most.
        let patience =
            (work / part.netlist.gates.len().max(1) as u64 / 2).clamp(PATIENCE.0, PATIENCE.1);
        let is_timed = part.is_timed();
        while work > 0 && !part.netlist.gates.is_empty() {
            let (inside, frozen) = window::grow(&part.netlist, EXACT_INPUTS, WINDOW_GATES, rng);
            let spent = patience * (inside.len() - frozen) as u64;
            work = work.saturating_sub(spent + 40 * part.netlist.node_count() as u64);
            let required =
                part.required(&self.inverter, |node| is_timed && !inside[frozen..].contains(&node));
            let (window, seam) =
                part.extract(&inside, frozen, &part.survey(&self.inverter), None, &required);
            let netlist =
                searcher.run(&window, self.schedule(spent, MILD), &mut Examples::new(), rng);
            part.splice(&[(netlist, seam)], rng);
        }
        part.netlist
    }
}
