//! Annealed resubstitution on a mapped netlist.
//!
//! A move rebuilds one gate from other signals, using every vector on which no output would notice
//! a change. A small circuit is searched whole. A large one is cut into stretches of its topological
//! order, which run in parallel, and each stretch is searched in random windows.

mod moves;
mod part;
mod search;
mod split;
mod state;
mod table;
mod window;

use logic_core::anneal::{Schedule, best_of};
use logic_core::{NodeId, Rng};
use rayon::prelude::*;

use self::part::Part;
use self::search::{EXACT_INPUTS, Searcher};
use super::{Gate, Netlist, Path, Technology, Tuning};

/// A netlist with the function of `start` that is less late, or else costs no more.
pub(super) fn anneal(start: &Netlist, technology: &dyn Technology, params: &AnnealParams, examples: &mut Examples) -> Annealed {
    let run = Run { technology, inverter: technology.inverter(), params };
    let mut part = Part::whole(start.cleaned(), params.bound, &run.inverter);
    let (gates, inputs) = (part.netlist.gates.len(), part.netlist.input_count);
    let mut steps = Vec::new();
    let whole_work = match gates {
        0 => return Annealed { netlist: part.netlist, steps },
        _ if gates > WHOLE_GATES || inputs > 2 * WHOLE_GATES => 0,
        _ if inputs <= EXACT_INPUTS => params.work,
        _ => params.work / 4 * if gates <= WHOLE_GATES / 3 { 3 } else { 1 },
    };
    if whole_work > 0 {
        let first = whole_work / 100 * knob("F", 65.0) as u64;
part.netlist = run.whole(&part, first, [1.0, knob("M", MILD) ], examples);
part.netlist = run.whole(&part, whole_work - first, [knob("M2", MILD), knob("M3", COOL)], examples);
    }
    let mut rng = Rng::new(params.seed);
    for _ in (0..ROUNDS).filter(|_| whole_work < params.work) {
        steps.push(part.netlist.clone());
        run.round(&mut part, (params.work - whole_work) / ROUNDS, &mut rng);
    }
    Annealed { netlist: part.netlist.cleaned(), steps }
}

pub(super) struct AnnealParams {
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

pub(crate) fn knob(name: &str, default: f64) -> f64 {
    static ALL: std::sync::OnceLock<Vec<(String, f64)>> = std::sync::OnceLock::new();
    let all = ALL.get_or_init(|| {
        std::env::vars()
            .filter_map(|(k, v)| Some((k.strip_prefix("K_")?.to_owned(), v.parse().ok()?)))
            .collect()
    });
    all.iter().find(|e| e.0 == name).map_or(default, |e| e.1)
}

/// The most gates of a circuit that is searched whole.
const WHOLE_GATES: usize = 400;
const STRETCH_GATES: usize = 1000;
const MILD: f64 = 0.55;
const COOL: f64 = 0.25;
const ROUNDS: u64 = 6;
const WINDOW_GATES: usize = 60;

struct Run<'a> {
    technology: &'a dyn Technology,
    inverter: Gate,
    params: &'a AnnealParams,
}

impl Run<'_> {
    /// `heat` scales the first temperature.
fn schedule(&self, work: u64, heat: f64) -> Schedule {
let Tuning { unit, temperatures: (hot, cold), .. } = self.technology.tuning();
let (hot, cold) = (knob("H", hot.into()) as f32, knob("C", cold.into()) as f32);
Schedule::new(work, heat * f64::from(hot * unit), f64::from(cold * unit).min(heat * f64::from(hot * unit)))
}

    /// Heat finds a new structure where there is a far better one, and spoils a good one for ever.
fn whole(&self, part: &Part, work: u64, heats: [f64; 2], examples: &mut Examples) -> Netlist {
let netlist;
(netlist, *examples) = self.better_of_two(part, self.params.seed ^ work, |restart, searcher, rng| {
searcher.examples.clone_from(examples);
searcher.run(part, self.schedule(work / 2, heats[restart]), rng)
});
netlist
}

fn better_of_two(&self, part: &Part, seed: u64, search: impl Fn(usize, &mut Searcher, &mut Rng) -> Netlist + Sync) -> (Netlist, Examples) {
let scored = |restart, rng: &mut Rng| {
let mut searcher = Searcher::new(self.technology);
let found = Part { netlist: search(restart, &mut searcher, rng), ..part.clone() };
(found.score(&self.inverter), (found.netlist, searcher.examples))
};
best_of(2, seed, scored).1
}

    fn round(&self, part: &mut Part, work: u64, rng: &mut Rng) {
        let (seed, gates) = (rng.word(), part.netlist.gates.len());
        if gates < 2 * WINDOW_GATES {
            (part.netlist, _) = self.better_of_two(part, seed, |_, searcher, rng| { self.windows(part.clone(), work / 2, searcher, rng)
            });
            return;
        }
        let survey = part.survey(&self.inverter);
        let times = part.schedule(&survey, &self.inverter);
        let nodes: Vec<NodeId> = part.netlist.gates().map(|(node, _)| node).collect();
        let stretches =
            nodes.par_chunks(gates.div_ceil(gates.div_ceil(STRETCH_GATES).next_multiple_of(2)));
        let results: Vec<_> = stretches
            .enumerate()
            .with_max_len(1)
            .map(|(index, inside)| {
                let (stretch, seam) = part.extract(inside, 0, &survey, Some(&times), &times);
                let mut searcher = Searcher::new(self.technology);
                let share = work / gates as u64 * inside.len() as u64;
                (
                    self.windows(
                        stretch,
                        share,
                        &mut searcher,
                        &mut Rng::stream(seed, index as u64),
                    ),
                    seam,
                )
            })
            .collect();
        let mut next = part.clone();
        next.splice(&results, rng);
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
        let patience = (work / part.netlist.gates.len().max(1) as u64 / 2)
            .clamp(2000, knob("P", 40_000.0) as u64);
        let (leaves, most_gates) = (knob("L", 10.0) as usize, knob("G", 60.0) as usize);
        let is_timed = part.is_timed();
        while work > 0 && !part.netlist.gates.is_empty() {
            let (inside, frozen) = window::grow(&part.netlist, leaves, most_gates, rng);
            let spent = patience * (inside.len() - frozen) as u64;
            work = work.saturating_sub(spent + 40 * part.netlist.node_count() as u64);
            let required =
                part.required(&self.inverter, |node| is_timed && !inside[frozen..].contains(&node));
            let (window, seam) =
                part.extract(&inside, frozen, &part.survey(&self.inverter), None, &required);
            let netlist = searcher.run(&window, self.schedule(spent, knob("WH", MILD)), rng);
            part.splice(&[(netlist, seam)], rng);
        }
        part.netlist
    }
}
