//! Combinational Verilog: tokens, then a syntax tree, then one flat circuit.

mod elaborate;
mod error;
mod identifier;
mod lex;
mod limits;
mod number;
mod parse;
mod preprocess;
mod stack;
mod syntax;
mod write;
mod write_cells;

use logic_core::Circuit;
use techlib::{CellNetlist, Library};

pub use self::error::VerilogError;
pub(crate) use self::identifier::LINKED_CELLS;
pub use self::write::write_verilog;
pub use self::write_cells::{write_cell_instances, write_cell_models, write_cell_verilog};
use crate::error::Fault;
use crate::{NetlistReading, ParseError, ReadOptions, Reading, Warning, decode};

/// Reads the cells of a structural Verilog file as an implementation of `circuit`.
///
/// Every instance is kept, whether or not an output needs it. Ports match the circuit's as in
/// [`pair_ports`](crate::pair_ports). A module that is named after a cell gives only the order of
/// its pins, and power pins are skipped. A constant, and an output that copies another port, stand
/// for the smallest cells that do the same, which are added with a warning.
///
/// # Errors
/// If the file is malformed, has other ports than `circuit`, or has logic other than cells, wires
/// and constants.
pub fn read_cell_verilog(
    bytes: &[u8],
    library: &Library,
    circuit: &Circuit,
) -> Result<NetlistReading<CellNetlist>, ParseError> {
    let text = decode(bytes);
    let read = stack::with_stack(|stack| {
        elaborate::mapped((&parse::parse(&text, stack)?, text.len()), library, circuit, stack)
    });
    read.map_err(|fault| fault.locate(text.as_bytes()).explained_by(Some(library)))
}

/// Reads the top module.
pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Reading, Fault> {
    let (circuit, unknowns) = stack::with_stack(|stack| {
        elaborate::elaborate(&parse::parse(text, stack)?, text.len(), options, stack)
    })?;
    let lines = lex::lines_of(unknowns, text);
    let warning = (!lines.is_empty()).then_some(Warning::UnknownsAsZero(lines));
    Ok(Reading { circuit, warnings: warning.into_iter().collect() })
}
