//! Gates, and the interface by which a technology supplies them.

use std::sync::Arc;

use logic_core::{NodeId, Signal, TruthTable, exhaustive_word, truth};

use super::Loads;

/// The most pins of a [`Gate`].
pub const MOST_PINS: usize = crate::cut::MOST_LEAVES;

/// A source of gates. It must be able to build the AND of any two literals, in some phase.
#[doc(alias = "Boolean matching")]
pub trait Technology: Sync {
    /// The inverter that serves all users of a signal's complement. Only its figures are read.
    fn inverter(&self) -> Gate;

    /// The most inputs of a function that [`realisations`](Self::realisations) has an answer for.
    fn most_inputs(&self) -> usize;

    /// The ways worth trying to build `function` from all of its two or more inputs.
    fn realisations(&self, function: Partial) -> Vec<Realisation>;

    /// The scales that suit the searches to these gates.
    fn tuning(&self) -> Tuning;

    /// How delay and cost depend on each net's load and activity, if they do.
    fn loads(&self) -> Option<Arc<Loads>> {
        None
    }

    /// The cells with several outputs: each its [`Role::Instance`], and then its outputs.
    fn multi_output_cells(&self) -> &[Vec<Gate>] {
        &[]
    }
}

/// The scales that suit the searches to a [`Technology`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Tuning {
    /// The cost of a small gate.
    pub unit: f32,
    /// The first and the last temperature, in that unit.
    pub temperatures: (f32, f32),
    /// What an XOR of two signals costs, if an AND costs 1.
    pub xor_cost: u32,
    /// The most pins of the two gates of a supergate of a [`Stock`](super::Stock).
    pub pair_pins: usize,
    /// Whether a [`Stock`](super::Stock) also puts a gate on both phases of an input. An AND-OR gate
    /// is then an XOR or a multiplexer, and often a faster one than the gates made for that.
    pub dual_rail: bool,
    /// Under [`Loads`], the inverter inputs that a cover takes each gate to drive.
    pub fanout: f32,
}

logic_core::setters! {
    Tuning: with_unit(unit: f32), with_temperatures(temperatures: (f32, f32)),
    with_xor_cost(xor_cost: u32), with_pair_pins(pair_pins: usize),
    with_dual_rail(dual_rail: bool), with_fanout(fanout: f32)
}

impl Tuning {
    /// The scales for static gates, of which a small one costs `unit`.
    pub fn new(unit: f32) -> Self {
        Self {
            unit,
            temperatures: (1.4, 0.3),
            xor_cost: 3,
            pair_pins: 6,
            dual_rail: false,
            fanout: 3.0,
        }
    }
}

/// A function that is 1 on some rows of its truth table, 0 on others, and free on the rest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[doc(alias("incompletely specified function", "ISF"))]
pub struct Partial {
    /// The number of inputs.
    pub inputs: usize,
    /// The rows on which it is 1.
    pub on: u64,
    /// The rows on which it is 0.
    pub off: u64,
}

impl Partial {
    /// The function with this truth table.
    pub fn complete(inputs: usize, table: u64) -> Self {
        Self { inputs, on: table & Self::rows(inputs), off: !table & Self::rows(inputs) }
    }

    /// A bit for each row of a table of this many inputs.
    pub fn rows(inputs: usize) -> u64 {
        u64::MAX >> (64 - (1 << inputs))
    }

    /// Whether some 1 and some 0 differ in `input` alone.
    pub fn reads(self, input: usize) -> bool {
        let (low, distance) = (!exhaustive_word(input, 0), 1 << input);
        (self.on & self.off >> distance | self.off & self.on >> distance) & low != 0
    }

    /// Whether `table` agrees with the function wherever that is specified.
    pub fn admits(self, table: u64) -> bool {
        self.on & !table == 0 && self.off & table == 0
    }
}

impl std::ops::Not for Partial {
    type Output = Self;

    fn not(self) -> Self {
        Self { on: self.off, off: self.on, ..self }
    }
}

/// One gate with its fanins. A complemented fanin comes through its node's inverter.
///
/// Its cost and delays are fixed. A technology's [`Loads`] make them depend on the nets around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Gate {
    /// Which gate it is, in the technology's own numbering.
    pub kind: u32,
    /// The truth table over its pins, pin 0 being the lowest bit of a row's number.
    pub table: u64,
    /// What is minimised.
    pub cost: u32,
    /// The delay from its slowest pin, in a unit of which a typical gate takes a few hundred.
    pub delay: u32,
    /// How much less than `delay` each pin takes. The slowest has 0.
    pub pin_leads: [u16; MOST_PINS],
    /// Whether it is a whole cell, or part of one.
    pub role: Role,
    /// What it adds to the depth.
    pub depth: u8,
    /// The devices in series that it puts between a rail, or a pin in `channels`, and its output.
    pub series: u8,
    /// The signals that feed its output through its devices: bit `2 * pin` for the fanin of a pin,
    /// and the next for its complement.
    pub channels: u16,
    /// The pins that need their fanin in both phases, as a set of bits.
    pub dual: u8,
    pin_count: u8,
    fanins: [Signal; MOST_PINS],
}

