//! Delay calculation: the delay and the transition time of one cell or one wire.
//!
//! Without a resistive wire, both are read from the cell's tables at the net's capacitance. With
//! one, the net is reduced to a pi model that matches three moments of its admittance. The cell is
//! then a ramp behind a resistance, which is the slope of its delay table. The wire's resistance
//! hides part of the load, so the delay is read at an effective capacitance, and the cell's own
//! resistance gives the edge an exponential tail.
//!
//! Timers such as OpenSTA solve for these by iteration. Here each is a closed form, with constants
//! that were fitted to OpenSTA's figures for 2,600 nets.

use std::f64::consts::LN_2;

use super::{TimingArc, WireLoad};
use crate::Electrical;

// A ramp time is that of the whole swing, at the mean slope between the library's thresholds.

/// The time over which the far capacitance takes charge, in ramp times.
const CHARGING_TIME: f64 = 0.96;
/// The shares of the wire's time constant that add to the driver's, and to its ramp time.
const WIRE_IN_TAIL: f64 = 0.55;
const WIRE_IN_RAMP: f64 = 0.67;
/// A wire's delay falls from its Elmore delay towards that of a step, and is half way where the
/// Elmore delay is this many ramp times.
const STEP_LIKE: f64 = 1.14;
/// The ramp time that a wire gives a step, in Elmore delays.
const WIRE_RAMP: f64 = 2.97;
/// A wire with less than this share of its driver's resistance is only a capacitance.
const NEGLIGIBLE: f64 = 1e-3;
/// The points of the table of tails, and their distance in time constants per transition time.
const TAIL_POINTS: usize = 64;
const TAIL_STEP: f64 = 1.0 / 32.0;

/// Gives the delays of cells and wires under one wire load model and one operating point.
#[derive(Clone, Debug)]
pub struct DelayCalculator<'a> {
    wire_load: &'a WireLoad,
    output_ff: f64,
    /// The ramp time of an edge whose transition time is 1.
    ramp: f64,
    /// By the driver's time constant, what its tail multiplies a transition time by.
    tails: [f64; TAIL_POINTS],
}

/// A net as its driver and its pins see it.
#[derive(Clone, Copy, Debug, Default)]
pub struct NetLoad {
    /// By edge.
    models: [PiModel; 2],
    /// The resistance before a pin, and the capacitance behind that beside the pin's own.
    branch_kilohms: f64,
    branch_ff: f64,
}

#[derive(Clone, Copy, Debug, Default)]
struct PiModel {
    total_ff: f64,
    /// The part of that which lies behind the resistance, and their time constant.
    far_ff: f64,
    far_ps: f64,
}

/// The delay of a cell or a wire, and the transition time after it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Delay {
    /// The delay.
    pub delay_ps: f64,
    /// The transition time.
    pub transition_ps: f64,
}

impl<'a> DelayCalculator<'a> {
    /// A calculator for netlists whose outputs carry the load of `electrical`.
    pub fn new(wire_load: &'a WireLoad, electrical: &Electrical) -> Self {
        let tails = std::array::from_fn(|point| tail(point as f64 * TAIL_STEP, wire_load));
        let ramp = wire_load.derate / (wire_load.thresholds[1] - wire_load.thresholds[0]);
        Self { wire_load, output_ff: electrical.load_ff, ramp, tails }
    }

    /// The net to `pins`, each with its capacitance by edge, and to some `outputs` of the netlist.
    pub fn net(&self, pins: impl Iterator<Item = [f64; 2]> + Clone, outputs: usize) -> NetLoad {
        let loads = pins.chain(std::iter::repeat_n([self.output_ff; 2], outputs));
        let (wire, fanout) = (self.wire_load, loads.clone().count());
        if fanout == 0 {
            return NetLoad::default();
        }
        let length = wire.length(fanout) / fanout as f64;
        let (branch_kilohms, branch_ff) = (length * wire.length_kilohms, length * wire.length_ff);
        let mut sums = [[0.0; 3]; 2];
        for load in loads {
            for (sums, ff) in sums.iter_mut().zip(load.map(|ff| ff + branch_ff)) {
                *sums = [sums[0] + ff, sums[1] + ff * ff, sums[2] + ff * ff * ff];
            }
        }
        let models = sums.map(|[total_ff, squares, cubes]| {
            if cubes <= 0.0 {
                return PiModel::default();
            }
            let far_ps = branch_kilohms * cubes / squares;
            PiModel { total_ff, far_ff: squares * squares / cubes, far_ps }
        });
        NetLoad { models, branch_kilohms, branch_ff }
    }

