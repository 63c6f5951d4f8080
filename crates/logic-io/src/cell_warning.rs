//! What a user should know about the cells that go to another tool, or come from one.

use std::fmt;

use crate::warning::{count, list};

/// A [`Warning`](crate::Warning) about a netlist or a library of cells.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CellWarning {
    /// These outputs of a netlist of cells share their net with another port, through an `assign`.
    Assigned(Vec<String>),
    /// These nets of a mapped netlist are constants or copies of ports, and got a cell.
    CellsImplied(Vec<String>),
    /// Cells without a module are connected by position: with their outputs first, if this is true.
    PinsByPosition(bool),
    /// These modules compute something else than the library's cells of their names.
    ModelsDiffer(Vec<String>),
    /// In these cells a pin feeds a channel, which Liberty cannot express.
    ChannelPins(Vec<String>),
    /// A library lacks this kind of cell, which ABC needs.
    Lacks(&'static str),
}

impl fmt::Display for CellWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Assigned(outputs) => write!(
                f,
                "an `assign` joins each of these outputs to another port, where a placer may \
                 want a buffer: {}",
                list(outputs)
            ),
            Self::CellsImplied(nets) => write!(
                f,
                "a tie cell or a buffer is added, and counted, for {} with a constant or a copy \
                 of a port: {}",
                count(nets.len(), "net"),
                list(nets)
            ),
            Self::PinsByPosition(has_outputs_first) => write!(
                f,
                "pins by position are taken in the library's order, with the outputs {}",
                if *has_outputs_first { "first" } else { "last" }
            ),
            Self::ModelsDiffer(cells) => write!(
                f,
                "the library's cells are used, and the file's models of these differ: {}",
                list(cells)
            ),
            Self::ChannelPins(cells) => write!(
                f,
                "Liberty takes a pin for a capacitor, so a timer is off where one feeds a channel, \
                 most of all in a chain: {}",
                list(cells)
            ),
            Self::Lacks(cell) => {
                write!(f, "the library has no {cell}, without which Yosys's `abc -liberty` fails")
            }
        }
    }
}
