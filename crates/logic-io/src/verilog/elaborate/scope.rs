//! Scopes, and the variables, constants and functions that their names stand for.

use std::rc::Rc;

use logic_core::Signal;
use rustc_hash::FxHashMap;

use super::array::Slice;
use super::defparam::Setting;
use super::expression::{Mode, Value};
use super::layout::{Layout, Packed};
use super::netlist::{NetId, Z};
use super::part::Part;
use super::procedure::Held;
use super::select::Range;
use super::{Elaborator, is_not, repeated};
use crate::ParseErrorKind::Expected;
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;
use crate::verilog::limits::NAME_STEPS;
use crate::verilog::syntax::{
    Block, Declaration, Direction, Expression, ExpressionId, Function, Name, Parameter, Selector,
    Storage,
};

pub(super) type ScopeId = usize;
pub(super) type VariableId = usize;

/// The values that an instance gives to parameters, each with the scope that it is written in.
pub(super) type Overrides<'a> = FxHashMap<&'a str, (ScopeId, ExpressionId)>;

#[derive(Default)]
pub(super) struct Scope<'a> {
    parent: Option<ScopeId>,
    pub(super) names: FxHashMap<&'a str, Entry<'a>>,
    /// The packages whose names are all visible here.
    pub(super) imports: Vec<ScopeId>,
    /// The `defparam`s that wait for each instance.
    pub(super) settings: FxHashMap<&'a str, Vec<Setting<'a>>>,
}

#[derive(Clone)]
pub(super) enum Entry<'a> {
    Variable(VariableId),
    Constant(Rc<(Value, Range, Option<Rc<Layout>>)>),
    Real(f64),
    Type(Rc<Layout>),
    /// What a reference has selected so far. No name stands for one.
    Part(Rc<Part<'a>>),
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
    /// Nothing for a plain vector.
    pub(super) layout: Option<Rc<Layout>>,
    pub(super) direction: Option<Direction>,
    /// Nothing for a variable that is local to a function or to a `begin` block.
    pub(super) first_net: Option<NetId>,
    pub(super) is_counter: bool,
    /// Whether it is an element of a parameter.
    pub(super) is_constant: bool,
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

    /// The packed dimensions, the outermost first.
    pub(super) fn ranges(&self) -> Vec<Range> {
        self.layout.as_ref().map_or_else(|| Vec::from_iter(self.range), |layout| layout.ranges())
    }

    pub(super) fn bit_name(&self, offset: usize) -> String {
        let (mut name, mut stride) = (self.name.text.to_owned(), self.width());
        for range in self.ranges() {
            stride /= range.width();
            name += &format!("[{}]", range.index(offset / stride % range.width()));
        }
        name
    }
}

