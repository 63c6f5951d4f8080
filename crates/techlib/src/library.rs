//! Cell libraries.

use std::collections::{BTreeMap, BTreeSet};

use crate::{Cell, CellError, Exclusion, Kind, RegisterCell, TransistorNetlist, WireLoad};

/// The fanout at which a cell with tables has its typical delay, in inputs of the smallest inverter.
const TYPICAL_FANOUT: usize = 3;
/// The inverters in a chain after which the transition time has settled.
const SETTLING_STAGES: usize = 4;

/// Cells with distinct names, in the order of their file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Library {
    cells: Vec<Cell>,
    /// The wires of a netlist that is timed by the cells' tables.
    pub wire_load: WireLoad,
    excluded: BTreeMap<String, Exclusion>,
    pub(crate) registers: Vec<RegisterCell>,
}

impl Library {
    pub(crate) fn of_distinct(cells: Vec<Cell>, excluded: BTreeMap<String, Exclusion>) -> Self {
        Self { cells, excluded, ..Self::default() }
    }

    /// Adds a cell, unless its name is taken.
    pub fn add(&mut self, cell: Cell) -> Result<(), CellError> {
        if self.find(&cell.name).is_some() {
            return Err(CellError::RepeatedName(cell.name));
        }
        self.cells.push(cell);
        Ok(())
    }

    /// The cells. A netlist refers to a cell by its position here.
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The flip-flops and latches of its Liberty files. Logic is not mapped to them.
    pub fn registers(&self) -> &[RegisterCell] {
        &self.registers
    }

    /// Whether every cell has a topology, so that any netlist can be flattened to transistors.
    pub fn has_topologies(&self) -> bool {
        self.cells.iter().all(|cell| cell.topology().is_some())
    }

    /// The kinds of transistor in the cells' topologies, the built-in ones first.
    pub fn transistor_kinds(&self) -> Vec<&'static Kind> {
        let netlists = self.cells.iter().filter_map(Cell::transistors);
        BTreeSet::from_iter(netlists.flat_map(TransistorNetlist::kinds)).into_iter().collect()
    }

    /// Whether every cell has tables, so that a netlist is timed with transitions and loads.
    pub fn has_tables(&self) -> bool {
        self.cells.iter().all(|cell| cell.tables.is_some())
    }

    pub(crate) fn drop_tables(&mut self) {
        self.cells.iter_mut().for_each(|cell| cell.tables = None);
    }

    /// Whether any cell has a delay.
    pub fn has_delays(&self) -> bool {
        self.cells.iter().any(|cell| cell.slowest_ps() > 0.0)
    }

    /// What the areas count: `transistors` if the topologies bear that out, and otherwise `area`.
    pub fn area_unit(&self) -> &'static str {
        let is_count = |cell: &Cell| {
            cell.transistors()
                .is_some_and(|netlist| netlist.transistors().len() as f64 == cell.area)
        };
        if self.cells.iter().all(is_count) { "transistors" } else { "area" }
    }

    /// Why the cell of this name was left out, if its Liberty file has one.
    pub fn exclusion(&self, name: &str) -> Option<Exclusion> {
        self.excluded.get(name).copied()
    }

    /// Gives each pin of a cell with tables the delay of its slower edge, at the load and the
    /// transition time within a tree of the smallest inverters.
    pub(crate) fn set_typical_delays(&mut self) {
        let is_inverter =
            |cell: &Cell| cell.pins().len() == 1 && cell.truth_table().blocks() == [1];
        let rank = |cell: &Cell| (!is_inverter(cell), cell.area);
        let timed = self.cells.iter().filter(|cell| !cell.pins().is_empty());
        let unit = timed.reduce(|best, next| if rank(next) < rank(best) { next } else { best });
        let Some(unit) = unit.and_then(|cell| cell.tables.clone()) else { return };
        let [rise_ff, fall_ff] = unit.pins_ff.first().copied().unwrap_or_default();
        let load_ff = TYPICAL_FANOUT as f64 * rise_ff.max(fall_ff)
            + self.wire_load.length(TYPICAL_FANOUT) * self.wire_load.length_ff;
        let transition_ps = (0..SETTLING_STAGES).fold(0.0, |before, _| {
            let edges = unit.arcs.iter().map(|arc| arc.transition_ps.at(before, load_ff));
            edges.sum::<f64>() / unit.arcs.len().max(1) as f64
        });
        for cell in &mut self.cells {
            let Some(tables) = cell.tables.clone() else { continue };
            let mut delays_ps = vec![vec![[0.0_f64; 2]; cell.pins().len()]; cell.output_count()];
            for arc in &tables.arcs {
                let delay_ps = &mut delays_ps[arc.output][arc.pin][usize::from(arc.falls)];
                *delay_ps = delay_ps.max(arc.delay_ps.at(transition_ps, load_ff));
            }
            cell.set_delays(&delays_ps);
        }
    }

    /// The position of the cell with this name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.cells.iter().position(|cell| cell.name == name)
    }
}
