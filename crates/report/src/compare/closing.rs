//! The tables over all circuits: the geometric means, and the standings against the baseline.

use flows::{Comparison, Entry, Figure, Plan, Standing};

use super::figures::{OWN, adds_anything, heading, name_and_unit};
use super::results::{ASSUMED, PAPER, against, bases, models, names};
use super::row::physicals;
use super::table::{Cell, Column, Table, cell, full_name, gain};
use crate::text::{basis, counted, three_digits};

pub(super) const MEANS: &str = "Geometric means";
pub(super) const TALLIES: &str = "Wins, ties and losses, on the circuits that both finished. A ratio is \
    a geometric mean over those where neither figure is 0. Unlike figures are left blank.";

/// With one circuit, its own table has the physical ratios, and only a baseline that was asked for
/// gets the others.
pub(super) fn tables(comparison: &Comparison) -> Vec<Table> {
    let (plan, is_suite) = (&comparison.plan, comparison.entries.len() > 1);
    let mut tables = if is_suite { means(comparison) } else { Vec::new() };
    let Some(label) = plan.baseline_label() else { return tables };
    let title = format!("Against {label}");
    let physical = standings(comparison, &title, label, &Figure::PHYSICAL);
    let is_compared = physical.is_some();
    tables.extend(physical.filter(|_| is_suite));
    if is_suite || plan.baseline.is_some() {
        let own = Vec::from_iter(OWN.into_iter().filter(|&figure| is_shown(comparison, figure)));
        let title = if is_compared { title + " in counts and models" } else { title };
        let none =
            || Table::new(&title, "no other result shares a unit or a model with it", Vec::new());
        tables.push(standings(comparison, &title, label, &own).unwrap_or_else(none));
    }
    tables
}

pub(super) fn is_shown(comparison: &Comparison, figure: Figure) -> bool {
    adds_anything(figure, comparison.entries.iter().flatten().filter_map(Entry::summary))
}

/// The circuits behind the means, in words.
pub(super) fn scope(comparison: &Comparison) -> String {
    match (comparison.common_subjects().len(), comparison.plan.subjects.len()) {
        (0, _) => "none, as no circuit was finished by all targets".to_owned(),
        (count, all) if count == all => format!("over {all} circuits"),
        (count, all) => {
            format!("over the {count} of {all} circuits that all these targets finished")
        }
    }
}

/// What a subtitle adds if figures stand for whole fronts.
pub(super) fn of_fronts(plan: &Plan) -> &'static str {
    if plan.front { ", each figure at its least on a front" } else { "" }
}

fn means(comparison: &Comparison) -> Vec<Table> {
    let (plan, title) = (&comparison.plan, MEANS);
    let subtitle = scope(comparison) + of_fronts(plan);
    let common = comparison.common_subjects();
    if common.is_empty() {
        return vec![Table::new(title, &subtitle, Vec::new())];
    }
    let rows = || 0..plan.contenders.len();
    let summaries = || rows().map(|at| comparison.column(at).find_map(Entry::summary));
    let mean = |figure: Figure| {
        let entries = common.iter().flat_map(|&subject| &comparison.entries[subject]);
        let has_zero = entries.filter_map(Entry::summary).any(|one| figure.of(one) == Some(0.0));
        let note = "Without the circuits on which this is 0 for a target that has a mean of it.";
        let is_shown = is_shown(comparison, figure);
        let mean = |at| comparison.mean(at, figure).filter(|_| is_shown);
        let cells = rows().map(|at| Some(cell(three_digits(mean(at)?))));
        Column::numbers(cell(heading(figure)).noted(if has_zero { note } else { "" }), cells)
    };
    let gains = rows().map(|at| {
        let is_whole =
            common.iter().all(|&row| comparison.entries[row][at].paper_ratio().is_some());
        let note = if is_whole { "" } else { "Over only the circuits that have a gain." };
        Some(cell(gain(comparison.mean_paper_ratio(at)?)).noted(note))
    });
    let mut columns = names(plan, rows());
    columns.extend([
        mean(Figure::Cost),
        Column::words(cell("unit"), summaries().map(|summary| Some(cell(&summary?.cost_unit)))),
        Column::numbers(cell("gain").noted(PAPER), gains),
    ]);
    columns.extend([Figure::Area, Figure::Depth, Figure::Delay, Figure::Power].map(mean));
    columns.push(models(summaries()));
    if !is_shown(comparison, Figure::Energy) {
        return vec![Table::new(title, &subtitle, columns)];
    }
    let sources = |at| common.iter().flat_map(move |&row| physicals(&comparison.entries[row][at]));
    let mut physical = names(plan, rows());
    physical.extend(Figure::PHYSICAL.map(mean));
    physical.push(bases(&comparison.plan, rows().map(|at| basis(sources(at)))));
    vec![
        Table::new(title, &subtitle, physical),
        Table::new(title, "counts, and each target's own model", columns),
    ]
}

