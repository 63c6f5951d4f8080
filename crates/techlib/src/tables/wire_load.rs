//! Wire load models: the wire of a net before layout, guessed from its fanout.

/// A library's wire load model. Each sink has an equal share of the wire to itself: a balanced tree.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct WireLoad {
    /// The capacitance of a unit of length, in femtofarads.
    pub length_ff: f64,
    /// Its resistance.
    pub length_kilohms: f64,
    /// Fanouts in rising order, each with the length of its wire.
    pub lengths: Vec<(f64, f64)>,
    /// The length of each fanout outside those.
    pub slope: f64,
    /// The shares of the swing between which a transition is timed.
    pub thresholds: [f64; 2],
    /// What a transition time of the tables is multiplied by, to give the time between those.
    pub derate: f64,
}

impl Default for WireLoad {
    /// No wire at all, and Liberty's default thresholds.
    fn default() -> Self {
        Self {
            length_ff: 0.0,
            length_kilohms: 0.0,
            lengths: Vec::new(),
            slope: 0.0,
            thresholds: [0.2, 0.8],
            derate: 1.0,
        }
    }
}

impl WireLoad {
    /// The length of the wire to `fanout` pins.
    pub fn length(&self, fanout: usize) -> f64 {
        let fanout = fanout as f64;
        let (below, above) =
            self.lengths.split_at(self.lengths.partition_point(|it| it.0 < fanout));
        let length = match (below.last(), above.first()) {
            (Some(low), Some(high)) => {
                low.1 + (high.1 - low.1) * (fanout - low.0) / (high.0 - low.0)
            }
            (Some(end), None) | (None, Some(end)) => end.1 + self.slope * (fanout - end.0),
            (None, None) => 0.0,
        };
        length.max(0.0)
    }
}
