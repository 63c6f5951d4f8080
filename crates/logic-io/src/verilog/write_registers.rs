//! Writes a register as an `always` block, and the model of a library's flip-flop or latch.

use techlib::{RegisterCell, RegisterPin};

use super::identifier::Identifier;
use crate::names::Registry;
use crate::registers::{Behaviour, Control};
use crate::written::{Page, put};

pub(super) fn behaviour(page: &mut Page, register: &Behaviour) {
    let Behaviour { state, data, is_latch, clock, set, clear, initial } = register;
    let level = |it: &Control| format!("{}{}", if it.is_inverted { "!" } else { "" }, it.net);
    let edge =
        |it: &Control| format!("{} {}", if it.is_inverted { "negedge" } else { "posedge" }, it.net);
    let mut body = String::new();
    for (control, value) in [(clear, 0), (set, 1)] {
        body.extend(
            control.iter().map(|it| format!("if ({}) {state} <= 1'b{value}; else ", level(it))),
        );
    }
    let events = if *is_latch {
        body.extend(clock.iter().map(|enable| format!("if ({}) ", level(enable))));
        "*".to_owned()
    } else {
        Vec::from_iter([clock, clear, set].into_iter().flatten().map(edge)).join(" or ")
    };
    if let Some(value) = *initial {
        put!(page, "  initial {state} = 1'b{};", u8::from(value));
    }
    // Without it, a reader takes the latch for a mistake.
    let intent = if *is_latch { "(* always_latch *) " } else { "" };
    put!(page, "  {intent}always @({events}) {body}{state} <= {data};");
}

/// A module that does what `cell` does, as long as its set and its clear never act together.
pub(super) fn model(page: &mut Page, cell: &RegisterCell) {
    let spelled = |name: &str| Identifier(name).to_string();
    let control =
        |it: &RegisterPin| Control { net: spelled(&it.name), is_inverted: it.is_inverted };
    let controls = [&cell.clock].into_iter().chain(&cell.set).chain(&cell.clear);
    let inputs = Vec::from_iter(controls.map(|pin| &*pin.name).chain([&*cell.data]));
    let outputs = Vec::from_iter(cell.outputs.iter().map(|pin| &*pin.name));
    let pins = [&inputs[..], &outputs].concat();
    let list = |names: &[&str]| Vec::from_iter(names.iter().copied().map(spelled)).join(", ");
    put!(page, "module {} ({});", Identifier(&cell.name), list(&pins));
    put!(page, "  input {};\n  output {};", list(&inputs), list(&outputs));

    let plain = cell.outputs.iter().find(|pin| !pin.is_inverted).map(|pin| spelled(&pin.name));
    let state = plain.unwrap_or_else(|| {
        let mut names = Registry::new(&super::identifier::RULES);
        names.take_all(&pins);
        names.replace("state")
    });
    put!(page, "  reg {state};");
    for Control { net, is_inverted } in cell.outputs.iter().map(control) {
        if net != state {
            put!(page, "  assign {net} = {}{state};", if is_inverted { "~" } else { "" });
        }
    }
    let register = Behaviour {
        state,
        data: spelled(&cell.data),
        is_latch: cell.is_latch,
        clock: Some(control(&cell.clock)),
        set: cell.set.as_ref().map(control),
        clear: cell.clear.as_ref().map(control),
        initial: None,
    };
    behaviour(page, &register);
    put!(page, "endmodule\n");
}
