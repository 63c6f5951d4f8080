//! Verilog.

mod identifier;
mod write;

pub use write::write_verilog;
