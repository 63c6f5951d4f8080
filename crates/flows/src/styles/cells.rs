//! The flow of the cell targets.
//!
//! The logic is extracted from the cells. Each cell's transistors were proved against its function
//! when the library was read, so the proof holds for the flat netlist too.

use std::collections::HashSet;

use cell_mapper::Mapper;
use logic_core::Circuit;
use serde_json::{Map, Value, json};
use techlib::{Budget, CellNetlist, CellStyle, Library};

use super::{Assessment, Job, Synthesis, fields, small_budget};
use crate::{Error, Implementation, Method, Objective, forms};

const DEPARTURES: &[&str] = &[
    "structures are found under edges of either polarity, and a node is absorbed only if all its users absorb it",
    "constants are folded, a local search chooses the phases, and inverters are counted",
    "an XOR is built from two gates where that is smaller",
];

/// How much a cell's power counts beside its area under [`Objective::Balanced`].
const BALANCED_POWER_SHARE: f64 = 0.5;

pub(super) fn synthesise(job: &Job, style: &CellStyle) -> Result<Vec<Synthesis>, Error> {
    let options = job.options;
    if options.method == Method::Paper {
        let found = paper(job, style, &job.target.budget)?;
        return Ok(vec![Synthesis { departures: DEPARTURES, ..found }]);
    }
    let power_share = if options.objective == Objective::Cost { 0.0 } else { BALANCED_POWER_SHARE };
    let mapper = Mapper::new(&style.library, power_share).map_err(|error| unfit(job, error))?;
    let (found, baseline) = rayon::join(
        || mapper.map(job.circuit, &job.search(mapper.units_per_ps())),
        || (options.effort > 0).then(|| paper(job, style, &small_budget(job)).ok()),
    );
    let ours = found.map_err(|error| unfit(job, error))?.into_iter().map(|(netlist, steps)| {
        Synthesis { steps, ..Synthesis::of(Implementation::Cells(netlist)) }
    });
    Ok(ours.chain(baseline.flatten().map(|found| Synthesis::of(found.implementation))).collect())
}

fn paper(job: &Job, style: &CellStyle, budget: &Budget) -> Result<Synthesis, Error> {
    let mut params = finfet_map::Params::default();
    params.structures = style.method.structures;
    params.ordering_passes = style.method.ordering_passes;
    params.node_limit = budget.nodes;
    let (netlist, stats) =
        finfet_map::map(job.circuit, &style.library, &params).map_err(|error| match error {
            finfet_map::Error::Diagram(error) => forms::diagram_error(job.circuit, error),
            finfet_map::Error::Ordering(limit) => Error::Budget {
                what: "ordering the BDD by pairwise swaps".to_owned(),
                limit,
                unit: "visits to nodes",
                key: "budget.nodes",
            },
            other => unfit(job, other),
        })?;
    let details = fields(json!({
        "nodes": stats.nodes,
        "structures": {"single": stats.single, "and2": stats.and2, "and3": stats.and3,
                       "and_or": stats.and_or, "xor": stats.xor},
    }));
    Ok(Synthesis { details, ..Synthesis::of(Implementation::Cells(netlist)) })
}

fn unfit(job: &Job, cause: impl std::error::Error) -> Error {
    Error::Usage(format!("target `{}`: {cause}", job.target.name))
}

pub(super) fn assess(
    netlist: &CellNetlist,
    job: &Job,
    style: &CellStyle,
) -> Result<Assessment, Error> {
    let library = &style.library;
    if let Some(output) = unpaid_copy(netlist, job.circuit) {
        return Err(Error::wrong(format!("output `{output}` copies a port without a cell")));
    }
    let mut details = fields(json!({"cells": census(netlist, library)}));
    if let Some(flat) = library.has_topologies().then(|| netlist.to_transistors(library)).flatten()
    {
        details.insert("transistors".to_owned(), flat.transistors().len().into());
        let [low, high] = flat.threshold_counts();
        if low + high > 0 {
            details.extend(fields(json!({"low_threshold": low, "high_threshold": high})));
        }
    }
    Ok(Assessment {
        logic: netlist.to_network(library),
        rules_proved: true,
        // Areas such as 0.1 do not add up exactly.
        cost: format!("{:.11e}", netlist.area(library)).parse().unwrap_or(f64::INFINITY),
        cost_unit: library.area_unit(),
        periphery: 0,
        depth: netlist.depth(),
        estimate: netlist.estimate(library),
        warnings: Vec::new(),
        details,
    })
}

/// An output on the net of another port. An output with an input's name may be that input.
fn unpaid_copy<'a>(netlist: &CellNetlist, circuit: &'a Circuit) -> Option<&'a String> {
    let mut taken = HashSet::new();
    let is_copy = |&(name, &net): &(&String, &usize)| match circuit.inputs().get(net) {
        Some(input) => input != name,
        None => !taken.insert(net),
    };
    Some(circuit.outputs().iter().zip(netlist.outputs()).find(is_copy)?.0)
}

/// The number of instances of each cell in use.
fn census(netlist: &CellNetlist, library: &Library) -> Map<String, Value> {
    let counts = library.cells().iter().zip(netlist.counts(library));
    counts.filter(|&(_, count)| count > 0).map(|(cell, n)| (cell.name.clone(), n.into())).collect()
}
