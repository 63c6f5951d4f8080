//! The cell libraries of SIS and ABC.
//!
//! The format is that of Sentovich et al., "SIS: A System for Sequential Circuit Synthesis". As in
//! ABC, gates of one name with different outputs are one cell. A pin's phase and its greatest load
//! are checked, but not kept: the phase follows from the function.

mod gate;
mod parse;
mod write;

use indexmap::IndexSet;
use logic_core::{Circuit, Network, Signal};
use techlib::{Cell, Library};

pub(crate) use self::parse::unquoted;
pub(crate) use self::write::gate_names;
pub use self::write::write_genlib;
use crate::error::Fault;
use crate::{ParseError, Reading, Warning, decode};

/// Reads a cell library from the content of a genlib file.
///
/// A pin's delay is the larger of its rise and fall block delays, taken as picoseconds, and at
/// least 0. The cell's tables hold its [`LinearModel`](techlib::LinearModel), with a unit of load
/// taken as a femtofarad. Gates that share a name and an area are the outputs of one cell. Two for
/// the same output may differ only in how the formula is written and in their figures.
///
/// ```
/// let file = b"GATE nand2 4 Y=!(a*b); PIN * INV 1 999 12 0 9 0";
/// let library = logic_io::read_library(file)?.library;
/// assert_eq!(library.cells()[0].pins()[1].delay_ps, 12.0);
/// # Ok::<(), logic_io::ParseError>(())
/// ```
///
/// # Errors
/// If the file is malformed, has no gate or passes a size limit.
pub fn read_library(bytes: &[u8]) -> Result<LibraryReading, ParseError> {
    let text = decode(bytes);
    parse::parse(&text).map_err(|fault| fault.locate(text.as_bytes()))
}

/// A library as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LibraryReading {
    /// The gates, in the file's order.
    pub library: Library,
    /// What was skipped or changed: at most one warning of each kind.
    pub warnings: Vec<Warning>,
}

/// The circuit with an output for each gate, and an input for each name of a pin.
pub(crate) fn read(text: &str, name: &str) -> Result<Reading, Fault> {
    let LibraryReading { library, warnings } = parse::parse(text)?;
    let cells = library.cells();
    let pins: IndexSet<&String> = cells.iter().flat_map(Cell::pins).map(|pin| &pin.name).collect();
    let mut network = Network::with_inputs(pins.len());
    for cell in cells {
        let places = cell.pins().iter().filter_map(|pin| pins.get_index_of(&pin.name));
        let signals: Vec<Signal> = places.map(|place| network.input(place)).collect();
        let outputs = cell.build_outputs(&mut network, &signals);
        outputs.into_iter().for_each(|output| network.add_output(output));
    }
    let inputs = pins.into_iter().cloned().collect();
    let outputs = cells.iter().flat_map(output_names).collect();
    Ok(Reading { circuit: Circuit::new(name, inputs, outputs, network), warnings })
}

/// A cell's name, or `CELL.OUTPUT` for each of several outputs.
fn output_names(cell: &Cell) -> impl Iterator<Item = String> {
    cell.outputs().map(|(output, _)| match cell.output_count() {
        1 => cell.name.clone(),
        _ => format!("{}.{output}", cell.name),
    })
}

/// The most pins of a cell whose truth table is looked at.
const TABLE_PINS: usize = 12;
