//! Several circuits as papers print them: a table for each figure, with a row for each circuit, a
//! column for each target, and the means last.

use flows::{Comparison, Entry, Figure};

use super::closing::{TALLIES, is_shown, of_fronts, ratio, scope, tally};
use super::figures::{OWN, name_and_unit, title};
use super::results::{
    ASSUMED, MODELS, PAPER, PERIPHERY, REGISTERS, YIELD, basis_note, conditions, failure, paper,
    share, spread,
};
use super::row::physicals;
use super::table::{Cell, Column, Table, cell, full_name, gain, own_settings};
use crate::text::{basis, three_digits};

/// A table of more than `page_width` characters is cut into several.
pub(super) fn tables(comparison: &Comparison, page_width: usize) -> Vec<Table> {
    let suite = Suite { comparison, page_width };
    // The cost also shows the failures, so it is there even if nothing else is.
    let is_wanted = |&figure: &Figure| figure == Figure::Cost || is_shown(comparison, figure);
    let figures = Figure::PHYSICAL.into_iter().chain(OWN).filter(is_wanted);
    let mut tables = Vec::from_iter(figures.flat_map(|figure| suite.of_figure(figure)));
    let gains = suite.line(cell("Mean gain").noted(PAPER), |at| {
        Some(cell(gain(comparison.mean_paper_ratio(at)?)))
    });
    tables.extend(suite.lay_out("Cost of the paper's method", paper, vec![], vec![gains]));
    let seeds = format!("Least, median and greatest cost of {} seeds", comparison.plan.seeds);
    tables.extend(suite.lay_out(&seeds, spread, vec![], vec![]));
    let note = suite.line(cell("samples").noted(YIELD), |at| {
        let summary = comparison.column(at).find_map(Entry::summary)?;
        Some(cell(summary.details.get("yield_samples")?.to_string()))
    });
    tables.extend(suite.lay_out("Yield", share, vec![note], vec![]));
    tables
}

struct Suite<'a> {
    comparison: &'a Comparison,
    page_width: usize,
}

/// A row above or below the circuits: its name, and a cell for each contender.
type Line = (Cell, Vec<Option<Cell>>);

