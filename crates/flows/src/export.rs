//! The formats of an implementation's files.

/// A format that an [`Outcome`](crate::Outcome) can be written in. Drawings are the `report`
/// crate's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Export {
    /// The logic extracted from the devices, or the cells, as BLIF.
    Blif,
    /// The same as Verilog. Cells come with their models, unless they are a Liberty library's.
    Verilog,
    /// The device models, then the design as one flat SPICE subcircuit.
    Spice,
    /// A SPICE test bench that runs by itself and checks the outputs.
    SpiceBench,
    /// The implementation itself.
    Json,
    /// The target's library of cells.
    Genlib,
    /// The cells as Verilog, without their models.
    VerilogInstances,
    /// The models that those need.
    VerilogModels,
    /// The target's library of cells as Liberty. Cells with topologies are simulated for it.
    Liberty,
}

impl Export {
    /// Every format, with the ending of its files.
    pub const ENDINGS: &[(&str, Self)] = &[
        ("sp", Self::Spice),
        ("cir", Self::SpiceBench),
        ("blif", Self::Blif),
        ("v", Self::Verilog),
        ("models.v", Self::VerilogModels),
        ("genlib", Self::Genlib),
        ("lib", Self::Liberty),
        ("json", Self::Json),
    ];

    /// The format of files with this ending, in any letter case.
    pub fn from_extension(extension: &str) -> Option<Self> {
        let found = Self::ENDINGS.iter().find(|entry| entry.0.eq_ignore_ascii_case(extension));
        found.map(|&(_, format)| format)
    }

    /// The form that this format takes when `other` is written too: Verilog leaves out the models of
    /// cells that another file defines.
    #[must_use]
    pub fn beside(self, other: Self) -> Self {
        match (self, other) {
            (Self::Verilog, Self::VerilogModels | Self::Liberty) => Self::VerilogInstances,
            _ => self,
        }
    }
}
