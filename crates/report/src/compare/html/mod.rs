//! A comparison as one web page that needs no network.
//!
//! Users' text reaches the page only through [`escaped`], and never its script, which reads numbers
//! from attributes.

mod bars;
mod curves;
mod downloads;
mod explorer;
mod facts;
mod ports;

use flows::{Comparison, Contender, Entry, Figure, Plan, Summary};
use rayon::prelude::*;

use super::closing::{MEANS, of_fronts};
use super::formats::marked;
use super::table::{Cell, Table, Tables, full_name};
use super::{VERSION, energy_delay, yields};
use crate::plot::Scatter;
use crate::text::{basis, counted, printable};

const POLICY: &str =
    "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:";

/// The tables of a comparison, its charts, and each implementation's drawing and netlists.
/// `command` is what made them.
pub fn comparison_html(comparison: &Comparison, command: &str) -> String {
    let (plan, tables) = (&comparison.plan, Tables::new(comparison));
    let subject = match &plan.subjects[..] {
        [only] => escaped(&only.label),
        all => counted(all.len(), "circuit"),
    };
    let mut labels = Vec::from_iter(plan.contenders.iter().map(|contender| &contender.label));
    labels.dedup();
    let title = format!("{subject} on {}", counted(labels.len(), "target"));
    let sections: Vec<_> =
        (0..plan.subjects.len()).into_par_iter().map(|at| section(comparison, at)).collect();
    let yields = yields::plot(comparison).map(|plot| framed(&plot.svg()));
    // Each circuit's own tables come before the means, and may have any title.
    let is_suite = plan.subjects.len() > 1;
    let last_means = tables.all.iter().rposition(|table| is_suite && table.title == MEANS);
    let means =
        last_means.map(|last| last - usize::from(last > 0 && tables.all[last - 1].title == MEANS));
    let anchored =
        |(at, table)| self::table(table, if Some(at) == means { " id=\"means\"" } else { "" });
    let notes = tables.notes.iter().zip(1..);
    format!(
        r##"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{POLICY}">
<meta name="color-scheme" content="light dark">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{title}</title>
<style>
{style}</style>
</head>
<body>
<header>
<h1>{title}</h1>
<p>Made by nanosyn {VERSION} with <code id="command">{command}</code></p>
<nav><a href="#results">Results</a>{links}<a href="#targets">Targets</a></nav>
</header>
<section id="results">
{plot}<div id="yield">{yields}</div>
{tables}<ol class="notes">
{notes}</ol>
</section>
{sections}<section id="targets">
<h2>Targets</h2>
{targets}</section>
<script>
{script}</script>
</body>
</html>
"##,
        style = include_str!("page.css"),
        script = include_str!("page.js"),
        command = escaped(command),
        links = links(plan, &sections, yields.is_some(), means.is_some()),
        plot = picture(&energy_delay::overall(comparison)),
        yields = yields.unwrap_or_default(),
        tables = String::from_iter(tables.all.iter().enumerate().map(anchored)),
        notes = String::from_iter(
            notes.map(|(note, mark)| format!("<li id=\"note-{mark}\">{}</li>\n", prose(note)))
        ),
        sections = String::from_iter(sections.into_iter().map(|section| section.text)),
        targets = String::from_iter(plan.contenders.iter().map(|one| target(comparison, one))),
    )
}

/// The links of the navigation between its first and its last.
fn links(plan: &Plan, sections: &[Section], has_yields: bool, has_means: bool) -> String {
    let is_suite = plan.subjects.len() > 1;
    let mut links = Vec::from_iter(has_yields.then(|| link("yield", "Yield")));
    links.extend(has_means.then(|| link("means", "Means")));
    for (at, (subject, Section { text, has_sweeps })) in
        plan.subjects.iter().zip(sections).enumerate()
    {
        let name = if is_suite { subject.label.as_str() } else { "Charts and drawings" };
        links.extend((!text.is_empty()).then(|| link(&format!("circuit-{at}"), name)));
        let name = if is_suite { "(sweeps)" } else { "Sweeps" };
        links.extend(has_sweeps.then(|| link(&format!("sweeps-{at}"), name)));
    }
    links.concat()
}

fn link(id: &str, name: &str) -> String {
    format!("<a href=\"#{id}\">{}</a>", escaped(name))
}

