//! `nanosyn map`.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use flows::{Export, Method, Objective, Options, Summary};
use serde_json::{Value, json};

use crate::failure::{Failure, Status};
use crate::input;
use crate::output::Outputs;
use crate::terminal::{self, counted};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A file, `-` for standard input, or a generator such as `adder:8`
    circuit: String,
    /// A built-in target (see `nanosyn targets`), a target file or a genlib library
    #[arg(long, short)]
    target: String,
    /// `paper` is our reconstruction of the published algorithm; `best` is ours
    #[arg(long, default_value = "best", value_parser = PossibleValuesParser::new(["best", "paper"])
        .map(|name| if name == "paper" { Method::Paper } else { Method::Best }))]
    method: Method,
    /// `balanced` minimises cost times delay, or times depth
    #[arg(long, default_value = "cost", value_parser = PossibleValuesParser::new(["cost", "balanced"])
        .map(|name| if name == "balanced" { Objective::Balanced } else { Objective::Cost }))]
    objective: Objective,
    /// Fail unless the depth is at most N
    #[arg(long, value_name = "N")]
    max_depth: Option<usize>,
    /// Fail unless the estimated delay is at most PS picoseconds
    #[arg(long, value_name = "PS", value_parser = picoseconds)]
    max_delay: Option<f64>,
    /// 0 is the quick pass; N takes about N times the steps of 1
    #[arg(long, value_name = "N", default_value_t = 1)]
    effort: u32,
    /// The seed of every search
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Override a key of the target file
    #[arg(long = "set", value_name = "KEY=VALUE")]
    settings: Vec<String>,
    /// Write the result; the ending picks the format: .sp .cir .blif .v .genlib .json .svg .dot
    #[arg(long, short, value_name = "FILE")]
    output: Vec<PathBuf>,
    /// Print the figures as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    reader: input::Reader,
}

#[derive(Clone, Copy)]
enum File {
    Export(Export),
    Svg,
    Dot,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let target = input::target(&arguments.target, &arguments.settings)?;
    let sources = arguments.reader.sources(&[&arguments.circuit, &arguments.target]);
    let endings = ".sp, .cir, .blif, .v, .genlib, .json, .svg or .dot";
    let files = Outputs::plan(&arguments.output, &sources, endings, |ending| match ending {
        "svg" => Some(File::Svg),
        "dot" => Some(File::Dot),
        _ => Export::from_extension(ending).map(File::Export),
    })?;
    let (circuit, reading_warnings) = arguments.reader.circuit(&arguments.circuit)?;
    let failed = |error| Failure::of_flow(&error, &circuit);
    for file in files.formats() {
        if let File::Export(format) = file {
            format.check(&target).map_err(failed)?;
        }
    }
    let outcome = flows::map(&circuit, &target, &arguments.options()).map_err(failed)?;
    outcome.summary.warnings.iter().for_each(terminal::warn);
    let writing_warnings = files.write(|file| match file {
        File::Export(format) => outcome.export(format).map_err(failed),
        File::Svg => Ok(report::outcome_svg(&outcome).into()),
        File::Dot => Ok(report::outcome_dot(&outcome).into()),
    })?;

    let mut summary = outcome.summary;
    summary.circuit.clone_from(&arguments.circuit);
    summary.warnings.splice(..0, reading_warnings);
    summary.warnings.extend(writing_warnings);
    let text =
        if arguments.json { flows::to_json_text(&json!(summary)) } else { listing(&summary) };
    terminal::print(&text)?;
    Ok(Status::Done)
}

impl Arguments {
    fn options(&self) -> Options {
        let mut options = Options::default();
        options.method = self.method;
        options.objective = self.objective;
        options.max_depth = self.max_depth;
        options.max_delay_ps = self.max_delay;
        options.effort = self.effort;
        options.seed = self.seed;
        options
    }
}

fn picoseconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&ps: &f64| ps >= 0.0).ok_or("expected a number of 0 or more")
}

fn listing(summary: &Summary) -> String {
    let (inputs, outputs) = (counted(summary.inputs, "input"), counted(summary.outputs, "output"));
    let target = [std::slice::from_ref(&summary.target), &summary.settings].concat().join(", ");
    let mut rows = vec![
        ("circuit", format!("{} ({inputs}, {outputs})", summary.circuit)),
        ("target", format!("{target}, method {}", summary.method)),
        ("cost", format!("{} {}", summary.cost, summary.cost_unit)),
    ];
    if summary.periphery > 0 {
        rows.push(("periphery", summary.periphery.to_string()));
    }
    rows.push(("depth", summary.depth.to_string()));
    if let (Some(model), Some(delay)) = (&summary.model, summary.delay_ps) {
        let power = summary.power_uw.map(|power| format!(", {} µW", three_digits(power)));
        let power = power.unwrap_or_default();
        rows.push(("estimate", format!("{} ps{power} (model {model})", three_digits(delay))));
    }
    if !summary.details.is_empty() {
        rows.push(("details", details(&summary.details)));
    }
    rows.extend(summary.departures.iter().map(|departure| ("departure", departure.clone())));
    rows.push(("proof", summary.proof.to_string()));
    terminal::listing(&rows)
}

fn details(fields: &serde_json::Map<String, Value>) -> String {
    let field = |(key, value): (&String, &Value)| match value {
        Value::String(text) => format!("{key} {text}"),
        Value::Object(inner) => format!("{key} ({})", details(inner)),
        _ => format!("{key} {value}"),
    };
    fields.iter().map(field).collect::<Vec<_>>().join(", ")
}

fn three_digits(figure: f64) -> String {
    let decimals = if figure > 0.0 { (2.0 - figure.log10().floor()).max(0.0) } else { 0.0 };
    format!("{figure:.0$}", decimals as usize)
}
