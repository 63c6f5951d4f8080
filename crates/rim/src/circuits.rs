//! Circuits, from the arguments that name them.

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use logic_core::{Circuit, generate};
use logic_io::{Design, Format, ReadOptions};
use serde::Deserialize;
use techlib::Library;

use crate::disk::{self, Disk, read};
use crate::failure::{Failure, announce};
use crate::{Warn, libraries};

/// A circuit, and the warnings of its reader.
type Reading = Result<(Circuit, Vec<String>), Failure>;

/// The options of every command that reads a circuit.
#[derive(clap::Args, Deserialize)]
#[command(next_help_heading = "Reading circuits")]
pub struct Reader {
    /// The Verilog module or BLIF model to read [default: the top one]
    #[arg(long, value_name = "NAME")]
    top: Option<String>,
    /// The genlib or Liberty library of a mapped netlist; repeat it for several Liberty files
    #[arg(long, value_name = "FILE")]
    library: Vec<String>,
    /// A folder to search for Verilog's included files; may be repeated
    #[arg(short = 'I', long = "include-dir", value_name = "DIR")]
    include_folders: Vec<PathBuf>,
    /// Define a Verilog macro, as 1 if it has no value; may be repeated
    #[arg(short = 'D', long = "define", value_name = "NAME[=VALUE]", value_parser = define)]
    defines: Vec<(String, String)>,
    #[arg(skip)]
    #[serde(skip)]
    disk: Disk,
    /// Whether a PLA's `-`, BLIF's `.exdc` and Verilog's `x` leave outputs free
    #[arg(long, value_name = "HOW", default_value = "zero")]
    dont_cares: DontCares,
    /// The cells of the libraries, which are read once for all circuits.
    #[arg(skip)]
    #[serde(skip)]
    cells: OnceLock<Library>,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum, Deserialize)]
#[serde(rename_all = "lowercase")]
enum DontCares {
    Use,
    Zero,
}

impl Reader {
    /// Reads a file, a folder, a list, standard input or a generator. Its warnings are returned too.
    pub fn circuit(&self, argument: &str, warn: Warn) -> Reading {
        self.read(argument, self.top.clone(), warn)
    }

    /// Reads one circuit of several. `--top` applies to it only if its format has modules.
    pub fn one_of_several(&self, argument: &str, warn: Warn) -> Reading {
        let has_modules = format_of(Path::new(argument))
            .is_none_or(|format| matches!(format, Format::Verilog | Format::Blif));
        self.read(argument, self.top.clone().filter(|_| has_modules), warn)
    }

    /// Reads `bytes` as if they were the content of `file`.
    pub fn text(&self, file: &str, bytes: &[u8], warn: Warn) -> Reading {
        let options = self.options(Path::new(file), self.top.clone(), warn)?;
        self.design(Design::File(Path::new(file), bytes), (file, bytes), &options, warn)
    }

    /// Every file that the command reads, given its other ones.
    pub fn sources<'a>(&'a self, others: &[&'a str]) -> Vec<&'a str> {
        others.iter().copied().chain(self.library.iter().map(String::as_str)).collect()
    }

    /// The files that the circuits have included or listed.
    pub fn files_read(&self) -> Vec<PathBuf> {
        self.disk.files_read()
    }

    fn read(&self, argument: &str, top: Option<String>, warn: Warn) -> Reading {
        let path = Path::new(argument);
        if !path.exists()
            && argument.contains(':')
            && let Some(generated) =
                tracing::info_span!("read").in_scope(|| generate::from_description(argument))
        {
            let refused = |error| Failure::usage(format!("`{argument}`: {error}"));
            return Ok((generated.map_err(refused)?, Vec::new()));
        }
        let is_folder = argument != "-" && path.is_dir();
        let members = if is_folder { disk::verilog_files(path)? } else { Vec::new() };
        let (file, bytes) = match argument {
            "-" => ("<stdin>", standard_input()?),
            _ if is_folder => (argument, Vec::new()),
            _ => {
                (argument, read(argument).map_err(|failure| hint_at_generators(failure, argument))?)
            }
        };
        let options =
            self.options(if argument == "-" { Path::new("stdin") } else { path }, top, warn)?;
        let design = match path.extension() {
            _ if is_folder => Design::Folder(&members),
            Some(ending) if ending.eq_ignore_ascii_case("f") => Design::List(path),
            _ => Design::File(Path::new(file), &bytes),
        };
        self.design(design, (file, &bytes), &options, warn)
    }

    fn options(
        &self,
        path: &Path,
        top: Option<String>,
        warn: Warn,
    ) -> Result<ReadOptions, Failure> {
        let mut options = ReadOptions::default();
        options.format = format_of(path);
        options.name =
            path.file_stem().map_or("stdin".into(), |it| it.to_string_lossy().into_owned());
        options.top = top;
        options.include_folders.clone_from(&self.include_folders);
        options.defines.clone_from(&self.defines);
        options.uses_dont_cares = self.dont_cares == DontCares::Use;
        if !self.library.is_empty() && self.cells.get().is_none() {
            _ = self.cells.set(libraries::functions(&self.library, warn)?);
        }
        options.library = self.cells.get().cloned();
        Ok(options)
    }

    fn design(
        &self,
        design: Design,
        (file, bytes): (&str, &[u8]),
        options: &ReadOptions,
        warn: Warn,
    ) -> Reading {
        let reading = tracing::info_span!("read")
            .in_scope(|| logic_io::read_design(design, &self.disk, options));
        let reading = reading.map_err(|error| Failure::of_parser(&error, file, bytes))?;
        Ok((reading.circuit, announce(&reading.warnings, file, warn)))
    }
}

fn format_of(path: &Path) -> Option<Format> {
    Format::from_extension(path.extension()?.to_str()?)
}

fn define(argument: &str) -> Result<(String, String), &'static str> {
    logic_io::parse_define(argument).ok_or("expected NAME or NAME=VALUE")
}

fn standard_input() -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    match std::io::stdin().read_to_end(&mut bytes) {
        Ok(_) => Ok(bytes),
        Err(error) => Err(Failure::usage(format!("cannot read standard input: {error}"))),
    }
}

fn hint_at_generators(failure: Failure, argument: &str) -> Failure {
    let help = "the generators are adder, multiplier, comparator, majority, parity, truth and expr";
    if argument.contains(':') { failure.help(help) } else { failure }
}
