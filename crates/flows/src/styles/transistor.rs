//! The flow of `ambipolar` and `cmos`.

use bbdd_core::{Diagram, Kind};
use logic_core::Circuit;
use logic_io::Written;
use serde_json::{Map, Value, json};
use techlib::{DiagramKind, Net, TransistorNetlist, TransistorStyle};

use super::{Assessment, Job, Synthesis, fields};
use crate::proof;
use crate::{Error, Export, FORMAT, Implementation, Method, to_json_text};

const DEPARTURES: &[&str] = &[
    "the variable order comes from our own search, since the paper gives none",
    "inputs arrive on one rail, and their inverters are counted",
    "all nodes on one pair of variables share a CMOS select",
    "a branch drops a device that could never be the one to pass its level",
];

pub(super) fn synthesise(job: &Job, style: &TransistorStyle) -> Result<Vec<Synthesis>, Error> {
    let kind = match style.method.diagram {
        DiagramKind::WeakBbdd => Kind::WeakBbdd,
        DiagramKind::Bdd => Kind::Bdd,
        _ => Kind::Bbdd,
    };
    let diagram = job.diagram(kind, &job.target.budget)?;

    // More buffers can be faster, and never break the target's limit.
    let limit = Some(style.method.max_series).filter(|&most| most > 0);
    let mut limits = vec![limit];
    if job.options.method == Method::Best && job.options.minds_speed() {
        limits.extend((1..limit.unwrap_or(usize::MAX).min(5)).map(Some));
    }
    Ok(limits.into_iter().map(|limit| one_pass(&diagram, limit, job, style)).collect())
}

fn one_pass(
    diagram: &Diagram,
    max_series: Option<usize>,
    job: &Job,
    style: &TransistorStyle,
) -> Synthesis {
    let mut params = bbdd_map::Params::default();
    params.family = style.family;
    params.max_series = max_series;
    let (netlist, stats) = bbdd_map::map(diagram, &params);
    Synthesis {
        implementation: Implementation::Transistors(netlist),
        departures: if job.options.method == Method::Paper { DEPARTURES } else { &[] },
        details: fields(json!({
            "diagram": style.method.diagram,
            "nodes": diagram.nodes().len(),
            "levels": stats.levels,
            "unbuffered": stats.unbuffered,
        })),
        steps: Vec::new(),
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
