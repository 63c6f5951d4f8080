//! The figures of a cell, which may differ by output, by pin and by edge.
//!
//! ```text
//! by output = by pin | { OUTPUT = by pin, .. }
//! by pin    = by edge | { PIN = by edge, .. }
//! by edge   = NUMBER | [RISE, FALL]
//! ```

use toml::{Table, Value};

use crate::target::range::non_negative;
use crate::{Cell, CellError};

/// The figure of a rising edge, and that of a falling one.
type Edges = [f64; 2];

/// A figure for each output and pin.
pub(super) fn by_output(value: &Value, cell: &Cell) -> Result<Vec<Vec<Edges>>, String> {
    let Some(table) = table_of_outputs(value, cell) else {
        return Ok(vec![by_pin(value, cell)?; cell.output_count()]);
    };
    if let Some(key) = table.keys().find(|&key| cell.outputs().all(|(name, _)| name != key)) {
        return Err(format!(
            "`{key}` is no output; give a figure for each output, or for each pin"
        ));
    }
    let figures = |(name, formula): (&str, &str)| {
        let mut value = table.get(name).ok_or(format!("missing the output `{name}`"))?.clone();
        if let (Value::Table(pins), Ok(alone)) = (&mut value, Cell::new(name, 0.0, formula, 0.0)) {
            for unread in cell.pins().iter().filter(|pin| alone.pin(&pin.name).is_none()) {
                pins.entry(&unread.name).or_insert(0.into());
            }
        }
        by_pin(&value, cell).map_err(|cause| format!("for `{name}`, {cause}"))
    };
    cell.outputs().map(figures).collect()
}

/// A figure for each pin.
pub(super) fn by_pin(value: &Value, cell: &Cell) -> Result<Vec<Edges>, String> {
    let Value::Table(table) = value else { return Ok(vec![by_edge(value)?; cell.pins().len()]) };
    if !is_of_pins(table, cell) {
        let read = cell.pins().iter().map(|pin| pin.name.clone()).collect();
        return Err(CellError::Pins { pins: table.keys().cloned().collect(), read }.to_string());
    }
    cell.pins().iter().map(|pin| by_edge(&table[&pin.name])).collect()
}

fn by_edge(value: &Value) -> Result<Edges, String> {
    let number = |value: &Value| non_negative(value.clone()).ok();
    match value {
        Value::Array(pair) => match Vec::from_iter(pair.iter().map(number))[..] {
            [Some(rise), Some(fall)] => Ok([rise, fall]),
            _ => Err(format!("expected `[rise, fall]`, both 0 or more, found {value}")),
        },
        _ => number(value).map(|both| [both; 2]).ok_or_else(|| {
            format!("expected a number of 0 or more, or one for each pin, found {value}")
        }),
    }
}

/// The names of the pins as the first table of them all lists them.
pub(super) fn pin_order<'a>(value: &'a Value, cell: &Cell) -> Option<Vec<&'a String>> {
    match table_of_outputs(value, cell) {
        Some(outputs) => outputs.values().find_map(|value| pin_order(value, cell)),
        None => Some(value.as_table().filter(|table| is_of_pins(table, cell))?.keys().collect()),
    }
}

/// Whether a figure in `value` is given for each edge.
pub(super) fn has_pair(value: &Value) -> bool {
    value.as_table().map_or(value.is_array(), |table| table.values().any(has_pair))
}

fn table_of_outputs<'a>(value: &'a Value, cell: &Cell) -> Option<&'a Table> {
    value.as_table().filter(|table| cell.outputs().any(|(name, _)| table.contains_key(name)))
}

fn is_of_pins(table: &Table, cell: &Cell) -> bool {
    table.len() == cell.pins().len() && cell.pins().iter().all(|pin| table.contains_key(&pin.name))
}

/// The shortest form that [`by_output`] reads as `figures`. With `in_order` it lists the pins.
pub(super) fn of_outputs(figures: &[Vec<Edges>], cell: &Cell, in_order: bool) -> Value {
    let values = figures.iter().map(|figures| of_pins(figures, cell, in_order));
    shared_or_each(cell.outputs().map(|(name, _)| name.to_owned()).zip(values).collect())
}

/// The same for [`by_pin`].
pub(super) fn of_pins(figures: &[Edges], cell: &Cell, in_order: bool) -> Value {
    let value =
        |&[rise, fall]: &Edges| if rise == fall { rise.into() } else { vec![rise, fall].into() };
    let names = cell.pins().iter().map(|pin| pin.name.clone());
    let table: Table = names.zip(figures.iter().map(value)).collect();
    if in_order { table.into() } else { shared_or_each(table) }
}

fn shared_or_each(table: Table) -> Value {
    let shared = table.values().next().filter(|&first| table.values().all(|it| it == first));
    shared.cloned().unwrap_or(table.into())
}
