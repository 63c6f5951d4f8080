//! Bar charts. Each holds figures that are alike, on a scale of its own.

use flows::Figure;

use super::{Row, caveat, escaped};
use crate::compare::figures::{adds_anything, name_and_unit, title};
use crate::text::three_digits;

/// The room for a bar of the paper's method, over the longest of ours.
const PAPER_ROOM: f64 = 1.25;

/// `of_fronts` qualifies the figures.
pub(super) fn bars(rows: &[Row], of_fronts: &str) -> String {
    let figures = [Figure::Cost, Figure::Area, Figure::Delay, Figure::Power];
    let charts = Figure::PHYSICAL.into_iter().chain(figures).flat_map(|figure| {
        let adds = move |group: &Vec<&Row>| {
            adds_anything(figure, group.iter().map(|row| &row.outcome.summary))
        };
        groups(rows, figure).into_iter().filter(adds).map(move |group| chart(&group, figure))
    });
    format!(
        "<h3>Charts <small>each has one unit or model, and its own scale{of_fronts}; shorter is better; hollow bars rest on assumed parameters</small></h3>\n\
         <div class=\"charts\">\n{}</div>\n",
        String::from_iter(charts)
    )
}

fn groups<'a>(rows: &'a [Row<'a>], figure: Figure) -> Vec<Vec<&'a Row<'a>>> {
    let mut groups: Vec<Vec<&Row>> = Vec::new();
    for row in rows.iter().filter(|row| figure.of(&row.outcome.summary).is_some()) {
        match groups.iter_mut().find(|group| figure.is_alike(group[0].outcome, row.outcome)) {
            Some(group) => group.push(row),
            None => groups.push(vec![row]),
        }
    }
    groups
}

fn chart(group: &[&Row], figure: Figure) -> String {
    let first = &group[0].outcome.summary;
    let model = first.model.as_deref().unwrap_or_default();
    let (title, unit) = (title(figure), name_and_unit(figure).1);
    let unit = match figure {
        Figure::Delay | Figure::Power => format!("{unit}, model {model}"),
        Figure::Cost => first.cost_unit.clone(),
        _ => unit.to_owned(),
    };
    let ours = |row: &Row| row.entry.least(figure).unwrap_or_default();
    let paper = |row: &Row| row.entry.paper_cost().filter(|_| figure == Figure::Cost);
    // The paper's cost may be many times ours, so it does not set the scale. Its bar breaks off.
    let longest = group.iter().map(|row| ours(row)).fold(f64::MIN_POSITIVE, f64::max);
    let has_paper = group.iter().any(|row| paper(row).is_some());
    let longest = longest * if has_paper { PAPER_ROOM } else { 1.0 };
    let bar = |class: &str, value: f64, suffix: &str| {
        let text = if figure == Figure::Cost { value.to_string() } else { three_digits(value) };
        let (share, broken) =
            if value > longest { (1.0, " broken") } else { (value / longest, "") };
        format!(
            "<span class=\"{class}{broken}\"><i style=\"--share:{share:.4}\"></i>{text}{suffix}</span>"
        )
    };
    let lines = group.iter().map(|row| {
        let paper = paper(row).map(|cost| bar("bar paper", cost, " paper")).unwrap_or_default();
        let own = bar(
            if row.contender.assumed.is_empty() { "bar" } else { "bar assumed" },
            ours(row),
            "",
        );
        let is_estimated = caveat(&[row], figure).is_some_and(|text| text.contains("estimated"));
        let basis = if is_estimated { "<small>estimated</small>" } else { "" };
        format!("<dt>{}{basis}</dt><dd>{own}{paper}</dd>\n", escaped(&row.name))
    });
    format!(
        "<figure><figcaption>{title} <small>{}</small></figcaption><dl>\n{}</dl></figure>\n",
        escaped(&unit),
        String::from_iter(lines),
    )
}
