//! `nanosyn check`.

use flows::{Error, Proof, Refutation};
use logic_core::Circuit;
use rim::{DefectsFile, Failure, Reader, Status};
use serde_json::json;

use crate::results::Results;
use crate::terminal::{self, warn};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A .json file of any style, a .sp file of transistors, or a .blif or .v file of cells
    implementation: String,
    /// What it should compute: a file, a folder or `.f` list of Verilog, `-` for standard input, or a generator such as `adder:8`
    circuit: String,
    /// A built-in target (see `nanosyn targets`), a target file, or a genlib or Liberty library
    #[arg(long, short)]
    target: String,
    /// Override a key of the target file
    #[arg(long = "set", value_name = "KEY=VALUE")]
    settings: Vec<String>,
    #[command(flatten)]
    defects: DefectsFile,
    #[command(flatten)]
    ports: super::verify::Ports,
    #[command(flatten)]
    results: Results,
    #[command(flatten)]
    reader: Reader,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let Arguments { implementation: file, results, reader, .. } = arguments;
    let mut target = rim::targets::target(&arguments.target, &arguments.settings, &warn)?;
    let mut sources = reader.sources(&[file, &arguments.circuit, &arguments.target]);
    sources.extend(arguments.defects.file.as_deref());
    let files = results.plan(&sources, &target)?;
    rim::results::format_of(file)?;
    let bytes = rim::read(file)?;
    let (circuit, warnings) = reader.circuit(&arguments.circuit, &warn)?;
    files.spare(&reader.files_read())?;
    arguments.defects.apply(&mut target, &circuit)?;
    let outcome =
        match rim::results::check((file, &bytes), &circuit, &target, arguments.ports.matching)? {
            Ok(outcome) => outcome,
            Err(error) => return refute(&error, &circuit, results.json),
        };
    let proof = outcome.summary.proof;
    results.deliver(outcome, &files, false, &arguments.circuit, warnings)?;
    Ok(if proof == Proof::Proved { Status::Done } else { Status::Limit })
}

fn refute(error: &Error, circuit: &Circuit, as_json: bool) -> Result<Status, Failure> {
    let text = match error {
        _ if as_json => flows::to_json_text(&json!(Refutation::of(error, circuit))),
        Error::Wrong { inputs: Some(inputs), .. } if !inputs.is_empty() => {
            format!("wrong: {error}\nat {}\n", rim::vector(circuit, inputs))
        }
        _ => format!("wrong: {error}\n"),
    };
    terminal::print(&text)?;
    Ok(Status::Different)
}
