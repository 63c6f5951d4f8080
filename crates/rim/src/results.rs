//! The files of an outcome: those that are written, and the one that is checked.

use std::path::{Path, PathBuf};

use flows::{Error, Export, Matching, Outcome};
use logic_core::Circuit;
use techlib::Target;

use crate::Warn;
use crate::failure::Failure;
use crate::output::Outputs;

/// A kind of file that an outcome is written as.
#[derive(Clone, Copy)]
pub enum File {
    /// A netlist or a library.
    Export(Export),
    /// The drawing.
    Svg,
    /// The drawing as Graphviz text.
    Dot,
}

/// How those files are written.
#[derive(Clone, Copy, Default)]
pub struct Manner {
    /// Whether netlists get their registers back.
    pub keeps_registers: bool,
    /// Whether a drawing is without its title and legend.
    pub is_bare: bool,
}

impl File {
    /// Whether it can have the registers back.
    pub fn holds_registers(self) -> bool {
        matches!(self, Self::Export(format) if format.holds_registers())
    }
}

/// Each kind of file, with its ending.
pub fn endings() -> Vec<(&'static str, File)> {
    let exports = Export::ENDINGS.iter().map(|&(ending, format)| (ending, File::Export(format)));
    exports.chain([("svg", File::Svg), ("dot", File::Dot)]).collect()
}

fn exports(files: &Outputs<File>) -> impl Iterator<Item = Export> {
    files.formats().filter_map(|file| if let File::Export(it) = file { Some(it) } else { None })
}

/// The files to write, if results of `target` have them and none is one of `sources`.
pub fn plan(
    paths: &[PathBuf],
    sources: &[&str],
    target: &Target,
) -> Result<Outputs<File>, Failure> {
    let libraries = target.liberty().into_iter().flat_map(|liberty| &liberty.files);
    let sources = Vec::from_iter(sources.iter().copied().chain(libraries.map(String::as_str)));
    let files = Outputs::plan(paths, &sources, &endings())?;
    exports(&files).try_for_each(|format| format.check(target)).map_err(Failure::usage)?;
    Ok(files)
}

/// Writes `files`, and returns the writers' warnings too.
pub fn write(
    outcome: &Outcome,
    files: &Outputs<File>,
    manner: Manner,
    warn: Warn,
) -> Result<Vec<String>, Failure> {
    files.write(warn, |file| match file {
        File::Export(format) => {
            let format = exports(files).fold(format, Export::beside);
            let written = if manner.keeps_registers && format.holds_registers() {
                outcome.export_with_registers(format)
            } else {
                outcome.export(format)
            };
            written.map_err(|error| Failure::of_flow(&error, &outcome.logic))
        }
        File::Svg => Ok(report::outcome_drawing(outcome).into_svg(manner.is_bare).into()),
        File::Dot => Ok(report::outcome_dot(outcome).into()),
    })
}

/// The format of the implementation in `file`.
pub fn format_of(file: &str) -> Result<Export, Failure> {
    let ending = Path::new(file).extension().unwrap_or_default().to_string_lossy();
    Export::from_extension(&ending).ok_or_else(|| {
        Failure::usage(format!("the ending of `{file}` names no format of an implementation")).help(
            "the implementation comes first, as .json, .sp, .blif or .v, and then the circuit",
        )
    })
}

/// The outcome of the implementation that `file` holds as `bytes`, or else why it is wrong.
pub fn check(
    (file, bytes): (&str, &[u8]),
    circuit: &Circuit,
    target: &Target,
    matching: Option<Matching>,
) -> Result<Result<Outcome, Error>, Failure> {
    let format = format_of(file)?;
    let checked = match matching {
        Some(matching) => flows::check_file_matched(bytes, format, circuit, target, matching),
        None => flows::check_file(bytes, format, circuit, target),
    };
    match checked {
        Ok(_) | Err(Error::Wrong { .. }) => Ok(checked),
        Err(Error::Malformed { cause, line, span, help, .. }) => {
            let failure = Failure::usage(cause).at(file, line, &logic_io::decode(bytes), span);
            Err(help.into_iter().fold(failure, Failure::help))
        }
        Err(error) => Err(Failure::of_flow(&error, circuit)),
    }
}
