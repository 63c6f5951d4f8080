//! From the nets of a mapped netlist, in any format, to its instances.

use std::collections::hash_map::Entry;
use std::fmt::Display;

use logic_core::Circuit;
use rustc_hash::{FxHashMap, FxHashSet};
use techlib::{Cell, CellNetlist, Library};

use crate::error::Fault;
use crate::netlist::pair;
use crate::nets::{NetId, Nets};
use crate::text::Span;
use crate::{CellWarning, NetlistReading, ParseErrorKind as Kind, Warning};

/// What drives a net.
#[derive(Clone, Copy)]
pub(crate) enum Role {
    /// One output of an instance of the library's `cell`. An instance is known by one of its nets.
    Cell {
        cell: usize,
        output: usize,
        instance: NetId,
    },
    /// Its one fanin.
    Wire,
    Constant(bool),
    /// Any other logic, which such a netlist must not have.
    Logic,
}

/// A flattened design.
pub(crate) struct Design<N, G> {
    pub(crate) nets: Nets<N, G>,
    pub(crate) inputs: Vec<NetId>,
    pub(crate) outputs: Vec<NetId>,
    /// What a fault of the ports is blamed on.
    pub(crate) span: Span,
    /// Whether a constant, and an output that copies a port, stand for the smallest cells that do
    /// the same. Otherwise they are faults.
    pub(crate) implies_cells: bool,
    pub(crate) warnings: Vec<Warning>,
}

/// What a net of the file comes to. Yosys writes constants and aliases that nothing reads, so a
/// fault counts only where a cell or an output needs the net.
#[derive(Clone)]
enum Image {
    Net(usize),
    /// With the fault that it is without a cell.
    Constant(bool, Fault),
    Fault(Fault),
}

impl<N: Copy + Display, G> Design<N, G> {
    /// Every instance, whether or not an output needs it, with the ports in the order of `circuit`.
    pub(crate) fn instances(
        mut self,
        role: impl Fn(&G) -> Role,
        library: &Library,
        circuit: &Circuit,
    ) -> Result<NetlistReading<CellNetlist>, Fault> {
        let name = |net| self.nets.name(net).to_string();
        let mut in_order = |what, wanted: &[String], ports: &[NetId]| {
            if ports.len() != wanted.len() {
                let kind = Kind::PortCount { what, found: ports.len(), wanted: wanted.len() };
                return Err(kind.at(self.span.clone()));
            }
            let names = Vec::from_iter(ports.iter().copied().map(name));
            let places = pair(what, wanted, &names, &mut self.warnings);
            Ok(Vec::from_iter(places.into_iter().map(|place| ports[place])))
        };
        let inputs = in_order("inputs", circuit.inputs(), &self.inputs)?;
        let outputs = in_order("outputs", circuit.outputs(), &self.outputs)?;

        let mut built = Builder {
            library,
            netlist: CellNetlist::new(inputs.len()),
            names: inputs.iter().copied().map(name).collect(),
            spares: if self.implies_cells { Spares::of(library) } else { Spares::default() },
            ties: [None; 2],
            implied: Vec::new(),
        };
        let mut images = FxHashMap::from_iter(inputs.into_iter().zip((0..).map(Image::Net)));
        let image = |images: &FxHashMap<NetId, Image>, net, span: &Span| {
            let undriven = || Image::Fault(Kind::NoDriver(name(net)).at(span.clone()));
            images.get(&net).cloned().unwrap_or_else(undriven)
        };
        let mut first_nets = FxHashMap::default();
        self.nets.try_for_each_gate(|net, gate, fanins, span| {
            let no_cell = || Kind::NoCell(name(net)).at(span.clone());
            let found = match role(gate) {
                Role::Cell { cell, output, instance } => {
                    if let Entry::Vacant(first) = first_nets.entry(instance) {
                        let pin = |&fanin| built.net(image(&images, fanin, span), || name(fanin));
                        let pins = fanins.iter().map(pin).collect::<Result<_, _>>()?;
                        first.insert(built.add(cell, pins, &name(instance)));
                    }
                    built.names[first_nets[&instance] + output] = name(net);
                    Image::Net(first_nets[&instance] + output)
                }
                Role::Wire => image(&images, fanins[0], span),
                Role::Constant(value) => Image::Constant(value, no_cell()),
                Role::Logic => return Err(no_cell()),
            };
            images.insert(net, found);
            Ok(())
        })?;
        let mut taken = FxHashSet::default();
        for (port, wanted) in outputs.into_iter().zip(circuit.outputs()) {
            let image = image(&images, port, &self.span);
            if matches!(image, Image::Constant(..)) {
                // No two ports share a net, so each has its own tie cell.
                built.ties = [None; 2];
            }
            let net = built.net(image, || name(port))?;
            let is_copy = circuit.inputs().get(net).map_or(!taken.insert(net), |it| it != wanted);
            let net = if is_copy { built.copy(net, &name(port)) } else { net };
            built.netlist.add_output(net);
        }
        let Builder { netlist, names, implied, .. } = built;
        self.warnings.extend(
            (!implied.is_empty()).then_some(Warning::Cells(CellWarning::CellsImplied(implied))),
        );
        Ok(NetlistReading { netlist, nets: names, warnings: self.warnings })
    }
}

