//! Designs of several files, and how the readers ask for files without touching any.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use crate::warning::{list, quote};

/// Where a design is.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Design<'a> {
    /// A file of any format, and its content. Verilog may include other files.
    File(&'a Path, &'a [u8]),
    /// The Verilog files of a folder. Test benches and files that are only included are left out,
    /// and macros and packages are read before their uses. The largest top module is the design.
    Folder(&'a [PathBuf]),
    /// A `.f` list of Verilog files.
    List(&'a Path),
}

/// Gives [`read_design`](crate::read_design) the files that a design names.
pub trait FileSystem: Sync {
    /// The content of a file.
    ///
    /// # Errors
    /// [`io::ErrorKind::NotFound`] lets the search for an included file go on. Any other ends it.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// A path that is the same for all names of one file.
    fn canonical(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}

/// A [`Warning`](crate::Warning) about what was left out of a folder.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FolderWarning {
    /// These files have only modules without ports.
    TestBenches(Vec<String>),
    /// There are several top modules.
    LargestTop {
        /// The one that was read.
        top: String,
        /// The others, by falling size.
        others: Vec<String>,
    },
}

impl fmt::Display for FolderWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TestBenches(files) => {
                write!(f, "skipped as test benches, having no ports: {}", list(files))
            }
            Self::LargestTop { top, others } => write!(
                f,
                "read the largest top module, {}, and not {}; `--top` picks one",
                quote(top),
                list(others)
            ),
        }
    }
}
