//! The part of a table to run.

use anyhow::{Result, ensure};
use clap::ValueEnum;

use super::front::Variant;
use crate::reference::Row;
use crate::selection::Circuits;

/// The rows and columns of `table energy`, `front`, `liberty` or `power`. By default it is all of them.
#[derive(clap::Args, Default, PartialEq)]
#[command(next_help_heading = "Part of `table energy`, `front`, `liberty` or `power`")]
pub struct Part {
    #[command(flatten)]
    circuits: Circuits,
    /// Run only these measurements
    #[arg(long = "measure", value_name = "A,B,...", value_delimiter = ',')]
    measures: Vec<Measure>,
    /// Run only these variants of `table front`
    #[arg(long = "variant", value_name = "A,B,...", value_delimiter = ',')]
    variants: Vec<Variant>,
}

/// One run of the product on each circuit.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Measure {
    /// `front` and `liberty`: the least delay
    Delay,
    /// `front` and `liberty`: the least area at ABC's least delay; `front` takes ours if longer
    Bounded,
    /// `front`: the least area × delay
    Balanced,
    /// `energy`: the least energy × delay
    Edp,
    /// `energy` and `power`: the least energy
    Energy,
    /// `liberty` and `power`: the least cost
    Cost,
}

impl Part {
    /// Whether nothing is left out.
    pub fn is_whole(&self) -> bool {
        *self == Self::default()
    }

    /// The chosen ones of `rows`, and a phrase that says how many they are.
    pub(super) fn rows(&self, rows: Vec<Row>) -> Result<(Vec<Row>, String)> {
        self.circuits.among(rows, |row| row.text("circuit"))
    }

    /// The chosen ones of a table's measurements.
    pub(super) fn measures(&self, all: &[Measure]) -> Result<Vec<Measure>> {
        chosen(&self.measures, all, "--measure")
    }

    /// The chosen ones of a table's variants.
    pub(super) fn variants(&self, all: &[Variant]) -> Result<Vec<Variant>> {
        chosen(&self.variants, all, "--variant")
    }
}

fn chosen<T: Copy + PartialEq>(named: &[T], all: &[T], flag: &str) -> Result<Vec<T>> {
    ensure!(named.iter().all(|it| all.contains(it)), "{flag} names what this table does not have");
    Ok(all.iter().copied().filter(|it| named.is_empty() || named.contains(it)).collect())
}
