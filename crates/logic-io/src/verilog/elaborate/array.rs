//! Unpacked arrays. Each element is a variable of its own.
//!
//! An element under an index that varies is a variable without nets. Reading it gives a tree of
//! multiplexers over the elements that it may be, and what is written to it goes through a decoder.

use std::rc::Rc;

use logic_core::{Network, Signal};
use rustc_hash::FxHashMap;

use super::Elaborator;
use super::netlist::{Driver, NetId};
use super::procedure::Held;
use super::scope::{Entry, Variable, VariableId};
use super::select::Window;
use super::word::{self, Word};
use crate::ParseErrorKind::Expected;
use crate::error::Fault;
use crate::verilog::VerilogError;
use crate::verilog::lex::Place;
use crate::verilog::limits::{ARRAY, NAME_STEPS, TYPE_NESTING};
use crate::verilog::syntax::{Dimension, ExpressionId, Name};

/// The arrays so far.
#[derive(Default)]
pub(super) struct Arrays {
    /// In the order of their elements, and whether each is of variables and not of wires.
    declared: Vec<(Rc<Slice>, bool)>,
    /// What each element under an index that varies may be.
    selected: FxHashMap<VariableId, Rc<Slice>>,
}

/// An array, or what some indices leave of it.
#[derive(Clone)]
pub(super) struct Slice {
    /// The element with the lowest indices. The others follow, the last index running fastest.
    first: VariableId,
    /// The left and the right bound of each dimension that has no index yet.
    pub(super) open: Vec<[i64; 2]>,
    moving: Vec<MovingIndex>,
    /// `x` where an index is, and else 0.
    taint: Signal,
}

#[derive(Clone)]
struct MovingIndex {
    /// The distance from the lowest index. The top bit is 1 where the others cannot hold it.
    offset: Word,
    count: usize,
    stride: usize,
}

fn length([left, right]: [i64; 2]) -> usize {
    usize::try_from(left.abs_diff(right) + 1).unwrap_or(usize::MAX)
}

fn size(dimensions: &[[i64; 2]]) -> usize {
    dimensions.iter().fold(1, |size, &bounds| size.saturating_mul(length(bounds)))
}

impl Slice {
    /// Its elements, the rightmost first, unless an index varies.
    pub(super) fn elements(&self) -> Option<Vec<VariableId>> {
        let mut elements = self.moving.is_empty().then(|| vec![self.first])?;
        let mut stride = size(&self.open);
        for &bounds @ [left, right] in &self.open {
            stride /= length(bounds);
            let offset = |at| if left < right { length(bounds) - 1 - at } else { at };
            let row = |first| (0..length(bounds)).map(move |at| first + offset(at) * stride);
            elements = elements.into_iter().flat_map(row).collect();
        }
        Some(elements)
    }

    /// The elements that the moving indices reach, the last index running fastest.
    fn candidates(&self) -> Vec<VariableId> {
        self.moving.iter().fold(vec![self.first], |firsts, index| {
            let row = |first| (0..index.count).map(move |at| first + at * index.stride);
            firsts.into_iter().flat_map(row).collect()
        })
    }

    /// For each of the candidates, whether `enable` holds and the indices select it.
    fn decode(&self, logic: &mut Network, enable: Signal) -> Word {
        self.moving.iter().fold(vec![enable], |mut selects, index| {
            let rows = selects.len();
            let (near, far) = index.offset.split_at(index.offset.len() - 1);
            selects.iter_mut().for_each(|select| *select = logic.and(*select, !far[0]));
            for &bit in near.iter().rev() {
                let halves = |select| [logic.and(select, !bit), logic.and(select, bit)];
                selects = selects.into_iter().flat_map(halves).collect();
            }
            selects
                .chunks(selects.len() / rows)
                .flat_map(|row| &row[..index.count])
                .copied()
                .collect()
        })
    }
}

impl Arrays {
    pub(super) fn selection(&self, id: VariableId) -> Option<Rc<Slice>> {
        self.selected.get(&id).cloned()
    }
}

impl<'a> Elaborator<'a> {
    /// Declares an array whose elements come from `add_element`.
    pub(super) fn declare_array(
        &mut self,
        name: Name<'a>,
        dimensions: &[Dimension],
        is_memory: bool,
        mut add_element: impl FnMut(&mut Self) -> Result<VariableId, Fault>,
    ) -> Result<Rc<Slice>, Fault> {
        TYPE_NESTING.check(dimensions.len(), &name.place.span())?;
        let mut open = Vec::new();
        for &dimension in dimensions {
            open.push(match dimension {
                Dimension::Range([left, right]) => {
                    [self.integer(left, "a range")?, self.integer(right, "a range")?]
                }
                Dimension::Size(id) => match self.integer(id, "the size of an array")? {
                    size @ 1.. => [0, size - 1],
                    _ => return Err(self.source.place(id).fault(Expected("a positive size"))),
                },
            });
        }
        let (first, count) = (add_element(self)?, size(&open));
        let bits = count.saturating_mul(self.variables[first].width());
        if is_memory {
            ARRAY.check(bits, &name.place.span())?;
        }
        self.afford(bits, name.place)?;
        (1..count).try_for_each(|_| add_element(self).map(drop))?;
        let array = Rc::new(Slice { first, open, moving: Vec::new(), taint: Signal::FALSE });
        self.arrays.declared.push((array.clone(), is_memory));
        self.define(name, Entry::Slice(array.clone())).map(|()| array)
    }

