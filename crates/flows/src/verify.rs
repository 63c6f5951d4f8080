//! Equivalence of two circuits, with their ports matched up.

use logic_core::{Circuit, Network, Signal};
use logic_proof::Verdict;

use crate::Error;

/// Proves two circuits equal, or finds a vector that tells them apart.
///
/// Inputs match by name if both circuits have the same names, and otherwise by position; so do
/// outputs. A counterexample is in the port order of `first`.
pub fn verify(
    first: &Circuit,
    second: &Circuit,
    params: &logic_proof::Params,
) -> Result<Verification, Error> {
    let (inputs, input_places) = match_ports("inputs", second.inputs(), first.inputs())?;
    let (outputs, output_places) = match_ports("outputs", first.outputs(), second.outputs())?;
    let mut aligned = Network::with_inputs(first.inputs().len());
    let arguments: Vec<Signal> =
        input_places.into_iter().map(|place| aligned.input(place)).collect();
    let results = aligned.append(second.network(), &arguments);
    aligned.set_outputs(output_places.into_iter().map(|place| results[place]).collect());
    let verdict = logic_proof::equivalent(first.network(), &aligned, params);
    Ok(Verification { inputs, outputs, verdict })
}

/// The result of [`verify`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// How the inputs were matched.
    pub inputs: Matching,
    /// How the outputs were matched.
    pub outputs: Matching,
    /// Whether the circuits are equal under that matching.
    pub verdict: Verdict,
}

/// How two lists of ports were matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Matching {
    /// Both have the same names.
    ByName,
    /// The names differ.
    ByPosition,
}

/// For each of `ports`, the position of its partner among `others`.
fn match_ports(
    kind: &str,
    ports: &[String],
    others: &[String],
) -> Result<(Matching, Vec<usize>), Error> {
    if ports.len() != others.len() {
        let (fewer, more) = (ports.len().min(others.len()), ports.len().max(others.len()));
        return Err(Error::Usage(format!(
            "one circuit has {fewer} {kind} and the other has {more}"
        )));
    }
    Ok(match logic_io::pair_by_name(ports, others) {
        Some(places) => (Matching::ByName, places),
        None => (Matching::ByPosition, (0..ports.len()).collect()),
    })
}
