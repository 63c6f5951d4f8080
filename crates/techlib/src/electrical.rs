//! The operating point that transistor and pass-gate targets share.

use serde::{Deserialize, Serialize};

/// Supply, loads and timing: the `[electrical]` table of a target file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Electrical {
    /// The supply voltage, in volts.
    pub supply_v: f64,
    /// The load on each output, in femtofarads.
    pub load_ff: f64,
    /// The capacitance of one gate pin, in femtofarads.
    pub pin_ff: f64,
    /// The capacitance of one end of a channel, in femtofarads.
    pub channel_ff: f64,
    /// The resistance of one conducting device, in ohms.
    pub on_ohm: f64,
    /// The resistance of whatever drives an input, in ohms.
    pub driver_ohm: f64,
    /// How often a new input vector arrives, in megahertz.
    pub frequency_mhz: f64,
    /// The probability that an input changes from one vector to the next.
    pub switching: f64,
    /// The transition time of an input or a power clock, in picoseconds.
    pub ramp_ps: f64,
}

impl Default for Electrical {
    /// The assumed figures of the built-in transistor targets.
    fn default() -> Self {
        Self {
            supply_v: 0.9,
            load_ff: 1.0,
            pin_ff: 0.1,
            channel_ff: 0.05,
            on_ohm: 20e3,
            driver_ohm: 10e3,
            frequency_mhz: 100.0,
            switching: 0.5,
            ramp_ps: 100.0,
        }
    }
}
