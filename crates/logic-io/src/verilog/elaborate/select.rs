//! The bits that a reference reads, or that a target writes.

use std::rc::Rc;

use logic_core::Signal;

use super::expression::{Code, Value};
use super::layout::Layout;
use super::scope::{Entry, VariableId};
use super::word::{self, Word};
use super::{Elaborator, is_not};
use crate::ParseErrorKind::{Expected, SecondDriver};
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;
use crate::verilog::limits::WIDTH;
use crate::verilog::syntax::{Bounds, Direction, Expression, ExpressionId, Selector};

/// The indices of a vector. The bit at `right` has offset 0.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Range {
    left: i64,
    right: i64,
}

impl Range {
    pub(super) fn new(left: i64, right: i64) -> Self {
        Self { left, right }
    }

    pub(super) fn of_width(width: usize) -> Self {
        Self { left: width.max(1) as i64 - 1, right: 0 }
    }

    pub(super) fn width(self) -> usize {
        usize::try_from(self.left.abs_diff(self.right) + 1).unwrap_or(usize::MAX)
    }

    pub(super) fn index(self, offset: usize) -> i64 {
        self.right + self.stride() * offset as i64
    }

    pub(super) fn offset(self, index: i64) -> Option<usize> {
        let offset = usize::try_from((index - self.right) * self.stride()).ok();
        offset.filter(|&offset| offset < self.width())
    }

    fn stride(self) -> i64 {
        if self.left >= self.right { 1 } else { -1 }
    }
}

/// Adjacent bits of a vector.
#[derive(Clone)]
pub(super) struct Window {
    pub(super) start: Start,
    pub(super) width: usize,
}

#[derive(Clone)]
pub(super) enum Start {
    Fixed(usize),
    /// The offset, counted from `margin` bits below the vector. Bits outside it are `x`.
    Moving {
        offset: Word,
        margin: usize,
        /// `x` where the index is, and else 0.
        taint: Signal,
    },
    /// Offsets, each with the condition for it. At most one holds. Only a target has these.
    Decoded(Vec<(Signal, usize)>),
}

/// The parts of the left side of an assignment, least significant first.
#[derive(Default)]
pub(super) struct Target {
    pub(super) parts: Vec<(VariableId, Window)>,
    pub(super) width: usize,
    /// Nothing for a plain vector or a concatenation.
    pub(super) layout: Option<Rc<Layout>>,
}

impl<'a> Elaborator<'a> {
    pub(super) fn range(&mut self, [left, right]: Bounds) -> Result<Range, Fault> {
        let place = self.source.place(left);
        let range =
            Range { left: self.integer(left, "a range")?, right: self.integer(right, "a range")? };
        WIDTH.check(range.width(), &place.span()).map(|_| range)
    }

    pub(super) fn reference(&mut self, id: ExpressionId) -> Result<Code, Fault> {
        let place = self.source.place(id);
        let (name, entry, selector) = self.resolve(id)?;
        if let (Entry::Real(real), None) = (&entry, selector) {
            return Code::of_real(*real, place);
        }
        let value = self.selected((name, entry, selector), place)?;
        self.spend(value.bits.len(), place).map(|()| value.into())
    }

