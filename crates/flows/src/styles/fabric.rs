//! Arrays on fabrics with borders and defects, and their yield under random defects.

use logic_core::{Circuit, Rng};
use rayon::prelude::*;
use serde_json::json;
use set_mapper::best::{Params, Router};
use set_mapper::{Array, Fabric, Placement};
use techlib::SetStyle;
use tracing::{info, info_span};

use crate::error::Error;
use crate::figures::rounded;
use crate::flow::{Synthesis, fields};
use crate::job::Job;
use crate::outcome::Implementation;

/// The most nodes in all samples of all fabrics. Each is drawn, whether an array comes near it or not.
const MOST_NODES: usize = 2_000_000_000;

/// Refuses defects that belong to no fabric of `circuit`, and more samples than can be drawn.
pub(super) fn admit(style: &SetStyle, circuit: &Circuit) -> Result<(), Error> {
    let (rows, outputs) = (circuit.inputs().len(), circuit.outputs());
    let nodes = [style.fabric_width / 2, rows, outputs.len(), samples(style)];
    if let Some(name) = style.defects.keys().find(|name| !outputs.contains(name)) {
        Err(Error::Usage(format!("there are defects of `{name}`, which is no output")))
    } else if style.fabric_width == 0 && !style.defects.is_empty() {
        Err(Error::Usage("defects need a `fabric_width`".to_owned()))
    } else if style.defect_rate > 0.0
        && nodes.into_iter().fold(1, usize::saturating_mul) > MOST_NODES
    {
        let cause = format!("the sampled fabrics have more than {MOST_NODES} nodes");
        Err(Error::Usage(cause + "; lower `defect_samples` or `fabric_width`"))
    } else {
        Ok(())
    }
}

/// The fabric of one output, in the sample of random defects that has this `seed`.
pub(super) fn of_output(style: &SetStyle, circuit: &Circuit, output: usize, seed: u64) -> Fabric {
    let rows = if style.defect_rate > 0.0 { circuit.inputs().len() } else { 0 };
    let chances = [1.0 - style.short_share, style.short_share].map(|it| it * style.defect_rate);
    let seed = Rng::stream(seed, output as u64).word();
    let mut fabric = Fabric::random(style.fabric_width, rows, chances, seed);
    fabric.defects.extend(style.defects.get(&circuit.outputs()[output]).into_iter().flatten());
    fabric
}

/// The functions of `arrays` on their fabrics. Of several samples, it is the first on which all work.
pub(super) fn place(arrays: &[Array], style: &SetStyle, job: &Job) -> Result<Synthesis, Error> {
    let params = Params::default().with_effort(job.options.effort).with_seed(job.options.seed);
    let params = params.with_node_limit(job.target.budget.nodes);
    let routers = arrays.par_iter().map(|array| Router::new(array, &params));
    let routers =
        routers.collect::<Result<Vec<_>, _>>().map_err(|it| Error::wrong(it.to_string()))?;
    let span = info_span!("place", total = samples(style));
    let sample = |seed| {
        let each = routers.iter().enumerate().map(|(output, router)| {
            logic_core::cancel::checkpoint();
            let fabric = of_output(style, job.circuit, output, seed);
            if style.reroute { router.place(&fabric) } else { router.slide(&fabric) }.ok_or(output)
        });
        let placed = each.collect::<Result<Vec<Placement>, usize>>();
        info!(parent: &span, done = 1);
        placed
    };
    let seeds =
        Vec::from_iter((0..samples(style) as u64).map(|it| style.defect_seed.wrapping_add(it)));
    // Only the widths are kept of the samples, which may be many.
    let width = |placed: Vec<Placement>| placed.iter().map(|it| it.array.width()).sum::<usize>();
    let widths: Vec<_> =
        seeds[1..].par_iter().with_max_len(1).map(|&it| sample(it).ok().map(width)).collect();
    let first = sample(seeds[0]);
    let widths = [vec![first.clone().ok().map(width)], widths].concat();
    let shown = widths.iter().position(Option::is_some).unwrap_or(0);
    let placements = if shown == 0 { first } else { sample(seeds[shown]) };
    let placements = placements.map_err(|output| unplaced(output, &arrays[output], style, job))?;

    let mut found = Synthesis::of(Implementation::PlacedArrays(placements));
    if style.defect_rate > 0.0 {
        let good = widths.iter().flatten().count() as f64;
        found.details = fields(json!({
            "yield": rounded(good / seeds.len() as f64), "yield_samples": seeds.len(),
            "mean_width": rounded(widths.iter().flatten().sum::<usize>() as f64 / good),
            "defect_seed": seeds[shown],
        }));
    }
    Ok(found)
}

/// Says which sample of random defects an implementation is wrong under.
pub(super) fn blame(error: Error, style: &SetStyle) -> Error {
    match error {
        Error::Wrong { cause, inputs: inputs @ Some(_) } if style.defect_rate > 0.0 => {
            let seed = style.defect_seed;
            let cause =
                format!("{cause}, under `defect_seed={seed}`; `map` gives its own in `details`");
            Error::Wrong { cause, inputs }
        }
        other => other,
    }
}

fn samples(style: &SetStyle) -> usize {
    if style.defect_rate > 0.0 { style.defect_samples } else { 1 }
}

fn unplaced(output: usize, array: &Array, style: &SetStyle, job: &Job) -> Error {
    let room = style.fabric_width / 2 * 2;
    let cause = match samples(style) {
        _ if array.width() > room => {
            format!(
                "the narrowest array found has {} columns, and there is room for {room}",
                array.width()
            )
        }
        1 => "no array was found that works with its defects".to_owned(),
        count => format!("no array was found for its defects, and all {count} samples fail"),
    };
    Error::Unplaced { output: job.circuit.outputs()[output].clone(), cause }
}
