//! What else an outcome can give: the files that other tools read, and further estimates.

use logic_io::{Writer, Written};
use techlib::{Estimate, Style, Target};

use crate::error::Error;
use crate::export::Export;
use crate::outcome::{Implementation, Outcome};
use crate::styles;

impl Export {
    /// Fails unless the results of `target` can be written in this format.
    pub fn check(self, target: &Target) -> Result<(), Error> {
        styles::of(target)?.lack(self).map_or(Ok(()), |lack| {
            Err(Error::Usage(format!("target `{}` {lack}; write .blif, .v or .json", target.name)))
        })
    }

    /// Whether a file in this format can have the registers of a circuit, or their cells' models.
    pub fn holds_registers(self) -> bool {
        matches!(self, Self::Blif | Self::Verilog | Self::VerilogInstances | Self::VerilogModels)
    }
}

impl Outcome {
    /// The content of a file in `format`, if the target's style has such a file.
    pub fn export(&self, format: Export) -> Result<Written, Error> {
        format.check(&self.target)?;
        let flow = styles::of(&self.target)?;
        if format == Export::Json { flow.document(self) } else { flow.export(self, format) }
    }

    /// [`export`](Self::export), with the circuit's registers back around the logic. In Verilog
    /// they are the cells of a Liberty library where it has some that fit.
    ///
    /// # Errors
    /// Also if the format [holds no registers](Export::holds_registers).
    pub fn export_with_registers(&self, format: Export) -> Result<Written, Error> {
        format.check(&self.target)?;
        let writer = Writer::default().with_keeps_registers(true);
        let written = match (&self.target.style, &self.implementation, format) {
            (Style::Cells(style), Implementation::Cells(cells), _) => {
                styles::export_cells(writer, cells, style, &self.logic, format)
            }
            (.., Export::Blif) => Some(writer.blif(&self.logic)),
            (.., Export::Verilog | Export::VerilogInstances) => Some(writer.verilog(&self.logic)),
            (.., Export::VerilogModels) => return self.export(format),
            _ => None,
        };
        written.ok_or_else(|| Error::Usage("only Verilog and BLIF hold registers".to_owned()))
    }

    /// The delay and power of the same devices under a power clock with another ramp time, in
    /// picoseconds. Nothing for a target without such a clock, or without a model.
    pub fn estimate_at_ramp(&self, ramp_ps: f64) -> Option<Estimate> {
        styles::of(&self.target).ok()?.estimate_at_ramp(&self.implementation, ramp_ps)
    }
}
