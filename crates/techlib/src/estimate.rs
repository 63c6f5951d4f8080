//! What every delay and power model returns.

/// A delay and a power, with the model that gave them. Figures of different models do not compare.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The name of the model.
    pub model: &'static str,
    /// The longest delay from an input to an output, in picoseconds.
    pub delay_ps: f64,
    /// The mean power, in microwatts, if the model has one.
    pub power_uw: Option<f64>,
}

impl Estimate {
    /// The power-delay product, in attojoules.
    pub fn pdp_aj(&self) -> Option<f64> {
        Some(self.delay_ps * self.power_uw?)
    }
}