    /// The way through `arc` into `net`, after an edge of this transition time at its pin.
    #[inline]
    pub fn cell(&self, arc: &TimingArc, transition_ps: f64, net: &NetLoad) -> Delay {
        let PiModel { total_ff, far_ff, far_ps } = net.models[usize::from(arc.falls)];
        let (delay_ps, kilohms) = arc.delay_ps.with_slope(transition_ps, total_ff);
        let transition_ps = arc.transition_ps.at(transition_ps, total_ff).max(0.0);
        if far_ps <= NEGLIGIBLE * kilohms.abs() * far_ff || transition_ps == 0.0 {
            return Delay { delay_ps, transition_ps };
        }
        let (edge_ps, wire_ps) =
            (transition_ps * self.wire_load.derate, far_ps * far_ff / total_ff);
        let charging_ps = CHARGING_TIME * transition_ps * self.ramp;
        let hidden_ff = far_ff * far_ps / (far_ps * far_ps + charging_ps * charging_ps).sqrt();
        let place = (kilohms.abs() * total_ff + WIRE_IN_TAIL * wire_ps) / (edge_ps * TAIL_STEP);
        let low = (place as usize).min(TAIL_POINTS - 2);
        let share = (place - low as f64).min(1.0);
        let tail = self.tails[low] + share * (self.tails[low + 1] - self.tails[low]);
        Delay {
            delay_ps: delay_ps - kilohms * hidden_ff,
            transition_ps: transition_ps * tail + WIRE_IN_RAMP * wire_ps / self.ramp,
        }
    }

    /// The way along `net` to a pin of `pin_ff`, after an edge of this transition time. The source
    /// of an input is ideal, and timers give its wire no other effect than the Elmore delay.
    #[inline]
    pub fn wire(
        &self,
        (net, is_input): (&NetLoad, bool),
        pin_ff: f64,
        transition_ps: f64,
    ) -> Delay {
        let elmore_ps = net.branch_kilohms * (net.branch_ff + pin_ff);
        if is_input || elmore_ps <= 0.0 {
            return Delay { delay_ps: elmore_ps, transition_ps };
        }
        let step_share = elmore_ps / (elmore_ps + STEP_LIKE * transition_ps * self.ramp);
        let added_ps = WIRE_RAMP * elmore_ps / self.ramp;
        Delay {
            delay_ps: elmore_ps * (1.0 - (1.0 - LN_2) * step_share),
            transition_ps: (transition_ps * transition_ps + added_ps * added_ps).sqrt(),
        }
    }
}

impl NetLoad {
    /// The capacitance of the pins, the outputs and the wire, under a rising or a falling `edge`.
    pub fn total_ff(&self, edge: usize) -> f64 {
        self.models[edge].total_ff
    }
}

/// The transition time of a ramp behind the time constant `tau`, if the ramp is chosen so that the
/// edge is as steep up to half its swing as one of transition time 1.
fn tail(tau: f64, wire_load: &WireLoad) -> f64 {
    let [low, high] = wire_load.thresholds;
    if tau == 0.0 || wire_load.length_kilohms == 0.0 || !(low < 0.5 && high > 0.5) {
        return 1.0;
    }
    // Times are in time constants here.
    let settled = |time: f64| if time > 0.0 { time + (-time).exp_m1() } else { 0.0 };
    let crossing = |ramp: f64, level: f64| {
        root(ramp + 20.0, |time| (settled(time) - settled(time - ramp)) / ramp - level)
    };
    let first_half = |ramp: f64| crossing(ramp, 0.5) - crossing(ramp, low);
    let wanted = (0.5 - low) / (high - low) / tau;
    let ramp = root(2.0 * wanted / (0.5 - low), |ramp| first_half(ramp) - wanted);
    (crossing(ramp, high) - crossing(ramp, low)) * wanted * tau / first_half(ramp)
}

/// Where a rising function passes 0 between 0 and `most`, by bisection.
fn root(most: f64, function: impl Fn(f64) -> f64) -> f64 {
    let (mut middle, mut step) = (most / 2.0, most / 4.0);
    for _ in 0..18 {
        middle += if function(middle) < 0.0 { step } else { -step };
        step /= 2.0;
    }
    middle
}
