//! `nanosyn fit`.

use std::path::PathBuf;

use fet_sim::Fit;
use rim::output::{self, Outputs};
use rim::{Failure, Status};
use techlib::{Kind, Model};

use crate::terminal::{self, warn};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A table with the columns vgs, vds, id and optionally vbs, in volts and amperes
    #[arg(value_name = "IV.csv")]
    curves: String,
    /// The kind of device, such as nmos, pmos, ambipolar or one of your own
    #[arg(long, value_name = "KIND", value_parser = kind)]
    device: String,
    #[arg(long, short, value_name = "FILE", help = output::help("the keys or the plots", ENDINGS))]
    output: Vec<PathBuf>,
}

type Writer = fn(&str, &[Fit]) -> String;

const ENDINGS: &[(&str, Writer)] = &[("toml", report::fit_toml), ("svg", report::fit_svg)];

/// The error of a device that is on, beyond which delays are no longer to be trusted.
const POOR_FIT: f64 = 0.1;

pub(crate) fn run(
    Arguments { curves: file, device, output }: &Arguments,
) -> Result<Status, Failure> {
    let (files, bytes) = (Outputs::plan(output, &[file], ENDINGS)?, rim::read(file)?);
    let points =
        logic_io::read_curves(&bytes).map_err(|error| Failure::of_table(error, file, &bytes))?;
    let fits = fet_sim::fit(&points, Model::from_name(device).map(Kind::of))
        .map_err(|error| Failure::usage(format!("{file}: {error}")))?;
    for [error, _] in fits.iter().filter_map(|fit| fit.errors(true)).filter(|it| it[0] > POOR_FIT) {
        let percent = 100.0 * error;
        warn(&format!(
            "{file}: the model misses the curves by {percent:.0}% rms; look at `-o fit.svg`"
        ));
    }
    files.write(&warn, |write| Ok(write(device, &fits).into()))?;
    terminal::print(&report::fit_toml(device, &fits))?;
    Ok(Status::Done)
}

fn kind(name: &str) -> Result<String, &'static str> {
    let is_plain = name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_');
    (is_plain && !name.is_empty())
        .then(|| name.to_ascii_lowercase())
        .ok_or("expected letters, digits and `_`")
}
