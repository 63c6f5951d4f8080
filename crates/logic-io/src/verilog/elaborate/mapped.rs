//! Reads the instances of a mapped netlist, where the reader of circuits keeps only their logic.
//!
//! The design is unfolded as any other, but the outputs of a library cell stay nets without logic.
//! Whatever else drives a net must then have folded to a wire or a constant.

use logic_core::{Circuit, Network, Node, Signal};
use rustc_hash::{FxHashMap, FxHashSet};
use techlib::{Cell, CellNetlist, Library};

use super::cells::Cells;
use super::netlist::{Driver, NetId};
use super::{Elaborator, modules, top};
use crate::error::Fault;
use crate::mapped::{Design, Role};
use crate::netlist::rail_level;
use crate::nets::Nets;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;
use crate::verilog::stack::Stack;
use crate::verilog::syntax::{Module, Source};
use crate::{CellWarning, NetlistReading, RegisterWarning, Warning, pair_by_name};

/// The most pins of a cell that is compared with its model, by truth tables.
const MOST_COMPARED_PINS: usize = 12;

/// The instances of library cells so far.
#[derive(Default)]
pub(super) struct Instances {
    /// Whether a connection by position has the outputs first, where no module tells.
    pub(super) has_outputs_first: bool,
    /// Whether there was such a connection.
    pub(super) is_order_assumed: bool,
    /// The cell of each, its first net and its place. It has a net for each pin, inputs first.
    list: Vec<(usize, NetId, Place)>,
}

/// The cells of the top module of `source`, a file of `length` bytes.
pub(in crate::verilog) fn mapped(
    (source, length): (&Source, usize),
    library: &Library,
    circuit: &Circuit,
    stack: &Stack,
) -> Result<NetlistReading<CellNetlist>, Fault> {
    let modules = modules(source)?;
    let known = Cells::new(Some(library), "");
    let top = top(source, None, |name| known.find(name).is_some())?;
    let cells = Cells::new(Some(library), top.name.text);
    let start = || Elaborator::new((source, length), &modules, &cells, stack);
    let attempt = |has_outputs_first| {
        let mut elaborator = start();
        elaborator.instances = Some(Instances { has_outputs_first, ..Instances::default() });
        let reading = elaborator.cell_netlist(top, library, circuit);
        (reading, elaborator.instances.is_some_and(|it| it.is_order_assumed))
    };
    // Under the wrong order the first cells would drive the inputs, so only one can be sound.
    let mut reading = match attempt(false) {
        (Err(fault), true) => attempt(true).0.or(Err(fault)),
        (reading, _) => reading,
    }?;
    let differing = differing_models(source, &cells, top, start);
    reading.warnings.extend(
        (!differing.is_empty()).then_some(Warning::Cells(CellWarning::ModelsDiffer(differing))),
    );
    Ok(reading)
}

impl<'a> Elaborator<'a> {
    /// Notes an instance of the library's cell at `position`, and gives its outputs.
    pub(super) fn keep_instance(
        &mut self,
        (position, cell): (usize, &Cell),
        inputs: &[Signal],
        place: Place,
    ) -> Vec<Signal> {
        let first = self.netlist.logic.inputs().len();
        self.instances.iter_mut().for_each(|all| all.list.push((position, first, place)));
        inputs.iter().for_each(|&pin| _ = self.netlist.add_unnamed(Driver::Logic(pin), place));
        cell.outputs().map(|_| self.netlist.add_unnamed(Driver::Missing, place)).collect()
    }

