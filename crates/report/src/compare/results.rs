//! The table of one circuit, and its footnotes.

use flows::{Comparison, Contender, Entry, Error, Figure, Method, Objective, Plan, Summary};

use super::table::{Cell, Column, Table, cell, gain, is_shared, own_settings, three_digits};
use crate::text::counted;

pub(super) const PAPER: &str = "`paper` is our reconstruction of the published method, not its \
    authors' program; `nanosyn map --method paper` lists where it departs. A gain is the share of \
    its cost that is saved.";
const PERIPHERY: &str = "Costs compare only within one unit, and depths within one style of target. \
    (+n) counts sense amplifiers or detectors, which the cost leaves out.";
const MODELS: &str =
    "Delay and power are first-order estimates, and compare only within one model.";
const ASSUMED: &str =
    "Some parameters are assumed. A target's file marks them: see `nanosyn targets NAME`.";
const AREA: &str = "In the library's own unit. Two libraries compare only if they share it.";

pub(super) fn table(comparison: &Comparison, subject: usize) -> Table {
    let (plan, entries) = (&comparison.plan, &comparison.entries[subject]);
    let subject = &plan.subjects[subject];
    let circuit = match &subject.circuit {
        Ok(circuit) => circuit,
        Err(cause) => return Table::new(&subject.label, &format!("failed: {cause}"), Vec::new()),
    };
    let each = |make: fn(&Entry) -> Option<Cell>| entries.iter().map(make);
    let figure = |figure: Figure| {
        entries.iter().map(move |entry| Some(cell(three_digits(figure.of(entry.summary()?)?))))
    };
    let cost = cell("cost").noted(if plan.options.method == Method::Paper { PAPER } else { "" });
    let mut columns = names(plan);
    columns.extend([
        Column::numbers(cost, each(|entry| Some(cell(entry.summary()?.cost.to_string())))),
        Column::words(cell("unit").noted(PERIPHERY), each(|entry| Some(unit(entry.summary()?)))),
        Column::numbers(seeds_heading(plan), each(spread)),
        Column::numbers(cell("paper").noted(PAPER), each(paper)),
        Column::numbers(cell("gain"), each(|entry| Some(cell(gain(entry.paper_ratio()?))))),
        Column::numbers(cell("area µm²"), figure(Figure::Area)),
        Column::numbers(
            cell("depth"),
            each(|entry| Some(cell(entry.summary()?.depth.to_string()))),
        ),
        Column::numbers(cell("delay ps"), figure(Figure::Delay)),
        Column::numbers(cell("power µW"), figure(Figure::Power)),
        models(entries.iter().map(Entry::summary)),
        Column::words(cell("proof"), each(|entry| Some(proof(entry)))),
    ]);
    let ports =
        [counted(circuit.inputs().len(), "input"), counted(circuit.outputs().len(), "output")];
    Table::new(&subject.label, &[ports.join(", "), conditions(plan)].join("; "), columns)
}

/// The columns that name the contenders.
pub(super) fn names(plan: &Plan) -> Vec<Column> {
    let note = |is_marked| if is_marked { ASSUMED } else { "" };
    // Where every row would have the mark, the heading has it.
    let are_all = plan.contenders.iter().all(|contender| !contender.assumed.is_empty());
    let name = |contender: &Contender| {
        Some(cell(&contender.label).noted(note(!are_all && !contender.assumed.is_empty())))
    };
    let settings = |contender| Some(cell(own_settings(plan, contender)));
    vec![
        Column::words(cell("target").noted(note(are_all)), plan.contenders.iter().map(name)),
        Column::words(cell("setting"), plan.contenders.iter().map(settings)),
    ]
}

pub(super) fn models<'a>(summaries: impl Iterator<Item = Option<&'a Summary>>) -> Column {
    let model = |summary: Option<&Summary>| summary?.model.as_ref().map(cell);
    Column::words(cell("model").noted(MODELS), summaries.map(model))
}

/// The options and the settings that all rows share.
fn conditions(plan: &Plan) -> String {
    let options = &plan.options;
    let mut parts = vec![format!(
        "method {}, effort {}, seed {}",
        options.method, options.effort, options.seed
    )];
    parts.extend((options.objective == Objective::Balanced).then(|| "balanced".to_owned()));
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

fn spread(entry: &Entry) -> Option<Cell> {
    let costs = entry.spread().filter(|_| !entry.repeats.is_empty())?;
    let failed = entry.runs().filter(Result::is_err).count();
    let note = (failed > 0).then(|| format!("Without {} that failed.", counted(failed, "seed")));
    // A median is a sum of two costs, halved, which can leave rounding noise.
    let text = costs.map(|cost| ((cost * 1e9).round() / 1e9).to_string()).join(" / ");
    Some(cell(text).noted(note.unwrap_or_default()))
}

fn paper(entry: &Entry) -> Option<Cell> {
    Some(match entry.paper.as_ref()? {
        Ok(summary) if summary.proof == flows::Proof::Proved => cell(summary.cost.to_string()),
        Ok(summary) => {
            cell(summary.cost.to_string()).noted("The proof of this result is undecided.")
        }
        Err(error) => cell("none").noted(format!("The paper's method stopped: {}", cause(error))),
    })
}

fn proof(entry: &Entry) -> Cell {
    match &entry.outcome {
        Ok(outcome) => {
            let warnings = outcome.summary.warnings.iter().map(|text| format!("Warning: {text}."));
            cell(outcome.summary.proof.to_string()).noted(Vec::from_iter(warnings).join(" "))
        }
        Err(error) => cell("failed").noted(format!("Failed: {}", cause(error))),
    }
}

fn cause(error: &Error) -> String {
    match error {
        Error::Budget { key, .. } => format!("{error}; raise `{key}`."),
        _ => format!("{error}."),
    }
}
