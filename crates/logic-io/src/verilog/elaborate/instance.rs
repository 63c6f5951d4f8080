//! Instances of modules and of library cells. A connection is a continuous assignment.

use logic_core::Signal;
use rustc_hash::{FxHashMap, FxHashSet};
use techlib::Cell;

use super::cells::KnownCell;
use super::netlist::Driver;
use super::scope::{Entry, Overrides, VariableId};
use super::word::{self, Word};
use super::{Elaborator, repeated};
use crate::ParseErrorKind::{Expected, OpenPin, UnknownCell};
use crate::error::Fault;
use crate::flip_flop::FlipFlop;
use crate::netlist::rail_level;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;
use crate::verilog::syntax::{
    Binding, Direction, Expression, ExpressionId, Instance, Module, Name,
};

impl<'a> Elaborator<'a> {
    pub(super) fn instance(&mut self, instance: &'a Instance<'a>) -> Result<(), Fault> {
        let Name { text, place } = instance.module;
        let (module, known) = (self.modules.get(text).copied(), self.cells.find(text));
        let is_mapped = self.instances.is_some();
        if let Some(cell) = self.cells.register(text).filter(|_| module.is_none() || is_mapped) {
            return self.register_cell(instance, cell);
        }
        match (module, known) {
            // The cells of a mapped netlist are the library's, whatever models the file has.
            (_, Some(known)) if module.is_none() || is_mapped && known.position.is_some() => {
                self.cell_instance(instance, known, module)
            }
            (Some(module), _) => self.module_instance(instance, module),
            _ if is_mapped => Err(place.fault(UnknownCell(text.into()))),
            _ => match FlipFlop::named(text) {
                Some(cell) => self.flip_flop(instance, cell),
                None => Err(place.fault(VerilogError::UndefinedModule(text.into()))),
            },
        }
    }

    fn module_instance(
        &mut self,
        instance: &Instance<'a>,
        module: &'a Module<'a>,
    ) -> Result<(), Fault> {
        let parameters = module.body.parameters.iter().filter(|parameter| !parameter.is_local);
        let names = parameters.map(|parameter| parameter.name.text);
        let values = bind(instance.module, "parameter", names.clone(), &instance.parameters)?;
        let mut overrides: Overrides =
            names.zip(values).filter_map(|(name, id)| Some((name, (self.scope, id?)))).collect();
        let names = module.ports.iter().map(|port| port.text);
        let mut connections = bind(instance.module, "port", names, &instance.ports)?;
        if let Some(place) = instance.wildcard {
            let named = FxHashSet::from_iter(instance.ports.iter().filter_map(|port| port.name));
            for (position, port) in module.ports.iter().enumerate() {
                if !named.contains(port.text) {
                    let undeclared = || place.fault(VerilogError::Undeclared(port.text.into()));
                    self.find(port.text).ok_or_else(undeclared)?;
                    connections[position] = Some(module.namesakes[position]);
                }
            }
        }
        self.handed_down = self.apply_settings(instance, module, &mut overrides)?;
        let ports = self.unfold(instance.module, |this| this.module(module, &overrides))?;
        for (port, connection) in ports.into_iter().zip(connections) {
            match connection {
                Some(id) => self.connect(port, id)?,
                None => self.leave_open(port, instance.module),
            }
        }
        Ok(())
    }

    fn connect(&mut self, port: VariableId, id: ExpressionId) -> Result<(), Fault> {
        let (variable, place) = (&self.variables[port], self.source.place(id));
        let (nets, is_signed) = (variable.nets(), variable.is_signed);
        if variable.direction == Some(Direction::Output) {
            let bits = nets.map(|net| self.netlist.read(net, place)).collect();
            return self.drive_from(bits, is_signed, id);
        }
        // A supply that is only handed on, to a port that nothing reads, stays unused.
        let layout = variable.layout.clone();
        if self.is_unused(port)
            || !nets.clone().any(|net| self.netlist.is_used(net)) && self.is_inout(id)
        {
            return Ok(());
        }
        for (net, bit) in nets.clone().zip(self.assigned_as(id, nets.len(), layout)?) {
            self.netlist.drive(net, Driver::Logic(bit), place, &self.variables)?;
        }
        Ok(())
    }

    fn is_inout(&mut self, id: ExpressionId) -> bool {
        let Expression::Name(name) = self.source[id] else { return false };
        matches!(self.find(name), Some(Entry::Variable(it)) if self.variables[it].direction == Some(Direction::Inout))
    }

