//! The body of a module: first every scope and name, then the logic.

use std::rc::Rc;

use logic_core::Signal;
use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::Value;
use super::netlist::Driver;
use super::scope::{Entry, Overrides, ScopeId, VariableId};
use super::select::{Range, Start, Target};
use super::{Elaborator, is_not, repeated, word};
use crate::ParseErrorKind::Expected;
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;
use crate::verilog::syntax::{
    Block, DataType, Declaration, Expression, ExpressionId, Gate, Generate, Item, Module, Name,
};

/// The items of a module and of its generate blocks, each with its scope.
type Bodies<'a> = Vec<(ScopeId, &'a [Item<'a>])>;

impl<'a> Elaborator<'a> {
    /// Builds one copy of `module`, and gives its ports. Its inputs are left to be driven.
    pub(super) fn module(
        &mut self,
        module: &'a Module<'a>,
        overrides: &Overrides,
    ) -> Result<Vec<VariableId>, Fault> {
        let unit = self.unit_scope()?;
        let (scope, mut bodies) = (self.add_scope(Some(unit)), Bodies::new());
        let ports = self.within(scope, |this| {
            let handed_down = std::mem::take(&mut this.handed_down);
            this.expand(&module.body, overrides, &mut bodies)?;
            // They come last, since the outermost `defparam` prevails.
            handed_down.into_iter().for_each(|setting| this.post(setting));
            this.ports(module)
        })?;
        for &(scope, items) in bodies.iter().filter(|_| module.has_implicit_nets) {
            self.within(scope, |this| items.iter().try_for_each(|item| this.imply_nets(item)))?;
        }
        for (scope, items) in bodies {
            self.within(scope, |this| items.iter().try_for_each(|item| this.item(item)))?;
            self.refuse_stray_settings(scope)?;
        }
        Ok(ports)
    }

    fn ports(&self, module: &Module) -> Result<Vec<VariableId>, Fault> {
        let (mut listed, mut ports) = (FxHashSet::default(), Vec::new());
        for &name in &module.ports {
            let port = self.own_variable(name.text, name.place).ok();
            let port = port.filter(|&port| self.variables[port].direction.is_some());
            ports.push(port.ok_or_else(|| {
                is_not(name.text, "declared as an input or an output", name.place)
            })?);
            if !listed.insert(name.text) {
                return Err(repeated(name));
            }
        }
        let mut directed = module.body.declarations.iter().filter(|port| port.direction.is_some());
        match directed.find(|port| !listed.contains(port.name.text)) {
            Some(port) => {
                Err(is_not(port.name.text, "in the module's list of ports", port.name.place))
            }
            None => Ok(ports),
        }
    }

    /// Declares the names of `block` in the current scope, and unfolds its generate constructs.
    fn expand(
        &mut self,
        block: &'a Block<'a>,
        overrides: &Overrides,
        bodies: &mut Bodies<'a>,
    ) -> Result<(), Fault> {
        self.declare(block, overrides)?;
        bodies.push((self.scope, &block.items));
        block.generates.iter().try_for_each(|generate| self.generate(generate, bodies))
    }

    fn generate(&mut self, generate: &Generate<'a>, bodies: &mut Bodies<'a>) -> Result<(), Fault> {
        const CONDITION: &str = "the condition of a generate construct";
        let source = self.source;
        let mut expand = |this: &mut Self, body, place| {
            this.nested(place, |this| this.expand(body, &Overrides::default(), bodies))
        };
        match *generate {
            Generate::Choice(ref arms) => {
                for &(condition, body) in arms {
                    if condition
                        .map_or(Ok(true), |condition| self.decision(condition, CONDITION))?
                    {
                        let (scope, body) = (self.add_scope(Some(self.scope)), &source[body]);
                        let place = condition.map(|id| source.place(id)).unwrap_or_default();
                        self.within(scope, |this| expand(this, body, place))?;
                        return body
                            .label
                            .map_or(Ok(()), |name| self.define(name, Entry::Block(scope)));
                    }
                }
                Ok(())
            }
            Generate::Loop { counter, start, condition, next, body } => {
                let (mut bits, mut blocks) = (self.assigned(start, 32)?, FxHashMap::default());
                self.unroll(counter.place, |this| {
                    let value = Value { bits: std::mem::take(&mut bits), is_signed: true };
                    let varies = || counter.place.fault(VerilogError::NotConstant("a `genvar`"));
                    let index = value.integer().ok_or_else(varies)?;
                    let scope = this.add_scope(Some(this.scope));
                    this.within(scope, |this| {
                        this.define(
                            counter,
                            Entry::Constant(Rc::new((value, Range::of_width(32), None))),
                        )?;
                        if !this.decision(condition, CONDITION)? {
                            return Ok(false);
                        }
                        if blocks.insert(index, Entry::Block(scope)).is_some() {
                            return Err(counter.place.fault(Expected("a loop that ends")));
                        }
                        expand(this, &source[body], counter.place)?;
                        bits = this.assigned(next, 32)?;
                        Ok(true)
                    })
                })?;
                source[body]
                    .label
                    .map_or(Ok(()), |name| self.define(name, Entry::Array(blocks.into())))
            }
        }
    }

    /// Declares a scalar wire for each unknown name that `item` connects or assigns.
    fn imply_nets(&mut self, item: &Item) -> Result<(), Fault> {
        match item {
            Item::Assign { target, .. } => self.imply_net(*target),
            Item::Gate { terminals, .. } => terminals.iter().try_for_each(|&id| self.imply_net(id)),
            Item::Instance(instance) => instance
                .ports
                .iter()
                .filter_map(|port| port.value)
                .try_for_each(|id| self.imply_net(id)),
            Item::Process { .. } | Item::Initial { .. } | Item::InitAttribute { .. } => Ok(()),
        }
    }

    fn imply_net(&mut self, id: ExpressionId) -> Result<(), Fault> {
        let (source, place) = (self.source, self.source.place(id));
        match source[id] {
            Expression::Name(text) if self.find(text).is_none() => {
                let (name, data_type) = (Name { text, place }, DataType::default());
                self.declaration(&Declaration { name, direction: None, data_type, elements: None })
            }
            Expression::Concatenation(ref parts) => {
                self.nested(place, |this| parts.iter().try_for_each(|&part| this.imply_net(part)))
            }
            _ => Ok(()),
        }
    }

    fn item(&mut self, item: &'a Item<'a>) -> Result<(), Fault> {
        match *item {
            Item::Assign { target: id, value } => {
                let target = self.target(id)?;
                let bits = self.assigned_as(value, target.width, target.layout.clone())?;
                self.drive(target, bits, self.source.place(id))
            }
            Item::Gate { gate, ref terminals } => self.gate(gate, terminals),
            Item::Process { ref trigger, body, place } => self.run_process(trigger, body, place),
            Item::Initial { target, value } => self.initialise(target, value),
            Item::InitAttribute { target, value } => self.note_init(target, value),
            Item::Instance(ref instance) => self.instance(instance),
        }
    }

    fn gate(&mut self, gate: Gate, terminals: &[ExpressionId]) -> Result<(), Fault> {
        let too_wide = |place: Place| place.fault(Expected("one bit at the terminal of a gate"));
        let (outputs, inputs) =
            terminals.split_at(gate.operator.map_or(terminals.len() - 1, |_| 1));
        let mut bits = Vec::with_capacity(inputs.len());
        for &input in inputs {
            match self.value(input)?.bits[..] {
                [bit, ref rest @ ..] if word::is_constant(rest) => bits.push(bit),
                _ => return Err(too_wide(self.source.place(input))),
            }
        }
        let result = match gate.operator {
            Some(operator) => self.netlist.reduce(operator, bits),
            None => bits[0],
        };
        for &output in outputs {
            let (target, place) = (self.target(output)?, self.source.place(output));
            if target.width != 1 {
                return Err(too_wide(place));
            }
            self.drive(target, [result ^ gate.is_inverted], place)?;
        }
        Ok(())
    }

    pub(super) fn drive(
        &mut self,
        target: Target,
        bits: impl IntoIterator<Item = Signal>,
        place: Place,
    ) -> Result<(), Fault> {
        self.spend(target.width, place)?;
        let mut bits = bits.into_iter();
        for (variable, window) in target.parts {
            let (Start::Fixed(start), None) = (window.start, self.arrays.selection(variable))
            else {
                return Err(place.fault(VerilogError::NotConstant("the index of a driven net")));
            };
            let nets = self.variables[variable].nets().skip(start).take(window.width);
            for (net, bit) in nets.zip(&mut bits) {
                self.netlist.drive(net, Driver::Logic(bit), place, &self.variables)?;
            }
        }
        Ok(())
    }
}