/// Text that is safe between tags and in a quoted attribute.
fn escaped(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

/// A message, with what stands between backticks set as code.
fn prose(text: &str) -> String {
    let part = |(at, part): (usize, &str)| match at % 2 {
        0 => escaped(part),
        _ => format!("<code>{}</code>", escaped(part)),
    };
    text.split('`').enumerate().map(part).collect()
}

fn picture(plot: &Scatter) -> String {
    if plot.is_empty() { String::new() } else { framed(&plot.drawing().svg) }
}

fn framed(svg: &str) -> String {
    format!("<div class=\"picture\">{svg}</div>\n")
}

fn table(table: &Table, attributes: &str) -> String {
    let line = |tag: &str, cells: &[Cell]| {
        let cell = |(cell, &is_numeric): (&Cell, &bool)| {
            let link = |mark| format!("<sup><a href=\"#note-{mark}\">{mark}</a></sup>");
            let class = if is_numeric { " class=\"number\"" } else { "" };
            format!("<{tag}{class}>{}</{tag}>", marked(cell, escaped, link))
        };
        format!("<tr>{}</tr>\n", String::from_iter(cells.iter().zip(&table.is_numeric).map(cell)))
    };
    let heading = format!(
        "<h3{attributes}>{} <small>{}</small></h3>\n",
        escaped(&table.title),
        prose(&table.subtitle)
    );
    let Some((headings, rows)) = table.lines.split_first() else { return heading };
    format!(
        "{heading}<div class=\"scroll\"><table>\n<thead>{}</thead>\n<tbody>\n{}</tbody>\n</table></div>\n",
        line("th", headings),
        String::from_iter(rows.iter().map(|cells| line("td", cells))),
    )
}

/// The drawings and the charts of one circuit.
#[derive(Default)]
struct Section {
    text: String,
    has_sweeps: bool,
}

fn section(comparison: &Comparison, at: usize) -> Section {
    let (plan, entries) = (&comparison.plan, &comparison.entries[at]);
    let subject = &plan.subjects[at];
    let finished = plan.contenders.iter().zip(entries).filter_map(|(contender, entry)| {
        let outcome = entry.outcome.as_ref().ok()?;
        Some(Row { name: full_name(plan, contender), contender, entry, outcome })
    });
    let rows = Vec::from_iter(finished);
    let (Ok(circuit), false) = (&subject.circuit, rows.is_empty()) else {
        return Section::default();
    };
    let drawn = Vec::from_iter(rows.iter().flat_map(|row| row.ends(plan.front)));
    let (explorer, curves) = rayon::join(
        || explorer::explorer(circuit, &downloads::stem(plan, at), &drawn),
        || curves::curves(&rows, of_fronts(plan)),
    );
    // That of a single circuit opens the page.
    let plot =
        (plan.subjects.len() > 1).then(|| picture(&energy_delay::of_circuit(comparison, at)));
    let text = format!(
        "<section id=\"circuit-{at}\">\n<h2>{}</h2>\n{}{}{explorer}<div id=\"sweeps-{at}\">{curves}</div></section>\n",
        escaped(&subject.label),
        plot.unwrap_or_default(),
        bars::bars(&rows, of_fronts(plan)),
    );
    Section { text, has_sweeps: !curves.is_empty() }
}

/// A result, with its name in the tables.
struct Row<'a> {
    name: String,
    contender: &'a Contender,
    entry: &'a Entry,
    /// One of the entry's points.
    outcome: &'a flows::Outcome,
}

impl Row<'_> {
    /// The points that are drawn: the smallest, the fastest and that of least energy. All of a
    /// front would make the page too large.
    fn ends(&self, is_front: bool) -> impl Iterator<Item = Self> {
        let has_physics = self.outcome.summary.physical.is_some();
        let figures = match self.outcome.summary.delay_ps {
            _ if has_physics => [Figure::PhysicalDelay, Figure::Energy],
            Some(_) => [Figure::Delay, Figure::Power],
            None => [Figure::Depth; 2],
        };
        let least = figures.map(|figure| {
            let least = self.entry.least(figure);
            self.entry.points().position(|point| figure.of(&point.summary) == least)
        });
        let points = self.entry.points().enumerate();
        points.filter(move |&(at, _)| at == 0 || least.contains(&Some(at))).map(
            move |(at, outcome)| {
                let number = if is_front { format!(" #{}", at + 1) } else { String::new() };
                Self { name: self.name.clone() + &number, outcome, ..*self }
            },
        )
    }
}

/// What a reader must know of `figure` in `rows` before trusting it, such as "assumed".
fn caveat(rows: &[&Row], figure: Figure) -> Option<String> {
    let summaries = || rows.iter().flat_map(|row| row.entry.points()).map(|point| &point.summary);
    let is_measured = |found: &Summary| match figure {
        Figure::Delay | Figure::Power => found.delay_ps == Figure::PhysicalDelay.of(found),
        _ => matches!(figure, Figure::PhysicalDelay | Figure::Energy | Figure::Leakage),
    };
    let text = if summaries().all(is_measured) {
        basis(summaries().flat_map(|found| &found.physical))
    } else if rows.iter().any(|row| !row.contender.assumed.is_empty()) {
        "assumed".to_owned()
    } else {
        return None;
    };
    Some(text.trim_start_matches("simulated").trim_start_matches(", ").to_owned())
        .filter(|text| !text.is_empty())
}

fn target(comparison: &Comparison, contender: &Contender) -> String {
    let keys = contender.assumed.iter().map(|key| format!("<code>{}</code>", escaped(key)));
    let keys = Some(Vec::from_iter(keys).join(", ")).filter(|keys| !keys.is_empty());
    // A copy of the file has no comments, so its key `assumed` must hold every mark.
    let mut target = contender.target.clone();
    target.assumed.clone_from(&contender.assumed);
    let file = String::from_iter(target.to_toml().lines().map(|line| escaped(line) + "\n"));
    format!(
        "<details><summary><b>{}</b> {}</summary>{}<pre>{file}</pre></details>\n",
        escaped(&full_name(&comparison.plan, contender)),
        escaped(&contender.target.description),
        keys.map(|keys| format!("<p>Assumed: {keys}.</p>")).unwrap_or_default(),
    )
}