    fn selected(
        &mut self,
        (name, entry, selector): (&str, Entry<'a>, Option<Selector>),
        place: Place,
    ) -> Result<Value, Fault> {
        let (range, is_signed) = match &entry {
            Entry::Variable(id) => {
                (self.variables[*id].range.unwrap_or_default(), self.variables[*id].is_signed)
            }
            Entry::Part(part) => return self.read_part(part, place),
            Entry::Constant(constant) => (constant.1, constant.0.is_signed),
            _ => return Err(is_not(name, "a net, a variable or a parameter", place)),
        };
        let window = self.window(name, range, selector, place)?;
        let offsets = match window.start {
            Start::Fixed(start) => start..start + window.width,
            _ => 0..range.width(),
        };
        let bits = self.read_entry(&entry, offsets, place)?;
        let bits = self.slide(bits, &window, place)?;
        Ok(Value { bits, is_signed: is_signed && selector.is_none() })
    }

    pub(super) fn read_entry(
        &mut self,
        entry: &Entry,
        offsets: std::ops::Range<usize>,
        place: Place,
    ) -> Result<Word, Fault> {
        let bits = match entry {
            Entry::Variable(variable) => self.read(*variable, offsets, place)?,
            Entry::Constant(constant) => constant.0.bits.get(offsets).unwrap_or_default().to_vec(),
            _ => Word::new(),
        };
        self.refuse_z(&bits, place).map(|()| bits)
    }

    /// What a moving window shows of `bits`. A fixed one leaves them as they are.
    pub(super) fn slide(
        &mut self,
        mut bits: Word,
        window: &Window,
        place: Place,
    ) -> Result<Word, Fault> {
        let Start::Moving { ref offset, margin, taint } = window.start else { return Ok(bits) };
        let outside = self.netlist.unknown(place);
        bits.splice(..0, vec![outside; margin]);
        self.spend(bits.len(), place)?;
        self.afford(word::shift_gates(window.width, offset), place)?;
        bits = word::shift_right(&mut self.netlist.logic, bits, offset, outside, window.width);
        Ok(self.netlist.taint(bits, taint))
    }

    pub(super) fn target(&mut self, id: ExpressionId) -> Result<Target, Fault> {
        let (mut target, mut ahead, mut next) = (Target::default(), Vec::new(), Some(id));
        let is_single = !matches!(self.source[id], Expression::Concatenation(_));
        while let Some(id) = next {
            let place = self.source.place(id);
            if let Expression::Concatenation(parts) = &self.source[id] {
                self.spend(parts.len(), place)?;
                ahead.extend(parts);
            } else {
                let (name, entry, selector) = self.resolve(id)?;
                if let (Entry::Slice(slice), None, true) = (&entry, selector, is_single) {
                    let whole = self.array_target(slice, place)?;
                    let is_constant = self.variables[whole.parts[0].0].is_constant;
                    return if is_constant {
                        Err(is_not(name, "a net or a variable", place))
                    } else {
                        Ok(whole)
                    };
                }
                target.layout = self.layout_in(&entry).filter(|_| is_single);
                let part = if let Entry::Part(part) = &entry { Some(part) } else { None };
                let &Entry::Variable(variable) = part.map_or(&entry, |part| &part.whole) else {
                    return Err(is_not(name, "a net or a variable", place));
                };
                let declared = &self.variables[variable];
                if declared.is_constant {
                    return Err(is_not(name, "a net or a variable", place));
                }
                if declared.direction == Some(Direction::Input) && declared.first_net.is_some() {
                    return Err(place.fault(SecondDriver(name.into())));
                }
                if declared.direction == Some(Direction::Inout) {
                    return Err(declared
                        .name
                        .place
                        .fault(VerilogError::Unsupported("inout".into())));
                }
                let first = target.parts.len();
                if let Some(part) = part {
                    let windows = self.windows(part, place)?;
                    target.parts.extend(windows.into_iter().map(|window| (variable, window)));
                } else {
                    let range = declared.range.unwrap_or_default();
                    target.parts.push((variable, self.window(name, range, selector, place)?));
                }
                let width: usize = target.parts[first..].iter().map(|(_, it)| it.width).sum();
                target.width = WIDTH.check(target.width + width, &place.span())?;
            }
            next = ahead.pop();
        }
        Ok(target)
    }

    pub(super) fn window(
        &mut self,
        name: &str,
        range: Range,
        selector: Option<Selector>,
        place: Place,
    ) -> Result<Window, Fault> {
        let (base, width, is_rising) = match selector {
            None => return Ok(Window { start: Start::Fixed(0), width: range.width() }),
            Some(Selector::Part(bounds)) => {
                let part = self.range(bounds)?;
                return self.fixed_window(name, range, part, place);
            }
            Some(Selector::Bit(index)) => (index, 1, true),
            Some(Selector::Indexed { base, width, is_rising }) => {
                (base, self.integer(width, "the width of a select")?, is_rising)
            }
        };
        let width = usize::try_from(width).ok().filter(|&width| width > 0);
        let width = width.ok_or_else(|| place.fault(Expected("a positive width")))?;
        let reach = WIDTH.check(width, &place.span())? as i64 - 1;
        // How far the least significant bit of the window lies from `base`.
        let lead = if is_rising == (range.stride() > 0) { 0 } else { -range.stride() * reach };
        let mut base = self.value(base)?;
        let taint = self.netlist.take_taint(&mut base.bits);
        if let Some(index) = base.integer().filter(|_| taint == Signal::FALSE) {
            let part = Range { left: index + lead + range.stride() * reach, right: index + lead };
            return self.fixed_window(name, range, part, place);
        }
        if word::is_constant(&base.bits) && taint == Signal::FALSE {
            return Err(place.fault(Expected("an index below 2^48")));
        }
        let mut offset = self.distance(range, &base, range.right - lead);
        let margin = if word::sign(&offset, true) == Signal::FALSE { 0 } else { width - 1 };
        if margin > 0 {
            offset = self.distance(range, &base, range.right - lead - range.stride() * reach);
        }
        Ok(Window { start: Start::Moving { offset, margin, taint }, width })
    }

    /// How far `index` lies from `origin` along `range`, so wide that a negative one misses it.
    fn distance(&mut self, range: Range, index: &Value, origin: i64) -> Word {
        let width = index.bits.len().max(50) + 2;
        self.steps += width;
        let index = word::resized(index.bits.clone(), width, index.is_signed);
        let origin = word::constant(origin, width);
        let (from, to) = if range.stride() > 0 { (origin, index) } else { (index, origin) };
        word::subtract(&mut self.netlist.logic, &to, from)
    }

    fn fixed_window(
        &self,
        name: &str,
        range: Range,
        part: Range,
        place: Place,
    ) -> Result<Window, Fault> {
        let start = match (range.offset(part.right), range.offset(part.left)) {
            (Some(low), Some(high)) if low <= high => Start::Fixed(low),
            _ if self.mode.is_dead => {
                Start::Moving { offset: Word::new(), margin: 0, taint: Signal::FALSE }
            }
            (Some(_), Some(_)) => return Err(is_not(name, "declared in this direction", place)),
            (low, _) => {
                let (name, Range { left, right }) = (name.into(), range);
                let index = if low.is_none() { part.right } else { part.left };
                return Err(place.fault(VerilogError::OutOfRange { name, index, left, right }));
            }
        };
        Ok(Window { start, width: part.width() })
    }
}
