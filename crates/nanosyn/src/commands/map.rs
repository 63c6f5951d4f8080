//! `nanosyn map`.

use flows::{Error, FailedRun};
use rim::results::File;
use rim::{DefectsFile, Failure, Reader, Search, Status};
use serde_json::json;

use crate::results::Results;
use crate::terminal::{self, warn};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A file, a folder or `.f` list of Verilog, `-` for standard input, or a generator such as `adder:8`
    circuit: String,
    /// A built-in target (see `nanosyn targets`), a target file, or a genlib or Liberty library
    #[arg(long, short)]
    target: String,
    #[command(flatten)]
    search: Search,
    /// Override a key of the target file
    #[arg(long = "set", value_name = "KEY=VALUE")]
    settings: Vec<String>,
    #[command(flatten)]
    defects: DefectsFile,
    #[command(flatten)]
    results: Results,
    /// Write the registers back around the logic in .v and .blif
    #[arg(long)]
    keep_registers: bool,
    #[command(flatten)]
    reader: Reader,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let mut target = rim::targets::target(&arguments.target, &arguments.settings, &warn)?;
    let mut sources = arguments.reader.sources(&[&arguments.circuit, &arguments.target]);
    sources.extend(arguments.defects.file.as_deref());
    let files = arguments.results.plan(&sources, &target)?;
    if arguments.keep_registers {
        files.expect_registers(File::holds_registers, &warn)?;
    }
    let (circuit, warnings) = arguments.reader.circuit(&arguments.circuit, &warn)?;
    files.spare(&arguments.reader.files_read())?;
    arguments.defects.apply(&mut target, &circuit)?;
    let options = arguments.search.options();
    let outcome = flows::map(&circuit, &target, &options).or_else(|error| {
        if arguments.results.json
            && matches!(error, Error::Bound { .. } | Error::Budget { .. } | Error::Unplaced { .. })
        {
            let run = FailedRun::new(&error, &arguments.circuit, &target, &options);
            terminal::print(&flows::to_json_text(&json!(run)))?;
        }
        Err(Failure::of_flow(&error, &circuit))
    })?;
    arguments.results.deliver(
        outcome,
        &files,
        arguments.keep_registers,
        &arguments.circuit,
        warnings,
    )?;
    Ok(Status::Done)
}
