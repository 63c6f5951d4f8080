//! Line plots: power and delay against the ramp of the power clock, and figures over a swept key.

use std::collections::BTreeSet;

use flows::Figure;
use rayon::prelude::*;
use techlib::Estimate;

use super::{Row, caveat};
use crate::compare::figures::{OWN, adds_anything, name_and_unit, title};
use crate::compare::table::number;
use crate::{Axis, Plot};

/// A plot can tell this many series apart.
const MOST_SERIES: usize = 6;

/// `of_fronts` qualifies the figures of swept keys.
pub(super) fn curves(rows: &[Row], of_fronts: &str) -> String {
    let part = |heading: &str, plots: Vec<Plot>| {
        let drawn = String::from_iter(plots.iter().map(Plot::svg));
        if plots.is_empty() {
            drawn
        } else {
            format!("<h3>{heading}</h3>\n<div class=\"plots\">\n{drawn}</div>\n")
        }
    };
    let power_delay = "Power-delay sweep <small>the same pass networks, under faster and slower power clocks</small>";
    part(&format!("Swept keys{of_fronts}"), swept_keys(rows)) + &part(power_delay, ramps(rows))
}

/// Two ramps to a decade, from 1 ps to 10 ns.
fn ramps_ps() -> Vec<f64> {
    (0..=8).map(|step| 10_f64.powf(f64::from(step) / 2.0)).collect()
}

fn ramps(rows: &[Row]) -> Vec<Plot> {
    let sweep = |row: &Row| {
        let estimates = ramps_ps().into_par_iter().map(|ramp| row.outcome.estimate_at_ramp(ramp));
        let assumed = if row.contender.assumed.is_empty() { "" } else { " (assumed)" };
        Some((row.name.clone() + assumed, estimates.collect::<Option<Vec<Estimate>>>()?))
    };
    let (sweeps, mut plots) = (Vec::from_iter(rows.iter().filter_map(sweep)), Vec::new());
    for sweeps in sweeps.chunks(MOST_SERIES) {
        let subtitle = format!("Model {}, with ramps from 1 ps to 10 ns.", sweeps[0].1[0].model);
        let plot =
            |title, x, y| Plot::new(title, &subtitle, Axis::logarithmic(x), Axis::logarithmic(y));
        let mut power = plot("Power against delay", "delay (ps)", "power (µW)");
        let mut product = plot("Power-delay product", "ramp time (ps)", "power × delay (aJ)");
        for (name, estimates) in sweeps {
            power.add(name, estimates.iter().filter_map(|at| Some((at.delay_ps, at.power_uw?))));
            let products = ramps_ps().into_iter().zip(estimates);
            product.add(name, products.filter_map(|(ramp, at)| Some((ramp, at.pdp_aj()?))));
        }
        plots.extend([power, product]);
    }
    plots
}

/// A plot for each key with several numbers as its values, and each figure that it changes.
fn swept_keys(rows: &[Row]) -> Vec<Plot> {
    let settings = rows.iter().flat_map(|row| row.contender.settings());
    let mut plots = Vec::new();
    for key in BTreeSet::from_iter(settings.map(|(key, _)| key)) {
        for figure in Figure::PHYSICAL.into_iter().chain(OWN) {
            let mut lines = lines(rows, key, figure);
            while let Some(first) = lines.first().map(|line| line.rows[0]) {
                let (alike, rest): (Vec<_>, _) = lines
                    .into_iter()
                    .partition(|line| figure.is_alike(first.outcome, line.rows[0].outcome));
                let summaries =
                    alike.iter().flat_map(|line| &line.rows).map(|row| &row.outcome.summary);
                let varies = |line: &Line| line.points.iter().any(|at| at.1 != line.points[0].1);
                if alike.iter().any(varies) && adds_anything(figure, summaries) {
                    plots.extend(alike.chunks(MOST_SERIES).map(|lines| plot(lines, key, figure)));
                }
                lines = rest;
            }
        }
    }
    plots
}

/// The rows that differ only in the value of one key.
struct Line<'a> {
    name: String,
    rows: Vec<&'a Row<'a>>,
    points: Vec<(f64, f64)>,
}

fn lines<'a>(rows: &'a [Row<'a>], key: &str, figure: Figure) -> Vec<Line<'a>> {
    let mut lines: Vec<Line> = Vec::new();
    for row in rows {
        let value = row.contender.settings().filter(|setting| setting.0 == key).last();
        let value = value.and_then(|(_, value)| number(value));
        let Some(point) = value.zip(row.entry.least(figure)) else { continue };
        let others = row.contender.settings().filter(|setting| setting.0 != key);
        let name =
            others.fold(row.contender.label.clone(), |name, (k, v)| format!("{name} {k}={v}"));
        match lines.iter_mut().find(|line| line.name == name) {
            Some(line) => {
                line.rows.push(row);
                line.points.push(point);
            }
            None => lines.push(Line { name, rows: vec![row], points: vec![point] }),
        }
    }
    lines.retain(|line| line.points.len() > 1);
    lines.iter_mut().for_each(|line| line.points.sort_by(|a, b| a.0.total_cmp(&b.0)));
    lines
}

fn plot(lines: &[Line], key: &str, figure: Figure) -> Plot {
    let summary = &lines[0].rows[0].outcome.summary;
    let model = format!("Model {}.", summary.model.as_deref().unwrap_or_default());
    let subtitle = if matches!(figure, Figure::Delay | Figure::Power) { &model } else { "" };
    let label = match name_and_unit(figure) {
        _ if figure == Figure::Cost => summary.cost_unit.clone(),
        (name, "") => name.to_owned(),
        (name, unit) => format!("{name} ({unit})"),
    };
    let axis = |label: &str, pick: fn(&(f64, f64)) -> f64| {
        let values = || lines.iter().flat_map(|line| &line.points).map(pick);
        let (low, high) = (values().fold(f64::MAX, f64::min), values().fold(0.0, f64::max));
        if low > 0.0 && high >= 50.0 * low { Axis::logarithmic(label) } else { Axis::linear(label) }
    };
    let title = format!("{} against {key}", title(figure));
    let mut plot = Plot::new(&title, subtitle, axis(key, |at| at.0), axis(&label, |at| at.1));
    for line in lines {
        let caveat = caveat(&line.rows, figure).map(|text| format!(" ({text})"));
        plot.add(&(line.name.clone() + &caveat.unwrap_or_default()), line.points.iter().copied());
    }
    plot
}
