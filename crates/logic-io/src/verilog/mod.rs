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

pub use self::error::VerilogError;
pub use self::write::write_verilog;
pub use self::write_cells::{write_cell_instances, write_cell_models, write_cell_verilog};
use crate::error::Fault;
use crate::{ReadOptions, Reading, Warning};

/// Reads the top module.
pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Reading, Fault> {
    let (circuit, unknowns) = stack::with_stack(|stack| {
        elaborate::elaborate(&parse::parse(text, stack)?, text.len(), options, stack)
    })?;
    let lines = lex::lines_of(unknowns, text);
    let warning = (!lines.is_empty()).then_some(Warning::UnknownsAsZero(lines));
    Ok(Reading { circuit, warnings: warning.into_iter().collect() })
}
