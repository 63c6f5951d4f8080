//! The electrical side of a technology: how gates load each other, and what switching costs.
//!
//! The shares here were fitted to the transient simulation of 68 netlists of pass and static cells.
//! Among netlists of one circuit, the model's delay then scatters by 8% and its energy by 2%.

use logic_core::truth;
use techlib::Drive;

use super::{Gate, MOST_PINS, Partial};

/// A delay of this many units is a picosecond.
pub(super) const UNITS_PER_PS: f64 = 10.0;
/// The share of the load behind a pass gate that its source sees, and the share of the resistance
/// before it that adds to its own.
pub(super) const BRANCH_SHARE: f64 = 0.37;
pub(super) const SERIES_SHARE: f64 = 0.55;
/// The share of a gate's possible glitches that reach the next gate, and the share of a full swing
/// that each of those costs.
const GLITCH_SHARE: f64 = 0.7;
pub(super) const GLITCH_SWING: f64 = 0.45;
/// What an inverter costs at a typical activity.
const INVERTER_COST: f64 = 100.0;
/// The activity at which a gate's own figures are taken.
const TYPICAL_ACTIVITY: f64 = 0.4;

/// Delays that depend on the load of each net, and costs that depend on its activity.
///
/// A net is charged through its gate, and through whatever drives that gate's channels. Covers see
/// each gate under a typical load and activity, and annealing sees the true ones.
#[derive(Clone, Debug)]
pub struct Loads {
    /// By [`Gate::kind`].
    kinds: Vec<Kind>,
    /// The inverter as a gate of its own, for buffers.
    pub(super) inverter: Gate,
    /// The source of each input.
    pub(super) source: Drive,
    pub(super) output_ff: f64,
    /// The cost of a femtofarad that switches once in a cycle.
    pub(super) cost_per_ff: f64,
}

#[derive(Clone, Debug)]
struct Kind {
    drive: Drive,
    /// The cost that does not depend on activity.
    fixed_cost: f64,
    /// By pin, the share of the rows in which a change there changes the output.
    influences: [f64; MOST_PINS],
}

impl Loads {
    /// See [`Stock::under_loads`](super::Stock::under_loads). Each gate gets its typical figures.
    pub(super) fn new(
        gates: &mut [(Gate, Drive)],
        (source, output_ff): (Drive, f64),
        energy_share: f64,
        fanout: f64,
    ) -> Self {
        let switched = |drive: &Drive| {
            TYPICAL_ACTIVITY
                * (drive.switched_ff + drive.pins_ff.as_flattened().iter().sum::<f64>())
        };
        let (unit, unit_drive) = gates[0].clone();
        // Devices without capacitance have no energy to weigh.
        let energy_share =
            if switched(&unit_drive) > 0.0 { energy_share.clamp(0.0, 1.0) } else { 0.0 };
        let cost_per_ff =
            energy_share * INVERTER_COST / switched(&unit_drive).max(f64::MIN_POSITIVE);
        let per_cost = (1.0 - energy_share) * INVERTER_COST / f64::from(unit.cost.max(1));
        let typical_ff = fanout * unit_drive.pins_ff[0][0] + unit_drive.output_ff;
        let kinds = gates.iter_mut().map(|(gate, drive)| {
            let fixed_cost = per_cost * f64::from(gate.cost);
            let before = if gate.channels == 0 { 0.0 } else { SERIES_SHARE * unit_drive.kilohms };
            gate.cost = (fixed_cost + cost_per_ff * switched(drive)).round().clamp(1.0, 1e5) as u32;
            gate.delay = (UNITS_PER_PS * drive.delay_ps(before, typical_ff)).max(1.0) as u32;
            let lead = |pin| drive.leads_ps.get(pin).map_or(0, |lead| (UNITS_PER_PS * lead) as u16);
            gate.pin_leads = std::array::from_fn(lead);
            let rows = Partial::rows(gate.fanins().len());
            let changes = |pin| ((truth::flip(gate.table, pin) ^ gate.table) & rows).count_ones();
            let influences =
                std::array::from_fn(|pin| f64::from(changes(pin)) / f64::from(rows.count_ones()));
            Kind { drive: drive.clone(), fixed_cost, influences }
        });
        Self { kinds: kinds.collect(), inverter: gates[0].0, source, output_ff, cost_per_ff }
    }

    pub(super) fn drive(&self, gate: &Gate) -> &Drive {
        &self.kinds[gate.kind as usize].drive
    }

    /// The cost of `gate`, given the activity of its output and of each pin.
    pub(super) fn cost(&self, gate: &Gate, output: f64, pin: impl Fn(usize) -> f64) -> f64 {
        let Kind { drive, fixed_cost, .. } = &self.kinds[gate.kind as usize];
        let pins: f64 =
            drive.pins_ff.iter().enumerate().map(|(at, [a, b])| pin(at) * (a + b)).sum();
        fixed_cost + self.cost_per_ff * (pins + output * drive.switched_ff)
    }

    /// The glitches of `gate` in a cycle. Each transition at a `pin` may pass on its own, and those
    /// beyond the `activity` of the function are glitches. They need time: `skew` is the time from
    /// the first pin to the last, in delays of the gate.
    pub(super) fn glitches(
        &self,
        gate: &Gate,
        activity: f64,
        skew: f64,
        pin: impl Fn(usize) -> f64,
    ) -> f64 {
        let influences = &self.kinds[gate.kind as usize].influences[..gate.fanins().len()];
        let transitions: f64 =
            influences.iter().enumerate().map(|(at, share)| share * pin(at)).sum();
        GLITCH_SHARE * (skew / 2.0).min(1.0) * (transitions - activity).max(0.0)
    }
}
