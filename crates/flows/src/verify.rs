//! Equivalence of two circuits, with their ports matched up.

use std::borrow::Cow;

use logic_core::{Circuit, Network};
use logic_io::Warning;
use logic_proof::Verdict;

use crate::clocking;
use crate::error::Error;

/// Proves two circuits equal, or finds a vector that tells them apart.
///
/// Inputs match by name if both circuits have the same names, and otherwise by position; so do
/// outputs. A counterexample is in the port order of `first`. An output is compared only
/// where it is a don't care of neither circuit.
///
/// # Errors
/// If the numbers of ports differ. Or if only some ports have a namesake, and the verdict by name
/// is not the verdict by position; [`verify_matched`] then takes the choice.
pub fn verify(
    first: &Circuit,
    second: &Circuit,
    params: &logic_proof::Params,
) -> Result<Verification, Error> {
    let named = verify_matched(first, second, Matching::ByName, params)?;
    let matchings = [named.inputs, named.outputs];
    if !matchings.contains(&Matching::PartlyByName) {
        return Ok(named);
    }
    let placed = prove(first, second, matchings.map(|m| m != Matching::ByName), params)?;
    let [by_name, by_position] = [&named, &placed].map(|found| match found.verdict {
        Verdict::Proved => "equivalent",
        Verdict::Refuted(_) => "different",
        Verdict::Undecided => "undecided",
    });
    same_verdict(by_name, by_position).map(|()| placed)
}

/// [`verify`], with the ports matched as asked. By name, those without a namesake pair in order.
///
/// # Errors
/// If the numbers of ports differ.
pub fn verify_matched(
    first: &Circuit,
    second: &Circuit,
    matching: Matching,
    params: &logic_proof::Params,
) -> Result<Verification, Error> {
    prove(first, second, [matching == Matching::ByPosition; 2], params)
}

/// `by_position` is for the inputs and for the outputs.
fn prove(
    first: &Circuit,
    second: &Circuit,
    by_position: [bool; 2],
    params: &logic_proof::Params,
) -> Result<Verification, Error> {
    let (inputs, input_places) =
        match_ports("inputs", second.inputs(), first.inputs(), by_position[0])?;
    let (outputs, output_places) =
        match_ports("outputs", first.outputs(), second.outputs(), by_position[1])?;
    let registers = clocking::difference(first, second, &input_places, params);
    let aligned = |network: &Network| {
        let mut aligned = clocking::with_inputs_at(network, &input_places);
        aligned.set_outputs(output_places.iter().map(|&place| aligned.outputs()[place]).collect());
        aligned
    };
    let mut pair = [Cow::Borrowed(first.network()), Cow::Owned(aligned(second.network()))];
    for care in first.care().cloned().into_iter().chain(second.care().map(aligned)) {
        pair = pair.map(|network| Cow::Owned(network.masked(&care)));
    }
    let verdict = logic_proof::equivalent(&pair[0], &pair[1], params);
    Ok(Verification { inputs, outputs, verdict, registers })
}

/// Refuses a verdict that depends on a guess at how the ports pair.
pub(crate) fn same_verdict(by_name: &str, by_position: &str) -> Result<(), Error> {
    if by_name == by_position {
        return Ok(());
    }
    Err(Error::Usage(format!(
        "only some ports have a namesake, and the verdict is \"{by_name}\" by name but \
         \"{by_position}\" by position; choose with `--match name` or `--match position`"
    )))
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
    /// The first difference in clocks, asynchronous controls or initial values, if both circuits
    /// have registers. The verdict is of the logic between them alone.
    pub registers: Option<String>,
}

/// How two lists of ports are matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Matching {
    /// Each port with its namesake.
    ByName,
    /// Each port with the one in its place.
    ByPosition,
    /// Some ports with a namesake in another place, and the rest in order.
    PartlyByName,
}

/// For each of `ports`, the position of its partner among `others`.
fn match_ports(
    kind: &'static str,
    ports: &[String],
    others: &[String],
    by_position: bool,
) -> Result<(Matching, Vec<usize>), Error> {
    if ports.len() != others.len() {
        let (fewer, more) = (ports.len().min(others.len()), ports.len().max(others.len()));
        return Err(Error::Usage(format!(
            "one circuit has {fewer} {kind} and the other has {more}"
        )));
    }
    if by_position {
        return Ok((Matching::ByPosition, (0..ports.len()).collect()));
    }
    let mut warnings = Vec::new();
    let places = logic_io::pair_ports(kind, ports, others, &mut warnings);
    let matching = match warnings[..] {
        [] => Matching::ByName,
        [Warning::ByPosition(_)] => Matching::ByPosition,
        _ => Matching::PartlyByName,
    };
    Ok((matching, places))
}
