//! The ways to wire a cell: as it is, or with pins tied to each other or to constants.

use itertools::Itertools;
use logic_core::{Signal, exhaustive_word};
use logic_opt::mapping::{MOST_PINS, Partial, Role};
use techlib::{Drive, Library};

/// An output of a cell, and what each of its pins is on.
#[derive(Clone, Debug)]
pub(crate) struct Wiring {
    pub(crate) cell: usize,
    pub(crate) output: usize,
    /// A cell with several outputs is wired as a whole for each alone, and in parts for all.
    pub(crate) role: Role,
    pub(crate) ties: Vec<Tie>,
    /// What it then computes.
    pub(crate) function: Partial,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Tie {
    Level(bool),
    Input(usize),
    /// The complement of an input.
    Opposite(usize),
}

impl Wiring {
    /// Each output of `cells` with its pins on inputs of their own.
    pub(crate) fn plain(library: &Library, cells: &[usize]) -> Vec<Self> {
        let wire = |&cell: &usize| {
            let pins = library.cells()[cell].pins().len();
            let tables = (pins <= MOST_PINS).then(|| library.cells()[cell].truth_tables());
            tables.into_iter().flatten().enumerate().map(move |(output, table)| Self {
                cell,
                output,
                role: Role::Cell,
                ties: (0..pins).map(Tie::Input).collect(),
                function: Partial::complete(pins, table.blocks()[0]),
            })
        };
        cells.iter().flat_map(wire).collect()
    }

    /// The parts of the cells among `plain` that have several outputs of all their pins. With
    /// constants a pin may be tied to one, which makes a half adder of a full one.
    pub(crate) fn parts(plain: &[Self], has_constants: bool) -> Vec<Self> {
        let ways = plain.chunk_by(|a, b| a.cell == b.cell).flat_map(|outputs| {
            let pins = if has_constants && outputs.len() > 1 { outputs[0].ties.len() } else { 0 };
            let fixed = (0..pins).cartesian_product([false, true]).map(|(pin, level)| {
                outputs.iter().map(|output| output.with_level(pin, level)).collect()
            });
            [outputs.to_vec()].into_iter().chain(fixed)
        });
        // An output needs one pin more, for its instance.
        let is_part = |it: &Self| (2..MOST_PINS).contains(&it.function.inputs) && it.is_full();
        let cells = ways.map(|outputs| Vec::from_iter(outputs.into_iter().filter(is_part)));
        let cells = cells.filter(|outputs| outputs.len() > 1);
        let cells = cells
            .unique_by(|outputs| Vec::from_iter(outputs.iter().map(|it| (it.cell, it.function))));
        let parts = cells.flat_map(|outputs| {
            let instance = Self { role: Role::Instance, ..outputs[0].clone() };
            [instance]
                .into_iter()
                .chain(outputs.into_iter().map(|it| Self { role: Role::Output, ..it }))
        });
        parts.collect()
    }

    /// The model of this wiring, from that of its cell's output.
    pub(crate) fn drive(&self, mut drive: Drive) -> Drive {
        let pins_on =
            |input| (0..self.ties.len()).filter(move |&pin| self.ties[pin] == Tie::Input(input));
        let load_ff = |input| [pins_on(input).map(|pin| drive.pins_ff[pin][0]).sum(), 0.0];
        let lead_ps =
            |input| pins_on(input).map(|pin| drive.leads_ps[pin]).fold(f64::MAX, f64::min);
        let inputs = 0..self.function.inputs;
        (drive.pins_ff, drive.leads_ps) = inputs.map(|it| (load_ff(it), lead_ps(it))).unzip();
        if self.role == Role::Instance {
            let pins_ff = std::mem::take(&mut drive).pins_ff;
            drive.pins_ff = pins_ff;
        } else if self.role == Role::Output {
            drive.pins_ff = vec![[0.0; 2]; self.function.inputs + 1];
            drive.leads_ps.push(drive.intrinsic_ps);
        }
        drive
    }

