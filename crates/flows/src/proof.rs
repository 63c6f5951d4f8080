//! The proof that extracted logic equals its circuit.

use logic_proof::Verdict;
use techlib::Budget;

use crate::styles::{Assessment, Job, Synthesis};
use crate::{Error, Proof};

/// Holds the logic of the devices against the job's circuit. The steps of `synthesis` shorten the
/// proof and are not trusted. If the devices are shown to compute the last, it takes their place.
pub(crate) fn prove(
    job: &Job,
    devices: &Assessment,
    synthesis: &Synthesis,
) -> Result<Proof, Error> {
    // An extraction that ran out of budget may miss paths, so a difference would prove nothing.
    if !devices.rules_proved {
        return Ok(Proof::Undecided);
    }
    let (logic, steps) = match synthesis.steps.split_last() {
        Some((last, earlier)) if synthesis.computes(last, job) => (last, earlier),
        _ => (&devices.logic, &synthesis.steps[..]),
    };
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
