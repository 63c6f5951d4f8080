//! The candidates of the pass-gate targets.
//!
//! The searches of `mfpd` count devices. To minimise another figure, they get a target whose
//! counts of devices are in proportion to that figure.

use mfpd::best::{Depth, Params};
use techlib::{Devices, PassStyle};

use super::staged::{self, Pricing};
use crate::error::Error;
use crate::flow::Synthesis;
use crate::forms;
use crate::job::Job;
use crate::options::Objective;
use crate::outcome::Implementation::{PassGates, StagedPassGates};

/// The price of a switch by area. That of an inverter is then right to a quarter of a switch.
const SWITCH_PRICE: usize = 4;

pub(super) fn candidates(job: &Job, style: &PassStyle) -> Result<Vec<Synthesis>, Error> {
    let (priced, amplifier) = match Pricing::of(job.options) {
        Pricing::Area => by_area(style, &job.target.devices),
        Pricing::Energy if !style.is_abstract => Some(by_energy(style)),
        Pricing::Energy | Pricing::Cost => None,
    }
    .unzip();
    let priced = priced.as_ref().unwrap_or(style);
    let fits =
        || mfpd::staged::fits_unstaged(job.circuit.network(), style, job.target.budget.nodes);
    let in_stages = |_| {
        staged::candidates(job, &style.staging, amplifier, StagedPassGates, |network, variants| {
            mfpd::staged::partitions(network, priced, variants)
        })
    };
    let compete = staged::counts_periphery(job.options);
    staged::either(&style.staging, compete, fits, || unstaged(job, style, priced), in_stages)
}

fn unstaged(job: &Job, style: &PassStyle, priced: &PassStyle) -> Result<Vec<Synthesis>, Error> {
    let options = job.options;
    let minds_delay = options.front
        || options.max_delay_ps.is_some()
        || matches!(options.objective, Objective::Delay | Objective::Edp);
    let depth = if minds_delay || options.objective == Objective::Balanced {
        Depth::Every
    } else {
        options.max_depth.map_or(Depth::Any, Depth::AtMost)
    };
    let params = Params::default().with_depth(depth).with_node_limit(job.target.budget.nodes);
    let params = params.with_effort(options.effort).with_seed(options.seed);
    let mut networks = mfpd::best::synthesise(job.circuit, priced, &params)
        .map_err(|error| forms::diagram_error(job.circuit, error))?;
    if minds_delay && !style.is_abstract {
        networks.extend(mfpd::widen(&networks, style));
    }
    Ok(networks.into_iter().map(PassGates).map(Synthesis::of).collect())
}

/// `style` with areas for its counts of devices, and the price of a sense amplifier.
fn by_area(style: &PassStyle, devices: &Devices) -> Option<(PassStyle, f64)> {
    let unit_um2 = devices.area_um2("switch").filter(|&um2| um2 > 0.0)? / SWITCH_PRICE as f64;
    let inverter_um2 = devices.area_um2("inverter")? * style.inverter_devices as f64;
    let mut priced = style.clone();
    for gate in priced.connectives.values_mut().chain([&mut priced.literal]) {
        gate.devices *= SWITCH_PRICE;
    }
    // Without any inverter devices, complements would count as given.
    let inverter = ((inverter_um2 / unit_um2).round() as usize).min(u16::MAX.into());
    priced.inverter_devices = inverter.max(style.inverter_devices.min(1));
    Some((priced, style.sense_um2 / unit_um2))
}

/// `style` with control pins for its counts of devices, and the price of a sense amplifier. An
/// inverter has a pin for each device already.
fn by_energy(style: &PassStyle) -> (PassStyle, f64) {
    let mut priced = style.clone();
    priced.literal.devices = style.literal.pins.max(1);
    priced.connectives.values_mut().for_each(|gate| gate.devices = (2 * gate.pins).max(1));
    let bench = style.bench();
    let pin_aj = 1e3 * bench.switching * bench.transition_fj(style.electrical.pin_ff);
    (priced, style.sense_aj / pin_aj)
}
