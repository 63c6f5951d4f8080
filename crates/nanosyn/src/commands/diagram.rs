//! `nanosyn diagram`.

use std::collections::HashMap;
use std::path::PathBuf;
use std::time::Instant;

use bbdd_core::{Diagram, Kind, Params};
use clap::ValueEnum;
use flows::DiagramSummary;
use logic_core::Circuit;
use logic_io::Written;
use rim::output::{self, Outputs};
use rim::{Failure, Reader, Status};
use serde_json::json;

use crate::terminal::{self, warn};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A file, a folder or `.f` list of Verilog, `-` for standard input, or a generator such as `adder:8`
    circuit: String,
    /// The kind of diagram
    #[arg(long, value_enum, default_value_t = KindName::Bbdd)]
    kind: KindName,
    /// The order to start from, top first; inputs left out follow in their own order
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    order: Option<Vec<String>>,
    /// Keep the given order, or the circuit's own
    #[arg(long)]
    no_reorder: bool,
    /// 0 is the quick pass; N takes about N times the steps of 1
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = rim::effort())]
    effort: u32,
    /// The seed of the search for an order
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Stop if the construction needs more nodes than this
    #[arg(long, value_name = "N", default_value_t = Params::default().node_limit)]
    max_nodes: usize,
    #[arg(long, short, value_name = "FILE", help = output::help("the diagram", ENDINGS))]
    output: Vec<PathBuf>,
    /// Leave the title and the legend out of .svg files
    #[arg(long)]
    bare: bool,
    /// Print the figures as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reader: Reader,
}

#[derive(Clone, Copy, ValueEnum)]
enum KindName {
    /// The strongly reduced biconditional BDD
    Bbdd,
    /// The weakly reduced biconditional BDD
    WeakBbdd,
    /// The plain BDD
    Bdd,
    /// Each node plain or biconditional, for the fewest nodes
    Mixed,
}

/// It is told whether a drawing is to be bare.
type Writer = fn(&Diagram, &Circuit, bool) -> Written;

const ENDINGS: &[(&str, Writer)] = &[
    ("svg", |diagram, ports, bare| report::diagram_drawing(diagram, ports).into_svg(bare).into()),
    ("dot", |diagram, ports, _| report::diagram_dot(diagram, ports).into()),
    ("json", |diagram, ports, _| flows::to_json_text(&flows::diagram_json(diagram, ports)).into()),
    ("blif", |diagram, ports, _| logic_io::write_blif(&ports.with_network(diagram.to_network()))),
    ("v", |diagram, ports, _| logic_io::write_verilog(&ports.with_network(diagram.to_network()))),
];

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let sources = arguments.reader.sources(&[&arguments.circuit]);
    let files = Outputs::plan(&arguments.output, &sources, ENDINGS)?;
    let (circuit, mut warnings) = arguments.reader.circuit(&arguments.circuit, &warn)?;
    files.spare(&arguments.reader.files_read())?;
    let (params, start) = (arguments.params(&circuit)?, Instant::now());
    let diagram = flows::diagram(&circuit, &params).map_err(|error| {
        let failure = Failure::of_flow(&error, &circuit);
        let over_budget = matches!(error, flows::Error::Budget { .. });
        if over_budget { failure.help("raise the limit with `--max-nodes N`") } else { failure }
    })?;
    let mut summary = DiagramSummary::new(&diagram, &circuit, &params);
    summary.seconds = start.elapsed().as_micros() as f64 / 1e6;
    warnings.extend(files.write(&warn, |write| Ok(write(&diagram, &circuit, arguments.bare)))?);
    (summary.circuit, summary.warnings) = (arguments.circuit.clone(), warnings);
    terminal::print(&if arguments.json {
        flows::to_json_text(&json!(summary))
    } else {
        let DiagramSummary { kind, nodes, order, .. } = summary;
        terminal::listing(&[
            ("kind", kind),
            ("nodes", nodes.to_string()),
            ("order", order.join(",")),
        ])
    })?;
    Ok(Status::Done)
}

impl Arguments {
    fn params(&self, circuit: &Circuit) -> Result<Params, Failure> {
        let kind = match self.kind {
            KindName::Bbdd => Kind::Bbdd,
            KindName::WeakBbdd => Kind::WeakBbdd,
            KindName::Bdd => Kind::Bdd,
            KindName::Mixed => Kind::Mixed,
        };
        let order = self.order.as_ref().map(|names| order(names, circuit)).transpose()?;
        let params =
            Params::default().with_kind(kind).with_order(order).with_reorder(!self.no_reorder);
        Ok(params.with_effort(self.effort).with_seed(self.seed).with_node_limit(self.max_nodes))
    }
}

fn order(names: &[String], circuit: &Circuit) -> Result<Vec<usize>, Failure> {
    let mut unplaced: HashMap<&str, usize> =
        circuit.inputs().iter().map(String::as_str).zip(0..).collect();
    let place = |name: &String| {
        let refusal =
            || Failure::usage(format!("--order: `{name}` is no input, or is listed twice"));
        unplaced.remove(name.trim()).ok_or_else(refusal)
    };
    let listed: Vec<usize> = names.iter().map(place).collect::<Result<_, _>>()?;
    let mut rest: Vec<usize> = unplaced.into_values().collect();
    rest.sort_unstable();
    Ok([listed, rest].concat())
}