    fn cell_netlist(
        &mut self,
        top: &'a Module<'a>,
        library: &Library,
        circuit: &Circuit,
    ) -> Result<NetlistReading<CellNetlist>, Fault> {
        let ports = self.module(top, &FxHashMap::default())?;
        let [mut inputs, mut outputs] = self.port_nets(ports)?;
        self.turn_state_inverters(library, &outputs)?;
        let instances = self.instances.as_ref().map_or(&[][..], |all| &all.list);
        let mut names = self.net_names(instances, library);
        // A circuit without registers has no ports for them, so they then count as logic.
        let cut = if circuit.registers().is_empty() { Vec::new() } else { self.registers.drafts() };
        for (draft, name) in
            cut.iter().zip(self.register_names(&cut, &[&inputs[..], &outputs].concat()))
        {
            (names[draft.data], names[draft.state]) = (format!("{name}_in"), name);
        }
        inputs.extend(cut.iter().map(|draft| draft.state));
        outputs.extend(cut.iter().map(|draft| draft.data));
        let controls = FxHashSet::from_iter(cut.iter().flat_map(|draft| draft.controls()));
        let (mut nets, span) = (Nets::new(), top.name.place.span());
        nets.add(names.iter().map(String::as_str));

        let mut rails = Vec::new();
        if inputs.len() > circuit.inputs().len() {
            let is_signal = |net: &NetId| {
                rail_level(&names[*net]).is_none() || circuit.inputs().contains(&names[*net])
            };
            (inputs, rails) = inputs.into_iter().partition(is_signal);
        }
        for net in rails {
            nets.drive(net, Role::Constant(rail_level(&names[net]) == Some(true)), [], &span)?;
        }
        restore_omitted(&mut outputs, &inputs, &names, circuit);
        inputs.iter().try_for_each(|&net| nets.drive_input(net, &span))?;
        for &(cell, instance, place) in instances {
            let pins = instance..instance + library.cells()[cell].pins().len();
            for output in 0..library.cells()[cell].output_count() {
                let role = Role::Cell { cell, output, instance };
                nets.drive(pins.end + output, role, pins.clone(), &place.span())?;
            }
        }
        let logic = &self.netlist.logic;
        for (net, input) in logic.inputs().iter().enumerate().filter(|it| !controls.contains(&it.0))
        {
            let (signal, place) = match self.netlist.driver(input.node()) {
                Some((Driver::Logic(signal), place)) => (signal, place),
                Some((Driver::State, place)) if cut.is_empty() => (!*input, place),
                _ => continue,
            };
            let (role, fanin) = match logic.node(signal.node()) {
                Node::Constant => (Role::Constant(signal == Signal::TRUE), None),
                Node::Input(from) if !signal.is_complemented() => (Role::Wire, Some(from as NetId)),
                _ => (Role::Logic, None),
            };
            nets.drive(net, role, fanin, &place.span())?;
        }
        let assumed = self.instances.iter().filter(|all| all.is_order_assumed);
        let warnings = assumed
            .map(|all| Warning::Cells(CellWarning::PinsByPosition(all.has_outputs_first)))
            .chain(
                (!cut.is_empty())
                    .then_some(Warning::Registers(RegisterWarning::Unchecked(cut.len()))),
            )
            .collect();
        let design = Design { nets, inputs, outputs, span, implies_cells: true, warnings };
        design.instances(|&role| role, library, circuit)
    }

    /// A netlist is cut at true states. So where a register's inverted output feeds an inverter, that
    /// cell is turned around: its output is the state, and it makes the complement from that.
    fn turn_state_inverters(&mut self, library: &Library, outputs: &[NetId]) -> Result<(), Fault> {
        let mut complements = std::mem::take(&mut self.registers.complements);
        if complements.is_empty() {
            return Ok(());
        }
        let source = |this: &Self, net| match this.netlist.driver_of(net) {
            Driver::Logic(signal) if !signal.is_complemented() => this.net_of(signal),
            _ => None,
        };
        // The state for the output of each inverter, and the new source of the nets around it.
        let (mut states, mut turned) = (FxHashMap::default(), Vec::new());
        for &(cell, pin, _) in self.instances.iter().flat_map(|all| &all.list) {
            let cell = &library.cells()[cell];
            if let Some(complement) = source(self, pin).filter(|it| complements.contains_key(it))
                && cell.pins().len() == 1
                && matches!(&cell.truth_tables()[..], [table] if table.blocks() == [0b01])
                && let Some((state, _)) = complements.remove(&complement)
            {
                states.insert(pin + 1, state);
                turned.extend([(pin, state), (complement, pin + 1)]);
            }
        }
        let nets = 0..self.netlist.logic.inputs().len();
        let reads = Vec::from_iter(nets.filter_map(|net| Some((net, source(self, net)?))));
        let mut read = reads.iter().map(|(_, source)| source).chain(outputs);
        if let Some((_, place)) = read.find_map(|net| complements.get(net)) {
            let construct = "an inverted output of a flip-flop cell that feeds no inverter";
            return Err(place.fault(VerilogError::Construct(construct)));
        }
        let readers = reads.into_iter().filter_map(|(net, from)| Some((net, *states.get(&from)?)));
        for (net, from) in readers.chain(turned) {
            self.netlist.reconnect(net, Driver::Logic(self.netlist.logic.input(from)));
        }
        complements.into_keys().for_each(|unread| self.netlist.reconnect(unread, Driver::Missing));
        Ok(())
    }

