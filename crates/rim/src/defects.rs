//! The option `--defects`, which `map` and `check` share.

use logic_core::Circuit;
use serde::Deserialize;
use techlib::{Style, Target};

use crate::disk::read;
use crate::failure::Failure;

/// The file of the defects of a run, if it has any.
#[derive(clap::Args, Deserialize)]
pub struct DefectsFile {
    /// A table of the broken edges of SET fabrics, with the columns output, x, y, edge and fault;
    /// it needs `--set fabric_width=N`
    #[arg(long = "defects", value_name = "FILE")]
    pub file: Option<String>,
}

impl DefectsFile {
    /// Gives `target` the defects of the fabrics of `circuit`, if there is a file of them.
    pub fn apply(&self, target: &mut Target, circuit: &Circuit) -> Result<(), Failure> {
        let Some(file) = &self.file else { return Ok(()) };
        let Style::Set(style) = &mut target.style else {
            let cause = format!("`--defects` is for SET arrays, and `{}` has none", target.name);
            return Err(Failure::usage(cause));
        };
        if style.fabric_width == 0 {
            return Err(Failure::usage("`--defects` needs the width of the fabric")
                .help("give it with `--set fabric_width=N`"));
        }
        let bytes = read(file)?;
        style.defects = logic_io::read_defects(&bytes, circuit, style.fabric_width)
            .map_err(|error| Failure::of_table(error, file, &bytes))?;
        Ok(())
    }
}
