//! Scopes, and the variables, constants and functions that their names stand for.

use std::rc::Rc;

use logic_core::Signal;
use rustc_hash::FxHashMap;

use super::array::Slice;
use super::expression::{Mode, Value};
use super::netlist::{NetId, Z};
use super::procedure::Held;
use super::select::Range;
use super::{Elaborator, is_not, repeated};
use crate::ParseErrorKind::Expected;
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;
use crate::verilog::limits::NAME_STEPS;
use crate::verilog::syntax::{
    Block, DataType, Declaration, Direction, Expression, ExpressionId, Function, Name, Parameter,
    Selector, Storage,
};

pub(super) type ScopeId = usize;
pub(super) type VariableId = usize;

/// The values that an instance gives to parameters, each with the scope that it is written in.
pub(super) type Overrides<'a> = FxHashMap<&'a str, (ScopeId, ExpressionId)>;

pub(super) struct Scope<'a> {
    parent: Option<ScopeId>,
    names: FxHashMap<&'a str, Entry<'a>>,
}

#[derive(Clone)]
pub(super) enum Entry<'a> {
    Variable(VariableId),
    Constant(Rc<(Value, Range)>),
    /// A function, and the scope that defines it.
    Function(&'a Function<'a>, ScopeId),
    Block(ScopeId),
    /// An unpacked array, or a part of one.
    Slice(Rc<Slice>),
    /// The blocks of a generate loop.
    Array(Rc<FxHashMap<i64, Entry<'a>>>),
}

#[derive(Clone)]
pub(super) struct Variable<'a> {
    pub(super) name: Name<'a>,
    /// Nothing for a scalar.
    pub(super) range: Option<Range>,
    pub(super) is_signed: bool,
    pub(super) direction: Option<Direction>,
    /// Nothing for a variable that is local to a function or to a `begin` block.
    pub(super) first_net: Option<NetId>,
    pub(super) is_counter: bool,
    /// The number of instances that it is within.
    pub(super) depth: usize,
    /// What the running block has assigned to each bit. Empty until a block does.
    pub(super) held: Vec<Held>,
    /// The last block that assigned it, and whether with `=`.
    pub(super) writer: Option<(usize, bool)>,
}

impl Variable<'_> {
    pub(super) fn width(&self) -> usize {
        self.range.map_or(1, Range::width)
    }

    pub(super) fn nets(&self) -> std::ops::Range<NetId> {
        self.first_net.map_or(0..0, |first| first..first + self.width())
    }

    pub(super) fn bit_name(&self, offset: usize) -> String {
        match self.range {
            Some(range) => format!("{}[{}]", self.name.text, range.index(offset)),
            None => self.name.text.into(),
        }
    }
}

impl<'a> Elaborator<'a> {
    pub(super) fn add_scope(&mut self, parent: Option<ScopeId>) -> ScopeId {
        self.steps += NAME_STEPS;
        self.scopes.push(Scope { parent, names: FxHashMap::default() });
        self.scopes.len() - 1
    }