/// What a [`Gate`] stands for. A cell with several outputs is one gate for its instance and one for
/// each output in use, so that reference counts alone pay for it once.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// A cell with one output.
    Cell,
    /// The cost and the pins of a cell with several. It computes 0, takes no time, and is read by
    /// its outputs alone.
    Instance,
    /// One of those outputs. It costs nothing, and has the pins of its instance and then the instance.
    Output,
}

const _: () = assert!(size_of::<Option<Gate>>() <= 64, "every move copies gates");

impl Gate {
    /// A gate of depth 1 and no delay. Its pins are on the first inputs of a [`Realisation`].
    ///
    /// # Panics
    /// If there are more than [`MOST_PINS`] pins.
    pub fn new(kind: u32, pins: usize, table: u64, cost: u32) -> Self {
        assert!(pins <= MOST_PINS, "too many pins");
        let fanin = |pin| if pin < pins { Realisation::input(pin) } else { Signal::FALSE };
        let (table, pin_count) = (table & Partial::rows(pins), pins as u8);
        Self {
            kind,
            table,
            cost,
            delay: 0,
            pin_leads: [0; MOST_PINS],
            role: Role::Cell,
            depth: 1,
            series: 0,
            channels: 0,
            dual: 0,
            pin_count,
            fanins: std::array::from_fn(fanin),
        }
    }

    /// The [`Role::Instance`] of the cell that has this gate among its outputs.
    #[must_use]
    pub fn instance(&self) -> Self {
        let pins = self.fanins().len();
        Self { role: Role::Instance, depth: 0, ..Self::new(self.kind, pins, 0, self.cost) }
    }

    /// This gate as a [`Role::Output`].
    ///
    /// # Panics
    /// If it has [`MOST_PINS`] pins already.
    #[must_use]
    pub fn output(&self) -> Self {
        let (pins, mut pin_leads) = (self.fanins().len(), self.pin_leads);
        pin_leads[pins] = self.delay.min(u16::MAX.into()) as u16;
        let plain = Self::new(self.kind, pins + 1, self.table | self.table << (1 << pins), 0);
        Self { role: Role::Output, delay: self.delay, pin_leads, ..plain }
    }

    /// The fanins that carry logic: all but the instance of an output.
    #[inline]
    pub fn inputs(&self) -> &[Signal] {
        &self.fanins[..usize::from(self.pin_count) - usize::from(self.role == Role::Output)]
    }

    /// What drives each pin.
    #[inline]
    pub fn fanins(&self) -> &[Signal] {
        &self.fanins[..usize::from(self.pin_count)]
    }

    /// The gate with each fanin replaced by its image.
    #[inline]
    pub fn rewired(mut self, mut image: impl FnMut(Signal) -> Signal) -> Self {
        for fanin in &mut self.fanins[..usize::from(self.pin_count)] {
            *fanin = image(*fanin);
        }
        self
    }

