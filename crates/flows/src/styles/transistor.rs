//! The flow of `ambipolar` and `cmos`.

use bbdd_core::Kind;
use bbdd_map::{CellMapping, Params, TuneParams};
use logic_core::Circuit;
use logic_io::Written;
use logic_opt::Origin;
use logic_opt::mapping::Search;
use serde_json::{Map, Value, json};
use techlib::{DiagramKind, Net, TransistorNetlist, TransistorStyle};

use super::{Assessment, Job, Synthesis, fields, small_budget};
use crate::proof;
use crate::{Error, Export, FORMAT, Implementation, Method, to_json_text};

const DEPARTURES: &[&str] = &[
    "the variable order comes from our own search, since the paper gives none",
    "inputs arrive on one rail, and their inverters are counted",
    "all nodes on one pair of variables share a CMOS select",
    "a branch drops a device that could never be the one to pass its level",
];

pub(super) fn synthesise(job: &Job, style: &TransistorStyle) -> Result<Vec<Synthesis>, Error> {
    let mut params = Params::default();
    params.family = style.family;
    params.max_series = Some(style.method.max_series).filter(|&most| most > 0);
    if job.options.method == Method::Paper {
        let diagram = job.diagram(kind(style), &job.target.budget)?;
        let (netlist, stats) = bbdd_map::map(&diagram, &params);
        let details = fields(json!({
        "diagram": style.method.diagram, "nodes": diagram.nodes().len(), "levels": stats.levels, "unbuffered": stats.unbuffered,
        }));
        return Ok(vec![Synthesis { departures: DEPARTURES, details, ..of(netlist) }]);
    }

    let mut search = job.search(0.0);
    search.trade |= job.options.max_delay_ps.is_some();
    let (mut candidates, (mut diagrams, tuned)) = rayon::join(
        || cells(job, &params, &search),
        || rayon::join(|| one_pass(job, style, &params), || tuned(job, &params)),
    );
    diagrams.extend(tuned);
    let whole = diagrams.iter().map(count).min();
    candidates.extend(diagrams);
    for candidate in &mut candidates {
        candidate.details.insert("whole_diagram".to_owned(), whole.into());
    }
    if !job.options.minds_speed() {
        candidates.sort_by_key(count);
        candidates.truncate(1);
    }
    Ok(candidates)
}

fn cells(job: &Job, params: &Params, search: &Search) -> Vec<Synthesis> {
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
    bbdd_map::map_cells(job.circuit, params, search).into_iter().map(described).collect()
}

fn tuned(job: &Job, params: &Params) -> Option<Synthesis> {
    let mut tuning = TuneParams::default();
    (tuning.family, tuning.max_series) = (params.family, params.max_series);
    (tuning.effort, tuning.seed) = (job.options.effort, job.options.seed);
    tuning.node_limit = tuning.node_limit.min(job.target.budget.nodes);
    let found =
        (tuning.effort > 0).then(|| bbdd_map::tune(job.circuit.network(), &tuning))?.ok()?;
    let details = fields(json!({"style": "tuned", "nodes": found.diagram.nodes().len()}));
    Some(Synthesis { details, ..of(found.netlist) })
}

/// The paper's netlist, if its diagram is small.
fn one_pass(job: &Job, style: &TransistorStyle, params: &Params) -> Vec<Synthesis> {
    let diagram =
        (job.options.effort > 0).then(|| job.diagram(kind(style), &small_budget(job)).ok());
    let Some(diagram) = diagram.flatten() else { return Vec::new() };
    // More buffers can be faster, and never break the target's limit.
    let tighter =
        (1..params.max_series.unwrap_or(usize::MAX).min(5)).filter(|_| job.options.minds_speed());
    let buffered = |max_series| {
        let mut params = params.clone();
        params.max_series = max_series;
        let details = fields(json!({"style": "one-pass", "nodes": diagram.nodes().len()}));
        Synthesis { details, ..of(bbdd_map::map(&diagram, &params).0) }
    };
    [params.max_series].into_iter().chain(tighter.map(Some)).map(buffered).collect()
}

fn kind(style: &TransistorStyle) -> Kind {
    match style.method.diagram {
        DiagramKind::WeakBbdd => Kind::WeakBbdd,
        DiagramKind::Bdd => Kind::Bdd,
        _ => Kind::Bbdd,
    }
}

fn of(netlist: TransistorNetlist) -> Synthesis {
    Synthesis::of(Implementation::Transistors(netlist))
}

fn count(candidate: &Synthesis) -> usize {
    match &candidate.implementation {
        Implementation::Transistors(netlist) => netlist.transistors().len(),
        _ => usize::MAX,
    }
}

pub(super) fn assess(
    netlist: &TransistorNetlist,
    job: &Job,
    style: &TransistorStyle,
) -> Result<Assessment, Error> {
    let extraction = logic_proof::extract_transistors(netlist, &proof::params(&job.target.budget))
        .map_err(|fault| Error::Wrong { cause: fault.to_string(), inputs: Some(fault.inputs) })?;
    let depth = netlist
        .depth(&extraction.nets)
        .ok_or_else(|| Error::wrong("the devices drive each other in a loop"))?;
    Ok(Assessment {
        estimate: netlist.estimate(&extraction.network, &extraction.nets, &style.electrical),
        logic: extraction.network.cleaned(),
        rules_proved: extraction.proved,
        cost: netlist.transistors().len() as f64,
        cost_unit: "transistors",
        periphery: 0,
        depth,
        warnings: Vec::new(),
        details: Map::new(),
    })
}

pub(super) fn export(
    netlist: &TransistorNetlist,
    logic: &Circuit,
    style: &TransistorStyle,
    format: Export,
) -> Option<Written> {
    Some(match format {
        Export::Blif => logic_io::write_blif(logic),
        Export::Verilog => logic_io::write_verilog(logic),
        Export::Spice => logic_io::write_spice(netlist, logic, &style.electrical),
        Export::SpiceBench => logic_io::write_spice_bench(netlist, logic, &style.electrical),
        Export::Json => to_json_text(&to_json(netlist, logic)).into(),
        Export::Genlib => return None,
    })
}

fn to_json(netlist: &TransistorNetlist, circuit: &Circuit) -> Value {
    let port = |(name, net): (&String, Net)| json!({"name": name, "net": net.index()});
    let inputs = circuit.inputs().iter().zip((0..).map(|index| netlist.input(index)));
    let outputs = circuit.outputs().iter().zip(netlist.outputs().iter().copied());
    let transistors = netlist.transistors().iter().map(|device| {
        let gates = &device.gates.map(Net::index)[..device.model.gate_count()];
        json!({"model": device.model, "drain": device.drain.index(), "gates": gates,
               "source": device.source.index()})
    });
    json!({
        "format": FORMAT,
        "style": "transistor",
        "ground": Net::GROUND.index(),
        "supply": Net::SUPPLY.index(),
        "inputs": inputs.map(port).collect::<Value>(),
        "outputs": outputs.map(port).collect::<Value>(),
        "transistors": transistors.collect::<Value>(),
    })
}
