//! Combinational Verilog: tokens, then a syntax tree, then one flat circuit.

mod elaborate;
mod error;
mod identifier;
mod lex;
mod limits;
mod number;
mod parse;
mod preprocess;
mod syntax;
mod write;
mod write_cells;

pub use self::error::VerilogError;
pub use self::write::write_verilog;
pub use self::write_cells::write_cell_verilog;
use crate::error::Fault;
use crate::{ReadOptions, Reading};

/// Reads the top module.
pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Reading, Fault> {
    let circuit = elaborate::elaborate(&parse::parse(text)?, text.len(), options)?;
    Ok(Reading { circuit, warnings: Vec::new() })
}
