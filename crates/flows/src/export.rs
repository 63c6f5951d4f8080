//! An outcome as the files that other tools read.

use logic_io::Written;

use crate::{Error, Outcome, styles};

/// A format that an [`Outcome`] can be written in. Drawings are the `report` crate's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Export {
    /// The logic extracted from the devices, as BLIF.
    Blif,
    /// The same as Verilog.
    Verilog,
    /// The device models, then the design as one flat SPICE subcircuit.
    Spice,
    /// A SPICE test bench that runs by itself and checks the outputs.
    SpiceBench,
    /// The implementation itself.
    Json,
}

impl Export {
    /// The format of files with this ending, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        match extension.to_ascii_lowercase().as_str() {
            "blif" => Some(Self::Blif),
            "v" => Some(Self::Verilog),
            "sp" => Some(Self::Spice),
            "cir" => Some(Self::SpiceBench),
            "json" => Some(Self::Json),
            _ => None,
        }
    }
}

impl Outcome {
    /// The content of a file in `format`, if the target's style has such a file.
    pub fn export(&self, format: Export) -> Result<Written, Error> {
        styles::export(self, format)
    }
}
