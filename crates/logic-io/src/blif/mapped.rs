//! Reads the instances of a mapped netlist, where the reader of circuits keeps only their logic.

use std::collections::hash_map::Entry;

use logic_core::Circuit;
use rustc_hash::FxHashMap;
use techlib::{CellNetlist, Library};

use super::flatten::{Logic, unfold};
use super::hierarchy::Hierarchy;
use super::parse::{Table, parse};
use crate::error::Fault;
use crate::netlist::pair;
use crate::nets::NetId;
use crate::text::Span;
use crate::{NetlistReading, ParseError, ParseErrorKind as Kind, decode};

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
    read(&text, library, circuit).map_err(|fault| fault.locate(text.as_bytes()))
}

fn read(
    text: &str,
    library: &Library,
    circuit: &Circuit,
) -> Result<NetlistReading<CellNetlist>, Fault> {
    let models = parse(text, Some(library))?;
    let hierarchy = Hierarchy::new(&models, None)?;
    let (top, (flat, latches)) = (hierarchy.top(), unfold(&hierarchy)?);
    if !latches.is_empty() {
        return Err(Kind::Expected("a netlist without latches").at(top.span.clone()));
    }
    let mut warnings = Vec::from_iter(hierarchy.warning.clone());
    let mut in_order = |what, wanted: &[String], ports: Vec<NetId>| {
        if ports.len() != wanted.len() {
            let kind = Kind::PortCount { what, found: ports.len(), wanted: wanted.len() };
            return Err(kind.at(top.span.clone()));
        }
        let names = Vec::from_iter(ports.iter().map(|&net| flat.name(net).to_owned()));
        Ok(Vec::from_iter(pair(what, wanted, &names, &mut warnings).into_iter().map(|k| ports[k])))
    };
    let inputs = in_order("inputs", circuit.inputs(), top.inputs.iter().map(|i| i.0).collect())?;
    let outputs = in_order("outputs", circuit.outputs(), top.outputs.clone())?;

    let cells = FxHashMap::from_iter(library.cells().iter().map(|cell| &cell.name).zip(0..));
    let mut netlist = CellNetlist::new(inputs.len());
    let mut nets = Vec::from_iter(inputs.iter().map(|&net| flat.name(net).to_owned()));
    // Yosys writes constants and aliases that nothing reads, so such a net is a fault only where a
    // cell or an output needs it.
    let mut images = FxHashMap::from_iter(inputs.into_iter().zip((0..).map(Ok)));
    let image = |images: &FxHashMap<NetId, Result<usize, Fault>>, net, span: &Span| {
        let undriven = || Err(Kind::NoDriver(flat.name(net).to_owned()).at(span.clone()));
        images.get(&net).cloned().unwrap_or_else(undriven)
    };
    let mut first_nets = FxHashMap::default();
    flat.try_for_each_gate(|net, logic, fanins, span| {
        let no_cell = || Kind::NoCell(flat.name(net).to_owned()).at(span.clone());
        let found = match logic {
            &Logic::Cell { cell, output, instance } => {
                if let Entry::Vacant(first) = first_nets.entry(instance) {
                    let fanins = fanins.iter().map(|&fanin| image(&images, fanin, span));
                    let (fanins, count) = (fanins.collect::<Result<_, _>>()?, cell.output_count());
                    first.insert(netlist.add_with_outputs(cells[&cell.name], fanins, count).start);
                    // An open output has no name in the file.
                    let open = |(pin, _)| format!("{}/{pin}", flat.name(instance));
                    nets.extend(cell.outputs().map(open));
                }
                let own = first_nets[&instance] + output;
                flat.name(net).clone_into(&mut nets[own]);
                Ok(own)
            }
            Logic::Table(_) if fanins.is_empty() => Err(no_cell()),
            Logic::Table(table) if !is_wire(table) => return Err(no_cell()),
            _ => image(&images, fanins[0], span),
        };
        images.insert(net, found);
        Ok(())
    })?;
    for net in outputs {
        netlist.add_output(image(&images, net, &top.span)?);
    }
    Ok(NetlistReading { netlist, nets, warnings })
}

fn is_wire(table: &Table) -> bool {
    table.fanins.len() == 1
        && matches!(&table.cubes[..], [cube] if cube.value(0) == Some(!table.is_off_set))
}
