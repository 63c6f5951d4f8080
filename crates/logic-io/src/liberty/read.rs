//! From the bytes of a Liberty file to its cells.

use rustc_hash::FxHashSet;
use techlib::Liberty;

use super::header::Header;
use super::syntax::{Node, Tree};
use super::{cell, register};
use crate::error::Fault;
use crate::{ParseError, ParseErrorKind as Kind, decode, limits, unpack};

/// Reads a Liberty file, plain or gzipped. Several `library` groups in it are joined.
///
/// ```
/// let file = br#"library (tiny) {
///   cell (INV) {
///     area : 1.5;
///     pin (A) { direction : input; }
///     pin (Y) { direction : output; function : "A'"; }
///   }
/// }"#;
/// let liberty = logic_io::read_liberty(file)?;
/// assert_eq!(liberty.cells[0].formula(), "!A");
/// # Ok::<(), logic_io::ParseError>(())
/// ```
///
/// # Errors
/// If the file is malformed or passes a size limit. Spans refer to the [unpacked](unpack) text.
pub fn read_liberty(bytes: &[u8]) -> Result<Liberty, ParseError> {
    let bytes = unpack(bytes)?;
    let text = decode(&bytes);
    libraries(&text).map_err(|fault| fault.locate(text.as_bytes()))
}

fn libraries(text: &str) -> Result<Liberty, Fault> {
    let (tree, mut names) = (Tree::parse(text)?, FxHashSet::default());
    let mut groups = tree.libraries();
    let mut liberty = library(groups.next().ok_or(Kind::Empty.at(0..0))?, &mut names)?;
    for (group, count) in groups.zip(2..) {
        limits::LIBRARIES.check(count, &group.span_of(group.name()))?;
        let other = library(group, &mut names)?;
        liberty.join(other).map_err(|error| group.refuse(Kind::Join(error)))?;
    }
    Ok(liberty)
}

/// `names` has those of the cells so far.
fn library<'a>(group: Node<'a>, names: &mut FxHashSet<&'a str>) -> Result<Liberty, Fault> {
    let header = Header::read(group)?;
    let mut liberty = header.liberty()?;
    for group in group.all("cell") {
        let name = group.text();
        if name.is_empty() {
            return Err(group.refuse(Kind::Expected("the name of the cell")));
        } else if !names.insert(name) {
            return Err(group.refuse(Kind::Repeated(name.to_owned())));
        }
        limits::CELLS.check(names.len(), &group.span_of(name))?;
        let (cell, exclusion) = cell::read(group, &header)?;
        liberty.cells.extend(cell);
        liberty.registers.extend(register::read(group));
        liberty.excluded.extend(exclusion.map(|exclusion| (name.to_owned(), exclusion)));
    }
    Ok(liberty)
}
