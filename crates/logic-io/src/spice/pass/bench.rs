//! The test bench of pass gates: drivers, power clocks, sense amplifiers and loads.
//!
//! In each vector the inputs change, and then each stage's clock pulses. The amplifiers decide on
//! a strobe just before their clock falls. Every step has time to spare.

use logic_core::Circuit;
use techlib::{Bench, PassFigures, PassStyle};

use super::script::{self, Phase};
use super::vectors::{VECTORS, words};
use super::{MODEL_PREFIX, amplifier};
use crate::names::Names;
use crate::spice::bench::node_namer;
use crate::spice::{CONTINUATION, number};
use crate::written::{Page, put};

/// How many of its delays a network is given to charge, and to discharge.
const EVALUATION_DELAYS: f64 = 6.0;
/// How many of their delays the drivers and the inverters are given.
const SETTLING_DELAYS: f64 = 10.0;
/// The part of a vector's time in which everything must happen. It is sampled after that.
const BUSY: f64 = 0.9;
/// The edge of a strobe, as a part of a vector's time: near the least that ngspice resolves.
const EDGE: f64 = 1e-5;
/// The length of a strobe, in such edges. The time constant of a decision is one.
const STROBE_EDGES: f64 = 30.0;

/// The global nodes, which the amplifiers inside a design reach too.
pub(super) const SUPPLY: &str = "pgsw_supply";
pub(super) const STROBE: &str = "pgsw_strobe";

/// What the bench must know of a design. Nets have the names that they have inside it.
#[derive(Default)]
pub(super) struct Design {
    pub(super) clocks: Vec<String>,
    /// Whether its outputs come from amplifiers of its own.
    pub(super) is_staged: bool,
    pub(super) amplifiers: usize,
    /// The nets that the drivers move, and then those that each stage's amplifiers move.
    pub(super) driven: Vec<Vec<String>>,
    /// The nets that each stage's own amplifiers read.
    pub(super) sensed: Vec<Vec<String>>,
    /// The most that a network lags its clock.
    pub(super) lag_ps: f64,
}

/// When things happen within a vector.
struct Timing {
    hold_ps: f64,
    edge_ps: f64,
    /// For each stage, when its clock starts to rise and when its strobe does.
    stages: Vec<[f64; 2]>,
}

impl Timing {
    fn new(design: &Design, figures: &PassFigures, style: &PassStyle) -> Self {
        let (bench, electrical) = (style.bench(), &style.electrical);
        let inverting = 1.0 + style.pull_up_ohm() / bench.driver_ohm;
        let drive_ps = figures.estimate.configuration_delay_ps * inverting
            + bench.step_delay_ps(bench.load_ff + bench.driver_ff);
        let settling_ps = (SETTLING_DELAYS * drive_ps).ceil();
        let charging_ps = electrical.ramp_ps + (EVALUATION_DELAYS * design.lag_ps).ceil();
        let first_ps = bench.driver_ps + bench.input_ramp_ps + settling_ps;
        let (count, slot_ps) = (design.clocks.len(), 2.0 * charging_ps + settling_ps);
        let needed_ps = (first_ps + count as f64 * slot_ps) / BUSY;
        let hold_ps = (needed_ps.max(1e6 / electrical.frequency_mhz) / 1e3).ceil() * 1e3;
        // The strobes take their time from what is left before the sample.
        let edge_ps =
            number(hold_ps * EDGE.min((1.0 - BUSY) / (4.0 * STROBE_EDGES * count as f64)));
        let slot_ps = slot_ps + (STROBE_EDGES * edge_ps).ceil();
        let starts = (0..count).map(|stage| first_ps + stage as f64 * slot_ps);
        Self {
            hold_ps,
            edge_ps,
            stages: starts.map(|start| [start, start + charging_ps]).collect(),
        }
    }

    /// Writes a source with these corners in each vector, as times within it and volts.
    fn source(
        &self,
        page: &mut Page,
        node: &str,
        first_v: f64,
        corners: impl Fn(usize) -> Vec<(f64, f64)>,
    ) {
        let mut points = vec![(0.0, first_v)];
        for vector in 0..VECTORS {
            let start = vector as f64 * self.hold_ps;
            points.extend(corners(vector).into_iter().map(|(ps, volts)| (start + ps, volts)));
        }
        points.push((VECTORS as f64 * self.hold_ps, points[points.len() - 1].1));
        let points =
            points.iter().map(|(ps, volts)| format!("{}p {volts}", (ps * 1e6).round() / 1e6));
        page.wrapped(&format!("V{node} {node} 0 pwl("), points.chain([")".into()]), CONTINUATION);
    }

    /// Writes a source that ramps to the bits of `word`.
    fn bits(&self, page: &mut Page, node: &str, word: u64, bench: &Bench) {
        let volts = |vector: usize| if word >> vector & 1 == 1 { bench.supply_v } else { 0.0 };
        self.source(page, node, volts(0), |vector| {
            let (before, after) = (volts(vector.saturating_sub(1)), volts(vector));
            let ramp = [(bench.driver_ps, before), (bench.driver_ps + bench.input_ramp_ps, after)];
            if before == after { Vec::new() } else { ramp.into() }
        });
    }
}

