//! `nanosyn verify`.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use flows::Matching;
use logic_proof::{Params, Verdict};
use rim::{Failure, Reader, Status};

use crate::terminal::{self, warn};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A file, a folder or `.f` list of Verilog, `-` for standard input, or a generator such as `adder:8`
    #[arg(value_name = "CIRCUIT")]
    first: String,
    /// The circuit to compare it with
    #[arg(value_name = "CIRCUIT")]
    second: String,
    /// Give up after this many conflicts of the SAT solver
    #[arg(long, value_name = "N", default_value_t = Params::default().conflicts)]
    max_conflicts: u64,
    #[command(flatten)]
    ports: Ports,
    #[command(flatten)]
    reader: Reader,
}

/// The option that `verify` and `check` share.
#[derive(clap::Args)]
pub(crate) struct Ports {
    /// How ports pair [default: by name if all have a namesake, else by position]
    #[arg(long = "match", value_name = "BY", value_parser = PossibleValuesParser::new(["name", "position"])
        .map(|by| if by == "name" { Matching::ByName } else { Matching::ByPosition }))]
    pub(crate) matching: Option<Matching>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Status, Failure> {
    let (first, _) = arguments.reader.one_of_several(&arguments.first, &warn)?;
    let (second, _) = arguments.reader.one_of_several(&arguments.second, &warn)?;
    let mut params = Params::default();
    params.conflicts = arguments.max_conflicts;
    let found = match arguments.ports.matching {
        Some(matching) => flows::verify_matched(&first, &second, matching, &params),
        None => flows::verify(&first, &second, &params),
    };
    let found = found.map_err(|error| Failure::of_flow(&error, &first))?;
    let how = |matching| match matching {
        Matching::ByName => "by name",
        Matching::ByPosition => "by position",
        _ => "partly by name",
    };
    let ports = format!("inputs matched {}, outputs {}", how(found.inputs), how(found.outputs));
    match found.verdict {
        Verdict::Proved => {
            let scope = if found.registers.is_some() { " between the registers only" } else { "" };
            found.registers.iter().for_each(|difference| warn(difference));
            let care =
                if first.care().or(second.care()).is_some() { " on the care set" } else { "" };
            terminal::print(&format!("equivalent{care}{scope} ({ports})\n"))?;
            Ok(Status::Done)
        }
        Verdict::Refuted(example) => {
            let value = first.network().evaluate(&example.inputs)[example.output];
            terminal::print(&format!(
                "different ({ports})\noutput {} is {} in {} and {} in {}\nat {}\n",
                first.outputs()[example.output],
                u8::from(value),
                arguments.first,
                u8::from(!value),
                arguments.second,
                rim::vector(&first, &example.inputs),
            ))?;
            Ok(Status::Different)
        }
        Verdict::Undecided => {
            terminal::print(&format!("undecided ({ports})\n"))?;
            Err(Failure::undecided().help("raise the limit with `--max-conflicts N`"))
        }
    }
}
