//! Reads the transistors of a SPICE file.

mod deck;

use indexmap::IndexSet;
use logic_core::Circuit;
use rustc_hash::FxBuildHasher;
use techlib::{Net, Transistor, TransistorNetlist, spice_cards};

use self::deck::{Deck, Flat};
use super::names::{GROUND, SUPPLY};
use crate::error::Fault;
use crate::netlist::pair;
use crate::{NetlistReading, ParseError, ParseErrorKind as Kind, Warning, decode, pair_by_name};

const SUPPLIES: [&str; 3] = [SUPPLY, "vcc", "vpwr"];
const GROUNDS: [&str; 4] = [GROUND, "gnd", "0", "vgnd"];

/// Reads the last subcircuit of a SPICE file as an implementation of `circuit`.
///
/// Its ports are those of `circuit`, in any order if they have the same names, and otherwise the
/// inputs and then the outputs. The rails are the ports `vdd` and `vss` or `gnd`, or else the last
/// two ports, or else the global nets of those names.
///
/// It holds transistors, instances of other subcircuits, sources of 0 V, which are wires, and
/// capacitors, which are left out. A transistor's model is a [`Model`](techlib::Model)'s name, or a
/// `.model` of MOSFETs in the file. Sizes and bulks are not read.
///
/// # Errors
/// If the file is malformed, has other ports than `circuit`, or has any other element.
pub fn read_spice(
    bytes: &[u8],
    circuit: &Circuit,
) -> Result<NetlistReading<TransistorNetlist>, ParseError> {
    let text = decode(bytes);
    read(&text, circuit).map_err(|fault| fault.locate(text.as_bytes()))
}

fn read(text: &str, circuit: &Circuit) -> Result<NetlistReading<TransistorNetlist>, Fault> {
    let cards = spice_cards(text);
    let deck = Deck::new(&cards, text.len())?;
    let (design, mut warnings) = (deck.design(), Vec::new());
    let refuse = |kind: Kind| kind.at(design.head.span.clone());
    let mut flat = deck.flatten()?;
    let ports = in_order(design.ports(), circuit, &mut warnings).map_err(refuse)?;
    for (rail, aliases) in ports.iter().zip([&GROUNDS[..], &SUPPLIES]) {
        // Node 0 is the ground wherever it stands. Other names are rails only for want of a port.
        let is_global = !design.ports().contains(rail);
        let is_alias = |name: &str| {
            (is_global || name == "0" || name == "gnd") && !ports.iter().any(|port| port == name)
        };
        let aliases = aliases.iter().filter(|name| is_alias(name));
        flat.wires.extend(aliases.map(|&alias| [rail.clone(), alias.to_owned()]));
    }
    let (netlist, nets) = connect(&flat, &ports, circuit.inputs().len()).map_err(refuse)?;
    Ok(NetlistReading { netlist, nets, warnings })
}

/// The names of the ground, the supply, and the circuit's inputs and outputs.
fn in_order(
    given: &[String],
    circuit: &Circuit,
    warnings: &mut Vec<Warning>,
) -> Result<Vec<String>, Kind> {
    let names = circuit.inputs().iter().chain(circuit.outputs());
    let wanted = Vec::from_iter(names.map(|name| name.to_ascii_lowercase()));
    let mut ports = given.to_vec();
    let mut rails = vec![GROUND.to_owned(), SUPPLY.to_owned()];
    // A rail has a port if more ports are left than the circuit has.
    let named = [&GROUNDS[..], &SUPPLIES]
        .map(|names| ports.iter().rev().find(|port| names.contains(&port.as_str())).cloned());
    let spare = ports.len().checked_sub(wanted.len());
    if spare == Some(named.iter().flatten().count()) {
        for (rail, name) in rails.iter_mut().zip(named).filter_map(|(r, name)| Some((r, name?))) {
            ports.retain(|port| *port != name);
            *rail = name;
        }
    } else if spare == Some(2) {
        rails = ports.drain(wanted.len()..).rev().collect();
    }
    if ports.len() != wanted.len() {
        let what = "ports, with the rails,";
        return Err(Kind::PortCount { what, found: given.len(), wanted: wanted.len() + 2 });
    }
    let places = pair_by_name(&wanted, &ports).unwrap_or_else(|| {
        let split = circuit.inputs().len();
        let inputs = pair("inputs", &wanted[..split], &ports[..split], warnings);
        let outputs = pair("outputs", &wanted[split..], &ports[split..], warnings);
        inputs.into_iter().chain(outputs.into_iter().map(|place| split + place)).collect()
    });
    Ok(rails.into_iter().chain(places.into_iter().map(|place| ports[place].clone())).collect())
}

/// The netlist, with wired nets as one, and the name of each net.
fn connect(
    flat: &Flat,
    ports: &[String],
    input_count: usize,
) -> Result<(TransistorNetlist, Vec<String>), Kind> {
    let terminals = flat.transistors.iter().flat_map(|(_, nets)| nets);
    let names: IndexSet<&String, FxBuildHasher> =
        ports.iter().chain(terminals).chain(flat.wires.iter().flatten()).collect();
    let index = |name: &String| names.get_index_of(name).expect("every net is listed");
    let mut wired = petgraph::unionfind::UnionFind::new(names.len());
    for [a, b] in &flat.wires {
        wired.union(index(a), index(b));
    }

    let mut netlist = TransistorNetlist::new(input_count);
    let (sources, outputs) = ports.split_at(2 + input_count);
    let mut nets = sources.to_vec();
    let mut images: Vec<Option<Net>> = vec![None; names.len()];
    for (name, net) in sources.iter().zip(netlist.nets()) {
        if let Some(other) = images[wired.find_mut(index(name))].replace(net) {
            return Err(Kind::Wired(nets[other.index()].clone(), name.clone()));
        }
    }
    let mut net = |name: &String, netlist: &mut TransistorNetlist| {
        *images[wired.find_mut(index(name))].get_or_insert_with(|| {
            nets.push(name.clone());
            netlist.add_net()
        })
    };
    for (model, terminals) in &flat.transistors {
        let [drain, first, second, source] =
            terminals.each_ref().map(|name| net(name, &mut netlist));
        netlist.add(Transistor { model: *model, drain, gates: [first, second], source });
    }
    for name in outputs {
        let output = net(name, &mut netlist);
        netlist.add_output(output);
    }
    Ok((netlist, nets))
}
