//! Bar charts. Each holds figures that are alike, on a scale of its own.

use flows::Figure;

use super::{Row, escaped};
use crate::compare::table::three_digits;

pub(super) fn bars(rows: &[Row]) -> String {
    let figures = [Figure::Cost, Figure::Area, Figure::Delay, Figure::Power];
    let charts = figures.into_iter().flat_map(|figure| {
        groups(rows, figure).into_iter().map(move |group| chart(&group, figure))
    });
    format!(
        "<h3>Charts <small>each has one unit or model, and its own scale; shorter is better</small></h3>\n\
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
    let (title, unit) = match figure {
        Figure::Delay => ("Delay", format!("ps, model {model}")),
        Figure::Power => ("Power", format!("µW, model {model}")),
        Figure::Area => ("Area", "µm²".to_owned()),
        _ => ("Cost", first.cost_unit.clone()),
    };
    let ours = |row: &Row| figure.of(&row.outcome.summary).unwrap_or_default();
    let paper = |row: &Row| row.paper_cost.filter(|_| figure == Figure::Cost);
    let values = group.iter().flat_map(|row| paper(row).into_iter().chain([ours(row)]));
    let longest = values.fold(f64::MIN_POSITIVE, f64::max);
    let bar = |class: &str, value: f64, suffix: &str| {
        let text = if figure == Figure::Cost { value.to_string() } else { three_digits(value) };
        let share = value / longest;
        format!("<span class=\"{class}\"><i style=\"--share:{share:.4}\"></i>{text}{suffix}</span>")
    };
    let lines = group.iter().map(|row| {
        let paper = paper(row).map(|cost| bar("bar paper", cost, " paper")).unwrap_or_default();
        format!("<dt>{}</dt><dd>{}{paper}</dd>\n", escaped(&row.name), bar("bar", ours(row), ""))
    });
    format!(
        "<figure><figcaption>{title} <small>{}</small></figcaption><dl>\n{}</dl></figure>\n",
        escaped(&unit),
        String::from_iter(lines),
    )
}
