//! Static timing of a transistor netlist.
//!
//! Each net has an arrival time for each level, by Elmore's delay along the channels that can pass
//! that level: a net charges through all the resistance back to its rail. Branches off the path add
//! a share of their load. Every path counts, sensitisable or not.
//!
//! The shares were calibrated against the simulator, on a hundred netlists of five targets.

use std::collections::BTreeSet;

use logic_core::Literal;
use techlib::{Device, Electrical, Fet, Net};

use crate::bench::{Bench, Error};

/// How many times its size an overlap capacitance counts, since both of its sides move.
pub(crate) const MILLER: f64 = 1.5;
/// The resistance of a device behind another, as a share of `on_ohm`. It is not saturated.
const SERIES_SHARE: f64 = 0.8;
/// The chance that a branch off the path conducts, and the share of its load that charges in time.
const BRANCH_CHANCE: f64 = 0.5;
const BRANCH_SHARE: f64 = 0.5;
/// The share of the ramp at a driver's gate that adds to its delay.
const RAMP_SHARE: f64 = 0.1;

/// The timing graph of the logic nets, which are those that are always driven.
pub(crate) struct Timing {
    /// The logic nets but the rails and the inputs, each after its fanins.
    pub(crate) order: Vec<usize>,
    /// By net: the logic nets on the gates and at the far ends of the channels that drive it.
    pub(crate) fanins: Vec<Vec<usize>>,
    /// By net, the later of its rise and its fall, in picoseconds.
    pub(crate) arrivals: Vec<f64>,
}

/// How one level reaches a net.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reach {
    /// The arrival without the branches that the net feeds, and with them.
    bare_ps: f64,
    loaded_ps: f64,
    /// Back to the rail.
    kilohms: f64,
}

impl Timing {
    pub(crate) fn new(bench: &Bench) -> Result<Self, Error> {
        let devices = bench.forward.in_signal_order().ok_or(Error::Loop)?;
        let (mut order, mut fanins) = (Vec::new(), vec![Vec::new(); bench.values.len()]);
        for into in devices.chunk_by(|a, b| a.drain == b.drain) {
            let nets = into.iter().flat_map(|device| device.gates.iter().chain([&device.source]));
            let mut own = Vec::new();
            for net in nets.filter(|net| net.level().is_none()).map(|net| net.index()) {
                own.extend(if bench.values[net].is_some() {
                    std::slice::from_ref(&net)
                } else {
                    &fanins[net]
                });
            }
            own.sort_unstable();
            own.dedup();
            let drain = into[0].drain.index();
            order.extend(bench.values[drain].map(|_| drain));
            fanins[drain] = own;
        }
        let electrical = bench.electrical;
        let driver = |_, level| {
            let kilohms = kilohms(&bench.devices.driver(level, electrical), level, electrical)?;
            Some((RAMP_SHARE * electrical.ramp_ps, kilohms))
        };
        let reaches = reaches(bench, &devices, &bench.capacitances_ff(MILLER), driver);
        Ok(Self { order, fanins, arrivals: reaches.iter().map(arrival_ps).collect() })
    }

    /// The path that ends at the latest of `ends`, given the time of each net that switches. Each
    /// net's cause is its last fanin to switch before it, or else the first to switch after it: a
    /// gate with a light load can cross half the supply before its slow input does.
    pub(crate) fn path(
        &self,
        ends: &[usize],
        time: impl Fn(usize) -> Option<f64>,
    ) -> Vec<(usize, f64)> {
        let latest = |nets: &[usize], until: f64| {
            let timed = nets.iter().filter_map(|&net| Some((net, time(net)?)));
            let rank =
                |&(_, at): &(usize, f64)| if at <= until { (true, at) } else { (false, -at) };
            let (net, at) =
                timed.reduce(|best, next| if rank(&next) > rank(&best) { next } else { best })?;
            Some((net, at.min(until)))
        };
        let back = std::iter::successors(latest(ends, f64::INFINITY), |&(net, at)| {
            latest(&self.fanins[net], at)
        });
        Vec::from_iter(back).into_iter().rev().collect()
    }
}

