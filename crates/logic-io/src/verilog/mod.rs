//! Verilog: tokens, then a syntax tree, then one flat circuit.

mod elaborate;
mod error;
mod file_list;
mod folder;
mod identifier;
mod interface;
mod lex;
mod limits;
mod macros;
mod modules;
mod number;
mod parse;
mod preprocess;
mod sources;
mod stack;
mod syntax;
mod write;
mod write_cells;
mod write_registers;

use std::path::Path;

use logic_core::Circuit;
use techlib::{CellNetlist, Library};

pub use self::error::VerilogError;
pub use self::file_list::parse_define;
pub(crate) use self::identifier::LINKED_CELLS;
use self::sources::Sources;
use self::stack::Stack;
pub use self::write::write_verilog;
pub use self::write_cells::write_cell_verilog;
use crate::error::Fault;
use crate::{
    Design, FileSystem, FolderWarning, NetlistReading, ParseError, ParseErrorKind, ReadOptions,
    Reading, Warning, decode,
};

/// Reads the cells of a structural Verilog file as an implementation of `circuit`.
///
/// Every instance is kept, whether or not an output needs it. Ports match the circuit's as in
/// [`pair_ports`](crate::pair_ports). A module that is named after a cell gives only the order of
/// its pins, and power pins are skipped. A constant, and an output that copies another port, stand
/// for the smallest cells that do the same, which are added with a warning.
///
/// # Errors
/// If the file is malformed, has other ports than `circuit`, or has logic other than cells, wires
/// and constants.
pub fn read_cell_verilog(
    bytes: &[u8],
    library: &Library,
    circuit: &Circuit,
) -> Result<NetlistReading<CellNetlist>, ParseError> {
    let mut sources = Sources::new(None);
    let read = sources.give(Path::new(""), decode(bytes).into_owned()).and_then(|()| {
        stack::with_stack(|stack| {
            let source = parse::parse(&sources, stack)?;
            elaborate::mapped((&source, sources.length()), library, circuit, stack)
        })
    });
    read.map_err(|fault| sources.locate(fault).explained_by(Some(library)))
}

/// Reads the top module.
pub(crate) fn read(
    design: Design,
    file_system: Option<&dyn FileSystem>,
    options: &ReadOptions,
) -> Result<Reading, ParseError> {
    let mut sources = Sources::new(file_system);
    let skipped = gather(&mut sources, design, options).map_err(|fault| sources.locate(fault))?;
    let attempt =
        |sources: &Sources| stack::with_stack(|stack| read_top(sources, design, options, stack));
    let fault = match attempt(&sources) {
        Ok(mut reading) => {
            reading.warnings.splice(0..0, skipped);
            return Ok(reading);
        }
        Err(fault) => fault,
    };
    // A place is one span. The same fault, met again, tells where it is in the body of its macro.
    sources.points_into_macros = sources.is_at_macro(&fault);
    let in_macro = sources.points_into_macros.then(|| attempt(&sources).err()).flatten();
    let in_macro = in_macro.filter(|inner| inner.kind == fault.kind && inner.span != fault.span);
    let in_macro = in_macro.map(|inner| Box::new(sources.location(&inner)));
    Err(ParseError { in_macro, ..sources.locate(fault) }.explained_by(options.library.as_ref()))
}

/// Finds the root files, the include folders and the macros that are given beforehand.
fn gather(
    sources: &mut Sources,
    design: Design,
    options: &ReadOptions,
) -> Result<Option<Warning>, Fault> {
    let listed = match design {
        Design::List(path) => file_list::add(sources, path)?,
        _ => Vec::new(),
    };
    sources.configure(options, &listed)?;
    match design {
        Design::File(path, bytes) => sources.give(path, decode(bytes).into_owned()).map(|()| None),
        Design::Folder(paths) => folder::add(sources, paths),
        Design::List(_) => Ok(None),
    }
}

fn read_top(
    sources: &Sources,
    design: Design,
    options: &ReadOptions,
    stack: &Stack,
) -> Result<Reading, Fault> {
    let mut source = parse::parse(sources, stack).map_err(|fault| match (&fault.kind, design) {
        (ParseErrorKind::Empty, Design::Folder(_) | Design::List(_)) => {
            ParseErrorKind::from(VerilogError::NoModule).at(0..0)
        }
        _ => fault,
    })?;
    if sources.has_several_files() {
        modules::prune(&mut source, sources, options.top.as_deref())?;
    }
    let elaborate = |options: &ReadOptions| -> Result<Reading, Fault> {
        let (mut reading, unknowns) =
            elaborate::elaborate(&source, sources.length(), options, stack)?;
        reading.warnings.extend(sources.warnings(unknowns, Warning::UnknownsAsZero));
        Ok(reading)
    };
    match (elaborate(options), design) {
        (
            Err(Fault { kind: ParseErrorKind::Verilog(VerilogError::SeveralTops(tops)), .. }),
            Design::Folder(_),
        ) => {
            let mut others = modules::by_size(tops, &source, sources)?;
            let top = others.remove(0);
            let mut reading = elaborate(&options.clone().with_top(Some(top.clone())))?;
            reading.warnings.insert(0, Warning::Folder(FolderWarning::LargestTop { top, others }));
            Ok(reading)
        }
        (reading, _) => reading,
    }
}
