//! A netlist of cells as an SVG schematic.

use std::collections::BTreeMap;

use logic_core::Circuit;
use techlib::{CellNetlist, Library};

use super::names::Affixes;
use super::shape::Shape;
use super::symbol::Symbol;
use super::{caption, size};
use crate::canvas::Canvas;
use crate::critical::CriticalPath;
use crate::page::{Drawing, Page};
use crate::schematic::{Gate, LIMIT, Schematic};

/// The most pins of all the instances together.
const PIN_LIMIT: usize = 8 * LIMIT;
/// The widest symbol that fits beside its line of the legend.
const SAMPLE_WIDTH: i32 = 48;
/// The longest formula that the legend spells out. Liberty gives some as sums of dozens of literals.
const FORMULA_LIMIT: usize = 48;

/// Draws the netlist from the top down. A cell gets the usual symbol of its function where there is
/// one, and is otherwise a box. A symbol that stands for several cells, such as the sizes of one gate,
/// is labelled.
///
/// `circuit` gives the names of the design and its ports. With more than 200 cells or outputs, the
/// picture is a summary that points to [`cells_dot`](crate::cells_dot).
pub fn cells_svg(netlist: &CellNetlist, library: &Library, circuit: &Circuit) -> String {
    cells_drawing(netlist, library, circuit, &CriticalPath::default()).svg
}

pub(crate) fn cells_drawing(
    netlist: &CellNetlist,
    library: &Library,
    circuit: &Circuit,
    path: &CriticalPath,
) -> Drawing {
    let mut page = Page::new(circuit.name(), caption(netlist, library));
    let instances = netlist.instances();
    if instances.len().max(netlist.outputs().len()) > LIMIT {
        return page.too_large(LIMIT, "cells or outputs");
    }
    if instances.iter().map(|instance| instance.fanins.len()).sum::<usize>() > PIN_LIMIT {
        return page.too_large(PIN_LIMIT, "pins");
    }
    let (affixes, counts) = (Affixes::of(library), netlist.counts(library));
    let used = library.cells().iter().enumerate().filter(|&(index, _)| counts[index] > 0);
    let mut symbols: BTreeMap<_, _> =
        used.map(|(index, cell)| (index, Symbol::new(cell, affixes.short(cell)))).collect();
    let shapes = Vec::from_iter(symbols.values().map(|symbol| symbol.shape.clone()));
    for (&index, symbol) in &mut symbols {
        explain(&mut page, symbol, counts[index], library);
        symbol.is_labelled = shapes.iter().filter(|&shape| *shape == symbol.shape).count() > 1;
    }
    affixes.meaning().inspect(|meaning| page.explain(meaning, 14, |_| ()));
    let gates = instances.iter().map(|instance| {
        let symbol = &symbols[&instance.cell];
        Gate {
            fanins: &instance.fanins,
            pins: symbol.pins(),
            outputs: symbol.outputs(),
            size: symbol.size(),
        }
    });
    let (input_count, outputs) = (netlist.input_count(), netlist.outputs());
    let schematic = Schematic { input_count, gates: gates.collect(), outputs, path };
    schematic.draw(page, circuit, |index, pins, outputs, canvas| {
        symbols[&instances[index].cell].draw(pins, outputs, canvas);
    })
}

fn explain(page: &mut Page, symbol: &Symbol, count: usize, library: &Library) {
    let (Symbol { cell, name, .. }, (width, height)) = (symbol, symbol.size());
    let tally = format!("{count} × {}", size(cell.area, library));
    if symbol.shape == Shape::Box || width > SAMPLE_WIDTH {
        let fits = |formula: &str| formula.len() <= FORMULA_LIMIT;
        if cell.output_count() == 1 && fits(cell.formula()) {
            return page.explain(&format!("{name} = {}: {tally}", cell.formula()), 14, |_| ());
        }
        page.explain(&format!("{name}: {tally}"), 14, |_| ());
        for (output, formula) in cell.outputs().filter(|(_, formula)| fits(formula)) {
            page.explain(&format!("{output} of {name} = {formula}"), 14, |_| ());
        }
        return;
    }
    page.explain(&format!("{name}: {tally}"), height, |canvas| {
        let mut sample = Canvas::default();
        let pins = Vec::from_iter(symbol.pins().into_iter().map(|pin| pin.0));
        symbol.draw(&pins, &symbol.outputs(), &mut sample);
        canvas.place((0, -height / 2), sample);
    });
}
