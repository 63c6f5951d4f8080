//! `nanosyn schema`.

use rim::{Failure, Status};

use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// What `map` and `check` print, or the style of an implementation
    #[arg(value_parser = clap::builder::PossibleValuesParser::new(flows::SCHEMAS.iter().copied()))]
    name: String,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let schema = flows::schema(&arguments.name).ok_or_else(|| Failure::usage("no such schema"))?;
    terminal::print(&format!("{schema:#}\n"))?;
    Ok(Status::Done)
}
