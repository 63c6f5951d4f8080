//! What the styles that build in stages share: when they do, and the logic of their cones.

use logic_core::{Cone, Network, Staged};
use logic_opt::partition::{Params, Partition};
use logic_proof::Conduction;
use rayon::prelude::*;
use serde_json::json;
use techlib::{Stage, Staging};

use crate::error::Error;
use crate::flow::{Assessment, Synthesis, fields};
use crate::job::Job;
use crate::options::{Objective, Options};
use crate::outcome::Implementation;

/// The smaller cones that are tried beside the target's own. They are faster, and more numerous.
const SMALL_CONES: [usize; 3] = [3, 4, 6];
/// How many times dearer the periphery is taken to be, where fewer stages are worth larger cones.
const DEAR_PERIPHERY: u32 = 8;

/// The `unstaged` candidates, those `in_stages`, or both. `fits` foretells whether the unstaged
/// ones stay within their budget. Under `auto`, stages are a last resort unless they `compete`.
/// `in_stages` is told whether its candidates are the only ones.
pub(super) fn either(
    staging: &Staging,
    compete: bool,
    fits: impl FnOnce() -> bool,
    unstaged: impl FnOnce() -> Result<Vec<Synthesis>, Error>,
    in_stages: impl FnOnce(bool) -> Vec<Synthesis>,
) -> Result<Vec<Synthesis>, Error> {
    match staging.stage {
        Stage::Never => unstaged(),
        Stage::Always => Ok(in_stages(true)),
        _ => match fits().then(unstaged) {
            None | Some(Err(Error::Budget { .. })) => Ok(in_stages(true)),
            Some(Ok(found)) if compete => Ok(found.into_iter().chain(in_stages(false)).collect()),
            Some(found) => found,
        },
    }
}

/// Whether the figures that `options` minimise pay for the periphery. In the others, stages would
/// win by moving logic into what is not counted.
pub(super) fn counts_periphery(options: &Options) -> bool {
    options.front
        || matches!(options.objective, Objective::Delay | Objective::Energy | Objective::Edp)
}

/// The figure in which the cones of a search are priced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pricing {
    Cost,
    Area,
    Energy,
}

impl Pricing {
    pub(super) fn of(options: &Options) -> Self {
        match options.objective {
            Objective::Energy | Objective::Edp => Self::Energy,
            Objective::Area => Self::Area,
            Objective::Cost if options.front => Self::Energy,
            Objective::Cost | Objective::Balanced | Objective::Delay => Self::Cost,
        }
    }
}

/// The candidates in stages that `partitions` finds. `periphery` is the price of a sense amplifier
/// or a detector, as a multiple of the fabric's unit, if that is not the unit of the cost.
pub(super) fn candidates<T>(
    job: &Job,
    staging: &Staging,
    periphery: Option<f64>,
    wrap: fn(Staged<T>) -> Implementation,
    partitions: impl FnOnce(&Network, &[Params]) -> Vec<Partition<T>>,
) -> Vec<Synthesis> {
    let mut params =
        Params::of(staging).with_effort(job.options.effort).with_seed(job.options.seed);
    if let Some(price) = periphery.filter(|price| price.is_finite()) {
        params.periphery = price.round().clamp(0.0, u16::MAX.into()) as u32;
    }
    let candidate = |Partition { staged, steps, origins, .. }| Synthesis {
        steps,
        origins,
        ..Synthesis::of(wrap(staged))
    };
    let found = partitions(job.circuit.network(), &variants(&params, job.options));
    found.into_iter().map(candidate).collect()
}

/// The settings whose partitions differ in the figures that `options` mind.
fn variants(own: &Params, options: &Options) -> Vec<Params> {
    if options.wants_cost_alone() {
        return vec![own.clone()];
    }
    let shallow = own.clone().with_shallow(true);
    let restructured = shallow.clone().with_restructure(true);
    let mut variants = Vec::from_iter((Pricing::of(options) != Pricing::Cost).then(|| own.clone()));
    // The quick pass tries the most, since its candidates join those of every effort. A front
    // takes its fast points from there alone, which keeps it within a few times one search.
    let is_quick = options.effort == 0;
    if options.front && !is_quick {
        return variants;
    }
    // Few stages have few amplifiers or detectors, and so may take less energy too.
    if options.wants_speed() || options.objective == Objective::Energy {
        variants.push(shallow);
    }
    variants.extend(options.wants_speed().then(|| restructured.clone()));
    if options.wants_speed() && is_quick {
        let dear = own.periphery.saturating_mul(DEAR_PERIPHERY);
        variants.push(restructured.clone().with_periphery(dear));
        for size in SMALL_CONES.into_iter().filter(|&size| size < own.max_inputs) {
            variants.push(restructured.clone().with_max_inputs(size));
            variants.extend(options.front.then(|| own.clone().with_max_inputs(size)));
        }
    }
    variants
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

/// Holds each cone to the limit on its inputs, and to the `ports` of its piece: inputs and outputs.
pub(super) fn admit<T>(
    staged: &Staged<T>,
    staging: &Staging,
    ports: fn(&T) -> (usize, usize),
) -> Result<(), Error> {
    let most = staging.cone_inputs;
    staged.cones().iter().enumerate().try_for_each(|(index, Cone { piece, inputs })| {
        let cause = if inputs.len() > most {
            format!("has more than the {most} inputs of `staging.cone_inputs`")
        } else if ports(&staged.pieces()[*piece]) != (inputs.len(), 1) {
            "must have one output, and a net for each input".to_owned()
        } else {
            return Ok(());
        };
        Err(Error::wrong(format!("cone {index} {cause}")))
    })
}

/// The logic of the cones, and the figures that every staged result has. `extract` gives the logic
/// of a piece.
pub(super) fn assess<T: Sync>(
    staged: &Staged<T>,
    job: &Job,
    extract: impl Fn(&T) -> Result<Conduction, Error> + Sync,
) -> Result<Assessment, Error> {
    let ports = (job.circuit.inputs().len(), job.circuit.outputs().len());
    if (staged.input_count(), staged.outputs().len()) != ports {
        return Err(Error::wrong("the stages and the circuit have different ports"));
    }
    let mut users = vec![None; staged.pieces().len()];
    staged
        .cones()
        .iter()
        .enumerate()
        .rev()
        .for_each(|(index, cone)| users[cone.piece] = Some(index));
    let extract = |(piece, user): (_, Option<usize>)| {
        let Some(cone) = user else { return Ok((Network::new(), true)) };
        // A vector over a cone's own inputs would pass for one of the circuit.
        let found =
            extract(piece).map_err(|error| Error::wrong(format!("cone {cone}: {error}")))?;
        Ok((found.network, found.proved))
    };
    let found: Vec<_> = staged.pieces().par_iter().zip(users).map(extract).collect();
    let (pieces, proofs): (_, Vec<bool>) = found.into_iter().collect::<Result<_, Error>>()?;
    let cones = staged.with_pieces(pieces);
    Ok(Assessment {
        logic: cones.to_network(),
        cones: Some(cones),
        rules_proved: !proofs.contains(&false),
        periphery: staged.cones().len(),
        details: fields(json!({"cones": staged.cones().len(), "stages": staged.stage_count()})),
        ..Assessment::default()
    })
}