    /// The net of a pin is called after its cell. Any other without a variable is an `x` or a `z`.
    fn net_names(&self, instances: &[(usize, NetId, Place)], library: &Library) -> Vec<String> {
        let mut names = vec!["x".to_owned(); self.netlist.logic.inputs().len()];
        for variable in &self.variables {
            variable.nets().enumerate().for_each(|(bit, net)| names[net] = variable.bit_name(bit));
        }
        for &(cell, first, _) in instances {
            let cell = &library.cells()[cell];
            for (pin, name) in cell.pin_names().zip(&mut names[first..]) {
                *name = format!("{}/{pin}", cell.name);
            }
        }
        names
    }
}

/// ABC leaves out each output that is an input by name too. If just those are missing, they are put
/// back in their places.
fn restore_omitted(
    outputs: &mut Vec<NetId>,
    inputs: &[NetId],
    names: &[String],
    circuit: &Circuit,
) {
    let inputs = FxHashMap::from_iter(inputs.iter().map(|&net| (&names[net], net)));
    let omitted = Vec::from_iter(circuit.outputs().iter().map(|name| inputs.get(name).copied()));
    if omitted.iter().filter(|input| input.is_none()).count() == outputs.len() {
        let mut given = std::mem::take(outputs).into_iter();
        outputs.extend(omitted.into_iter().filter_map(|input| input.or_else(|| given.next())));
    }
}

/// The modules that are named after a cell, and compute something else. One that is no logic that
/// we read, such as a black box, claims nothing.
fn differing_models<'a>(
    source: &'a Source<'a>,
    cells: &Cells,
    top: &Module,
    start: impl Fn() -> Elaborator<'a>,
) -> Vec<String> {
    let mut steps = 0;
    let mut differs = |module: &'a Module<'a>| {
        let known = cells.find(module.name.text).filter(|_| module.name.text != top.name.text)?;
        let (cell, mut elaborator) = (known.cell.circuit(), start());
        (cell.inputs().len() <= MOST_COMPARED_PINS).then_some(())?;
        // All models share one budget.
        elaborator.steps = steps;
        let ports = elaborator.module(module, &FxHashMap::default());
        steps = elaborator.steps;
        let model = elaborator.circuit(module.name, ports.ok()?).ok()?.0.circuit;
        let own =
            |names: &[String]| Vec::from_iter(names.iter().map(|name| known.pin(name).to_owned()));
        let pins = pair_by_name(&own(model.inputs()), cell.inputs())?;
        let outputs = pair_by_name(cell.outputs(), &own(model.outputs()))?;
        let mut logic = Network::with_inputs(pins.len());
        let pins = Vec::from_iter(pins.into_iter().map(|pin| logic.input(pin)));
        let built = logic.append(model.network(), &pins);
        logic.set_outputs(outputs.into_iter().map(|output| built[output]).collect());
        Some(logic.truth_tables() != cell.network().truth_tables())
    };
    let differing = source.modules.iter().filter(|module| differs(module) == Some(true));
    differing.map(|module| module.name.text.to_owned()).collect()
}
