//! The figures of a bench to first order, in time linear in its size.
//!
//! The delay is that of [static timing](crate::timing). The energy is the switched capacitance
//! under random vectors, with shares for glitches and for the nets inside stacks. A device leaks
//! when its ends differ. The shares were calibrated with those of the timing.

use logic_core::{Rng, Signal};
use techlib::{Fet, Measurement};

use crate::bench::{Bench, Error};
use crate::timing::Timing;

/// Words of 64 random transitions.
const SAMPLE_WORDS: usize = 16;
/// What each change of a net costs, as a multiple of its capacitance. The rest is crowbar current.
const SWITCHING_SHARE: f64 = 1.06;
/// The further changes for each, by the root of the difference between the depths of a net's
/// longest and shortest paths.
const GLITCH_SHARE: f64 = 0.16;
/// How often a net inside a stack swings in full, for each change of an input.
const STACK_ACTIVITY: f64 = 0.42;
/// How often a device in a stack leaks in full.
const STACK_LEAKAGE: f64 = 0.15;

impl Bench<'_> {
    /// The figures without a simulation.
    pub fn estimate(&self) -> Result<Measurement, Error> {
        let (timing, electrical) = (Timing::new(self)?, self.electrical);
        let (netlist, supply_v) = (self.netlist, electrical.supply_v);
        let off_ua = |fet: &Fet| {
            fet.channels.iter().flatten().map(|it| it.current_ua(0.0, supply_v, 0.0)).sum::<f64>()
        };
        let leaks = self.by_kind(off_ua);
        let (mut activities, mut leakage_ua) = (vec![0.0; self.values.len()], 0.0);
        let (mut rng, share) =
            (Rng::new(0), |word: u64| f64::from(word.count_ones()) / (64 * SAMPLE_WORDS) as f64);
        let leaking = Vec::from_iter(netlist.devices().map(|device| {
            (
                leaks[device.kind.name()],
                self.values[device.source.index()].zip(self.values[device.drain.index()]),
            )
        }));
        for _ in 0..SAMPLE_WORDS {
            let before = Vec::from_iter((0..netlist.input_count()).map(|_| rng.word()));
            let after = Vec::from_iter(
                before.iter().map(|word| word ^ rng.biased_word(electrical.switching)),
            );
            let [old, new] = [before, after].map(|inputs| self.logic.simulate_nodes(&inputs));
            for (activity, value) in activities.iter_mut().zip(self.values) {
                *activity += value.map_or(0.0, |value| share(value.word(&old) ^ value.word(&new)));
            }
            let differ = |(a, b): (Signal, Signal)| share(a.word(&old) ^ b.word(&old));
            let stacked = STACK_LEAKAGE / SAMPLE_WORDS as f64;
            leakage_ua +=
                leaking.iter().map(|&(off, ends)| off * ends.map_or(stacked, differ)).sum::<f64>();
        }
        let drivers = [false, true].map(|level| off_ua(&self.devices.driver(level, electrical)));
        leakage_ua += netlist.input_count() as f64 * drivers[0].midpoint(drivers[1]);

        let swings = self.values.iter().zip(activities).zip(depth_spreads(&timing)).map(
            |((value, activity), spread)| {
                let driven = activity * (SWITCHING_SHARE + GLITCH_SHARE * spread.sqrt());
                if value.is_some() { driven } else { STACK_ACTIVITY * electrical.switching }
            },
        );
        let switched_ff: f64 =
            swings.zip(self.capacitances_ff(1.0)).map(|(swings, load)| swings * load).sum();
        let outputs = self.output_nets();
        let path = timing.path(&outputs, |net| (net >= 2).then(|| timing.arrivals[net]));
        let delay_ps = path.last().map_or(0.0, |end| end.1);
        let found = Measurement::new(
            delay_ps,
            0.5 * switched_ff * supply_v * supply_v,
            1e3 * leakage_ua * supply_v,
        );
        Ok(found.with_critical_path(path))
    }
}

/// By net, the logic nets on its longest path less those on its shortest.
fn depth_spreads(timing: &Timing) -> impl Iterator<Item = f64> {
    let mut depths = vec![[0_u32; 2]; timing.fanins.len()];
    for &net in &timing.order {
        let fanins = timing.fanins[net].iter().map(|&fanin| depths[fanin]);
        let range = fanins.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        depths[net] = range.unwrap_or_default().map(|depth| depth + 1);
    }
    depths.into_iter().map(|[least, most]| f64::from(most - least))
}
