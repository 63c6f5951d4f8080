//! `nanosyn completions`.

use clap::builder::PossibleValuesParser;
use clap::{Arg, CommandFactory};
use clap_complete::Shell;
use rim::{Failure, Status};
use techlib::Target;

use crate::cli::Cli;
use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The shell that will read the script
    shell: Shell,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    // The real arguments take files too, so only the script knows the names as a list.
    let with_names = |argument: Arg| match argument.get_id().as_str() {
        "target" | "baseline" => {
            argument.value_parser(PossibleValuesParser::new(Target::built_in_names()))
        }
        _ => argument,
    };
    let mut command = Cli::command().mut_subcommands(|command| command.mut_args(with_names));
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "nanosyn", &mut script);
    terminal::print(&String::from_utf8_lossy(&script))?;
    Ok(Status::Done)
}