    /// Every signal that the gate needs: its fanins, and the complements of its dual pins.
    #[inline]
    pub fn needs(&self) -> impl Iterator<Item = Signal> + '_ {
        let duals = self.fanins().iter().enumerate().filter(|&(pin, _)| self.dual >> pin & 1 == 1);
        let complements = duals.take(self.dual.count_ones() as usize).map(|(_, &fanin)| !fanin);
        self.fanins().iter().copied().chain(complements)
    }

    /// Every signal that the gate needs, with its pin and whether it is among the `channels`.
    #[inline]
    pub(super) fn for_each_need(&self, mut visit: impl FnMut(Signal, usize, bool)) {
        for (pin, &fanin) in self.fanins().iter().enumerate() {
            visit(fanin, pin, self.channels >> (2 * pin) & 1 == 1);
            if self.dual >> pin & 1 == 1 {
                visit(!fanin, pin, self.channels >> (2 * pin) & 2 == 2);
            }
        }
    }

    /// The pairs of pins that can be exchanged without changing the function.
    pub(super) fn symmetric_pins(&self) -> impl Iterator<Item = (usize, usize)> {
        let pairs = (0..self.fanins().len()).flat_map(|high| (0..high).map(move |low| (low, high)));
        pairs.filter(|&(low, high)| truth::swap(self.table, low, high) == self.table)
    }

    pub(super) fn swap_fanins(&mut self, a: usize, b: usize) {
        self.fanins.swap(a, b);
    }

    /// The gate with one pair of pins exchanged, or two pairs, in each way that keeps its function.
    pub(super) fn swaps(&self) -> impl Iterator<Item = Self> {
        let is_settled = self.pin_leads == [0; MOST_PINS] || self.role != Role::Cell;
        let pins = if is_settled { 0 } else { self.fanins().len() };
        let is_plain =
            |pin: usize| self.dual >> pin & 1 == 0 && self.channels >> (2 * pin) & 3 == 0;
        let pairs = (0..pins).flat_map(|high| (0..high).map(move |low| (low, high)));
        let pairs = pairs.filter(move |&(low, high)| is_plain(low) && is_plain(high));
        let swapped = |mut gate: Self, (low, high)| {
            gate.swap_fanins(low, high);
            Self { table: truth::swap(gate.table, low, high), ..gate }
        };
        let once = pairs.clone().map(move |pair| swapped(*self, pair));
        let twice =
            once.clone().flat_map(move |gate| pairs.clone().map(move |it| swapped(gate, it)));
        once.chain(twice).filter(|gate| gate.table == self.table)
    }

    /// Its function of its pins.
    pub fn truth_table(&self) -> TruthTable {
        TruthTable::from_blocks(self.fanins().len(), &[self.table])
    }

    /// The gate's output under 64 vectors, given the word of each node.
    pub fn evaluate(&self, node_words: &[u64]) -> u64 {
        let row_word = |row: usize| {
            let pins = self.fanins().iter().enumerate();
            pins.fold(u64::MAX, |word, (pin, &fanin)| {
                word & (fanin ^ (row >> pin & 1 == 0)).word(node_words)
            })
        };
        let rows = (0..1 << self.pin_count).filter(|row| self.table >> row & 1 == 1);
        rows.fold(0, |word, row| word | row_word(row))
    }
}

/// One or two gates that build a function, or its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias("supergate", "match"))]
pub struct Realisation {
    /// A gate on the function's inputs, whose output is [`Self::INNER`].
    pub inner: Option<Gate>,
    /// The gate that gives the result.
    pub outer: Gate,
    /// Whether the result is the function's complement.
    pub inverted: bool,
}

impl Realisation {
    /// The fanin that stands for the output of the inner gate.
    pub const INNER: Signal = Self::input(MOST_PINS);

    /// The fanin that stands for the function's input at `index`.
    pub const fn input(index: usize) -> Signal {
        NodeId::new(index + 1).signal()
    }

    /// The outer gate on the `image` of each literal. `add` places the inner gate, if there is one.
    pub(super) fn instantiate(
        &self,
        image: impl Fn(Signal) -> Signal,
        add: impl FnOnce(Gate) -> Signal,
    ) -> Gate {
        let inner = self.inner.map(|inner| add(inner.rewired(&image)));
        self.outer.rewired(|fanin| match inner {
            Some(inner) if fanin.regular() == Self::INNER => inner ^ fanin.is_complemented(),
            _ => image(fanin),
        })
    }

    /// The truth table of the function that is built, repeated to fill the word.
    pub fn table(&self) -> u64 {
        let mut words: [u64; MOST_PINS + 2] = std::array::from_fn(|node| {
            node.checked_sub(1).map_or(0, |input| exhaustive_word(input, 0))
        });
        words[MOST_PINS + 1] = self.inner.map_or(0, |inner| inner.evaluate(&words));
        self.outer.evaluate(&words) ^ u64::from(self.inverted).wrapping_neg()
    }

    /// The literals of the inputs that are needed, as a set of bits by twice the input's index,
    /// plus one if complemented.
    pub fn needs(&self) -> u16 {
        let signals = self.inner.iter().chain([&self.outer]).flat_map(Gate::needs);
        let literals = signals.filter(|signal| signal.regular() != Self::INNER);
        literals.fold(0, |set, literal| set | 1 << (literal.index() - 2))
    }

    /// The cost of its gates, and of an inverter between them if there is one.
    pub fn cost(&self, inverter: &Gate) -> u32 {
        let between =
            if self.outer.needs().any(|signal| signal == !Self::INNER) { inverter.cost } else { 0 };
        self.inner.map_or(0, |inner| inner.cost) + between + self.outer.cost
    }
}
