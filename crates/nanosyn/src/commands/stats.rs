//! `nanosyn stats`.

use logic_core::Node;
use serde_json::json;

use crate::failure::{Failure, Status};
use crate::input::Reader;
use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A file, `-` for standard input, or a generator such as `adder:8`
    circuit: String,
    /// Print the figures and the port names as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reader: Reader,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let (circuit, warnings) = arguments.reader.circuit(&arguments.circuit)?;
    let network = circuit.network();
    let (mut ands, mut xors) = (0, 0);
    for (node, needed) in network.nodes().iter().zip(network.cone(network.outputs())) {
        ands += usize::from(needed && matches!(node, Node::And(..)));
        xors += usize::from(needed && matches!(node, Node::Xor(..)));
    }
    let (inputs, outputs) = (circuit.inputs(), circuit.outputs());
    let (depth, rows) = (network.depth(), circuit.rows().map(<[_]>::len));
    terminal::print(&if arguments.json {
        flows::to_json_text(&json!({
            "format": flows::FORMAT, "version": env!("CARGO_PKG_VERSION"), "circuit": arguments.circuit,
            "name": circuit.name(), "inputs": inputs.len(), "outputs": outputs.len(),
            "and_gates": ands, "xor_gates": xors, "depth": depth, "rows": rows,
            "input_names": inputs, "output_names": outputs, "warnings": warnings,
        }))
    } else {
        let mut lines = vec![
            ("name", circuit.name().to_owned()),
            ("inputs", ports(inputs)),
            ("outputs", ports(outputs)),
            ("gates", format!("{ands} AND, {xors} XOR")),
            ("depth", depth.to_string()),
        ];
        lines.extend(rows.map(|rows| ("rows", rows.to_string())));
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
