//! The operating point that targets of transistors, pass gates and cells share.

use serde::{Deserialize, Serialize};

use crate::target::range::{non_negative, positive, probability};

/// Supply, loads and timing: the `[electrical]` table of a target file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Electrical {
    /// The supply voltage, in volts.
    #[serde(deserialize_with = "positive")]
    pub supply_v: f64,
    /// The load on each output, in femtofarads.
    #[serde(deserialize_with = "positive")]
    pub load_ff: f64,
    /// The capacitance of one gate pin, in femtofarads.
    #[serde(deserialize_with = "non_negative")]
    pub pin_ff: f64,
    /// The capacitance of one end of a channel, in femtofarads.
    #[serde(deserialize_with = "non_negative")]
    pub channel_ff: f64,
    /// The resistance of one conducting device, in ohms.
    #[serde(deserialize_with = "positive")]
    pub on_ohm: f64,
    /// The resistance of whatever drives an input, in ohms.
    #[serde(deserialize_with = "positive")]
    pub driver_ohm: f64,
    /// How often a new input vector arrives, in megahertz.
    #[serde(deserialize_with = "positive")]
    pub frequency_mhz: f64,
    /// The probability that an input changes from one vector to the next.
    #[serde(deserialize_with = "probability")]
    pub switching: f64,
    /// The transition time of an input or a power clock, in picoseconds.
    #[serde(deserialize_with = "positive")]
    pub ramp_ps: f64,
}

impl Electrical {
    /// The power, in microwatts, of switching `femtofarads` once per vector.
    pub(crate) fn switching_power_uw(&self, femtofarads: f64) -> f64 {
        0.5 * femtofarads * self.supply_v.powi(2) * self.frequency_mhz * 1e-3
    }
}

/// The time constant, in picoseconds, of a resistance and a capacitance.
pub(crate) fn time_constant_ps(ohms: f64, femtofarads: f64) -> f64 {
    ohms * femtofarads * 1e-3
}

impl Default for Electrical {
    /// The figures of a target file that gives none. All are assumed.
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
