//! `nanosyn convert`.

use std::path::PathBuf;

use logic_io::{Writer, Written};
use rim::output::{self, Outputs};
use rim::{Failure, Reader, Status};
use techlib::Budget;

use crate::terminal::warn;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A file, a folder or `.f` list of Verilog, `-` for standard input, or a generator such as `adder:8`
    circuit: String,
    #[arg(long, short, value_name = "FILE", required = true, help = output::help("the circuit", ENDINGS))]
    output: Vec<PathBuf>,
    /// Write the registers back into .v and .blif, in place of their inputs and outputs
    #[arg(long)]
    keep_registers: bool,
    /// Stop if a PLA needs more cubes than this
    #[arg(long, value_name = "N", default_value_t = Budget::default().cubes)]
    max_cubes: usize,
    #[command(flatten)]
    reader: Reader,
}

#[derive(Clone, Copy)]
enum File {
    Network(fn(&logic_core::Circuit) -> Written),
    /// A format that can hold registers.
    Clocked(fn(Writer, &logic_core::Circuit) -> Written),
    Pla,
}

const ENDINGS: &[(&str, File)] = &[
    ("blif", File::Clocked(Writer::blif)),
    ("pla", File::Pla),
    ("v", File::Clocked(Writer::verilog)),
    ("bench", File::Network(logic_io::write_bench)),
    ("aig", File::Network(logic_io::write_aiger)),
    ("aag", File::Network(logic_io::write_aiger_ascii)),
];

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let sources = arguments.reader.sources(&[&arguments.circuit]);
    let files = Outputs::plan(&arguments.output, &sources, ENDINGS)?;
    if arguments.keep_registers {
        files.expect_registers(|file| matches!(file, File::Clocked(_)), &warn)?;
    }
    let writer = Writer::default().with_keeps_registers(arguments.keep_registers);
    let (circuit, _) = arguments.reader.circuit(&arguments.circuit, &warn)?;
    files.spare(&arguments.reader.files_read())?;
    if circuit.care().is_some() {
        warn("`convert` writes no don't cares, but the function as it is given");
    }
    let budget = Budget::default().with_cubes(arguments.max_cubes);
    files.write(&warn, |file| match file {
        File::Network(write) => Ok(write(&circuit)),
        File::Clocked(write) => Ok(write(writer, &circuit)),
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
