//! The one entry to every reader.

use std::path::{Path, PathBuf};

use logic_core::Circuit;
use techlib::Library;

use crate::{
    Design, FileSystem, Format, ParseError, ParseErrorKind, Warning, aiger, bench, blif, decode,
    genlib, pla, text, truth, verilog,
};

/// Reads a circuit from the content of a file.
///
/// # Errors
/// If the file is malformed, passes a size limit, or holds something that could only be read by
/// dropping or guessing logic.
pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<Reading, ParseError> {
    read_file(Path::new(""), bytes, None, options)
}

/// Reads a circuit as [`read`] does, and asks `files` for what it includes or lists.
///
/// # Errors
/// As [`read`], and if a file is missing or includes itself.
pub fn read_design(
    design: Design,
    files: &dyn FileSystem,
    options: &ReadOptions,
) -> Result<Reading, ParseError> {
    match design {
        Design::File(path, bytes) => read_file(path, bytes, Some(files), options),
        Design::Folder(_) | Design::List(_) => verilog::read(design, Some(files), options),
    }
}

fn read_file(
    path: &Path,
    bytes: &[u8],
    files: Option<&dyn FileSystem>,
    options: &ReadOptions,
) -> Result<Reading, ParseError> {
    let format = options.format.or_else(|| Format::detect(bytes));
    if options.top.is_some() && !matches!(format, None | Some(Format::Blif | Format::Verilog)) {
        return Err(ParseErrorKind::NoModules.at(0..0).locate(bytes));
    }
    if format == Some(Format::Aiger) && aiger::is_binary(bytes) {
        return aiger::read(bytes, options.design_name())
            .map_err(|fault| fault.locate_in_binary(bytes));
    }
    let (text, name) = (&*decode(bytes), options.design_name());
    let first =
        text::lines(text).next().ok_or_else(|| ParseErrorKind::Empty.at(0..0).locate(&[]))?;
    let reading = match format {
        Some(Format::Blif) => blif::read(text, options),
        Some(Format::Pla) => pla::read(text, options),
        Some(Format::Aiger) => aiger::read(text.as_bytes(), name),
        Some(Format::Verilog) => return verilog::read(Design::File(path, bytes), files, options),
        Some(Format::Bench) => bench::read(text, name),
        Some(Format::Truth) => truth::read(text, name),
        Some(Format::Genlib) => genlib::read(text, name),
        None => Err(ParseErrorKind::UnknownFormat.at(first.start..first.start)),
    };
    reading.map_err(|fault| fault.locate(text.as_bytes()).explained_by(options.library.as_ref()))
}

/// What [`read`] needs to know beside the bytes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format of the file. With `None`, its content decides.
    pub format: Option<Format>,
    /// The name of the design, if the file holds none. An empty name stands for `circuit`.
    pub name: String,
    /// The Verilog module or BLIF model to read, in place of the file's own top.
    pub top: Option<String>,
    /// The cells that a mapped netlist refers to.
    pub library: Option<Library>,
    /// Whether don't cares become the circuit's [care set](Circuit::care). If not, a warning tells
    /// of them.
    pub uses_dont_cares: bool,
    /// Where `` `include `` looks, after the folder of the file that has it.
    pub include_folders: Vec<PathBuf>,
    /// The name and the body of each Verilog macro that is defined before the first file.
    pub defines: Vec<(String, String)>,
}

logic_core::setters! {
    ReadOptions: with_format(format: Option<Format>), with_name(name: String),
    with_top(top: Option<String>), with_library(library: Option<Library>),
    with_uses_dont_cares(uses_dont_cares: bool),
    with_include_folders(include_folders: Vec<PathBuf>), with_defines(defines: Vec<(String, String)>)
}

impl ReadOptions {
    pub(crate) fn design_name(&self) -> &str {
        if self.name.is_empty() { "circuit" } else { &self.name }
    }
}

/// A circuit as it was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reading {
    /// The circuit, with the file's ports in the file's order.
    pub circuit: Circuit,
    /// Where the circuit is not quite what the file describes: at most one warning of each kind.
    pub warnings: Vec<Warning>,
}
