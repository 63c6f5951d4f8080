//! Packed types, casts and assignment patterns (IEEE 1800, sections 6.24, 7.2, 7.4 and 10.9).
//!
//! A value of any packed type is one vector. Its [`Layout`] says which bits a select or a member
//! stands for.

use std::rc::Rc;

use indexmap::IndexMap;

use super::expression::{Mode, Value};
use super::scope::Entry;
use super::select::Range;
use super::word::{self, Word};
use super::{Elaborator, is_not, repeated};
use crate::ParseErrorKind::Expected;
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;
use crate::verilog::limits::{NAME_STEPS, TYPE_NESTING, WIDTH};
use crate::verilog::syntax::{DataType, Expression, ExpressionId, Key, Name};

#[derive(Clone)]
pub(super) struct Layout {
    pub(super) width: usize,
    pub(super) is_signed: bool,
    depth: usize,
    /// Whether it stands for an unpacked array, in an assignment to all of it.
    is_unpacked: bool,
    pub(super) shape: Shape,
}

#[derive(Clone)]
pub(super) enum Shape {
    Bit,
    Array(Range, Rc<Layout>),
    /// The offset and the type of each member, the most significant first.
    Struct(Rc<IndexMap<String, (usize, Rc<Layout>)>>),
}

impl Layout {
    const BIT: Self =
        Self { width: 1, is_signed: false, depth: 0, is_unpacked: false, shape: Shape::Bit };

    pub(super) fn vector(range: Range) -> Self {
        Self::array(range, Rc::new(Self::BIT))
    }

    pub(super) fn array(range: Range, element: Rc<Self>) -> Self {
        let (width, depth) = (range.width().saturating_mul(element.width), element.depth + 1);
        Self {
            width,
            is_signed: false,
            depth,
            is_unpacked: false,
            shape: Shape::Array(range, element),
        }
    }

    pub(super) fn unpacked(range: Range, element: Rc<Self>) -> Self {
        Self { is_unpacked: true, ..Self::array(range, element) }
    }

    /// The dimensions, the outermost first. A struct counts as a vector.
    pub(super) fn ranges(&self) -> Vec<Range> {
        let (mut ranges, mut layout) = (Vec::new(), self);
        while let Shape::Array(range, element) = &layout.shape {
            ranges.push(*range);
            layout = element;
        }
        if let Shape::Struct(_) = layout.shape {
            ranges.push(Range::of_width(layout.width));
        }
        ranges
    }

    /// Whether it is one bit, or one dimension of bits.
    fn is_vector(&self) -> bool {
        self.depth <= 1 && !matches!(self.shape, Shape::Struct(_))
    }

    /// The range of all its bits as one vector. A single bit has none.
    pub(super) fn flat_range(&self) -> Option<Range> {
        match self.ranges()[..] {
            [] => None,
            [range] => Some(range),
            _ => Some(Range::of_width(self.width)),
        }
    }

    pub(super) fn checked(self, place: Place) -> Result<Rc<Self>, Fault> {
        WIDTH.check(self.width, &place.span())?;
        TYPE_NESTING.check(self.depth, &place.span()).map(|_| Rc::new(self))
    }
}

/// A type with its bounds worked out.
#[derive(Clone, Default)]
pub(super) struct Packed {
    /// Nothing for a scalar.
    pub(super) range: Option<Range>,
    pub(super) is_signed: bool,
    /// Nothing for a plain vector.
    pub(super) layout: Option<Rc<Layout>>,
}

impl Packed {
    pub(super) fn width(&self) -> usize {
        self.range.map_or(1, Range::width)
    }
}

impl<'a> Elaborator<'a> {
    pub(super) fn packed(&mut self, data_type: DataType) -> Result<Packed, Fault> {
        if data_type.element.is_none() {
            let range = data_type.bounds.map(|bounds| self.range(bounds)).transpose()?;
            return Ok(Packed { range, is_signed: data_type.is_signed, layout: None });
        }
        let layout = self.layout(data_type)?;
        let (range, is_signed) = (layout.flat_range(), layout.is_signed);
        let is_plain = match &layout.shape {
            Shape::Array(_, element) => element.depth == 0 && !element.is_signed,
            shape => matches!(shape, Shape::Bit),
        };
        Ok(Packed { range, is_signed, layout: (!is_plain).then_some(layout) })
    }

