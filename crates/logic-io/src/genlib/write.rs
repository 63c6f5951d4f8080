//! Writes a library as genlib.

use techlib::{Cell, Library, LinearModel, Sense};

use super::TABLE_PINS;
use crate::Written;
use crate::cell_names::{CellNames, CellRules};
use crate::names::Rules;
use crate::written::{Page, put};

/// The library as genlib, with a gate for each output of a cell. A cell without a [`LinearModel`]
/// has its fixed delays for both edges, whatever the load.
pub fn write_genlib(library: &Library) -> Written {
    let (gates, mut page) = (gate_names(library), Page::default());
    gates.iter().for_each(|names| names.explain(&mut page, &GATE_RULES));
    for (cell, CellNames { cell: gate, pins: names, .. }) in library.cells().iter().zip(&gates) {
        let (model, (pins, outputs)) = (LinearModel::of(cell), names.split_at(cell.pins().len()));
        let tables = (pins.len() <= TABLE_PINS).then(|| cell.truth_tables());
        for (output, name) in outputs.iter().enumerate() {
            put!(page, "GATE {gate} {} {name}={};", cell.area, formula(cell, output, pins));
            for (pin, name) in pins.iter().enumerate() {
                let phase = match tables.as_ref().and_then(|all| Sense::of(&all[output], pin)) {
                    Some(Sense::Positive) => "NONINV",
                    Some(Sense::Negative) => "INV",
                    Some(Sense::NonUnate) | None => "UNKNOWN",
                };
                let [rising, falling] = model.pins_ff[pin];
                let load = if LinearModel::is_of(cell) { rising.max(falling) } else { 1.0 };
                let [rise, fall] = [0, 1].map(|edge| {
                    let per_load = model.delay_ps_per_ff[output][pin][edge];
                    format!("{} {per_load}", model.delay_ps[output][pin][edge])
                });
                put!(page, "  PIN {name} {phase} {load} 999 {rise} {fall}");
            }
        }
    }
    page.finish(CellNames::warning(&gates))
}

const GATE_RULES: Rules =
    Rules { holds: holds_gate, ignores_case: false, shares_inputs: false, comment: "#" };
const PIN_RULES: Rules = Rules { holds: holds_pin, ..GATE_RULES };

fn holds_gate(name: &str) -> bool {
    let ends_name = |c: char| "#\"".contains(c) || c.is_whitespace() || c.is_control();
    !name.is_empty() && !name.contains(ends_name)
}

/// ABC reads a leading `0` or `1` as a constant.
fn holds_pin(name: &str) -> bool {
    holds_gate(name)
        && !name.starts_with(['0', '1'])
        && !name.contains(|c| OPERATORS.contains(c) || "=;".contains(c))
}

const OPERATORS: &str = " !~'&*^|+()";

/// The names of a library's cells and pins in genlib, and so in the `.gate` lines of BLIF.
pub(crate) fn gate_names(library: &Library) -> Vec<CellNames> {
    CellNames::of(library, &CellRules { cells: GATE_RULES, pins: PIN_RULES }, &[])
}

/// An output's formula over `names`, with the one spelling of each operator that every tool knows.
fn formula(cell: &Cell, output: usize, names: &[String]) -> String {
    if cell.pins().is_empty() {
        return format!("CONST{}", u8::from(cell.truth_tables()[output].value(0)));
    }
    // ABC takes a constant only as a whole formula.
    let [zero, one] = ['*', '+'].map(|operator| format!("({0}{operator}!{0})", names[0]));
    let mut written = String::new();
    let mut follows_operand = false;
    let mut is_read = vec![false; names.len()];
    let (_, mut rest) = cell.outputs().nth(output).unwrap_or_default();
    while !rest.is_empty() {
        let length = rest.find(|c| OPERATORS.contains(c)).unwrap_or(rest.len()).max(1);
        let (token, tail) = rest.split_at(length);
        rest = tail.trim_start();
        let pin = cell.pin(token).inspect(|&pin| is_read[pin] = true);
        let token = match token {
            "~" => "!",
            "&" => "*",
            "|" => "+",
            "0" | "CONST0" => &zero,
            "1" | "CONST1" => &one,
            _ => pin.map_or(token, |pin| &names[pin]),
        };
        if follows_operand && !matches!(token, "*" | "+" | "^" | "'" | ")") {
            written.push('*');
        }
        // ABC aborts on some double negations.
        if token == "!" && written.ends_with('!') {
            written.pop();
        } else {
            written.push_str(token);
        }
        follows_operand = !matches!(token, "*" | "+" | "^" | "!" | "(");
    }
    // Every gate of a cell lists all its pins, and a formula must read each pin of its gate.
    let unread = names.iter().zip(is_read).filter(|(_, is_read)| !is_read);
    unread.fold(written, |written, (pin, _)| format!("{written}+({pin}*!{pin})"))
}
