//! The keys of a target with `style = "cells"`.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::cell_entry::{self, CellEntry};
use super::range::at_least_one;
use super::{Budget, Devices, Style, Target, TargetError};
use crate::{Electrical, Kind, Library};

/// A technology of library cells.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(into = "CellFile")]
#[non_exhaustive]
pub struct CellStyle {
    /// The cells.
    pub library: Library,
    /// The switches of the paper's method.
    pub method: CellMethod,
    /// The operating point of the cells' transistors.
    pub electrical: Electrical,
    /// Whether the cells' delays are known to be picoseconds.
    pub delay_unit: DelayUnit,
    /// What a result's delay and power, and so the bounds and objectives, come from.
    pub model: CellModel,
}

/// The source of the delay and power of a netlist of cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CellModel {
    /// The cells' own figures.
    #[default]
    CellTable,
    /// Their transistors, on the bench.
    Devices,
}

/// The unit of a library's delays.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum DelayUnit {
    /// Picoseconds.
    #[default]
    Ps,
    /// The library's own, as in a genlib file. Its delays compare with no other library's.
    Unknown,
}

impl DelayUnit {
    fn is_ps(&self) -> bool {
        *self == Self::Ps
    }
}

/// The `[method]` table of a cell target.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct CellMethod {
    /// Whether to merge nodes of the BDD into feature structures. If not, each is a multiplexer.
    pub structures: bool,
    /// The most passes of pairwise swaps over the variable order.
    #[serde(deserialize_with = "at_least_one")]
    pub ordering_passes: usize,
}

impl Default for CellMethod {
    fn default() -> Self {
        Self { structures: true, ordering_passes: 1 }
    }
}

impl Target {
    /// The target that has these cells, such as those of a genlib file, and every other key at its
    /// default but the unit of delay, which is unknown. It is held to the rules of a target file.
    pub fn from_library(name: &str, library: Library) -> Result<Self, TargetError> {
        let style = CellStyle {
            library,
            method: CellMethod::default(),
            electrical: Electrical::default(),
            delay_unit: DelayUnit::Unknown,
            model: CellModel::CellTable,
        };
        let target = Self {
            name: name.to_owned(),
            description: String::new(),
            style: Style::Cells(style),
            devices: Devices::default(),
            budget: Budget::default(),
            assumed: Vec::new(),
            settings: Vec::new(),
        };
        Self::from_file(target.to_table())
    }
}

/// A [`CellStyle`] as it is written.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CellFile {
    #[serde(default, skip_serializing_if = "DelayUnit::is_ps")]
    delay_unit: DelayUnit,
    #[serde(default)]
    model: CellModel,
    #[serde(default)]
    method: CellMethod,
    cells: IndexMap<String, CellEntry>,
    #[serde(default)]
    electrical: Electrical,
}

impl CellFile {
    pub(super) fn checked(self, own: &[&'static Kind]) -> Result<CellStyle, TargetError> {
        if self.cells.is_empty() {
            return Err(TargetError::at("cells", "expected at least one cell"));
        }
        let library = cell_entry::library(&self.cells, own)?;
        if self.model == CellModel::Devices && !library.has_topologies() {
            return Err(TargetError::at("model", "`devices` needs a `topology` for every cell"));
        }
        Ok(CellStyle {
            model: self.model,
            library,
            method: self.method,
            electrical: self.electrical,
            delay_unit: self.delay_unit,
        })
    }
}

impl From<CellStyle> for CellFile {
    fn from(CellStyle { library, method, electrical, delay_unit, model }: CellStyle) -> Self {
        let cells = library.cells().iter().map(|cell| (cell.name.clone(), CellEntry::of(cell)));
        Self { delay_unit, model, method, cells: cells.collect(), electrical }
    }
}