    fn layout(&mut self, data_type: DataType) -> Result<Rc<Layout>, Fault> {
        let mut layout = match data_type.element {
            None => Rc::new(Layout::BIT),
            Some(id) => {
                self.as_type(id)?.ok_or_else(|| self.source.place(id).fault(Expected("a type")))?
            }
        };
        if let Some(bounds) = data_type.bounds {
            layout =
                Layout::array(self.range(bounds)?, layout).checked(self.source.place(bounds[0]))?;
        }
        if data_type.is_signed {
            Rc::make_mut(&mut layout).is_signed = true;
        }
        Ok(layout)
    }

    /// The type that `id` stands for, unless it is a value.
    pub(super) fn as_type(&mut self, id: ExpressionId) -> Result<Option<Rc<Layout>>, Fault> {
        let (source, place) = (self.source, self.source.place(id));
        Ok(Some(match source[id] {
            Expression::Type(data_type) => self.nested(place, |this| this.layout(data_type))?,
            Expression::Vector(width) => Rc::new(Layout::vector(Range::of_width(width))),
            Expression::Struct { ref members, is_signed } => {
                self.nested(place, |this| this.structure(members, is_signed))?.checked(place)?
            }
            Expression::Name(_) | Expression::Scoped(..) => match self.resolve(id)?.1 {
                Entry::Type(layout) => layout,
                _ => return Ok(None),
            },
            _ => return Ok(None),
        }))
    }

    fn structure(
        &mut self,
        members: &[(Name, DataType)],
        is_signed: bool,
    ) -> Result<Layout, Fault> {
        let (mut placed, mut width, mut depth) = (IndexMap::new(), 0, 0);
        for &(name, data_type) in members.iter().rev() {
            self.spend(NAME_STEPS + name.text.len(), name.place)?;
            let layout = self.layout(data_type)?;
            let offset = width;
            width = WIDTH.check(width + layout.width, &name.place.span())?;
            depth = depth.max(layout.depth + 1);
            if placed.insert(name.text.to_owned(), (offset, layout)).is_some() {
                return Err(repeated(name));
            }
        }
        placed.reverse();
        Ok(Layout {
            width,
            is_signed,
            depth,
            is_unpacked: false,
            shape: Shape::Struct(placed.into()),
        })
    }

    /// `$bits`.
    pub(super) fn bits_of(&mut self, id: ExpressionId) -> Result<Value, Fault> {
        let width = match self.as_type(id)? {
            Some(layout) => layout.width,
            None => {
                self.in_mode(Mode { is_dead: true, ..self.mode }, |this| this.lower(id))?.own.width
            }
        };
        Ok(Value { bits: word::constant(width as i64, 32), is_signed: true })
    }

    /// `to'(id)`, where `to` is a type or a width.
    pub(super) fn cast(&mut self, to: ExpressionId, id: ExpressionId) -> Result<Value, Fault> {
        if let Some(layout) = self.as_type(to)? {
            let is_signed = layout.is_signed;
            return Ok(Value {
                bits: self.assigned_as(id, layout.width, Some(layout))?,
                is_signed,
            });
        }
        let place = self.source.place(to);
        let width = match usize::try_from(self.integer(to, "the width of a cast")?) {
            Ok(width @ 1..) => WIDTH.check(width, &place.span())?,
            _ if self.mode.is_dead => 1,
            _ => return Err(place.fault(Expected("a positive width"))),
        };
        let code = self.lower(id)?;
        let is_signed = code.own.is_signed;
        Ok(Value { bits: self.fit(code, width, place)?, is_signed })
    }

    /// What a target of `width` bits receives, whose `layout` gives a pattern its meaning.
    pub(super) fn assigned_as(
        &mut self,
        id: ExpressionId,
        width: usize,
        layout: Option<Rc<Layout>>,
    ) -> Result<Word, Fault> {
        if let Some(array) = layout.as_ref().filter(|layout| layout.is_unpacked)
            && !matches!(self.source[id], Expression::Pattern { .. })
        {
            return self.array_value(id, array);
        }
        let outer = self.expected.replace((width, layout));
        let code = self.lower(id);
        self.expected = outer;
        self.fit(code?, width, self.source.place(id))
    }

