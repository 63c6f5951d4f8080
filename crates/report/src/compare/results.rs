//! The tables of one circuit, and their footnotes.

use std::fmt::Write;

use flows::{Comparison, Contender, Entry, Error, Figure, Method, Objective, Plan, Summary};
use techlib::Style;

use super::figures::{adds_anything, heading};
use super::row::{Row, rows};
use super::table::{Cell, Column, Table, cell, full_name, gain, is_shared, own_settings};
use crate::text::{basis, counted, port_counts, three_digits};

pub(super) const PAPER: &str = "`paper` is our reconstruction of the published method, not its \
    authors' program; `nanosyn map --method paper` lists where it departs. A gain is the share of \
    its cost that is saved.";
pub(super) const PERIPHERY: &str = "Costs compare only within one unit, and depths within one style of target. \
    (+n) counts sense amplifiers or detectors, which the cost leaves out.";
pub(super) const REGISTERS: &str =
    "Every figure is of the logic between these registers, and leaves them out.";
pub(super) const YIELD: &str = "The share of seeded samples that work. Under random defects, the other figures are \
    those of the first that does.";
pub(super) const MODELS: &str = "These delays and powers compare only within one model. `devices` is the bench, \
    with its basis; the others are first-order estimates.";
const BASIS: &str = "One bench measures all targets, with drivers, loads and periphery. Energy is \
    for one operation, without leakage. `estimated`: by a first-order model, not by simulation. \
    `assumed`: some parameters have no source.";
pub(super) const ASSUMED: &str =
    "Some parameters are assumed. A target's file marks them: see `nanosyn targets NAME`.";
const POINT: &str = "No point of a target is as good as another in all of area, delay and energy; \
    without physics, in all of cost, delay or depth, and power. Ratios, means and gains go by the \
    least value that a front has of each figure, which may be at different points.";
const AREA: &str = "In the library's own unit. Two libraries compare only if they share it.";

/// What compares between all targets, if any has physics, and then the counts.
pub(super) fn tables(comparison: &Comparison, at: usize) -> Vec<Table> {
    let (plan, subject) = (&comparison.plan, &comparison.plan.subjects[at]);
    let circuit = match &subject.circuit {
        Ok(circuit) => circuit,
        Err(cause) => {
            return vec![Table::new(&subject.label, &format!("failed: {cause}"), Vec::new())];
        }
    };
    let ports = port_counts(circuit.inputs().len(), circuit.outputs().len());
    let subtitle = [ports, conditions(plan)].join("; ");
    let mut rows = rows(comparison, at);
    let counts = counts(plan, &rows);
    if rows.iter().all(|row| row.physical().is_none()) {
        return vec![Table::new(&subject.label, &subtitle, counts)];
    }
    let stands = |other| {
        comparison.baseline_of(other) != Some(other)
            && Figure::PHYSICAL.iter().any(|&figure| comparison.ratio(at, other, figure).is_some())
    };
    let has_ratios = (0..plan.contenders.len()).any(stands);
    let least = if plan.front { "the least of " } else { "" };
    let ratios = plan.baseline_label().filter(|_| has_ratios);
    let ratios = ratios.map(|label| format!("; ratios to {least}{label}"));
    rows.retain(|row| row.is_first() || row.physical().is_some());
    vec![
        Table::new(
            &subject.label,
            &(subtitle + &ratios.unwrap_or_default()),
            physical(comparison, &rows, has_ratios),
        ),
        Table::new(&subject.label, "counts, and each target's own model", counts),
    ]
}

fn physical(comparison: &Comparison, rows: &[Row], has_ratios: bool) -> Vec<Column> {
    let mut columns = row_names(&comparison.plan, rows);
    columns.extend(has_ratios.then(|| against(comparison, rows.iter().map(|row| row.contender))));
    for figure in Figure::PHYSICAL {
        let ratio = |row: &Row| Some(cell(three_digits(row.ratio(figure).filter(|_| has_ratios)?)));
        columns
            .extend([values(rows, figure), Column::numbers(cell("ratio"), rows.iter().map(ratio))]);
    }
    columns.push(bases(&comparison.plan, rows.iter().map(|row| basis(row.physical()))));
    columns
}

