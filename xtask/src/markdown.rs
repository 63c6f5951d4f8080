//! Tables as Markdown, and their places in the manual.

use std::fs;

use anyhow::{Context, Result, bail};

use crate::lab::root;
use crate::reference::{Row, losses, mean_ratio, total};

/// A line for each circuit and a last one of totals. `columns` pairs a heading with a column.
pub fn figures(rows: &[Row], columns: &[(&str, &str)]) -> String {
    let cells = |first: &str, value: &dyn Fn(&str) -> f64| {
        line(std::iter::once(first.to_owned()).chain(columns.iter().map(|c| number(value(c.1)))))
    };
    let mut text = line(["Circuit"].into_iter().chain(columns.iter().map(|column| column.0)));
    text += &format!("|---|{}\n", "--:|".repeat(columns.len()));
    text.extend(rows.iter().map(|row| cells(row.text("circuit"), &|column| row.number(column))));
    text + &cells("**Total**", &|column| total(rows, column))
}

/// A line for each circuit. `columns` has a heading, our column and any column of a peer's, over
/// which ours is then given in brackets.
pub fn ratios(rows: &[Row], columns: &[(&str, &str, Option<&str>)]) -> String {
    let mut text = line(["Circuit"].into_iter().chain(columns.iter().map(|column| column.0)));
    text += &format!("|---|{}\n", "--:|".repeat(columns.len()));
    for row in rows {
        let cells = columns.iter().map(|&(_, ours, peer)| {
            let ours = row.number(ours);
            let ratio = peer.map(|peer| format!(" ({:.3})", ours / row.number(peer)));
            number(ours) + &ratio.unwrap_or_default()
        });
        text += &line(std::iter::once(row.text("circuit").to_owned()).chain(cells));
    }
    text
}

/// A line for each `(what, ours, theirs)`: the geometric mean of the ratio, and the rows lost.
pub fn comparisons(rows: &[Row], pairs: &[(&str, &str, &str)]) -> String {
    let mut text = line(["Comparison", "Geometric mean", "Wins", "Ties", "Losses"]);
    text += "|---|--:|--:|--:|---|\n";
    for &(what, ours, theirs) in pairs {
        let (lost, wins) = (losses(rows, ours, theirs), losses(rows, theirs, ours).len());
        let named = if lost.len() == rows.len() { "all".to_owned() } else { lost.join(", ") };
        text += &line([
            what.to_owned(),
            format!("{:.3}", mean_ratio(rows, ours, theirs)),
            wins.to_string(),
            rows.len().saturating_sub(wins + lost.len()).to_string(),
            if lost.is_empty() { "0".to_owned() } else { format!("{}: {named}", lost.len()) },
        ]);
    }
    text
}

/// A table of text.
pub fn table(headings: &[&str], rows: impl IntoIterator<Item = Vec<String>>) -> String {
    let rule = format!("{}|\n", "|---".repeat(headings.len()));
    [line(headings), rule].into_iter().chain(rows.into_iter().map(line)).collect()
}

/// A paragraph that lists `items`, if there are any.
pub fn listed(label: &str, items: &[String]) -> String {
    if items.is_empty() { String::new() } else { format!("\n{label}: {}.\n", items.join(", ")) }
}

/// Tables under a heading.
pub fn section(title: &str, tables: &[String]) -> String {
    format!("### {title}\n\n{}", tables.join("\n"))
}

/// Replaces what stands between `<!-- MARKER -->` and `<!-- end -->` in the page that has them.
pub fn replace_in_docs(marker: &str, content: &str) -> Result<()> {
    let opening = format!("<!-- {marker} -->\n");
    for entry in fs::read_dir(root().join("docs/results"))? {
        let path = entry?.path();
        let page = fs::read_to_string(&path).unwrap_or_default();
        if let Some((before, rest)) = page.split_once(&opening) {
            let end = rest.find("<!-- end -->").context("the table has no end marker")?;
            return Ok(fs::write(path, [before, &opening, content, &rest[end..]].concat())?);
        }
    }
    bail!("no page under docs/results has {opening}")
}

fn line(cells: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    cells.into_iter().map(|cell| format!("| {} ", cell.as_ref())).collect::<String>() + "|\n"
}

/// About three digits, and a blank for NaN.
pub fn number(value: f64) -> String {
    match value {
        _ if value.is_nan() => String::new(),
        _ if value.fract() == 0.0 || value >= 100.0 => format!("{value:.0}"),
        _ if value >= 10.0 => format!("{value:.1}"),
        _ if value >= 1.0 => format!("{value:.2}"),
        _ => format!("{value:.3}"),
    }
}