    /// `slice[index]`.
    pub(super) fn index_slice(
        &mut self,
        name: &str,
        slice: &Slice,
        index: ExpressionId,
    ) -> Result<Entry<'a>, Fault> {
        let (mut slice, place) = (slice.clone(), self.source.place(index));
        self.spend(slice.open.len() + slice.moving.len(), place)?;
        let [left, right] = slice.open.remove(0);
        let (low, count, stride) = (left.min(right), length([left, right]), size(&slice.open));
        let mut index = self.value(index)?;
        let taint = self.netlist.take_taint(&mut index.bits);
        match index.integer().filter(|_| taint == Signal::FALSE) {
            Some(index) if (low..=left.max(right)).contains(&index) => {
                slice.first += (index - low) as usize * stride;
            }
            _ if self.mode.is_dead => {}
            Some(index) => {
                let name = name.into();
                return Err(place.fault(VerilogError::OutOfRange { name, index, left, right }));
            }
            None => {
                // Bounds are below 2^48, so that at this width a negative offset misses the array.
                let (logic, width) = (&mut self.netlist.logic, index.bits.len().max(50) + 2);
                let index = word::resized(index.bits, width, index.is_signed);
                let mut offset = word::subtract(logic, &index, word::constant(low, width));
                let far = offset.split_off(count.next_power_of_two().ilog2() as usize);
                offset.push(logic.or_all(far));
                slice.taint = logic.or(slice.taint, taint);
                slice.moving.push(MovingIndex { offset, count, stride });
            }
        }
        if !slice.open.is_empty() {
            return Ok(Entry::Slice(slice.into()));
        }
        if slice.moving.is_empty() {
            return Ok(Entry::Variable(slice.first));
        }
        let (id, model) = (self.variables.len(), self.variables[slice.first].clone());
        self.spend(NAME_STEPS + model.width(), place)?;
        self.variables.push(Variable { first_net: None, held: Vec::new(), ..model });
        self.arrays.selected.insert(id, slice.into());
        Ok(Entry::Variable(id))
    }

    /// Bits of the element that `slice` selects. Outside the array they are `x`.
    pub(super) fn read_selected(
        &mut self,
        slice: &Slice,
        offsets: std::ops::Range<usize>,
        place: Place,
    ) -> Result<Word, Fault> {
        let mut words = Vec::new();
        for element in slice.candidates() {
            self.spend(1 + offsets.len(), place)?;
            words.push(self.read(element, offsets.clone(), place)?);
        }
        let (outside, mut bits) = (self.netlist.unknown(place), Word::new());
        for position in 0..offsets.len() {
            let column = Word::from_iter(words.iter().map(|word| word[position]));
            let logic = &mut self.netlist.logic;
            bits.extend(slice.moving.iter().rfold(column, |column, index| {
                let pick = |row: &[Signal]| {
                    word::shift_right(logic, row.to_vec(), &index.offset, outside, 1)[0]
                };
                column.chunks(index.count).map(pick).collect()
            }));
            self.afford(0, place)?;
        }
        Ok(self.netlist.taint(bits, slice.taint))
    }

    /// Assigns `bits` to a window of `id`, the element that `slice` selects. Under an index that is
    /// `x` or outside the array, nothing is written.
    pub(super) fn write_selected(
        &mut self,
        (id, slice): (VariableId, &Slice),
        (window, bits): (Window, Word),
        is_blocking: bool,
        place: Place,
    ) -> Result<(), Fault> {
        self.variables[id].held = vec![Held::NOTHING; self.variables[id].width()];
        let changes = self.changes_of(|this| this.write(id, window, bits, place))?;
        let is_known = !self.netlist.is_unknown(slice.taint);
        let selects = slice.decode(&mut self.netlist.logic, is_known);
        for (element, select) in slice.candidates().into_iter().zip(selects) {
            self.spend(1 + changes.len(), place)?;
            if select == Signal::FALSE {
                continue;
            }
            let element = self.writable(element, is_blocking, place)? as u32;
            for &((_, offset), Held { is_assigned, value }) in &changes {
                let (old, logic) = (self.held((element, offset)), &mut self.netlist.logic);
                let select = logic.and(select, is_assigned);
                let new = Held::choose(logic, select, Held::new(value), old);
                self.hold((element, offset), new);
            }
        }
        Ok(())
    }

    /// In a memory of which some part has a value, the rest is `x`.
    pub(super) fn fill_arrays(&mut self) -> Result<(), Fault> {
        for (array, _) in self.arrays.declared.iter().filter(|(_, is_memory)| *is_memory) {
            let elements = &self.variables[array.first..][..size(&array.open)];
            let (missing, driven): (Vec<_>, Vec<_>) = (elements.iter().flat_map(Variable::nets))
                .partition(|&net| self.netlist.driver_of(net) == Driver::Missing);
            if !missing.is_empty() && !driven.is_empty() {
                let place = elements[0].name.place;
                let unknown = Driver::Logic(self.netlist.unknown(place));
                for net in missing {
                    self.netlist.drive(net, unknown, place, &self.variables)?;
                }
            }
        }
        Ok(())
    }

    /// The name of `net`, with the indices of its element if it is in an array: `memory[2][7]`.
    pub(super) fn element_name(&self, net: NetId) -> String {
        let (id, arrays) = (self.netlist.variable_of(net), &self.arrays.declared);
        let mut name = self.netlist.name(net, &self.variables);
        let before = &arrays[..arrays.partition_point(|(array, _)| array.first <= id)];
        if let Some((array, _)) = before.last().filter(|(it, _)| id - it.first < size(&it.open)) {
            let mut rest = id - array.first;
            for &bounds @ [left, right] in array.open.iter().rev() {
                let index = left.min(right) + (rest % length(bounds)) as i64;
                name.insert_str(self.variables[id].name.text.len(), &format!("[{index}]"));
                rest /= length(bounds);
            }
        }
        name
    }
}