pub(super) fn write(
    page: &mut Page,
    circuit: &Circuit,
    names: &Names,
    design: &Design,
    figures: &PassFigures,
    style: &PassStyle,
) {
    let (bench, timing) = (style.bench(), Timing::new(design, figures, style));
    let mut nodes = node_namer();
    let (inputs, outputs) = (nodes("in", &names.inputs), nodes("out", &names.outputs));
    let ends = if design.is_staged { outputs.clone() } else { nodes("raw", &names.outputs) };

    put!(page, "\n.global {SUPPLY} {STROBE}\nVsupply {SUPPLY} 0 {}", bench.supply_v);
    let pins = inputs.iter().chain(&ends).chain(&design.clocks).map(String::as_str);
    page.wrapped("Xdesign", pins.chain([SUPPLY, "0", &names.design]), CONTINUATION);
    amplifier::write(page, &style.electrical, Some(timing.edge_ps));
    if !design.is_staged {
        for (end, node) in ends.iter().zip(&outputs) {
            put!(page, "X{node} {end} {} {node} {MODEL_PREFIX}sense", design.clocks[0]);
        }
    }

    let words = words(circuit.network(), &bench, &figures.slowest_vectors);
    put!(
        page,
        "\n* {VECTORS} vectors, each held for {} ns. A driver is a linearised inverter: a delayed",
        timing.hold_ps / 1e3
    );
    put!(page, "* ramp behind a resistance, whose charge comes from the supply.");
    for (node, &word) in inputs.iter().zip(&words) {
        timing.bits(page, &format!("drive_{node}"), word, &bench);
        put!(page, "R{node} drive_{node} {node} {}", bench.driver_ohm);
        put!(page, "C{node} {node} 0 {}f", bench.driver_ff);
        put!(page, "B{node} {SUPPLY} 0 i = uramp(v(drive_{node}, {node})) / {}", bench.driver_ohm);
    }
    put!(page, "\n* The load of each output, and the level that it should reach.");
    for (node, word) in outputs.iter().zip(circuit.network().simulate(&words)) {
        put!(page, "C{node} {node} 0 {}f", bench.load_ff);
        timing.bits(page, &format!("want_{node}"), word, &bench);
    }
    clocks(page, design, &timing, style);

    let ports = names.inputs.iter().zip(&inputs).chain(names.outputs.iter().zip(&outputs));
    let ports = std::collections::HashMap::<_, _>::from_iter(ports);
    let outside = |nets: &[String]| -> Vec<String> {
        let node = |net| ports.get(net).map_or(format!("xdesign.{net}"), |&node| node.clone());
        nets.iter().map(node).collect()
    };
    let sensed =
        |stage: usize| if design.is_staged { outside(&design.sensed[stage]) } else { ends.clone() };
    let phases = phases(&timing, style, |stage| outside(&design.driven[stage]), sensed);
    let run = script::Run {
        hold_ps: timing.hold_ps,
        sample_ps: timing.hold_ps * (1.0 + BUSY) / 2.0,
        phases,
        inputs,
        outputs,
    };
    script::write(page, &run, design, &figures.measurement, style);
}

fn clocks(page: &mut Page, design: &Design, timing: &Timing, style: &PassStyle) {
    let (supply_v, ramp_ps) = (style.electrical.supply_v, style.electrical.ramp_ps);
    let pulse = |rise: f64, fall: f64, edge: f64| {
        [(rise, 0.0), (rise + edge, supply_v), (fall, supply_v), (fall + edge, 0.0)]
    };
    let (edge_ps, strobe_ps) = (timing.edge_ps, (STROBE_EDGES - 2.0) * timing.edge_ps);
    put!(page, "\n* Each clock pulses once the controls of its stage have settled.");
    for (clock, &[rise, strobe]) in design.clocks.iter().zip(&timing.stages) {
        timing.source(page, clock, 0.0, |_| {
            pulse(rise, strobe + strobe_ps + 2.0 * edge_ps, ramp_ps).into()
        });
    }
    let strobes = timing.stages.iter().flat_map(|&[_, at]| pulse(at, at + strobe_ps, edge_ps));
    timing.source(page, STROBE, 0.0, |_| strobes.clone().collect());
}

/// The steps of an operation whose lengths the circuit decides.
fn phases(
    timing: &Timing,
    style: &PassStyle,
    driven: impl Fn(usize) -> Vec<String>,
    sensed: impl Fn(usize) -> Vec<String>,
) -> Vec<Phase> {
    let (mut phases, mut origin_ps) = (Vec::new(), style.input_ramp_ps / 2.0);
    for (stage, &[rise_ps, strobe_ps]) in timing.stages.iter().enumerate() {
        phases.push(Phase { origin_ps, end_ps: rise_ps, nodes: driven(stage) });
        let half_ps = rise_ps + style.electrical.ramp_ps / 2.0;
        phases.push(Phase { origin_ps: half_ps, end_ps: strobe_ps, nodes: sensed(stage) });
        origin_ps = strobe_ps;
    }
    phases.push(Phase { origin_ps, end_ps: timing.hold_ps, nodes: driven(timing.stages.len()) });
    phases
}
