//! The `nanosyn` command: its arguments and its terminal, around the crates `rim` and `flows`.

mod cli;
mod commands;
mod examples;
mod invocation;
mod progress;
mod results;
mod terminal;

use std::process::ExitCode;
use std::time::Instant;

use clap::Parser;
use rim::{Failure, Status, signals};

use crate::cli::{Cli, Command};

fn main() -> ExitCode {
    let start = Instant::now();
    signals::survive_file_size_limit();
    let cli = Cli::parse();
    progress::start(cli.verbose);
    let result = std::panic::catch_unwind(|| run(&cli))
        .unwrap_or_else(|_| Err(Failure::internal("nanosyn stopped unexpectedly")));
    if cli.verbose > 0 {
        progress::print_total(start.elapsed());
    }
    ExitCode::from(result.unwrap_or_else(|failure| terminal::report(&failure)) as u8)
}

fn run(cli: &Cli) -> Result<Status, Failure> {
    let threads = cli.threads.map_or(0, usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).use_current_thread();
    signals::deferred(|| pool.build_global()).map_err(|error| {
        Failure::usage(format!("cannot start the threads: {error}")).help("try `--threads 1`")
    })?;
    match &cli.command {
        Command::Compare(arguments) => commands::compare::run(arguments),
        Command::Map(arguments) => commands::map::run(arguments),
        Command::Check(arguments) => commands::check::run(arguments),
        Command::Fit(arguments) => commands::fit::run(arguments),
        Command::Schema(arguments) => commands::schema::run(arguments),
        Command::Completions(arguments) => commands::completions::run(arguments),
        Command::Diagram(arguments) => commands::diagram::run(arguments),
        Command::Verify(arguments) => commands::verify::run(arguments),
        Command::Convert(arguments) => commands::convert::run(arguments),
        Command::Stats(arguments) => commands::stats::run(arguments),
        Command::Targets(arguments) => commands::targets::run(arguments),
    }
}
