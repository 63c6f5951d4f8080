//! The `[cells]` table of a target file.

mod figures;

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};
use toml::Value;

use super::TargetError;
use super::range::optional_non_negative;
use crate::{Cell, CellError, Kind, Library, LinearModel, Pin};

/// A cell as it is written. Each of its [`figures`] may be one number or several.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CellEntry {
    /// A formula, or a table of one for each output.
    function: Value,
    output: Option<String>,
    topology: Option<Vec<String>>,
    #[serde(default, deserialize_with = "optional_non_negative")]
    area: Option<f64>,
    delay_ps: Option<Value>,
    #[serde(default, deserialize_with = "optional_non_negative")]
    power_uw: Option<f64>,
    pin_ff: Option<Value>,
    delay_ps_per_ff: Option<Value>,
    internal_fj: Option<Value>,
    #[serde(default, deserialize_with = "optional_non_negative")]
    leakage_nw: Option<f64>,
}

/// The keys of a [`CellEntry`].
pub(super) const CELL_KEYS: [&str; 10] = [
    "function",
    "output",
    "topology",
    "area",
    "delay_ps",
    "power_uw",
    "pin_ff",
    "delay_ps_per_ff",
    "internal_fj",
    "leakage_nw",
];

/// The figures that do not depend on loads.
const FIXED_KEYS: [&str; 2] = ["delay_ps", "power_uw"];

