//! `nanosyn check`.

use std::path::Path;

use flows::{Error, Export, Proof, Refutation};
use logic_core::Circuit;
use serde_json::json;

use crate::defects::Defects;
use crate::failure::{Failure, Status};
use crate::results::Results;
use crate::{input, terminal};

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
    defects: Defects,
    #[command(flatten)]
    ports: super::verify::Ports,
    #[command(flatten)]
    results: Results,
    #[command(flatten)]
    reader: input::Reader,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let Arguments { implementation: file, results, reader, .. } = arguments;
    let mut target = input::target(&arguments.target, &arguments.settings)?;
    let mut sources = reader.sources(&[file, &arguments.circuit, &arguments.target]);
    sources.extend(arguments.defects.file.as_deref());
    let files = results.plan(&sources, &target)?;
    let ending = Path::new(file).extension().unwrap_or_default().to_string_lossy();
    let format = Export::from_extension(&ending).ok_or_else(|| {
        Failure::usage(format!("the ending of `{file}` names no format of an implementation")).help(
            "the implementation comes first, as .json, .sp, .blif or .v, and then the circuit",
        )
    })?;
    let bytes = input::read(file)?;
    let (circuit, warnings) = reader.circuit(&arguments.circuit)?;
    reader.protect(&files)?;
    arguments.defects.apply(&mut target, &circuit)?;
    let checked = match arguments.ports.matching {
        Some(matching) => flows::check_file_matched(&bytes, format, &circuit, &target, matching),
        None => flows::check_file(&bytes, format, &circuit, &target),
    };
    let outcome = match checked {
        Ok(outcome) => outcome,
        Err(Error::Malformed { cause, line, span, help, .. }) => {
            let failure = Failure::usage(cause).at(file, line, &logic_io::decode(&bytes), span);
            return Err(help.into_iter().fold(failure, Failure::help));
        }
        Err(error) => return refute(&error, &circuit, results.json),
    };
    let proof = outcome.summary.proof;
    results.deliver(outcome, &files, false, &arguments.circuit, warnings)?;
    Ok(if proof == Proof::Proved { Status::Done } else { Status::Limit })
}

fn refute(error: &Error, circuit: &Circuit, as_json: bool) -> Result<Status, Failure> {
    let refutation =
        Refutation::of(error, circuit).ok_or_else(|| Failure::of_flow(error, circuit))?;
    let text = match error {
        _ if as_json => flows::to_json_text(&json!(refutation)),
        Error::Wrong { inputs: Some(inputs), .. } if !inputs.is_empty() => {
            format!("wrong: {error}\nat {}\n", terminal::vector(circuit, inputs))
        }
        _ => format!("wrong: {error}\n"),
    };
    terminal::print(&text)?;
    Ok(Status::Different)
}
