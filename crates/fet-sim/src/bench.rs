//! A netlist among its drivers and loads.

use logic_core::{Network, Signal};
use rustc_hash::FxHashMap;
use techlib::{Devices, Electrical, Fet, TransistorNetlist};

/// A netlist with an inverter on each input and a capacitor on each output.
#[derive(Clone, Copy)]
pub struct Bench<'a> {
    pub(crate) netlist: &'a TransistorNetlist,
    /// The devices that carry signals forwards, which paths follow.
    pub(crate) forward: &'a TransistorNetlist,
    pub(crate) logic: &'a Network,
    pub(crate) values: &'a [Option<Signal>],
    pub(crate) devices: &'a Devices,
    pub(crate) electrical: &'a Electrical,
}

impl<'a> Bench<'a> {
    /// The sources of `netlist` must face their drivers. `values` gives each net that is always
    /// driven as a signal of `logic`, as [`logic_proof::extract_transistors`] does.
    pub fn new(
        netlist: &'a TransistorNetlist,
        (logic, values): (&'a Network, &'a [Option<Signal>]),
        devices: &'a Devices,
        electrical: &'a Electrical,
    ) -> Self {
        Self { netlist, forward: netlist, logic, values, devices, electrical }
    }

    /// For a netlist with feedback, such as a keeper: `forward` is the same without the devices
    /// that close a loop. Paths and estimates use it, and simulations still have every device.
    #[must_use]
    pub fn with_forward(self, forward: &'a TransistorNetlist) -> Self {
        Self { forward, ..self }
    }

    /// The index of the net of each output.
    pub(crate) fn output_nets(&self) -> Vec<usize> {
        self.netlist.outputs().iter().map(|net| net.index()).collect()
    }

    /// By net, whether it is always driven.
    pub(crate) fn is_logic(&self) -> Vec<bool> {
        self.values.iter().map(Option::is_some).collect()
    }

    /// A figure of the compact model of each kind of device in use, by its name.
    pub(crate) fn by_kind<T>(&self, figure: impl Fn(&Fet) -> T) -> FxHashMap<&'a str, T> {
        let mut figures = FxHashMap::default();
        for kind in self.netlist.devices().map(|device| device.kind) {
            figures
                .entry(kind.name())
                .or_insert_with(|| figure(&self.devices.fet(kind, self.electrical)));
        }
        figures
    }

    /// The power of a current from the supply, in the simulator's unit.
    pub(crate) fn power_nw(&self, current: f32) -> f64 {
        1e9 * (f64::from(current) / self.electrical.on_ohm) * self.electrical.supply_v
    }

    /// The capacitance of each net, in which that of an overlap counts `miller` times.
    pub(crate) fn capacitances_ff(&self, miller: f64) -> Vec<f64> {
        let (netlist, mut loads) = (self.netlist, self.device_capacitances_ff(miller));
        let driver_ff: f64 = [false, true]
            .map(|level| end_ff(&self.devices.driver(level, self.electrical), 1, miller))
            .iter()
            .sum();
        (0..netlist.input_count())
            .for_each(|input| loads[netlist.input(input).index()] += driver_ff);
        netlist.outputs().iter().for_each(|net| loads[net.index()] += self.electrical.load_ff);
        loads
    }

    /// The same without the drivers and the loads.
    pub(crate) fn device_capacitances_ff(&self, miller: f64) -> Vec<f64> {
        let (netlist, fets) = (self.netlist, self.by_kind(|&fet| fet));
        let mut loads = vec![0.0; netlist.nets().len()];
        for device in netlist.devices() {
            let fet = &fets[device.kind.name()];
            device
                .gates
                .iter()
                .for_each(|net| loads[net.index()] += fet.gate_ff + 2.0 * miller * fet.overlap_ff);
            [device.source, device.drain]
                .iter()
                .for_each(|net| loads[net.index()] += end_ff(fet, device.gates.len(), miller));
        }
        loads
    }
}

/// The capacitance at one end of a channel under so many gates.
pub(crate) fn end_ff(fet: &Fet, gates: usize, miller: f64) -> f64 {
    fet.junction_ff + miller * fet.overlap_ff * gates as f64
}

/// The input vectors before and after a change.
pub type Transition = [Vec<bool>; 2];

/// What one [`Transition`] does.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Response {
    /// From half the ramp to the last crossing of half the supply at any output; 0 without one.
    pub delay_ps: f64,
    /// What the supply delivers, without leakage.
    pub energy_fj: f64,
    /// The nets that lead to that crossing, each with the time of its own.
    pub path: Vec<(usize, f64)>,
}

/// Why a netlist has no figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// Signals flow in a loop, and [`Bench::with_forward`] does not break it.
    #[error("the devices drive each other in a loop")]
    Loop,
    /// The voltages kept moving, or left the range of numbers.
    #[error("the voltages do not settle")]
    Unsettled,
    /// Leakage or contention keeps the output at this position from its level.
    #[error("output {0} settles on the wrong side of half the supply")]
    WrongLevel(usize),
    /// The channels form a mesh that would take too long to solve.
    #[error("the channels are too densely connected")]
    TooDense,
}
