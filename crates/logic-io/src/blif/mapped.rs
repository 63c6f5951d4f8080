//! Reads the instances of a mapped netlist, where the reader of circuits keeps only their logic.

use logic_core::Circuit;
use rustc_hash::FxHashMap;
use techlib::{CellNetlist, Library};

use super::flatten::{Logic, unfold};
use super::hierarchy::Hierarchy;
use super::parse::{Table, parse};
use crate::error::Fault;
use crate::mapped::{Design, Role};
use crate::{NetlistReading, ParseError, ParseErrorKind as Kind, RegisterWarning, Warning, decode};

/// Reads the cells of a BLIF file as an implementation of `circuit`.
///
/// Every instance is kept, whether or not an output needs it. Ports match the circuit's as in
/// [`pair_ports`](crate::pair_ports).
///
/// # Errors
/// If the file is malformed, has other ports than `circuit`, or has logic other than cells and
/// wires.
pub fn read_cell_blif(
    bytes: &[u8],
    library: &Library,
    circuit: &Circuit,
) -> Result<NetlistReading<CellNetlist>, ParseError> {
    let text = decode(bytes);
    read(&text, library, circuit)
        .map_err(|fault| fault.locate(text.as_bytes()).explained_by(Some(library)))
}

fn read(
    text: &str,
    library: &Library,
    circuit: &Circuit,
) -> Result<NetlistReading<CellNetlist>, Fault> {
    let models = parse(text, Some(library))?;
    let hierarchy = Hierarchy::new(&models, None)?;
    let (top, (nets, latches)) = (hierarchy.top(), unfold(&hierarchy)?);
    if !latches.is_empty() && circuit.registers().is_empty() {
        return Err(Kind::Expected("a netlist without latches").at(top.span.clone()));
    }
    if let Some(latch) = latches.iter().find(|latch| latch.data.len() > 1) {
        return Err(Kind::Expected("a plain D flip-flop or latch").at(latch.span.clone()));
    }
    let cut = (!latches.is_empty()).then_some(RegisterWarning::Unchecked(latches.len()));
    let cells = FxHashMap::from_iter(library.cells().iter().map(|cell| &cell.name).zip(0..));
    let role = |logic: &Logic| match *logic {
        Logic::Cell { cell, output, instance } => {
            Role::Cell { cell: cells[&cell.name], output, instance }
        }
        Logic::Table(table) if table.fanins.is_empty() => {
            Role::Constant(table.cubes.is_empty() == table.is_off_set)
        }
        Logic::Table(table) if !is_wire(table) => Role::Logic,
        Logic::Table(_) | Logic::Wire => Role::Wire,
    };
    let design = Design {
        nets,
        inputs: top
            .inputs
            .iter()
            .map(|input| input.0)
            .chain(latches.iter().map(|it| it.state))
            .collect(),
        outputs: top.outputs.iter().copied().chain(latches.iter().map(|it| it.data[0])).collect(),
        span: top.span.clone(),
        implies_cells: false,
        warnings: hierarchy
            .warning
            .clone()
            .into_iter()
            .chain(cut.map(Warning::Registers))
            .collect(),
    };
    design.instances(role, library, circuit)
}

fn is_wire(table: &Table) -> bool {
    table.fanins.len() == 1
        && matches!(&table.cubes[..], [cube] if cube.value(0) == Some(!table.is_off_set))
}
