//! What the styles with flat netlists of transistors share. Each function serves as the
//! [`Flow`](crate::flow::Flow) method of its name.

use fet_sim::Bench;
use logic_core::Circuit;
use logic_io::Written;
use logic_proof::Extraction;
use techlib::{Electrical, Kind, Measurement, TransistorNetlist};

use super::orient;
use crate::documents::{self, Form, Given, Source};
use crate::error::{Error, same_count};
use crate::export::Export;
use crate::flow::{self, Assessment, Benched, misfit, unreadable};
use crate::job::Job;
use crate::outcome::{Implementation, Outcome};

pub(super) fn netlist(implementation: &Implementation) -> Result<&TransistorNetlist, Error> {
    if let Implementation::Transistors(netlist) = implementation {
        Ok(netlist)
    } else {
        Err(misfit())
    }
}

/// The file may have the target's `own` kinds of device beside the built-in ones.
pub(super) fn read(
    file: &[u8],
    format: Export,
    circuit: &Circuit,
    own: &[&'static Kind],
) -> Result<Given, Error> {
    match format {
        Export::Json => Source::open(file)?
            .parse::<documents::Transistors>(Form::Transistor)?
            .read(circuit, own),
        Export::Spice | Export::SpiceBench => Given::read(
            logic_io::read_spice_with_kinds(file, circuit, own),
            Implementation::Transistors,
        ),
        _ => Err(unreadable(".json or .sp")),
    }
}

pub(super) fn admit(given: Given, job: &Job) -> Result<Given, Error> {
    let Implementation::Transistors(netlist) = given.implementation else { return Err(misfit()) };
    same_count("inputs", netlist.input_count(), job.circuit.inputs().len())?;
    same_count("outputs", netlist.outputs().len(), job.circuit.outputs().len())?;
    let extraction = extract(&netlist, &given.nets, job)?;
    let implementation = Implementation::Transistors(orient::transistors(netlist, &extraction));
    Ok(Given { implementation, ..given })
}

pub(super) fn assess(
    implementation: &Implementation,
    job: &Job,
    electrical: &Electrical,
) -> Result<Assessment, Error> {
    let netlist = netlist(implementation)?;
    let extraction = extract(netlist, &[], job)?;
    let (mut forward, mut found) = (None, Assessment::default());
    let depth = netlist.depth(&extraction.nets).or_else(|| {
        found.warnings.push("depth and paths leave out the devices that close a loop".to_owned());
        forward.insert(orient::without_feedback(netlist, &extraction)).depth(&extraction.nets)
    });
    let bench = Bench::new(
        netlist,
        (&extraction.network, &extraction.nets),
        &job.target.devices,
        electrical,
    );
    let bench = bench.with_forward(forward.as_ref().unwrap_or(netlist));
    let measurement = measure(&bench, netlist, job, &mut found)?;
    let outputs = netlist.outputs().iter().map(|net| net.index());
    let inputs = (0..netlist.input_count()).map(|input| netlist.input(input).index());
    Ok(Assessment {
        estimate: Some(measurement.estimate(electrical.frequency_mhz)),
        bench: Some(Benched::new(measurement, job.circuit, inputs, outputs)),
        logic: extraction.network.cleaned(),
        rules_proved: extraction.proved,
        cost: netlist.transistors().len() as f64,
        cost_unit: "transistors",
        devices: Some(census(netlist)),
        depth: depth.unwrap_or_default(),
        ..found
    })
}

/// The simulation of `netlist` on its bench, if the job asks for one and it works; or the estimate.
pub(super) fn measure(
    bench: &Bench,
    netlist: &TransistorNetlist,
    job: &Job,
    found: &mut Assessment,
) -> Result<Measurement, Error> {
    let cause = match job.simulates(netlist.transistors().len()).then(|| bench.simulate()) {
        Some(Ok(simulated)) => return Ok(simulated),
        Some(Err(fet_sim::Error::WrongLevel(output))) => {
            Some(format!("output `{}` does not reach its level", job.circuit.outputs()[output]))
        }
        other => other.and_then(Result::err).map(|error| error.to_string()),
    };
    found.failed_simulation = cause.is_some();
    found
        .warnings
        .extend(cause.map(|cause| format!("in simulation {cause}, so the figures are estimates")));
    bench.estimate().map_err(|error| Error::wrong(error.to_string()))
}

pub(super) fn document(outcome: &Outcome) -> Result<Written, Error> {
    let netlist = netlist(&outcome.implementation)?;
    Ok(documents::text(&documents::Transistors::of(netlist, &outcome.logic)).into())
}

pub(super) fn export(
    netlist: &TransistorNetlist,
    outcome: &Outcome,
    format: Export,
    electrical: &Electrical,
) -> Result<Written, Error> {
    let (logic, devices) = (&outcome.logic, &outcome.target.devices);
    Ok(match (format, &outcome.summary.physical) {
        (Export::Spice, _) => logic_io::write_spice(netlist, logic, electrical, devices),
        (Export::SpiceBench, None) => {
            logic_io::write_spice_bench(netlist, logic, electrical, devices)
        }
        (Export::SpiceBench, Some(ours)) => logic_io::write_measured_spice_bench(
            netlist,
            logic,
            electrical,
            devices,
            &ours.measurement(),
        ),
        (other, _) => return flow::export_logic(outcome, other),
    })
}

/// The number of devices of each kind.
pub(super) fn census(netlist: &TransistorNetlist) -> Vec<(&'static str, usize)> {
    let count =
        |kind: &Kind| netlist.devices().filter(|device| device.kind.name() == kind.name()).count();
    netlist.kinds().into_iter().map(|kind| (kind.name(), count(kind))).collect()
}

/// The logic of the devices, once they are found to be the target's and sound. A fault calls its
/// net by `names`, or by its number.
pub(super) fn extract(
    netlist: &TransistorNetlist,
    names: &[String],
    job: &Job,
) -> Result<Extraction, Error> {
    let kinds = job.target.style.transistor_kinds();
    if let Some(kind) = netlist.kinds().into_iter().find(|kind| !kinds.contains(kind)) {
        let (target, kind) = (&job.target.name, kind.name());
        return Err(Error::wrong(format!("target `{target}` has no device `{kind}`")));
    }
    logic_proof::extract_transistors(netlist, &job.proof_params()).map_err(|fault| {
        let net = names.get(fault.net.index()).cloned().unwrap_or(fault.net.index().to_string());
        Error::Wrong { cause: format!("net {net} {}", fault.kind), inputs: Some(fault.inputs) }
    })
}
