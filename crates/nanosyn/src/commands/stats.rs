//! `nanosyn stats`.

use flows::CircuitSummary;
use rim::{Failure, Reader, Status};
use serde_json::json;

use crate::terminal::{self, warn};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A file, a folder or `.f` list of Verilog, `-` for standard input, or a generator such as `adder:8`
    circuit: String,
    /// Print the figures and the port names as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reader: Reader,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let (circuit, warnings) = arguments.reader.circuit(&arguments.circuit, &warn)?;
    let summary = CircuitSummary::new(&circuit, &arguments.circuit, warnings);
    terminal::print(&if arguments.json {
        flows::to_json_text(&json!(summary))
    } else {
        let mut lines = vec![
            ("name", summary.name),
            ("inputs", ports(&summary.input_names)),
            ("outputs", ports(&summary.output_names)),
            ("gates", format!("{} AND, {} XOR", summary.and_gates, summary.xor_gates)),
            ("depth", summary.depth.to_string()),
        ];
        if summary.registers > 0 {
            lines
                .push(("registers", format!("{}, each an input and an output", summary.registers)));
        }
        lines.extend(summary.rows.map(|rows| ("rows", rows.to_string())));
        terminal::listing(&lines)
    })?;
    Ok(Status::Done)
}

/// The count, and as many names as suit a line.
fn ports(names: &[String]) -> String {
    match names {
        [] => "0".to_owned(),
        [.., last] if names.len() > 8 => {
            format!("{}: {} ... {last}", names.len(), names[..6].join(" "))
        }
        _ => format!("{}: {}", names.len(), names.join(" ")),
    }
}
