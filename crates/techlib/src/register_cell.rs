//! The flip-flops and latches of a library.

/// A plain D flip-flop or latch. Its state is the value that it took from its data pin.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RegisterCell {
    /// Its name in the library.
    pub name: String,
    /// Its area, in the library's unit.
    pub area: f64,
    /// Whether it is open while its clock is active. Otherwise it takes its data at an edge.
    pub is_latch: bool,
    /// Whether a netlist may get it: it has an area, and is neither special nor `dont_use`.
    pub is_usable: bool,
    /// The name of its data pin.
    pub data: String,
    /// Its clock, or the enable of a latch.
    pub clock: RegisterPin,
    /// Its asynchronous set.
    pub set: Option<RegisterPin>,
    /// Its asynchronous clear.
    pub clear: Option<RegisterPin>,
    /// The pins that show its state. There is at least one.
    pub outputs: Vec<RegisterPin>,
}

/// A pin of a [`RegisterCell`].
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct RegisterPin {
    /// Its name.
    pub name: String,
    /// Whether an input acts when it falls or is low, or an output is the complement of the state.
    pub is_inverted: bool,
}

impl RegisterPin {
    /// A pin of this polarity.
    pub fn new(name: &str, is_inverted: bool) -> Self {
        Self { name: name.to_owned(), is_inverted }
    }
}
