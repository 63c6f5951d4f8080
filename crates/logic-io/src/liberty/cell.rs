//! The pins and the functions of a `cell` group, and whether we can use it.

use techlib::{Cell, Exclusion, Pin};

use super::function::Function;
use super::header::{Header, undefined};
use super::syntax::Node;
use super::tables;
use crate::error::Fault;
use crate::{ParseErrorKind as Kind, limits};

/// The most inputs of a cell whose states are listed in truth tables.
const MOST_INPUTS: usize = 12;

/// The groups of a cell that holds a state.
const STATES: [&str; 6] = ["ff", "ff_bank", "latch", "latch_bank", "statetable", "memory"];
/// The marks of a cell that has a place in the power grid or the pad ring.
const SPECIAL: [&str; 5] =
    ["is_isolation_cell", "is_level_shifter", "always_on", "pad_cell", "is_pad"];
/// The attributes that only such a cell has.
const SPECIAL_TYPES: [&str; 3] =
    ["clock_gating_integrated_cell", "switch_cell_type", "retention_cell"];

/// The name and the group of each pin of one direction.
pub(super) type Pins<'a> = Vec<(&'a str, Node<'a>)>;

/// The cell, if its logic is that of a gate, and what keeps it out of a target, if anything does.
pub(super) fn read<'a>(
    group: Node<'a>,
    header: &Header<'a>,
) -> Result<(Option<Cell>, Option<Exclusion>), Fault> {
    let pins: Pins =
        group.all("pin").flat_map(|pin| pin.words().map(move |it| (it, pin))).collect();
    limits::PINS.check(pins.len(), &group.span_of(group.name()))?;
    let (mut inputs, mut outputs, mut is_bidirectional) = (Pins::new(), Pins::new(), false);
    for (place, &(name, pin)) in pins.iter().enumerate() {
        if pins[..place].iter().any(|earlier| earlier.0 == name) {
            return Err(Kind::Repeated(name.to_owned()).at(pin.span_of(name)));
        }
        match pin.text_of("direction") {
            Some("input") => inputs.push((name, pin)),
            Some("output") => outputs.push((name, pin)),
            Some("inout") => is_bidirectional = true,
            Some("internal") => {}
            _ => {
                let wanted = "the `direction` input, output, inout or internal";
                return Err(pin.get("direction").unwrap_or(pin).refuse(Kind::Expected(wanted)));
            }
        }
    }
    let has = |names: &[&str]| group.children().any(|child| names.contains(&child.name()));
    let special = is_special(group).then_some(Exclusion::Special);
    let logic = if has(&STATES) {
        Err(Exclusion::Sequential)
    } else if has(&["bus", "bundle"]) {
        Err(Exclusion::Bus)
    } else if is_bidirectional || outputs.iter().any(|(_, pin)| pin.get("three_state").is_some()) {
        Err(Exclusion::ThreeState)
    } else if outputs.len() > Cell::MOST_OUTPUTS {
        Err(Exclusion::Wide)
    } else {
        logic(group, &pins, &inputs, &outputs)?
    };
    let mut cell = match logic {
        Ok(cell) => cell,
        Err(exclusion) => return Ok((None, special.or(Some(exclusion)))),
    };
    let area = group.amount_of("area", 1.0)?;
    cell.area = area.unwrap_or(0.0);
    let exclusion = if group.is("dont_use") {
        Some(Exclusion::DontUse)
    } else if inputs.len() > MOST_INPUTS {
        Some(Exclusion::Wide)
    } else if area.is_none() {
        Some(Exclusion::NoArea)
    } else {
        match tables::read(group, &cell, [&inputs, &outputs], header)? {
            Ok(tables) => {
                cell.tables = tables.map(Into::into);
                None
            }
            Err(exclusion) => Some(exclusion),
        }
    };
    // A special cell keeps its tables, since other tools map to it and `check` gets their netlists.
    Ok((Some(cell), special.or(exclusion)))
}

/// Whether the cell has a place in the power grid, the clock tree or the pad ring.
pub(super) fn is_special(group: Node) -> bool {
    group.children().any(|child| SPECIAL_TYPES.contains(&child.name()))
        || SPECIAL.iter().any(|mark| group.is(mark))
}

/// The cell with its functions, and its inputs in the order of the file.
fn logic(
    group: Node,
    pins: &Pins,
    inputs: &Pins,
    outputs: &Pins,
) -> Result<Result<Cell, Exclusion>, Fault> {
    let is_among = |pins: &Pins, name| pins.iter().any(|pin| pin.0 == name);
    let mut parts = Vec::new();
    for &(output, pin) in outputs {
        let Some(attribute) = pin.get("function").filter(|it| !it.text().is_empty()) else {
            return Ok(Err(Exclusion::NoFunction));
        };
        let function = Function::parse(attribute)?;
        if let Some(name) = function.names().find(|name| !is_among(inputs, *name)) {
            if is_among(pins, name) || group.all("pg_pin").any(|rail| rail.text() == name) {
                return Ok(Err(Exclusion::NoFunction));
            }
            return Err(undefined("pin", name).at(attribute.span_of(name)));
        }
        let Ok(mut part) = Cell::new(group.text(), 0.0, &function.formula(), 0.0) else {
            return Ok(Err(Exclusion::Pins));
        };
        output.clone_into(&mut part.output);
        parts.push(part);
    }
    let Some((first, later)) = parts.split_first() else { return Ok(Err(Exclusion::NoFunction)) };
    let whole = later.iter().try_fold(first.clone(), Cell::with_outputs_of);
    let in_order = inputs.iter().map(|(name, _)| Pin::new(name, 0.0)).collect();
    Ok(whole.and_then(|cell| cell.with_pins(in_order)).or(Err(Exclusion::Pins)))
}
