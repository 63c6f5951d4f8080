//! The power clock of a test bench, and the switches that discharge the outputs.
//!
//! A vector's time starts as the clock falls from the vector before. The inputs then change while
//! the outputs are held low. The clock rises as late as it can, since false outputs leak while it
//! is high, and the sample ends the vector.

use logic_core::Circuit;
use techlib::{Electrical, PassEstimate};

use super::{CLOCK, MODEL_PREFIX};
use crate::names::Names;
use crate::spice::stimuli::Stimuli;
use crate::spice::{CONTINUATION, bench, number};
use crate::written::{Page, put};

/// How many estimated delays pass from half the clock to the sample, at the least.
pub(super) const EVALUATION_DELAYS: f64 = 4.0;
/// How many delays the inputs, their inverters and the discharge are given.
pub(super) const SETTLING_DELAYS: f64 = 10.0;
/// The shortest time at the top, as a part of the ramp.
const SHORTEST_TOP: f64 = 0.01;
/// The resistance of a switch that discharges an output.
const DISCHARGE_OHM: f64 = 100.0;

pub(super) fn write(
    page: &mut Page,
    circuit: &Circuit,
    names: &Names,
    estimate: &PassEstimate,
    electrical: &Electrical,
) {
    let Electrical { supply_v, ramp_ps, on_ohm, driver_ohm, load_ff, .. } = *electrical;
    let top_ps = EVALUATION_DELAYS * estimate.evaluation_delay_ps - ramp_ps / 2.0;
    let top_ps = number(top_ps.max(SHORTEST_TOP * ramp_ps));
    let high_ps = ramp_ps + top_ps;
    let inputs_ps = estimate.configuration_delay_ps * (1.0 + on_ohm / driver_ohm);
    let discharge_ps = DISCHARGE_OHM * load_ff * 1e-3 * names.outputs.len() as f64;
    let settling_ps = SETTLING_DELAYS * (inputs_ps + discharge_ps);
    let needed_ps = 2.0 * high_ps + 2.0 * ramp_ps + settling_ps;
    let stimuli = Stimuli::new(circuit.network(), electrical, needed_ps).delayed(high_ps.ceil());
    let nodes = bench::surround(page, names, &[CLOCK], &stimuli, electrical);

    let source = |page: &mut Page, node: &str, corners| pulses(page, node, corners, &stimuli);
    let (end, rise) = (stimuli.hold_ps, stimuli.hold_ps - high_ps);
    put!(page, "\n* The power clock rises at the end of each vector, and falls after the sample.");
    source(page, CLOCK, [(ramp_ps, 0.0), (rise, 0.0), (end - top_ps, supply_v), (end, supply_v)]);
    put!(page, "\n* A false output floats, so every output is discharged while the clock is low.");
    let held = [(high_ps + ramp_ps, supply_v), (rise - 2.0 * ramp_ps, supply_v)];
    source(page, "discharge", [(high_ps, 0.0), held[0], held[1], (rise - ramp_ps, 0.0)]);
    let model = format!("{MODEL_PREFIX}discharge");
    put!(page, ".model {model} sw vt={} ron={DISCHARGE_OHM} roff=1e15", number(supply_v / 2.0));
    nodes.outputs.iter().for_each(|node| put!(page, "S{node} {node} 0 discharge 0 {model}"));

    put!(page, "\n.options method=gear chgtol=1e-17 rshunt=1e15 noinit");
    bench::judge(page, &nodes, CLOCK, &stimuli, number(supply_v / 2.0));
}

/// A source with these corners, as times within a vector and volts, for every vector.
pub(super) fn pulses(page: &mut Page, node: &str, corners: [(f64, f64); 4], stimuli: &Stimuli) {
    let starts = (0..stimuli.vectors).map(|vector| vector as f64 * stimuli.hold_ps);
    let points = starts.flat_map(|start| corners.map(|(ps, volts)| (start + ps, volts)));
    let points = points.map(|(ps, volts)| format!("{}p {volts}", (ps * 1e6).round() / 1e6));
    page.wrapped(&format!("V{node} {node} 0 pwl(0 0"), points.chain([")".into()]), CONTINUATION);
}
