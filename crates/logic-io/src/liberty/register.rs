//! The `ff` and `latch` groups of plain D flip-flops and latches.

use techlib::{RegisterCell, RegisterPin};

use super::cell::is_special;
use super::function::Function;
use super::syntax::Node;

/// The cell, if it has one state, and each input is its data, its clock, its set or its clear.
///
/// Any other sequential cell, such as one with a scan input, is skipped like a malformed one.
pub(super) fn read(group: Node) -> Option<RegisterCell> {
    let mut states = group.children().filter(|child| matches!(child.name(), "ff" | "latch"));
    let state = states.next().filter(|_| states.next().is_none())?;
    let is_latch = state.name() == "latch";
    let [clock, data] = if is_latch { ["enable", "data_in"] } else { ["clocked_on", "next_state"] };
    let (clock, data) = (literal(state.get(clock)?)?, literal(state.get(data)?)?);
    let optional = |name| state.get(name).map_or(Some(None), |it| literal(it).map(Some));
    let (mut set, mut clear) = (optional("preset")?, optional("clear")?);
    // ASAP7 stores the complement of its data.
    if data.is_inverted {
        std::mem::swap(&mut set, &mut clear);
    }

    let (mut inputs, mut outputs) = (Vec::new(), Vec::new());
    for (name, pin) in group.all("pin").flat_map(|pin| pin.words().map(move |it| (it, pin))) {
        match pin.text_of("direction")? {
            "input" => inputs.push(name),
            "output" if pin.get("three_state").is_none() => {
                let shown = literal(pin.get("function")?)?;
                let is_second = state.words().position(|it| it == shown.name)? == 1;
                let is_inverted = shown.is_inverted ^ is_second ^ data.is_inverted;
                outputs.push(RegisterPin::new(name, is_inverted));
            }
            "internal" => {}
            _ => return None,
        }
    }
    let read = [&clock, &data].into_iter().chain(&set).chain(&clear);
    let mut read = Vec::from_iter(read.map(|pin| pin.name.as_str()));
    read.sort_unstable();
    inputs.sort_unstable();
    if read != inputs || outputs.is_empty() || state.get("clocked_on_also").is_some() {
        return None;
    }

    let area = group.amount_of("area", 1.0).ok()?;
    let mut cell = RegisterCell::default();
    cell.is_usable = area.is_some() && !group.is("dont_use") && !is_special(group);
    (cell.name, cell.area, cell.is_latch) = (group.text().into(), area.unwrap_or(0.0), is_latch);
    (cell.data, cell.clock, cell.set, cell.clear) = (data.name, clock, set, clear);
    cell.outputs = outputs;
    Some(cell)
}

/// The one name that an expression has, or has the complement of.
fn literal(attribute: Node) -> Option<RegisterPin> {
    let formula = Function::parse(attribute).ok()?;
    let name = formula.names().next()?;
    let table = formula.table(1, &[(name, logic_core::TruthTable::from_blocks(1, &[0b10]))])?;
    matches!(table.blocks(), [0b01 | 0b10]).then(|| RegisterPin::new(name, table.blocks() == [1]))
}
