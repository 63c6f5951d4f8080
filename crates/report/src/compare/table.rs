//! Tables of plain text with shared footnotes, before any format.

use flows::{Comparison, Contender, Plan};

use super::{closing, results, suite};
use crate::text::printable;

/// All tables of a comparison.
pub(super) struct Tables {
    /// Those of each circuit, then the means and the standings against the baseline.
    pub(super) all: Vec<Table>,
    /// In the order of their marks, from 1.
    pub(super) notes: Vec<String>,
}

pub(super) struct Table {
    pub(super) title: String,
    pub(super) subtitle: String,
    /// The headings, and then the rows.
    pub(super) lines: Vec<Vec<Cell>>,
    /// For each column, whether it is set to the right.
    pub(super) is_numeric: Vec<bool>,
    /// The lines at its head and at its foot that rules set apart.
    pub(super) ends: [usize; 2],
}

#[derive(Clone, Default)]
pub(super) struct Cell {
    pub(super) text: String,
    /// The number of its footnote, once the table is complete.
    pub(super) mark: Option<usize>,
    note: Option<String>,
}

/// A heading, and a cell for each row.
pub(super) struct Column {
    cells: Vec<Cell>,
    is_numeric: bool,
}

impl Tables {
    pub(super) fn new(comparison: &Comparison) -> Self {
        let results = (0..comparison.entries.len()).flat_map(|at| results::tables(comparison, at));
        Self::noted(results.chain(closing::tables(comparison)).collect())
    }

    /// As papers print them, on a page of so many characters across.
    pub(super) fn for_print(comparison: &Comparison, page_width: usize) -> Self {
        let is_suite = comparison.entries.len() > 1;
        if is_suite {
            Self::noted(suite::tables(comparison, page_width))
        } else {
            Self::new(comparison)
        }
    }

    fn noted(mut all: Vec<Table>) -> Self {
        let mut notes = Vec::new();
        for cell in all.iter_mut().flat_map(|table| &mut table.lines).flatten() {
            cell.mark = cell.note.take().map(|note| {
                1 + notes.iter().position(|known| *known == note).unwrap_or_else(|| {
                    notes.push(note);
                    notes.len() - 1
                })
            });
        }
        Self { all, notes }
    }
}

impl Table {
    /// Columns with nothing under their heading are left out.
    pub(super) fn new(title: &str, subtitle: &str, mut columns: Vec<Column>) -> Self {
        columns.retain(|column| column.cells[1..].iter().any(|cell| !cell.text.is_empty()));
        let height = columns.first().map_or(0, |column| column.cells.len());
        let line = |row: usize| columns.iter().map(|column| column.cells[row].clone()).collect();
        Self {
            title: printable(title),
            subtitle: printable(subtitle),
            lines: (0..height).map(line).collect(),
            is_numeric: columns.iter().map(|column| column.is_numeric).collect(),
            ends: [1, 0],
        }
    }
}

impl Column {
    /// The characters of its longest cell.
    pub(super) fn width(&self) -> usize {
        self.cells.iter().map(|cell| cell.text.chars().count()).max().unwrap_or(0)
    }

    pub(super) fn words(heading: Cell, cells: impl Iterator<Item = Option<Cell>>) -> Self {
        let cells = std::iter::once(heading).chain(cells.map(Option::unwrap_or_default));
        Self { cells: cells.collect(), is_numeric: false }
    }

    pub(super) fn numbers(heading: Cell, cells: impl Iterator<Item = Option<Cell>>) -> Self {
        Self { is_numeric: true, ..Self::words(heading, cells) }
    }
}

pub(super) fn cell(text: impl AsRef<str>) -> Cell {
    Cell { text: printable(text.as_ref()), ..Cell::default() }
}

impl Cell {
    /// An empty note is none.
    pub(super) fn noted(self, note: impl AsRef<str>) -> Self {
        Self { note: Some(printable(note.as_ref())).filter(|note| !note.is_empty()), ..self }
    }
}

/// The settings that tell a contender from others, without the names of the usual tables.
pub(super) fn own_settings<'a>(plan: &Plan, contender: &'a Contender) -> Vec<&'a str> {
    let own = contender.target.settings.iter().filter(|setting| !is_shared(plan, setting));
    let short = own.map(|setting| {
        let rest = ["method.", "electrical."].iter().find_map(|table| setting.strip_prefix(table));
        rest.unwrap_or(setting)
    });
    short.collect()
}

pub(super) fn is_shared(plan: &Plan, setting: &String) -> bool {
    plan.contenders.iter().all(|contender| contender.target.settings.contains(setting))
}

/// The value of a setting, if it is a number.
pub(super) fn number(value: &str) -> Option<f64> {
    value.replace('_', "").parse().ok().filter(|number: &f64| number.is_finite())
}

/// A contender's label with its own settings.
pub(super) fn full_name(plan: &Plan, contender: &Contender) -> String {
    format!("{} {}", contender.label, own_settings(plan, contender).join(" ")).trim_end().to_owned()
}

/// The share of a cost that is saved at `ratio`. Only an exact figure shows as 0% or 100%.
pub(super) fn gain(ratio: f64) -> String {
    let percent = 100.0 * (1.0 - ratio);
    match percent.abs() {
        0.0..1e-9 => "0%".to_owned(),
        0.0..1.0 => format!("{percent:.2}%"),
        _ if ratio > 0.0 && percent >= 99.5 => format!("{:.1}%", percent.min(99.9)),
        _ => format!("{percent:.0}%"),
    }
}
