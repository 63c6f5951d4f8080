//! Members of packed structs, and elements of packed arrays of several dimensions.
//!
//! Each select keeps to its own dimension: an index that misses it reads `x` and writes nothing.

use std::rc::Rc;

use logic_core::Signal;

use super::expression::Value;
use super::layout::{Layout, Shape};
use super::scope::Entry;
use super::select::{Range, Start, Window};
use super::word::{self, Word};
use super::{Elaborator, is_not};
use crate::error::Fault;
use crate::verilog::lex::Place;
use crate::verilog::syntax::Selector;

/// What some selects and members leave of a variable or a constant.
#[derive(Clone)]
pub(super) struct Part<'a> {
    pub(super) whole: Entry<'a>,
    slices: Vec<Slice>,
    pub(super) layout: Rc<Layout>,
    /// Nothing may follow a range, or the select of a scalar.
    is_final: bool,
}

/// A window on `count` elements of `stride` bits each.
#[derive(Clone)]
struct Slice {
    window: Window,
    count: usize,
    stride: usize,
}

impl<'a> Elaborator<'a> {
    /// The layout of `entry`, unless it is a plain vector or no value.
    pub(super) fn layout_in(&self, entry: &Entry) -> Option<Rc<Layout>> {
        match entry {
            Entry::Variable(variable) => self.variables[*variable].layout.clone(),
            Entry::Constant(constant) => constant.2.clone(),
            Entry::Part(part) => Some(part.layout.clone()),
            _ => None,
        }
    }

    pub(super) fn as_part(&self, entry: &Entry<'a>) -> Option<Part<'a>> {
        if let Entry::Part(part) = entry {
            return (!part.is_final).then(|| Part::clone(part));
        }
        let layout = self.layout_in(entry)?;
        Some(Part { whole: entry.clone(), slices: Vec::new(), layout, is_final: false })
    }

    pub(super) fn member(mut part: Part<'a>, name: &str, place: Place) -> Result<Entry<'a>, Fault> {
        let Shape::Struct(members) = &part.layout.shape else {
            return Err(is_not(name, "a member, and methods are not supported", place));
        };
        let missing = || is_not(name, "a member of this struct", place);
        let (offset, layout) = members.get(name).ok_or_else(missing)?.clone();
        let window = Window { start: Start::Fixed(offset), width: layout.width };
        part.slices.push(Slice { window, count: part.layout.width, stride: 1 });
        Ok(Entry::Part(Rc::new(Part { layout, ..part })))
    }

    pub(super) fn element(
        &mut self,
        mut part: Part<'a>,
        (name, selector): (&str, Selector),
        place: Place,
    ) -> Result<Entry<'a>, Fault> {
        let vector = Layout::vector(Range::of_width(part.layout.width));
        let ((Shape::Array(range, element), _) | (_, Shape::Array(range, element))) =
            (&part.layout.shape, &vector.shape)
        else {
            return Err(is_not(name, "an array", place));
        };
        let window = self.window(name, *range, Some(selector), place)?;
        let is_range = !matches!(selector, Selector::Bit(_));
        let layout = if is_range {
            Layout::array(Range::of_width(window.width), element.clone()).checked(place)?
        } else {
            element.clone()
        };
        let is_final = is_range || matches!(part.layout.shape, Shape::Bit);
        part.slices.push(Slice { window, count: range.width(), stride: element.width });
        Ok(Entry::Part(Rc::new(Part { layout, is_final, ..part })))
    }

    pub(super) fn read_part(&mut self, part: &Part<'a>, place: Place) -> Result<Value, Fault> {
        // Only the bits that the fixed slices leave are read.
        let (mut offsets, mut slices) = (0..0, &part.slices[..]);
        offsets.end = slices.first().map_or(0, |first| first.count * first.stride);
        while let [
            Slice { window: Window { start: Start::Fixed(start), width }, stride, .. },
            rest @ ..,
        ] = slices
        {
            let first = offsets.start + start * stride;
            (offsets, slices) = (first..first + width * stride, rest);
        }
        let mut bits = self.read_entry(&part.whole, offsets, place)?;
        for Slice { window, stride, .. } in slices {
            if let Start::Fixed(start) = window.start {
                bits = bits[start * stride..][..window.width * stride].to_vec();
                continue;
            }
            let mut chosen = vec![Signal::FALSE; window.width * stride];
            for column in 0..*stride {
                let of_elements = bits.iter().copied().skip(column).step_by(*stride).collect();
                for (row, bit) in self.slide(of_elements, window, place)?.into_iter().enumerate() {
                    chosen[row * stride + column] = bit;
                }
            }
            bits = chosen;
        }
        Ok(Value { bits, is_signed: part.layout.is_signed })
    }

    /// The windows that an assignment to `part` writes, the least significant first.
    pub(super) fn windows(&mut self, part: &Part, place: Place) -> Result<Vec<Window>, Fault> {
        // For each piece, the offsets where it may start, each with its condition.
        let (mut pieces, mut width) = (vec![vec![(Signal::TRUE, 0)]], 0);
        let mut is_fixed = true;
        for Slice { window, count, stride } in &part.slices {
            let starts = pieces.swap_remove(0);
            let Start::Moving { offset, margin, taint } = &window.start else {
                let skipped =
                    if let Start::Fixed(start) = window.start { start * stride } else { 0 };
                self.spend(starts.len(), place)?;
                pieces = vec![starts.into_iter().map(|(when, at)| (when, at + skipped)).collect()];
                width = window.width * stride;
                continue;
            };
            self.afford(starts.len().saturating_mul(window.width * count), place)?;
            self.spend(starts.len().saturating_mul(window.width * count), place)?;
            let is_known = !self.netlist.is_unknown(*taint);
            let logic = &mut self.netlist.logic;
            let one = word::resized(vec![is_known], count + margin, false);
            let decoded: Word = word::shift_left(logic, one, offset);
            let piece = |row: usize| {
                let mut choices = Vec::new();
                for element in row.saturating_sub(*margin)..*count {
                    let select = decoded[element + margin - row];
                    let choice = |&(when, at)| (logic.and(when, select), at + element * stride);
                    choices.extend(starts.iter().map(choice).filter(|it| it.0 != Signal::FALSE));
                }
                choices
            };
            (pieces, width, is_fixed) = ((0..window.width).map(piece).collect(), *stride, false);
        }
        let window = |starts: Vec<(Signal, usize)>| {
            let start = if is_fixed { Start::Fixed(starts[0].1) } else { Start::Decoded(starts) };
            Window { start, width }
        };
        Ok(pieces.into_iter().map(window).collect())
    }
}
