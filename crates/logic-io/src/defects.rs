//! The defects of the fabrics of single-electron transistors, from a table.

use std::collections::{BTreeMap, HashSet};

use logic_core::Circuit;
use techlib::{Defects, Edge, Side, Stuck};

use crate::table::{DELIMITERS, TableError, fields, refusal};
use crate::text::{Excerpt, decode};
use crate::warning::quote;

const COLUMNS: [&str; 5] = ["output", "x", "y", "edge", "fault"];

/// The defects of each output of `circuit` that has any, from a table with the columns `output`, `x`,
/// `y`, `edge` and `fault`. A fabric has a row for each input, and the columns `|x| ≤ width / 2`.
pub fn read_defects(
    bytes: &[u8],
    circuit: &Circuit,
    width: usize,
) -> Result<BTreeMap<String, Defects>, TableError> {
    let text = decode(bytes);
    let whole = Excerpt { text: &text, start: 0 };
    let mut lines = (1..).zip(text.lines().map(|line| whole.part(line)));
    let is_comment = |line: &str| line.trim_start().starts_with('#');
    let first = lines.find(|(_, line)| !line.text.trim().is_empty() && !is_comment(line.text));
    let first = first.unwrap_or((1, whole.part(&text[..0])));
    let header = |delimiter| Some((delimiter, places(&fields(first.1.text, delimiter))?));
    let (delimiter, places) = DELIMITERS.into_iter().find_map(header).ok_or_else(|| {
        refusal(first, format!("expected a header that names the columns `{}`", COLUMNS.join(",")))
    })?;

    let outputs: HashSet<&str> = circuit.outputs().iter().map(String::as_str).collect();
    let mut found = BTreeMap::<String, Defects>::new();
    for line in lines {
        let fields = fields(line.1.text, delimiter);
        let [output, rest @ ..] = places.map(|place| fields.get(place).map_or("", String::as_str));
        if !outputs.contains(output) {
            if is_comment(line.1.text) || fields.iter().all(String::is_empty) {
                continue;
            }
            return Err(refusal(line, format!("the circuit has no output {}", quote(output))));
        }
        let (edge, stuck) =
            defect(rest, width / 2, circuit.inputs().len()).map_err(|it| refusal(line, it))?;
        if *found.entry(output.to_owned()).or_default().entry(edge).or_insert(stuck) != stuck {
            return Err(refusal(line, "an earlier line gives this edge the other fault".into()));
        }
    }
    Ok(found)
}

/// The place of each column among `headings`, if all are there.
fn places(headings: &[String]) -> Option<[usize; COLUMNS.len()]> {
    let place = |name: &&str| headings.iter().position(|it| it.eq_ignore_ascii_case(name));
    COLUMNS.iter().map(place).collect::<Option<Vec<_>>>()?.try_into().ok()
}

fn defect(
    [x, y, edge, fault]: [&str; 4],
    reach: usize,
    rows: usize,
) -> Result<(Edge, Stuck), String> {
    let (x, y) = (whole_number("x", x)?, whole_number("y", y)?);
    let side = one_of("edge", edge, [("left", Side::Left), ("right", Side::Right)])?;
    let stuck = one_of("fault", fault, [("open", Stuck::Open), ("short", Stuck::Short)])?;
    if x.abs() > reach as f64 {
        Err(format!("column {x} is outside the fabric, which `fabric_width` ends at ±{reach}"))
    } else if !(0.0..rows as f64).contains(&y) {
        Err(format!("row {y} is outside the fabric, which has {rows}, from 0: one for each input"))
    } else if (x + y) % 2.0 != 0.0 {
        Err(format!("({x}, {y}) is no node of the fabric, since x + y is odd"))
    } else {
        Ok((Edge { x: x as i32, y: y as usize, side }, stuck))
    }
}

/// Spreadsheets write `3.0`, and word processors a true minus.
fn whole_number(column: &str, field: &str) -> Result<f64, String> {
    let number = field.replace('−', "-").parse::<f64>().ok().filter(|it| it.fract() == 0.0);
    number.ok_or_else(|| format!("expected a whole number for `{column}`, found {}", quote(field)))
}

fn one_of<T: Copy>(column: &str, field: &str, words: [(&str, T); 2]) -> Result<T, String> {
    let [(first, _), (second, _)] = words;
    words.iter().find(|it| it.0.eq_ignore_ascii_case(field)).map(|it| it.1).ok_or_else(|| {
        format!("expected `{first}` or `{second}` for `{column}`, found {}", quote(field))
    })
}
