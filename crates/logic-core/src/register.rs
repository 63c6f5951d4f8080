//! The registers of a clocked design, which are cut out of its circuit.

use crate::Signal;

/// One bit of state. Its signals are in the [controls](crate::Circuit::controls) of its circuit.
///
/// An enable and a synchronous set or reset are logic before its data input.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias("flip-flop", "latch"))]
pub struct Register {
    /// When it takes its data.
    pub clock: Clock,
    /// While this is 1 the register is 1, whatever the clock does. It is constant if there is no such set.
    pub set: Signal,
    /// The same for 0. It is never 1 together with `set`.
    pub clear: Signal,
    /// Its value at the start, if it has one.
    pub initial: Option<bool>,
}

/// When a [`Register`] takes its data. A falling edge or a low level has a complemented signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Clock {
    /// At each tick of one clock that the design does not name, as in AIGER and BENCH.
    Implicit,
    /// When the signal rises.
    Edge(Signal),
    /// While the signal is 1.
    Level(Signal),
}

crate::setters! {
    Register: with_set(set: Signal), with_clear(clear: Signal), with_initial(initial: Option<bool>)
}

impl Register {
    /// A register without a set, a clear or an initial value.
    pub fn new(clock: Clock) -> Self {
        Self { clock, set: Signal::FALSE, clear: Signal::FALSE, initial: None }
    }
}