/// The cells of `entries`, whose topologies may use the target's `own` kinds of device. Unless
/// `load_terms` are in use, a cell need not give those that the others give.
pub(super) fn library(
    entries: &IndexMap<String, CellEntry>,
    own: &[&'static Kind],
    load_terms: bool,
) -> Result<Library, TargetError> {
    let given: IndexSet<&str> = entries.values().flat_map(CellEntry::figure_keys).collect();
    let has_tables = entries.values().any(CellEntry::has_load_terms);
    let mut library = Library::default();
    for (name, entry) in entries {
        let refuse = |cause: String| TargetError::at(format!("cells.{name}"), cause);
        let (mut cell, mut model) = entry.cell(name, own)?;
        let mut needed = given.iter().filter(|key| load_terms || FIXED_KEYS.contains(key));
        let missing = needed.find(|&&key| entry.figure_keys().all(|own| own != key));
        if cell.pins().is_empty() {
            cell.power_uw = entry.power_uw.or(given.contains("power_uw").then_some(0.0));
            model.leakage_nw = entry.leakage_nw.or(given.contains("leakage_nw").then_some(0.0));
        } else if let Some(key) = missing {
            return Err(refuse(format!("missing `{key}`, which other cells have")));
        }
        if has_tables {
            cell = cell.with_linear_model(&model);
        }
        library.add(cell).map_err(|error| refuse(error.to_string()))?;
    }
    Ok(library)
}

impl CellEntry {
    /// Which keys it gives of those that all cells or none must give.
    fn figure_keys(&self) -> impl Iterator<Item = &'static str> {
        let keys = [
            ("delay_ps", self.delay_ps.is_some()),
            ("power_uw", self.power_uw.is_some()),
            ("pin_ff", self.pin_ff.is_some()),
            ("delay_ps_per_ff", self.delay_ps_per_ff.is_some()),
            ("internal_fj", self.internal_fj.is_some()),
            ("leakage_nw", self.leakage_nw.is_some()),
        ];
        keys.into_iter().filter_map(|(key, is_given)| is_given.then_some(key))
    }

    /// Whether it gives more than a fixed delay and a power.
    fn has_load_terms(&self) -> bool {
        self.figure_keys().any(|key| !FIXED_KEYS.contains(&key))
            || self.delay_ps.as_ref().is_some_and(figures::has_pair)
    }

    fn cell(&self, name: &str, own: &[&'static Kind]) -> Result<(Cell, LinearModel), TargetError> {
        let refuse =
            |key: &str, cause: String| TargetError::at(format!("cells.{name}{key}"), cause);
        let mut cell = self.logic(name).map_err(|(key, cause)| refuse(&key, cause))?;
        cell.power_uw = self.power_uw;
        let model = self.model(&cell).map_err(|(key, cause)| refuse(key, cause))?;
        cell.set_delays(&model.delay_ps);
        if let Some(lines) = &self.topology {
            cell = cell.with_topology_of(lines.clone(), own).map_err(|error| match error {
                CellError::Topology { line: Some(line), cause } => {
                    refuse(&format!(".topology[{line}]"), cause)
                }
                _ => refuse(".topology", error.to_string()),
            })?;
        }
        let count = cell.transistors().map(|netlist| netlist.transistors().len() as f64);
        let missing = || refuse("", "missing `area`, or a `topology` to count".to_owned());
        cell.area = self.area.or(count).ok_or_else(missing)?;
        Ok((cell, model))
    }

    /// The cell with its outputs and its pins, or the key at fault and the cause.
    fn logic(&self, name: &str) -> Result<Cell, (String, String)> {
        let formulas = match (&self.function, &self.output) {
            (Value::Table(_), Some(_)) => {
                return Err((".output".into(), "`function` names the outputs already".into()));
            }
            (Value::Table(table), None) => table
                .iter()
                .map(|(output, it)| (format!(".function.{output}"), &**output, it))
                .collect(),
            (one, output) => vec![(".function".to_owned(), output.as_deref().unwrap_or("Y"), one)],
        };
        let miscounted = || {
            (".function".to_owned(), format!("expected from 1 to {} outputs", Cell::MOST_OUTPUTS))
        };
        if formulas.len() > Cell::MOST_OUTPUTS {
            return Err(miscounted());
        }
        let mut whole: Option<Cell> = None;
        for (key, output, formula) in &formulas {
            let refuse = |cause: String| (key.clone(), cause);
            let text = formula.as_str();
            let text = text
                .ok_or_else(|| refuse(format!("expected a formula in quotes, found {formula}")))?;
            let mut cell = Cell::new(name, 0.0, text, 0.0).map_err(|it| refuse(it.to_string()))?;
            cell.output = (*output).to_owned();
            if let Some((_, read, _)) = formulas.iter().find(|it| cell.pin(it.1).is_some()) {
                return Err(refuse(format!("it reads the output `{read}`")));
            }
            whole = Some(match whole {
                Some(earlier) => {
                    earlier.with_outputs_of(&cell).map_err(|it| refuse(it.to_string()))?
                }
                None => cell,
            });
        }
        let cell = whole.ok_or_else(miscounted)?;
        let order = self.delay_ps.as_ref().and_then(|delays| figures::pin_order(delays, &cell));
        let pins = match order {
            Some(names) => names.into_iter().map(|name| Pin::new(name, 0.0)).collect(),
            None => cell.pins().to_vec(),
        };
        cell.with_pins(pins).map_err(|error| (".delay_ps".to_owned(), error.to_string()))
    }

    /// The figures that it gives, and 0 for the others.
    fn model(&self, cell: &Cell) -> Result<LinearModel, (&'static str, String)> {
        let by_output = |key, value: &Option<Value>| {
            let figures = value.as_ref().map(|value| figures::by_output(value, cell));
            figures.transpose().map_err(|cause| (key, cause))
        };
        let pins_ff = self.pin_ff.as_ref().map(|value| figures::by_pin(value, cell));
        let zeros = LinearModel::of(cell);
        Ok(LinearModel {
            delay_ps: by_output(".delay_ps", &self.delay_ps)?.unwrap_or(zeros.delay_ps),
            pins_ff: pins_ff.unwrap_or(Ok(zeros.pins_ff)).map_err(|cause| (".pin_ff", cause))?,
            delay_ps_per_ff: by_output(".delay_ps_per_ff", &self.delay_ps_per_ff)?
                .unwrap_or(zeros.delay_ps_per_ff),
            internal_fj: by_output(".internal_fj", &self.internal_fj)?,
            leakage_nw: self.leakage_nw,
        })
    }

    pub(super) fn of(cell: &Cell) -> Self {
        let formulas = cell.outputs().map(|(name, formula)| (name.to_owned(), formula.into()));
        let (function, output) = match cell.output_count() {
            1 => (cell.formula().into(), Some(cell.output.clone())),
            _ => (Value::Table(formulas.collect()), None),
        };
        let (model, has_pins) = (LinearModel::of(cell), !cell.pins().is_empty());
        let has_loads = has_pins && LinearModel::is_of(cell);
        let by_output = |figures: &[_]| figures::of_outputs(figures, cell, false);
        Self {
            function,
            output,
            topology: cell.topology().map(<[_]>::to_vec),
            area: Some(cell.area),
            delay_ps: has_pins
                .then(|| figures::of_outputs(&model.delay_ps, cell, is_reordered(cell))),
            power_uw: cell.power_uw,
            pin_ff: has_loads.then(|| figures::of_pins(&model.pins_ff, cell, false)),
            delay_ps_per_ff: has_loads.then(|| by_output(&model.delay_ps_per_ff)),
            internal_fj: model.internal_fj.as_deref().map(by_output),
            leakage_nw: model.leakage_nw,
        }
    }
}

/// Whether the pins are not in the order in which the formulas first read them.
fn is_reordered(cell: &Cell) -> bool {
    let alone =
        cell.outputs().filter_map(|(name, formula)| Cell::new(name, 0.0, formula, 0.0).ok());
    let read = IndexSet::<String>::from_iter(
        alone.flat_map(|cell| Vec::from_iter(cell.pins().iter().map(|pin| pin.name.clone()))),
    );
    read.iter().ne(cell.pins().iter().map(|pin| &pin.name))
}
