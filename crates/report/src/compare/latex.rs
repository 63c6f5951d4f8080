//! Tables as LaTeX that needs `booktabs` alone, whatever characters a name has.

use super::VERSION;
use super::formats::{aligned, marked, quoted};
use super::table::{Table, Tables};
use crate::text::printable;

/// The characters that fit across the text of an article in small print.
pub(super) const PAGE_WIDTH: usize = 80;
/// The letters beyond ASCII that LaTeX sets in its default fonts.
const ACCENTED: &str = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ\
    ĂăĆćČčĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŮůŰűŹźŻżŽž";
/// Characters that are set as mathematics, each followed by its command.
const SYMBOLS: &str = "α\\alpha β\\beta γ\\gamma δ\\delta ε\\varepsilon ζ\\zeta η\\eta θ\\theta \
    ι\\iota κ\\kappa λ\\lambda μ\\mu µ\\mu ν\\nu ξ\\xi π\\pi ρ\\rho σ\\sigma τ\\tau υ\\upsilon φ\\varphi \
    χ\\chi ψ\\psi ω\\omega Γ\\Gamma Δ\\Delta Θ\\Theta Λ\\Lambda Ξ\\Xi Π\\Pi Σ\\Sigma Φ\\Phi Ψ\\Psi \
    Ω\\Omega \u{2126}\\Omega ×\\times ·\\cdot ±\\pm −- ≤\\leq ≥\\geq ≈\\approx ≠\\neq ∞\\infty →\\to \
    ⊕\\oplus ¬\\neg °^\\circ ¹^1 ²^2 ³^3 ₀_0 ₁_1 ₂_2 ₃_3 ₄_4";

pub(super) fn tables(tables: &Tables, command: &str) -> String {
    let command = printable(command);
    let mut text =
        format!("% Made by nanosyn {VERSION}: {command}\n% Needs the package booktabs.\n");
    text.extend(tables.all.iter().map(table));
    text.push('\n');
    for (note, mark) in tables.notes.iter().zip(1..) {
        let (mark, note) = (superscript(mark), escaped(note));
        text += &format!("\\noindent{{\\footnotesize{mark}{note}\\par}}\n");
    }
    text
}

fn table(table: &Table) -> String {
    let [title, subtitle] = [&table.title, &table.subtitle].map(|text| escaped(text));
    let heading =
        format!("\n\\noindent\\textbf{{{title}}}: {subtitle}\\par\\nopagebreak\\smallskip\n");
    let lines = aligned(table, |cell| marked(cell, escaped, superscript));
    if lines.is_empty() {
        return heading;
    }
    let line = |(at, cells): (usize, &Vec<String>)| {
        let is_ruled = at == table.ends[0] || at + table.ends[1] == lines.len();
        format!("{}{} \\\\\n", if is_ruled { "\\midrule\n" } else { "" }, cells.join(" & "))
    };
    format!(
        "{heading}\\noindent{{\\footnotesize\\setlength{{\\tabcolsep}}{{3pt}}%\n\\begin{{tabular}}{{{}}}\n\
         \\toprule\n{}\\bottomrule\n\\end{{tabular}}}}\\par\\medskip\n",
        String::from_iter(table.is_numeric.iter().map(|&is_numeric| if is_numeric {
            'r'
        } else {
            'l'
        })),
        String::from_iter(lines.iter().enumerate().map(line)),
    )
}

fn superscript(mark: usize) -> String {
    format!("\\textsuperscript{{{mark}}}")
}

/// A character that LaTeX cannot set is spelt by its code point.
fn escaped(text: &str) -> String {
    let escape = |character| match character {
        '&' | '%' | '$' | '#' | '_' | '{' | '}' => format!("\\{character}"),
        // After the `\\` that ends a row, these would be taken for its arguments.
        '[' | '*' => format!("{{{character}}}"),
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '~' => "\\textasciitilde{}".to_owned(),
        '<' => "\\textless{}".to_owned(),
        '>' => "\\textgreater{}".to_owned(),
        '|' => "\\textbar{}".to_owned(),
        '‘' => "`".to_owned(),
        '’' => "'".to_owned(),
        '–' => "\\textendash{}".to_owned(),
        _ if character.is_ascii() || ACCENTED.contains(character) => character.to_string(),
        _ => match SYMBOLS.split(' ').find_map(|symbol| symbol.strip_prefix(character)) {
            Some(command) => format!("${command}$"),
            None => format!("{{[}}U+{:04X}]", u32::from(character)),
        },
    };
    quoted(text).chars().map(escape).collect::<String>().replace("--", "-{}-")
}
