//! The flow of the threshold targets.

use std::collections::HashSet;

use logic_core::Circuit;
use logic_io::Written;
use ltg_threshold::{Margins, Params, Prices, Search, ThresholdNetwork};
use rayon::prelude::*;
use serde_json::json;
use techlib::{Budget, ThresholdStyle};
use tracing::Span;

use crate::documents::{self, Form, Given, Source};
use crate::error::Error;
use crate::export::Export;
use crate::flow::{self, Assessment, Benched, Flow, Synthesis, fields, misfit, unreadable};
use crate::job::Job;
use crate::options::Objective;
use crate::outcome::{Implementation, Outcome};

const DEPARTURES: &[&str] =
    &["the SET paper names no synthesis of its own, so this is a plain cover by threshold cuts"];
/// The limits on fan-in under which no weight is above 3.
const NARROW_FANINS: [usize; 2] = [3, 4];

impl Flow for ThresholdStyle {
    fn paper(&self, job: &Job, _: &Budget) -> Result<Synthesis, Error> {
        let network = ltg_threshold::cover(job.circuit.network(), &params(self));
        Ok(Synthesis {
            departures: DEPARTURES,
            ..Synthesis::of(Implementation::Threshold(network))
        })
    }

    fn synthesise(&self, job: &Job) -> Result<Vec<Synthesis>, Error> {
        let span = Span::current();
        let found = searches(self, job).into_par_iter().flat_map_iter(|(params, search)| {
            span.in_scope(|| ltg_threshold::synthesise(job.circuit, &params, &search))
        });
        let candidate = |(network, steps)| Synthesis {
            steps,
            ..Synthesis::of(Implementation::Threshold(network))
        };
        Ok(found.map(candidate).collect())
    }

    fn read(&self, file: &[u8], format: Export, circuit: &Circuit) -> Result<Given, Error> {
        let Export::Json = format else { return Err(unreadable(".json")) };
        Source::open(file)?.parse::<documents::Threshold>(Form::Threshold)?.read(circuit)
    }

    fn admit(&self, given: Given, _: &Job) -> Result<Given, Error> {
        Ok(given)
    }

    fn count(&self, implementation: &Implementation) -> Result<f64, Error> {
        Ok(network(implementation)?.nodes().len() as f64)
    }

    fn assess(&self, implementation: &Implementation, job: &Job) -> Result<Assessment, Error> {
        let (network, params, mut checked) =
            (network(implementation)?, params(self), HashSet::new());
        let gates = network.nodes().iter().map(|node| &node.gate);
        for gate in gates.clone().filter(|&gate| checked.insert(gate)) {
            if let Some(rule) = params.broken_rule(gate) {
                return Err(Error::wrong(format!("the gate {gate} {rule}")));
            }
        }
        let (count, wires, weight_sum) = (gates.len(), network.wires(), network.weight_sum());
        let weights = gates.flat_map(|gate| &gate.weights).map(|weight| weight.unsigned_abs());
        let (measurement, outputs) = (network.measure(self), network.outputs().iter().copied());
        Ok(Assessment {
            logic: network.to_network(),
            rules_proved: true,
            cost: count as f64,
            cost_unit: "gates",
            devices: Some(vec![("gate", count), ("input", wires), ("weight", weight_sum as usize)]),
            depth: network.depth(),
            bench: Some(Benched::new(measurement, job.circuit, 0.., outputs)),
            details: fields(json!({
                "wires": wires, "weight_sum": weight_sum, "max_weight": weights.max().unwrap_or(0),
            })),
            ..Assessment::default()
        })
    }

    fn has_delay(&self) -> bool {
        false
    }

    fn lack(&self, format: Export) -> Option<&'static str> {
        flow::lack_without_cells(format, false)
    }

    fn document(&self, outcome: &Outcome) -> Result<Written, Error> {
        let network = network(&outcome.implementation)?;
        Ok(documents::text(&documents::Threshold::of(network, &outcome.logic)).into())
    }

    fn export(&self, outcome: &Outcome, format: Export) -> Result<Written, Error> {
        flow::export_logic(outcome, format)
    }
}

fn network(implementation: &Implementation) -> Result<&ThresholdNetwork, Error> {
    if let Implementation::Threshold(network) = implementation {
        Ok(network)
    } else {
        Err(misfit())
    }
}

/// The searches that serve the job's objective.
fn searches(style: &ThresholdStyle, job: &Job) -> Vec<(Params, Search)> {
    let [area, energy] = [Prices::area(&job.target.devices), Prices::energy(style)]
        .map(|prices| params(style).with_prices(prices));
    let search = job.search(0.0);
    // The fastest network need not be the shallowest, so a bound on depth is sought as depth.
    let delays = Prices::delay(style).filter(|_| job.options.max_depth.is_none());
    let cheapest = |params: Params| {
        narrower(&params).chain([params.clone()]).map(|params| (params, search.clone())).collect()
    };
    match job.options.objective {
        _ if job.options.front => vec![
            (area.with_delays(delays), search.clone()),
            (energy.with_delays(delays), search.with_effort(0)),
        ],
        Objective::Area => cheapest(area),
        Objective::Energy => cheapest(energy),
        Objective::Edp => vec![(energy.with_delays(delays), search)],
        Objective::Cost | Objective::Balanced | Objective::Delay => vec![(params(style), search)],
    }
}

/// Lower limits on fan-in that get a search of their own. Where weights are most of a gate's price,
/// wide gates gain little and trap the search.
fn narrower(params: &Params) -> impl Iterator<Item = Params> {
    let are_weights_dear = params.prices.is_some_and(|it| 2.0 * (it.weight - it.input) > it.gate);
    let limits =
        NARROW_FANINS.into_iter().filter(move |&most| are_weights_dear && most < params.max_fanin);
    limits.map(|most| params.clone().with_max_fanin(most))
}

fn params(style: &ThresholdStyle) -> Params {
    Params::default()
        .with_max_fanin(style.max_fanin)
        .with_max_weight(Some(style.max_weight).filter(|&most| most > 0))
        .with_margins(Margins { on: style.margin_on, off: style.margin_off })
}
