//! Tables as terminal text and as Markdown, and what all formats of text share.

use unicode_width::UnicodeWidthStr;

use super::VERSION;
use super::table::{Cell, Table, Tables};
use crate::text::printable;

/// Footnotes wrap at this many columns.
const LINE_WIDTH: usize = 96;

pub(super) fn text(tables: &Tables) -> String {
    let table = |table: &Table| {
        let lines = aligned(table, |cell| marked(cell, str::to_owned, |mark| format!("[{mark}]")));
        let mut lines = Vec::from_iter(lines.iter().map(|cells| cells.join("  ")));
        if let Some(width) = lines.iter().map(|line| line.trim_end().width()).max() {
            lines.insert(1, "─".repeat(width));
            lines.insert(0, String::new());
        }
        let body: String = lines.iter().map(|line| format!("{}\n", line.trim_end())).collect();
        format!("{}: {}\n{body}", table.title, table.subtitle)
    };
    let notes =
        tables.notes.iter().zip(1..).map(|(note, mark)| wrapped(&format!("[{mark}]"), note));
    let notes = Some(notes.collect::<String>()).filter(|notes| !notes.is_empty());
    Vec::from_iter(tables.all.iter().map(table).chain(notes)).join("\n")
}

pub(super) fn markdown(tables: &Tables, command: &str) -> String {
    let superscript = |mark| format!("<sup>{mark}</sup>");
    let mut text = String::new();
    for table in &tables.all {
        let [title, subtitle] = [&table.title, &table.subtitle].map(|text| markdown_text(text));
        text += &format!("**{title}**: {subtitle}\n\n");
        let mut lines = aligned(table, |cell| marked(cell, markdown_text, superscript));
        if let Some(headings) = lines.first() {
            let rule = |(heading, &is_numeric): (&String, &bool)| {
                "-".repeat(heading.width().max(3) - 1) + if is_numeric { ":" } else { "-" }
            };
            lines.insert(1, headings.iter().zip(&table.is_numeric).map(rule).collect());
            text.extend(lines.iter().map(|cells| format!("| {} |\n", cells.join(" | "))));
            text.push('\n');
        }
    }
    for (note, mark) in tables.notes.iter().zip(1..) {
        text += &format!("{mark}. {}\n", markdown_text(note));
    }
    text + &format!("\nMade by nanosyn {VERSION}:\n\n    {}\n", printable(command))
}

/// A cell's escaped text, and the mark of its footnote.
pub(super) fn marked(
    cell: &Cell,
    escape: impl Fn(&str) -> String,
    mark: impl Fn(usize) -> String,
) -> String {
    escape(&cell.text) + &cell.mark.map(mark).unwrap_or_default()
}

/// The table's cells as `write` gives them, padded to the width of their column.
pub(super) fn aligned(table: &Table, write: impl Fn(&Cell) -> String) -> Vec<Vec<String>> {
    let mut lines: Vec<Vec<String>> =
        table.lines.iter().map(|cells| cells.iter().map(&write).collect()).collect();
    for (column, &is_numeric) in table.is_numeric.iter().enumerate() {
        let width = lines.iter().map(|cells| cells[column].width()).max().unwrap_or(0);
        for text in lines.iter_mut().map(|cells| &mut cells[column]) {
            let padding = " ".repeat(width - text.width());
            text.insert_str(if is_numeric { 0 } else { text.len() }, &padding);
        }
    }
    lines
}

/// `text` in lines that hang from `label`.
fn wrapped(label: &str, text: &str) -> String {
    let (mut lines, mut line) = (String::new(), label.to_owned());
    for word in text.split(' ') {
        if line.width() + 1 + word.width() > LINE_WIDTH && line.len() > label.len() {
            lines += &(std::mem::replace(&mut line, " ".repeat(label.len())) + "\n");
        }
        line.extend([" ", word]);
    }
    lines + &line + "\n"
}

fn markdown_text(text: &str) -> String {
    let escape = |character| match character {
        '<' => "&lt;".to_owned(),
        '&' => "&amp;".to_owned(),
        '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' => format!("\\{character}"),
        _ => character.to_string(),
    };
    quoted(text).chars().map(escape).collect()
}

/// Messages quote with pairs of backticks, which print needs as quotation marks.
pub(super) fn quoted(text: &str) -> String {
    if !text.matches('`').count().is_multiple_of(2) {
        return text.to_owned();
    }
    let part =
        |(at, part): (usize, &str)| if at % 2 == 1 { format!("‘{part}’") } else { part.into() };
    text.split('`').enumerate().map(part).collect()
}
