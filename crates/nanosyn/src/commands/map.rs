//! `nanosyn map`.

use flows::{Error, FailedRun};
use serde_json::json;

use crate::defects::Defects;
use crate::failure::{Failure, Status};
use crate::results::{File, Results};
use crate::search::Search;
use crate::{input, terminal};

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
    defects: Defects,
    #[command(flatten)]
    results: Results,
    /// Write the registers back around the logic in .v and .blif
    #[arg(long)]
    keep_registers: bool,
    #[command(flatten)]
    reader: input::Reader,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let mut target = input::target(&arguments.target, &arguments.settings)?;
    let mut sources = arguments.reader.sources(&[&arguments.circuit, &arguments.target]);
    sources.extend(arguments.defects.file.as_deref());
    let files = arguments.results.plan(&sources, &target)?;
    if arguments.keep_registers {
        files.expect_registers(File::holds_registers)?;
    }
    let (circuit, warnings) = arguments.reader.circuit(&arguments.circuit)?;
    arguments.reader.protect(&files)?;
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
