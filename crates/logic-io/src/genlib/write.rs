//! Writes a library as genlib.

use techlib::{Cell, Library, LinearModel, Sense};

use super::TABLE_PINS;
use crate::names::{Registry, Rules};
use crate::warning::quote;
use crate::written::{Page, put};
use crate::{Warning, Written};

/// The library as genlib, with a gate for each output of a cell. A cell without a [`LinearModel`]
/// has its fixed delays for both edges, whatever the load.
pub fn write_genlib(library: &Library) -> Written {
    let (spelling, mut page) = (Spelling::new(library), Page::default());
    spelling.explain(&mut page);
    for ((cell, gate), names) in library.cells().iter().zip(&spelling.gates).zip(&spelling.pins) {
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
    let replaced = Vec::from_iter(spelling.replaced.into_iter().map(|(_, old, new)| (old, new)));
    page.finish((!replaced.is_empty()).then_some(Warning::Renamed(replaced)))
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
#[derive(Default)]
pub(crate) struct Spelling {
    pub(crate) gates: Vec<String>,
    /// For each cell, its inputs and then its outputs.
    pub(crate) pins: Vec<Vec<String>>,
    /// What was renamed, its original name and its new one.
    replaced: Vec<(&'static str, String, String)>,
}

impl Spelling {
    pub(crate) fn new(library: &Library) -> Self {
        let mut spelling = Self::default();
        let originals = Vec::from_iter(library.cells().iter().map(|cell| cell.name.as_str()));
        spelling.gates = spelling.take("gate", &originals, &GATE_RULES);
        for cell in library.cells() {
            let inputs = cell.pins().iter().map(|pin| pin.name.as_str());
            let originals = Vec::from_iter(inputs.chain(cell.outputs().map(|(name, _)| name)));
            let names = spelling.take("pin", &originals, &PIN_RULES);
            spelling.pins.push(names);
        }
        spelling
    }

    pub(crate) fn explain(&self, page: &mut Page) {
        for (what, old, new) in &self.replaced {
            put!(page, "{} The {what} {new} stands for {}.", GATE_RULES.comment, quote(old));
        }
    }

    fn take(&mut self, what: &'static str, originals: &[&str], rules: &Rules) -> Vec<String> {
        let names = Registry::new(rules).take_all(originals);
        let changed = originals.iter().zip(&names).filter(|(old, new)| *old != new);
        self.replaced.extend(changed.map(|(&old, new)| (what, old.to_owned(), new.clone())));
        names
    }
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
