//! The files of a design, as the readers ask for them.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{fs, io};

use logic_io::{FileSystem, Format};

use crate::failure::Failure;

/// The real files. It remembers what was read, so that no output replaces it.
#[derive(Default)]
pub(crate) struct Disk(Mutex<Vec<PathBuf>>);

impl Disk {
    pub(crate) fn files_read(&self) -> Vec<PathBuf> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}

impl FileSystem for Disk {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        // A device or a pipe may never end.
        if !fs::metadata(path)?.is_file() {
            return Err(io::Error::other("it is not an ordinary file"));
        }
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(path.to_owned());
        fs::read(path)
    }

    fn canonical(&self, path: &Path) -> PathBuf {
        fs::canonicalize(path).unwrap_or_else(|_| path.to_owned())
    }
}

/// The `.v` and `.sv` files of `folder` itself, without hidden ones and those of editors.
pub(crate) fn verilog_files(folder: &Path) -> Result<Vec<PathBuf>, Failure> {
    let refusal = |cause| Failure::usage(format!("cannot read `{}`: {cause}", folder.display()));
    let entries = fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let is_wanted = |path: &PathBuf| {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let ending = path.extension().unwrap_or_default().to_string_lossy();
        Format::from_extension(&ending) == Some(Format::Verilog)
            && !name.starts_with(['.', '#', '~'])
            && !path.is_dir()
    };
    let entries = entries.map_err(|error| refusal(error.to_string()))?;
    let files = Vec::from_iter(entries.iter().map(fs::DirEntry::path).filter(is_wanted));
    if files.is_empty() {
        return Err(refusal("the folder has no .v or .sv file".into())
            .help("name a file, or list the files of its subfolders in a `.f` file"));
    }
    Ok(files)
}

/// The content of a file that an argument names.
pub fn read(file: &str) -> Result<Vec<u8>, Failure> {
    fs::read(file).map_err(|error| Failure::usage(format!("cannot read `{file}`: {error}")))
}