impl Suite<'_> {
    fn line(&self, name: Cell, of_contender: impl Fn(usize) -> Option<Cell>) -> Line {
        (name, (0..self.comparison.plan.contenders.len()).map(of_contender).collect())
    }

    fn of_figure(&self, figure: Figure) -> Vec<Table> {
        let (comparison, plan) = (self.comparison, &self.comparison.plan);
        let value = |entry: &Entry| {
            let Some(summary) = entry.summary() else { return failure(entry) };
            let value = entry.least(figure)?;
            Some(cell(match figure {
                Figure::Cost if summary.periphery > 0 && !plan.front => {
                    format!("{value} (+{})", summary.periphery)
                }
                Figure::Cost | Figure::Depth => value.to_string(),
                _ => three_digits(value),
            }))
        };
        let summary = |at| comparison.column(at).find_map(Entry::summary);
        let kind =
            match figure {
                Figure::Cost => self
                    .line(cell("unit").noted(PERIPHERY), |at| Some(cell(&summary(at)?.cost_unit))),
                Figure::Delay | Figure::Power => self
                    .line(cell("model").noted(MODELS), |at| summary(at)?.model.as_ref().map(cell)),
                // The name of a target has the mark of what is assumed.
                _ => self.line(cell("basis").noted(basis_note(plan)), |at| {
                    let text =
                        basis(comparison.column(at).flat_map(physicals)).replace(", assumed", "");
                    (Figure::PHYSICAL.contains(&figure) && !text.is_empty()).then(|| cell(text))
                }),
            };
        let standing = |at| comparison.standing(at, figure);
        let is_whole = comparison.common_subjects().len() == plan.subjects.len();
        let note =
            if is_whole { String::new() } else { format!("The means are {}.", scope(comparison)) };
        let against =
            format!("{TALLIES} Both are against {}.", plan.baseline_label().unwrap_or_default());
        let foot = vec![
            self.line(cell("Wins/ties/losses").noted(&against), |at| standing(at).map(tally)),
            self.line(cell("Mean ratio").noted(&against), |at| {
                Some(cell(ratio(standing(at)?.ratio?)))
            }),
            self.line(cell("Geometric mean").noted(note), |at| {
                Some(cell(three_digits(comparison.mean(at, figure)?)))
            }),
        ];
        let heading = match name_and_unit(figure).1 {
            "" => title(figure),
            unit if Figure::PHYSICAL.contains(&figure) => format!("{} in {unit}", title(figure)),
            unit => format!("{} in {unit}, by own model", title(figure)),
        };
        self.lay_out(&heading, value, vec![kind], foot)
    }

    /// A column for each contender that has a `value`, between those lines of `head` and `foot` that
    /// say anything.
    fn lay_out(
        &self,
        title: &str,
        value: impl Fn(&Entry) -> Option<Cell>,
        mut head: Vec<Line>,
        mut foot: Vec<Line>,
    ) -> Vec<Table> {
        let (comparison, plan) = (self.comparison, &self.comparison.plan);
        let settings = |at: usize| Some(own_settings(plan, &plan.contenders[at]).join(" "));
        head.insert(
            0,
            self.line(cell(""), |at| settings(at).filter(|it| !it.is_empty()).map(cell)),
        );
        for lines in [&mut head, &mut foot] {
            lines.retain(|line| line.1.iter().any(Option::is_some));
        }
        let ends = [1 + head.len(), foot.len()];
        let circuits = comparison.entries.iter().enumerate();
        let circuits =
            circuits.map(|(at, row)| (self.circuit(at), row.iter().map(&value).collect()));
        let lines: Vec<Line> = head.into_iter().chain(circuits).chain(foot).collect();

        let names =
            || Column::words(cell("Circuit"), lines.iter().map(|line| Some(line.0.clone())));
        let used = |page: &[Column]| page.iter().map(|column| column.width() + 2).sum::<usize>();
        let mut pages: Vec<Vec<Column>> = Vec::new();
        for (at, contender) in plan.contenders.iter().enumerate() {
            // A target that lacks the figure gets no column for its failures alone.
            let has_results = comparison.column(at).any(|entry| entry.outcome.is_ok());
            let mut telling = comparison.column(at).filter(|it| it.outcome.is_ok() == has_results);
            if telling.any(|entry| value(entry).is_some()) {
                let note = if contender.assumed.is_empty() { "" } else { ASSUMED };
                let cells = lines.iter().map(|line| line.1[at].clone());
                let column = Column::numbers(cell(&contender.label).noted(note), cells);
                match pages.last_mut().filter(|page| used(page) + column.width() <= self.page_width)
                {
                    Some(page) => page.push(column),
                    None => pages.push(vec![names(), column]),
                }
            }
        }
        let subtitle = conditions(plan) + of_fronts(plan);
        pages.into_iter().map(|page| Table { ends, ..Table::new(title, &subtitle, page) }).collect()
    }

    /// The name of a circuit has all its warnings, since a mark on a figure would read as a power.
    fn circuit(&self, at: usize) -> Cell {
        let (plan, subject) = (&self.comparison.plan, &self.comparison.plan.subjects[at]);
        let registers = subject.circuit.as_ref().map_or(0, |circuit| circuit.registers().len());
        let mut notes =
            Vec::from_iter((registers > 0).then(|| format!("Registers: {registers}. {REGISTERS}")));
        notes.extend(subject.warnings.iter().map(|text| format!("Warning: {text}.")));
        for (contender, entry) in plan.contenders.iter().zip(&self.comparison.entries[at]) {
            let own = entry
                .points()
                .flat_map(|it| it.summary.warnings.iter().skip(subject.warnings.len()));
            notes.extend(own.map(|text| format!("On {}: {text}.", full_name(plan, contender))));
        }
        notes.dedup();
        cell(&subject.label).noted(notes.join(" "))
    }
}
