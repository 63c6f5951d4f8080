//! An outcome as the files that other tools read.

use logic_io::Written;
use techlib::Target;

use crate::{Error, Outcome, styles};

/// A format that an [`Outcome`] can be written in. Drawings are the `report` crate's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Export {
    /// The logic extracted from the devices, or the cells, as BLIF.
    Blif,
    /// The same as Verilog.
    Verilog,
    /// The device models, then the design as one flat SPICE subcircuit.
    Spice,
    /// A SPICE test bench that runs by itself and checks the outputs.
    SpiceBench,
    /// The implementation itself.
    Json,
    /// The target's library of cells.
    Genlib,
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
            "genlib" => Some(Self::Genlib),
            _ => None,
        }
    }

    /// Fails unless the results of `target` can be written in this format.
    pub fn check(self, target: &Target) -> Result<(), Error> {
        styles::lack(target, self).map_or(Ok(()), |lack| {
            Err(Error::Usage(format!("target `{}` {lack}; write .blif, .v or .json", target.name)))
        })
    }
}

impl Outcome {
    /// The content of a file in `format`, if the target's style has such a file.
    pub fn export(&self, format: Export) -> Result<Written, Error> {
        format.check(&self.target)?;
        styles::export(self, format)
    }
}