    /// The value of `'{entries}`, or of `'{count{entries}}`.
    pub(super) fn pattern(
        &mut self,
        count: Option<ExpressionId>,
        entries: &[(Key, ExpressionId)],
        place: Place,
    ) -> Result<Value, Fault> {
        let untyped = || place.fault(Expected("an assignment or a type around this pattern"));
        let (width, stated) = self.expected.clone().ok_or_else(untyped)?;
        let layout =
            stated.clone().unwrap_or_else(|| Layout::vector(Range::of_width(width)).into());
        let parts = self.parts(&layout, place)?;
        let (mut values, mut default) = (vec![None; parts.len()], None);
        if entries.iter().all(|(key, _)| matches!(key, Key::Next)) {
            let count = count.map_or(Ok(1), |id| self.integer(id, "the count of a replication"))?;
            let given = entries.len().saturating_mul(count.try_into().unwrap_or(0));
            if given != parts.len() {
                let (name, what, wanted) = ("'{}".into(), "value", parts.len());
                return Err(place.fault(VerilogError::Count { name, what, wanted, given }));
            }
            values = entries.iter().map(|&(_, id)| Some(id)).cycle().take(given).collect();
        } else {
            for &(key, id) in entries {
                let slot = match key {
                    Key::Default => &mut default,
                    Key::Given(key) => &mut values[self.position(stated.as_deref(), key)?],
                    Key::Next => return Err(place.fault(Expected("a key for every value"))),
                };
                if slot.replace(id).is_some() {
                    return Err(self.source.place(id).fault(Expected("one value for each key")));
                }
            }
        }
        let mut bits = Word::new();
        for (part, value) in parts.into_iter().zip(values).rev() {
            bits.extend(match (value, default) {
                (Some(id), _) => self.assigned_as(id, part.width, Some(part))?,
                (None, Some(id)) => self.filled(part, id)?,
                (None, None) => return Err(place.fault(Expected("a value for every member"))),
            });
        }
        Ok(Value { bits, is_signed: layout.is_signed })
    }

    /// The members or the elements, the most significant first.
    fn parts(&mut self, layout: &Rc<Layout>, place: Place) -> Result<Vec<Rc<Layout>>, Fault> {
        self.spend(layout.width, place)?;
        Ok(match &layout.shape {
            Shape::Bit => vec![layout.clone()],
            Shape::Array(range, element) => vec![element.clone(); range.width()],
            Shape::Struct(members) => members.values().map(|(_, member)| member.clone()).collect(),
        })
    }

    /// Which of the [parts](Self::parts) `key` names.
    fn position(&mut self, layout: Option<&Layout>, key: ExpressionId) -> Result<usize, Fault> {
        let place = self.source.place(key);
        match (layout.map(|layout| &layout.shape), &self.source[key]) {
            (Some(Shape::Struct(members)), &Expression::Name(name)) => members
                .get_index_of(name)
                .ok_or_else(|| is_not(name, "a member of this struct", place)),
            (Some(Shape::Struct(_)), _) => Err(place.fault(Expected("the name of a member"))),
            (Some(Shape::Array(range, _)), _) => {
                let offset = range.offset(self.integer(key, "the index in a pattern")?);
                let outside = || place.fault(Expected("an index within the array"));
                Ok(range.width() - 1 - offset.ok_or_else(outside)?)
            }
            _ => Err(place.fault(VerilogError::Construct("an index in the pattern of a vector"))),
        }
    }

    /// What `default: id` gives a part. It reaches into structs and arrays, and takes a vector whole.
    fn filled(&mut self, layout: Rc<Layout>, id: ExpressionId) -> Result<Word, Fault> {
        let place = self.source.place(id);
        let is_whole = match self.source[id] {
            Expression::Pattern { .. } => true,
            Expression::Name(_)
            | Expression::Scoped(..)
            | Expression::Select(..)
            | Expression::Member(..) => {
                let (_, entry, selector) = self.resolve(id)?;
                let own = self.layout_in(&entry).filter(|_| selector.is_none());
                own.is_some_and(|own| Rc::ptr_eq(&own, &layout))
            }
            _ => false,
        };
        if is_whole || !layout.is_unpacked && layout.is_vector() {
            return self.assigned_as(id, layout.width, Some(layout));
        }
        let mut bits = Word::new();
        for part in self.parts(&layout, place)?.into_iter().rev() {
            bits.extend(self.nested(place, |this| this.filled(part, id))?);
        }
        Ok(bits)
    }
}
