//! Cell libraries, from the genlib and Liberty files that arguments and targets name.

use std::path::Path;

use techlib::{Liberty, Library, Target};

use crate::failure::Failure;
use crate::input::{announce, read, refusal};
use crate::terminal;

/// The cells of one genlib file, or of any number of Liberty files, to read a netlist with.
pub(crate) fn functions(files: &[String]) -> Result<Library, Failure> {
    match files {
        [file] if liberty_stem(file).is_none() => genlib(file),
        _ => Ok(liberty(files)?.functions()),
    }
}

/// The target of a file, if its ending is that of a library.
pub(crate) fn target(file: &str) -> Result<Option<Target>, Failure> {
    let target = match (stem(file, ".genlib"), liberty_stem(file)) {
        (Some(name), _) => Target::from_library(name, genlib(file)?),
        (_, Some(name)) => Target::from_liberty(name, for_target(&[file.to_owned()], file)?),
        _ => return Ok(None),
    };
    target.map(Some).map_err(|error| match &*error.key {
        "liberty" => Failure::usage(format!("{file}: {}", error.cause)).help(SEVERAL_FILES),
        _ => Failure::usage(format!("{file}: {error}")),
    })
}

const SEVERAL_FILES: &str = "a target file joins several files with `liberty = [...]`";

/// The joined content of Liberty files, with one warning about the cells that `target` skips.
pub(crate) fn for_target(files: &[String], target: &str) -> Result<Liberty, Failure> {
    let liberty = liberty(files)?;
    if let Some(summary) = liberty.summary_of_excluded() {
        terminal::warn(format!("{target}: {summary}"));
    }
    Ok(liberty)
}

fn liberty(files: &[String]) -> Result<Liberty, Failure> {
    let mut joined: Option<Liberty> = None;
    for file in files {
        let packed = read(file)?;
        let bytes = logic_io::unpack(&packed).map_err(|error| refusal(&error, file, b""))?;
        let mut next =
            logic_io::read_liberty(&bytes).map_err(|error| refusal(&error, file, &bytes))?;
        next.files.push(file.clone());
        match &mut joined {
            Some(all) => {
                all.join(next).map_err(|error| Failure::usage(format!("{file}: {error}")))?
            }
            None => joined = Some(next),
        }
    }
    Ok(joined.unwrap_or_default())
}

fn genlib(file: &str) -> Result<Library, Failure> {
    let bytes = read(file)?;
    let reading = logic_io::read_library(&bytes).map_err(|error| refusal(&error, file, &bytes))?;
    announce(&reading.warnings, file);
    Ok(reading.library)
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
