//! The proof that extracted logic equals its circuit.

use logic_core::Network;
use logic_proof::Verdict;
use techlib::Budget;

use crate::styles::{Assessment, Job, Synthesis};
use crate::{Error, Proof};

/// Holds the logic of the devices against the job's circuit. `steps` are the networks that
/// synthesis passed through; they shorten the proof and are not trusted.
pub(crate) fn prove(job: &Job, devices: &Assessment, steps: &[Network]) -> Result<Proof, Error> {
    // An extraction that ran out of budget may miss paths, so a difference would prove nothing.
    if !devices.rules_proved {
        return Ok(Proof::Undecided);
    }
    compare(job, &devices.logic, steps)
}

/// Like [`prove`]. If the devices are shown to compute the last step, that takes their place.
pub(crate) fn prove_synthesis(
    job: &Job,
    devices: &Assessment,
    synthesis: &Synthesis,
) -> Result<Proof, Error> {
    match (synthesis.proved_step(job), synthesis.steps.split_last()) {
        (Some(last), Some((_, earlier))) if devices.rules_proved => compare(job, last, earlier),
        _ => prove(job, devices, &synthesis.steps),
    }
}

fn compare(job: &Job, logic: &Network, steps: &[Network]) -> Result<Proof, Error> {
    let (steps, params): (Vec<_>, _) = (steps.iter().collect(), params(&job.target.budget));
    match logic_proof::equivalent_via(job.circuit.network(), logic, &steps, &params) {
        Verdict::Proved => Ok(Proof::Proved),
        Verdict::Undecided => Ok(Proof::Undecided),
        Verdict::Refuted(example) => {
            let output = &job.circuit.outputs()[example.output];
            let cause = format!("output `{output}` differs from the circuit");
            Err(Error::Wrong { cause, inputs: Some(example.inputs) })
        }
    }
}

pub(crate) fn params(budget: &Budget) -> logic_proof::Params {
    let mut params = logic_proof::Params::default();
    params.conflicts = budget.conflicts;
    params
}