/// The cells that a design may imply, each with the output that serves.
#[derive(Default)]
struct Spares {
    /// By value.
    ties: [Option<(usize, usize)>; 2],
    /// A buffer, or else an inverter twice.
    copy: Vec<(usize, usize)>,
}

impl Spares {
    fn of(library: &Library) -> Self {
        let ties = [0b0, 0b1].map(|table| smallest(library, 0, table));
        let inverters = || smallest(library, 1, 0b01).map(|inverter| vec![inverter; 2]);
        let copy = smallest(library, 1, 0b10).map(|buffer| vec![buffer]).or_else(inverters);
        Self { ties, copy: copy.unwrap_or_default() }
    }
}

/// The smallest cell of so many `pins` that has an output with this truth table, and that output.
pub(crate) fn smallest(library: &Library, pins: usize, table: u64) -> Option<(usize, usize)> {
    let output = |cell: &Cell| cell.truth_tables().iter().position(|it| it.blocks() == [table]);
    let cells = library.cells().iter().enumerate().filter(|(_, cell)| cell.pins().len() == pins);
    let found = cells.filter_map(|(at, cell)| Some((cell.area, (at, output(cell)?))));
    found.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, found)| found)
}

struct Builder<'a> {
    library: &'a Library,
    netlist: CellNetlist,
    /// By net.
    names: Vec<String>,
    spares: Spares,
    /// The net that has each constant value.
    ties: [Option<usize>; 2],
    /// The nets of the file that got cells of `spares`.
    implied: Vec<String>,
}

impl Builder<'_> {
    /// Adds an instance, and returns its first net.
    fn add(&mut self, cell: usize, fanins: Vec<usize>, name: &str) -> usize {
        let outputs = self.library.cells()[cell].outputs();
        // An open output has no name in the file.
        self.names.extend(outputs.map(|(pin, _)| format!("{name}/{pin}")));
        let count = self.names.len() - self.netlist.net_count();
        self.netlist.add_with_outputs(cell, fanins, count).start
    }

    fn net(&mut self, image: Image, name: impl Fn() -> String) -> Result<usize, Fault> {
        let (value, fault) = match image {
            Image::Net(net) => return Ok(net),
            Image::Constant(value, fault) => (usize::from(value), fault),
            Image::Fault(fault) => return Err(fault),
        };
        if let Some(net) = self.ties[value] {
            return Ok(net);
        }
        let (cell, output) = self.spares.ties[value].ok_or(fault)?;
        let net = self.add(cell, Vec::new(), &name()) + output;
        self.implied.push(name());
        Ok(*self.ties[value].insert(net))
    }

    /// A new net with the value of `net`. Without spares it is the same, and breaks a design rule.
    fn copy(&mut self, net: usize, name: &str) -> usize {
        let cells = self.spares.copy.clone();
        self.implied.extend((!cells.is_empty()).then(|| name.to_owned()));
        cells.into_iter().fold(net, |net, (cell, output)| self.add(cell, vec![net], name) + output)
    }
}
