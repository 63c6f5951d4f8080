//! The linear RC model of a cell, from which a search estimates delay and energy.

/// A cell as capacitances, and a resistance that charges its output.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Drive {
    /// By pin, the load on its signal and on the complement of that, in femtofarads.
    pub pins_ff: Vec<[f64; 2]>,
    /// The cell's own load on its output.
    pub output_ff: f64,
    /// All of the cell's own capacitance that is charged when its output rises.
    pub switched_ff: f64,
    /// The resistance from the output back to a rail, or to a pin on a channel.
    pub kilohms: f64,
    /// The delay from the slowest pin, on an ideal source and without a load.
    pub intrinsic_ps: f64,
    /// How much less each pin takes.
    pub leads_ps: Vec<f64>,
}

impl Drive {
    /// The delay into `load_ff`, if the cell's channels are fed through `before_kilohms`.
    #[inline]
    pub fn delay_ps(&self, before_kilohms: f64, load_ff: f64) -> f64 {
        self.intrinsic_ps + self.kilohms * load_ff + before_kilohms * (self.output_ff + load_ff)
    }
}
