//! The ports of a module as its source declares them.

/// A port of one bit or many.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[doc(alias = "bus")]
pub struct Port {
    /// Its name, without an index.
    pub name: String,
    /// Whose bits it has.
    pub direction: Direction,
    /// The left and the right index of each dimension, the outermost first. A scalar has none.
    pub ranges: Vec<[i64; 2]>,
    /// Whether it is a signed number.
    pub is_signed: bool,
    /// The places of its bits among the circuit's inputs or outputs, the rightmost bit first.
    pub bits: Vec<usize>,
}

/// The direction of a [`Port`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Direction {
    /// It has inputs of the circuit.
    Input,
    /// It has outputs.
    Output,
    /// It is an `inout` that carries no logic, such as a supply, and has no bits.
    Unused,
}

crate::setters! { Port: with_ranges(ranges: Vec<[i64; 2]>), with_is_signed(is_signed: bool) }

impl Port {
    /// An unsigned port without a range.
    pub fn new(name: impl Into<String>, direction: Direction, bits: Vec<usize>) -> Self {
        Self { name: name.into(), direction, ranges: Vec::new(), is_signed: false, bits }
    }
}
