//! Output files: checked before the work starts, and written whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use logic_io::Written;
use tempfile::NamedTempFile;

use crate::failure::Failure;
use crate::terminal;

/// The `-o` files of a command, each with the format that its ending picks.
pub(crate) struct Outputs<F>(Vec<(PathBuf, F)>);

impl<F: Copy> Outputs<F> {
    /// Refuses a path with an unknown ending, one that cannot be written, and one of `inputs`.
    /// `format_of` gets the ending in lower case, and `endings` lists those that it knows.
    pub(crate) fn plan(
        paths: &[PathBuf],
        inputs: &[&str],
        endings: &str,
        format_of: impl Fn(&str) -> Option<F>,
    ) -> Result<Self, Failure> {
        let check = |path: &PathBuf| {
            let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
            let format = format_of(&ending).ok_or_else(|| {
                refusal(path, "its ending names no format for this result")
                    .help(format!("use {endings}"))
            })?;
            let real = destination(path);
            if inputs.iter().any(|input| fs::canonicalize(input).is_ok_and(|input| input == real)) {
                return Err(refusal(path, "it is an input of this command"));
            }
            match fs::metadata(&real) {
                Ok(old) if !old.is_file() => Err(refusal(path, "it is not an ordinary file")),
                Ok(old) if old.permissions().readonly() => Err(refusal(path, "it is read-only")),
                _ => beside(&real).map(|_| (path.clone(), format)).map_err(|e| failed(path, &e)),
            }
        };
        paths.iter().map(check).collect::<Result<_, _>>().map(Self)
    }

    /// The format of each file.
    pub(crate) fn formats(&self) -> impl Iterator<Item = F> {
        self.0.iter().map(|&(_, format)| format)
    }

    /// Writes every file beside its destination, and renames them once all are complete.
    /// The writers' warnings are printed, and returned too.
    pub(crate) fn write(
        &self,
        content: impl Fn(F) -> Result<Written, Failure>,
    ) -> Result<Vec<String>, Failure> {
        let _span = tracing::info_span!("write").entered();
        let contents =
            self.0.iter().map(|&(_, format)| content(format)).collect::<Result<Vec<_>, _>>()?;
        let (mut staged, mut warnings) = (Vec::new(), Vec::new());
        for ((path, _), written) in self.0.iter().zip(contents) {
            warnings
                .extend(written.warnings.iter().map(|text| format!("{}: {text}", path.display())));
            staged.push(stage(&destination(path), &written.bytes).map_err(|e| failed(path, &e))?);
        }
        for ((path, _), file) in self.0.iter().zip(staged) {
            file.persist(destination(path)).map_err(|error| failed(path, &error.error))?;
        }
        warnings.iter().for_each(terminal::warn);
        Ok(warnings)
    }
}

/// Where the bytes go: a symbolic link stays, and its target is replaced.
fn destination(path: &Path) -> PathBuf {
    let dangling = || fs::read_link(path).map(|target| path.with_file_name("").join(target));
    fs::canonicalize(path).or_else(|_| dangling()).unwrap_or_else(|_| path.to_owned())
}

fn stage(path: &Path, bytes: &[u8]) -> io::Result<NamedTempFile> {
    let mut file = beside(path)?;
    file.write_all(bytes)?;
    if let Ok(old) = fs::metadata(path) {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.as_file().sync_all()?;
    Ok(file)
}

/// A temporary file in the folder of `path`, with the permissions of any new file.
fn beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty());
    let create = |name: &Path| fs::File::create_new(name);
    tempfile::Builder::new().prefix(".nanosyn-").make_in(folder.unwrap_or(Path::new(".")), create)
}

/// Says the kind of error alone, since its text names the temporary file.
fn failed(path: &Path, error: &io::Error) -> Failure {
    match error.kind() {
        io::ErrorKind::NotFound => refusal(path, "its folder does not exist"),
        kind => refusal(path, kind),
    }
}

fn refusal(path: &Path, cause: impl std::fmt::Display) -> Failure {
    Failure::usage(format!("cannot write `{}`: {cause}", path.display()))
}
