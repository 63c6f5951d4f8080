//! What a cell does electrically, as tables over the input's transition and the output's load: the
//! non-linear delay model (NLDM) of Liberty.
//!
//! Times are in picoseconds, capacitances in femtofarads and energies in femtojoules. A pair of
//! figures has that of a rising edge first, and that of a falling edge second.

mod delay;
mod lookup;
mod power;
mod timing;
mod wire_load;

use logic_core::TruthTable;

pub use delay::{Delay, DelayCalculator, NetLoad};
pub use lookup::LookupTable;
pub use timing::Timing;
pub use wire_load::WireLoad;

/// The loads, timing arcs and power of one cell.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CellTables {
    /// By pin, its capacitance.
    pub pins_ff: Vec<[f64; 2]>,
    /// A pin may have several arcs to one output, such as one for each state of the other pins.
    pub arcs: Vec<TimingArc>,
    /// The arcs from one output to another, as from a mirror adder's carry to its sum. Their `pin`
    /// is the position of an output to which none of them leads.
    pub output_arcs: Vec<TimingArc>,
    /// What the cell takes beside the charge of its load. It is empty if that is not known.
    pub internal_power: Vec<InternalPower>,
    /// The static power in nanowatts: one figure, or one for each row of the cell's truth table. It
    /// is empty if that is not known.
    pub leakage_nw: Vec<f64>,
}

/// The way from a pin to one edge of an output.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TimingArc {
    /// The position of the input pin.
    pub pin: usize,
    /// The position of the output.
    pub output: usize,
    /// The edges of the pin that cause it.
    pub sense: Sense,
    /// Whether the output falls.
    pub falls: bool,
    /// The states of the pins in which the arc holds, if it does not in all.
    pub when: Option<TruthTable>,
    /// The delay.
    pub delay_ps: LookupTable,
    /// The output's transition time.
    pub transition_ps: LookupTable,
}

/// How an edge of an output follows from that of a pin.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sense {
    /// In the same direction.
    Positive,
    /// In the other direction.
    Negative,
    /// In either.
    NonUnate,
}

/// The energy of an edge of an output that a pin causes, or of any edge of a pin.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct InternalPower {
    /// The position of the input pin.
    pub pin: usize,
    /// The position of the output, unless the energy is the pin's own.
    pub output: Option<usize>,
    /// The states of the pins in which it holds, if it does not in all.
    pub when: Option<TruthTable>,
    /// By the edge of the output, or else of the pin.
    pub energy_fj: [LookupTable; 2],
}

logic_core::setters! { TimingArc: with_when(when: Option<TruthTable>) }
logic_core::setters! { InternalPower: with_when(when: Option<TruthTable>) }

impl TimingArc {
    /// An arc that holds in every state, given its tables of delay and of transition time.
    pub fn new(
        (pin, output): (usize, usize),
        sense: Sense,
        falls: bool,
        [delay_ps, transition_ps]: [LookupTable; 2],
    ) -> Self {
        Self { pin, output, sense, falls, when: None, delay_ps, transition_ps }
    }

    /// The edges of the pin that cause this one: 0 is rising, and 1 is falling.
    #[inline]
    pub fn causes(&self) -> std::ops::Range<usize> {
        let own = usize::from(self.falls);
        match self.sense {
            Sense::Positive => own..own + 1,
            Sense::Negative => 1 - own..2 - own,
            Sense::NonUnate => 0..2,
        }
    }
}

impl Sense {
    /// The sense of `pin` in `function`, unless the function does not depend on it.
    pub fn of(function: &TruthTable, pin: usize) -> Option<Self> {
        let (low, high) = function.cofactors(pin);
        let never = |first: &TruthTable, second: &TruthTable| &(first & second) == first;
        match (never(&low, &high), never(&high, &low)) {
            (true, true) => None,
            (true, false) => Some(Self::Positive),
            (false, true) => Some(Self::Negative),
            (false, false) => Some(Self::NonUnate),
        }
    }
}

impl InternalPower {
    /// An energy that holds in every state.
    pub fn new(pin: usize, output: Option<usize>, energy_fj: [LookupTable; 2]) -> Self {
        Self { pin, output, when: None, energy_fj }
    }
}