    /// Every way to put the pins of a plain wiring on `ties`, as a function of `inputs` inputs.
    pub(crate) fn tied<'a>(
        &'a self,
        ties: &'a [Tie],
        inputs: usize,
    ) -> impl Iterator<Item = Self> + 'a {
        let pins = self.ties.len() as u32;
        (0..ties.len().pow(pins)).map(move |number| {
            let digit = |pin| ties[number / ties.len().pow(pin) % ties.len()];
            self.with_ties((0..pins).map(digit).collect(), inputs)
        })
    }

    /// A plain wiring with one pin at a `level`.
    fn with_level(&self, pin: usize, level: bool) -> Self {
        let inputs = self.ties.len() - 1;
        let mut ties = Vec::from_iter((0..inputs).map(Tie::Input));
        ties.insert(pin, Tie::Level(level));
        self.with_ties(ties, inputs)
    }

    fn with_ties(&self, ties: Vec<Tie>, inputs: usize) -> Self {
        let value = |row: usize| {
            let pins = ties.iter().rev().fold(0, |pins, tie| pins << 1 | tie.word() >> row & 1);
            self.function.on >> pins & 1
        };
        let table = (0..1 << inputs).fold(0, |table, row| table | value(row) << row);
        Self { ties, function: Partial::complete(inputs, table), ..*self }
    }

    /// Whether the function depends on all of its inputs.
    pub(crate) fn is_full(&self) -> bool {
        (0..self.function.inputs).all(|input| self.function.reads(input))
    }
}

impl Tie {
    /// The signal on the pin, given those of the wiring's inputs.
    pub(crate) fn signal(self, inputs: &[Signal]) -> Option<Signal> {
        match self {
            Self::Level(level) => Some(Signal::constant(level)),
            Self::Input(index) => inputs.get(index).copied(),
            Self::Opposite(index) => inputs.get(index).map(|&input| !input),
        }
    }

    fn word(self) -> u64 {
        match self {
            Self::Level(level) => u64::from(level).wrapping_neg(),
            Self::Input(index) => exhaustive_word(index, 0),
            Self::Opposite(index) => !exhaustive_word(index, 0),
        }
    }
}

/// The cheapest wirings of the functions of no input and of one.
pub(crate) struct Basics {
    pub(crate) inverter: Wiring,
    pub(crate) buffer: Option<Wiring>,
    /// By level, the cheapest for each set of signals that a constant can be made from.
    pub(crate) constants: [Vec<Wiring>; 2],
}

/// The inverters that are taken to share a constant, when one needs it. Few circuits have fewer.
const CONSTANT_USERS: u32 = 8;

impl Basics {
    /// Follows Post's argument: with its pins tied together, some cell of a complete library gives
    /// an inverter or the constants, and either leads to the other.
    pub(crate) fn find(plain: &[Wiring], cost: impl Fn(&Wiring) -> u32) -> Option<Self> {
        let ways = |table: u64, ties: &[Tie]| {
            let all = plain.iter().flat_map(|cell| cell.tied(ties, 1));
            Vec::from_iter(all.filter(|wiring| wiring.function.on == table))
        };
        // Until there is an inverter, a constant can come only from one signal on every pin.
        let levels = [false, true].into_iter().filter_map(|level| {
            let least = ways(0b11 * u64::from(level), &[Tie::Input(0)]).iter().map(&cost).min()?;
            Some((Tie::Level(level), least / CONSTANT_USERS))
        });
        let (ties, shares): (Vec<Tie>, Vec<u32>) =
            [(Tie::Input(0), 0)].into_iter().chain(levels).unzip();
        let cheapest = |table: u64| {
            ways(table, &ties).into_iter().min_by_key(|wiring| {
                let needed = ties.iter().zip(&shares).filter(|(tie, _)| wiring.ties.contains(tie));
                (cost(wiring) + needed.map(|(_, share)| share).sum::<u32>(), wiring.ties.len())
            })
        };
        let constants = [false, true].map(|level| {
            let ties = [Tie::Input(0), Tie::Opposite(0), Tie::Level(!level)];
            let mut found = ways(0b11 * u64::from(level), &ties);
            let needs = |wiring: &Wiring| ties.map(|tie| wiring.ties.contains(&tie));
            found.sort_by_key(|wiring| (needs(wiring), cost(wiring), wiring.ties.len()));
            found.dedup_by_key(|wiring| needs(wiring));
            found
        });
        Some(Self { inverter: cheapest(0b01)?, buffer: cheapest(0b10), constants })
    }

    /// Whether a constant can be made without the other. Self-dual cells make none.
    pub(crate) fn has_constants(&self) -> bool {
        let needs_level =
            |wiring: &Wiring| wiring.ties.iter().any(|tie| matches!(tie, Tie::Level(_)));
        !self.constants.iter().flatten().all(needs_level)
    }
}
