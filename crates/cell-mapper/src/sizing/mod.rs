//! Gate sizing, pin swapping, cloning and buffer trees, on a mapped netlist with tables.
//!
//! All four are edits of one annealing run, which minimises the cost plus a price times the smooth
//! delay. A sweep visits the nets in topological order and tries a few edits at each, so the arrival
//! times before an edit and the paths after it are both up to date. The smoothing falls with the
//! temperature. Under a bound, the price follows the slack from sweep to sweep.

mod arcs;
mod edits;
mod graph;
mod timer;

use logic_core::Rng;
use logic_opt::mapping::Search;
use techlib::{CellNetlist, DelayCalculator, Electrical, Library};

use self::arcs::ArcGroup;
use self::edits::Editor;
use self::graph::{Graph, Old};
use self::timer::Timer;
use crate::sizes::Sizes;

/// The sweeps of the quick pass, and of each unit of effort.
const QUICK_SWEEPS: u64 = 12;
const SWEEPS: u64 = 60;
/// The most work of all sweeps, for each of them. A core does about thirty million units a second.
const SWEEP_WORK: u64 = 1_000_000;
/// A sweep ends early at this much for each cell, which only nets of huge fanout reach.
const NODE_WORK: u64 = 10_000;
/// The substitutes that a sweep tries for each cell.
const RESIZES: usize = 2;
/// The first and the last smoothing, in the mean delays of a cell on the longest path.
const SMOOTHINGS: (f64, f64) = (0.3, 0.05);
/// The least smoothing as a share of the delay, so that weights stay finite.
const LEAST_SMOOTHING: f64 = 1.0 / 250.0;
/// The first temperature, as a share of the mean cost of a cell. It grows with the price of delay.
const TEMPERATURE: f64 = 0.15;
/// Under a bound, each sweep multiplies the exponent by this power of the delay's share of it.
const FEEDBACK: f64 = 6.0;
const EXPONENTS: (f64, f64) = (0.01, 100.0);

/// What sizing minimises.
#[derive(Clone, Copy)]
pub(crate) enum Goal {
    /// The cost, and then the delay.
    Cost,
    /// The cost times the delay to this power.
    Product(f64),
    /// The cost within this many picoseconds, or else the delay.
    Within(f64),
}

pub(crate) struct Sizer<'a> {
    library: &'a Library,
    electrical: &'a Electrical,
    calculator: DelayCalculator<'a>,
    sizes: Sizes,
    /// By cell, as are the groups of arcs.
    costs: Vec<f64>,
    groups: Vec<Vec<ArcGroup<'a>>>,
}

impl<'a> Sizer<'a> {
    pub(crate) fn new(
        library: &'a Library,
        electrical: &'a Electrical,
        calculator: DelayCalculator<'a>,
        sizes: Sizes,
        costs: Vec<f64>,
    ) -> Self {
        // Cells that cost nothing would pile up.
        let costs = costs.into_iter().map(|cost| cost.max(1.0)).collect();
        let groups = library.cells().iter().map(ArcGroup::all_of).collect();
        Self { library, electrical, calculator, sizes, costs, groups }
    }

    /// The best netlist that is met on the way from `netlist`.
    pub(crate) fn size(&self, netlist: &CellNetlist, goal: Goal, search: &Search) -> CellNetlist {
        let (Search { effort, seed, .. }, may_deepen) = (search.clone(), !search.is_bounded());
        let sweeps = match goal {
            Goal::Cost => QUICK_SWEEPS,
            _ => QUICK_SWEEPS + SWEEPS * u64::from(effort),
        };
        let mut run = Run {
            costs: &self.costs,
            editor: Editor { sizes: &self.sizes, may_deepen },
            graph: Graph::new(netlist, &self.sizes),
            timer: Timer::new(self),
            rng: Rng::new(seed),
            may_grow: !matches!(goal, Goal::Cost),
            price: 0.0,
            temperature: 0.0,
        };
        let (levels, mut best) = (netlist.depth().max(1) as f64, ([f64::INFINITY; 2], None));
        let mut exponent = if let Goal::Product(exponent) = goal { exponent } else { 1.0 };
        let mut delay_ps = run.timer.time(&run.graph, &run.graph.order(), f64::INFINITY);
        for sweep in 0.. {
            let spent = sweep.max((run.timer.work / SWEEP_WORK).min(sweep * sweeps / QUICK_SWEEPS));
            let progress = spent as f64 / sweeps as f64;
            let smoothing = SMOOTHINGS.0 * (SMOOTHINGS.1 / SMOOTHINGS.0).powf(progress) / levels;
            let order = run.graph.order();
            delay_ps =
                run.timer.time(&run.graph, &order, delay_ps * smoothing.max(LEAST_SMOOTHING));
            let cost: f64 = order.iter().map(|&node| self.costs[run.graph.nodes[node].cell]).sum();
            let rank = goal.rank(cost, delay_ps);
            if rank < best.0 {
                best = (rank, Some(run.graph.to_netlist()));
            }
            if progress >= 1.0 || delay_ps <= 0.0 {
                break;
            }
            if let Goal::Within(bound_ps) = goal {
                let factor = (delay_ps / bound_ps).powf(FEEDBACK).clamp(0.5, 2.0);
                exponent = (exponent * factor).clamp(EXPONENTS.0, EXPONENTS.1);
            }
            run.price = exponent * cost / delay_ps;
            let heat = f64::from(run.may_grow) * (1.0 - progress / 0.85).max(0.0);
            run.temperature =
                TEMPERATURE * heat * (1.0 + exponent).sqrt() * cost / order.len() as f64;
            run.sweep(&order);
        }
        best.1.unwrap_or_else(|| netlist.clone())
    }
}

