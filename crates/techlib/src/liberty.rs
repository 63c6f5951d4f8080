//! What Liberty files hold, before a target chooses among it.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::fmt;

use crate::{Cell, Library, RegisterCell, WireLoad};

/// The content of one Liberty file, or of several that are [joined](Self::join).
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Liberty {
    /// The name of the first library.
    pub name: String,
    /// The files that it was read from, if its reader knows them.
    pub files: Vec<String>,
    /// The cells whose outputs are functions of their inputs, with distinct names.
    pub cells: Vec<Cell>,
    /// The plain flip-flops and latches. No logic is mapped to them, so they are excluded too.
    pub registers: Vec<RegisterCell>,
    /// The cells that no target uses, whether or not they are among [`cells`](Self::cells).
    pub excluded: Vec<(String, Exclusion)>,
    /// The nominal voltage, at which the tables hold.
    pub supply_v: Option<f64>,
    /// The default wire load model, which may be no wire at all.
    pub wire_load: WireLoad,
    /// Every wire load model, with its name.
    pub wire_loads: Vec<(String, WireLoad)>,
}

/// Why a cell of a Liberty file is not in a target's library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Exclusion {
    /// It holds a state.
    Sequential,
    /// An output can float, or a pin goes both ways.
    ThreeState,
    /// It isolates, shifts levels, gates a clock or a supply, is always on, or is a pad.
    Special,
    /// It has no output, or one that is not given as a function of the inputs.
    NoFunction,
    /// It has a bus or a bundle of pins.
    Bus,
    /// No function reads one of its inputs, or no formula can hold the name of one.
    Pins,
    /// It has more than 12 inputs or 16 outputs.
    Wide,
    /// It has no area.
    NoArea,
    /// A path through it has no table of delays, though other cells have them.
    Untimed,
    /// The delay of one output depends on the load of another, or on a chain of others.
    CoupledOutputs,
    /// The library or the target has it as `dont_use`.
    DontUse,
}

/// Why two Liberty files are not one library.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum JoinError {
    /// Both have a cell of this name.
    #[error("cell `{0}` is in an earlier library too")]
    RepeatedCell(String),
    /// They are characterised at different voltages.
    #[error("its nominal voltage is not that of the earlier libraries")]
    Supply,
}

impl Liberty {
    /// Adds the cells and the wire load models of `other`. The first default wire load counts.
    pub fn join(&mut self, other: Self) -> Result<(), JoinError> {
        let own: HashSet<&String> = self.names().collect();
        if let Some(name) = other.names().find(|name| own.contains(name)) {
            return Err(JoinError::RepeatedCell(name.clone()));
        }
        if self.supply_v.zip(other.supply_v).is_some_and(|(own, other)| !is_same(own, other)) {
            return Err(JoinError::Supply);
        }
        if self.wire_load == WireLoad::default()
            || self.wire_load.lengths.is_empty() && !other.wire_load.lengths.is_empty()
        {
            self.wire_load = other.wire_load;
        }
        self.supply_v = self.supply_v.or(other.supply_v);
        self.files.extend(other.files);
        self.cells.extend(other.cells);
        self.registers.extend(other.registers);
        self.excluded.extend(other.excluded);
        self.wire_loads.extend(other.wire_loads);
        Ok(())
    }

    /// Every cell with a function, for reading the logic of a netlist.
    pub fn functions(&self) -> Library {
        let with_logic: HashSet<&String> = self.cells.iter().map(|cell| &cell.name).collect();
        let without = self.excluded.iter().filter(|(name, _)| !with_logic.contains(name));
        let mut library = Library::of_distinct(self.cells.clone(), without.cloned().collect());
        library.registers.clone_from(&self.registers);
        library
    }

    /// One sentence that counts by cause the cells that no target uses, if there are any.
    pub fn summary_of_excluded(&self) -> Option<String> {
        let (excluded, mut counts) = (self.exclusions(), BTreeMap::new());
        excluded.values().for_each(|cause| *counts.entry(cause).or_insert(0) += 1);
        let causes = Vec::from_iter(counts.iter().map(|(&cause, count)| {
            // These are faults of the file, which its author will want to find.
            let is_fault = matches!(cause, Exclusion::NoArea | Exclusion::Untimed);
            let cells = excluded.iter().filter(|(_, other)| is_fault && *other == cause);
            match cells.map(|(name, _)| name).min() {
                Some(name) => format!("{count} {cause} (such as `{name}`)"),
                None => format!("{count} {cause}"),
            }
        }));
        let (skipped, all) = (excluded.len(), HashSet::<&String>::from_iter(self.names()).len());
        (skipped > 0).then(|| format!("skipped {skipped} of {all} cells: {}", causes.join(", ")))
    }

    /// The cells of a target, with their delays at a typical load and transition.
    pub(crate) fn library(&self, is_banned: impl Fn(&str) -> bool, wire_load: WireLoad) -> Library {
        let (mut excluded, mut cells, is_timed) = (self.exclusions(), Vec::new(), self.is_timed());
        for cell in &self.cells {
            if is_banned(&cell.name) {
                excluded.entry(cell.name.clone()).or_insert(Exclusion::DontUse);
            } else if !excluded.contains_key(&cell.name) {
                let mut cell = cell.clone();
                cell.tables = cell.tables.filter(|_| is_timed);
                cells.push(cell);
            }
        }
        let mut library = Library::of_distinct(cells, excluded.into_iter().collect());
        library.wire_load = wire_load;
        library.registers.clone_from(&self.registers);
        library.registers.iter_mut().for_each(|cell| cell.is_usable &= !is_banned(&cell.name));
        library.set_typical_delays();
        library
    }

    /// The names of all cells, some of them twice.
    pub(crate) fn names(&self) -> impl Iterator<Item = &String> {
        self.cells.iter().map(|cell| &cell.name).chain(self.excluded.iter().map(|(name, _)| name))
    }

    fn is_timed(&self) -> bool {
        self.cells.iter().filter_map(|cell| cell.tables.as_ref()).any(|it| !it.arcs.is_empty())
    }

    fn exclusions(&self) -> HashMap<String, Exclusion> {
        let is_timed = self.is_timed();
        let untimed = self.cells.iter().filter(|cell| is_timed && cell.tables.is_none());
        let untimed = untimed.map(|cell| (cell.name.clone(), Exclusion::Untimed));
        untimed.chain(self.excluded.iter().cloned()).collect()
    }
}

/// Whether two voltages are one, but for the rounding of their units.
pub(crate) fn is_same(first_v: f64, second_v: f64) -> bool {
    (first_v - second_v).abs() <= 1e-9 * first_v
}

impl fmt::Display for Exclusion {
    /// Words that can follow a count of cells, or "it is".
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Sequential => "sequential",
            Self::ThreeState => "three-state",
            Self::Special => "for power management or pads",
            Self::NoFunction => "without a function",
            Self::Bus => "with bus pins",
            Self::Pins => "with an unused or oddly named input",
            Self::Wide => "with too many pins",
            Self::NoArea => "without an area",
            Self::Untimed => "without delay tables",
            Self::CoupledOutputs => "with outputs that load each other",
            Self::DontUse => "marked `dont_use`",
        })
    }
}