/// The column of a figure. It is empty if it would only repeat the physical figures.
fn values(rows: &[Row], figure: Figure) -> Column {
    let is_shown = adds_anything(figure, rows.iter().filter_map(|row| row.summary));
    let value = |row: &Row| Some(cell(three_digits(row.value(figure).filter(|_| is_shown)?)));
    Column::numbers(cell(heading(figure)), rows.iter().map(value))
}

fn counts(plan: &Plan, rows: &[Row]) -> Vec<Column> {
    let each = |make: fn(&Row) -> Option<Cell>| rows.iter().map(make);
    let once = |make: fn(&Entry) -> Option<Cell>| {
        rows.iter().map(move |row| make(row.entry).filter(|_| row.is_first()))
    };
    let cost = cell("cost").noted(if plan.options.method == Method::Paper { PAPER } else { "" });
    let mut columns = row_names(plan, rows);
    columns.extend([
        Column::numbers(cost, each(|row| Some(cell(row.summary?.cost.to_string())))),
        Column::words(cell("unit").noted(PERIPHERY), each(|row| Some(unit(row.summary?)))),
        Column::numbers(cell("registers").noted(REGISTERS), each(registers)),
        Column::numbers(seeds_heading(plan), once(spread)),
        Column::numbers(cell("paper").noted(PAPER), once(paper)),
        Column::numbers(cell("gain"), once(|entry| Some(cell(gain(entry.paper_ratio()?))))),
        Column::numbers(cell("yield").noted(YIELD), once(share)),
        values(rows, Figure::Area),
        Column::numbers(cell("depth"), each(|row| Some(cell(row.summary?.depth.to_string())))),
        values(rows, Figure::Delay),
        values(rows, Figure::Power),
        models(rows.iter().map(|row| row.summary)),
        Column::words(cell("proof"), each(proof)),
    ]);
    columns
}

fn registers(row: &Row) -> Option<Cell> {
    Some(cell(Some(row.summary?.registers).filter(|&count| count > 0)?.to_string()))
}

fn row_names(plan: &Plan, rows: &[Row]) -> Vec<Column> {
    let points = rows.iter().map(|row| Some(cell(row.point?.to_string())));
    let mut columns = names(plan, rows.iter().map(|row| row.contender));
    columns.push(Column::numbers(cell("point").noted(POINT), points));
    columns
}

/// The column of what each row's physical figures rest on.
pub(super) fn bases(plan: &Plan, rows: impl Iterator<Item = String>) -> Column {
    Column::words(cell("basis").noted(basis_note(plan)), rows.map(|basis| Some(cell(basis))))
}

pub(super) fn basis_note(plan: &Plan) -> String {
    let styles = || plan.contenders.iter().map(|contender| &contender.target.style);
    let points = Vec::from_iter(styles().filter_map(Style::supply_and_load));
    let mut note = BASIS.to_owned();
    for (at, (name, unit)) in [("supplies", "V"), ("loads", "fF")].into_iter().enumerate() {
        let values = || points.iter().map(|point| point[at]);
        let (least, most) = (values().fold(f64::MAX, f64::min), values().fold(0.0, f64::max));
        if least < most {
            let _ = write!(note, " The {name} differ, from {least} to {most} {unit}.");
        }
    }
    if styles().any(|style| matches!(style, Style::Pass(pass) if !pass.is_abstract)) {
        note += " The delay of pass gates includes `ramp_ps`, the ramp of their power clock.";
    }
    if styles().any(|style| matches!(style, Style::Cells(cells) if cells.has_physical_tables())) {
        note += " But a library's own tables are timed from ideal inputs, without drivers or \
            glitches, and with its wire load model unless `wire_load` is `none`.";
    }
    note
}

/// The row that each of the contenders `rows` is held against, if the baseline has several.
pub(super) fn against(comparison: &Comparison, rows: impl Iterator<Item = usize>) -> Column {
    let (plan, label) = (&comparison.plan, comparison.plan.baseline_label());
    let is_swept = plan.contenders.iter().filter(|one| Some(&*one.label) == label).count() > 1;
    let name = |at| {
        let baseline = comparison.baseline_of(at).filter(|_| is_swept)?;
        Some(cell(full_name(plan, &plan.contenders[baseline])))
    };
    Column::words(cell("against"), rows.map(name))
}

