//! The Berkeley Logic Interchange Format: words, then models, then one flat netlist.

mod flatten;
mod hierarchy;
mod lex;
mod parse;
mod write;

pub use self::write::write_blif;
use crate::error::Fault;
use crate::{Reading, Warning};

/// Reads the first model. It is called `name` if the file does not name it.
pub(crate) fn read(text: &str, name: &str) -> Result<Reading, Fault> {
    let models = parse::parse(text)?;
    let hierarchy = hierarchy::Hierarchy::new(&models)?;
    let mut reading = flatten::flatten(&hierarchy, models[0].name.as_deref().unwrap_or(name))?;
    if models.iter().any(|model| model.has_dont_cares) {
        reading.warnings.push(Warning::DontCaresDropped);
    }
    Ok(reading)
}
