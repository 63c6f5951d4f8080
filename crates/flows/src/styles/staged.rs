//! What the styles that build in stages share: when they do, the search and the logic.

use logic_core::{Network, Staged};
use logic_opt::partition::{self, Fabric, Partition};
use logic_proof::{Origin, Params};
use rayon::prelude::*;
use serde_json::{Map, Value, json};
use techlib::{Stage, Staging};
use tracing::info_span;

use super::{Job, Synthesis, fields};
use crate::{Error, Implementation, proof};

/// A style whose pieces can be joined in stages.
pub(super) trait Stages: Fabric {
    fn staging(&self) -> &Staging;

    /// Whether an unstaged result stays within its budget, if the circuit's BDD does.
    fn may_fit(&self, job: &Job, diagram: &bbdd_core::Diagram) -> bool;

    /// The unstaged candidates of the method `best`.
    fn unstaged(&self, job: &Job) -> Result<Vec<Synthesis>, Error>;

    /// The result of the paper's method, if it finishes within a small budget.
    fn baseline(&self, job: &Job) -> Option<Synthesis>;

    fn implementation(staged: Staged<Self::Piece>) -> Implementation;

    /// The logic of a piece with this many inputs, and whether the style's rules were proved.
    fn extract(
        piece: &Self::Piece,
        inputs: usize,
        params: &Params,
    ) -> Result<(Network, bool), Error>;
}

/// The candidates of the method `best`, which are staged if they must be.
pub(super) fn synthesise<S: Stages>(job: &Job, style: &S) -> Result<Vec<Synthesis>, Error> {
    match style.staging().stage {
        Stage::Never => return style.unstaged(job),
        Stage::Always => return Ok(in_stages(job, style)),
        _ => {}
    }
    match fits(job, style).then(|| style.unstaged(job)) {
        None | Some(Err(Error::Budget { .. })) => {}
        Some(result) => return result,
    }
    let baseline = || (job.options.effort > 0).then(|| style.baseline(job)).flatten();
    let (mut candidates, baseline) = rayon::join(|| in_stages(job, style), baseline);
    candidates.extend(baseline);
    Ok(candidates)
}

/// Refuses what the paper's method cannot do.
pub(super) fn forbid(staging: &Staging) -> Result<(), Error> {
    if staging.stage == Stage::Always {
        let cause =
            "the paper's method has no stages; use `--method best`, or unset `staging.stage`";
        return Err(Error::Usage(cause.to_owned()));
    }
    Ok(())
}

/// Whether an unstaged result is worth trying. This gives up long before the attempt itself would.
fn fits<S: Stages>(job: &Job, style: &S) -> bool {
    let _span = info_span!("probe").entered();
    let mut params = bbdd_core::Params::default();
    (params.kind, params.effort) = (bbdd_core::Kind::Bdd, 0);
    let most = style.staging().unstaged_nodes;
    params.node_limit = most.saturating_mul(3).min(job.target.budget.nodes);
    let network = job.circuit.network();
    // Thousands of inputs are slow to sift, and each has a node at the least.
    network.extract(network.outputs()).1.len() <= most
        && bbdd_core::Diagram::build(network, &params)
            .is_ok_and(|diagram| diagram.nodes().len() <= most && style.may_fit(job, &diagram))
}

fn in_stages<S: Stages>(job: &Job, style: &S) -> Vec<Synthesis> {
    let (options, staging) = (job.options, style.staging());
    let mut params = partition::Params::default();
    (params.periphery, params.max_inputs) = (staging.periphery_cost, staging.cone_inputs);
    (params.effort, params.seed, params.shallow) =
        (options.effort, options.seed, options.minds_speed());
    let found = partition::partition(job.circuit.network(), style, &params).into_iter();
    found
        .map(|Partition { staged, steps, origins, .. }| Synthesis {
            steps,
            origins,
            ..Synthesis::of(S::implementation(staged))
        })
        .collect()
}

/// The logic of all cones, from their devices, and whether the style's rules were proved.
pub(super) fn extract<S: Stages>(
    staged: &Staged<S::Piece>,
    job: &Job,
) -> Result<(Network, bool), Error> {
    let ports = (job.circuit.inputs().len(), job.circuit.outputs().len());
    if (staged.input_count(), staged.outputs().len()) != ports {
        return Err(Error::wrong("the stages and the circuit have different ports"));
    }
    let (pieces, proved) = extract_pieces::<S>(staged, &proof::params(&job.target.budget))?;
    Ok((staged.with_pieces(pieces).to_network(), proved))
}

/// Whether the logic of the cones' devices is proved to be that of `structure`.
pub(super) fn matches<S: Stages>(
    staged: &Staged<S::Piece>,
    structure: &Network,
    origins: &[Origin],
    job: &Job,
) -> bool {
    let found = extract_pieces::<S>(staged, &proof::params(&job.target.budget));
    found.is_ok_and(|(pieces, proved)| {
        proved && logic_proof::cones_match(structure, &staged.with_pieces(pieces), origins)
    })
}

fn extract_pieces<S: Stages>(
    staged: &Staged<S::Piece>,
    params: &Params,
) -> Result<(Vec<Network>, bool), Error> {
    let mut users = vec![None; staged.pieces().len()];
    for (index, cone) in staged.cones().iter().enumerate() {
        if users[cone.piece].get_or_insert((index, cone.inputs.len())).1 != cone.inputs.len() {
            return Err(Error::wrong(format!("cone {index} has the wrong number of inputs")));
        }
    }
    let extract = |(piece, user): (_, Option<(usize, usize)>)| {
        let Some((cone, inputs)) = user else { return Ok((Network::new(), true)) };
        // A vector over a cone's own inputs would pass for one of the circuit.
        S::extract(piece, inputs, params)
            .map_err(|error| Error::wrong(format!("cone {cone}: {error}")))
    };
    let found: Vec<_> = staged.pieces().par_iter().zip(users).map(extract).collect();
    let (pieces, proofs): (_, Vec<bool>) = found.into_iter().collect::<Result<_, Error>>()?;
    Ok((pieces, !proofs.contains(&false)))
}

/// The figures that every staged result has.
pub(super) fn details<T>(staged: &Staged<T>) -> Map<String, Value> {
    fields(json!({"cones": staged.cones().len(), "stages": staged.stage_count()}))
}

/// The function of each piece.
pub(super) fn functions<S: Stages>(staged: &Staged<S::Piece>) -> Option<Vec<Network>> {
    Some(extract_pieces::<S>(staged, &Params::default()).ok()?.0)
}
