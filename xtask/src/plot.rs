//! The pictures of the manual: drawings of results, and Figs 8 and 9 of the MFPD paper.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use logic_core::Circuit;
use rayon::prelude::*;
use report::{Axis, Plot};
use techlib::{PassEstimate, Style, Target};

use crate::lab::{Lab, root, stdout_of};
use crate::reference;

const TARGETS: [&str; 3] = ["graphene", "mos-pass", "nanowire"];
/// The circuits are those with at most this many nodes in the paper.
const MOST_NODES: f64 = 120.0;
/// Ramps to a decade, over the three from 1 ps to 1 ns.
const STEPS: i32 = 4;

/// Each picture, with the command that draws it.
const DRAWINGS: [[&str; 2]; 6] = [
    ["set-adder.svg", "map adder:2 -t set"],
    [
        "set-defects.svg",
        "map adder:2 -t set --set fabric_width=12 --defects fixtures/defects/adder2.csv",
    ],
    [
        "adder.yield.svg",
        "compare adder:2 -t set --no-paper --set fabric_width=14 --set reroute=true,false \
         --set defect_rate=0,0.05,0.1,0.15,0.2",
    ],
    ["energy-delay.svg", "compare fixtures/adder4.blif --no-paper"],
    ["threshold-adder.svg", "map adder:3 -t threshold"],
    ["vote.svg", "map fixtures/vote.v -t ambipolar"],
];

/// Writes the pictures into `docs/images`.
pub fn write(lab: &Lab) -> Result<()> {
    for [file, command] in DRAWINGS {
        let (mut nanosyn, file) = (lab.nanosyn(), format!("docs/images/{file}"));
        stdout_of(nanosyn.current_dir(root()).args(command.split(' ')).args(["-o", &file]))?;
    }
    tutorial(lab)?;
    power_against_ramp(lab)
}

/// The plot that the tutorial ends in.
fn tutorial(lab: &Lab) -> Result<()> {
    let folder = lab.follow("docs/tutorial.md")?;
    fs::copy(folder.path().join("plot.svg"), root().join("docs/images/tutorial.svg"))?;
    Ok(())
}

fn power_against_ramp(lab: &Lab) -> Result<()> {
    let mut rows = reference::rows("mfpd")?;
    rows.retain(|row| row.number("paper_nodes_optimised") <= MOST_NODES);
    let circuits: Vec<Circuit> =
        rows.iter().map(|row| read(&lab.file(row.text("source")))).collect::<Result<_>>()?;
    let names: Vec<&str> = rows.iter().map(|row| row.text("circuit")).collect();
    let subtitle =
        format!("Geometric mean of {}. Each rests on assumed figures.", names.join(", "));
    let plot = |title, label| {
        Plot::new(title, &subtitle, Axis::logarithmic("ramp time (ps)"), Axis::logarithmic(label))
    };
    let mut power = plot("Power of pass networks", "power (µW)");
    let mut product = plot("Power-delay product of pass networks", "evaluation power × delay (aJ)");
    for target in TARGETS {
        let sweeps: Vec<_> =
            circuits.par_iter().map(|circuit| sweep(circuit, target)).collect::<Result<_>>()?;
        power.add(&format!("{target}, evaluation"), mean(&sweeps, |at| at.evaluation_power_uw));
        let configuration = mean(&sweeps, |at| at.configuration_power_uw);
        power.add_companion(&format!("{target}, configuration"), configuration);
        product.add(target, mean(&sweeps, |at| at.evaluation_power_uw * at.evaluation_delay_ps));
    }
    let images = root().join("docs/images");
    fs::create_dir_all(&images)?;
    fs::write(images.join("pass-power.svg"), power.svg())?;
    Ok(fs::write(images.join("pass-pdp.svg"), product.svg())?)
}

fn read(file: &Path) -> Result<Circuit> {
    let bytes = fs::read(file).with_context(|| format!("cannot read {}", file.display()))?;
    Ok(logic_io::read(&bytes, &Default::default())?.circuit)
}

fn ramps_ps() -> impl Iterator<Item = f64> {
    (0..=3 * STEPS).map(|step| 10_f64.powf(f64::from(step) / f64::from(STEPS)))
}

/// The estimates of the cheapest network for `circuit`, one for each ramp.
fn sweep(circuit: &Circuit, target: &str) -> Result<Vec<PassEstimate>> {
    let Some(Style::Pass(mut style)) = Target::built_in(target).map(|target| target.style) else {
        bail!("`{target}` is no target of pass gates");
    };
    let networks = mfpd::best::synthesise(circuit, &style, &Default::default())?;
    let estimate = |ramp_ps| {
        style.electrical.ramp_ps = ramp_ps;
        networks[0].estimate(&style)
    };
    Ok(ramps_ps().map(estimate).collect())
}

/// Each ramp, with the geometric mean of `figure` over the circuits.
fn mean(sweeps: &[Vec<PassEstimate>], figure: fn(&PassEstimate) -> f64) -> Vec<(f64, f64)> {
    let point = |(step, ramp): (usize, f64)| {
        let logarithms = sweeps.iter().map(|sweep| figure(&sweep[step]).ln());
        (ramp, (logarithms.sum::<f64>() / sweeps.len() as f64).exp())
    };
    ramps_ps().enumerate().map(point).collect()
}
