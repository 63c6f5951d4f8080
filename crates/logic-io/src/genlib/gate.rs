//! From the gates of one name to their cell.

use techlib::{Cell, CellError, LinearModel};

use super::TABLE_PINS;

/// One `GATE`.
pub(super) struct Gate {
    /// It has one output, and no figures but its area.
    pub(super) cell: Cell,
    /// By pin.
    pub(super) terms: Vec<Terms>,
}

/// The figures of a `PIN`: its load, and the block and fanout delays of a rise and of a fall.
pub(super) type Terms = [f64; 5];

impl Gate {
    /// Takes the larger figures of `twin`, if that has the same pins and function.
    ///
    /// Libraries for SIS list an exclusive or twice, because its mapper matches the form of a
    /// formula.
    pub(super) fn merge(&mut self, twin: &Self) -> Option<()> {
        let pins = self.cell.pins();
        let aligned = twin.cell.clone().with_pins(pins.to_vec()).ok()?;
        let is_same = self.cell.formula() == aligned.formula()
            || pins.len() <= TABLE_PINS && self.cell.truth_table() == aligned.truth_table();
        for (pin, terms) in pins.iter().zip(&mut self.terms) {
            let others = twin.terms[twin.cell.pin(&pin.name)?];
            *terms = std::array::from_fn(|term| terms[term].max(others[term]));
        }
        is_same.then_some(())
    }
}

/// The cell that has an output for each of `gates`, of which there is at least one. A pin has the
/// largest load that any gives it.
pub(super) fn joined(gates: &[Gate]) -> Result<Cell, CellError> {
    let join = |cell: Cell, gate: &Gate| cell.with_outputs_of(&gate.cell);
    let cell = gates[1..].iter().try_fold(gates[0].cell.clone(), join)?;
    let mut model = LinearModel::of(&cell);
    for (output, gate) in gates.iter().enumerate() {
        let pins = gate.cell.pins().iter().filter_map(|pin| cell.pin(&pin.name));
        for (pin, &[load, rise, rise_per_load, fall, fall_per_load]) in pins.zip(&gate.terms) {
            model.pins_ff[pin] = model.pins_ff[pin].map(|earlier| earlier.max(load));
            model.delay_ps[output][pin] = [rise, fall];
            model.delay_ps_per_ff[output][pin] = [rise_per_load, fall_per_load];
        }
    }
    Ok(cell.with_linear_model(&model))
}