impl Goal {
    /// Less is better.
    fn rank(self, cost: f64, delay_ps: f64) -> [f64; 2] {
        match self {
            // Sums in another order differ in their last digits.
            Self::Cost => [f64::from(cost as f32), delay_ps],
            Self::Product(exponent) => [cost.ln() + exponent * delay_ps.ln(), cost],
            Self::Within(bound_ps) => [delay_ps.max(bound_ps), cost],
        }
    }
}

/// A netlist while it is being sized.
struct Run<'a> {
    costs: &'a [f64],
    editor: Editor<'a>,
    graph: Graph,
    timer: Timer<'a>,
    rng: Rng,
    may_grow: bool,
    /// The cost of a picosecond.
    price: f64,
    temperature: f64,
}

impl Run<'_> {
    fn sweep(&mut self, order: &[usize]) {
        self.graph.inputs().for_each(|net| self.visit(net));
        let limit = self.timer.work + NODE_WORK * order.len() as u64;
        for &node in order {
            if self.graph.nodes[node].is_live && self.timer.work < limit {
                self.timer.forward(&self.graph, node);
                self.graph.nodes[node]
                    .nets
                    .clone()
                    .for_each(|net| self.timer.update_ends(&self.graph, net));
                for _ in 0..RESIZES {
                    let edit = self.editor.resize(&mut self.graph, node, &mut self.rng);
                    self.settle(edit);
                }
                self.graph.nodes[node].nets.clone().for_each(|net| self.visit(net));
            }
        }
    }

    /// Tries edits of the tree at `net`, more of them the more sinks it has.
    fn visit(&mut self, net: usize) {
        for _ in 0..(2 * self.graph.nets[net].sinks.len()).checked_ilog2().unwrap_or(0) {
            let edit = self.editor.reconnect(&mut self.graph, net, &mut self.rng);
            self.settle(edit);
            if self.may_grow {
                let edit = self.editor.split(&mut self.graph, &self.timer, net, &mut self.rng);
                self.settle(edit);
            }
        }
    }

    /// Keeps an edit if it was finished and the temperature allows it.
    fn settle(&mut self, edit: Option<()>) {
        let added = self.added_cost();
        if edit.is_none() || self.graph.journal.is_empty() || added > 0.0 && !self.may_grow {
            return self.graph.undo();
        }
        let rise = added + self.price * self.timer.try_edit(&self.graph);
        if rise < -self.temperature * self.rng.unit().ln() {
            self.timer.commit(&self.graph);
            self.graph.commit();
        } else {
            self.timer.undo();
            self.graph.undo();
        }
    }

    fn added_cost(&self) -> f64 {
        let cost = |node: &graph::Node| f64::from(node.is_live) * self.costs[node.cell];
        let mut seen = Vec::new();
        let changes = self.graph.journal.iter().map(|old| match old {
            Old::Node(node, old)
                if cost(old) != cost(&self.graph.nodes[*node]) && !seen.contains(node) =>
            {
                seen.push(*node);
                cost(&self.graph.nodes[*node]) - cost(old)
            }
            _ => 0.0,
        });
        changes.sum()
    }
}