/// The later of the arrivals of both levels at a net.
pub(crate) fn arrival_ps(levels: &[Option<Reach>; 2]) -> f64 {
    levels.iter().flatten().map(|reach| reach.loaded_ps).fold(0.0, f64::max)
}

/// The resistance with which `fet` passes `level`, if it can.
pub(crate) fn kilohms(fet: &Fet, level: bool, electrical: &Electrical) -> Option<f64> {
    fet.channels[usize::from(level)].map(|it| 1e-3 * it.on_ohm(electrical.supply_v))
}

/// By net and level, how that level gets there, if it can. `devices` are in the order of signals.
/// `driver` gives the time at which a level leaves for an input, and the resistance on its way.
pub(crate) fn reaches(
    bench: &Bench,
    devices: &[Device],
    loads: &[f64],
    driver: impl Fn(usize, bool) -> Option<(f64, f64)>,
) -> Vec<[Option<Reach>; 2]> {
    let netlist = bench.forward;
    let resistances =
        bench.by_kind(|fet| [false, true].map(|level| kilohms(fet, level, bench.electrical)));
    // The load that the branches of each net are expected to add. Devices side by side are one.
    let mut branches = vec![0.0; loads.len()];
    let branch = |net: usize, branches: &[f64]| BRANCH_CHANCE * (loads[net] + branches[net]);
    for into in devices.chunk_by(|a, b| a.drain == b.drain).rev() {
        let load = branch(into[0].drain.index(), &branches);
        let sources = BTreeSet::from_iter(into.iter().map(|device| device.source.index()));
        sources.into_iter().for_each(|source| branches[source] += load);
    }
    let reach = |net: usize, ready_ps: f64, kilohms: f64| {
        let bare_ps = ready_ps + kilohms * loads[net];
        Reach { bare_ps, loaded_ps: bare_ps + BRANCH_SHARE * kilohms * branches[net], kilohms }
    };
    let mut reaches = vec![[None; 2]; loads.len()];
    for level in [false, true] {
        reaches[Net::rail(level).index()][usize::from(level)] = Some(Reach::default());
        for (index, input) in (0..netlist.input_count()).map(|it| (it, netlist.input(it).index())) {
            reaches[input][usize::from(level)] =
                driver(index, level).map(|(ready_ps, kilohms)| reach(input, ready_ps, kilohms));
        }
    }
    for device in devices {
        let (source, drain) = (device.source.index(), device.drain.index());
        for (level, own) in resistances[device.kind.name()].into_iter().enumerate() {
            let opens = |product: &Vec<Literal>| {
                let gates = product.iter().map(|it| {
                    reaches[device.gates[it.variable()].index()][usize::from(it.value())]
                });
                gates
                    .map(|gate| Some(gate?.loaded_ps))
                    .try_fold(0.0, |latest, gate| Some(f64::max(latest, gate?)))
            };
            let opens = device.kind.condition(level == 1).iter().filter_map(opens).reduce(f64::max);
            let (Some(own), Some(opens), Some(from)) = (own, opens, reaches[source][level]) else {
                continue;
            };
            let others =
                BRANCH_SHARE * from.kilohms * (branches[source] - branch(drain, &branches));
            let share = if device.source.level().is_some() { 1.0 } else { SERIES_SHARE };
            let new = reach(drain, opens.max(from.bare_ps + others), from.kilohms + share * own);
            let old = reaches[drain][level].unwrap_or(new);
            let (bare_ps, kilohms) = (old.bare_ps.max(new.bare_ps), old.kilohms.max(new.kilohms));
            reaches[drain][level] = Some(reach(drain, bare_ps - kilohms * loads[drain], kilohms));
        }
    }
    reaches
}
