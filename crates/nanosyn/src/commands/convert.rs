//! `nanosyn convert`.

use std::path::PathBuf;

use logic_io::Written;
use techlib::Budget;

use crate::failure::{Failure, Status};
use crate::input::Reader;
use crate::output::Outputs;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A file, `-` for standard input, or a generator such as `adder:8`
    circuit: String,
    /// The file to write; the ending picks the format: .blif .pla .v .bench .aig .aag
    #[arg(long, short, value_name = "FILE", required = true)]
    output: Vec<PathBuf>,
    /// Stop if a PLA needs more cubes than this
    #[arg(long, value_name = "N", default_value_t = Budget::default().cubes)]
    max_cubes: usize,
    #[command(flatten)]
    reader: Reader,
}

#[derive(Clone, Copy)]
enum File {
    Network(fn(&logic_core::Circuit) -> Written),
    Pla,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let endings = ".blif, .pla, .v, .bench, .aig or .aag";
    let sources = arguments.reader.sources(&[&arguments.circuit]);
    let files = Outputs::plan(&arguments.output, &sources, endings, |ending| {
        Some(match ending {
            "blif" => File::Network(logic_io::write_blif),
            "v" => File::Network(logic_io::write_verilog),
            "bench" => File::Network(logic_io::write_bench),
            "aig" => File::Network(logic_io::write_aiger),
            "aag" => File::Network(logic_io::write_aiger_ascii),
            "pla" => File::Pla,
            _ => return None,
        })
    })?;
    let (circuit, _) = arguments.reader.circuit(&arguments.circuit)?;
    let mut budget = Budget::default();
    budget.cubes = arguments.max_cubes;
    files.write(|file| match file {
        File::Network(write) => Ok(write(&circuit)),
        File::Pla => {
            let flat = flows::two_level(&circuit, &budget).map_err(|error| {
                let help = match error {
                    flows::Error::Budget { key: "budget.cubes", .. } => {
                        "write a multi-level format, or raise the limit with `--max-cubes N`"
                    }
                    _ => "write a multi-level format",
                };
                Failure::of_flow(&error, &circuit).help(help)
            })?;
            logic_io::write_pla(&flat).ok_or_else(|| Failure::internal("the circuit has no rows"))
        }
    })?;
    Ok(Status::Done)
}
