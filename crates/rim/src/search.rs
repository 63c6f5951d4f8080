//! The options of a search, which `map` and `compare` share.

use clap::builder::{PossibleValuesParser, RangedI64ValueParser, TypedValueParser};
use clap::value_parser;
use flows::{Method, Objective, Options};
use serde::Deserialize;

/// What a search minimises, within which bounds, and how hard.
#[derive(clap::Args, Deserialize)]
pub struct Search {
    /// `paper` is our reconstruction of the published algorithm; `best` is ours
    #[arg(long, default_value = "best", value_parser = PossibleValuesParser::new(["best", "paper"])
        .map(|name| if name == "paper" { Method::Paper } else { Method::Best }))]
    method: Method,
    /// What to minimise: `balanced` is cost times delay, and `edp` energy times delay; without a
    /// delay model, depth stands for delay
    #[arg(long, default_value = "cost", value_parser = PossibleValuesParser::new(["cost", "balanced", "delay", "energy", "edp", "area"])
        .map(|name| match &*name {
            "balanced" => Objective::Balanced,
            "delay" => Objective::Delay,
            "energy" => Objective::Energy,
            "edp" => Objective::Edp,
            "area" => Objective::Area,
            _ => Objective::Cost,
        }))]
    objective: Objective,
    /// Fail unless the depth is at most N
    #[arg(long, value_name = "N")]
    max_depth: Option<usize>,
    /// Fail unless the estimated delay is at most PS picoseconds
    #[arg(long, value_name = "PS", value_parser = picoseconds)]
    max_delay: Option<f64>,
    /// 0 is the quick pass; N takes about N times the steps of 1
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = effort())]
    effort: u32,
    /// The seed of every search
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
}

impl Search {
    /// The options of the flows.
    pub fn options(&self) -> Options {
        let options = Options::default().with_method(self.method).with_objective(self.objective);
        let bounded = options.with_max_depth(self.max_depth).with_max_delay_ps(self.max_delay);
        bounded.with_effort(self.effort).with_seed(self.seed)
    }
}

/// The parser of `--effort`.
pub fn effort() -> RangedI64ValueParser<u32> {
    value_parser!(u32).range(0..=i64::from(Options::MAX_EFFORT))
}

fn picoseconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&ps: &f64| ps >= 0.0).ok_or("expected a number of 0 or more")
}
