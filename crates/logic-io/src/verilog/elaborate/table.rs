//! Unpacked arrays as a whole: patterns and copies that are assigned to them, and constant tables.
//!
//! For one assignment an array counts as a vector, with its leftmost element on top.

use std::rc::Rc;

use super::Elaborator;
use super::array::Slice;
use super::layout::Layout;
use super::procedure::Held;
use super::scope::{Entry, ScopeId, VariableId};
use super::select::{Range, Start, Target, Window};
use super::word::Word;
use crate::ParseErrorKind::Expected;
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;
use crate::verilog::syntax::{Declaration, Dimension, Expression, ExpressionId, Parameter};

impl<'a> Elaborator<'a> {
    /// All elements of `slice` as the left side of an assignment.
    pub(super) fn array_target(&mut self, slice: &Slice, place: Place) -> Result<Target, Fault> {
        let elements = elements(slice, place)?;
        let model = &self.variables[elements[0]];
        let (width, plain) = (model.width(), || Layout::vector(model.range.unwrap_or_default()));
        let mut layout = model.layout.clone().unwrap_or_else(|| Rc::new(plain()));
        for &[left, right] in slice.open.iter().rev() {
            layout = Layout::unpacked(Range::new(left, right), layout).checked(place)?;
        }
        self.spend(layout.width, place)?;
        let whole = |id| (id, Window { start: Start::Fixed(0), width });
        let parts = elements.into_iter().map(whole).collect();
        Ok(Target { parts, width: layout.width, layout: Some(layout) })
    }

    /// The bits of the array `id`, for an array of this `layout`.
    pub(super) fn array_value(&mut self, id: ExpressionId, layout: &Layout) -> Result<Word, Fault> {
        let place = self.source.place(id);
        let unlike = || place.fault(Expected("`'{...}`, or an array of the same shape"));
        if !matches!(
            self.source[id],
            Expression::Name(_)
                | Expression::Scoped(..)
                | Expression::Select(..)
                | Expression::Member(..)
        ) {
            return Err(unlike());
        }
        let (_, Entry::Slice(slice), None) = self.resolve(id)? else { return Err(unlike()) };
        let (source, mut bits) = (self.array_target(&slice, place)?, Word::new());
        let shape = |layout: &Layout| {
            Vec::from_iter(layout.ranges().into_iter().take(slice.open.len()).map(Range::width))
        };
        if source.width != layout.width
            || source.layout.is_none_or(|it| shape(&it) != shape(layout))
        {
            return Err(unlike());
        }
        for (element, window) in source.parts {
            bits.extend(self.read(element, 0..window.width, place)?);
        }
        Ok(bits)
    }

    /// Declares a parameter that is an array. Its elements are variables that hold their values.
    pub(super) fn table(
        &mut self,
        &Parameter { name, data_type, .. }: &Parameter<'a>,
        dimensions: &[Dimension],
        (scope, id): (ScopeId, ExpressionId),
    ) -> Result<(), Fault> {
        let (packed, place) = (self.packed(data_type)?, self.source.place(id));
        let declaration = Declaration { name, direction: None, data_type, elements: None };
        let array = self.declare_array(name, dimensions, true, |this| {
            let element = this.add_variable(&declaration, &packed)?;
            let variable = &mut this.variables[element];
            (variable.first_net, variable.is_constant) = (None, true);
            Ok(element)
        })?;
        let Target { parts, width, layout } = self.array_target(&array, place)?;
        let bits = self.within(scope, |this| this.assigned_as(id, width, layout))?;
        if bits.iter().any(|&bit| bit.as_constant().is_none() && self.netlist.origin(bit).is_none())
        {
            return Err(place.fault(VerilogError::NotConstant("a parameter")));
        }
        for ((element, _), bits) in parts.into_iter().zip(bits.chunks(packed.width())) {
            self.variables[element].held = bits.iter().copied().map(Held::new).collect();
        }
        Ok(())
    }
}

fn elements(slice: &Slice, place: Place) -> Result<Vec<VariableId>, Fault> {
    slice
        .elements()
        .ok_or_else(|| place.fault(VerilogError::NotConstant("the index of a whole row")))
}