/// The standings in `figures` against the baseline `label`, if any contender has one.
fn standings(
    comparison: &Comparison,
    title: &str,
    label: &str,
    figures: &[Figure],
) -> Option<Table> {
    let plan = &comparison.plan;
    let stands = |&at: &usize| figures.iter().any(|&f| comparison.standing(at, f).is_some());
    let (rows, rest): (Vec<usize>, Vec<_>) = (0..plan.contenders.len()).partition(stands);
    if rows.is_empty() {
        return None;
    }
    // A ratio rests on all that either side does.
    let sides = |at: usize| [Some(at), comparison.baseline_of(at)].into_iter().flatten();
    let name = |&at: &usize| {
        let is_assumed = sides(at).any(|side| !plan.contenders[side].assumed.is_empty());
        Some(cell(full_name(plan, &plan.contenders[at])).noted(if is_assumed {
            ASSUMED
        } else {
            ""
        }))
    };
    let mut left_out = Vec::from_iter(rest.iter().map(|&at| plan.contenders[at].label.as_str()));
    left_out.retain(|&other| other != label);
    left_out.dedup();
    let note = (!left_out.is_empty())
        .then(|| format!("No figure to set against those of {label}: {}.", left_out.join(", ")));
    let mut columns = vec![
        Column::words(cell("target").noted(note.unwrap_or_default()), rows.iter().map(name)),
        against(comparison, rows.iter().copied()),
    ];
    for &figure in figures {
        let standings = || rows.iter().map(|&at| comparison.standing(at, figure));
        let ratios = standings().map(|found| Some(cell(ratio(found?.ratio?))));
        let tallies = standings().map(|found| found.map(tally));
        columns.push(Column::numbers(cell(name_and_unit(figure).0), ratios));
        columns.push(Column::numbers(cell("w/t/l").noted(TALLIES), tallies));
    }
    if figures == Figure::PHYSICAL {
        let entries = |at| sides(at).flat_map(|side| comparison.column(side));
        columns.push(bases(
            &comparison.plan,
            rows.iter().map(|&at| basis(entries(at).flat_map(physicals))),
        ));
    }
    let circuits = circuits_compared(comparison, &rows, figures);
    let subtitle = format!("ratios on {circuits}{}; below 1 is better", of_fronts(plan));
    Some(Table::new(title, &subtitle, columns))
}

pub(super) fn tally(Standing { wins, ties, losses, .. }: Standing) -> Cell {
    cell(format!("{wins}/{ties}/{losses}"))
}

/// Three decimals, unless devices differ by so much that these are too few or too many digits.
pub(super) fn ratio(ratio: f64) -> String {
    if (0.1..10.0).contains(&ratio) { format!("{ratio:.3}") } else { three_digits(ratio) }
}

/// How many circuits lie behind the standings of the contenders `rows`, in words.
fn circuits_compared(comparison: &Comparison, rows: &[usize], figures: &[Figure]) -> String {
    let standings =
        rows.iter().flat_map(|&at| figures.iter().map(move |&f| comparison.standing(at, f)));
    let counts = Vec::from_iter(standings.flatten().map(|f| f.wins + f.ties + f.losses));
    let all = comparison.plan.subjects.len();
    match counts.iter().min().zip(counts.iter().max()) {
        Some((least, most)) if least < most => {
            format!("{least} to {most} circuits, of {all} given")
        }
        Some((&count, _)) if count < all => {
            format!("{}, of {all} given", counted(count, "circuit"))
        }
        _ => counted(all, "circuit"),
    }
}
