//! Cell libraries.

use std::collections::BTreeSet;

use crate::{Cell, CellError, Kind, LinearModel, TransistorNetlist, WireLoad};

/// Cells with distinct names, in the order of their file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Library {
    cells: Vec<Cell>,
    /// The wires of a netlist that is timed by the cells' tables.
    pub wire_load: WireLoad,
}

impl Library {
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

    /// Whether a cell has tables that no [`LinearModel`] holds, as only those of Liberty can.
    pub fn is_nonlinear(&self) -> bool {
        self.cells.iter().any(|cell| cell.tables.is_some() && !LinearModel::is_of(cell))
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

    /// The position of the cell with this name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.cells.iter().position(|cell| cell.name == name)
    }
}
