//! Writes a library as genlib.

use techlib::{Cell, Library};

use super::TABLE_PINS;
use crate::names::{Registry, Rules};
use crate::warning::quote;
use crate::written::{Page, put};
use crate::{Warning, Written};

/// The library as genlib. A pin has its delay for both edges, whatever the load.
pub fn write_genlib(library: &Library) -> Written {
    let (spelling, mut page) = (Spelling::new(library), Page::default());
    spelling.explain(&mut page);
    for ((cell, gate), names) in library.cells().iter().zip(&spelling.gates).zip(&spelling.pins) {
        let (output, formula) = (&names[cell.pins().len()], formula(cell, names));
        put!(page, "GATE {gate} {} {output}={formula};", cell.area);
        for ((pin, name), phase) in cell.pins().iter().zip(names).zip(phases(cell)) {
            put!(page, "  PIN {name} {phase} 1 999 {0} 0 {0} 0", pin.delay_ps);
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
    /// For each cell, its inputs and then its output.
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
            let originals = Vec::from_iter(inputs.chain([cell.output.as_str()]));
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

/// The cell's formula over `names`, with the one spelling of each operator that every tool knows.
fn formula(cell: &Cell, names: &[String]) -> String {
    if cell.pins().is_empty() {
        return format!("CONST{}", u8::from(cell.truth_table().value(0)));
    }
    // ABC takes a constant only as a whole formula.
    let [zero, one] = ['*', '+'].map(|operator| format!("({0}{operator}!{0})", names[0]));
    let mut written = String::new();
    let mut follows_operand = false;
    let mut rest = cell.formula();
    while !rest.is_empty() {
        let length = rest.find(|c| OPERATORS.contains(c)).unwrap_or(rest.len()).max(1);
        let (token, tail) = rest.split_at(length);
        rest = tail.trim_start();
        let pin = cell.pins().iter().position(|pin| pin.name == token);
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
    written
}

/// How the output answers a rise of each pin.
fn phases(cell: &Cell) -> Vec<&'static str> {
    let pins = cell.pins().len();
    if pins > TABLE_PINS {
        return vec!["UNKNOWN"; pins];
    }
    let table = cell.truth_table();
    let can_leave = |pin: usize, value: bool| {
        (0..1usize << pins).any(|v| table.value(v) == value && table.value(v | 1 << pin) != value)
    };
    let phase = |pin| match (can_leave(pin, false), can_leave(pin, true)) {
        (true, false) => "NONINV",
        (false, true) => "INV",
        _ => "UNKNOWN",
    };
    (0..pins).map(phase).collect()
}
