//! Users' names and our figures as visible text, and the room that they take.

use flows::{Basis, Physical};

/// `text` with every character that does not print, or that XML forbids, spelt as an escape.
pub(crate) fn printable(text: &str) -> String {
    let mut shown = String::new();
    for character in text.chars() {
        match character {
            '"' | '\'' | '\\' => shown.push(character),
            _ => shown.extend(character.escape_debug()),
        }
    }
    shown
}

/// The name of the port at `index`, or its number if the circuit has no such port.
pub(crate) fn port_name(names: &[String], index: usize) -> String {
    names.get(index).cloned().unwrap_or_else(|| format!("#{index}"))
}

/// `count` and its noun: "1 node", "2 nodes".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The width of `text` in Helvetica of `size` pixels, closely for ASCII and generously beyond.
pub(crate) fn width(text: &str, size: i32) -> i32 {
    let hundredths: i64 = printable(text).chars().map(advance).sum();
    ((hundredths * i64::from(size) + 99) / 100) as i32
}

fn advance(character: char) -> i64 {
    match character {
        'i' | 'j' | 'l' | '\'' => 23,
        ' ' | '!' | ',' | '.' | '/' | ':' | ';' | '[' | '\\' | ']' | '|' | 'I' | 'f' | 't' => 28,
        '(' | ')' | '-' | '`' | '{' | '}' | '"' | 'r' => 34,
        'c' | 'k' | 's' | 'v' | 'x' | 'y' | 'z' | 'J' => 50,
        '+' | '<' | '=' | '>' | '~' | '≠' | '−' => 59,
        'm' | 'M' | '%' => 85,
        'W' | '@' => 100,
        'A'..='Z' | 'w' | '&' => 72,
        ' '..='~' => 56,
        _ => 100,
    }
}

/// The numbers of ports in words, such as "3 inputs, 1 output".
pub fn port_counts(inputs: usize, outputs: usize) -> String {
    format!("{}, {}", counted(inputs, "input"), counted(outputs, "output"))
}

/// An estimate to three significant digits, or to the unit if it has more.
pub fn three_digits(figure: f64) -> String {
    let rounded: f64 = format!("{figure:.2e}").parse().unwrap_or(figure);
    let decimals = if rounded > 0.0 { (2.0 - rounded.log10().floor()).max(0.0) } else { 0.0 };
    format!("{figure:.0$}", decimals as usize)
}

/// What a figure that comes from all of `sources` rests on, such as "simulated, assumed".
pub(crate) fn basis<'a>(sources: impl IntoIterator<Item = &'a Physical>) -> String {
    let sources = Vec::from_iter(sources);
    let method = match sources.iter().filter(|found| found.basis != Basis::Simulated).count() {
        _ if sources.is_empty() => "",
        0 => "simulated",
        count if count == sources.len() => "estimated",
        _ => "partly estimated",
    };
    method.to_owned() + if sources.iter().any(|found| found.assumed) { ", assumed" } else { "" }
}
