//! The last steps of every flow: the proof, and the figures.

use std::borrow::Cow;
use std::time::Instant;

use logic_core::Network;
use logic_proof::Verdict;
use techlib::Estimate;
use tracing::info_span;

use crate::error::Error;
use crate::figures::{finite, rounded};
use crate::fingerprint;
use crate::flow::{Assessment, Benched, Synthesis};
use crate::job::Job;
use crate::json::{FORMAT, VERSION};
use crate::outcome::Outcome;
use crate::summary::{Proof, Summary};

/// Proves what the devices were found to compute, and puts the figures together.
pub(crate) fn conclude(
    job: &Job,
    synthesis: Synthesis,
    mut found: Assessment,
    start: Instant,
) -> Result<Outcome, Error> {
    let Job { circuit, target, options } = *job;
    let has_areas = target.devices.has_areas() || found.library_um2.is_some();
    let area = has_areas.then(|| found.area_um2(&target.devices));
    if let Some(Err(cause)) = &area {
        found.warnings.push(format!("there is no `area_um2`, since {cause}"));
    }
    let (area, bench) = (area.and_then(Result::ok), found.bench.as_ref());
    let proof = info_span!("prove").in_scope(|| prove(job, &found, &synthesis))?;
    if proof == Proof::Undecided {
        let warning = "the proof found no fault but ran out of budget; raise `budget.conflicts`";
        found.warnings.push(warning.to_owned());
    }
    let figure = |name, figure: Option<f64>| figure.map(|figure| finite(name, figure)).transpose();
    let summary = Summary {
        format: FORMAT,
        version: VERSION.to_owned(),
        circuit: circuit.name().to_owned(),
        circuit_hash: fingerprint::of_circuit(circuit),
        inputs: circuit.inputs().len(),
        outputs: circuit.outputs().len(),
        registers: circuit.registers().len(),
        dont_cares: circuit.care().is_some(),
        target: target.name.clone(),
        target_hash: fingerprint::of_target(target),
        settings: target.settings.clone(),
        method: options.method,
        objective: options.objective,
        effort: options.effort,
        seed: options.seed,
        cost: finite("cost", found.cost).map(|_| found.cost)?,
        cost_unit: found.cost_unit.to_owned(),
        area_um2: figure("area_um2", area)?,
        periphery: found.periphery,
        depth: found.depth,
        model: found.estimate.map(|estimate| estimate.model.to_owned()),
        delay_ps: figure("delay_ps", found.estimate.map(|estimate| estimate.delay_ps))?,
        power_uw: figure("power_uw", found.estimate.and_then(|estimate| estimate.power_uw))?,
        pdp_aj: figure("pdp_aj", found.estimate.as_ref().and_then(Estimate::pdp_aj))?,
        physical: bench.zip(area).map(|(bench, area)| bench.physical(area, target)).transpose()?,
        critical_path: bench.map(Benched::arrivals).unwrap_or_default(),
        proof,
        departures: synthesis.departures.iter().map(|&text| text.to_owned()).collect(),
        warnings: found.warnings,
        seconds: rounded(start.elapsed().as_secs_f64()),
        details: found.details.into_iter().chain(synthesis.details).collect(),
    };

    let path = bench.iter().flat_map(|bench| &bench.measurement.critical_path);
    let critical_nets = path.map(|&(net, _)| net).collect();
    let (implementation, logic) = (synthesis.implementation, circuit.with_network(found.logic));
    Ok(Outcome {
        implementation,
        logic,
        target: target.clone(),
        summary,
        critical_nets,
        cones: found.cones,
    })
}

/// Proves the logic of the devices equivalent to the job's circuit, on its care set. The steps of
/// `synthesis` shorten the proof and are not trusted. If the cones are shown to compute the last
/// step, it takes their place.
fn prove(job: &Job, found: &Assessment, synthesis: &Synthesis) -> Result<Proof, Error> {
    // An extraction that ran out of budget may miss paths, so a difference would prove nothing.
    if !found.rules_proved {
        return Ok(Proof::Undecided);
    }
    let (logic, steps) = match (synthesis.steps.split_last(), &found.cones) {
        (Some((last, earlier)), Some(cones))
            if logic_proof::cones_match(last, cones, &synthesis.origins) =>
        {
            (last, earlier)
        }
        _ => (&found.logic, &synthesis.steps[..]),
    };
    let cared = |network| match job.circuit.care() {
        Some(care) => Cow::Owned(Network::masked(network, care)),
        None => Cow::Borrowed(network),
    };
    let (wanted, steps) = (cared(job.circuit.network()), Vec::from_iter(steps.iter().map(cared)));
    let steps = Vec::from_iter(steps.iter().map(Cow::as_ref));
    match logic_proof::equivalent_via(&wanted, &cared(logic), &steps, &job.proof_params()) {
        Verdict::Proved => Ok(Proof::Proved),
        Verdict::Undecided => Ok(Proof::Undecided),
        Verdict::Refuted(example) => {
            let output = &job.circuit.outputs()[example.output];
            let cause = format!("output `{output}` differs from the circuit");
            Err(Error::Wrong { cause, inputs: Some(example.inputs) })
        }
    }
}
