//! The keys of a target with `style = "cells"`.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::cell_entry::{self, CellEntry};
use super::liberty::{self, Source};
use super::range::at_least_one;
use super::{Budget, Devices, Style, Target, TargetError};
use crate::{Electrical, Kind, Liberty, Library};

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
    /// Whether delays depend on loads, where the cells say how. It is off for a genlib file.
    pub load_terms: bool,
    pub(super) source: Option<Source>,
}

impl CellStyle {
    /// Whether a result's delay comes from a static timer on the cells' tables, and not from fixed
    /// pin delays or from transistors.
    pub fn is_timed_by_tables(&self) -> bool {
        self.load_terms && self.model == CellModel::CellTable && self.library.has_tables()
    }

    /// Whether those tables give energy or leakage too, in known units. Areas are then square
    /// micrometres, unless the cells have topologies.
    pub fn has_physical_tables(&self) -> bool {
        let mut tables = self.library.cells().iter().filter_map(|cell| cell.tables.as_ref());
        self.is_timed_by_tables()
            && self.delay_unit == DelayUnit::Ps
            && (self.is_liberty()
                || tables.any(|it| it.internal_power.len() + it.leakage_nw.len() > 0))
    }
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
    /// default but two: the unit of delay is unknown, and `load_terms` is off. It is held to the
    /// rules of a target file.
    pub fn from_library(name: &str, library: Library) -> Result<Self, TargetError> {
        let style = CellStyle {
            library,
            method: CellMethod::default(),
            electrical: Electrical::default(),
            delay_unit: DelayUnit::Unknown,
            model: CellModel::CellTable,
            load_terms: false,
            source: None,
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
    #[serde(default, deserialize_with = "liberty::paths")]
    liberty: Option<Vec<String>>,
    #[serde(default, deserialize_with = "liberty::patterns")]
    dont_use: Option<Vec<String>>,
    wire_load: Option<String>,
    #[serde(default, skip_serializing_if = "DelayUnit::is_ps")]
    delay_unit: DelayUnit,
    load_terms: Option<bool>,
    #[serde(default)]
    model: CellModel,
    #[serde(default)]
    method: CellMethod,
    cells: Option<IndexMap<String, CellEntry>>,
    #[serde(default)]
    electrical: Electrical,
}

impl CellFile {
    /// `content` is that of the files in `liberty`.
    pub(super) fn checked(
        self,
        own: &[&'static Kind],
        content: Option<&Arc<Liberty>>,
    ) -> Result<CellStyle, TargetError> {
        let Self { dont_use, wire_load, delay_unit, model, method, electrical, .. } = self;
        let stray =
            dont_use.as_ref().map(|_| "dont_use").or(wire_load.as_ref().map(|_| "wire_load"));
        let load_terms = self.load_terms.unwrap_or(true);
        let dont_use = dont_use.unwrap_or_default();
        let source = content.map(|it| Source { content: Arc::clone(it), dont_use, wire_load });
        let library = match (&source, self.cells, stray) {
            (Some(source), None, _) => source.library(&electrical),
            (Some(_), Some(_), _) => {
                Err(TargetError::at("cells", "`liberty` gives the cells already"))
            }
            (None, _, Some(key)) => Err(TargetError::at(key, "this key needs `liberty`")),
            (None, None, _) => Err(TargetError::at("", "missing `cells` or `liberty`")),
            (None, Some(cells), _) if cells.is_empty() => {
                Err(TargetError::at("cells", "expected at least one cell"))
            }
            (None, Some(cells), _) => cell_entry::library(&cells, own, load_terms),
        }?;
        if model == CellModel::Devices && !library.has_topologies() {
            return Err(TargetError::at("model", "`devices` needs a `topology` for every cell"));
        }
        Ok(CellStyle { library, method, electrical, delay_unit, model, load_terms, source })
    }
}

impl From<CellStyle> for CellFile {
    fn from(style: CellStyle) -> Self {
        let CellStyle { library, method, electrical, delay_unit, model, load_terms, source } =
            style;
        let cells = library.cells().iter().map(|cell| (cell.name.clone(), CellEntry::of(cell)));
        Self {
            liberty: source.as_ref().map(|source| source.content.files.clone()),
            dont_use: source.as_ref().map(|source| source.dont_use.clone()),
            cells: source.is_none().then(|| cells.collect()),
            wire_load: source.and_then(|source| source.wire_load),
            load_terms: (!load_terms).then_some(false),
            delay_unit,
            model,
            method,
            electrical,
        }
    }
}
