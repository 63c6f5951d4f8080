//! The `[cells]` table of a target file.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use toml::Value;

use super::TargetError;
use super::range::optional_non_negative;
use crate::{Cell, CellError, Kind, Library, Pin};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct CellEntry {
    function: String,
    output: Option<String>,
    topology: Option<Vec<String>>,
    #[serde(default, deserialize_with = "optional_non_negative")]
    area: Option<f64>,
    /// One number, or a table of one for each pin.
    delay_ps: Option<Value>,
    #[serde(default, deserialize_with = "optional_non_negative")]
    power_uw: Option<f64>,
}

/// The keys of a [`CellEntry`].
pub(super) const CELL_KEYS: [&str; 6] =
    ["function", "output", "topology", "area", "delay_ps", "power_uw"];

/// The cells of `entries`, whose topologies may use the target's `own` kinds of device.
pub(super) fn library(
    entries: &IndexMap<String, CellEntry>,
    own: &[&'static Kind],
) -> Result<Library, TargetError> {
    let has_delay = entries.values().any(|entry| entry.delay_ps.is_some());
    let has_power = entries.values().any(|entry| entry.power_uw.is_some());
    let mut library = Library::default();
    for (name, entry) in entries {
        let mut cell = entry.cell(name, own)?;
        let refuse = |cause: String| TargetError::at(format!("cells.{name}"), cause);
        let missing = |key| refuse(format!("missing `{key}`, which other cells have"));
        if cell.pins().is_empty() {
            cell.power_uw = entry.power_uw.or(has_power.then_some(0.0));
        } else if has_delay && entry.delay_ps.is_none() {
            return Err(missing("delay_ps"));
        } else if has_power && entry.power_uw.is_none() {
            return Err(missing("power_uw"));
        }
        library.add(cell).map_err(|error| refuse(error.to_string()))?;
    }
    Ok(library)
}

impl CellEntry {
    fn cell(&self, name: &str, own: &[&'static Kind]) -> Result<Cell, TargetError> {
        let refuse =
            |key: &str, cause: String| TargetError::at(format!("cells.{name}{key}"), cause);
        let mut cell = Cell::new(name, 0.0, &self.function, 0.0)
            .map_err(|error| refuse(".function", error.to_string()))?;
        cell.output = self.output.clone().unwrap_or(cell.output);
        cell.power_uw = self.power_uw;
        if cell.pins().iter().any(|pin| pin.name == cell.output) {
            return Err(refuse(".function", format!("it reads the output `{}`", cell.output)));
        }
        if let Some(delays) = &self.delay_ps {
            cell = with_delays(cell, delays).map_err(|cause| refuse(".delay_ps", cause))?;
        }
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
        Ok(cell)
    }

    pub(super) fn of(cell: &Cell) -> Self {
        let shared = cell.pins().first().map_or(0.0, |pin| pin.delay_ps);
        let plain = Cell::new(&cell.name, cell.area, cell.formula(), shared);
        let delays = if plain.is_ok_and(|plain| plain.pins() == cell.pins()) {
            shared.into()
        } else {
            let entry = |pin: &Pin| (pin.name.clone(), pin.delay_ps.into());
            Value::Table(cell.pins().iter().map(entry).collect())
        };
        Self {
            function: cell.formula().to_owned(),
            output: Some(cell.output.clone()),
            topology: cell.topology().map(<[_]>::to_vec),
            area: Some(cell.area),
            delay_ps: (!cell.pins().is_empty()).then_some(delays),
            power_uw: cell.power_uw,
        }
    }
}

fn with_delays(cell: Cell, delays: &Value) -> Result<Cell, String> {
    let pin = |name: &str, delay: &Value| match optional_non_negative(delay.clone()) {
        Ok(Some(delay_ps)) => Ok(Pin::new(name, delay_ps)),
        _ => Err(format!("expected a number of 0 or more, or one for each pin, found {delay}")),
    };
    let pins: Result<_, _> = match delays {
        Value::Table(table) => table.iter().map(|(name, delay)| pin(name, delay)).collect(),
        shared => cell.pins().iter().map(|old| pin(&old.name, shared)).collect(),
    };
    cell.with_pins(pins?).map_err(|error| error.to_string())
}
