//! Instances of modules and of library cells. A connection is a continuous assignment.

use logic_core::Signal;
use rustc_hash::FxHashMap;
use techlib::Cell;

use super::netlist::Driver;
use super::scope::{Overrides, VariableId};
use super::word::{self, Word};
use super::{Elaborator, repeated};
use crate::ParseErrorKind::{Expected, OpenPin};
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::syntax::{Binding, Direction, ExpressionId, Instance, Module, Name};

impl<'a> Elaborator<'a> {
    pub(super) fn instance(&mut self, instance: &'a Instance<'a>) -> Result<(), Fault> {
        let Name { text, place } = instance.module;
        match (self.modules.get(text), self.cells.get(text)) {
            (Some(&module), _) => self.module_instance(instance, module),
            (None, Some(&cell)) => self.cell_instance(instance, cell),
            (None, None) => Err(place.fault(VerilogError::UndefinedModule(text.into()))),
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
        let overrides: Overrides =
            names.zip(values).filter_map(|(name, id)| Some((name, (self.scope, id?)))).collect();
        let names = module.ports.iter().map(|port| port.text);
        let connections = bind(instance.module, "port", names, &instance.ports)?;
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
        for (net, bit) in nets.clone().zip(self.assigned(id, nets.len())?) {
            self.netlist.drive(net, Driver::Logic(bit), place, &self.variables)?;
        }
        Ok(())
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

    fn cell_instance(&mut self, instance: &Instance, cell: &Cell) -> Result<(), Fault> {
        let place = instance.module.place;
        if instance.ports.iter().any(|port| port.name.is_none()) {
            return Err(place.fault(Expected("the pins of a library cell to be connected by name")));
        }
        bind(instance.module, "parameter", std::iter::empty(), &instance.parameters)?;
        let names = cell.pins().iter().map(|pin| pin.name.as_str()).chain([cell.output.as_str()]);
        let mut connections = bind(instance.module, "port", names, &instance.ports)?;
        let output = connections.pop().flatten();
        let mut inputs: Vec<Signal> = Vec::new();
        for (pin, connection) in cell.pins().iter().zip(connections) {
            let open = || OpenPin { cell: cell.name.clone(), pin: pin.name.clone() };
            let id = connection.ok_or_else(|| place.fault(open()))?;
            inputs.extend(self.assigned(id, 1)?);
        }
        let result = cell.build(&mut self.netlist.logic, &inputs);
        output.map_or(Ok(()), |id| self.drive_from(vec![result], false, id))
    }
}

/// What `bindings` give to each of `names`, the ports or the parameters of `module`.
fn bind<'n>(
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
