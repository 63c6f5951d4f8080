//! `nanosyn targets`.

use rim::{Failure, Status};
use techlib::Target;

use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Print this target's file, ready to edit
    name: Option<String>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    if let Some(name) = &arguments.name {
        terminal::print(Target::built_in_file(name).ok_or_else(|| rim::targets::unknown(name))?)?;
    } else {
        let describe = |name| Some((name, Target::built_in(name)?.description));
        let rows: Vec<_> = Target::built_in_names().filter_map(describe).collect();
        terminal::print(&terminal::listing(&rows))?;
    }
    Ok(Status::Done)
}
