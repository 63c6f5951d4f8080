//! What a gate costs in the search.

use techlib::{Devices, ThresholdFigures, ThresholdPart, ThresholdStyle};

/// What each part adds to a gate's area, energy or delay. Only their ratios matter.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Prices {
    /// Once for each gate.
    pub gate: f64,
    /// Once for each input.
    pub input: f64,
    /// Once for each unit of a weight's magnitude.
    pub weight: f64,
}

impl Prices {
    /// These prices, if none is negative and a gate has one.
    pub fn new(gate: f64, input: f64, weight: f64) -> Option<Self> {
        let are_sound =
            [gate, input, weight].iter().all(|price| (0.0..f64::INFINITY).contains(price));
        (are_sound && gate + input + weight > 0.0).then_some(Self { gate, input, weight })
    }

    /// The areas of the parts, if `devices` gives them.
    pub fn area(devices: &Devices) -> Option<Self> {
        let [gate, input, weight] = ["gate", "input", "weight"].map(|kind| devices.area_um2(kind));
        Self::new(gate?, input?, weight?)
    }

    /// The energies of the parts, inside them and in their capacitance, if they take any. All nets
    /// are taken to switch equally often.
    pub fn energy(style: &ThresholdStyle) -> Option<Self> {
        Self::of_parts(style, |part| {
            1e-3 * part.energy_aj + style.electrical.transition_fj(part.capacitance_ff)
        })
    }

    /// The delays of the parts, if they take any. A gate is taken to drive as much capacitance as
    /// its own inputs have, which holds on average.
    pub fn delay(style: &ThresholdStyle) -> Option<Self> {
        Self::of_parts(style, |part| {
            part.decision_ps + style.electrical.step_delay_ps(part.capacitance_ff)
        })
    }

    fn of_parts(style: &ThresholdStyle, price: impl Fn(ThresholdPart) -> f64) -> Option<Self> {
        let ThresholdFigures { gate, input, weight, .. } = style.figures;
        Self::new(price(gate), price(input), price(weight))
    }

    /// The price of a gate with these `weights`, over that of an AND of two inputs whose weights
    /// are `gap`.
    pub(crate) fn in_ands(&self, weights: &[i32], gap: i32) -> f64 {
        let price = |weights: &[i32]| {
            let each = |&units: &i32| self.input + self.weight * f64::from(units.abs());
            self.gate + weights.iter().map(each).sum::<f64>()
        };
        price(weights) / price(&[gap; 2])
    }
}
