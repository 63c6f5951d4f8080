//! One circuit, on one target, under one set of options.

use bbdd_core::{Diagram, Kind};
use logic_core::Circuit;
use logic_opt::mapping::{Focus, Path, Search};
use techlib::{Budget, Target};

use crate::error::Error;
use crate::forms;
use crate::options::{Method, Objective, Options};

/// What a flow was asked to do.
pub(crate) struct Job<'a> {
    pub(crate) circuit: &'a Circuit,
    pub(crate) target: &'a Target,
    pub(crate) options: &'a Options,
}

impl Job<'_> {
    /// The circuit's diagram, at the job's effort and seed.
    pub(crate) fn diagram(&self, kind: Kind, budget: &Budget) -> Result<Diagram, Error> {
        let params = bbdd_core::Params::default().with_kind(kind).with_node_limit(budget.nodes);
        let Options { effort, seed, .. } = *self.options;
        forms::diagram(self.circuit, &params.with_effort(effort).with_seed(seed))
    }

    /// The options as a search for mapped gates, whose delays are in `1 / per_ps` picoseconds.
    pub(crate) fn search(&self, per_ps: f64) -> Search {
        let (options, mut bound) = (self.options, Path::UNBOUNDED);
        let within =
            |most: Option<f64>, limit: i32| most.map_or(limit, |most| limit.min(most as i32));
        let max_delay = options.max_delay_ps.filter(|_| per_ps > 0.0);
        bound.depth = within(options.max_depth.map(|most| most as f64), bound.depth);
        bound.delay = within(max_delay.map(|most| most * per_ps + 1e-6), bound.delay);
        let search = Search::default().with_effort(options.effort).with_seed(options.seed);
        let (trade, focus) = match options.objective {
            _ if options.front => (true, Focus::Front),
            Objective::Delay => (true, Focus::Delay),
            // A bound that the search cannot see is left to the choice among a whole front.
            _ if options.max_delay_ps != max_delay => (true, Focus::Front),
            Objective::Balanced | Objective::Edp => (true, Focus::Product),
            Objective::Cost | Objective::Energy | Objective::Area => (false, Focus::Cost),
        };
        search.with_bound(bound).with_trade(trade).with_focus(focus)
    }

    /// For transistors and tables: the share of switched capacitance in the search's cost, if the
    /// options need the search to see the load of each net.
    pub(crate) fn energy_share(&self) -> Option<f64> {
        match self.options.objective {
            // On a front both matter, and they mostly go together.
            _ if self.options.front => Some(0.5),
            Objective::Energy | Objective::Edp => Some(1.0),
            Objective::Balanced | Objective::Delay => Some(0.0),
            Objective::Cost | Objective::Area => self.options.max_delay_ps.map(|_| 0.0),
        }
    }

    /// The budget within which `best` runs the paper's method too, so as never to cost more.
    pub(crate) fn small_budget(&self) -> Budget {
        let budget = &self.target.budget;
        budget.clone().with_nodes(budget.nodes.min(50_000)).with_cubes(budget.cubes.min(20_000))
    }

    /// Whether a netlist of this many transistors is simulated, or only estimated.
    pub(crate) fn simulates(&self, transistors: usize) -> bool {
        (self.options.effort > 0 || self.options.method == Method::Given)
            && transistors <= self.target.budget.simulated_devices
    }

    /// The budgets of a proof.
    pub(crate) fn proof_params(&self) -> logic_proof::Params {
        logic_proof::Params::default().with_conflicts(self.target.budget.conflicts)
    }
}
