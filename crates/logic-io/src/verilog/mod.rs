//! Verilog.

mod error;
mod identifier;
mod write;

pub use self::error::VerilogError;
pub use self::write::write_verilog;
use crate::error::Fault;
use crate::{ParseErrorKind, ReadOptions, Reading};

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Reading, Fault> {
    let _ = (text, options);
    Err(ParseErrorKind::Verilog(VerilogError::NotRead).at(0..0))
}
