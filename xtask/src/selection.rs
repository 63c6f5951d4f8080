//! The part of a long experiment to run.

use clap::builder::PossibleValuesParser;
use techlib::Target;

/// A target for each way of building circuits.
const TARGETS: [&str; 6] = ["ambipolar", "cmos", "graphene", "finfet", "threshold", "set"];

/// The targets and circuits of `sweep`, and of `bench effort`, `epfl`, `growth` and `threads`.
#[derive(clap::Args)]
#[command(
    next_help_heading = "Part of `sweep`, or of `bench effort`, `epfl`, `growth` or `threads`"
)]
pub struct Selection {
    /// The targets to run
    #[arg(long = "target", value_name = "A,B,...", value_delimiter = ',', default_values = TARGETS,
        value_parser = PossibleValuesParser::new(Target::built_in_names()))]
    pub targets: Vec<String>,
    /// The circuits to run.
    #[command(flatten)]
    pub circuits: Circuits,
    /// Stop a process after this many seconds
    #[arg(long, value_name = "SECONDS", default_value_t = 300,
        value_parser = clap::value_parser!(u32).range(1..))]
    pub timeout: u32,
}

/// Some of an experiment's circuits.
#[derive(clap::Args, Default, PartialEq)]
pub struct Circuits {
    /// Run only the circuits whose path, or in a table whose name, holds one of these texts
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    only: Vec<String>,
    /// Leave out the circuits whose path, or in a table whose name, holds one of these texts
    #[arg(long, value_name = "A,B,...", value_delimiter = ',')]
    skip: Vec<String>,
}

impl Circuits {
    /// The chosen ones of `circuits`, and a phrase that says how many they are.
    pub fn among<T>(
        &self,
        mut circuits: Vec<T>,
        path: impl Fn(&T) -> &str,
    ) -> anyhow::Result<(Vec<T>, String)> {
        let all = circuits.len();
        circuits.retain(|circuit| {
            let holds = |text: &String| path(circuit).contains(text);
            (self.only.is_empty() || self.only.iter().any(holds)) && !self.skip.iter().any(holds)
        });
        anyhow::ensure!(!circuits.is_empty(), "--only and --skip leave no circuit");
        let count = circuits.len();
        Ok((
            circuits,
            if count == all { format!("all {all}") } else { format!("{count} of {all}") },
        ))
    }
}
