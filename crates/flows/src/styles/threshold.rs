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
use crate::figures::rounded;
use crate::flow::{self, Assessment, Benched, Flow, Synthesis, fields, misfit, unreadable};
use crate::job::Job;
use crate::options::{Method, Objective};
use crate::outcome::{Implementation, Outcome};

const DEPARTURES: &[&str] =
    &["the SET paper names no synthesis of its own, so this is a plain cover by threshold cuts"];
/// The limits on fan-in under which no weight is above 3.
const NARROW_FANINS: [usize; 2] = [3, 4];

impl Flow for ThresholdStyle {
    fn paper(&self, job: &Job, _: &Budget) -> Result<Synthesis, Error> {
        let mut network = ltg_threshold::cover(job.circuit.network(), &params(self));
        if let Some(goal) = yield_goal(self) {
            network = ltg_threshold::reweigh(&network, &params(self), goal);
        }
        Ok(Synthesis {
            departures: DEPARTURES,
            ..Synthesis::of(Implementation::Threshold(network))
        })
    }

    fn synthesise(&self, job: &Job) -> Result<Vec<Synthesis>, Error> {
        let span = Span::current();
        let found = searches(self, job).into_par_iter().flat_map_iter(|(params, search)| {
            span.in_scope(|| match yield_goal(self) {
                Some(goal) => {
                    let mut found =
                        ltg_threshold::synthesise_for_yield(job.circuit, &params, &search, goal);
                    // The first of equally many gates is chosen.
                    found.sort_by_key(|(network, _)| network.wires() as u64 + network.weight_sum());
                    found
                }
                None => ltg_threshold::synthesise(job.circuit, &params, &search),
            })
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
        let network = network(implementation)?;
        Ok(if reaches_yield(network, self) { network.nodes().len() as f64 } else { f64::INFINITY })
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
        let mut found = Assessment {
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
        };
        if self.variation > 0.0 {
            assess_yield(network, self, job, &mut found)?;
        } else if self.min_yield > 0.0 {
            found.warnings.push("`min_yield` does nothing while `variation` is 0".to_owned());
        }
        Ok(found)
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

/// The variation and the least yield, if synthesis has to mind them.
fn yield_goal(style: &ThresholdStyle) -> Option<(f64, f64)> {
    (style.variation > 0.0 && style.min_yield > 0.0).then_some((style.variation, style.min_yield))
}

fn reaches_yield(network: &ThresholdNetwork, style: &ThresholdStyle) -> bool {
    yield_goal(style).is_none_or(|(variation, least)| network.yield_bound(variation) >= least)
}

/// A yield is reached if the bound on it shows that, or else the samples do.
fn assess_yield(
    network: &ThresholdNetwork,
    style: &ThresholdStyle,
    job: &Job,
    found: &mut Assessment,
) -> Result<(), Error> {
    let (share, samples) = network.sampled_yield(style.variation, job.options.seed);
    let (share, least) = (rounded(share), style.min_yield);
    found.details.extend(fields(json!({"yield": share, "yield_samples": samples})));
    if share < least && !reaches_yield(network, style) {
        if job.options.method == Method::Given {
            return Err(Error::wrong(format!("the yield is {share}, and `min_yield` is {least}")));
        }
        found.missed_yield = Some((least, share));
    }
    Ok(())
}

/// The searches that serve the job's objective.
fn searches(style: &ThresholdStyle, job: &Job) -> Vec<(Params, Search)> {
    let [area, energy] = [Prices::area(&job.target.devices), Prices::energy(style)]
        .map(|prices| params(style).with_prices(prices));
    let search = job.search(0.0);
    // The fastest network need not be the shallowest, so a bound on depth is sought as depth.
    let delays = Prices::delay(style).filter(|_| job.options.max_depth.is_none());
    let cheapest = |params: Params| {
        // The search for a yield has narrow gates anyway.
        let others = narrower(&params).filter(|_| yield_goal(style).is_none());
        others.chain([params.clone()]).map(|params| (params, search.clone())).collect()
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
