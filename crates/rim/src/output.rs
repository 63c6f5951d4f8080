//! Output files: checked before the work starts, and written whole or not at all.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use logic_io::Written;
use tempfile::NamedTempFile;

use crate::failure::Failure;
use crate::{Warn, signals};

/// The `-o` files of a command, each with the format that its ending picks.
pub struct Outputs<F>(Vec<(PathBuf, F)>);

impl<F: Copy> Outputs<F> {
    /// Refuses a path with an unknown ending, one that cannot be written, and one of `inputs`.
    pub fn plan(
        paths: &[PathBuf],
        inputs: &[&str],
        endings: &[(&str, F)],
    ) -> Result<Self, Failure> {
        let mut taken = HashSet::new();
        let check = |path: &PathBuf| {
            let known = endings.iter().filter(|known| has_ending(path, known.0));
            let &(_, format) = known.max_by_key(|known| known.0.len()).ok_or_else(|| {
                refusal(path, "its ending names no format for this result")
                    .help(format!("use {}", listed(endings)))
            })?;
            check_no_input(path, inputs)?;
            if !taken.insert(destination(path)) {
                return Err(refusal(path, "another `-o` names the same file"));
            }
            check_writable(path).map(|()| (path.clone(), format))
        };
        paths.iter().map(check).collect::<Result<_, _>>().map(Self)
    }

    /// Refuses a path that is one of `inputs`, which were not known when the plan was made.
    pub fn spare(&self, inputs: &[PathBuf]) -> Result<(), Failure> {
        self.0.iter().try_for_each(|(path, _)| check_no_input(path, inputs))
    }

    /// Refuses `--keep-registers` unless some file `holds` registers. Any other gets a warning.
    pub fn expect_registers(&self, holds: impl Fn(F) -> bool, warn: Warn) -> Result<(), Failure> {
        if !self.formats().any(&holds) {
            return Err(Failure::usage("`--keep-registers` needs a file that can hold registers")
                .help("write .v or .blif with `-o`"));
        }
        for (path, _) in self.0.iter().filter(|&&(_, format)| !holds(format)) {
            warn(&format!("{}: only .v and .blif get the registers back", path.display()));
        }
        Ok(())
    }

    /// The format of each file.
    pub(crate) fn formats(&self) -> impl Iterator<Item = F> {
        self.0.iter().map(|&(_, format)| format)
    }

    /// Writes every file beside its destination, and renames them once all are complete.
    /// The writers' warnings go to `warn`, and are returned too.
    pub fn write(
        &self,
        warn: Warn,
        content: impl Fn(F) -> Result<Written, Failure>,
    ) -> Result<Vec<String>, Failure> {
        let _span = tracing::info_span!("write").entered();
        let contents =
            self.0.iter().map(|&(_, format)| content(format)).collect::<Result<Vec<_>, _>>()?;
        signals::deferred(|| self.replace_with(&contents))?;
        let mut warnings = Vec::new();
        for ((path, _), written) in self.0.iter().zip(&contents) {
            warnings
                .extend(written.warnings.iter().map(|text| format!("{}: {text}", path.display())));
        }
        warnings.iter().for_each(|warning| warn(warning));
        Ok(warnings)
    }

    fn replace_with(&self, contents: &[Written]) -> Result<(), Failure> {
        let mut staged = Vec::new();
        for ((path, _), written) in self.0.iter().zip(contents) {
            staged.push(stage(&destination(path), &written.bytes).map_err(|e| failed(path, &e))?);
        }
        for ((path, _), file) in self.0.iter().zip(staged) {
            file.persist(destination(path)).map_err(|error| failed(path, &error.error))?;
        }
        Ok(())
    }
}

/// The help of an `-o` option that writes `what` in the formats of `endings`.
pub fn help<F>(what: &str, endings: &[(&str, F)]) -> String {
    format!("Write {what}; the ending picks the format: {}", listed(endings))
}

/// Whether the name of the file goes on with a dot and `ending`, in any letter case.
fn has_ending(path: &Path, ending: &str) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    name.strip_suffix(&format!(".{ending}")).is_some_and(|stem| !stem.is_empty())
}

fn listed<F>(endings: &[(&str, F)]) -> String {
    let all = Vec::from_iter(endings.iter().map(|(ending, _)| format!(".{ending}"))).join(", ");
    all.rsplit_once(", ").map_or(all.clone(), |(most, last)| format!("{most} or {last}"))
}

fn check_no_input(path: &Path, inputs: &[impl AsRef<Path>]) -> Result<(), Failure> {
    if inputs.iter().any(|input| is_same_file(input.as_ref(), path)) {
        return Err(refusal(path, "it is an input of this command"));
    }
    Ok(())
}

fn check_writable(path: &Path) -> Result<(), Failure> {
    let names_a_folder = path.to_string_lossy().ends_with(std::path::is_separator);
    match fs::metadata(path) {
        old if names_a_folder || old.as_ref().is_ok_and(|old| !old.is_file()) => {
            Err(refusal(path, "it is not an ordinary file"))
        }
        Ok(old) if old.permissions().readonly() => Err(refusal(path, "it is read-only")),
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(refusal(path, error)),
        _ => signals::deferred(|| beside(&destination(path)).map(drop))
            .map_err(|error| failed(path, &error)),
    }
}

/// Whether the argument `input` reads the file at `path`, by any name or link.
#[cfg(unix)]
fn is_same_file(input: &Path, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity = |path: &Path| fs::metadata(path).map(|file| (file.dev(), file.ino()));
    let input = if input == Path::new("-") { Path::new("/dev/stdin") } else { input };
    matches!((identity(input), identity(path)), (Ok(a), Ok(b)) if a == b)
}

#[cfg(not(unix))]
fn is_same_file(input: &Path, path: &Path) -> bool {
    fs::canonicalize(input).is_ok_and(|input| input == destination(path))
}

/// Where the bytes go: a symbolic link stays, and its target is replaced.
fn destination(path: &Path) -> PathBuf {
    // The system gives up on a chain of links that is this long, too.
    const MOST_LINKS: usize = 40;
    let follow = |link: &PathBuf| Some(folder_of(link).join(fs::read_link(link).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), follow).take(MOST_LINKS + 1);
    let end = chain.last().unwrap_or_default();
    match (fs::canonicalize(folder_of(&end)), end.file_name()) {
        (Ok(folder), Some(name)) => folder.join(name),
        _ => end,
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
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
    let create = |name: &Path| fs::File::create_new(name);
    tempfile::Builder::new().prefix(".nanosyn-").make_in(folder_of(path), create)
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
