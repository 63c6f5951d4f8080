//! Liberty's syntax: groups, attributes, comments, and tables with their templates.

use std::fmt::Display;

use indexmap::IndexSet;
use techlib::LookupTable;

use crate::written::{Page, put};

/// From picoseconds, femtofarads and femtojoules to the units of the file.
pub(super) const MILLI: f64 = 1e-3;

/// Statements that are being written.
#[derive(Default)]
pub(super) struct Groups {
    /// Each with its depth.
    lines: Vec<(usize, String)>,
    depth: usize,
    /// Those of the tables so far: the kind, and the points of each axis.
    templates: IndexSet<(TableKind, Vec<String>)>,
}

/// What a table gives, which decides its axes.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum TableKind {
    Time,
    Energy,
    /// It depends on no load.
    PinEnergy,
}

impl Groups {
    pub(super) fn within_library() -> Self {
        Self { depth: 1, ..Self::default() }
    }

    pub(super) fn line(&mut self, line: impl Display) {
        self.lines.push((self.depth, line.to_string()));
    }

    /// `text` may be a user's, and cannot end the comment.
    pub(super) fn comment(&mut self, text: &str) {
        let text = text.replace(char::is_control, " ").replace("*/", "* /").replace("/*", "/ *");
        put!(self, "/* {text} */");
    }

    pub(super) fn attribute(&mut self, name: &str, value: impl Display) {
        put!(self, "{name} : {value};");
    }

    /// `text` must have neither quotes nor backslashes.
    pub(super) fn text(&mut self, name: &str, text: &str) {
        self.attribute(name, format_args!("\"{text}\""));
    }

    pub(super) fn figure(&mut self, name: &str, figure: f64) {
        self.attribute(name, number(figure));
    }

    pub(super) fn group(&mut self, kind: &str, name: &str, body: impl FnOnce(&mut Self)) {
        put!(self, "{kind} ({name}) {{");
        self.depth += 1;
        body(self);
        self.depth -= 1;
        put!(self, "}}");
    }

    /// ABC reads only tables with both axes, so one of a single point gets a second.
    pub(super) fn table(&mut self, name: &str, kind: TableKind, table: &LookupTable) {
        let widened = |axis: &[f64]| match *axis {
            [only] => vec![only, 2.0 * only.abs() + 1.0],
            _ => axis.to_vec(),
        };
        let [transitions, loads] = [table.transitions_ps(), table.loads_ff()].map(widened);
        let (axes, rows) = if kind == TableKind::PinEnergy {
            let row = list(transitions.iter().map(|&time| table.at(time, 0.0)));
            (vec![transitions], vec![row])
        } else {
            let row = |&time: &f64| list(loads.iter().map(|&load| table.at(time, load)));
            let rows = transitions.iter().map(row).collect();
            (vec![transitions, loads], rows)
        };
        let (template, _) =
            self.templates.insert_full((kind, axes.into_iter().map(list).collect()));
        self.group(name, &format!("grid_{template}"), |group| {
            put!(group, "values ( \\");
            for (at, row) in (1..).zip(&rows) {
                put!(group, "  {row}{}", if at < rows.len() { ", \\" } else { ");" });
            }
        });
    }

    /// Adds the templates that `later` needs, and then its statements.
    pub(super) fn append(&mut self, later: Self) {
        for (at, (kind, axes)) in later.templates.iter().enumerate() {
            let (group, transition) = match kind {
                TableKind::Time => ("lu_table_template", "input_net_transition"),
                _ => ("power_lut_template", "input_transition_time"),
            };
            self.group(group, &format!("grid_{at}"), |group| {
                let variables = [transition, "total_output_net_capacitance"];
                for (axis, variable) in (1..).zip(&variables[..axes.len()]) {
                    group.attribute(&format!("variable_{axis}"), variable);
                }
                (1..).zip(axes).for_each(|(axis, points)| put!(group, "index_{axis} ({points});"));
            });
        }
        self.lines.extend(later.lines);
    }
}

impl From<Groups> for Page {
    fn from(groups: Groups) -> Self {
        let mut page = Self::default();
        groups.lines.iter().for_each(|(depth, line)| put!(page, "{}{line}", "  ".repeat(*depth)));
        page
    }
}

/// Seven significant digits, which is what the single precision of a timer holds.
pub(super) fn number(figure: f64) -> f64 {
    format!("{figure:.6e}").parse().unwrap_or(figure)
}

fn list(figures: impl IntoIterator<Item = f64>) -> String {
    let numbers = figures.into_iter().map(|figure| number(figure * MILLI).to_string());
    format!("\"{}\"", Vec::from_iter(numbers).join(", "))
}