impl<'a> Elaborator<'a> {
    pub(super) fn add_scope(&mut self, parent: Option<ScopeId>) -> ScopeId {
        self.steps += NAME_STEPS;
        self.scopes.push(Scope { parent, ..Scope::default() });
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
            self.steps += (1 + scope.imports.len()) * (1 + name.len() / 16);
            let imported = || scope.imports.iter().find_map(|&it| self.scopes[it].names.get(name));
            let own = scope.names.get(name).filter(|entry| wanted(entry));
            if let Some(entry) = own.or_else(|| imported().filter(|entry| wanted(entry))) {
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
            Expression::Scoped(package, name) => {
                Ok((name, self.exported(package, name, place)?, None))
            }
            Expression::Member(base, name) => {
                if matches!(self.source[base], Expression::Name(it) if self.find(it).is_none()) {
                    return Err(place.fault(VerilogError::Construct("a hierarchical reference")));
                }
                match self.nested(place, |this| this.resolve(base))? {
                    (_, Entry::Block(scope), None) => {
                        let entry = self.scopes[scope].names.get(name);
                        Ok((name, entry.ok_or_else(|| undeclared(name))?.clone(), None))
                    }
                    (whole, entry, selector) => {
                        match self.as_part(&entry).filter(|_| selector.is_none()) {
                            Some(part) => Ok((whole, Self::member(part, name, place)?, None)),
                            None => Err(is_not(whole, "a struct or a generate block", place)),
                        }
                    }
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
                    ((name, entry, None), _) => match (self.as_part(&entry), entry) {
                        (Some(part), _) => {
                            Ok((name, self.element(part, (name, selector), place)?, None))
                        }
                        (None, Entry::Part(_)) => Err(is_not(name, "an array", place)),
                        (None, entry) => Ok((name, entry, Some(selector))),
                    },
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
        block.imports.iter().try_for_each(|import| self.import(import))?;
        for (path, value) in &block.defparams {
            self.post(Setting { path, value: (self.scope, *value) });
        }
        for function in &block.functions {
            self.define(function.result.name, Entry::Function(function, self.scope))?;
        }
        let mut declared = 0;
        for parameter in &block.parameters {
            while declared < parameter.follows {
                self.declaration(&block.declarations[declared])?;
                declared += 1;
            }
            let own = (self.scope, parameter.value);
            let value = overrides.get(parameter.name.text).copied().unwrap_or(own);
            match &parameter.elements {
                Some(dimensions) => self.table(parameter, dimensions, value),
                None => self.parameter(parameter, value),
            }?;
        }
        block.declarations[declared..]
            .iter()
            .try_for_each(|declaration| self.declaration(declaration))
    }

    pub(super) fn declaration(&mut self, declaration: &Declaration<'a>) -> Result<(), Fault> {
        let Declaration { name, direction, data_type, ref elements } = *declaration;
        let packed = self.packed(data_type)?;
        if let Some(dimensions) = elements {
            let is_memory = !matches!(data_type.storage, Storage::Wire);
            let element = |this: &mut Self| this.add_variable(declaration, &packed);
            return self.declare_array(name, dimensions, is_memory, element).map(drop);
        }
        let Some(&Entry::Variable(earlier)) = self.scopes[self.scope].names.get(name.text) else {
            let variable = self.add_variable(declaration, &packed)?;
            return self.define(name, Entry::Variable(variable));
        };
        // A port may be declared once for its direction, and once more as a wire or a variable.
        let variable = &mut self.variables[earlier];
        if variable.direction.is_some() == direction.is_some() {
            return Err(repeated(name));
        }
        if variable.range != packed.range {
            return Err(is_not(name.text, "declared with the same range as before", name.place));
        }
        variable.direction = variable.direction.or(direction);
        variable.is_signed |= packed.is_signed;
        variable.layout = variable.layout.take().or(packed.layout);
        Ok(())
    }

    pub(super) fn add_variable(
        &mut self,
        &Declaration { name, direction, .. }: &Declaration<'a>,
        packed: &Packed,
    ) -> Result<VariableId, Fault> {
        let (id, width) = (self.variables.len(), packed.width());
        self.spend(NAME_STEPS + width, name.place)?;
        self.variables.push(Variable {
            name,
            range: packed.range,
            is_signed: packed.is_signed,
            layout: packed.layout.clone(),
            direction,
            first_net: self.process.place.is_none().then(|| self.netlist.add(id, width)),
            is_counter: false,
            is_constant: false,
            depth: self.open.len(),
            held: Vec::new(),
            writer: None,
        });
        Ok(id)
    }

    fn parameter(
        &mut self,
        &Parameter { name, data_type, .. }: &Parameter<'a>,
        (scope, id): (ScopeId, ExpressionId),
    ) -> Result<(), Fault> {
        let place = self.source.place(id);
        if let Some(layout) = self.within(scope, |this| this.as_type(id))? {
            return self.define(name, Entry::Type(layout));
        }
        let packed = self.packed(data_type)?;
        let is_sized = packed.range.is_some()
            || data_type.storage == Storage::Reg
            || data_type.element.is_some();
        let code = self.in_mode(Mode::PATTERN, |this| {
            this.within(scope, |this| {
                if !is_sized {
                    return this.lower(id);
                }
                let bits = this.assigned_as(id, packed.width(), packed.layout.clone())?;
                Ok(Value::unsigned(bits).into())
            })
        })?;
        if code.real.is_some() || data_type.storage == Storage::Real {
            let real = self.real(code, place)?;
            return self.define(name, Entry::Real(real));
        }
        let own = code.own;
        let value = Value {
            bits: self.run(code, own, place)?,
            is_signed: own.is_signed || packed.is_signed,
        };
        let is_fixed = |&bit: &Signal| {
            bit.as_constant().is_some() || bit == Z || self.netlist.origin(bit).is_some()
        };
        if !value.bits.iter().all(is_fixed) {
            return Err(self.source.place(id).fault(VerilogError::NotConstant("a parameter")));
        }
        let range = packed.range.unwrap_or(Range::of_width(value.bits.len()));
        self.define(name, Entry::Constant(Rc::new((value, range, packed.layout))))
    }

    /// The variable of this name in the current scope itself.
    pub(super) fn own_variable(&self, name: &str, place: Place) -> Result<VariableId, Fault> {
        match self.scopes[self.scope].names.get(name) {
            Some(&Entry::Variable(variable)) => Ok(variable),
            _ => Err(place.fault(VerilogError::Undeclared(name.into()))),
        }
    }
}
