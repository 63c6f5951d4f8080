//! The flow for an implementation that someone else built: prove it and measure it.
//!
//! A file is checked under each pairing of its ports that the names leave open.

use std::time::Instant;

use logic_core::Circuit;
use logic_io::Warning;
use techlib::Target;
use tracing::info_span;

use crate::conclude::conclude;
use crate::documents::{Given, without_names};
use crate::error::{Error, same_count};
use crate::export::Export;
use crate::flow::Synthesis;
use crate::job::Job;
use crate::options::{Method, Options};
use crate::outcome::{Implementation, Outcome};
use crate::summary::Proof;
use crate::verify::{Matching, same_verdict};
use crate::{memory, styles};

/// Holds `implementation` against the rules of `target` and the function of `circuit`, and
/// measures it as [`map`](crate::map) measures its own results. Ports match by position.
///
/// # Errors
/// [`Error::Wrong`], if it breaks a rule or computes another function. It is refused too if it is
/// not of the target's style, or if the circuit is past the memory budget.
pub fn check(
    implementation: Implementation,
    circuit: &Circuit,
    target: &Target,
) -> Result<Outcome, Error> {
    judge(Given::new(implementation, Vec::new()), circuit, target)
}

/// [Checks](check) the implementation in a file: JSON of any style, SPICE of transistors, or
/// BLIF or Verilog of cells. Ports match by name if both sides have the same names, and otherwise
/// by position.
///
/// # Errors
/// As [`check`], and [`Error::Malformed`] if the file cannot be read.
/// [`Error::Usage`] if only some ports have a namesake, and the verdict by name is not the verdict
/// by position; [`check_file_matched`] then takes the choice.
pub fn check_file(
    bytes: &[u8],
    format: Export,
    circuit: &Circuit,
    target: &Target,
) -> Result<Outcome, Error> {
    with_any_cells(target, |target| check_both_pairings(bytes, format, circuit, target))
}

fn check_both_pairings(
    bytes: &[u8],
    format: Export,
    circuit: &Circuit,
    target: &Target,
) -> Result<Outcome, Error> {
    let given = read(bytes, format, circuit, target)?;
    let [inputs, outputs, all] = texts(Warning::PartlyByName).map(|w| given.warnings.contains(&w));
    let open = [inputs || all, outputs || all];
    let named = judge_paired(given, circuit, target);
    let Some(by_name) = verdict(&named).filter(|_| open.contains(&true)) else { return named };
    let placed = read(bytes, format, &without_names(circuit, |_| open[0], |_| open[1]), target)
        .and_then(|given| judge_paired(given, circuit, target));
    verdict(&placed).map_or(Ok(()), |by_position| same_verdict(by_name, by_position))?;
    placed
}

/// [`check_file`], with the ports matched as asked. By name, those without a namesake pair in
/// order, with a warning.
///
/// # Errors
/// As [`check`], and [`Error::Malformed`] if the file cannot be read.
pub fn check_file_matched(
    bytes: &[u8],
    format: Export,
    circuit: &Circuit,
    target: &Target,
    matching: Matching,
) -> Result<Outcome, Error> {
    with_any_cells(target, |target| {
        if matching != Matching::ByPosition {
            return judge_paired(read(bytes, format, circuit, target)?, circuit, target);
        }
        let mut given = read(bytes, format, &without_names(circuit, |_| true, |_| true), target)?;
        let asked_for = texts(Warning::ByPosition);
        given.warnings.retain(|warning| !asked_for.contains(warning));
        judge_paired(given, circuit, target)
    })
}

/// Checks again with the special cells of a Liberty library, which other mappers use as gates.
fn with_any_cells(
    target: &Target,
    check: impl Fn(&Target) -> Result<Outcome, Error>,
) -> Result<Outcome, Error> {
    let first = check(target);
    let is_refused = matches!(first, Err(Error::Wrong { inputs: None, .. }));
    let Some(wider) = is_refused.then(|| target.with_special_cells()).flatten() else {
        return first;
    };
    let mut outcome = check(&wider)?;
    let warning = "the netlist has cells for power management or pads, which `map` does not use";
    outcome.summary.warnings.push(warning.to_owned());
    Ok(outcome)
}

/// A refutation has no warnings, so its cause tells of a pairing that may be to blame.
fn judge_paired(given: Given, circuit: &Circuit, target: &Target) -> Result<Outcome, Error> {
    let guesses = [Warning::ByPosition, Warning::PartlyByName].map(texts).concat();
    let made = given.warnings.iter().filter(|warning| guesses.contains(warning));
    let notes = String::from_iter(made.map(|warning| format!("; {warning}")));
    judge(given, circuit, target).map_err(|error| match error {
        Error::Wrong { cause, inputs } => Error::Wrong { cause: cause + &notes, inputs },
        other => other,
    })
}

/// A warning about the inputs, about the outputs, and about a list that holds both.
fn texts(warning: fn(&'static str) -> Warning) -> [String; 3] {
    ["inputs", "outputs", "ports"].map(|ports| warning(ports).to_string())
}

fn verdict(result: &Result<Outcome, Error>) -> Option<&'static str> {
    match result {
        Ok(outcome) if outcome.summary.proof == Proof::Proved => Some("proved"),
        Ok(_) => Some("undecided"),
        Err(Error::Wrong { .. }) => Some("wrong"),
        Err(_) => None,
    }
}

fn read(bytes: &[u8], format: Export, circuit: &Circuit, target: &Target) -> Result<Given, Error> {
    styles::of(target)?.read(bytes, format, circuit)
}

fn judge(given: Given, circuit: &Circuit, target: &Target) -> Result<Outcome, Error> {
    let (start, flow) = (Instant::now(), styles::of(target)?);
    let options = Options::default().with_method(Method::Given).with_effort(0);
    memory::fitted(target, circuit)?;
    let (job, span) = (Job { circuit, target, options: &options }, info_span!("extract").entered());
    let Given { implementation, warnings, .. } = flow.admit(given, &job)?;
    let mut found = flow.assess(&implementation, &job).map_err(|error| flow.blame(error))?;
    drop(span);
    same_count("inputs", found.logic.inputs().len(), circuit.inputs().len())?;
    same_count("outputs", found.logic.outputs().len(), circuit.outputs().len())?;
    found.warnings.splice(..0, warnings);
    conclude(&job, Synthesis::of(implementation), found, start).map_err(|error| flow.blame(error))
}