/// The columns that name the contenders `rows`.
pub(super) fn names(plan: &Plan, rows: impl Iterator<Item = usize> + Clone) -> Vec<Column> {
    let contenders = rows.map(|at| &plan.contenders[at]);
    let note = |is_marked| if is_marked { ASSUMED } else { "" };
    // Where every row would have the mark, the heading has it.
    let are_all = plan.contenders.iter().all(|contender| !contender.assumed.is_empty());
    let name = |contender: &Contender| {
        Some(cell(&contender.label).noted(note(!are_all && !contender.assumed.is_empty())))
    };
    let settings = |contender| Some(cell(own_settings(plan, contender).join(" ")));
    vec![
        Column::words(cell("target").noted(note(are_all)), contenders.clone().map(name)),
        Column::words(cell("setting"), contenders.map(settings)),
    ]
}

pub(super) fn models<'a>(summaries: impl Iterator<Item = Option<&'a Summary>>) -> Column {
    let model = |summary: Option<&Summary>| summary?.model.as_ref().map(cell);
    Column::words(cell("model").noted(MODELS), summaries.map(model))
}

/// The options and the settings that all rows share.
pub(super) fn conditions(plan: &Plan) -> String {
    let options = &plan.options;
    let mut parts = vec![format!(
        "method {}, effort {}, seed {}",
        options.method, options.effort, options.seed
    )];
    parts.extend(match options.objective {
        _ if plan.front => Some("Pareto fronts".to_owned()),
        Objective::Cost => None,
        Objective::Balanced => Some("balanced".to_owned()),
        figure => Some(format!("least {figure}")),
    });
    parts.extend(options.max_depth.map(|bound| format!("depth at most {bound}")));
    parts.extend(options.max_delay_ps.map(|bound| format!("delay at most {bound} ps")));
    let settings = plan.contenders.iter().take(1).flat_map(|first| &first.target.settings);
    parts.extend(settings.filter(|setting| is_shared(plan, setting)).cloned());
    parts.join(", ")
}

fn unit(summary: &Summary) -> Cell {
    let text = match summary.periphery {
        0 => summary.cost_unit.clone(),
        count => format!("{} (+{count})", summary.cost_unit),
    };
    cell(text).noted(if summary.cost_unit == "area" { AREA } else { "" })
}

fn seeds_heading(plan: &Plan) -> Cell {
    let note =
        "The least, the median and the greatest cost. All other figures are the first seed's.";
    cell(format!("{} seeds", plan.seeds)).noted(note)
}

pub(super) fn spread(entry: &Entry) -> Option<Cell> {
    let costs = entry.spread().filter(|_| !entry.repeats.is_empty())?;
    let failed = entry.runs().filter(Result::is_err).count();
    let note = (failed > 0).then(|| format!("Without {} that failed.", counted(failed, "seed")));
    // A median is a sum of two costs, halved, which can leave rounding noise.
    let text = costs.map(|cost| ((cost * 1e9).round() / 1e9).to_string()).join(" / ");
    Some(cell(text).noted(note.unwrap_or_default()))
}

pub(super) fn paper(entry: &Entry) -> Option<Cell> {
    Some(match entry.paper.as_ref()? {
        Ok(summary) if summary.proof == flows::Proof::Proved => cell(summary.cost.to_string()),
        Ok(summary) => {
            cell(summary.cost.to_string()).noted("The proof of this result is undecided.")
        }
        Err(error) => cell("none").noted(format!("The paper's method stopped: {}", cause(error))),
    })
}

pub(super) fn share(entry: &Entry) -> Option<Cell> {
    Some(cell(format!("{:.3}", entry.yield_share()?)))
}

fn proof(row: &Row) -> Option<Cell> {
    let Some(Summary { proof, warnings, .. }) = row.summary else { return failure(row.entry) };
    let warnings = warnings.iter().map(|text| format!("Warning: {text}."));
    Some(cell(proof.to_string()).noted(Vec::from_iter(warnings).join(" ")))
}

pub(super) fn failure(entry: &Entry) -> Option<Cell> {
    Some(cell("failed").noted(format!("Failed: {}", cause(entry.outcome.as_ref().err()?))))
}

fn cause(error: &Error) -> String {
    match error {
        Error::Budget { key, .. } => format!("{error}; raise `{key}`."),
        _ => format!("{error}."),
    }
}
