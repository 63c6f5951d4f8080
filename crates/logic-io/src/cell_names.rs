//! The names under which a library's cells and pins are written.
//!
//! They follow from the whole library, so that a netlist and a library agree whichever cells each
//! holds.

use techlib::Library;

use crate::Warning;
use crate::names::{Registry, Rules};
use crate::warning::quote;
use crate::written::{Page, put};

/// The names of one cell.
pub(crate) struct CellNames {
    pub(crate) cell: String,
    /// Its inputs, and then its outputs.
    pub(crate) pins: Vec<String>,
    /// What was renamed, its original name and its new one.
    replaced: Vec<(&'static str, String, String)>,
}

/// A format's rules for the names of cells and of pins.
pub(crate) struct CellRules {
    pub(crate) cells: Rules,
    pub(crate) pins: Rules,
}

impl CellNames {
    /// The names of each cell of `library`. No cell gets one of those in `taken`.
    pub(crate) fn of(library: &Library, rules: &CellRules, taken: &[&str]) -> Vec<Self> {
        let mut registry = Registry::new(&rules.cells);
        registry.take_all(taken);
        let given = registry.take_all(&Vec::from_iter(library.cells().iter().map(|it| &*it.name)));
        let names = library.cells().iter().zip(given).map(|(cell, name)| {
            let originals = Vec::from_iter(cell.pin_names());
            let pins = Registry::new(&rules.pins).take_all(&originals);
            let of_pins = originals.into_iter().zip(&pins).map(|(old, new)| ("pin", old, new));
            let all = [("cell", &*cell.name, &name)].into_iter().chain(of_pins);
            let changed = all.filter(|(_, old, new)| old != new);
            let replaced = changed.map(|(what, old, new)| (what, old.into(), new.clone()));
            Self { replaced: replaced.collect(), cell: name, pins }
        });
        names.collect()
    }

    /// The text of a comment for each name that was replaced.
    pub(crate) fn explanations(&self) -> impl Iterator<Item = String> {
        let explain = |(what, old, new): &(_, String, _)| {
            format!("The {what} {new} stands for {}.", quote(old))
        };
        self.replaced.iter().map(explain)
    }

    /// Writes those comments in a format of lines.
    pub(crate) fn explain(&self, page: &mut Page, rules: &Rules) {
        self.explanations().for_each(|text| put!(page, "{} {text}", rules.comment));
    }

    pub(crate) fn warning<'a>(cells: impl IntoIterator<Item = &'a Self>) -> Option<Warning> {
        let replaced = cells.into_iter().flat_map(|names| &names.replaced);
        let pairs = Vec::from_iter(replaced.map(|(_, old, new)| (old.clone(), new.clone())));
        (!pairs.is_empty()).then_some(Warning::Renamed(pairs))
    }
}
