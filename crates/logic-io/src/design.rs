//! Designs of several files, and how the readers ask for files without touching any.

use std::io;
use std::path::{Path, PathBuf};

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
