//! Cell libraries, from the genlib and Liberty files that arguments and targets name.

use std::path::Path;

use logic_io::Format;
use techlib::{Liberty, Library, Target};

use crate::Warn;
use crate::disk::read;
use crate::failure::{Failure, announce};

/// How much of the start of a file tells whether it is genlib.
const HEAD_BYTES: usize = 1 << 16;
const SEVERAL_FILES: &str = "a target file joins several files with `liberty = [...]`";

/// The cells of one genlib file, or of any number of Liberty files, to read a netlist with.
pub(crate) fn functions(files: &[String], warn: Warn) -> Result<Library, Failure> {
    let [file] = files else { return Ok(joined(files)?.functions()) };
    let bytes = read(file)?;
    if is_liberty(file, &bytes) {
        Ok(liberty(file, &bytes)?.functions())
    } else {
        genlib(file, &bytes, warn)
    }
}

/// The target of a file, if its ending is that of a library.
pub(crate) fn target(file: &str, warn: Warn) -> Result<Option<Target>, Failure> {
    let Some(name) = stem(file, ".genlib").or(liberty_stem(file)) else { return Ok(None) };
    let bytes = read(file)?;
    let target = if is_liberty(file, &bytes) {
        Target::from_liberty(name, announced(liberty(file, &bytes)?, file, warn))
    } else {
        Target::from_library(name, genlib(file, &bytes, warn)?)
    };
    target.map(Some).map_err(|error| match &*error.key {
        "liberty" => Failure::usage(format!("{file}: {}", error.cause)).help(SEVERAL_FILES),
        _ => Failure::usage(format!("{file}: {error}")),
    })
}

/// The content of several Liberty files.
pub(crate) fn joined(files: &[String]) -> Result<Liberty, Failure> {
    let mut all: Option<Liberty> = None;
    for file in files {
        let next = liberty(file, &read(file)?)?;
        match &mut all {
            Some(all) => {
                all.join(next).map_err(|error| Failure::usage(format!("{file}: {error}")))?;
            }
            None => all = Some(next),
        }
    }
    Ok(all.unwrap_or_default())
}

/// `liberty`, after one warning about the cells that `target` skips.
pub(crate) fn announced(liberty: Liberty, target: &str, warn: Warn) -> Liberty {
    if let Some(summary) = liberty.summary_of_excluded() {
        warn(&format!("{target}: {summary}"));
    }
    liberty
}

fn liberty(file: &str, packed: &[u8]) -> Result<Liberty, Failure> {
    let bytes = logic_io::unpack(packed).map_err(|error| Failure::of_parser(&error, file, b""))?;
    let mut liberty =
        logic_io::read_liberty(&bytes).map_err(|error| Failure::of_parser(&error, file, &bytes))?;
    liberty.files.push(file.to_owned());
    Ok(liberty)
}

fn genlib(file: &str, bytes: &[u8], warn: Warn) -> Result<Library, Failure> {
    let reading =
        logic_io::read_library(bytes).map_err(|error| Failure::of_parser(&error, file, bytes))?;
    announce(&reading.warnings, file, warn);
    Ok(reading.library)
}

/// The genlib files of SIS end in `.lib` too.
fn is_liberty(file: &str, bytes: &[u8]) -> bool {
    let head = &bytes[..bytes.len().min(HEAD_BYTES)];
    liberty_stem(file).is_some() && Format::detect(head) != Some(Format::Genlib)
}

fn liberty_stem(file: &str) -> Option<&str> {
    [".lib", ".lib.gz", ".liberty", ".liberty.gz"].into_iter().find_map(|ending| stem(file, ending))
}

/// The name of the file without `ending`, if it has that in any letter case.
fn stem<'a>(file: &'a str, ending: &str) -> Option<&'a str> {
    let name = Path::new(file).file_name()?.to_str()?;
    let (stem, end) = name.split_at_checked(name.len().checked_sub(ending.len())?)?;
    end.eq_ignore_ascii_case(ending).then_some(stem)
}