    fn leave_open(&mut self, port: VariableId, module: Name) {
        if self.variables[port].direction == Some(Direction::Input) {
            self.variables[port]
                .nets()
                .for_each(|net| self.netlist.blame_instead(net, module.place));
        }
    }

    fn drive_from(&mut self, bits: Word, is_signed: bool, id: ExpressionId) -> Result<(), Fault> {
        let target = self.target(id)?;
        let bits = word::resized(bits, target.width, is_signed);
        self.drive(target, bits, self.source.place(id))
    }

    fn cell_instance(
        &mut self,
        instance: &Instance,
        known: &KnownCell,
        model: Option<&Module>,
    ) -> Result<(), Fault> {
        let (cell, place) = (known.cell, instance.module.place);
        bind(instance.module, "parameter", std::iter::empty(), &instance.parameters)?;
        if let Some(place) = instance.wildcard {
            return Err(place.fault(VerilogError::Construct("`.*` on a library cell")));
        }
        let is_by_position = instance.ports.iter().any(|port| port.name.is_none());
        let formals = match model {
            _ if !is_by_position => instance.ports.iter().filter_map(|port| port.name).collect(),
            Some(model) => model.ports.iter().map(|port| port.text).collect(),
            None => self.assumed_order(cell, place)?,
        };
        if instance.ports.len() > formals.len() {
            let (name, wanted, given) = (cell.name.clone(), formals.len(), instance.ports.len());
            return Err(place.fault(VerilogError::Count { name, what: "port", wanted, given }));
        }
        let is_power =
            |pin: &str| rail_level(pin).is_some() && cell.pin_names().all(|it| it != pin);
        let named = instance.ports.iter().zip(formals).map(|(port, name)| (port, known.pin(name)));
        let signals = named.filter(|&(_, pin)| !is_power(pin));
        let signals = signals.map(|(port, pin)| Binding { name: Some(pin), ..*port });
        let connections =
            bind(instance.module, "port", cell.pin_names(), &Vec::from_iter(signals))?;
        let mut inputs: Vec<Signal> = Vec::new();
        for (pin, connection) in cell.pins().iter().zip(&connections) {
            let open = || OpenPin { cell: cell.name.clone(), pin: pin.name.clone() };
            let id = connection.ok_or_else(|| place.fault(open()))?;
            inputs.extend(self.assigned(id, 1)?);
        }
        let results = match known.position.filter(|_| self.instances.is_some()) {
            Some(position) => self.keep_instance((position, cell), &inputs, place),
            None => cell.build_outputs(&mut self.netlist.logic, &inputs),
        };
        let mut outputs = results.into_iter().zip(&connections[inputs.len()..]);
        outputs
            .try_for_each(|(bit, id)| id.map_or(Ok(()), |id| self.drive_from(vec![bit], false, id)))
    }

    /// The order of the pins of a cell without a module. Only a proof can bear such a guess out.
    fn assumed_order<'c>(&mut self, cell: &'c Cell, place: Place) -> Result<Vec<&'c str>, Fault> {
        let by_name =
            || place.fault(Expected("the pins of a library cell to be connected by name"));
        let instances = self.instances.as_mut().ok_or_else(by_name)?;
        instances.is_order_assumed = true;
        let mut pins = Vec::from_iter(cell.pin_names());
        pins.rotate_right(if instances.has_outputs_first { cell.output_count() } else { 0 });
        Ok(pins)
    }
}

/// What `bindings` give to each of `names`, the ports or the parameters of `module`.
pub(super) fn bind<'n>(
    module: Name,
    what: &'static str,
    names: impl Iterator<Item = &'n str>,
    bindings: &[Binding],
) -> Result<Vec<Option<ExpressionId>>, Fault> {
    let names = Vec::from_iter(names);
    let (wanted, given) = (names.len(), bindings.len());
    let positions: FxHashMap<&str, usize> = names.into_iter().zip(0..).collect();
    let mut bound = vec![None; wanted];
    for (position, &Binding { name, value, place }) in bindings.iter().enumerate() {
        let position = match name {
            Some(name) => *positions.get(name).ok_or_else(|| {
                let (module, name) = (module.text.into(), name.into());
                place.fault(VerilogError::UnknownMember { module, what, name })
            })?,
            None if position < wanted => position,
            None => {
                let name = module.text.into();
                return Err(place.fault(VerilogError::Count { name, what, wanted, given }));
            }
        };
        if bound[position].replace(value).is_some() {
            return Err(repeated(Name { text: name.unwrap_or_default(), place }));
        }
    }
    Ok(bound.into_iter().map(Option::flatten).collect())
}
