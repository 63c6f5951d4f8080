//! `nanosyn compare`.

use std::path::PathBuf;

use rim::output::{self, Outputs};
use rim::{Contest, Failure, REPORTS, Reader, Status};

use crate::invocation;
use crate::terminal::{self, warn};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Files, folders or `.f` lists of Verilog, `-` for standard input, or generators such as `adder:8`
    #[arg(required = true, value_name = "CIRCUIT")]
    circuits: Vec<String>,
    #[command(flatten)]
    contest: Contest,
    #[arg(long, short, value_name = "FILE", help = output::help("a report", REPORTS))]
    output: Vec<PathBuf>,
    /// Leave the title and the legend out of .svg files
    #[arg(long)]
    bare: bool,
    /// Print a JSON array, with an object for each circuit, target and seed, or each point of a front
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reader: Reader,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let Arguments { circuits, reader, .. } = arguments;
    let (mut plan, targets) = arguments.contest.plan(&warn)?;
    let sources = Vec::from_iter(circuits.iter().chain(&targets).map(String::as_str));
    let files = Outputs::plan(&arguments.output, &reader.sources(&sources), REPORTS)?;

    let mut status = Status::Done;
    let mut report = |failure: &Failure| status = status.max(terminal::report(failure));
    for circuit in circuits {
        let reading = reader.one_of_several(circuit, &warn).inspect_err(&mut report);
        plan.subjects.push(rim::subject(circuit, reading));
    }
    files.spare(&reader.files_read())?;
    if plan.subjects.iter().all(|subject| subject.circuit.is_err()) {
        return Ok(Status::BadInput);
    }
    let comparison = flows::compare(plan);
    rim::diagnose(&comparison, &warn, |failure| report(&failure));

    // The files are written even if standard output fails, and the other way round.
    let command = invocation::repeatable();
    let written = rim::write_reports(&comparison, &files, &command, arguments.bare, &warn);
    terminal::print(&if arguments.json {
        flows::to_json_text(&comparison.to_json())
    } else {
        report::comparison_text(&comparison)
    })?;
    written.map(|()| status)
}
