//! The Berkeley Logic Interchange Format: words, then models, then one flat netlist.

mod cells;
mod exdc;
mod flatten;
mod hierarchy;
mod latch;
mod lex;
mod mapped;
mod parse;
mod write;

pub use self::mapped::read_cell_blif;
pub use self::write::{write_blif, write_cell_blif};
use crate::error::Fault;
use crate::{ParseErrorKind as Kind, ReadOptions, Reading, Warning};

/// Reads the model that the options name, or else the one that no other instantiates.
pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Reading, Fault> {
    let models = parse::parse(text, options.library.as_ref())?;
    let hierarchy = hierarchy::Hierarchy::new(&models, options.top.as_deref())?;
    let name = hierarchy.top().name.as_deref().unwrap_or(options.design_name());
    let mut reading = flatten::flatten(&hierarchy, name, options.uses_dont_cares)?;
    if let Some(Warning::Undriven(nets)) = reading.warnings.last() {
        if let Some(span) = models.iter().find_map(|model| model.state_table.clone()) {
            return Err(Kind::StateTable.at(span));
        }
        // Sound files lack `.end`, and others leave nets undriven. One that does both has lost
        // its tail.
        if models.last().is_some_and(|model| !model.is_ended) {
            return Err(Kind::Unfinished(nets.clone()).at(text.len()..text.len()));
        }
    }
    reading.warnings.extend(hierarchy.warning.clone());
    let is_used = |model| options.uses_dont_cares && std::ptr::eq(model, hierarchy.top());
    if models.iter().any(|model| model.exdc.is_some() && !is_used(model)) {
        reading.warnings.push(Warning::DontCaresDropped);
    }
    Ok(reading)
}
