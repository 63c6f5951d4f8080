//! Why a Verilog file is refused.

/// A cause that only Verilog has.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum VerilogError {
    /// Verilog is only written.
    #[error("Verilog is not read")]
    NotRead,
}

impl VerilogError {
    /// The cure, where there is one.
    pub(crate) fn help(&self) -> Option<&'static str> {
        None
    }
}
