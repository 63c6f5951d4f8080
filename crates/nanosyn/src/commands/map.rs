//! `nanosyn map`.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use flows::{Method, Objective, Options};

use crate::failure::{Failure, Status};
use crate::input;
use crate::results::Results;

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
    #[command(flatten)]
    results: Results,
    #[command(flatten)]
    reader: input::Reader,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let target = input::target(&arguments.target, &arguments.settings)?;
    let sources = arguments.reader.sources(&[&arguments.circuit, &arguments.target]);
    let files = arguments.results.plan(&sources, &target)?;
    let (circuit, warnings) = arguments.reader.circuit(&arguments.circuit)?;
    let outcome = flows::map(&circuit, &target, &arguments.options())
        .map_err(|error| Failure::of_flow(&error, &circuit))?;
    arguments.results.deliver(outcome, &files, &arguments.circuit, warnings)?;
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