    pub(super) fn within<T>(&mut self, scope: ScopeId, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.scope, scope);
        let result = work(self);
        self.scope = outer;
        result
    }

    pub(super) fn define(&mut self, name: Name<'a>, entry: Entry<'a>) -> Result<(), Fault> {
        self.spend(NAME_STEPS, name.place)?;
        let earlier = self.scopes[self.scope].names.insert(name.text, entry);
        earlier.map_or(Ok(()), |_| Err(repeated(name)))
    }

    pub(super) fn find(&mut self, name: &str) -> Option<Entry<'a>> {
        self.visible(name, |_| true)
    }

    /// The innermost entry of this name that is `wanted`.
    pub(super) fn visible(&mut self, name: &str, wanted: fn(&Entry) -> bool) -> Option<Entry<'a>> {
        let mut scope = &self.scopes[self.scope];
        loop {
            self.steps += 1 + name.len() / 16;
            if let Some(entry) = scope.names.get(name).filter(|entry| wanted(entry)) {
                return Some(entry.clone());
            }
            scope = &self.scopes[scope.parent?];
        }
    }

    /// What a reference stands for: its last name, the entry, and the select that is left over.
    pub(super) fn resolve(
        &mut self,
        id: ExpressionId,
    ) -> Result<(&'a str, Entry<'a>, Option<Selector>), Fault> {
        let place = self.source.place(id);
        let undeclared = |name: &str| place.fault(VerilogError::Undeclared(name.into()));
        match self.source[id] {
            Expression::Name(name) => {
                Ok((name, self.find(name).ok_or_else(|| undeclared(name))?, None))
            }
            Expression::Member(base, name) => {
                match self.nested(place, |this| this.resolve(base))? {
                    (_, Entry::Block(scope), None) => {
                        let entry = self.scopes[scope].names.get(name);
                        Ok((name, entry.ok_or_else(|| undeclared(name))?.clone(), None))
                    }
                    (block, ..) => Err(is_not(block, "a generate block", place)),
                }
            }
            Expression::Select(base, selector) => {
                match (self.nested(place, |this| this.resolve(base))?, selector) {
                    ((name, Entry::Slice(slice), None), Selector::Bit(index)) => {
                        Ok((name, self.index_slice(name, &slice, index)?, None))
                    }
                    ((name, Entry::Array(elements), None), Selector::Bit(index)) => {
                        let index = self.integer(index, "the index of an array")?;
                        let stand_in = || elements.values().next().filter(|_| self.mode.is_dead);
                        let element = elements.get(&index).or_else(stand_in).cloned();
                        let missing = || undeclared(&format!("{name}[{index}]"));
                        Ok((name, element.ok_or_else(missing)?, None))
                    }
                    ((name, entry, None), _) => Ok((name, entry, Some(selector))),
                    ((name, ..), _) => Err(is_not(name, "an array", place)),
                }
            }
            _ => Err(place.fault(Expected("a net or a variable to assign to"))),
        }
    }

    /// Enters the functions, parameters and variables of `block` in the current scope.
    pub(super) fn declare(
        &mut self,
        block: &'a Block<'a>,
        overrides: &Overrides,
    ) -> Result<(), Fault> {
        self.scopes[self.scope].names.reserve(block.declarations.len());
        for function in &block.functions {
            self.define(function.result.name, Entry::Function(function, self.scope))?;
        }
        for parameter in &block.parameters {
            let own = (self.scope, parameter.value);
            self.parameter(parameter, overrides.get(parameter.name.text).copied().unwrap_or(own))?;
        }
        block.declarations.iter().try_for_each(|declaration| self.declaration(declaration))
    }

    pub(super) fn declaration(&mut self, declaration: &Declaration<'a>) -> Result<(), Fault> {
        let Declaration { name, direction, data_type, ref elements } = *declaration;
        let range = self.range_of(data_type)?;
        if let Some(dimensions) = elements {
            let is_memory = !matches!(data_type.storage, Storage::Wire);
            let element = |this: &mut Self| this.add_variable(declaration, range);
            return self.declare_array(name, dimensions, is_memory, element).map(drop);
        }
        let Some(&Entry::Variable(earlier)) = self.scopes[self.scope].names.get(name.text) else {
            let variable = self.add_variable(declaration, range)?;
            return self.define(name, Entry::Variable(variable));
        };
        // A port may be declared once for its direction, and once more as a wire or a variable.
        let variable = &mut self.variables[earlier];
        if variable.direction.is_some() == direction.is_some() {
            return Err(repeated(name));
        }
        if variable.range != range {
            return Err(is_not(name.text, "declared with the same range as before", name.place));
        }
        variable.direction = variable.direction.or(direction);
        variable.is_signed |= data_type.is_signed;
        Ok(())
    }

    fn add_variable(
        &mut self,
        &Declaration { name, direction, data_type, .. }: &Declaration<'a>,
        range: Option<Range>,
    ) -> Result<VariableId, Fault> {
        let (id, width) = (self.variables.len(), range.map_or(1, Range::width));
        self.spend(NAME_STEPS + width, name.place)?;
        self.variables.push(Variable {
            name,
            range,
            is_signed: data_type.is_signed,
            direction,
            first_net: self.process.place.is_none().then(|| self.netlist.add(id, width)),
            is_counter: false,
            depth: self.open.len(),
            held: Vec::new(),
            writer: None,
        });
        Ok(id)
    }

    pub(super) fn range_of(&mut self, data_type: DataType) -> Result<Option<Range>, Fault> {
        match data_type.bounds {
            Some(bounds) => self.range(bounds).map(Some),
            None => Ok((data_type.storage == Storage::Integer).then(|| Range::of_width(32))),
        }
    }

    fn parameter(
        &mut self,
        &Parameter { name, data_type, .. }: &Parameter<'a>,
        (scope, id): (ScopeId, ExpressionId),
    ) -> Result<(), Fault> {
        let range = self.range_of(data_type)?;
        let mut value = self.in_mode(Mode::PATTERN, |this| {
            this.within(scope, |this| match range {
                Some(range) => this.assigned(id, range.width()).map(Value::unsigned),
                None => this.value(id),
            })
        })?;
        value.is_signed |= data_type.is_signed;
        let is_fixed = |&bit: &Signal| {
            bit.as_constant().is_some() || bit == Z || self.netlist.origin(bit).is_some()
        };
        if !value.bits.iter().all(is_fixed) {
            return Err(self.source.place(id).fault(VerilogError::NotConstant("a parameter")));
        }
        let range = range.unwrap_or(Range::of_width(value.bits.len()));
        self.define(name, Entry::Constant(Rc::new((value, range))))
    }

    /// The variable of this name in the current scope itself.
    pub(super) fn own_variable(&self, name: &str, place: Place) -> Result<VariableId, Fault> {
        match self.scopes[self.scope].names.get(name) {
            Some(&Entry::Variable(variable)) => Ok(variable),
            _ => Err(place.fault(VerilogError::Undeclared(name.into()))),
        }
    }
}
