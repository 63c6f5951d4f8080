//! The flow of the transistor targets.

use bbdd_core::{Diagram, Kind};
use bbdd_map::{CellMapping, Params, TuneParams};
use logic_core::Circuit;
use logic_io::Written;
use logic_opt::Origin;
use serde_json::json;
use techlib::{Budget, DiagramKind, TransistorNetlist, TransistorStyle};

use super::flat::{self, netlist};
use crate::documents::Given;
use crate::error::Error;
use crate::export::Export;
use crate::flow::{self, Assessment, Flow, Synthesis, fields};
use crate::job::Job;
use crate::options::Objective;
use crate::outcome::{Implementation, Outcome};

const DEPARTURES: &[&str] = &[
    "the variable order comes from our own search, since the paper gives none",
    "inputs arrive on one rail, and their inverters are counted",
    "all nodes on one pair of variables share a CMOS select",
    "a branch drops a device that could never be the one to pass its level",
];

impl Flow for TransistorStyle {
    fn paper(&self, job: &Job, budget: &Budget) -> Result<Synthesis, Error> {
        let diagram = diagram(job, self, budget)?;
        let (netlist, stats) = bbdd_map::map(&diagram, &params(self));
        let details = fields(json!({
            "diagram": self.method.diagram, "nodes": diagram.nodes().len(),
            "levels": stats.levels, "unbuffered": stats.unbuffered,
        }));
        Ok(Synthesis { departures: DEPARTURES, details, ..of(netlist) })
    }

    fn synthesise(&self, job: &Job) -> Result<Vec<Synthesis>, Error> {
        // A whole diagram serves these only as the cheapest netlist, which the run for cost offers.
        if job.options.front || is_by_area(job) {
            return Ok(cells(job, self));
        }
        let (mut candidates, (mut diagrams, tuned)) = rayon::join(
            || cells(job, self),
            || rayon::join(|| one_pass(job, self), || tuned(job, &params(self))),
        );
        diagrams.extend(tuned);
        let netlists = diagrams.iter().flat_map(|found| netlist(&found.implementation));
        let whole = netlists.map(|netlist| netlist.transistors().len()).min();
        candidates.extend(diagrams);
        for candidate in &mut candidates {
            candidate.details.insert("whole_diagram".to_owned(), whole.into());
        }
        Ok(candidates)
    }

    fn includes_paper(&self) -> bool {
        true
    }

    fn is_simulated(&self) -> bool {
        true
    }

    fn read(&self, file: &[u8], format: Export, circuit: &Circuit) -> Result<Given, Error> {
        flat::read(file, format, circuit, &[])
    }

    fn admit(&self, given: Given, job: &Job) -> Result<Given, Error> {
        flat::admit(given, job)
    }

    fn count(&self, implementation: &Implementation) -> Result<f64, Error> {
        Ok(netlist(implementation)?.transistors().len() as f64)
    }

    fn assess(&self, implementation: &Implementation, job: &Job) -> Result<Assessment, Error> {
        flat::assess(implementation, job, &self.electrical)
    }

    fn has_delay(&self) -> bool {
        true
    }

    fn lack(&self, format: Export) -> Option<&'static str> {
        flow::lack_without_cells(format, true)
    }

    fn document(&self, outcome: &Outcome) -> Result<Written, Error> {
        flat::document(outcome)
    }

    fn export(&self, outcome: &Outcome, format: Export) -> Result<Written, Error> {
        flat::export(netlist(&outcome.implementation)?, outcome, format, &self.electrical)
    }
}

fn params(style: &TransistorStyle) -> Params {
    let max_series = Some(style.method.max_series).filter(|&most| most > 0);
    Params::default().with_family(style.family).with_max_series(max_series)
}

/// Whether the cells are priced by the area of their devices.
fn is_by_area(job: &Job) -> bool {
    job.options.objective == Objective::Area && !job.options.is_bounded()
}

fn cells(job: &Job, style: &TransistorStyle) -> Vec<Synthesis> {
    let described = |found: CellMapping| {
        let start = match found.origin {
            Origin::Bdd => "bdd",
            Origin::Bbdd => "bbdd",
            Origin::Counters => "counters",
            Origin::TwoLevel => "two-level",
            _ => "circuit",
        };
        let inverters =
            found.netlist.transistors().len() - found.static_devices - found.pass_devices;
        let details = fields(json!({
        "style": "cells", "start": start, "pass_devices": found.pass_devices,
        "static_devices": found.static_devices, "inverter_devices": inverters,
        }));
        Synthesis { details, steps: found.steps, ..of(found.netlist) }
    };
    let (params, search) = (params(style), job.search(0.0));
    let found = match job.energy_share() {
        Some(share) => {
            let (search, bench) =
                (search.with_trade(true), (&job.target.devices, &style.electrical));
            bbdd_map::map_cells_under_loads(job.circuit, &params, &search, bench, share)
        }
        None if is_by_area(job) => {
            bbdd_map::map_cells_by_area(job.circuit, &params, &search, &job.target.devices)
        }
        None => bbdd_map::map_cells(job.circuit, &params, &search),
    };
    found.into_iter().map(described).collect()
}

fn tuned(job: &Job, params: &Params) -> Option<Synthesis> {
    let tuning =
        TuneParams::default().with_family(params.family).with_max_series(params.max_series);
    let node_limit = tuning.node_limit.min(job.target.budget.nodes);
    let tuning = tuning
        .with_effort(job.options.effort)
        .with_seed(job.options.seed)
        .with_node_limit(node_limit);
    let found =
        (tuning.effort > 0).then(|| bbdd_map::tune(job.circuit.network(), &tuning))?.ok()?;
    let details = fields(json!({"style": "tuned", "nodes": found.diagram.nodes().len()}));
    Some(Synthesis { details, ..of(found.netlist) })
}

/// The paper's netlist, if its diagram is small.
fn one_pass(job: &Job, style: &TransistorStyle) -> Vec<Synthesis> {
    let diagram = (job.options.effort > 0).then(|| diagram(job, style, &job.small_budget()));
    let (Some(Ok(diagram)), params) = (diagram, params(style)) else { return Vec::new() };
    // More buffers can be faster, and never break the target's limit.
    let tighter =
        (1..params.max_series.unwrap_or(usize::MAX).min(5)).filter(|_| job.options.wants_speed());
    let buffered = |max_series| {
        let (netlist, _) = bbdd_map::map(&diagram, &params.clone().with_max_series(max_series));
        let details = fields(json!({"style": "one-pass", "nodes": diagram.nodes().len()}));
        Synthesis { details, ..of(netlist) }
    };
    [params.max_series].into_iter().chain(tighter.map(Some)).map(buffered).collect()
}

fn diagram(job: &Job, style: &TransistorStyle, budget: &Budget) -> Result<Diagram, Error> {
    let kind = match style.method.diagram {
        DiagramKind::WeakBbdd => Kind::WeakBbdd,
        DiagramKind::Bdd => Kind::Bdd,
        _ => Kind::Bbdd,
    };
    job.diagram(kind, budget)
}

fn of(netlist: TransistorNetlist) -> Synthesis {
    Synthesis::of(Implementation::Transistors(netlist))
}
